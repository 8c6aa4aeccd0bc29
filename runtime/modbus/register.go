package modbus

import (
	"fmt"
	"math"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Scheme starts the URL of a device.
const Scheme = "modbus"

// RegisterAt returns where a tag lies by its address. %IX1.2 is discrete input
// 10 and %QX0.3 is coil 3. %IW5 is input register 5, and %QW5 is holding
// register 5. %ID5 takes two registers from 10, high word first, and %IL5 four
// from 20. A byte takes a register, as a word does.
func RegisterAt(a tag.Address) (tagfile.Register, error) {
	n := a.Number() * width(a.Size)
	if n+width(a.Size)-1 > math.MaxUint16 {
		return tagfile.Register{}, fmt.Errorf("%s lies beyond the last Modbus register", a)
	}
	return tagfile.Register{Table: tableFor(a.Size, a.Area == tag.Output), Number: uint16(n)}, nil
}

func tableFor(size tag.Size, writable bool) tagfile.Table {
	switch {
	case size == tag.Bit && writable:
		return tagfile.Coil
	case size == tag.Bit:
		return tagfile.Discrete
	case writable:
		return tagfile.Holding
	default:
		return tagfile.Input
	}
}

// width returns how many bits or registers of its table a value takes.
func width(size tag.Size) int {
	switch size {
	case tag.Double:
		return 2
	case tag.Long:
		return 4
	default:
		return 1
	}
}

// part returns the ith of a value's n registers, high word first.
func part(v tag.Value, i, n int) uint16 { return uint16(v >> (16 * (n - 1 - i))) }

// withPart replaces the ith of a value's n registers, and extends the sign.
func withPart(v tag.Value, i, n int, word uint16) tag.Value {
	shift, spare := 16*(n-1-i), 64-16*n
	return (v&^(math.MaxUint16<<shift) | tag.Value(word)<<shift) << spare >> spare
}
