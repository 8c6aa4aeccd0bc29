package reach

import (
	"cmp"
	"math"
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// View says how much of a system a search follows. What it leaves out may do
// anything in any scan, so a bad state that a view cannot reach is out of the
// system's reach too.
type View struct {
	Hides    func(*encode.Register) bool // may be nil
	Products bool                        // whether to follow products and quotients of two unknowns
	Given    []circuit.Lit               // known to hold in every scan
}

// order decides the order of the variables, on which the size of a diagram
// depends above all. Integers that meet in arithmetic have their bits
// interleaved, and others are kept apart. Timers and counters are interleaved
// at the bottom, since time relates them all; each test of one gets a variable
// of its own further up, so that the logic need not be repeated for each count.
type order struct {
	*encode.System
	view View

	registers []*encode.Register // those that are followed
	leaves    []int              // the nodes that get a variable
	tests     []int

	// An integer is named by one of its nodes, and a family of integers by one
	// of its members. The family of timers and counters is counting.
	family  map[int]int // by node; absent before it is seen, and none for a Boolean
	parent  map[int]int
	integer map[circuit.Lit]int // by variable
}

const (
	none     = -1
	counting = 0

	forceRounds = 30
)

func newOrder(sys *encode.System, view View, roots []circuit.Lit) *order {
	o := &order{
		System: sys, view: view,
		family: map[int]int{}, parent: map[int]int{}, integer: map[circuit.Lit]int{},
	}
	for _, l := range roots {
		o.visit(l)
	}
	for i := 0; i < len(o.registers); i++ { //nolint:intrange // visiting finds more
		r := o.registers[i]
		word := none
		for _, l := range slices.Concat(r.Bits, r.Next) {
			word = o.join(word, o.visit(l))
		}
		if r.Counts && len(r.Bits) > 2 {
			o.join(counting, word)
		}
	}
	return o
}

func (o *order) find(f int) int {
	if up, ok := o.parent[f]; ok {
		o.parent[f] = o.find(up)
		return o.parent[f]
	}
	return f
}

func (o *order) join(f, g int) int {
	f, g = o.find(f), o.find(g)
	if f == none || g == none || f == g {
		return max(f, g)
	}
	o.parent[max(f, g)] = min(f, g)
	return min(f, g)
}

// visit returns the family of the integers that l is computed from.
func (o *order) visit(l circuit.Lit) int {
	i := l.Node()
	if f, seen := o.family[i]; seen {
		return f
	}
	f := none
	switch n := o.Nodes[i]; {
	case n.Kind == circuit.Gate:
		f = o.join(o.visit(n.A), o.visit(n.B))
	case n.Kind == circuit.Test:
		o.visit(n.A)
		o.tests = append(o.tests, i)
	case n.Kind == circuit.Product && o.view.Products:
		f = o.visit(n.A)
	case n.Kind == circuit.Product:
		f, o.leaves = i, append(o.leaves, i)
	case n.Kind == circuit.Leaf:
		if _, seen := o.integer[n.A]; !seen {
			o.integer[n.A] = i
			if r := o.Owner(n); r != nil && (o.view.Hides == nil || !o.view.Hides(r)) {
				o.registers = append(o.registers, r)
			}
		}
		if o.leaves = append(o.leaves, i); o.Width(n) > 2 {
			f = o.integer[n.A]
		}
	}
	o.family[i] = f
	return f
}

// cuts returns the tests of timers and counters.
func (o *order) cuts() []int {
	return slices.DeleteFunc(slices.Clone(o.tests), func(i int) bool {
		return o.find(o.family[o.Nodes[i].A.Node()]) != counting
	})
}

// block names the run of variables in which a leaf or a cut test lies.
func (o *order) block(i int) int {
	switch n := o.Nodes[i]; {
	case o.family[i] != none:
		return o.find(o.family[i])
	case n.Kind == circuit.Leaf:
		return o.integer[n.A]
	default:
		return i
	}
}

// sorted returns the nodes that get a variable, from the top down: the upper
// ones, and the bits of the timers and counters.
func (o *order) sorted(roots []circuit.Lit) (upper, lower []int) {
	cuts := o.cuts()
	nodes := slices.Concat(o.leaves, cuts)
	isVariable := map[int]bool{}
	for _, i := range nodes {
		isVariable[i] = true
	}
	// A group is the blocks that one function ties together.
	var groups [][]int
	tie := func(lits ...circuit.Lit) {
		var group []int
		seen := map[int]bool{}
		for _, l := range lits {
			o.Walk(l, seen, func(i int) bool {
				if isVariable[i] && o.block(i) != counting && !slices.Contains(group, o.block(i)) {
					group = append(group, o.block(i))
				}
				return !isVariable[i]
			})
		}
		groups = append(groups, group)
	}
	for _, l := range roots {
		tie(l)
	}
	for _, r := range o.registers {
		tie(slices.Concat(r.Bits, r.Next)...)
	}
	for _, i := range cuts {
		tie(circuit.Lit(2*i), o.Nodes[i].A)
	}
	place := force(groups)
	place[counting] = math.MaxInt
	slices.SortStableFunc(nodes, func(i, j int) int {
		return cmp.Or(
			cmp.Compare(place[o.block(i)], place[o.block(j)]),
			cmp.Compare(o.Nodes[j].B, o.Nodes[i].B), // high bits first
			cmp.Compare(i, j))
	})
	split := len(nodes)
	for split > 0 && o.block(nodes[split-1]) == counting {
		split--
	}
	return nodes[:split], nodes[split:]
}

// force places the members of groups on a line so that each group lies close
// together, by the heuristic of Aloul, Markov and Sakallah ("FORCE", 2003): a
// member moves to the mean of the centres of its groups.
func force(groups [][]int) map[int]int {
	var members []int
	place := map[int]int{}
	for _, m := range slices.Concat(groups...) {
		if _, ok := place[m]; !ok {
			place[m], members = len(members), append(members, m)
		}
	}
	best, shortest := place, math.MaxInt
	for range forceRounds {
		pull, weight, span := map[int]float64{}, map[int]float64{}, 0
		for _, group := range groups {
			sum, low, high := 0, len(members), 0
			for _, m := range group {
				sum, low, high = sum+place[m], min(low, place[m]), max(high, place[m])
			}
			span += max(high-low, 0)
			for _, m := range group {
				size := float64(len(group))
				pull[m] += float64(sum) / size / size
				weight[m] += 1 / size
			}
		}
		if span < shortest {
			best, shortest = place, span
		}
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(pull[a]/weight[a], pull[b]/weight[b]) })
		place = make(map[int]int, len(members))
		for i, m := range members {
			place[m] = i
		}
	}
	return best
}
