package encode

import (
	"math/bits"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// eval returns the value of x and its type. The engine evaluates x only where
// when holds, so only there can it fault.
func (s *scan) eval(x logic.Expr, when circuit.Lit) (value, logic.Type) {
	switch x := x.(type) {
	case logic.Const:
		return constant(x.Type, x.Value), x.Type
	case logic.Ref:
		return s.cells[s.unit.Cell(x)], s.unit.Program.Slots[x].Type
	case logic.Element:
		v := s.cells[s.unit.Cell(x.Array)]
		s.elements(x, when, func(c Cell, chosen circuit.Lit) { v = s.choose(chosen, s.cells[c], v) })
		return v, s.unit.Program.Slots[x.Array].Type
	case logic.Unary:
		v, t := s.eval(x.X, when)
		return s.unary(x.Op, t, v), t
	case logic.Binary:
		return s.binary(x, when)
	case logic.Select:
		cond, _ := s.eval(x.Cond, when)
		a, t := s.eval(x.Then, s.And(when, cond.truth()))
		b, _ := s.eval(x.Else, s.And(when, cond.truth().Not()))
		return s.choose(cond.truth(), a, b), t
	case logic.Convert:
		v, from := s.eval(x.X, when)
		return s.convert(from, x.To, v), x.To
	default:
		panic("encode: an expression that the engine does not know either")
	}
}

// elements visits the cells that x may stand for, each with the condition that
// it does.
func (s *scan) elements(x logic.Element, when circuit.Lit, visit func(Cell, circuit.Lit)) {
	index, t := s.eval(x.Index, when)
	if t.Bits() == 64 {
		index = s.fit(index, logic.LInt) // as the engine reads it
	}
	array := s.unit.Program.Slots[x.Array]
	low, high := int64(array.Low), int64(array.Low+array.Len-1)
	s.fail(s.And(when, s.Or(s.less(index, number(low)), s.less(number(high), index))))
	if n, ok := index.fixed(t); ok {
		low, high = max(low, n), min(high, n)
	}
	for i := low; i <= high && s.healthy(); i++ {
		visit(s.unit.Cell(x.Array)+Cell(i-int64(array.Low)), s.equal(index, number(i)))
	}
}

func (s *scan) unary(op logic.Op, t logic.Type, v value) value {
	switch {
	case t.IsReal():
		return s.real(logic.Unary{Op: op, X: first}, t, operand{v, t})
	case t == logic.Bool:
		return boolean(v.truth().Not())
	case op == logic.OpNot:
		return s.fit(plain(v.in(s.Circuit, 1).Invert()), t)
	case op == logic.OpNeg:
		return s.fit(value{word: s.NegateIf(circuit.True, v.word), scale: v.scale}, t)
	default:
		return s.fit(value{word: s.NegateIf(v.word.Sign(), v.word), scale: v.scale}, t)
	}
}

func (s *scan) convert(from, to logic.Type, v value) value {
	switch {
	case from == to:
		return v
	case from.IsReal() || to.IsReal():
		return s.real(logic.Convert{To: to, X: first}, to, operand{v, from})
	case to == logic.Bool:
		return boolean(s.equal(v, number(0)).Not())
	default:
		return s.fit(v, to)
	}
}

func (s *scan) binary(x logic.Binary, when circuit.Lit) (value, logic.Type) {
	a, t := s.eval(x.X, when)
	switch {
	case t == logic.Bool && x.Op == logic.OpAnd:
		when = s.And(when, a.truth())
	case t == logic.Bool && x.Op == logic.OpOr:
		when = s.And(when, a.truth().Not())
	}
	b, _ := s.eval(x.Y, when)
	result := t
	if x.Op.IsComparison() {
		result = logic.Bool
	}
	switch {
	case t.IsReal():
		return s.real(logic.Binary{Op: x.Op, X: first, Y: second}, result, operand{a, t}, operand{b, t}), result
	case x.Op.IsComparison():
		return boolean(s.compare(x.Op, a, b)), result
	case x.Op.IsShift():
		return s.fit(plain(s.shift(x.Op, t.Bits(), a.in(s.Circuit, 1), b.in(s.Circuit, 1))), t), t
	case x.Op == logic.OpDiv:
		s.fail(s.And(when, s.equal(b, number(0))))
	}
	return s.fit(s.arithmetic(x.Op, a, b), t), t
}

func (s *scan) compare(op logic.Op, a, b value) circuit.Lit {
	switch op {
	case logic.OpEq:
		return s.equal(a, b)
	case logic.OpNe:
		return s.equal(a, b).Not()
	case logic.OpLt:
		return s.less(a, b)
	case logic.OpLe:
		return s.less(b, a).Not()
	case logic.OpGt:
		return s.less(b, a)
	default:
		return s.less(a, b).Not()
	}
}

// arithmetic returns the exact result of op, which may not fit any type.
func (s *scan) arithmetic(op logic.Op, a, b value) value {
	c := s.Circuit
	switch op {
	case logic.OpAnd:
		return plain(circuit.Bitwise(c.And, a.in(c, 1), b.in(c, 1)))
	case logic.OpOr:
		return plain(circuit.Bitwise(c.Or, a.in(c, 1), b.in(c, 1)))
	case logic.OpXor:
		return plain(circuit.Bitwise(c.Xor, a.in(c, 1), b.in(c, 1)))
	case logic.OpMin:
		return s.choose(s.less(a, b), a, b)
	case logic.OpMax:
		return s.choose(s.less(a, b), b, a)
	case logic.OpMul:
		if bits.Len64(uint64(a.scale))+bits.Len64(uint64(b.scale)) > 63 {
			a, b = plain(a.in(c, 1)), plain(b.in(c, 1))
		}
		return value{word: c.Mul(a.word, b.word), scale: a.scale * b.scale}
	}
	x, y, scale := align(c, a, b)
	switch op {
	case logic.OpAdd:
		return value{word: c.Add(x, y), scale: scale}
	case logic.OpSub:
		return value{word: c.Sub(x, y), scale: scale}
	}
	quotient, remainder := c.DivMod(x, y)
	if op == logic.OpDiv {
		return plain(quotient)
	}
	zero := circuit.Const(0)
	return value{word: c.Choose(c.Equal(y, zero), zero, remainder), scale: scale}
}

// shift is a barrel shifter. The engine reads the count as 64 bits without a
// sign, so a negative one shifts everything out.
func (s *scan) shift(op logic.Op, width int, x, count circuit.Word) circuit.Word {
	x = x.Wrap(width, false)
	stages := bits.Len(uint(width - 1))
	for i := range stages {
		var moved circuit.Word
		switch n := 1 << i; op {
		case logic.OpShl:
			moved = x.Shift(n)
		case logic.OpShr:
			moved = x.Shift(-n)
		case logic.OpRol:
			moved = circuit.Bitwise(s.Or, x.Shift(n), x.Shift(n-width))
		default:
			moved = circuit.Bitwise(s.Or, x.Shift(-n), x.Shift(width-n))
		}
		x = s.Choose(count.Bit(i), moved.Wrap(width, false), x)
	}
	if op == logic.OpRol || op == logic.OpRor {
		return x
	}
	zero := circuit.Const(0)
	return s.Choose(s.Equal(count.Shift(-stages), zero), x, zero)
}
