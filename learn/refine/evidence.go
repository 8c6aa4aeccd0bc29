package refine

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/internal/idle"
	"github.com/understudy-plc/understudy/tag"
)

// skew is how far apart a recorder with a clock of its own may put an output
// and its cause.
const skew = 200 * time.Millisecond

// run is a log, and what it is good for.
type run struct {
	log     *tag.Recording
	number  int  // of the experiment
	given   bool // the user's, and no experiment
	usual   bool // it is the user's, or like theirs
	harsh   bool // it changes inputs together or for single scans
	studied bool // the learner gets it
	kept    bool // the caller has been given it
	jitter  time.Duration
}

// doubted reports whether a model might be right and yet not reproduce the log.
func (r *run) doubted() bool {
	return r.given && (r.log.OffGrid || r.log.Rows[0].Time != 0 || len(r.log.Segments()) > 1)
}

// adapt returns a user's log with the target's tags and period. An integer
// output that it lacks is 0, since no model learns one.
func adapt(log *tag.Recording, t Traits) (*run, error) {
	if len(log.Rows) == 0 {
		return nil, fmt.Errorf("%s: the log has no rows", log.Name)
	}
	fit := &tag.Recording{Name: log.Name, Tags: t.Tags, Period: t.Period, OffGrid: log.OffGrid}
	var columns []int
	for i, want := range t.Tags.All() {
		side, offset := log.Tags.Inputs, 0
		if i >= len(t.Tags.Inputs) {
			side, offset = log.Tags.Outputs, len(log.Tags.Inputs)
		}
		switch at := tag.Match(side, want); {
		case at >= 0 && side[at].IsBool() == want.IsBool():
			columns = append(columns, offset+at)
		case at < 0 && !want.IsBool() && i >= len(t.Tags.Inputs):
			columns = append(columns, -1)
		default:
			return nil, fmt.Errorf("%s: the log does not fit the target: it has no column like %q", log.Name, want)
		}
	}
	for _, row := range log.Rows {
		values := make([]tag.Value, len(columns))
		for i, column := range columns {
			if column >= 0 {
				values[i] = row.At(column)
			}
		}
		n := len(t.Tags.Inputs)
		row.Image = tag.Image{In: values[:n:n], Out: values[n:]}
		fit.Rows, fit.OffGrid = append(fit.Rows, row), fit.OffGrid || row.Time%t.Period != 0
	}
	r := &run{log: fit, given: true, usual: true, studied: true}
	if fit.OffGrid {
		r.jitter = max(skew, t.Settle)
	}
	return r, nil
}

// holdsOf returns the inputs of a log, moved on to the grid of scans.
func holdsOf(log *tag.Recording) []Hold {
	var holds []Hold
	var begun int64
	for i, row := range log.Rows {
		scan := int64((row.Time - log.Rows[0].Time) / log.Period)
		if n := len(holds) - 1; n >= 0 {
			holds[n].Scans = max(scan-begun, 1)
			if slices.Equal(holds[n].Inputs, row.In) {
				holds[n].Scans += tag.Bool(i == len(log.Rows)-1)
				continue
			}
			begun += holds[n].Scans
		}
		holds = append(holds, Hold{row.In, 1})
	}
	return holds
}

// hypothesis is a model that can be run.
type hypothesis struct {
	model.Learned
	program *logic.Program
	powerUp *idle.Machine

	// mended, if set, is the user's logs as this model reads them.
	mended []*tag.Recording
	// base, if set, is the program that this one has a chart in place of part of.
	base *hypothesis
	knew int // how many experiments had been run when it was learned
}

// tabular reports whether the model is learned transition by transition. Such a
// learner thrives on the odd runs that would confuse package rules.
func (h *hypothesis) tabular() bool { return h.base != nil || h.Kind() != recovered.Kind }

func newHypothesis(m model.Learned, t Traits) (*hypothesis, error) {
	p, err := m.Lower()
	if err != nil {
		return nil, err
	}
	if !p.Tags().Equal(t.Tags) {
		return nil, fmt.Errorf("a model of kind %q cannot have integer tags; use the method %q", m.Kind(), Auto)
	}
	machine, err := idle.Compile(p)
	return &hypothesis{Learned: m, program: p, powerUp: machine}, err
}

// follow runs the model on a log's inputs, and returns it as the last row leaves
// it. It calls before, if set, ahead of each row, and after with the outputs of each
// stretch in which they stay the same.
func (h *hypothesis) follow(log *tag.Recording, before func(*idle.Machine, int), after func(row tag.Row, from, until time.Duration, out []tag.Value)) *idle.Machine {
	m, image := h.powerUp.Clone(), log.Tags.NewImage()
	for i, row := range log.Rows {
		until := row.Time + log.Period
		if i+1 < len(log.Rows) && !log.Rows[i+1].AfterGap {
			until = log.Rows[i+1].Time
		}
		if before != nil {
			before(m, i)
		}
		image.In = row.In
		for now := row.Time; now < until; {
			_ = m.Scan(now, image) // a learned program has nothing that can fault
			next := min(until, now+log.Period*time.Duration(1+min(m.Rest(now, log.Period), int64((until-now)/log.Period))))
			after(row, now, next, image.Out)
			now = next
		}
	}
	return m
}

// Difference is the first place at which a run contradicts a model.
type Difference struct {
	Log    string      `json:"log"`
	Time   tag.Seconds `json:"time"`
	Output string      `json:"output"`
}

// judge returns for how long the model's Boolean outputs are wrong in a run,
// each counted, and where that begins. It forgives what jitter can explain.
func (h *hypothesis) judge(r *run) (wrong time.Duration, first *Difference) {
	outputs := r.log.Tags.Outputs
	spells := make([]time.Duration, len(outputs))
	h.follow(r.log, nil, func(row tag.Row, from, until time.Duration, out []tag.Value) {
		for i, v := range out {
			if v == row.Out[i] || !outputs[i].IsBool() {
				spells[i] = 0
				continue
			}
			if spells[i] += until - from; spells[i] <= r.jitter {
				continue
			}
			if wrong += until - from; first == nil {
				first = &Difference{r.log.Name, tag.Seconds(until - spells[i]), outputs[i].Name}
			}
		}
	})
	return wrong, first
}

// score is for how long a model is wrong in the runs that are not in doubt: in
// the usual ones, in the calm experiments, and in the harsh ones. Less is better.
type score [3]time.Duration

func (s score) fits() bool { return s == score{} }

func (h *hypothesis) score(runs []*run) (s score) {
	for _, r := range runs {
		if r.doubted() {
			continue
		}
		switch wrong, _ := h.judge(r); {
		case r.usual:
			s[0] += wrong
		case r.harsh:
			s[2] += wrong
		default:
			s[1] += wrong
		}
	}
	return s
}
