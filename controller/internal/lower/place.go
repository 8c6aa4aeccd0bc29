package lower

import (
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// place is what a name stands for: one copy of a variable, or one bit of it.
type place struct {
	v     *variable
	index logic.Expr // a LINT; nil outside arrays
	mask  int64      // of the bit, or 0
}

func (p place) typ() logic.Type {
	if p.mask != 0 {
		return logic.Bool
	}
	return p.v.typ
}

func (l *lowering) place(x syntax.Expr) place {
	p, ok := l.find(x)
	if !ok {
		l.expr(x) // it may have a better complaint
		syntax.Fail(x, "%s is not a variable", x)
	}
	return p
}

// find returns the place that x names, unless x is no name or an undeclared one.
func (l *lowering) find(x syntax.Expr) (place, bool) {
	if l.host != nil {
		if v := l.host.find(x); v != nil {
			return place{v: v}, true
		}
	}
	switch x := x.(type) {
	case *syntax.Name:
		return l.lookup(x)
	case *syntax.Implicit:
		self := l.frame.self
		return place{v: l.field(x, self.v, x.Var), index: self.index}, true
	case *syntax.Index:
		return l.element(x), true
	case *syntax.Member:
		if owner, ok := l.find(x.X); ok {
			return l.member(x, owner, x.Name), true
		}
		// CODESYS may put the name of a global's list before it.
		for _, d := range l.globals.byName[syntax.Key(x.Name)] {
			if strings.EqualFold(d.List, x.X.String()) {
				return place{v: l.field(x, l.globals, d)}, true
			}
		}
	}
	return place{}, false
}

func (l *lowering) lookup(x *syntax.Name) (place, bool) {
	key := syntax.Key(x.Name)
	if strings.HasPrefix(key, "%") && l.host == nil {
		return place{v: l.direct(x)}, true
	}
	if p, ok := l.frame.bound[key]; ok {
		return p, true
	}
	for _, scope := range []place{l.frame.self, {v: l.globals}} {
		if scope.v.decl(x, x.Name) != nil {
			return l.member(x, scope, x.Name), true
		}
	}
	if pou := l.pous[key]; pou != nil && pou.Kind == syntax.Program && (l.codesys() || l.project.Instances == nil) {
		return place{v: l.program(pou.Name, pou)}, true
	}
	return place{}, false
}

func (l *lowering) member(at syntax.Node, owner place, name string) place {
	v := owner.v
	if bit, err := strconv.Atoi(name); err == nil && v.single() && owner.typ().IsInteger() && bit < v.typ.Bits() {
		owner.mask = v.typ.Wrap(1 << bit)
		return owner
	}
	var d *syntax.Var
	if v.record != nil {
		d = v.decl(at, name)
	}
	switch {
	case d == nil:
		syntax.Fail(at, "%s is %s, which has no %s%s", v.name, v.describe(), name, methodHint(v))
	case d.Section == syntax.External:
		return l.external(at, d)
	}
	return place{v: l.field(at, v, d), index: owner.index}
}

func (l *lowering) external(at syntax.Node, d *syntax.Var) place {
	if l.globals.decl(at, d.Name) == nil {
		const missing = "%s is VAR_EXTERNAL, but no global in this file has that name"
		if !l.project.Extensible {
			syntax.Fail(at, missing, d.Name)
		}
		l.project.Warn(d, missing+"; if one of the editor's extensions writes it, that does not happen here", d.Name)
		global := *d
		global.Section = syntax.Global
		l.globals.byName[syntax.Key(d.Name)] = []*syntax.Var{&global}
	}
	return l.member(at, place{v: l.globals}, d.Name)
}

func methodHint(v *variable) string {
	if v.record != nil && v.pou != nil {
		return " among its variables (methods and properties are not supported)"
	}
	return ""
}

// element flattens the indexes. The engine checks the outermost, and an inner
// one that is out of bounds is turned into a flat one that is.
func (l *lowering) element(x *syntax.Index) place {
	p := l.place(x.X)
	v := p.v
	if len(v.bounds) != len(x.Indexes) {
		syntax.Fail(x, "%s is %s with %d dimensions, not %d", x.X, v.describe(), len(v.bounds), len(x.Indexes))
	}
	flat, copies := p.index, v.copies
	for d, bound := range v.bounds {
		i := l.scalar(x.Indexes[d])
		if !i.typ.IsInteger() {
			syntax.Fail(x.Indexes[d], "an index must be an integer, not %s", i.describe())
		}
		index := l.as(x, i, logic.LInt)
		c, constant := index.(logic.Const)
		high := bound.low + bound.n - 1
		if constant && (c.Value < bound.low || c.Value > high) {
			syntax.Fail(x, "index %d is outside %s[%d..%d]", c.Value, x.X, bound.low, high)
		}
		l.risky = l.risky || !constant
		copies = copies.times(bound)
		if flat == nil {
			flat = index
			continue
		}
		index = l.share(x, index, logic.LInt)
		inside := logic.And(op(logic.OpGe, index, long(bound.low)), op(logic.OpLe, index, long(high)))
		flat = choose(inside, op(logic.OpAdd, op(logic.OpMul, flat, long(bound.n)), op(logic.OpSub, index, long(bound.low))), long(copies.low-1))
	}
	return place{v: v.element, index: flat}
}

// elements lists every element of an array.
func (l *lowering) elements(at syntax.Node, p place) []place {
	run := p.v.run(0)
	l.spend(at, int(run.n))
	places := make([]place, run.n)
	for i := range places {
		index := logic.Expr(long(run.low + int64(i)))
		if p.index != nil {
			index = op(logic.OpAdd, op(logic.OpMul, p.index, long(run.n)), index)
		}
		places[i] = place{v: p.v.element, index: index}
	}
	return places
}

// pinned returns p with its index evaluated now.
func (l *lowering) pinned(p place) place {
	if p.index != nil {
		p.index = l.hold(p.index, logic.LInt)
	}
	return p
}

func (p place) target() logic.Target {
	if p.index != nil {
		return logic.Element{Array: p.v.ref, Index: p.index}
	}
	return p.v.ref
}

func (l *lowering) read(p place) value {
	v := p.v
	if !v.single() {
		return value{whole: &p}
	}
	var x logic.Expr
	if v.read = true; v.fixed != nil {
		x = *v.fixed
	} else {
		// Two variables at one address may differ in type.
		x = convert(p.target(), l.prog.Slots[v.ref].Type, v.typ)
	}
	if p.mask != 0 {
		x = op(logic.OpNe, op(logic.OpAnd, x, logic.Const{Type: v.typ, Value: p.mask}), logic.Const{Type: v.typ})
	}
	return value{x: x, typ: p.typ(), untyped: v.untyped}
}

// write stores x, which has the type of p.
func (l *lowering) write(at syntax.Node, p place, x logic.Expr) {
	v := p.v
	if v.constant {
		syntax.Fail(at, "%s is a constant, and cannot be written", v.name)
	}
	if p.mask != 0 {
		word := l.read(place{v: v, index: p.index}).x
		x = choose(x,
			op(logic.OpOr, word, logic.Const{Type: v.typ, Value: p.mask}),
			op(logic.OpAnd, word, logic.Const{Type: v.typ, Value: v.typ.Wrap(^p.mask)}))
	}
	v.written = true
	l.emit(logic.Assign{To: p.target(), Value: convert(x, v.typ, l.prog.Slots[v.ref].Type)})
}

// assign stores a value, or copies an array or a structure.
func (l *lowering) assign(at syntax.Node, to place, from value) {
	l.spend(at, 1)
	if to.v.single() && from.whole == nil {
		l.write(at, to, l.as(at, from, to.typ()))
		return
	}
	if from.whole == nil || !alike(to.v, from.whole.v) {
		syntax.Fail(at, "%s is %s, and cannot take %s of another shape", to.v.name, to.v.describe(), from.describe())
	}
	to, source := l.pinned(to), l.pinned(*from.whole)
	if to.v.element != nil {
		sources := l.elements(at, source)
		for i, element := range l.elements(at, to) {
			l.assign(at, element, l.read(sources[i]))
		}
		return
	}
	for _, d := range to.v.decls {
		l.assign(at, l.member(at, to, d.Name), l.read(l.member(at, source, d.Name)))
	}
}

// alike reports whether two variables have one shape, and are not instances.
func alike(a, b *variable) bool {
	switch {
	case a.record != nil && b.record != nil:
		return !a.callable() && slices.Equal(a.decls, b.decls)
	case a.element != nil && b.element != nil:
		return slices.EqualFunc(a.bounds, b.bounds, func(x, y extent) bool { return x.n == y.n })
	}
	return false
}
