package sat

import (
	"cmp"
	"slices"
)

// gate is "if cond then a else b", of which AND and XOR are special cases.
// Equal gates share one variable, so equal circuits are equal literals.
type gate struct{ cond, a, b Lit }

// And returns a literal that holds exactly when all of lits do.
func (f *Formula) And(lits ...Lit) Lit {
	lits = slices.DeleteFunc(slices.Clone(lits), func(l Lit) bool { return l == True })
	slices.SortFunc(lits, func(a, b Lit) int { return cmp.Or(cmp.Compare(a.variable(), b.variable()), cmp.Compare(a, b)) })
	lits = slices.Compact(lits)
	for i, l := range lits {
		if l == False || i > 0 && l == -lits[i-1] {
			return False
		}
	}
	define := func(out Lit) {
		unless := []Lit{out}
		for _, l := range lits {
			f.Add(-out, l)
			unless = append(unless, -l)
		}
		f.Add(unless...)
	}
	switch len(lits) {
	case 0:
		return True
	case 1:
		return lits[0]
	case 2:
		return f.shared(gate{lits[0], lits[1], False}, define)
	}
	out := f.Var()
	define(out)
	return out
}

// Or returns a literal that holds exactly when one of lits does.
func (f *Formula) Or(lits ...Lit) Lit { return -f.And(Negate(lits)...) }

// Xor returns a literal that holds exactly when a and b differ.
func (f *Formula) Xor(a, b Lit) Lit {
	if a.variable() > b.variable() {
		a, b = b, a
	}
	return f.If(a, -b, b)
}

// If returns a literal that equals a where cond holds, and b elsewhere.
func (f *Formula) If(cond, a, b Lit) Lit {
	switch {
	case cond < 0:
		return f.If(-cond, b, a)
	case cond == True || a == b:
		return a
	case a == True || a == cond:
		return f.Or(cond, b)
	case a == False || a == -cond:
		return f.And(-cond, b)
	case b == True || b == -cond:
		return f.Or(-cond, a)
	case b == False || b == cond:
		return f.And(cond, a)
	case a < 0:
		return -f.If(cond, -a, -b)
	}
	return f.shared(gate{cond, a, b}, func(out Lit) {
		f.Add(-cond, -a, out)
		f.Add(-cond, a, -out)
		f.Add(cond, -b, out)
		f.Add(cond, b, -out)
		if a != -b { // implied, but they propagate before cond is known
			f.Add(-a, -b, out)
			f.Add(a, b, -out)
		}
	})
}

func (f *Formula) shared(g gate, define func(out Lit)) Lit {
	out, ok := f.gates[g]
	if !ok {
		if f.gates == nil {
			f.gates = map[gate]Lit{}
		}
		out = f.Var()
		f.gates[g] = out
		define(out)
	}
	return out
}

// Negate returns the negation of each literal.
func Negate(lits []Lit) []Lit {
	negated := make([]Lit, len(lits))
	for i, l := range lits {
		negated[i] = -l
	}
	return negated
}
