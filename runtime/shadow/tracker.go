package shadow

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Disagreement is a change of an output that one side made and the other did not.
type Disagreement struct {
	Time   tag.Seconds `json:"time"`
	Output string      `json:"output"`
	Value  tag.Value   `json:"value"`
	ByPLC  bool        `json:"by_plc"` // or else by the controller

	// Inputs holds the last changes of the inputs up to then, like "start=1".
	Inputs []string `json:"inputs"`

	// Fault is set instead of Output if the controller stopped.
	Fault string `json:"fault,omitempty"`
}

// Status is how a controller has fared so far.
type Status struct {
	Changes       int `json:"output_changes"` // by the PLC
	Disagreements int `json:"disagreements"`

	// Restarts counts the misfits that may not be the controller's fault: they
	// came before its state was found, with a late sample, or after a timer and
	// an input came too close to tell their order. Unsettled says that no state
	// has been found since.
	Restarts  int  `json:"restarts"`
	Unsettled bool `json:"unsettled"`

	// Agreeing is the time since the start, or the last gap or misfit.
	Agreeing tag.Seconds `json:"agreeing_for"`

	// Found says that just one state fits. Otherwise Open names the outputs
	// whose future depends on which does.
	Found bool     `json:"state_found"`
	Open  []string `json:"open_outputs"`
}

// Tracker follows a PLC with a controller.
type Tracker struct {
	search Search
	tags   tag.Table
	pools  []*pool
	sample sample

	started  bool
	nextScan time.Duration
	since    time.Duration
	recent   []inputChange
	pace     time.Duration   // the usual time between samples
	late     []time.Duration // the last samples that took twice that
	status   Status
}

// sample is what the pools need to know of one reading of the PLC.
type sample struct {
	now, period, tolerance time.Duration
	plc, before            tag.Image
	scratch                tag.Image // the PLC's inputs, and room for a candidate's outputs
	due                    bool      // the candidates must scan
	fault                  error
}

type inputChange struct {
	at    time.Duration
	input int
	to    tag.Value
}

// NewTracker returns a tracker for a controller with those tags and that scan
// period. A change may come up to tolerance earlier or later than the PLC's.
func NewTracker(search Search, tags tag.Table, period, tolerance time.Duration) *Tracker {
	t := &Tracker{search: search, tags: tags}
	t.sample = sample{period: period, tolerance: tolerance, before: tags.NewImage(), scratch: tags.NewImage()}
	for _, part := range search.Parts() {
		t.pools = append(t.pools, &pool{Part: part, outputs: part.Outputs()})
	}
	return t
}

// Observe takes each sample of the PLC, changed or not, and returns the
// disagreements that it reveals. One that lasts is returned once.
func (t *Tracker) Observe(row tag.Row) (found []Disagreement) {
	s := &t.sample
	interval := row.Time - s.now
	s.now, s.plc, s.fault = row.Time, row.Image, nil
	copy(s.scratch.In, row.In)
	defer s.before.CopyFrom(row.Image)
	if !t.started || row.AfterGap {
		t.started, t.since, t.nextScan, t.recent = true, s.now, s.now+s.period, nil
		for _, p := range t.pools {
			p.seed(s)
		}
		return nil
	}

	t.notePace(interval)
	// The PLC has scanned its inputs by the time that they show, so a change is
	// scanned at once.
	if s.due = t.noteChanges(); s.due || s.now >= t.nextScan {
		s.due, t.nextScan = true, min(max(t.nextScan, s.now-s.period/2), s.now)+s.period
	}
	for _, p := range t.pools {
		if failed := p.step(s); failed != nil {
			if t.blame(p, failed) {
				found = append(found, t.describe(p, failed))
			}
			p.lost = true
			p.seed(s)
		}
		if p.lost {
			t.since = s.now
		}
	}
	return found
}

func (t *Tracker) notePace(interval time.Duration) {
	const kept, smoothing = 16, 16
	if t.pace = cmp.Or(t.pace, interval); interval >= 2*t.pace {
		t.late = append(t.late[max(len(t.late)+1-kept, 0):], t.sample.now)
	}
	t.pace += (interval - t.pace) / smoothing
}

// noteChanges reports whether an input has changed.
func (t *Tracker) noteChanges() (changed bool) {
	const kept = 64
	s := &t.sample
	for i, v := range s.plc.In {
		if v != s.before.In[i] {
			t.recent = append(t.recent[max(len(t.recent)+1-kept, 0):], inputChange{s.now, i, v})
			changed = true
		}
	}
	for i, v := range s.plc.Out {
		if v != s.before.Out[i] {
			t.status.Changes++
		}
	}
	return changed
}

// blame counts a pool that has run empty, and reports whether that is a new
// disagreement.
func (t *Tracker) blame(p *pool, failed *trial) bool {
	// A late sample may have missed the pulse that caused a change.
	unseen := len(failed.pending) > 0 && slices.Contains(t.late, failed.pending[0].at)
	switch {
	case p.lost:
		return false
	case (p.excused || unseen || failed.raced(t.sample.tolerance)) && p.restarts < maxRestarts:
		p.restarts++
		t.status.Restarts++
		return false
	}
	t.status.Disagreements++
	return true
}

func (t *Tracker) describe(p *pool, failed *trial) Disagreement {
	const listed = 3
	at, d := t.sample.now, Disagreement{Inputs: []string{}}
	if len(failed.pending) == 0 {
		d.Fault = fmt.Sprint(t.sample.fault)
	} else {
		c := failed.pending[0]
		at, d.Output, d.Value, d.ByPLC = c.at, t.tags.Outputs[p.outputs[c.output]].Name, c.to, c.byPLC
	}
	d.Time = tag.Seconds(at)
	earlier := slices.DeleteFunc(slices.Clone(t.recent), func(c inputChange) bool { return c.at > at })
	for _, c := range earlier[max(len(earlier)-listed, 0):] {
		d.Inputs = append(d.Inputs, fmt.Sprintf("%s=%d", t.tags.Inputs[c.input].Name, c.to))
	}
	return d
}

// Status returns how the controller has fared up to the last sample.
func (t *Tracker) Status() Status {
	status := t.status
	status.Agreeing, status.Found, status.Open = tag.Seconds(t.sample.now-t.since), t.started, []string{}
	for _, p := range t.pools {
		status.Unsettled = status.Unsettled || p.restarts > 0
		if !p.found() {
			status.Found = false
			for _, output := range p.outputs {
				status.Open = append(status.Open, t.tags.Outputs[output].Name)
			}
		}
	}
	return status
}

// Controller returns the controller in the likeliest state that fits, if its
// outputs are the PLC's just now, so that it can take over without a bump. Its
// next scan must come after the last sample, and the tracker is then spent.
func (t *Tracker) Controller() (scan.Decider, bool) {
	candidates := make([]Candidate, len(t.pools))
	for i, p := range t.pools {
		level := p.level()
		if level == nil {
			return nil, false
		}
		candidates[i] = level.Candidate
	}
	return t.search.Join(candidates), t.started
}
