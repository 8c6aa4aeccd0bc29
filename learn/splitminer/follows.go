package splitminer

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// The artificial nodes that wrap each trace.
const (
	start = iota
	end
	firstActivity
)

// pair is an edge of the directly-follows graph.
type pair struct{ from, to int }

func (p pair) reversed() pair { return pair{p.to, p.from} }

// follows is the directly-follows graph. Every node stays on a path from start
// to end.
type follows struct {
	names      []string // in the order of first appearance
	weight     map[pair]int
	selfLoop   map[int]bool
	shortLoop  map[pair]bool // both ways round
	concurrent map[pair]bool // both ways round
}

func directlyFollows(traces [][]string) *follows {
	g := &follows{
		names:  []string{"start", "end"},
		weight: map[pair]int{}, selfLoop: map[int]bool{}, shortLoop: map[pair]bool{}, concurrent: map[pair]bool{},
	}
	numbers := map[string]int{}
	for _, trace := range traces {
		before, last := start, start
		for _, name := range trace {
			node, known := numbers[name]
			if !known {
				node, g.names = len(g.names), append(g.names, name)
				numbers[name] = node
			}
			if node == last {
				g.selfLoop[node] = true
			} else {
				g.weight[pair{last, node}]++
			}
			if node == before {
				g.shortLoop[pair{last, node}], g.shortLoop[pair{node, last}] = true, true
			}
			before, last = last, node
		}
		g.weight[pair{last, end}]++
	}
	maps.DeleteFunc(g.shortLoop, func(p pair, _ bool) bool { return g.selfLoop[p.from] || g.selfLoop[p.to] })
	return g
}

// edges returns the edges, lightest first, in a fixed order.
func (g *follows) edges() []pair {
	return slices.SortedFunc(maps.Keys(g.weight), func(a, b pair) int {
		return cmp.Or(g.weight[a]-g.weight[b], a.from-b.from, a.to-b.to)
	})
}

// successors returns those of each node, in rising order.
func (g *follows) successors() [][]int {
	next := make([][]int, len(g.names))
	for e := range g.weight {
		next[e.from] = append(next[e.from], e.to)
	}
	for _, list := range next {
		slices.Sort(list)
	}
	return next
}

// findConcurrency removes both edges between activities that follow each other
// about equally often, and otherwise the lighter one.
func (g *follows) findConcurrency(epsilon float64) {
	var doomed []pair
	next, previous := make([][]int, len(g.names)), make([][]int, len(g.names))
	for _, e := range g.edges() {
		next[e.from], previous[e.to] = append(next[e.from], e.to), append(previous[e.to], e.from)
		there, back := float64(g.weight[e]), float64(g.weight[e.reversed()])
		if back == 0 || g.shortLoop[e] {
			continue
		}
		if math.Abs(there-back)/(there+back) < epsilon {
			g.concurrent[e] = true
		}
		if g.concurrent[e] || there < back {
			doomed = append(doomed, e)
		}
	}
	// An edge stays if it is a node's last exit or entry, or that of a whole loop.
	for _, e := range doomed {
		if cut(next, e, start, e.to) || cut(previous, e.reversed(), end, e.from) {
			delete(g.concurrent, e)
			delete(g.concurrent, e.reversed())
			continue
		}
		delete(g.weight, e)
		next[e.from] = slices.DeleteFunc(next[e.from], func(n int) bool { return n == e.to })
		previous[e.to] = slices.DeleteFunc(previous[e.to], func(n int) bool { return n == e.from })
	}
}

// cut reports whether every path from one node to another takes edge e.
func cut(next [][]int, e pair, from, to int) bool {
	seen := make([]bool, len(next))
	for queue := []int{from}; len(queue) > 0 && !seen[to]; queue = queue[1:] {
		for _, n := range next[queue[0]] {
			if !seen[n] && (pair{queue[0], n}) != e {
				seen[n], queue = true, append(queue, n)
			}
		}
	}
	return !seen[to]
}

// filter drops the edges below the threshold, but for those on each node's
// widest paths from start and to end.
func (g *follows) filter(eta float64) {
	edges := g.edges()
	threshold := g.threshold(edges, eta)
	arriving := g.widest(edges, start, func(e pair) pair { return e })
	leaving := g.widest(edges, end, pair.reversed)
	maps.DeleteFunc(g.weight, func(e pair, weight int) bool {
		return weight < threshold && arriving[e.to] != e && leaving[e.from] != e
	})
}

func (g *follows) threshold(lightestFirst []pair, eta float64) int {
	in, out := map[int]pair{}, map[int]pair{}
	for _, e := range lightestFirst {
		in[e.to], out[e.from] = e, e
	}
	var weights []int
	for _, e := range lightestFirst {
		if in[e.to] == e || out[e.from] == e {
			weights = append(weights, g.weight[e])
		}
	}
	return weights[min(int(math.Round(eta*float64(len(weights)))), len(weights)-1)]
}

// widest returns, for each node, the last edge of a path from root whose
// lightest edge is as heavy as can be. It grows a tree by always taking the
// heaviest edge out of it; orient turns the edges to search backwards.
func (g *follows) widest(lightestFirst []pair, root int, orient func(pair) pair) map[int]pair {
	tree := map[int]pair{root: {}}
	inTree := make([]bool, len(g.names))
	inTree[root] = true
	for range len(g.names) - 1 {
		for _, e := range slices.Backward(lightestFirst) {
			if step := orient(e); inTree[step.from] && !inTree[step.to] {
				tree[step.to], inTree[step.to] = e, true
				break
			}
		}
	}
	return tree
}
