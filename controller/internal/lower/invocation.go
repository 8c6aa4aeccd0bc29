package lower

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// invocation is a call of a standard function.
type invocation struct {
	*lowering
	at   *syntax.Call
	args []value
	ok   logic.Expr // ENO, if the call is enabled
}

func (c *invocation) alike(values []value) []value {
	return c.unify(c.at, c.at.Callee.String(), values...)
}

func (c *invocation) shared(v value) value {
	v.x, v.wide = c.share(c.at, v.x, v.typ), nil
	return v
}

// invert is NOT or ABS. A NOT box takes a bare 0 or 1 as a BOOL.
func (c *invocation) invert(o logic.Op) value {
	v := c.args[0]
	if o == logic.OpNot && v.untyped {
		v = boolean(c.as(c.at, v, logic.Bool))
	}
	return c.unary(c.at, o, v)
}

func (c *invocation) reduce(o logic.Op) value {
	v := c.args[0]
	for _, next := range c.args[1:] {
		v = c.operate(c.at, o, v, next)
	}
	return v
}

// divide gives zero and clears ENO for a divisor of zero, where / would fault.
func (c *invocation) divide(o logic.Op) value {
	divisor := c.shared(c.args[1])
	c.ok = op(logic.OpNe, divisor.x, logic.Const{Type: divisor.typ})
	return c.operate(c.at, o, c.args[0], divisor)
}

func (c *invocation) compare(o logic.Op) value {
	args := c.alike(c.args)
	var all []logic.Expr
	for i := 1; i < len(args); i++ {
		if i+1 < len(args) {
			args[i] = c.shared(args[i])
		}
		all = append(all, op(o, args[i-1].x, args[i].x))
	}
	return boolean(logic.And(all...))
}

func (c *invocation) extreme(o logic.Op) value {
	args := c.alike(c.args)
	if args[0].typ == logic.Bool {
		return c.reduce(map[logic.Op]logic.Op{logic.OpMin: logic.OpAnd, logic.OpMax: logic.OpOr}[o])
	}
	v := args[0]
	for _, next := range args[1:] {
		v.x = op(o, v.x, next.x)
	}
	return v
}

// limit follows matiec, which matters only if MN is above MX.
func (c *invocation) limit() value {
	args := c.alike(c.args)
	low, v, high := c.shared(args[0]), c.shared(args[1]), args[2]
	v.x = choose(op(logic.OpGt, v.x, low.x), op(logic.OpMin, v.x, high.x), low.x)
	return v
}

func (c *invocation) sel() value {
	args := c.alike(c.args[1:])
	v := args[0]
	v.x = choose(c.as(c.at, c.args[0], logic.Bool), args[1].x, args[0].x)
	return v
}

// mux gives, for a K out of range, zero in matiec and its last input in CODESYS.
func (c *invocation) mux() value {
	k := c.share(c.at, c.as(c.at, c.args[0], logic.LInt), logic.LInt)
	args := c.alike(c.args[1:])
	v := args[0]
	if v.x = (logic.Const{Type: v.typ}); c.codesys() {
		v.x = args[len(args)-1].x
	} else {
		c.ok = op(logic.OpLt, k, long(int64(len(args))))
	}
	for i, arg := range slices.Backward(args) {
		v.x = choose(op(logic.OpEq, k, long(int64(i))), arg.x, v.x)
	}
	return v
}

func (c *invocation) shift(o logic.Op) value {
	v, n := c.args[0], c.args[1]
	if !v.typ.IsInteger() || !n.typ.IsInteger() || v.untyped && (o == logic.OpRol || o == logic.OpRor) {
		syntax.Fail(c.at, "%s needs a bit string of known width and an integer", c.at.Callee)
	}
	v.x = op(o, v.x, n.x)
	return v
}

func (c *invocation) realFunction(o logic.Op) value {
	v := c.realOf(c.at, c.args[0])
	v.x = apply(o, v.x)
	if o == logic.OpTrunc {
		return value{x: convert(v.x, v.typ, logic.LInt), typ: logic.LInt, untyped: true}
	}
	return v
}
