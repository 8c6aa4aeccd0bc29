package logic

import (
	"fmt"
	"math"
	"strings"
)

// Type is an elementary type of IEC 61131-3.
//
// A value of any type is held in an int64: a BOOL as 0 or 1, an integer or bit
// string extended from its width, a TIME as nanoseconds, and a REAL or LREAL
// as the bits of a float64.
type Type uint8

// The types.
const (
	Bool Type = iota
	SInt
	Int
	DInt
	LInt
	USInt
	UInt
	UDInt
	ULInt
	Byte
	Word
	DWord
	LWord
	Real
	LReal
	Time
)

var types = [...]struct {
	name string
	bits int
}{
	Bool: {"BOOL", 1},
	SInt: {"SINT", 8}, Int: {"INT", 16}, DInt: {"DINT", 32}, LInt: {"LINT", 64},
	USInt: {"USINT", 8}, UInt: {"UINT", 16}, UDInt: {"UDINT", 32}, ULInt: {"ULINT", 64},
	Byte: {"BYTE", 8}, Word: {"WORD", 16}, DWord: {"DWORD", 32}, LWord: {"LWORD", 64},
	Real: {"REAL", 32}, LReal: {"LREAL", 64},
	Time: {"TIME", 64},
}

// TypeNamed returns the type with that IEC name, in any letter case.
func TypeNamed(name string) (Type, bool) {
	for t, info := range types {
		if strings.EqualFold(info.name, name) {
			return Type(t), true
		}
	}
	return 0, false
}

func (t Type) String() string {
	if t > Time {
		return fmt.Sprintf("Type(%d)", uint8(t))
	}
	return types[t].name
}

// Bits returns the width of the type.
func (t Type) Bits() int { return types[t].bits }

// IsInteger reports whether t is a signed or unsigned integer or a bit string.
func (t Type) IsInteger() bool { return SInt <= t && t <= LWord }

// IsSigned reports whether t is a signed integer or TIME.
func (t Type) IsSigned() bool { return SInt <= t && t <= LInt || t == Time }

// IsReal reports whether t is REAL or LREAL.
func (t Type) IsReal() bool { return t == Real || t == LReal }

// Wrap returns the value that a slot of type t holds when v is stored in it.
func (t Type) Wrap(v int64) int64 {
	spare := 64 - t.Bits()
	switch {
	case t == Bool:
		return truth(v != 0)
	case t == Real:
		return fromFloat(float64(float32(toFloat(v))))
	case t.IsSigned():
		return v << spare >> spare
	default:
		return int64(uint64(v) << spare >> spare)
	}
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func toFloat(v int64) float64   { return math.Float64frombits(uint64(v)) }
func fromFloat(f float64) int64 { return int64(math.Float64bits(f)) }
