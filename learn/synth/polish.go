package synth

import (
	"maps"
	"slices"
)

// polish mends the errors that only the guards betray. On inputs that occur
// nowhere else, a row that is early or late contradicts nothing, and the solver
// leaves it: but the guard then needs a term for that one row.
//
// For each state, this learns guards without the rows in doubt, and moves
// transitions by a step to where those guards put them. If the real guards then
// come out shorter, the rows are mended as if by preprocessing, so long as
// no more than spare rows are.
func (s *search) polish(spare int) {
	if !s.skewed {
		return
	}
	for _, state := range slices.Sorted(maps.Keys(s.best.targets())) {
		moved := s.retime(s.best, state)
		if moved == nil || !s.deterministic(moved.module) || s.literals(moved) >= s.literals(s.best) {
			continue
		}
		var mended []int
		for i, out := range moved.reading {
			if out != s.best.reading[i] {
				mended = append(mended, i)
			}
		}
		if len(mended) > spare {
			continue
		}
		spare -= len(mended)
		for _, i := range mended {
			s.steps[i].out, s.steps[i].alts = moved.reading[i], nil
		}
		clear(s.marks)
		s.keep(moved)
	}
	s.bounds.errors = s.size.errors
}

// mayShift reports whether the transition in step i may belong in the step
// before it (by -1) or the one after it (by 1).
func (g *graph) mayShift(s *solution, i, by int) bool {
	first := min(i, i+by)
	if first < 0 || !g.continues(first) || g.steps[first].start == resumes || s.from[i] == s.to[i] || s.from[i+by] != s.to[i+by] {
		return false
	}
	out := s.reading[i]
	if by > 0 {
		out = g.before(s.reading, i)
	}
	a := g.steps[first].alternative(out)
	return a != nil && a.near
}

// retime returns the solution with the transitions from one state shifted, or
// nil if none is.
func (g *graph) retime(s *solution, state stateID) *solution {
	seen := g.census()
	doubtful := func(i int) bool {
		return g.mayShift(s, i, 1) && seen.events[g.event(s.reading, i)] < outvoted || g.continues(i) && g.mayShift(s, i+1, -1)
	}
	byColour, _ := g.observe(s.module, s.reading, doubtful)
	b := byColour[state]
	if b == nil {
		return nil
	}
	shrinkGuards(b.exits, b.met, s.inputs)
	takes := func(i int, to stateID) bool {
		at := slices.IndexFunc(b.exits, func(e *exit) bool { return e.guard.covers(g.steps[i].in) })
		return at >= 0 && b.exits[at].to == to
	}
	moved := &solution{slices.Clone(s.reading), module{s.outputs, s.inputs, slices.Clone(s.from), slices.Clone(s.to)}}
	for i, to := range s.to {
		switch {
		case s.from[i] != state:
		case g.mayShift(s, i, -1) && takes(i-1, to):
			moved.reading[i-1], moved.to[i-1], moved.from[i] = s.reading[i], to, to
		case g.mayShift(s, i, 1) && !takes(i, to) && takes(i+1, to):
			moved.reading[i], moved.to[i], moved.from[i+1] = g.before(s.reading, i), state, state
		}
	}
	if slices.Equal(moved.reading, s.reading) {
		return nil
	}
	return moved
}

// deterministic reports whether each state does one thing on each input.
func (g *graph) deterministic(m module) bool {
	next := map[cell]stateID{}
	agrees := func(c cell, to stateID) bool {
		if _, ok := next[c]; !ok {
			next[c] = to
		}
		return next[c] == to
	}
	for i, s := range g.steps {
		if !agrees(cell{m.from[i], s.in}, m.to[i]) || s.held && !agrees(cell{m.to[i], s.in}, m.to[i]) {
			return false
		}
	}
	return true
}

// literals returns the length of all guards.
func (g *graph) literals(s *solution) (n int) {
	_, states := g.observe(s.module, s.reading, nil)
	for _, b := range states {
		shrinkGuards(b.exits, b.met, s.inputs)
		for _, e := range b.exits {
			n += e.guard.literals()
		}
	}
	return n
}
