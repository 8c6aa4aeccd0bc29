package lower

import (
	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// expr lowers an expression, after emitting the calls that it holds.
func (l *lowering) expr(x syntax.Expr) value {
	l.spend(x, 1)
	if p, ok := l.find(x); ok {
		return l.read(p)
	}
	switch x := x.(type) {
	case *syntax.Literal:
		return value{x: x.Value, typ: x.Value.Type, untyped: x.Untyped}
	case *syntax.Unary:
		return l.unary(x, x.Op, l.scalar(x.X))
	case *syntax.Binary:
		return l.binary(x)
	case *syntax.Wire:
		return l.wire(x)
	case *syntax.Call:
		result, ok := l.function(x)[resultPin]
		if !ok {
			syntax.Fail(x, "%s gives no value", x.Callee)
		}
		return result
	case *syntax.Name:
		if v, ok := l.enumNamed(x, x.Name, l.enums[syntax.Key(x.Name)]); ok {
			return v
		}
		l.undeclared(x)
	case *syntax.Member:
		t := l.types[syntax.Key(x.X.String())]
		if t == nil {
			l.expr(x.X)
			syntax.Fail(x, "%s is not a variable, so it has no %s", x.X, x.Name)
		}
		enum, _ := l.resolve(t)
		if v, ok := l.enumNamed(x, x.Name, []*syntax.Type{enum}); ok {
			return v
		}
		syntax.Fail(x, "the type %s has no value %s", t.Name, x.Name)
	case *syntax.Unsupported:
		if l.host != nil {
			l.undeclared(x)
		}
		syntax.Fail(x, "%.40s is %s, which is not supported", x.Text, x.What)
	}
	syntax.Fail(x, "%s can only be an initial value", x)
	return value{}
}

func (l *lowering) undeclared(x syntax.Expr) {
	if l.host != nil {
		syntax.Fail(x, "nothing is named %s%s", x, l.host.choices())
	}
	syntax.Fail(x, "%s is not declared", x)
}

func (l *lowering) scalar(x syntax.Expr) value {
	v := l.expr(x)
	if v.whole != nil {
		syntax.Fail(x, "%s is %s, not a single value", x, v.describe())
	}
	return v
}

func (l *lowering) typed(x syntax.Expr, t logic.Type) logic.Expr { return l.as(x, l.scalar(x), t) }

func (l *lowering) unary(at syntax.Node, o logic.Op, v value) value {
	result := value{x: apply(o, v.x), typ: v.typ, untyped: v.untyped}
	switch {
	case v.blank:
		return v
	case o == logic.OpNot && v.typ == logic.Bool:
		return boolean(logic.Not(v.x))
	case o == logic.OpNot && v.untyped && v.typ.IsInteger():
		// The result depends on a width that is not known yet, so it is not folded.
		result.x = logic.Unary{Op: o, X: v.x}
	case o == logic.OpNot && !v.typ.IsInteger():
		syntax.Fail(at, "NOT cannot take %s", v.describe())
	case v.typ == logic.Bool:
		syntax.Fail(at, "a BOOL has no sign")
	case o == logic.OpNeg && (v.wide != nil || v.typ.IsInteger() && v.typ.Bits() < 32):
		result.wide = apply(o, l.as(at, v, wider(v.typ)))
	}
	return result
}

func (l *lowering) binary(x *syntax.Binary) value {
	a := l.scalar(x.X)
	var b value
	calls := l.capture(func() { b = l.scalar(x.Y) })
	if len(calls) > 0 && a.typ == logic.Bool && (x.Op == logic.OpAnd || x.Op == logic.OpOr) && !l.codesys() {
		// matiec's C does not evaluate the second operand if the first decides.
		a.x = l.share(x, a.x, logic.Bool)
		if x.Op == logic.OpAnd {
			l.when(a.x, calls)
		} else {
			l.when(logic.Not(a.x), calls)
		}
	} else {
		l.emit(calls...)
	}
	narrow := l.operate(x, x.Op, a, b)
	if narrow.untyped || x.Op == logic.OpPow {
		return narrow
	}
	return l.promote(x, narrow, a, b)
}

// promote makes an operator calculate as compilers do, in a wider type than
// its operands have: with INTs, 300 * 200 / 100 is 600.
func (l *lowering) promote(x *syntax.Binary, narrow, a, b value) value {
	t, ok := meet(a, b)
	if !ok || wider(t) == t || narrow.typ == logic.Time {
		return narrow
	}
	inexact := a.wide != nil || b.wide != nil
	if t == logic.Real && !l.codesys() {
		inexact = inexact || a.untyped && a.typ.IsReal() || b.untyped && b.typ.IsReal()
	}
	wide := op(x.Op, l.as(x, a, wider(t)), l.as(x, b, wider(t)))
	switch {
	case inexact && x.Op.IsComparison():
		return boolean(wide)
	case inexact && (t == logic.Real || x.Op == logic.OpDiv || x.Op == logic.OpMod):
		return value{x: convert(wide, wider(t), t), typ: t, wide: wide}
	case inexact, t != logic.Real && (x.Op == logic.OpAdd || x.Op == logic.OpSub || x.Op == logic.OpMul):
		narrow.wide = wide
	}
	return narrow
}

// operate applies a binary operator in the type of its operands.
func (l *lowering) operate(at syntax.Node, o logic.Op, a, b value) value {
	name := syntax.Operator(o)
	switch {
	case o == logic.OpMul && b.typ == logic.Time:
		return l.scaleTime(at, o, b, a)
	case (o == logic.OpMul || o == logic.OpDiv) && a.typ == logic.Time:
		return l.scaleTime(at, o, a, b)
	case o == logic.OpPow:
		a = l.realOf(at, a)
		power := op(o, convert(a.x, a.typ, logic.LReal), l.as(at, b, logic.LReal))
		return value{x: convert(power, logic.LReal, a.typ), typ: a.typ, untyped: a.untyped}
	}
	operands := l.unify(at, name, a, b)
	a, b = operands[0], operands[1]
	var fits bool
	switch o {
	case logic.OpAnd, logic.OpOr, logic.OpXor:
		fits = a.typ == logic.Bool || a.typ.IsInteger()
	case logic.OpMod:
		fits = a.typ.IsInteger()
	default:
		fits = a.typ != logic.Bool || o.IsComparison()
	}
	if !fits {
		syntax.Fail(at, "%s cannot take %s", name, a.describe())
	}
	l.risky = l.risky || o == logic.OpDiv
	if o.IsComparison() {
		return boolean(op(o, a.x, b.x))
	}
	return value{x: op(o, a.x, b.x), typ: a.typ, untyped: a.untyped}
}

func (l *lowering) scaleTime(at syntax.Node, o logic.Op, t, factor value) value {
	l.risky = l.risky || o == logic.OpDiv
	via := logic.LInt
	if factor.typ.IsReal() {
		via = logic.LReal
	} else if !factor.typ.IsInteger() {
		syntax.Fail(at, "%s cannot take a TIME with %s", syntax.Operator(o), factor.describe())
	}
	scaled := op(o, convert(t.x, logic.Time, via), l.as(at, factor, via))
	return value{x: convert(scaled, via, logic.Time), typ: logic.Time}
}

// realOf returns a number as a REAL or an LREAL.
func (l *lowering) realOf(at syntax.Node, v value) value {
	t := logic.Real
	if v.untyped || v.typ == logic.LReal {
		t = logic.LReal
	}
	return value{x: l.as(at, v, t), typ: t, untyped: v.untyped}
}
