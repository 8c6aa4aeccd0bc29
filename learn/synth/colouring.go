package synth

import (
	"slices"

	"github.com/understudy-plc/understudy/internal/sat"
)

// colour is a node's state, as a literal for each state: the paper's c.
type colour []sat.Lit

// colouring holds the variables that describe the machine.
type colouring struct {
	reads   []sat.Lit // by input: the paper's alpha
	initial colour
	colours [][2]colour // before and after each sampled step

	// next says where a state goes on an input: the paper's y, with staying
	// as the transition to itself. Its variables are made when first needed,
	// and are False until then.
	next  map[cell][]sat.Lit
	cells []cell // the keys of next, in order

	arrows       [][]sat.Lit // from state to state
	sets, resets [][]sat.Lit // by state and output: the paper's d1 and d0
	entered      map[enteredBy]sat.Lit
	met          []sat.Lit // by state: whether a node so far has it
}

type enteredBy struct {
	state         int
	before, after word
}

// colourSteps gives each sampled step a state before it and one after it.
func (e *encoding) colourSteps() {
	n := e.bounds.states
	e.colouring = colouring{met: slices.Repeat([]sat.Lit{sat.False}, n), next: map[cell][]sat.Lit{}, entered: map[enteredBy]sat.Lit{}}
	for range n {
		e.arrows = append(e.arrows, slices.Repeat([]sat.Lit{sat.False}, n))
		e.sets, e.resets = append(e.sets, e.Vars(len(e.tags.Outputs))), append(e.resets, e.Vars(len(e.tags.Outputs)))
	}
	e.initial = e.newColour(entering(0, 0, e.outputs))
	e.enter(sat.True, e.initial, 0, 0)
	var from colour
	for _, s := range e.steps {
		switch start := e.graph.steps[s.index].start; {
		case start == powerUp:
			from = e.initial
		case start == resumes:
			from = e.newColour(e.marks.entries[s.index])
		case s.opens:
			from = e.newColour(e.marks.entries[s.index-1])
		}
		if s.opens {
			for _, c := range s.before {
				e.enter(c.taken, from, c.out, c.out)
			}
		}
		to := e.step(s, from)
		e.colours = append(e.colours, [2]colour{from, to})
		from = to
	}
	e.limitInputs()
	for _, c := range e.cells {
		e.AtMostOne(e.next[c]...)
	}
}

// newColour returns the colour of a node that was entered in that way.
//
// It breaks the symmetry among states: those of the clique have their numbers,
// and the others are numbered in the order in which they are first met.
func (e *encoding) newColour(how entry) colour {
	c := make(colour, e.bounds.states)
	pinned := len(e.marks.clique)
	for n := range c {
		switch {
		case n < pinned && !how.join(e.marks.clique[n].entry).possible(), n > pinned && e.met[n-1] == sat.False:
			c[n] = sat.False
		default:
			c[n] = e.Var()
			if n > pinned {
				e.Add(-c[n], e.met[n-1])
			}
		}
	}
	for n := pinned; n < len(c)-1 && c[n] != sat.False; n++ {
		met := e.Var()
		e.Add(-met, e.met[n], c[n])
		e.met[n] = met
	}
	e.ExactlyOne(c...)
	return c
}

// step encodes a step from a colour, and returns the colour after it.
func (e *encoding) step(s sampledStep, from colour) colour {
	to := from
	if !e.passive(s) {
		to = e.newColour(e.marks.entries[s.index])
	}
	if n := slices.IndexFunc(e.marks.clique, func(a anchor) bool { return a.step == s.index }); n >= 0 {
		e.Add(to[n])
	}
	if e.passive(s) || e.graph.steps[s.index].held {
		for n, is := range to {
			e.demand(n, s.in, n, is, is)
		}
	}
	if e.passive(s) {
		return to
	}
	for a, was := range from {
		for b, is := range to {
			e.demand(a, s.in, b, was, is)
		}
	}
	for _, before := range s.before {
		for _, after := range s.after {
			e.change(before, after, from, to)
		}
	}
	return to
}

// demand says that a leads to b on an input, if both literals hold.
func (e *encoding) demand(a int, in word, b int, was, is sat.Lit) {
	if was != sat.False && is != sat.False {
		y := e.leads(a, in, b)
		e.Add(-was, -is, y)
		if was != is {
			e.Add(-was, -y, is)
		}
	}
}

