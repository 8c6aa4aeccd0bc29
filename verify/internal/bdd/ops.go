package bdd

import (
	"maps"
	"slices"
)

// Marks that keep the memos of different operations apart. A memo of
// [Table.If] has three nodes, and one of [Table.AndExists] a negated third.
const unprimeMark Node = -1

// Var returns the function that is true when the variable is.
func (t *Table) Var(v int) Node { return t.make(int32(v), False, True) }

// Not returns the complement of f.
func (t *Table) Not(f Node) Node { return t.If(f, False, True) }

// And returns the conjunction of f and g.
func (t *Table) And(f, g Node) Node { return t.If(min(f, g), max(f, g), False) }

// Or returns the disjunction of f and g.
func (t *Table) Or(f, g Node) Node { return t.If(min(f, g), True, max(f, g)) }

// Without returns f and not g.
func (t *Table) Without(f, g Node) Node { return t.If(g, False, f) }

// Same returns the function that is true where f and g agree.
func (t *Table) Same(f, g Node) Node { return t.If(f, g, t.Not(g)) }

func (t *Table) split(f Node, variable int32) (low, high Node) {
	if n := &t.nodes[f]; n.variable == variable {
		return n.low, n.high
	}
	return f, f
}

// If returns g where f is true, and h elsewhere.
func (t *Table) If(f, g, h Node) Node {
	if g == f {
		g = True
	}
	if h == f {
		h = False
	}
	switch {
	case f == True || g == h:
		return g
	case f == False:
		return h
	case g == True && h == False:
		return f
	}
	if m := t.memo(f, g, h); m.a == f && m.b == g && m.c == h {
		return m.result
	}
	t.step()
	v := min(t.nodes[f].variable, t.nodes[g].variable, t.nodes[h].variable)
	f0, f1 := t.split(f, v)
	g0, g1 := t.split(g, v)
	h0, h1 := t.split(h, v)
	r := t.make(v, t.If(f0, g0, h0), t.If(f1, g1, h1))
	*t.memo(f, g, h) = memo{f, g, h, r}
	return r
}

// Cube returns the function that is true when each variable has its value.
func (t *Table) Cube(vars []int, value func(v int) bool) Node {
	cube := True
	for _, v := range slices.Backward(slices.Compact(slices.Sorted(slices.Values(vars)))) {
		if value(v) {
			cube = t.make(int32(v), False, cube)
		} else {
			cube = t.make(int32(v), cube, False)
		}
	}
	return cube
}

// Set returns the variables in the form that [Table.AndExists] takes.
func (t *Table) Set(vars []int) Node { return t.Cube(vars, func(int) bool { return true }) }

// AndExists returns the conjunction of f and g with the variables of a
// [Table.Set] quantified away, without building the conjunction.
func (t *Table) AndExists(f, g, set Node) Node {
	f, g = max(f, g), min(f, g)
	if g == False || f == True {
		return g
	}
	v := min(t.nodes[f].variable, t.nodes[g].variable)
	for t.nodes[set].variable < v {
		set = t.nodes[set].high
	}
	if set == True {
		return t.And(f, g)
	}
	if m := t.memo(f, g, -set); m.a == f && m.b == g && m.c == -set {
		return m.result
	}
	t.step()
	f0, f1 := t.split(f, v)
	g0, g1 := t.split(g, v)
	r := t.AndExists(f0, g0, set)
	if t.nodes[set].variable != v {
		r = t.make(v, r, t.AndExists(f1, g1, set))
	} else if r != True {
		r = t.Or(r, t.AndExists(f1, g1, set))
	}
	*t.memo(f, g, -set) = memo{f, g, -set, r}
	return r
}

// Unprime renames each odd variable to the even one above it, on which f must
// not depend.
func (t *Table) Unprime(f Node) Node {
	if f <= True {
		return f
	}
	if m := t.memo(f, unprimeMark, False); m.a == f && m.b == unprimeMark {
		return m.result
	}
	t.step()
	n := t.nodes[f]
	r := t.make(n.variable&^1, t.Unprime(n.low), t.Unprime(n.high))
	*t.memo(f, unprimeMark, False) = memo{f, unprimeMark, False, r}
	return r
}

// Pick returns the variables that are true in one assignment that satisfies
// f, which must not be False. Where f leaves the choice, a variable is as in
// like.
func (t *Table) Pick(f Node, like map[int]bool) map[int]bool {
	values := make(map[int]bool, len(like))
	maps.Copy(values, like)
	for f > True {
		n := t.nodes[f]
		v := int(n.variable)
		if n.low == False || values[v] && n.high != False {
			values[v], f = true, n.high
		} else {
			delete(values, v)
			f = n.low
		}
	}
	return values
}

// Support returns the variables on which f depends, in order, and the number
// of its nodes.
func (t *Table) Support(f Node) (vars []int, size int) {
	seen := map[Node]bool{}
	var walk func(Node)
	walk = func(f Node) {
		if f > True && !seen[f] {
			seen[f] = true
			n := t.nodes[f]
			vars = append(vars, int(n.variable))
			walk(n.low)
			walk(n.high)
		}
	}
	walk(f)
	slices.Sort(vars)
	return slices.Clone(slices.Compact(vars)), len(seen)
}
