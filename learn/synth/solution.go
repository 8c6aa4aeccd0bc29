package synth

import "slices"

// solution is a reading of the logs, and a machine that explains it.
type solution struct {
	reading reading
	module
}

// module is a machine, given as the colouring of the trace graph that folds
// into it.
type module struct {
	outputs  word    // that it drives
	inputs   word    // that it may read
	from, to []uint8 // its state before and after each step
}

// visited returns the module's states.
func (m module) visited() (states word) {
	for i := range m.to {
		states |= bit(int(m.from[i])) | bit(int(m.to[i]))
	}
	return states
}

// targets returns, for each state, the states that it leads to.
func (m module) targets() (next [MaxStates]word) {
	for i, to := range m.to {
		if m.from[i] != to {
			next[m.from[i]] |= bit(int(to))
		}
	}
	return next
}

// size holds the measures of a solution, or bounds on them.
type size struct {
	states  int // the paper's N
	inputs  int // that are read: A
	fanOut  int // the most transitions from one state: K
	arrows  int // transitions, each from one state to another: R
	errors  int // alternatives taken: epsilon
	farOnes int // far alternatives taken
}

func (g *graph) measure(s *solution) size {
	z := size{states: s.visited().count(), inputs: s.inputs.count()}
	z.errors, z.farOnes = g.errors(s.reading)
	for _, next := range s.targets() {
		z.fanOut = max(z.fanOut, next.count())
		z.arrows += next.count()
	}
	return z
}

// cell is a state and the inputs that it met.
type cell struct {
	state uint8
	in    word
}

// table is a machine without guards: it lists the inputs on which each state
// is left, and stays where it is on any other.
type table struct {
	outputs, inputs word
	initial         uint8
	states          int
	next            map[cell]uint8
	entries         [MaxStates]entry
}

func (t *table) after(state uint8, in word) uint8 {
	if next, ok := t.next[cell{state, in & t.inputs}]; ok {
		return next
	}
	return state
}

// take runs step i from a state, and reports whether that gives what the
// reading has.
func (t *table) take(g *graph, r reading, i int, state uint8) (uint8, bool) {
	s, before := &g.steps[i], g.before(r, i)
	next := t.after(state, s.in)
	if next == state {
		return next, (before^r[i])&t.outputs == 0
	}
	return next, before != r[i] &&
		(t.entries[next].apply(before)^r[i])&t.outputs == 0 &&
		(!s.held || t.after(next, s.in) == next)
}

// wrongSteps runs the table over the logs and returns the steps that it gets
// wrong. After each, and after a gap, it goes on from every state at once.
func (t *table) wrongSteps(g *graph, r reading) (wrong []int) {
	var possible word
	for i := range g.steps {
		switch {
		case g.steps[i].start == powerUp:
			possible = bit(int(t.initial))
		case g.steps[i].start == resumes || possible == 0:
			possible = lowest(t.states)
		}
		var reached word
		for state := range possible.each() {
			if next, ok := t.take(g, r, i, uint8(state)); ok {
				reached |= bit(int(next))
			}
		}
		if possible = reached; possible == 0 {
			wrong = append(wrong, i)
		}
	}
	return wrong
}

// colour returns the module of a table that gets no step wrong.
func (t *table) colour(g *graph, r reading) module {
	m := module{t.outputs, t.inputs, make([]uint8, len(r)), make([]uint8, len(r))}
	follow := func(i int, state uint8) bool {
		for ok := true; ok; i++ {
			m.from[i] = state
			state, ok = t.take(g, r, i, state)
			if m.to[i] = state; !g.continues(i) {
				return ok
			}
		}
		return false
	}
	for i, s := range g.steps {
		switch s.start {
		case powerUp:
			follow(i, t.initial)
		case resumes:
			// Where several states fit, take one that the logs have been in.
			known := module{from: m.from[:i], to: m.to[:i]}.visited()
			for _, state := range slices.AppendSeq(slices.Collect(known.each()), lowest(t.states).each()) {
				if follow(i, uint8(state)) {
					break
				}
			}
		case follows:
		}
	}
	return m
}