func (e *encoding) leads(a int, in word, b int) sat.Lit {
	c := cell{stateID(a), in}
	if e.next[c] == nil {
		e.next[c], e.cells = slices.Repeat([]sat.Lit{sat.False}, e.bounds.states), append(e.cells, c)
	}
	y := &e.next[c][b]
	if *y == sat.False {
		if *y = e.Var(); a != b {
			if e.arrows[a][b] == sat.False {
				e.arrows[a][b] = e.Var()
			}
			e.Add(-*y, e.arrows[a][b])
		}
	}
	return *y
}

// change encodes what follows if a step takes the outputs from one choice to
// another. The module must stay if no watched output changes, and may move if
// one does. It must move if the output is its own, since no action fits a
// state's outputs both before and after they change.
func (e *encoding) change(before, after choice, from, to colour) {
	both := e.And(before.taken, after.taken)
	if (before.out^after.out)&e.watched == 0 {
		for n := range from {
			e.Add(-both, -from[n], to[n])
		}
		return
	}
	e.enter(both, to, before.out, after.out)
}

// enter says that, where cond holds, the action of a node's state takes the
// outputs from before to after.
func (e *encoding) enter(cond sat.Lit, c colour, before, after word) {
	for n, is := range c {
		if is != sat.False {
			e.Add(-cond, -is, e.enteredBy(n, before, after))
		}
	}
}

// enteredBy returns a literal that makes a state's action fit a change.
func (e *encoding) enteredBy(n int, before, after word) sat.Lit {
	key := enteredBy{n, before & e.outputs, after & e.outputs}
	if l, ok := e.entered[key]; ok {
		return l
	}
	l := e.Var()
	e.entered[key] = l
	for j := range e.outputs.each() {
		towards, away := e.sets[n][j], e.resets[n][j]
		if !after.has(j) {
			towards, away = away, towards
		}
		e.Add(-l, -away)
		if before.has(j) != after.has(j) {
			e.Add(-l, towards)
		}
	}
	return l
}

// limitInputs makes every state treat twins alike, unless the module reads an
// input in which they differ.
func (e *encoding) limitInputs() {
	if e.bounds.inputs == unbounded {
		return
	}
	e.reads = slices.Repeat([]sat.Lit{sat.False}, len(e.tags.Inputs))
	for i := range e.inputs.each() {
		e.reads[i] = e.Var()
	}
	for _, twins := range e.twins {
		alike := e.Var()
		apart := []sat.Lit{alike}
		for i := range (twins[0] ^ twins[1]).each() {
			apart = append(apart, e.reads[i])
		}
		e.Add(apart...)
		for a := range e.bounds.states {
			for b := range e.bounds.states {
				x, y := e.leads(a, twins[0], b), e.leads(a, twins[1], b)
				e.Add(-alike, -x, y)
				e.Add(-alike, x, -y)
			}
		}
	}
}

// table reads the module from a model. It also returns the inputs that some
// state treats differently although the module cannot tell them apart.
func (e *encoding) table(model sat.Model, r reading) (t *table, confused [][2]word) {
	t = &table{
		outputs: e.outputs, inputs: e.inputs, states: e.bounds.states,
		initial: stateID(model.Which(e.initial)), next: map[cell]stateID{},
	}
	for i, reads := range e.reads {
		if !model.Value(reads) {
			t.inputs &^= bit(i)
		}
	}
	first := map[cell]word{}
	record := func(from stateID, in word, to stateID) {
		c := cell{from, in & t.inputs}
		if twin, ok := first[c]; !ok {
			first[c], t.next[c] = in, to
		} else if pair := [2]word{min(twin, in), max(twin, in)}; t.next[c] != to && !slices.Contains(confused, pair) {
			confused = append(confused, pair)
		}
	}
	for k, s := range e.steps {
		from, to := stateID(model.Which(e.colours[k][0])), stateID(model.Which(e.colours[k][1]))
		record(from, s.in, to)
		if e.graph.steps[s.index].held {
			record(to, s.in, to)
		}
		if from != to {
			t.entries[to] = t.entries[to].join(entering(e.before(r, s.index), r[s.index], t.outputs))
		}
	}
	return t, confused
}
