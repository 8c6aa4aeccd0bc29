package synth

import (
	"slices"

	"github.com/understudy-plc/understudy/internal/sat"
)

// colour is a node's state, as a literal for each state: the paper's c.
type colour []sat.Lit

// moduleEncoding is the part of the formula that colours the sample with the
// states of one module.
type moduleEncoding struct {
	*encoding
	drives  []sat.Lit // by output
	reads   []sat.Lit // by input: the paper's alpha
	used    []sat.Lit // by state
	initial colour
	colours [][2]colour // before and after each sampled step

	// next says where a state goes on an input: the paper's y, with staying
	// as the transition to itself. Its variables are made when first needed,
	// and are False until then.
	next  map[cell][]sat.Lit
	cells []cell // the keys of next, in order

	arrows      [][]sat.Lit // from state to state
	sets, reset [][]sat.Lit // by state and output: the paper's d1 and d0
	entered     map[enteredBy]sat.Lit
	met         []sat.Lit // by state: whether a node so far has it
}

type enteredBy struct {
	state         int
	before, after word
}

func encodeModule(e *encoding, drives []sat.Lit) *moduleEncoding {
	n := e.bounds.states
	m := &moduleEncoding{
		encoding: e, drives: drives, used: e.Vars(n), met: slices.Repeat([]sat.Lit{sat.False}, n),
		next: map[cell][]sat.Lit{}, entered: map[enteredBy]sat.Lit{},
	}
	for range n {
		m.arrows = append(m.arrows, slices.Repeat([]sat.Lit{sat.False}, n))
		m.sets, m.reset = append(m.sets, e.Vars(len(drives))), append(m.reset, e.Vars(len(drives)))
	}
	m.initial = m.newColour(entering(0, 0, e.outputs))
	m.enter(sat.True, m.initial, 0, 0)
	var from colour
	for _, s := range e.steps {
		switch start := e.graph.steps[s.index].start; {
		case start == powerUp:
			from = m.initial
		case start == resumes:
			from = m.newColour(m.entryAfter(s.index))
		case s.opens:
			from = m.newColour(m.entryAfter(s.index - 1))
		}
		if s.opens {
			for _, c := range s.before {
				m.enter(c.taken, from, c.out, c.out)
			}
		}
		to := m.step(s, from)
		m.colours = append(m.colours, [2]colour{from, to})
		from = to
	}
	m.limitInputs()
	for _, c := range m.cells {
		m.AtMostOne(m.next[c]...)
	}
	return m
}

func (m *moduleEncoding) entryAfter(step int) entry {
	if m.marks.entries == nil {
		return entry{}
	}
	return m.marks.entries[step]
}

// newColour returns the colour of a node that was entered in that way.
//
// It breaks the symmetry among states: those of the clique have their numbers,
// and the others are numbered in the order in which they are first met.
func (m *moduleEncoding) newColour(e entry) colour {
	c := make(colour, m.bounds.states)
	pinned := len(m.marks.clique)
	for n := range c {
		switch {
		case n < pinned && !e.join(m.marks.clique[n].entry).possible(), n > pinned && m.met[n-1] == sat.False:
			c[n] = sat.False
		default:
			c[n] = m.Var()
			m.Add(-c[n], m.used[n])
			if n > pinned {
				m.Add(-c[n], m.met[n-1])
			}
		}
	}
	for n := pinned; n < len(c)-1 && c[n] != sat.False; n++ {
		met := m.Var()
		m.Add(-met, m.met[n], c[n])
		m.met[n] = met
	}
	m.ExactlyOne(c...)
	return c
}

// step encodes a step from a colour, and returns the colour after it.
func (m *moduleEncoding) step(s sampledStep, from colour) colour {
	to := from
	if !s.passive() {
		to = m.newColour(m.entryAfter(s.index))
	}
	if n := slices.IndexFunc(m.marks.clique, func(a anchor) bool { return a.step == s.index }); n >= 0 {
		m.Add(to[n])
	}
	if s.passive() || m.graph.steps[s.index].held {
		for n, is := range to {
			m.demand(n, s.in, n, is, is)
		}
	}
	if s.passive() {
		return to
	}
	for a, was := range from {
		for b, is := range to {
			m.demand(a, s.in, b, was, is)
		}
	}
	for _, before := range s.before {
		for _, after := range s.after {
			m.change(before, after, from, to)
		}
	}
	return to
}

