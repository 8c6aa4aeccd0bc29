package reach

import (
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/bdd"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// tracer walks back from a bad scan to power-up. Where it has the choice it
// leaves the inputs as they are, so that the trace has few changes.
type tracer struct {
	*search
	at    map[int]bool // the state, and the inputs of the scan that leaves it
	holds []encode.Hold
}

func (s *search) trace(goal, ring int) []encode.Hold {
	t := &tracer{search: s}
	t.take(s.conjoin(s.hits[goal], s.rings[ring].all), 1)
	for ; ; ring-- {
		t.leapBack(s.rings[ring].entered)
		if ring == 0 {
			break
		}
		t.stepBack(s.rings[ring-1].all)
	}
	slices.Reverse(t.holds)
	return t.holds
}

// take moves to one of a set of states with inputs, which last that many scans.
func (t *tracer) take(choices bdd.Node, scans int64) {
	t.at = t.Pick(choices, t.at)
	inputs := make([]int64, len(t.sys.Inputs))
	for i, bits := range t.sys.Inputs {
		for b, l := range bits {
			if v, ok := t.variable[l.Node()]; ok && t.at[v] {
				inputs[i] |= 1 << b
			}
		}
	}
	if n := len(t.holds) - 1; n >= 0 && slices.Equal(t.holds[n].Inputs, inputs) {
		t.holds[n].Scans += scans
	} else {
		t.holds = append(t.holds, encode.Hold{Inputs: inputs, Scans: scans})
	}
}

func (t *tracer) stepBack(from bdd.Node) {
	primed := make([]int, len(t.state))
	for i, v := range t.state {
		primed[i] = v + 1
	}
	target, set := t.Cube(primed, func(v int) bool { return t.at[v-1] }), t.Set(primed)
	for _, f := range t.step.factors {
		from = t.And(from, t.AndExists(f, target, set))
	}
	t.take(from, 1)
}

func (t *tracer) leapBack(to bdd.Node) {
	if t.And(t.point(t.at), to) != bdd.False {
		return
	}
	l, f := t.leaper, t.leaper.leap(to)
	here, scans := t.And(t.point(t.at), f.layers[len(f.layers)-1]), int64(0)
	for k := len(f.layers) - 2; k >= 0; k-- {
		earlier := t.And(here, f.layers[k])
		if earlier == bdd.False {
			earlier = l.lasting(t.And(l.shifted(here, f.running, -1<<k), f.layers[k]), k)
			scans += 1 << k
		}
		here = earlier
	}
	t.take(t.conjoin(l.still, here), scans)
}
