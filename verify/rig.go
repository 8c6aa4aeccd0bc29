package verify

import (
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/idle"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// trace is the inputs of a run from power-up.
type trace []encode.Hold

func (t trace) scans() (n int64) {
	for _, h := range t {
		n += h.Scans
	}
	return n
}

// rig runs the programs of a question side by side on the engine.
type rig struct {
	*encode.Layout
	machines []*idle.Machine
	images   []tag.Image
	faults   []error
	starts   []encode.Cell // of the timers; the phase is the cell before

	cells []int64 // as the latest scan left them, with ages in place of starts
	scans int64   // since power-up
	work  int64   // scans run and not skipped, in all runs together
}

func newRig(l *encode.Layout) (*rig, error) {
	r := &rig{Layout: l, cells: make([]int64, l.Cells), faults: make([]error, len(l.Units))}
	for _, u := range l.Units {
		m, err := idle.Compile(u.Program)
		if err != nil {
			return nil, err
		}
		r.machines, r.images = append(r.machines, m), append(r.images, u.Program.Tags().NewImage())
		for id, b := range u.Program.Blocks {
			if b.Kind.IsTimer() {
				r.starts = append(r.starts, u.Cell(u.Program.Pin(logic.BlockID(id), logic.Start)))
			}
		}
	}
	r.reset()
	return r, nil
}

func (r *rig) reset() {
	for i, m := range r.machines {
		m.Reset()
		r.faults[i] = nil
	}
	r.scans = 0
	r.gather()
}

// now is the time of the latest scan.
func (r *rig) now() time.Duration { return time.Duration(r.scans-1) * r.Period }

func (r *rig) faulted() bool {
	return slices.ContainsFunc(r.faults, func(err error) bool { return err != nil })
}

func (r *rig) gather() {
	for i, u := range r.Units {
		state := r.machines[i].State()
		copy(r.cells[int(u.Fault)-len(state):], state)
		r.cells[u.Fault] = tag.Bool(r.faults[i] != nil)
	}
	for _, c := range r.starts {
		if r.cells[c-1] == logic.Running {
			r.cells[c] = (int64(r.now()) - r.cells[c]) / int64(r.Period)
		}
	}
}

// scan runs one scan, unless the assumption rules it out.
func (r *rig) scan(inputs []int64) (assumed bool) {
	r.scans++
	r.work++
	for i, u := range r.Units {
		for own, shared := range u.Inputs {
			r.images[i].In[own] = inputs[shared]
		}
		r.faults[i] = r.machines[i].Scan(r.now(), r.images[i])
	}
	if r.gather(); r.Assume == encode.Fixed || r.cells[r.Assume] != 0 {
		return true
	}
	for i, m := range r.machines {
		m.Undo()
		r.faults[i] = nil
	}
	r.scans--
	return false
}

// soonest returns the least answer of the machines.
func (r *rig) soonest(ask func(m *idle.Machine, now, period time.Duration) int64) int64 {
	least := int64(idle.Forever)
	for _, m := range r.machines {
		least = min(least, ask(m, r.now(), r.Period))
	}
	return least
}

// breaks reports whether the latest scan broke the claim. A scan that faults
// writes no output, so it can only break a claim about faults.
func (r *rig) breaks(c encode.Claim) bool {
	var other int64
	if c.B != encode.Fixed {
		other = r.cells[c.B]
	}
	return (r.cells[c.A] != other) != c.Opposite && (!r.faulted() || r.IsStatus(c.A))
}

// pace says whether a run may leave out the scans in which nothing can change.
type pace bool

const (
	skipping  pace = true
	everyScan pace = false
)

// hold goes on with a run, and calls more after each scan that it runs. It
// reports whether the run can go further: it cannot once more returns false,
// a program faults, the assumption rules out a scan, or ctx ends.
func (r *rig) hold(ctx context.Context, h encode.Hold, p pace, more func() bool) bool {
	for end := r.scans + h.Scans; r.scans < end; {
		if r.work%4096 == 0 && ctx.Err() != nil || !r.scan(h.Inputs) || !more() || r.faulted() {
			return false
		}
		if p == skipping && r.scans < end {
			r.scans += min(r.soonest((*idle.Machine).Rest), end-r.scans-1)
		}
	}
	return true
}

// play runs a trace from power-up, as [rig.hold] does.
func (r *rig) play(ctx context.Context, t trace, p pace, more func() bool) {
	r.reset()
	for _, h := range t {
		if !r.hold(ctx, h, p, more) {
			return
		}
	}
}

// upTo returns the first scans of a trace.
func (t trace) upTo(scans int64) trace {
	var head trace
	for _, h := range t {
		h.Scans = min(h.Scans, scans)
		scans -= h.Scans
		if n := len(head) - 1; n >= 0 && slices.Equal(head[n].Inputs, h.Inputs) {
			head[n].Scans += h.Scans
		} else if h.Scans > 0 {
			head = append(head, h)
		}
	}
	return head
}
