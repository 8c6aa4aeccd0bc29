package tagfile

import (
	"fmt"
	"strconv"
	"strings"
)

// Table is one of the four tables of a Modbus device.
type Table string

// The tables.
const (
	Discrete Table = "discrete" // read-only bits
	Coil     Table = "coil"
	Input    Table = "input" // read-only words
	Holding  Table = "holding"
)

// HoldsWords reports whether t holds 16-bit registers, and not bits.
func (t Table) HoldsWords() bool { return t == Input || t == Holding }

// Writable reports whether a client can write to t.
func (t Table) Writable() bool { return t == Coil || t == Holding }

// Register is a place in a Modbus device, numbered from 0 as on the wire. The
// zero Register means "none".
type Register struct {
	Table  Table
	Number uint16
}

func (r Register) String() string {
	if r.Table == "" {
		return ""
	}
	return fmt.Sprintf("%s %d", r.Table, r.Number)
}

// MarshalText implements [encoding.TextMarshaler].
func (r Register) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

var tableNames = map[string]Table{
	"discrete": Discrete, "discrete input": Discrete, "coil": Coil,
	"input": Input, "input register": Input, "holding": Holding, "holding register": Holding,
}

func parseRegister(text string) (Register, error) {
	if words := strings.Fields(strings.ToLower(text)); len(words) > 1 {
		last := len(words) - 1
		number, err := strconv.ParseUint(words[last], 10, 16)
		if table, ok := tableNames[strings.Join(words[:last], " ")]; ok && err == nil {
			return Register{table, uint16(number)}, nil
		}
	}
	return Register{}, fmt.Errorf("%.40q is not discrete, coil, input or holding with a number from 0 to 65535; 40001 in a manual is \"holding 0\"", text)
}
