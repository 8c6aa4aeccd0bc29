package dream

import (
	"slices"
	"time"
)

// likeness ranks a moment of a sample cycle as the controller's place. Less is
// better, and an earlier field outranks all later ones: above all, a surprise
// should move no actuator.
type likeness struct {
	outputs   int // that differ from those written
	inputs    int // that differ from those read
	unrelated int // 1 if the moment is not that of a change that has just been seen
	edges     int // by which the two histories of the cycle differ
}

func (a likeness) better(b likeness) bool {
	return slices.Compare([]int{a.outputs, a.inputs, a.unrelated, a.edges}, []int{b.outputs, b.inputs, b.unrelated, b.edges}) < 0
}

// locate moves to the moment of the sample cycles that is most like the
// present, and reports whether any will do. One does if it has the same inputs.
// So does one of the same change and the same outputs, as a dead sensor may hide
// a step, unless it would set a machine going whose interlocks may not be met.
// Otherwise the controller stays, and waits for a change that it knows.
func (in *Instance) locate(now time.Duration, fresh Changes) bool {
	var best likeness
	bestCycle, bestEvent := -1, 0
	for i, cycle := range in.c.design.Cycles {
		in.compare(cycle, fresh, func(event int, l likeness) {
			fits := l.inputs == 0 || l.outputs == 0 && l.unrelated == 0 && !in.lost && !in.c.startsMotion(cycle, event+1)
			if fits && (bestCycle < 0 || l.better(best)) {
				best, bestCycle, bestEvent = l, i, event
			}
		})
	}
	if bestCycle >= 0 {
		in.moveTo(now, bestCycle, bestEvent)
	}
	return bestCycle >= 0
}

// startsMotion reports whether an event of a cycle switches outputs on, and none
// off. The event after the last is the first.
func (c *Controller) startsMotion(cycle Cycle, event int) bool {
	changes := c.design.Activities[cycle.Activities[event%len(cycle.Activities)]].Changes
	return c.writes(changes) && every(changes, func(change Change) bool { return change.On })
}

// compare visits the moment after each event of a cycle.
func (in *Instance) compare(cycle Cycle, fresh Changes, visit func(event int, l likeness)) {
	var l likeness
	present := in.read + in.image[len(in.read):]
	differing := func(tag int) *int {
		if tag < len(in.read) {
			return &l.inputs
		}
		return &l.outputs
	}
	for i := range len(present) {
		if l.edges += in.edges[i]; present[i] != cycle.Before[i] {
			*differing(i)++
		}
	}
	ahead := slices.Clone(in.edges)
	for event, a := range cycle.Activities {
		l.unrelated = 1
		for _, c := range in.c.design.Activities[a].Changes {
			*differing(c.Tag) += sign(!present.has(c))
			l.edges += sign(ahead[c.Tag] <= 0)
			if ahead[c.Tag]--; slices.Contains(fresh, c) {
				l.unrelated = 0
			}
		}
		visit(event, l)
	}
}

func sign(up bool) int {
	if up {
		return 1
	}
	return -1
}

// moveTo takes on the history of a sample cycle, as if that event were now.
func (in *Instance) moveTo(now time.Duration, cycle, event int) {
	sample, outputs := in.c.design.Cycles[cycle], in.image[len(in.read):]
	in.Cursor, in.edges, in.opening, in.lost = in.c.Cursor(sample.Before), make([]int, len(in.edges)), nil, false
	for i, a := range sample.Activities[:event+1] {
		in.Cursor = in.Fire(a, now+time.Duration(sample.Times[i]-sample.Times[event]))
		for _, c := range in.c.design.Activities[a].Changes {
			in.edges[c.Tag]++
		}
	}
	if in.image[len(in.read):] != outputs {
		in.bounce = nil
	}
}
