package lower

import (
	"regexp"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// value is a lowered expression.
type value struct {
	x   logic.Expr
	typ logic.Type

	// untyped marks a LINT or LREAL that takes the type of what it meets, and
	// blank a zero that takes any type at all.
	untyped, blank bool

	// wide is the result as compilers hold it until it is stored: a DINT for
	// arithmetic on smaller integers, and in matiec's C an LREAL for a REAL
	// that has met a literal. It is nil where it could not differ from x.
	wide logic.Expr

	whole *place // instead of the above: an array or a record
}

func number(n int64) value       { return value{x: long(n), typ: logic.LInt, untyped: true} }
func boolean(x logic.Expr) value { return value{x: x, typ: logic.Bool} }
func long(n int64) logic.Const   { return logic.Const{Type: logic.LInt, Value: n} }

var blank = value{x: long(0), typ: logic.LInt, untyped: true, blank: true}

func (v value) describe() string {
	switch {
	case v.whole != nil:
		return v.whole.v.describe()
	case v.untyped && v.typ.IsReal():
		return "a real number"
	case v.untyped:
		return "an integer"
	default:
		return an(v.typ.String())
	}
}

// an puts the article before the name of a type.
func an(name string) string {
	if spokenWithVowel.MatchString(name) {
		return "an " + name
	}
	return "a " + name
}

var spokenWithVowel = regexp.MustCompile(`(?i)^([AEIO]|L(INT|REAL|WORD)$|SR$|RS$|[RF]_)`)

// wider returns the type in which compilers calculate with t.
func wider(t logic.Type) logic.Type {
	switch {
	case t == logic.Real:
		return logic.LReal
	case t.IsInteger() && t.Bits() < 32:
		return logic.DInt
	default:
		return t
	}
}

// as converts a value where the source does not ask for it.
func (l *lowering) as(at syntax.Node, v value, to logic.Type) logic.Expr {
	from := v.typ
	switch {
	case v.whole != nil:
	case v.blank:
		return logic.Const{Type: to}
	case from == to:
		return v.x
	case v.untyped && to != logic.Time && (to.IsReal() || !from.IsReal()):
		return adopt(at, v.x, from, to)
	case to.IsReal() && (from.IsInteger() || from.IsReal()), to.IsInteger() && from.IsInteger():
		if to.Bits() < from.Bits() && to.IsReal() == from.IsReal() && !l.codesys() {
			l.project.Warn(at, "%s is cut down to %s; write %s_TO_%s if that is meant", v.describe(), an(to.String()), from, to)
		}
		if v.wide != nil && to.Bits() > from.Bits() {
			return convert(v.wide, wider(from), to)
		}
		return convert(v.x, from, to)
	}
	remedy := ""
	if v.whole == nil && !v.untyped {
		remedy = "; convert it with " + from.String() + "_TO_" + to.String()
	}
	syntax.Fail(at, "%s stands where %s is needed%s", v.describe(), an(to.String()), remedy)
	return nil
}

// adopt gives a type to an expression that has none.
func adopt(at syntax.Node, x logic.Expr, from, to logic.Type) logic.Expr {
	switch x := x.(type) {
	case logic.Const:
		c, ok := syntax.Fit(x, to)
		if !ok {
			syntax.Fail(at, "%s does not fit %s", x, an(to.String()))
		}
		return c
	case logic.Unary:
		if x.Op == logic.OpNot && !to.IsReal() {
			return apply(x.Op, adopt(at, x.X, from, to))
		}
	case logic.Select:
		return logic.Select{Cond: x.Cond, Then: adopt(at, x.Then, from, to), Else: adopt(at, x.Else, from, to)}
	}
	return convert(x, from, to)
}

// unify gives values one type.
func (l *lowering) unify(at syntax.Node, what string, values ...value) []value {
	common := values[0]
	for _, v := range values[1:] {
		t, ok := meet(common, v)
		if !ok {
			syntax.Fail(at, "%s cannot take %s with %s", what, common.describe(), v.describe())
		}
		common = value{typ: t, untyped: common.untyped && v.untyped, blank: common.blank && v.blank}
	}
	unified := make([]value, len(values))
	for i, v := range values {
		unified[i] = value{x: l.as(at, v, common.typ), typ: common.typ, untyped: common.untyped}
		if v.typ == common.typ {
			unified[i].wide = v.wide
		}
	}
	return unified
}

// meet returns the narrowest type that holds both values.
func meet(a, b value) (logic.Type, bool) {
	if a.blank || a.untyped && !b.untyped {
		a, b = b, a
	}
	s, t := a.typ, b.typ
	switch {
	case b.blank || s == t:
		return s, true
	case s == logic.Time || t == logic.Time:
		return 0, false
	case s == logic.Bool || t == logic.Bool:
		return logic.Bool, b.untyped && t.IsInteger()
	case b.untyped && !a.untyped:
		c, constant := b.x.(logic.Const)
		for _, t := range []logic.Type{s, wider(s), logic.LInt, logic.Real} {
			if _, fits := syntax.Fit(c, t); constant && fits || !constant && (t.IsReal() || !b.typ.IsReal()) {
				return t, true
			}
		}
		return logic.LReal, true
	case s == logic.LReal || t == logic.LReal:
		return logic.LReal, true
	case s.IsReal() || t.IsReal():
		return logic.Real, true
	}
	if s.Bits() < t.Bits() || s.Bits() == t.Bits() && s.IsSigned() {
		s, t = t, s
	}
	switch {
	case s.IsSigned() || !t.IsSigned():
		return s, true
	case s.Bits() < 32:
		return logic.DInt, true
	default:
		return logic.LInt, true
	}
}

// The constructors below fold constants, which declarations and labels need.

func op(o logic.Op, x, y logic.Expr) logic.Expr { return fold(logic.Binary{Op: o, X: x, Y: y}, x, y) }
func apply(o logic.Op, x logic.Expr) logic.Expr { return fold(logic.Unary{Op: o, X: x}, x) }

func convert(x logic.Expr, from, to logic.Type) logic.Expr {
	if from == to {
		return x
	}
	return fold(logic.Convert{To: to, X: x}, x)
}

func choose(cond, then, otherwise logic.Expr) logic.Expr {
	switch cond {
	case logic.BoolConst(true):
		return then
	case logic.BoolConst(false):
		return otherwise
	}
	return logic.Select{Cond: cond, Then: then, Else: otherwise}
}

// fold has the engine work out x if its operands are constants.
func fold(x logic.Expr, operands ...logic.Expr) logic.Expr {
	for _, operand := range operands {
		if _, ok := operand.(logic.Const); !ok {
			return x
		}
	}
	p := logic.Program{Period: defaultPeriod}
	t := p.TypeOf(x)
	result := p.Add(logic.Slot{Name: "x", Type: t})
	p.Body = []logic.Stmt{logic.Assign{To: result, Value: x}}
	m, err := logic.Compile(&p)
	if err != nil || m.Scan(0, tag.Image{}) != nil {
		return x // it faults if it ever runs
	}
	return logic.Const{Type: t, Value: m.Get(result)}
}
