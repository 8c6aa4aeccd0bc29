package synth

import (
	"slices"

	"github.com/understudy-plc/understudy/internal/sat"
)

// encoding is the formula for a problem's sample.
type encoding struct {
	sat.Formula
	*problem
	marks   *landmarks
	bounds  size
	watched word // the outputs at whose changes the machine may move
	steps   []sampledStep
	choices map[int][]choice // by step
	colouring
}

// choice is an option for a step's outputs, and whether it is taken.
type choice struct {
	out   word
	taken sat.Lit
}

// sampledStep is a step with the choices of outputs before and after it.
type sampledStep struct {
	index         int
	in            word
	before, after []choice
	opens         bool // it is the first of its piece
}

// passive reports whether the step changes no watched output in any reading.
func (e *encoding) passive(s sampledStep) bool {
	return len(s.before) == 1 && len(s.after) == 1 && (s.before[0].out^s.after[0].out)&e.watched == 0
}

func encode(p *problem, marks *landmarks, bounds size, watched word) *encoding {
	e := &encoding{problem: p, marks: marks, bounds: bounds, watched: watched, choices: map[int][]choice{}}
	for i, sampled := range p.sampled {
		if !sampled {
			continue
		}
		s := &p.steps[i]
		at := sampledStep{index: i, in: s.in & p.inputs, after: e.choose(i), opens: s.start != follows || !p.sampled[i-1]}
		switch s.start {
		case powerUp:
			at.before = []choice{{0, sat.True}}
		case resumes:
			at.before = at.after
		case follows:
			at.before = e.choose(i - 1)
		}
		e.steps = append(e.steps, at)
	}
	e.colourSteps()
	var arrows []sat.Lit
	for _, from := range e.arrows {
		e.AtMost(bounds.fanOut, from...)
		arrows = append(arrows, from...)
	}
	e.AtMost(bounds.inputs, e.reads...)
	e.AtMost(bounds.arrows, arrows...)
	e.boundErrors()
	return e
}

// choose returns the choices for the outputs of step i.
func (e *encoding) choose(i int) []choice {
	if known, ok := e.choices[i]; ok {
		return known
	}
	outs := e.graph.steps[i].options(e.bounds.farOnes > 0)
	if len(outs) == 1 {
		return []choice{{outs[0], sat.True}}
	}
	for k, taken := range e.OneOf(len(outs)) {
		e.choices[i] = append(e.choices[i], choice{outs[k], taken})
	}
	return e.choices[i]
}

// boundErrors counts the alternatives taken, and bars the listed readings.
func (e *encoding) boundErrors() {
	var all, far []sat.Lit
	differs := make([][]sat.Lit, len(e.barred))
	for i := range e.graph.steps {
		s := &e.graph.steps[i]
		if len(s.alts) == 0 {
			continue
		}
		for k, c := range e.choices[i] {
			if k > 0 {
				all = append(all, c.taken)
				if !s.alternative(c.out).near {
					far = append(far, c.taken)
				}
			}
			for b, r := range e.barred {
				if r[i] != c.out {
					differs[b] = append(differs[b], c.taken)
				}
			}
		}
	}
	e.AtMost(e.bounds.errors, all...)
	e.AtMost(e.bounds.farOnes, far...)
	for _, clause := range differs {
		e.Add(clause...)
	}
}

// reading returns the model's choices, and the recorded outputs elsewhere.
func (e *encoding) reading(model sat.Model) reading {
	r := e.recorded()
	for i, choices := range e.choices {
		r[i] = choices[slices.IndexFunc(choices, func(c choice) bool { return model.Value(c.taken) })].out
	}
	return r
}
