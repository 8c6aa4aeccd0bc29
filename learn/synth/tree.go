package synth

import "slices"

// tree is the prefix tree of a reading, in which nodes can be merged. A node
// stands for the time from one active step to the next.
//
// It finds the rows that contradict each other, and a first machine, which is
// seldom the smallest, without the solver.
type tree struct {
	outputs, inputs word
	nodes           []node
	from, to        []int32 // the node before and after each step
	clashes         []clash
	undo            []merger
}

type node struct {
	parent int32 // the node that it was merged into, or itself
	entry  entry
	edges  []edge
}

// edge leads back to its own node if the step is passive.
type edge struct {
	in       word
	to, step int32
}

// clash is two steps that need different things of one state on one input.
type clash struct{ first, second int }

// merger records that gone was merged into kept, and what kept was before.
type merger struct {
	gone, kept int32
	was        node
}

func newTree(g *graph, r reading, outputs, inputs word) *tree {
	t := &tree{outputs: outputs, inputs: inputs, from: make([]int32, len(r)), to: make([]int32, len(r))}
	root := t.add(entering(0, 0, outputs))
	at := root
	for i, s := range g.steps {
		before := g.before(r, i)
		switch s.start {
		case powerUp:
			at = root
		case resumes:
			at = t.add(entering(before, before, outputs))
		case follows:
		}
		next := at
		if before != r[i] {
			next = t.add(entering(before, r[i], outputs))
		}
		if !t.link(at, next, s.in, i) || s.held && !t.link(next, next, s.in, i) {
			next = t.add(entering(before, r[i], outputs)) // go on as after a gap
		}
		t.from[i], t.to[i], at = at, next, next
	}
	return t
}

func (t *tree) add(e entry) int32 {
	id := int32(len(t.nodes))
	t.nodes = append(t.nodes, node{parent: id, entry: e})
	return id
}

func (t *tree) find(n int32) int32 {
	for t.nodes[n].parent != n {
		n = t.nodes[n].parent
	}
	return n
}

func (n *node) edge(in word) (edge, bool) {
	if i := slices.IndexFunc(n.edges, func(e edge) bool { return e.in == in }); i >= 0 {
		return n.edges[i], true
	}
	return edge{}, false
}

// link adds the edge of a step, or else records a clash.
func (t *tree) link(from, to int32, in word, step int) bool {
	n := &t.nodes[t.find(from)]
	old, ok := n.edge(in & t.inputs)
	if !ok {
		n.edges = append(n.edges, edge{in & t.inputs, to, int32(step)})
		return true
	}
	if _, ok = t.merge(old.to, to); !ok {
		t.revert()
		t.clashes = append(t.clashes, clash{int(old.step), step})
	}
	return ok
}

// merge joins two nodes, and then all nodes that must follow. It returns the
// number of edges that coincide, which is the evidence for the merge.
func (t *tree) merge(a, b int32) (evidence int, ok bool) {
	t.undo = t.undo[:0]
	for pairs := [][2]int32{{a, b}}; len(pairs) > 0; pairs = pairs[1:] {
		a, b := t.find(pairs[0][0]), t.find(pairs[0][1])
		if a == b {
			continue
		}
		a, b = min(a, b), max(a, b)
		kept, gone := &t.nodes[a], &t.nodes[b]
		t.undo = append(t.undo, merger{b, a, *kept})
		gone.parent = a
		if kept.entry = kept.entry.join(gone.entry); !kept.entry.possible() {
			return 0, false
		}
		for _, e := range gone.edges {
			if same, ok := kept.edge(e.in); ok {
				evidence++
				pairs = append(pairs, [2]int32{same.to, e.to})
			} else {
				kept.edges = append(kept.edges, e)
			}
		}
	}
	return evidence, true
}

// revert takes back the last merge.
func (t *tree) revert() {
	for _, m := range slices.Backward(t.undo) {
		t.nodes[m.kept] = m.was
		t.nodes[m.gone].parent = m.gone
	}
}

// fold merges each node into the earlier one for which there is most evidence,
// as in Lang, Pearlmutter and Price's EDSM. It gives up beyond limit states.
func (t *tree) fold(limit int) (module, bool) {
	var states []int32
	for id := range int32(len(t.nodes)) {
		if t.find(id) != id {
			continue
		}
		best, most := int32(-1), -1
		for _, state := range states {
			if evidence, ok := t.merge(state, id); ok && evidence > most {
				best, most = state, evidence
			}
			t.revert()
		}
		if best >= 0 {
			t.merge(best, id)
			states = slices.DeleteFunc(states, func(n int32) bool { return t.find(n) != n })
		} else if states = append(states, id); len(states) > limit {
			return module{}, false
		}
	}
	colours := func(nodes []int32) []stateID {
		c := make([]stateID, len(nodes))
		for i, n := range nodes {
			c[i] = stateID(slices.Index(states, t.find(n)))
		}
		return c
	}
	return module{t.outputs, t.inputs, colours(t.from), colours(t.to)}, true
}
