package sat

import (
	"context"
	"slices"
)

// pairwiseLimit is the most literals for which a clause for each pair beats a
// chain of new variables.
const pairwiseLimit = 12

// AtMostOne demands that no two of the literals hold.
func (f *Formula) AtMostOne(lits ...Lit) {
	lits = withoutFalse(lits)
	for len(lits) > pairwiseLimit {
		seen := f.Var() // one of the first four holds
		f.AtMostOne(lits[0], lits[1], lits[2], lits[3], -seen)
		lits = lits[3:]
		lits[0] = seen
	}
	for i, a := range lits {
		for _, b := range lits[:i] {
			f.Add(-a, -b)
		}
	}
}

// ExactlyOne demands that one of the literals holds, and no other.
func (f *Formula) ExactlyOne(lits ...Lit) {
	f.Add(lits...)
	f.AtMostOne(lits...)
}

// OneOf returns n new variables of which exactly one holds.
func (f *Formula) OneOf(n int) []Lit {
	lits := f.Vars(n)
	f.ExactlyOne(lits...)
	return lits
}

// AtMost demands that no more than k of the literals hold.
func (f *Formula) AtMost(k int, lits ...Lit) {
	switch {
	case k < 0:
		f.Add()
	case k == 0:
		for _, l := range lits {
			f.Add(-l)
		}
	case k == 1:
		f.AtMostOne(lits...)
	case k < len(lits):
		if over := f.totalize(withoutFalse(lits), k+1); k < len(over) {
			f.Add(-over[k])
		}
	}
}

// totalize returns up to limit literals, of which the ith must hold when more
// than i of lits do. It is Bailleux and Boufkhad's totalizer, cut off at the
// limit: O(len(lits) * limit) clauses.
func (f *Formula) totalize(lits []Lit, limit int) []Lit {
	if len(lits) <= 1 {
		return lits
	}
	half := len(lits) / 2
	left := slices.Concat([]Lit{True}, f.totalize(lits[:half], limit))
	right := slices.Concat([]Lit{True}, f.totalize(lits[half:], limit))
	over := f.Vars(min(len(lits), limit))
	for i, a := range left {
		for j, b := range right {
			if 0 < i+j && i+j <= len(over) {
				f.Add(-a, -b, over[i+j-1])
			}
		}
	}
	return over
}

func withoutFalse(lits []Lit) []Lit {
	return slices.DeleteFunc(slices.Clone(lits), func(l Lit) bool { return l == False })
}

// Minimize returns a model of f in which the fewest of the cost literals hold,
// or nil if f has no model. It leaves f as it is. With an error it returns the
// best model so far, if any, which is then not known to be the least.
func Minimize(ctx context.Context, s Solver, f *Formula, cost []Lit) (Model, error) {
	best, err := s.Solve(ctx, f)
	if best == nil {
		return nil, err
	}
	for low := 0; low < best.Count(cost); {
		// Tight bounds give small formulas, so gallop up from below.
		bound := min(2*low, (low+best.Count(cost))/2)
		bounded := f.Clone()
		bounded.AtMost(bound, cost...)
		m, err := s.Solve(ctx, bounded)
		switch {
		case err != nil:
			return best, err
		case m == nil:
			low = bound + 1
		default:
			best = m
		}
	}
	return best, nil
}
