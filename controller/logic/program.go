package logic

import (
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Program is a scan program.
//
// A scan copies the inputs to the slots located in the input area, runs Body,
// and copies the slots located in the output area to the outputs.
type Program struct {
	Name    string
	Comment string
	Period  time.Duration
	Slots   []Slot
	Blocks  []Block
	Body    []Stmt
}

// Slot is a variable. Its name is any text: a writer makes it legal.
type Slot struct {
	Name    string
	Type    Type
	Comment string

	// Address locates an input or an output. A located real is exchanged as
	// its IEEE 754 bits, as it lies in a PLC's memory.
	Address tag.Address

	// Init is the value at power-up, or those of an array's first elements.
	// What it does not give is zero.
	Init []int64

	// Len is above 0 for an array, whose indexes start at Low.
	Len, Low int
}

// Add declares a slot.
func (p *Program) Add(s Slot) Ref {
	p.Slots = append(p.Slots, s)
	return Ref(len(p.Slots) - 1)
}

// AddTags declares a slot for each tag: a BOOL for a bit, and otherwise the
// signed integer of the address's size.
func (p *Program) AddTags(tags []tag.Tag) []Ref {
	refs := make([]Ref, len(tags))
	for i, t := range tags {
		refs[i] = p.Add(Slot{Name: t.Name, Type: TypeAt(t.Address), Address: t.Address})
	}
	return refs
}

// TypeAt returns the usual type of a value at that address.
func TypeAt(a tag.Address) Type {
	switch a.Size {
	case tag.Byte:
		return SInt
	case tag.Word:
		return Int
	case tag.Double:
		return DInt
	case tag.Long:
		return LInt
	default:
		return Bool
	}
}

// Located returns the slots that lie in an area, in the order of declaration.
func (p *Program) Located(area tag.Area) []Ref {
	var refs []Ref
	for i, s := range p.Slots {
		if s.Address.Area == area {
			refs = append(refs, Ref(i))
		}
	}
	return refs
}

// Tags returns the program's inputs and outputs, in the order of declaration.
func (p *Program) Tags() tag.Table {
	list := func(area tag.Area) (tags []tag.Tag) {
		for _, r := range p.Located(area) {
			tags = append(tags, tag.Tag{Name: p.Slots[r].Name, Address: p.Slots[r].Address})
		}
		return tags
	}
	return tag.Table{Inputs: list(tag.Input), Outputs: list(tag.Output)}
}

// TypeOf returns the type of an expression of a sound program.
func (p *Program) TypeOf(x Expr) Type {
	switch x := x.(type) {
	case Const:
		return x.Type
	case Ref:
		return p.Slots[x].Type
	case Element:
		return p.Slots[x.Array].Type
	case Unary:
		return p.TypeOf(x.X)
	case Binary:
		if x.Op.IsComparison() {
			return Bool
		}
		return p.TypeOf(x.X)
	case Select:
		return p.TypeOf(x.Then)
	case Convert:
		return x.To
	default:
		return Bool
	}
}