// demand says that a leads to b on an input, if both literals hold.
func (m *moduleEncoding) demand(a int, in word, b int, was, is sat.Lit) {
	if was != sat.False && is != sat.False {
		y := m.leads(a, in, b)
		m.Add(-was, -is, y)
		if was != is {
			m.Add(-was, -y, is)
		}
	}
}

func (m *moduleEncoding) leads(a int, in word, b int) sat.Lit {
	c := cell{uint8(a), in}
	if m.next[c] == nil {
		m.next[c], m.cells = slices.Repeat([]sat.Lit{sat.False}, m.bounds.states), append(m.cells, c)
	}
	y := &m.next[c][b]
	if *y == sat.False {
		if *y = m.Var(); a != b {
			if m.arrows[a][b] == sat.False {
				m.arrows[a][b] = m.Var()
			}
			m.Add(-*y, m.arrows[a][b])
		}
	}
	return *y
}

// change encodes what follows if a step takes the outputs from one choice to
// another. The module must stay if no output changes, and may move if any does.
// It then must move if the output is its own, since no action fits a state's
// outputs both before and after they change.
func (m *moduleEncoding) change(before, after choice, from, to colour) {
	both := m.And(before.taken, after.taken)
	if before.out == after.out {
		for n := range from {
			m.Add(-both, -from[n], to[n])
		}
		return
	}
	m.enter(both, to, before.out, after.out)
}

// enter says that, where cond holds, the action of a node's state takes the
// outputs from before to after.
func (m *moduleEncoding) enter(cond sat.Lit, c colour, before, after word) {
	for n, is := range c {
		if is != sat.False {
			m.Add(-cond, -is, m.enteredBy(n, before, after))
		}
	}
}

// enteredBy returns a literal that makes a state's action fit a change.
func (m *moduleEncoding) enteredBy(n int, before, after word) sat.Lit {
	key := enteredBy{n, before, after}
	if l, ok := m.entered[key]; ok {
		return l
	}
	l := m.Var()
	m.entered[key] = l
	for j, drives := range m.drives {
		towards, away := m.sets[n][j], m.reset[n][j]
		if !after.has(j) {
			towards, away = away, towards
		}
		m.Add(-l, -drives, -away)
		if before.has(j) != after.has(j) {
			m.Add(-l, -drives, towards)
		}
	}
	return l
}

// limitInputs makes every state treat twins alike, unless the module reads an
// input in which they differ.
func (m *moduleEncoding) limitInputs() {
	if m.bounds.inputs == unbounded {
		return
	}
	m.reads = slices.Repeat([]sat.Lit{sat.False}, len(m.tags.Inputs))
	for i := range m.inputs.each() {
		m.reads[i] = m.Var()
	}
	for _, twins := range m.twins {
		alike := m.Var()
		apart := []sat.Lit{alike}
		for i := range (twins[0] ^ twins[1]).each() {
			apart = append(apart, m.reads[i])
		}
		m.Add(apart...)
		for a := range m.bounds.states {
			for b := range m.bounds.states {
				x, y := m.leads(a, twins[0], b), m.leads(a, twins[1], b)
				m.Add(-alike, -x, y)
				m.Add(-alike, x, -y)
			}
		}
	}
}

// table reads the module from a model. It also returns the inputs that some
// state treats differently although the module cannot tell them apart.
func (m *moduleEncoding) table(model sat.Model, r reading) (t *table, confused [][2]word) {
	holding := func(lits []sat.Lit) (w word) {
		for i, l := range lits {
			if model.Value(l) {
				w |= bit(i)
			}
		}
		return w
	}
	t = &table{
		outputs: holding(m.drives), inputs: m.inputs, states: m.bounds.states,
		initial: uint8(model.Which(m.initial)), next: map[cell]uint8{},
	}
	if m.reads != nil {
		t.inputs = holding(m.reads)
	}
	first := map[cell]word{}
	record := func(from uint8, in word, to uint8) {
		c := cell{from, in & t.inputs}
		if twin, ok := first[c]; !ok {
			first[c], t.next[c] = in, to
		} else if pair := [2]word{min(twin, in), max(twin, in)}; t.next[c] != to && !slices.Contains(confused, pair) {
			confused = append(confused, pair)
		}
	}
	for k, s := range m.steps {
		from, to := uint8(model.Which(m.colours[k][0])), uint8(model.Which(m.colours[k][1]))
		record(from, s.in, to)
		if m.graph.steps[s.index].held {
			record(to, s.in, to)
		}
		if from != to {
			t.entries[to] = t.entries[to].join(entering(m.before(r, s.index), r[s.index], t.outputs))
		}
	}
	return t, confused
}
