package logic

import "time"

// Expr is an expression. It has no side effect.
type Expr interface{ isExpr() }

// Target is an expression that can be assigned to: a [Ref] or an [Element].
type Target interface {
	Expr
	isTarget()
}

// Const is a literal. See [Type] for how Value holds it.
type Const struct {
	Type  Type
	Value int64
}

// Ref is the value of a slot: its index in [Program.Slots].
type Ref int

// Element is one element of an array slot. An index out of bounds is a [Fault].
type Element struct {
	Array Ref
	Index Expr
}

// Unary applies [OpNot], [OpNeg], [OpAbs] or one of the real functions.
type Unary struct {
	Op Op
	X  Expr
}

// Binary applies an operator to two operands of one type. Only the count of a
// shift or rotation may be of another integer type.
type Binary struct {
	Op   Op
	X, Y Expr
}

// Select is Then where Cond holds, and Else otherwise.
type Select struct {
	Cond, Then, Else Expr
}

// Convert changes a value's type. A real rounds to the nearest integer, halves
// to the even one; anything but zero is TRUE; and a TIME converts as its
// nanoseconds, so a front end applies its own dialect's unit.
type Convert struct {
	To Type
	X  Expr
}

func (Const) isExpr()   {}
func (Ref) isExpr()     {}
func (Element) isExpr() {}
func (Unary) isExpr()   {}
func (Binary) isExpr()  {}
func (Select) isExpr()  {}
func (Convert) isExpr() {}

func (Ref) isTarget()     {}
func (Element) isTarget() {}

// Op is an operator.
type Op uint8

// The operators. The logical ones work bit by bit on integers.
const (
	OpNot Op = iota
	OpNeg
	OpAbs
	OpTrunc // this and the rest of the unary operators take and give a real
	OpSqrt
	OpLn
	OpLog
	OpExp
	OpSin
	OpCos
	OpTan
	OpAsin
	OpAcos
	OpAtan

	OpAnd
	OpOr
	OpXor
	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe
	OpAdd
	OpSub
	OpMul
	OpDiv // an integer division by zero is a Fault
	OpMod // x MOD 0 is 0, as the standard has it
	OpPow // reals only
	OpMin
	OpMax
	OpShl
	OpShr
	OpRol
	OpRor
)

// IsComparison reports whether op compares its operands and gives a BOOL.
func (op Op) IsComparison() bool { return OpEq <= op && op <= OpGe }

// IsShift reports whether op shifts or rotates.
func (op Op) IsShift() bool { return OpShl <= op && op <= OpRor }

// BoolConst returns TRUE or FALSE.
func BoolConst(b bool) Const { return Const{Bool, truth(b)} }

// RealConst returns f as a literal of type REAL or LREAL.
func RealConst(t Type, f float64) Const { return Const{t, t.Wrap(fromFloat(f))} }

// TimeConst returns d as a TIME literal.
func TimeConst(d time.Duration) Const { return Const{Time, int64(d)} }

// Float returns the value of a REAL or LREAL literal.
func (c Const) Float() float64 { return toFloat(c.Value) }

// Not negates a Boolean, without stacking negations.
func Not(x Expr) Expr {
	switch x := x.(type) {
	case Const:
		if x.Type == Bool {
			return BoolConst(x.Value == 0)
		}
	case Unary:
		if x.Op == OpNot {
			return x.X
		}
	}
	return Unary{OpNot, x}
}

// And joins Booleans, folding constants. With none it is TRUE.
func And(xs ...Expr) Expr { return join(OpAnd, true, xs) }

// Or joins Booleans, folding constants. With none it is FALSE.
func Or(xs ...Expr) Expr { return join(OpOr, false, xs) }

func join(op Op, neutral bool, xs []Expr) Expr {
	var joined Expr
	for _, x := range xs {
		switch {
		case x == BoolConst(neutral):
		case x == BoolConst(!neutral):
			return x
		case joined == nil:
			joined = x
		default:
			joined = Binary{op, joined, x}
		}
	}
	if joined == nil {
		return BoolConst(neutral)
	}
	return joined
}
