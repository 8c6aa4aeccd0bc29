package lower

import (
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
)

// conversion returns a function such as INT_TO_REAL or TO_REAL.
func conversion(name string) (function, bool) {
	source, target, ok := strings.Cut("_"+name, "_TO_")
	from, fromKnown := logic.TypeNamed(strings.TrimPrefix(source, "_"))
	to, toKnown := logic.TypeNamed(target)
	if !ok || !toKnown || !fromKnown && source != "" {
		return function{}, false
	}
	return function{params: oneInput, apply: func(c *invocation) value {
		v := c.args[0]
		if fromKnown {
			v = value{x: c.as(c.at, v, from), typ: from}
		}
		return value{x: c.cast(v, to), typ: to}
	}}, true
}

func (c *invocation) cast(v value, to logic.Type) logic.Expr {
	// As a number, a TIME is seconds to matiec and milliseconds to CODESYS.
	unit := time.Second
	if c.codesys() {
		unit = time.Millisecond
	}
	scale := func(o logic.Op, numeric logic.Type) logic.Expr {
		via, factor := logic.LInt, long(int64(unit))
		if numeric.IsReal() {
			via, factor = logic.LReal, logic.RealConst(logic.LReal, float64(unit))
		}
		return convert(op(o, convert(v.x, v.typ, via), factor), via, to)
	}
	zero := logic.Const{Type: v.typ}
	switch {
	case v.typ == to || to == logic.Bool:
	case v.typ == logic.Time:
		return scale(logic.OpDiv, to)
	case to == logic.Time:
		return scale(logic.OpMul, v.typ)
	case !v.typ.IsReal() || to.IsReal():
	case c.codesys(): // halves round away from zero
		x := c.share(c.at, convert(v.x, v.typ, logic.LReal), logic.LReal)
		half := choose(op(logic.OpLt, x, logic.RealConst(logic.LReal, 0)), logic.RealConst(logic.LReal, -0.5), logic.RealConst(logic.LReal, 0.5))
		return convert(apply(logic.OpTrunc, op(logic.OpAdd, x, half)), logic.LReal, to)
	case !to.IsSigned():
		return convert(op(logic.OpMax, v.x, zero), v.typ, to)
	}
	return convert(v.x, v.typ, to)
}
