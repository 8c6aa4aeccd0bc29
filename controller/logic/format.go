package logic

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// How tightly Structured Text binds its operators. A call binds as an atom.
const (
	bindOr = iota + 1
	bindXor
	bindAnd
	bindEquality
	bindOrder
	bindSum
	bindProduct
	bindPrefix
	bindAtom
)

var operators = [...]struct {
	text string
	bind int
}{
	OpNot: {"NOT", bindPrefix}, OpNeg: {"-", bindPrefix}, OpAbs: {"ABS", bindAtom}, OpTrunc: {"TRUNC", bindAtom},
	OpSqrt: {"SQRT", bindAtom}, OpLn: {"LN", bindAtom}, OpLog: {"LOG", bindAtom}, OpExp: {"EXP", bindAtom},
	OpSin: {"SIN", bindAtom}, OpCos: {"COS", bindAtom}, OpTan: {"TAN", bindAtom},
	OpAsin: {"ASIN", bindAtom}, OpAcos: {"ACOS", bindAtom}, OpAtan: {"ATAN", bindAtom},
	OpAnd: {"AND", bindAnd}, OpOr: {"OR", bindOr}, OpXor: {"XOR", bindXor},
	OpEq: {"=", bindEquality}, OpNe: {"<>", bindEquality},
	OpLt: {"<", bindOrder}, OpLe: {"<=", bindOrder}, OpGt: {">", bindOrder}, OpGe: {">=", bindOrder},
	OpAdd: {"+", bindSum}, OpSub: {"-", bindSum},
	OpMul: {"*", bindProduct}, OpDiv: {"/", bindProduct}, OpMod: {"MOD", bindProduct},
	OpPow: {"EXPT", bindAtom}, OpMin: {"MIN", bindAtom}, OpMax: {"MAX", bindAtom},
	OpShl: {"SHL", bindAtom}, OpShr: {"SHR", bindAtom}, OpRol: {"ROL", bindAtom}, OpRor: {"ROR", bindAtom},
}

// String returns the operator as Structured Text spells it.
func (op Op) String() string {
	if op > OpRor {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return operators[op].text
}

// Format returns an expression in the notation of Structured Text, with the
// slots' names as they are.
func (p *Program) Format(x Expr) string {
	f := formatter{Program: p}
	f.expr(x, 0)
	return f.String()
}

type formatter struct {
	*Program
	strings.Builder
}

// expr writes x, in brackets if it binds less tightly than its place needs.
func (f *formatter) expr(x Expr, need int) {
	if binding(x) < need {
		f.WriteByte('(')
		defer f.WriteByte(')')
	}
	switch x := x.(type) {
	case Const:
		f.WriteString(x.String())
	case Ref:
		f.WriteString(f.Slots[x].Name)
	case Element:
		f.WriteString(f.Slots[x.Array].Name + "[")
		f.expr(x.Index, 0)
		f.WriteByte(']')
	case Unary:
		switch x.Op {
		case OpNot:
			f.WriteString("NOT ")
			f.expr(x.X, bindAtom)
		case OpNeg:
			f.WriteByte('-')
			f.expr(x.X, bindAtom)
		default:
			f.call(x.Op.String(), x.X)
		}
	case Binary:
		f.binary(x)
	case Select:
		f.call("SEL", x.Cond, x.Else, x.Then)
	case Convert:
		if u, ok := x.X.(Unary); ok && u.Op == OpTrunc && x.To == LInt {
			f.call("TRUNC", u.X) // which gives an integer in Structured Text
			return
		}
		f.call(f.TypeOf(x.X).String()+"_TO_"+x.To.String(), x.X)
	}
}

func (f *formatter) binary(x Binary) {
	bind := operators[x.Op].bind
	if bind == bindAtom {
		f.call(x.Op.String(), x.X, x.Y)
		return
	}
	// Engineers bracket one logical operator within another, and a comparison
	// within either, although the grammar does not ask for it.
	need := func(operand Expr, plain int) int {
		inner, ok := operand.(Binary)
		switch {
		case ok && bind <= bindAnd && inner.Op == x.Op:
			return bind
		case bind <= bindOrder:
			return bindSum
		default:
			return plain
		}
	}
	f.expr(x.X, need(x.X, bind))
	f.WriteString(" " + x.Op.String() + " ")
	f.expr(x.Y, need(x.Y, bind+1))
}

func (f *formatter) call(name string, args ...Expr) {
	f.WriteString(name + "(")
	for i, arg := range args {
		if i > 0 {
			f.WriteString(", ")
		}
		f.expr(arg, 0)
	}
	f.WriteByte(')')
}

func binding(x Expr) int {
	switch x := x.(type) {
	case Unary:
		return operators[x.Op].bind
	case Binary:
		return operators[x.Op].bind
	case Const:
		if x.Value < 0 && x.Type != Time {
			return bindPrefix
		}
	}
	return bindAtom
}

// String returns the literal as Structured Text spells it.
func (c Const) String() string {
	switch {
	case c.Type == Bool && c.Value == 0:
		return "FALSE"
	case c.Type == Bool:
		return "TRUE"
	case c.Type == Time:
		return timeLiteral(time.Duration(c.Value))
	case c.Type.IsReal():
		digits, exponent, scaled := strings.Cut(strconv.FormatFloat(c.Float(), 'G', -1, c.Type.Bits()), "E")
		if !strings.Contains(digits, ".") {
			digits += ".0"
		}
		if scaled {
			digits += "E" + exponent
		}
		return digits
	case c.Type.IsSigned():
		return strconv.FormatInt(c.Value, 10)
	default:
		return strconv.FormatUint(uint64(c.Value), 10)
	}
}

func timeLiteral(d time.Duration) string {
	text := "T#"
	if d == 0 {
		return text + "0s"
	}
	if d < 0 {
		text, d = text+"-", -d
	}
	for _, unit := range []struct {
		size time.Duration
		name string
	}{{time.Hour, "h"}, {time.Minute, "m"}, {time.Second, "s"}} {
		if d >= unit.size {
			text += strconv.FormatInt(int64(d/unit.size), 10) + unit.name
			d %= unit.size
		}
	}
	if d > 0 {
		text += strconv.FormatFloat(float64(d)/float64(time.Millisecond), 'f', -1, 64) + "ms"
	}
	return text
}
