package netcheck

import (
	"context"
	"math/big"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

// Limits on the search for invariants, of which a net can have exponentially many.
const (
	maxRows   = 20_000
	maxWork   = 50_000_000 // terms combined and supports compared
	maxWeight = 1 << 30    // so that a product of two cannot overflow
)

// Invariants lists the minimal semi-positive invariants of one kind. A place
// invariant is a weighted sum of tokens that no firing changes. A transition
// invariant counts firings that together restore the marking.
type Invariants struct {
	List [][]Term

	// Complete is false if there are too many to list. Those listed still hold.
	Complete bool
}

// Term is a place or a transition, by index, with its weight in an invariant.
type Term struct {
	Index, Weight int
}

func placeInvariants(ctx context.Context, net *petri.Net) Invariants {
	rows := make([][]Term, len(net.Places))
	for t, transition := range net.Transitions {
		for _, a := range transition.Effect() {
			rows[a.Place] = append(rows[a.Place], Term{t, a.Weight})
		}
	}
	return farkas(ctx, rows, len(net.Transitions))
}

func transitionInvariants(ctx context.Context, net *petri.Net) Invariants {
	rows := make([][]Term, len(net.Transitions))
	for t, transition := range net.Transitions {
		for _, a := range transition.Effect() {
			rows[t] = append(rows[t], Term{a.Place, a.Weight})
		}
	}
	return farkas(ctx, rows, len(net.Places))
}

// row is a sum of rows of a matrix. Both lists are sorted, and have no zeros.
type row struct {
	sum, of []Term
}

// farkas finds the minimal non-negative sums of a sparse matrix's rows that are
// zero. It clears one column at a time, by adding each row that is positive
// there to each that is negative (Martínez and Silva, 1982).
func farkas(ctx context.Context, matrix [][]Term, columns int) Invariants {
	rows := make([]row, len(matrix))
	for i, terms := range matrix {
		rows[i] = row{terms, []Term{{i, 1}}}
	}
	f := &elimination{ctx: ctx, member: make([]bool, len(matrix))}
	found := Invariants{Complete: true}
	for column := cheapest(rows, columns); column >= 0 && found.Complete; column = cheapest(rows, columns) {
		rows, found.Complete = f.clear(rows, column)
	}
	for _, r := range rows {
		if len(r.sum) == 0 {
			found.List = append(found.List, r.of)
		}
	}
	slices.SortFunc(found.List, func(a, b []Term) int {
		return slices.CompareFunc(a, b, func(x, y Term) int { return x.Index - y.Index })
	})
	return found
}

// cheapest returns the column whose clearing adds the fewest rows, or -1 if all
// are clear.
func cheapest(rows []row, columns int) int {
	up, down := make([]int, columns), make([]int, columns)
	for _, r := range rows {
		for _, term := range r.sum {
			if term.Weight > 0 {
				up[term.Index]++
			} else {
				down[term.Index]++
			}
		}
	}
	best, least := -1, 0
	for c := range columns {
		if added := up[c]*down[c] - up[c] - down[c]; up[c]+down[c] > 0 && (best < 0 || added < least) {
			best, least = c, added
		}
	}
	return best
}

type elimination struct {
	ctx    context.Context
	work   int
	member []bool // scratch for minimal
}

// clear returns the rows with a column cleared, and whether it had room for all.
func (f *elimination) clear(rows []row, column int) ([]row, bool) {
	var kept []row
	var up, down []int
	for i, r := range rows {
		switch w := weightAt(r.sum, column); {
		case w > 0:
			up = append(up, i)
		case w < 0:
			down = append(down, i)
		default:
			kept = append(kept, r)
		}
	}
	for _, i := range up {
		for _, j := range down {
			a, b := -weightAt(rows[j].sum, column), weightAt(rows[i].sum, column)
			r := row{combine(a, rows[i].sum, b, rows[j].sum), combine(a, rows[i].of, b, rows[j].of)}
			f.work += len(rows) + len(r.sum) + len(r.of)
			if len(kept) > maxRows || f.work > maxWork || f.ctx.Err() != nil || !r.reduce() {
				return kept, false
			}
			if f.minimal(r.of, rows, i, j) {
				kept = append(kept, r)
			}
		}
	}
	return kept, true
}

// minimal reports whether no row but the two parents lies within the support.
func (f *elimination) minimal(support []Term, rows []row, i, j int) bool {
	defer clear(f.member)
	for _, term := range support {
		f.member[term.Index] = true
	}
	for k, r := range rows {
		if k != i && k != j && !slices.ContainsFunc(r.of, func(term Term) bool { return !f.member[term.Index] }) {
			return false
		}
	}
	return true
}

func weightAt(terms []Term, index int) int {
	if i, ok := slices.BinarySearchFunc(terms, index, func(t Term, index int) int { return t.Index - index }); ok {
		return terms[i].Weight
	}
	return 0
}

// combine returns a*x + b*y.
func combine(a int, x []Term, b int, y []Term) []Term {
	sum := make([]Term, 0, len(x)+len(y))
	for len(x)+len(y) > 0 {
		var term Term
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].Index < y[0].Index:
			term, x = Term{x[0].Index, a * x[0].Weight}, x[1:]
		case len(x) == 0 || y[0].Index < x[0].Index:
			term, y = Term{y[0].Index, b * y[0].Weight}, y[1:]
		default:
			term, x, y = Term{x[0].Index, a*x[0].Weight + b*y[0].Weight}, x[1:], y[1:]
		}
		if term.Weight != 0 {
			sum = append(sum, term)
		}
	}
	return sum
}

// reduce divides the row by its greatest common divisor, and reports whether
// its weights are then within the limit.
func (r row) reduce() bool {
	divisor := 0
	for _, term := range r.of {
		for w := term.Weight; w != 0; {
			divisor, w = w, divisor%w
		}
	}
	small := true
	for _, terms := range [][]Term{r.sum, r.of} {
		for i := range terms {
			terms[i].Weight /= divisor
			small = small && max(terms[i].Weight, -terms[i].Weight) <= maxWeight
		}
	}
	return small
}

// Tokens returns the weighted sum of a place invariant in a marking.
func Tokens(invariant []Term, m petri.Marking) *big.Int {
	sum := new(big.Int)
	for _, term := range invariant {
		sum.Add(sum, big.NewInt(int64(term.Weight)*int64(m[term.Index])))
	}
	return sum
}

// unproved stands for the bound of a place that has none by its structure.
const unproved = -1

// provedBounds returns the bound that its capacity or an invariant puts on each place.
func provedBounds(net *petri.Net, invariants Invariants) []int {
	bounds := slices.Repeat([]int{unproved}, len(net.Places))
	limit := func(p, bound int) {
		if bounds[p] == unproved || bound < bounds[p] {
			bounds[p] = bound
		}
	}
	for p, place := range net.Places {
		if place.Capacity > 0 {
			limit(p, place.Capacity)
		}
	}
	initial := net.Initial()
	for _, invariant := range invariants.List {
		if sum := Tokens(invariant, initial); sum.BitLen() < 60 {
			for _, term := range invariant {
				limit(term.Index, int(sum.Int64())/term.Weight)
			}
		}
	}
	return bounds
}
