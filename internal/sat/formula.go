package sat

import (
	"iter"
	"maps"
	"slices"
)

// Lit is a variable or its negation, numbered as in DIMACS. 0 is no literal.
type Lit int32

// The constants. They may stand wherever a literal does, and are folded away.
const (
	True  Lit = 1
	False Lit = -1
)

// Const returns [True] or [False].
func Const(b bool) Lit { return True.Is(b) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return -l }

// Is returns the literal that holds when l has that value.
func (l Lit) Is(value bool) Lit {
	if value {
		return l
	}
	return -l
}

func (l Lit) variable() Lit { return max(l, -l) }

// Formula is a conjunction of clauses. The zero Formula is empty and true.
// Many goroutines may solve a formula at once, while none adds to it.
type Formula struct {
	added   int   // variables besides True
	clauses int   // the number of zeros in lits
	lits    []Lit // each clause ends with 0
	gates   map[gate]Lit
}

// Var returns a new variable.
func (f *Formula) Var() Lit {
	f.added++
	return True + Lit(f.added)
}

// Vars returns n new variables.
func (f *Formula) Vars(n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = f.Var()
	}
	return lits
}

// Size returns the numbers of variables and clauses.
func (f *Formula) Size() (variables, clauses int) { return f.added + 1, f.clauses }

// Add demands that at least one of the literals holds. With none, the formula
// becomes unsatisfiable.
func (f *Formula) Add(clause ...Lit) {
	if slices.Contains(clause, True) {
		return
	}
	for _, l := range clause {
		if l == 0 {
			panic("sat: 0 is not a literal")
		}
		if l != False {
			f.lits = append(f.lits, l)
		}
	}
	f.lits = append(f.lits, 0)
	f.clauses++
}

// Clone returns a formula that can grow apart from f.
func (f *Formula) Clone() *Formula {
	return &Formula{f.added, f.clauses, slices.Clone(f.lits), maps.Clone(f.gates)}
}

// all yields the clauses.
func (f *Formula) all() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		for rest := f.lits; len(rest) > 0; {
			n := slices.Index(rest, 0)
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n+1:]
		}
	}
}

// Model gives each variable of a formula a value.
type Model []bool

// Value returns the value of a literal.
func (m Model) Value(l Lit) bool { return m[l.variable()] == (l > 0) }

// Which returns the index of the first literal that holds, or -1.
func (m Model) Which(lits []Lit) int { return slices.IndexFunc(lits, m.Value) }

// Count returns how many of the literals hold.
func (m Model) Count(lits []Lit) int {
	n := 0
	for _, l := range lits {
		if m.Value(l) {
			n++
		}
	}
	return n
}

func (m Model) satisfies(f *Formula, assume []Lit) bool {
	for clause := range f.all() {
		if m.Which(clause) < 0 {
			return false
		}
	}
	return m.Count(assume) == len(assume)
}
