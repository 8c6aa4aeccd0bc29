package child

import (
	"bufio"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func satisfiableByTrial(variables int, clauses [][]int) bool {
	values := make(assignment, variables+1)
	for bits := range 1 << variables {
		for v := range variables {
			values[v+1] = int8(bits>>v&1)*2 - 1
		}
		if !slices.ContainsFunc(clauses, func(c []int) bool { return !values.satisfies(c) }) {
			return true
		}
	}
	return false
}

func TestSolveAgreesWithTrial(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	answers := map[bool]int{}
	for range 3000 {
		variables := 1 + r.IntN(10)
		var clauses, copied [][]int
		for range r.IntN(5 * variables) {
			clause := make([]int, max(1+r.IntN(4), 1+r.IntN(3)))
			for i := range clause {
				clause[i] = (1 + r.IntN(variables)) * (2*r.IntN(2) - 1)
			}
			clauses, copied = append(clauses, clause), append(copied, slices.Clone(clause))
		}
		values := solve(variables, copied)
		if want := satisfiableByTrial(variables, clauses); want != (values != nil) {
			t.Fatalf("%v: satisfiable is %v, want %v", clauses, !want, want)
		}
		answers[values != nil]++
		for _, clause := range clauses {
			if values != nil && !slices.ContainsFunc(clause, func(l int) bool { return values[max(l, -l)] > 0 == (l > 0) }) {
				t.Fatalf("%v: %v breaks %v", clauses, values, clause)
			}
		}
	}
	if answers[true] < 300 || answers[false] < 300 {
		t.Errorf("the formulas are too one-sided: %v", answers)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("p cnf 2 3\n1 0\n-1 2 0\n0\n")
	f.Fuzz(func(t *testing.T, text string) {
		variables, clauses, _ := read(bufio.NewReader(strings.NewReader(text)))
		for _, l := range slices.Concat(clauses...) {
			if l == 0 || l > variables || l < -variables {
				t.Fatalf("literal %d among %d variables", l, variables)
			}
		}
	})
}
