package logic

import "math"

var realFunctions = [...]func(float64) float64{
	OpNeg: func(f float64) float64 { return -f },
	OpAbs: math.Abs, OpTrunc: math.Trunc, OpSqrt: math.Sqrt,
	OpLn: math.Log, OpLog: math.Log10, OpExp: math.Exp,
	OpSin: math.Sin, OpCos: math.Cos, OpTan: math.Tan,
	OpAsin: math.Asin, OpAcos: math.Acos, OpAtan: math.Atan,
}

// unary is the meaning of every unary operator.
func unary(op Op, t Type, x int64) int64 {
	switch {
	case t.IsReal():
		return t.Wrap(fromFloat(realFunctions[op](toFloat(x))))
	case op == OpNot && t == Bool:
		return x ^ 1
	case op == OpNot:
		return t.Wrap(^x)
	case op == OpNeg || t.IsSigned() && x < 0:
		return t.Wrap(-x)
	default:
		return x
	}
}

// binary is the meaning of every binary operator. It fails on an integer
// division by zero.
func binary(op Op, t Type, x, y int64) (v int64, ok bool) {
	switch {
	case t.IsReal():
		return binaryReal(op, t, toFloat(x), toFloat(y)), true
	case op.IsShift():
		return t.Wrap(shift(op, t.Bits(), x, y)), true
	case y == 0 && (op == OpDiv || op == OpMod):
		return 0, op == OpMod
	case t.IsSigned():
		return binaryInteger(op, t, x, y), true
	default:
		return binaryInteger(op, t, uint64(x), uint64(y)), true
	}
}

func compare[T int64 | uint64 | float64](op Op, x, y T) int64 {
	switch op {
	case OpEq:
		return truth(x == y)
	case OpNe:
		return truth(x != y)
	case OpLt:
		return truth(x < y)
	case OpLe:
		return truth(x <= y)
	case OpGt:
		return truth(x > y)
	default:
		return truth(x >= y)
	}
}

func arithmetic[T int64 | uint64 | float64](op Op, x, y T) T {
	switch op {
	case OpAdd:
		return x + y
	case OpSub:
		return x - y
	case OpMul:
		return x * y
	case OpDiv:
		return x / y
	case OpMin:
		return min(x, y)
	default:
		return max(x, y)
	}
}

func binaryInteger[T int64 | uint64](op Op, t Type, x, y T) int64 {
	switch {
	case op.IsComparison():
		return compare(op, x, y)
	case op == OpAnd:
		return int64(x & y)
	case op == OpOr:
		return int64(x | y)
	case op == OpXor:
		return int64(x ^ y)
	case op == OpMod:
		return int64(x % y)
	default:
		return t.Wrap(int64(arithmetic(op, x, y)))
	}
}

func binaryReal(op Op, t Type, x, y float64) int64 {
	switch {
	case op.IsComparison():
		return compare(op, x, y)
	case op == OpPow:
		return t.Wrap(fromFloat(math.Pow(x, y)))
	default:
		return t.Wrap(fromFloat(arithmetic(op, x, y)))
	}
}

func shift(op Op, width int, x, count int64) int64 {
	w, n := uint64(width), uint64(count)
	v := uint64(x) << (64 - w) >> (64 - w)
	switch op {
	case OpShl:
		return int64(v << n)
	case OpShr:
		return int64(v >> n)
	case OpRol:
		return int64(v<<(n%w) | v>>(w-n%w))
	default:
		return int64(v>>(n%w) | v<<(w-n%w))
	}
}

// convert is the meaning of [Convert].
func convert(from, to Type, x int64) int64 {
	switch {
	case from.IsReal() && to == Bool:
		return truth(toFloat(x) != 0)
	case from.IsReal() && !to.IsReal():
		// Go leaves the conversion undefined outside this range.
		f := math.RoundToEven(toFloat(x))
		if math.IsNaN(f) || math.Abs(f) >= 1<<63 {
			return 0
		}
		return to.Wrap(int64(f))
	case !from.IsReal() && to.IsReal() && from.IsSigned():
		return to.Wrap(fromFloat(float64(x)))
	case !from.IsReal() && to.IsReal():
		return to.Wrap(fromFloat(float64(uint64(x))))
	default:
		return to.Wrap(x)
	}
}
