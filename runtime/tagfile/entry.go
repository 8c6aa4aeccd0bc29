package tagfile

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// File lists a machine's signals, each side in the order of its [tag.Table].
type File struct {
	Name    string // where it came from, for messages
	Inputs  []Entry
	Outputs []Entry
	Others  []Entry // neither: no controller reads or writes them
}

// Entry describes one tag. Only the name is required.
type Entry struct {
	Name    string
	Address tag.Address // zero if the file gives none
	Type    Type

	// Where the value is found. The defaults are the node or column with the
	// tag's name, and the Modbus register of its address.
	Node     string
	Register Register
	Column   string

	// How the value found there becomes the tag's; see [Entry.Decode].
	Packed bool // it is the bit Bit of an integer
	Bit    int
	Invert bool
	Scale  float64 // a real is multiplied by this, and rounded; 0 keeps its IEEE 754 bits
	Swap   bool    // the low word lies in the first Modbus register

	Safe      tag.Value     // what an output is set to when control ends
	Heartbeat time.Duration // an input that stands still for longer is stale

	Group, Device string // for the monitor

	Line int // in the file, or 0
}

// Type is an IEC 61131-3 type, in lower case.
type Type string

// The types. An entry with none has the signed type of its address's size. One
// with no address either is an Int in a whole Modbus register, and else a Bool.
const (
	Bool  Type = "bool"
	SInt  Type = "sint"
	Int   Type = "int"
	UInt  Type = "uint"
	DInt  Type = "dint"
	UDInt Type = "udint"
	LInt  Type = "lint"
	Real  Type = "real"
)

var sizes = map[Type]tag.Size{
	Bool: tag.Bit, SInt: tag.Byte, Int: tag.Word, UInt: tag.Word,
	DInt: tag.Double, UDInt: tag.Double, Real: tag.Double, LInt: tag.Long,
}

// Size returns the width of the tag's value.
func (e Entry) Size() tag.Size {
	if size := cmp.Or(e.Address.Size, sizes[e.Type]); size != 0 {
		return size
	}
	if e.Register.Table.HoldsWords() && !e.Packed {
		return tag.Word
	}
	return tag.Bit
}

// Fits reports whether the tag can hold a value, signed or unsigned.
func (e Entry) Fits(v tag.Value) bool {
	var bits int
	switch e.Size() {
	case tag.Bit:
		return v == 0 || v == 1
	case tag.Byte:
		bits = 8
	case tag.Word:
		bits = 16
	case tag.Double:
		bits = 32
	default:
		return true
	}
	return -1<<(bits-1) <= v && v < 1<<bits
}

// Decode returns the tag's value, given the one in its node, register or column.
func (e Entry) Decode(found tag.Value) tag.Value {
	if e.Packed {
		found = found >> e.Bit & 1
	}
	if e.Invert {
		return tag.Bool(found == 0)
	}
	return found
}

// Encode undoes [Entry.Decode]. A packed bit leaves the rest of found as it is.
func (e Entry) Encode(v, found tag.Value) tag.Value {
	if e.Size() == tag.Bit {
		v = tag.Bool((v != 0) != e.Invert)
	}
	if e.Packed {
		return found&^(1<<e.Bit) | v<<e.Bit
	}
	return v
}

// FromTable lists tags with nothing but their names and addresses.
func FromTable(name string, table tag.Table) *File {
	entries := func(tags []tag.Tag) (list []Entry) {
		for _, t := range tags {
			list = append(list, Entry{Name: t.Name, Address: t.Address})
		}
		return list
	}
	return &File{Name: name, Inputs: entries(table.Inputs), Outputs: entries(table.Outputs)}
}

// All returns the inputs, the outputs and the others.
func (f *File) All() []Entry { return slices.Concat(f.Inputs, f.Outputs, f.Others) }

// Table returns the inputs and outputs as tags. One with no address gets the
// first that is free.
func (f *File) Table() tag.Table {
	return tag.Table{Inputs: locate(f.Inputs, tag.Input), Outputs: locate(f.Outputs, tag.Output)}
}

func locate(entries []Entry, area tag.Area) (tags []tag.Tag) {
	taken, next := map[tag.Address]bool{}, map[tag.Size]int{}
	for _, e := range entries {
		taken[e.Address] = true
	}
	for _, e := range entries {
		a, size := e.Address, e.Size()
		for e.Address.IsZero() && (a.IsZero() || taken[a]) {
			if a = (tag.Address{Area: area, Size: size, Index: next[size]}); size == tag.Bit {
				a = tag.BitAt(area, next[size])
			}
			next[size]++
		}
		tags = append(tags, tag.Tag{Name: e.Name, Address: a})
	}
	return tags
}

// Select returns the entries for a controller's tags, in its order. After the
// inputs come those with a heartbeat that the controller does not read.
func (f *File) Select(tags tag.Table) (*File, error) {
	have := f.Table()
	inputs, err := f.pick(f.Inputs, have.Inputs, tags.Inputs, "input")
	if err != nil {
		return nil, err
	}
	outputs, err := f.pick(f.Outputs, have.Outputs, tags.Outputs, "output")
	if err != nil {
		return nil, err
	}
	for _, e := range f.Inputs {
		if e.Heartbeat > 0 && !slices.Contains(inputs, e) {
			inputs = append(inputs, e)
		}
	}
	return &File{Name: f.Name, Inputs: inputs, Outputs: outputs}, nil
}

func (f *File) pick(entries []Entry, have, want []tag.Tag, side string) (picked []Entry, err error) {
	for _, t := range want {
		switch i := tag.Match(have, t); {
		case i < 0:
			return nil, fmt.Errorf("%s: the controller's %s %q is not among the %ss; add it, or give one of them that name", f.Name, side, t.Name, side)
		case have[i].IsBool() != t.IsBool():
			return nil, f.Errorf(entries[i], "the controller has it at %s, and only one of the two is a Boolean", t.Address)
		default:
			picked = append(picked, entries[i])
		}
	}
	return picked, nil
}

// Errorf returns an error about an entry, which names its file, line and tag.
func (f *File) Errorf(e Entry, format string, args ...any) error {
	place := ""
	if e.Line > 0 {
		place = fmt.Sprintf("%s:%d: ", f.Name, e.Line)
	}
	return fmt.Errorf("%stag %q: %w", place, e.Name, fmt.Errorf(format, args...))
}
