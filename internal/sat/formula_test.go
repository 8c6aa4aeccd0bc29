package sat

import (
	"math/bits"
	"slices"
	"testing"
)

// extend returns the models of f that give its first variables those bits.
// It sets variables in order and backs up at a broken clause.
func extend(f *Formula, inputs []Lit, given int, limit int) (found []Model) {
	variables, _ := f.Size()
	m := make(Model, variables+1)
	m[True] = true
	for i, l := range inputs {
		m[l] = given>>i&1 == 1
	}
	var try func(next Lit)
	try = func(next Lit) {
		for clause := range f.all() {
			if !slices.ContainsFunc(clause, func(l Lit) bool { return l.variable() >= next || m.Value(l) }) {
				return
			}
		}
		if int(next) > variables {
			found = append(found, slices.Clone(m))
			return
		}
		for _, m[next] = range []bool{false, true} {
			if len(found) < limit {
				try(next + 1)
			}
		}
	}
	try(Lit(len(inputs) + 2))
	return found
}

func TestGatesMatchTheirTruthTables(t *testing.T) {
	operands := []Lit{True, False, 2, -2, 3, -3, 4, -4}
	for n := range 8 * 8 * 8 {
		a, b, c := operands[n%8], operands[n/8%8], operands[n/64]
		var f Formula
		inputs := f.Vars(3)
		gates := []Lit{f.And(a, b, c), f.Or(a, b, c), f.Xor(a, b), f.If(a, b, c)}
		for given := range 8 {
			models := extend(&f, inputs, given, 2)
			if len(models) != 1 {
				t.Fatalf("gates over %d %d %d have %d models for one input", a, b, c, len(models))
			}
			m := models[0]
			x, y, z := m.Value(a), m.Value(b), m.Value(c)
			for i, want := range []bool{x && y && z, x || y || z, x != y, x && y || !x && z} {
				if m.Value(gates[i]) != want {
					t.Fatalf("gate %d over %d %d %d is wrong for input %03b", i, a, b, c, given)
				}
			}
		}
	}
}

func TestEqualGatesAreShared(t *testing.T) {
	var f Formula
	a, b := f.Var(), f.Var()
	if f.And(a, b) != -f.Or(-b, -a) || f.Xor(a, b) != -f.Xor(b, -a) {
		t.Error("equal gates have different literals")
	}
}

func TestAtMost(t *testing.T) {
	check := func(n, k, given int) {
		var f Formula
		inputs := f.Vars(n)
		f.AtMost(k, append(inputs, False)...)
		if got, want := len(extend(&f, inputs, given, 1)) > 0, bits.OnesCount(uint(given)) <= k; got != want {
			t.Fatalf("at most %d of %0*b: %v", k, n, given, got)
		}
	}
	for n := range 6 {
		for k := -1; k <= n; k++ {
			for given := range 1 << n {
				check(n, k, given)
			}
		}
	}
	const long = 2 * pairwiseLimit
	for pair := range long * long {
		check(long, 1, 1<<(pair/long)|1<<(pair%long))
	}
}
