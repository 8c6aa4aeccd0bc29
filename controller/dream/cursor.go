package dream

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/decay"
)

// Cursor is a place in the cycle, as the net and the predictor see it. A running
// controller has one, and a learner leads one through its traces, so that both
// meet the same choices.
type Cursor struct {
	c     *Controller
	state decay.State
	image Bits
	last  int // the latest activity
}

// Cursor returns one that stands before a cycle.
func (c *Controller) Cursor(before Bits) Cursor {
	return Cursor{c: c, state: c.replayer.Start(), image: before, last: anyActivity}
}

// Fire returns the cursor after an activity. One that holds the reset begins a new cycle.
func (k Cursor) Fire(activity int, at time.Duration) Cursor {
	changes := k.c.design.Activities[activity].Changes
	if k.state = k.state.Clone(); k.c.resets(changes) {
		k.state = k.c.replayer.Start()
	}
	k.c.replayer.Fire(&k.state, decay.Event{Transition: activity, Time: at})
	k.image, k.last = k.image.After(changes), activity
	return k
}

// Vector returns what the predictor is shown: the vector of decay replay, and
// then the process image, without which a switch that was set in an earlier
// cycle could not bear on a choice.
func (k Cursor) Vector() []float64 {
	// A learner keeps many of these, so there is no room to spare.
	decays := k.state.Vector(k.c.design.Slopes)
	vector := append(make([]float64, 0, len(decays)+len(k.image)), decays...)
	for i := range len(k.image) {
		vector = append(vector, float64(k.image[i]-'0'))
	}
	return vector
}

// allows reports whether an activity can come next. The net must enable it, and
// no tag can change to the value that it has.
func (k Cursor) allows(activity int) bool {
	switch changes := k.c.design.Activities[activity].Changes; {
	case !k.image.allows(changes):
		return false
	case k.c.resets(changes):
		return k.c.replayer.CanEnd(k.state.Marking)
	default:
		return k.c.replayer.Enables(k.state.Marking, activity)
	}
}

// Options lists the activities that can come next.
type Options struct {
	Inputs, Outputs []int
}

// Options returns those at the cursor.
func (k Cursor) Options() (o Options) {
	for a := range k.c.design.Activities {
		switch {
		case !k.allows(a):
		case k.c.IsOutput(a):
			o.Outputs = append(o.Outputs, a)
		default:
			o.Inputs = append(o.Inputs, a)
		}
	}
	return o
}

// Wait is the decision to write no output.
const Wait = -1

// IsChoice reports whether the net leaves open what the controller does.
func (o Options) IsChoice() bool {
	return len(o.Outputs) > 1 || len(o.Outputs) == 1 && len(o.Inputs) > 0
}

// Share returns the part of the options' odds that falls to a decision: an
// output activity, or to [Wait] for any of the inputs.
func (o Options) Share(odds []float64, decision int) float64 {
	var part, total float64
	for _, a := range slices.Concat(o.Inputs, o.Outputs) {
		if total += odds[a]; a == decision || decision == Wait && slices.Contains(o.Inputs, a) {
			part += odds[a]
		}
	}
	if total == 0 {
		return 0
	}
	return part / total
}

// Decide returns the likeliest decision. Without a choice it needs no odds.
func (o Options) Decide(odds []float64) int {
	if len(o.Outputs) == 1 && len(o.Inputs) == 0 {
		return o.Outputs[0]
	}
	best := Wait
	for _, a := range o.Outputs {
		if o.Share(odds, a) > o.Share(odds, best) {
			best = a
		}
	}
	return best
}
