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
	outputs  word      // that it drives
	inputs   word      // that it may read
	from, to []stateID // its state before and after each step
}

// stateID is the number of a state. The solver's are below [MaxStates].
type stateID uint16

// targets returns the module's states, and for each those that it leads to.
func (m module) targets() map[stateID][]stateID {
	next := map[stateID][]stateID{}
	for i, to := range m.to {
		if from := m.from[i]; from != to && !slices.Contains(next[from], to) {
			next[from] = append(next[from], to)
		}
		if _, known := next[to]; !known {
			next[to] = nil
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
	targets := s.targets()
	z := size{states: len(targets), inputs: s.inputs.count()}
	z.errors, z.farOnes = g.errors(s.reading)
	for _, next := range targets {
		z.fanOut = max(z.fanOut, len(next))
		z.arrows += len(next)
	}
	return z
}

// cell is a state and the inputs that it met.
type cell struct {
	state stateID
	in    word
}

// table is a machine without guards: it lists the inputs on which each state
// is left, and stays where it is on any other.
type table struct {
	outputs, inputs word
	initial         stateID
	states          int
	next            map[cell]stateID
	entries         [MaxStates]entry
}

func (t *table) after(state stateID, in word) stateID {
	if next, ok := t.next[cell{state, in & t.inputs}]; ok {
		return next
	}
	return state
}

// take runs step i from a state, and reports whether that gives what the
// reading has.
func (t *table) take(g *graph, r reading, i int, state stateID) (stateID, bool) {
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
			if next, ok := t.take(g, r, i, stateID(state)); ok {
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
	m := module{t.outputs, t.inputs, make([]stateID, len(r)), make([]stateID, len(r))}
	var known word
	follow := func(i int, state stateID) bool {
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
			for _, state := range slices.AppendSeq(slices.Collect(known.each()), lowest(t.states).each()) {
				if follow(i, stateID(state)) {
					break
				}
			}
		case follows:
		}
		known |= bit(int(m.from[i])) | bit(int(m.to[i]))
	}
	return m
}
