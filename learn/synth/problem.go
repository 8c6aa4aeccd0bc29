package synth

import (
	"context"
	"math"

	"github.com/understudy-plc/understudy/internal/sat"
)

// unbounded is a bound that bounds nothing.
const unbounded = math.MaxInt32

// problem is the paper's findModel for one machine, which drives some outputs.
//
// The solver sees only a sample of the steps, in pieces that may start in any
// state. What is impossible for the sample is impossible for the logs; and a
// machine that fits the sample is run over the logs, which add what it gets
// wrong. So the formula grows with the variety in the logs, not their length.
type problem struct {
	*graph
	solver          sat.Solver
	outputs, inputs word

	sampled []bool
	marks   map[bool]*landmarks // by whether far alternatives are open

	// twins are inputs that a module with too few inputs failed to tell apart.
	twins [][2]word

	// barred are readings that have been listed as candidates.
	barred []reading
}

func newProblem(g *graph, solver sat.Solver, outputs, inputs word) *problem {
	return &problem{
		graph: g, solver: solver, outputs: outputs, inputs: inputs,
		sampled: make([]bool, len(g.steps)), marks: map[bool]*landmarks{},
	}
}

func (p *problem) landmarks(far bool) *landmarks {
	if p.marks[far] == nil {
		p.marks[far] = findLandmarks(p.graph, p.outputs, far)
	}
	return p.marks[far]
}

// anchorSteps is the most steps that are sampled after an anchor.
const anchorSteps = 8

// find returns a solution within the bounds, or nil if there is none.
//
// A module may change state when another's output does. That freedom is seldom
// needed and lets the solver wander, so it is first withheld.
func (p *problem) find(ctx context.Context, bounds size) (*solution, error) {
	all := lowest(len(p.tags.Outputs))
	s, err := p.solve(ctx, bounds, p.outputs)
	if s != nil || err != nil || p.outputs == all {
		return s, err
	}
	return p.solve(ctx, bounds, all)
}

// solve is find for a machine that moves only when a watched output changes.
func (p *problem) solve(ctx context.Context, bounds size, watched word) (*solution, error) {
	marks := p.landmarks(bounds.farOnes > 0)
	if len(marks.clique) > bounds.states {
		return nil, nil
	}
	for _, a := range marks.clique {
		for i := max(a.step-1, 0); i <= min(a.last+1, a.step+anchorSteps, len(p.steps)-1); i++ {
			p.sampled[i] = true
		}
	}
	for {
		enc := encode(p, marks, bounds, watched)
		model, err := p.solver.Solve(ctx, &enc.Formula)
		if model == nil {
			return nil, err
		}
		r := enc.reading(model)
		t, confused := enc.table(model, r)
		if len(confused) > 0 {
			p.twins = append(p.twins, confused...)
		} else if wrong := t.wrongSteps(p.graph, r); len(wrong) > 0 {
			p.sample(r, wrong, len(enc.steps))
		} else {
			return &solution{r, t.colour(p.graph, r)}, nil
		}
	}
}

// How many wrong steps a round adds at least, and how many steps with each.
const (
	leastAdded = 12
	leadUp     = 4
)

// sample adds some wrong steps, one of each kind, with what led up to them.
// The sample grows by a share of its size, so that rounds are few.
func (p *problem) sample(r reading, wrong []int, size int) {
	added := map[event]bool{}
	for _, i := range wrong {
		e := p.event(r, i)
		if added[e] {
			continue
		}
		added[e] = true
		// If the step was sampled, its piece began in a state that the machine
		// does not reach there, and needs more of its past.
		more := leadUp
		for j := i; more > 0; j-- {
			if !p.sampled[j] {
				p.sampled[j] = true
				more--
			} else if more < leadUp && j < i-leadUp {
				break
			}
			if p.steps[j].start != follows {
				break
			}
		}
		if len(added) >= leastAdded+size/16 {
			return
		}
	}
}
