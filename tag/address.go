package tag

import (
	"fmt"
	"strconv"
	"strings"
)

// Area is the part of a PLC's memory that an address lies in.
type Area byte

// The areas, by their IEC letter.
const (
	Input  Area = 'I'
	Output Area = 'Q'
	Memory Area = 'M'
)

// Size is the width of the value at an address.
type Size byte

// The sizes, by their IEC letter.
const (
	Bit    Size = 'X'
	Byte   Size = 'B'
	Word   Size = 'W'
	Double Size = 'D'
	Long   Size = 'L'
)

// MaxIndex is the largest byte or word number in an address.
const MaxIndex = 1<<24 - 1

// maxBit allows for the controllers that number bits within a word.
const maxBit = 15

// Address is a directly represented variable such as %IX0.3 or %QW2.
// The zero Address means "none".
type Address struct {
	Area  Area
	Size  Size
	Index int // the byte of a bit, or else the number of the byte or word
	Bit   int
}

// BitAt returns the address of an area's nth bit: bit 9 of Input is %IX1.1.
func BitAt(area Area, n int) Address {
	return Address{Area: area, Size: Bit, Index: n / 8, Bit: n % 8}
}

// WordAt returns the address of an area's nth word.
func WordAt(area Area, n int) Address {
	return Address{Area: area, Size: Word, Index: n}
}

// ParseAddress reads an address in any letter case. As in the standard, a
// missing size means a bit; %IX9 is the ninth bit, %IX1.1.
func ParseAddress(text string) (Address, error) {
	bad := func() (Address, error) {
		return Address{}, fmt.Errorf("%q is not an IEC address such as %%IX0.0 or %%QW1", text)
	}
	rest, ok := strings.CutPrefix(strings.ToUpper(text), "%")
	if !ok || len(rest) < 2 || !strings.ContainsAny(rest[:1], "IQM") {
		return bad()
	}
	a := Address{Area: Area(rest[0]), Size: Bit}
	if rest = rest[1:]; strings.ContainsAny(rest[:1], "XBWDL") {
		a.Size, rest = Size(rest[0]), rest[1:]
	}
	first, second, dotted := strings.Cut(rest, ".")
	index, err := strconv.ParseUint(first, 10, 32)
	if err != nil || index > MaxIndex {
		return bad()
	}
	a.Index = int(index)
	if !dotted {
		if a.Size == Bit {
			return BitAt(a.Area, a.Index), nil
		}
		return a, nil
	}
	bit, err := strconv.ParseUint(second, 10, 8)
	if err != nil || bit > maxBit || a.Size != Bit {
		return bad()
	}
	a.Bit = int(bit)
	return a, nil
}

// IsZero reports whether a is no address.
func (a Address) IsZero() bool { return a == Address{} }

// Number is the address counted from 0 among those of its area and size:
// %IX1.1 is 9 and %QW3 is 3.
func (a Address) Number() int {
	if a.Size == Bit {
		return a.Index*8 + a.Bit
	}
	return a.Index
}

func (a Address) String() string {
	switch {
	case a.IsZero():
		return ""
	case a.Size == Bit:
		return fmt.Sprintf("%%%cX%d.%d", a.Area, a.Index, a.Bit)
	default:
		return fmt.Sprintf("%%%c%c%d", a.Area, a.Size, a.Index)
	}
}

// MarshalText implements [encoding.TextMarshaler].
func (a Address) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (a *Address) UnmarshalText(text []byte) (err error) {
	*a, err = ParseAddress(string(text))
	return err
}
