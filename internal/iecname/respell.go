package iecname

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
)

// Respell returns a body in which the few operations that IEC 61131-3 lacks
// are put in its terms. The result is for writing out, not for running: TRUNC
// gives an integer, a TIME can be scaled by a number, and where a TIME must
// become a number it is in seconds, as in matiec.
func Respell(p *logic.Program, body []logic.Stmt) []logic.Stmt {
	x := func(e logic.Expr) logic.Expr { return respellExpr(p, e) }
	body = slices.Clone(body)
	for i, s := range body {
		switch s := s.(type) {
		case logic.Assign:
			body[i] = logic.Assign{To: x(s.To).(logic.Target), Value: x(s.Value)}
		case logic.If:
			body[i] = logic.If{Cond: x(s.Cond), Then: Respell(p, s.Then), Else: Respell(p, s.Else)}
		case logic.Case:
			s.On, s.Arms, s.Else = x(s.On), slices.Clone(s.Arms), Respell(p, s.Else)
			for j := range s.Arms {
				s.Arms[j].Body = Respell(p, s.Arms[j].Body)
			}
			body[i] = s
		case logic.For:
			body[i] = logic.For{Counter: s.Counter, From: x(s.From), To: x(s.To), By: x(s.By), Body: Respell(p, s.Body)}
		case logic.While:
			body[i] = logic.While{Cond: x(s.Cond), Body: Respell(p, s.Body)}
		case logic.Call:
			s.Args = slices.Clone(s.Args)
			for j := range s.Args {
				s.Args[j].Value = x(s.Args[j].Value)
			}
			body[i] = s
		case logic.Rung:
			s.Body = Respell(p, s.Body)
			body[i] = s
		}
	}
	return body
}

var second = logic.RealConst(logic.LReal, float64(time.Second))

func respellExpr(p *logic.Program, x logic.Expr) logic.Expr {
	switch x := x.(type) {
	case logic.Element:
		return logic.Element{Array: x.Array, Index: respellExpr(p, x.Index)}
	case logic.Unary:
		if x.Op == logic.OpTrunc {
			return logic.Convert{To: p.TypeOf(x), X: respellExpr(p, logic.Convert{To: logic.LInt, X: x})}
		}
		return logic.Unary{Op: x.Op, X: respellExpr(p, x.X)}
	case logic.Binary:
		inSeconds := x.Y == second || x.Y == logic.Const{Type: logic.LInt, Value: int64(time.Second)}
		if t, ok := nanoseconds(p, x.X); ok && x.Op == logic.OpDiv && inSeconds {
			return logic.Convert{To: p.TypeOf(x), X: respellExpr(p, t)}
		}
		return logic.Binary{Op: x.Op, X: respellExpr(p, x.X), Y: respellExpr(p, x.Y)}
	case logic.Select:
		return logic.Select{Cond: respellExpr(p, x.Cond), Then: respellExpr(p, x.Then), Else: respellExpr(p, x.Else)}
	case logic.Convert:
		return respellConversion(p, x)
	default:
		return x
	}
}

// nanoseconds returns the TIME that x converts to a number, if it does.
func nanoseconds(p *logic.Program, x logic.Expr) (logic.Expr, bool) {
	c, ok := x.(logic.Convert)
	return c.X, ok && p.TypeOf(c.X) == logic.Time
}

func respellConversion(p *logic.Program, c logic.Convert) logic.Expr {
	if u, ok := c.X.(logic.Unary); ok && u.Op == logic.OpTrunc && c.To.IsInteger() {
		return as(p, c.To, logic.Convert{To: logic.LInt, X: logic.Unary{Op: u.Op, X: respellExpr(p, u.X)}})
	}
	switch from := p.TypeOf(c.X); {
	case from == c.To:
		return respellExpr(p, c.X)
	case from == logic.Time && c.To == logic.Bool:
		return logic.Binary{Op: logic.OpNe, X: respellExpr(p, c.X), Y: logic.TimeConst(0)}
	case from == logic.Time:
		return as(p, c.To, logic.Binary{Op: logic.OpMul, X: as(p, logic.LReal, respellExpr(p, c.X)), Y: second})
	case c.To == logic.Time:
		return respellAsTime(p, c.X)
	default:
		return logic.Convert{To: c.To, X: respellExpr(p, c.X)}
	}
}

func respellAsTime(p *logic.Program, x logic.Expr) logic.Expr {
	if b, ok := x.(logic.Binary); ok && (b.Op == logic.OpMul || b.Op == logic.OpDiv) {
		if t, ok := nanoseconds(p, b.X); ok {
			return logic.Binary{Op: b.Op, X: respellExpr(p, t), Y: respellExpr(p, b.Y)}
		}
		if unit, ok := b.Y.(logic.Const); ok && b.Op == logic.OpMul && unit.Type == logic.LInt {
			return logic.Binary{Op: b.Op, X: logic.TimeConst(time.Duration(unit.Value)), Y: respellExpr(p, b.X)}
		}
	}
	return as(p, logic.Time, logic.Binary{Op: logic.OpDiv, X: as(p, logic.LReal, respellExpr(p, x)), Y: second})
}

func as(p *logic.Program, t logic.Type, x logic.Expr) logic.Expr {
	if p.TypeOf(x) == t {
		return x
	}
	return logic.Convert{To: t, X: x}
}
