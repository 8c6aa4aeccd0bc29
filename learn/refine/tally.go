package refine

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// feature is a hash of something that a run can show, such as an input rising
// in a certain step while another is off.
type feature uint64

func (f feature) with(values ...int64) feature {
	for _, v := range values {
		f = (f ^ feature(v)) * 0x9e3779b97f4a7c15
		f ^= f >> 31
	}
	return f
}

// The kinds of feature.
const (
	wholeState feature = iota + 1<<32
	statePart
	nearPreset
	longWait
)

const (
	tallyBits = 21
	manySteps = 32 // the counts from here on are one part of a state
)

// tally counts how often each feature has been shown. Features that collide
// share a count, which only makes the choice of moves a little worse.
type tally struct {
	counts  []uint8
	state   []logic.Ref // the slots that make up the model's state
	scratch []feature
}

func newTally(p *logic.Program) tally {
	t := tally{counts: make([]uint8, 1<<tallyBits)}
	for i, slot := range p.Slots {
		_, pin, isPin := p.PinAt(logic.Ref(i))
		if slot.Address.Area != tag.Input && (!isPin || slices.Contains([]logic.Pin{logic.Phase, logic.CV, logic.Q1}, pin)) {
			t.state = append(t.state, logic.Ref(i))
		}
	}
	return t
}

func (t *tally) count(f feature) {
	if n := &t.counts[f>>(64-tallyBits)]; *n < 255 {
		*n++
	}
}

func (t *tally) novelty(f feature) float64 {
	n := float64(t.counts[f>>(64-tallyBits)]) + 1
	return 1 / (n * n)
}

func (t *tally) stateOf(at place) feature {
	whole := wholeState
	for _, slot := range t.state {
		whole = whole.with(at.machine.Get(slot))
	}
	return whole
}

// features visits what a hold from a place shows: each change of an input in
// the whole state, and in each part of it, beside each other input's value.
func (p *planner) features(at place, h Hold, visit func(feature)) {
	p.scratch = p.scratch[:0]
	for _, slot := range p.state {
		p.scratch = append(p.scratch, statePart.with(int64(slot), min(at.machine.Get(slot), manySteps)))
	}
	p.scratch = append(p.scratch, p.stateOf(at))
	due := p.due(at)
	for i, v := range h.Inputs {
		if v == at.inputs[i] {
			continue
		}
		for _, part := range p.scratch {
			change := part.with(int64(i), v)
			for j, other := range h.Inputs {
				visit(change.with(int64(j), other))
			}
			if due > 0 && due <= 3*p.brief {
				visit(change.with(int64(nearPreset), due))
			}
		}
	}
	if h.Scans >= p.patience {
		p.waitFeatures(p.after(at, Hold{h.Inputs, min(h.Scans, 2)}), visit)
	}
}

// waitFeatures visits what a long wait at a place shows: that no unknown timer
// runs in any part of the state, with any input's value.
func (p *planner) waitFeatures(at place, visit func(feature)) {
	for _, slot := range p.state {
		for i, v := range at.inputs {
			visit(longWait.with(int64(slot), min(at.machine.Get(slot), manySteps), int64(i), int64(p.band(i, v))))
		}
	}
}

// band says in which third of its levels an input's value lies.
func (p *planner) band(input int, v tag.Value) int {
	i, _ := slices.BinarySearch(p.levels[input], v)
	return 3 * i / len(p.levels[input])
}
