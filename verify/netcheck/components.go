package netcheck

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

// graph is a graph of markings, all reachable from marking 0, with its strongly
// connected components.
type graph struct {
	net     *petri.Net
	next    [][]int32
	marking func(int32, petri.Marking)

	components int32
	component  []int32 // of each marking; an edge never leads to a higher one
	order      []int32 // the markings, by rising component
}

// condense finds the components by Tarjan's algorithm, without recursion.
func condense(net *petri.Net, next [][]int32, marking func(int32, petri.Marking)) *graph {
	g := &graph{net: net, next: next, marking: marking, component: make([]int32, len(next)), order: make([]int32, 0, len(next))}
	if allReturn(next) {
		for i := range next {
			g.order = append(g.order, int32(i))
		}
		g.components = 1
		return g
	}
	const done = 1<<31 - 1
	type call struct{ node, edge, number int32 }
	low := make([]int32, len(next)) // 0 before a marking is met, and done once it has a component
	calls, open, met := []call{{number: 1}}, []int32{0}, int32(1)
	low[0] = 1
	for len(calls) > 0 {
		c := &calls[len(calls)-1]
		if int(c.edge) < len(next[c.node]) {
			if to := next[c.node][c.edge]; low[to] == 0 {
				met++
				low[to], open, calls = met, append(open, to), append(calls, call{to, 0, met})
			} else {
				low[c.node] = min(low[c.node], low[to])
				c.edge++
			}
			continue
		}
		if low[c.node] == c.number {
			for member := int32(-1); member != c.node; {
				member, open = open[len(open)-1], open[:len(open)-1]
				low[member], g.component[member], g.order = done, g.components, append(g.order, member)
			}
			g.components++
		}
		calls = calls[:len(calls)-1]
	}
	return g
}

// allReturn reports whether a few sweeps show that every marking leads back to
// marking 0. They do for most cyclic nets, and far sooner than a depth-first
// search, since they read memory in order.
func allReturn(next [][]int32) bool {
	returns := make([]bool, len(next))
	returns[0] = true
	for range 4 {
		for _, sweep := range []iter.Seq2[int, []int32]{slices.All(next), slices.Backward(next)} {
			for i, successors := range sweep {
				returns[i] = returns[i] || slices.ContainsFunc(successors, func(to int32) bool { return returns[to] })
			}
			if !slices.Contains(returns, false) {
				return true
			}
		}
	}
	return false
}

// firstWithout takes up to 64 properties of a marking, as bits. For each it
// returns the first marking from which none with that property can be reached,
// or -1.
func (g *graph) firstWithout(properties int, has func(petri.Marking) uint64) []int32 {
	all := ^uint64(0) >> (64 - properties)
	reaches := make([]uint64, g.components)
	m := g.net.Initial()
	for _, i := range g.order {
		if c := g.component[i]; reaches[c] != all {
			g.marking(i, m)
			reaches[c] |= has(m)
			for _, to := range g.next[i] {
				reaches[c] |= reaches[g.component[to]]
			}
		}
	}
	first := slices.Repeat([]int32{-1}, properties)
	for i, c := range g.component {
		for lacking := all &^ reaches[c]; lacking != 0; lacking &= lacking - 1 {
			first[bits.TrailingZeros64(lacking)] = int32(i)
		}
		all &= reaches[c]
	}
	return first
}

// loss is a marking from which some transitions can never fire again.
type loss struct {
	at          int32
	transitions []int
}

// lost returns the first loss of any transitions but those ignored.
func (g *graph) lost(ignored []int) loss {
	var watched []int
	for t := range g.net.Transitions {
		if _, skip := slices.BinarySearch(ignored, t); !skip {
			watched = append(watched, t)
		}
	}
	var first loss
	for block := range slices.Chunk(watched, 64) {
		enables := func(m petri.Marking) (set uint64) {
			for k, t := range block {
				set |= bit(g.net.Enabled(m, t)) << k
			}
			return set
		}
		for k, at := range g.firstWithout(len(block), enables) {
			if at >= 0 && (first.transitions == nil || at < first.at) {
				first = loss{at: at}
			}
			if at == first.at {
				first.transitions = append(first.transitions, block[k])
			}
		}
	}
	return first
}
