package splitminer

import (
	"context"
	"slices"
)

// addJoins puts gateways before each node that several edges enter.
func (p *process) addJoins(ctx context.Context) error {
	root := p.nodes[start]
	undecided := or
	if !slices.ContainsFunc(p.nodes, func(n *node) bool { return n.kind == and }) {
		undecided = xor // one token can only come one way
	}
	order := postorder(root, forwards)
	rank := ranks(order)
	var joins []*node
	for _, n := range slices.Backward(order) {
		// An edge to a node that the search had not yet finished closes a loop.
		onward := slices.DeleteFunc(slices.Clone(n.in), func(e *edge) bool { return rank[e.from] <= rank[n] })
		if len(onward) > 1 {
			joins = append(joins, p.gather(undecided, onward...))
		}
		if len(n.in) > 1 {
			p.gather(xor, n.in...)
		}
	}
	for _, join := range joins {
		if err := ctx.Err(); err != nil {
			return err
		}
		if join.kind == or {
			p.nest(join)
		}
	}
	return nil
}

// nest decides a join. From the innermost outward, it first gives a join of
// their own to the inputs that end a fragment with one entry and no other exit.
func (p *process) nest(join *node) {
	for {
		idom := dominators(p.nodes[start], forwards, backwards)
		entry, inputs := innermostFragment(join, idom)
		if entry == nil {
			p.decide(newRegion(idom[join], join))
			return
		}
		p.decide(newRegion(entry, p.gather(or, inputs...)))
	}
}

// innermostFragment returns the entry of a fragment that ends in some, but not
// all, of a join's inputs.
func innermostFragment(join *node, idom map[*node]*node) (*node, []*edge) {
	under, depth := map[*node][]*edge{}, map[*node]int{}
	var entries []*node
	for _, e := range join.in {
		var chain []*node
		for n := e.from; n != idom[join]; n = idom[n] {
			chain = append(chain, n)
		}
		for i, n := range chain {
			if under[n], depth[n] = append(under[n], e), len(chain)-i; len(under[n]) == 2 {
				entries = append(entries, n)
			}
		}
	}
	slices.SortStableFunc(entries, func(a, b *node) int { return depth[b] - depth[a] })
	for _, entry := range entries {
		if closed(entry, under[entry]) {
			return entry, under[entry]
		}
	}
	return nil, nil
}

// closed reports whether all that lies between entry and the edges leads
// nowhere but to them.
func closed(entry *node, exits []*edge) bool {
	inside := map[*node]bool{}
	for _, e := range exits {
		if e.from == entry {
			continue
		}
		for _, n := range postorder(e.from, direction(backwards).within(func(n *node) bool { return n != entry && !inside[n] })) {
			inside[n] = true
		}
	}
	for n := range inside {
		if slices.ContainsFunc(n.out, func(e *edge) bool { return !inside[e.to] && !slices.Contains(exits, e) }) {
			return false
		}
	}
	return true
}

// region is what lies on the paths from a join's immediate dominator to the join.
type region struct {
	entry, join *node
	nodes       []*node // with the entry, without the join
	has         map[*node]int
}

func newRegion(entry, join *node) *region {
	after := ranks(postorder(entry, direction(forwards).within(func(n *node) bool { return n != join })))
	r := &region{entry: entry, join: join, has: after}
	r.nodes = postorder(join, r.upstream)
	r.nodes = r.nodes[:len(r.nodes)-1]
	r.has = ranks(r.nodes)
	return r
}

// upstream goes backwards within the region, as far as its entry.
func (r *region) upstream(n *node) []*node {
	if n == r.entry {
		return nil
	}
	return direction(backwards).within(func(m *node) bool { return r.has[m] > 0 })(n)
}

// downstream is the reverse of upstream.
func (r *region) downstream(n *node) []*node {
	return direction(forwards).within(r.continues)(n)
}

// continues reports whether a token that goes to n is still bound for the join.
func (r *region) continues(n *node) bool { return n == r.join || n != r.entry && r.has[n] > 0 }

// decide turns an OR-join into an XOR if only one token can come. If not, it
// becomes an AND, and each input gets a substitute token wherever it is bypassed.
func (p *process) decide(r *region) {
	// Branches of an AND-split can feed two inputs at once unless some node
	// before the join lies on all of them.
	meeting := dominators(r.join, r.upstream, r.downstream)
	if !slices.ContainsFunc(r.nodes, func(n *node) bool { return n.kind == and && meeting[n] == r.join && len(r.downstream(n)) > 1 }) {
		r.join.kind = xor
		return
	}
	r.join.kind = and
	inputs := slices.Clone(r.join.in)
	bypasses := make([][]*edge, len(inputs))
	for i, input := range inputs {
		bypasses[i] = r.bypasses(input)
	}
	collectors := make([]*node, len(inputs))
	for i, input := range inputs {
		collectors[i] = p.gather(xor, input)
	}
	forks := map[*edge]*node{}
	for i, edges := range bypasses {
		for _, e := range edges {
			if forks[e] == nil {
				forks[e] = p.gather(and, e)
			}
			connect(forks[e], collectors[i])
		}
	}
}

// bypasses returns the edges that take a token towards the join but past one
// input: branches of the XOR-splits that lead to that input, and back edges that
// enter the region.
func (r *region) bypasses(input *edge) (edges []*edge) {
	leads := ranks(postorder(input.from, r.upstream))
	for _, n := range append(slices.Clone(r.nodes), r.join) {
		if n == r.entry || leads[n] > 0 {
			continue
		}
		for _, e := range n.in {
			if e != input && (r.has[e.from] == 0 || e.from.kind == xor && leads[e.from] > 0) {
				edges = append(edges, e)
			}
		}
	}
	return edges
}
