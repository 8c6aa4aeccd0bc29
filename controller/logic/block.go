package logic

import (
	"fmt"
	"slices"
	"strings"
)

// Kind is a standard function block of IEC 61131-3. Where the standard leaves
// room, each behaves as matiec's does, so that a program runs here as it does
// on OpenPLC: a timer never ends in the scan that starts it, a counter stops at
// its preset and at 0, and an F_TRIG sees no edge at power-up.
type Kind uint8

// The standard blocks.
const (
	TON Kind = iota
	TOF
	TP
	CTU
	CTD
	CTUD
	SR
	RS
	RTrig
	FTrig
)

// Pin names an input, an output or a piece of memory of a standard block.
type Pin string

// The pins that the standard names.
const (
	IN  Pin = "IN"
	PT  Pin = "PT"
	Q   Pin = "Q"
	ET  Pin = "ET"
	CU  Pin = "CU"
	CD  Pin = "CD"
	R   Pin = "R"
	LD  Pin = "LD"
	PV  Pin = "PV"
	CV  Pin = "CV"
	QU  Pin = "QU"
	QD  Pin = "QD"
	S   Pin = "S"
	S1  Pin = "S1"
	R1  Pin = "R1"
	Q1  Pin = "Q1"
	CLK Pin = "CLK"
)

// The memory of the blocks, which no program reads or writes.
const (
	Phase Pin = "PHASE" // of a timer: Idle, Running or Done
	Start Pin = "START" // when a running timer started; 0 in any other phase
	M     Pin = "M"     // IN, CLK or CU at the last call
	MD    Pin = "MD"    // CD at the last call
)

// The values of a timer's [Phase].
const (
	Idle = iota
	Running
	Done
)

var kinds = [...]struct {
	name                    string
	inputs, outputs, memory []Pin
}{
	TON:   {"TON", []Pin{IN, PT}, []Pin{Q, ET}, []Pin{Phase, Start, M}},
	TOF:   {"TOF", []Pin{IN, PT}, []Pin{Q, ET}, []Pin{Phase, Start, M}},
	TP:    {"TP", []Pin{IN, PT}, []Pin{Q, ET}, []Pin{Phase, Start, M}},
	CTU:   {"CTU", []Pin{CU, R, PV}, []Pin{Q, CV}, []Pin{M}},
	CTD:   {"CTD", []Pin{CD, LD, PV}, []Pin{Q, CV}, []Pin{MD}},
	CTUD:  {"CTUD", []Pin{CU, CD, R, LD, PV}, []Pin{QU, QD, CV}, []Pin{M, MD}},
	SR:    {"SR", []Pin{S1, R}, []Pin{Q1}, nil},
	RS:    {"RS", []Pin{S, R1}, []Pin{Q1}, nil},
	RTrig: {"R_TRIG", []Pin{CLK}, []Pin{Q}, []Pin{M}},
	FTrig: {"F_TRIG", []Pin{CLK}, []Pin{Q}, []Pin{M}},
}

// KindNamed returns the block with that IEC name, in any letter case.
func KindNamed(name string) (Kind, bool) {
	for k, info := range kinds {
		if strings.EqualFold(info.name, name) {
			return Kind(k), true
		}
	}
	return 0, false
}

func (k Kind) String() string {
	if k > FTrig {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return kinds[k].name
}

// IsTimer reports whether k is TON, TOF or TP.
func (k Kind) IsTimer() bool { return k <= TP }

// IsCounter reports whether k is CTU, CTD or CTUD.
func (k Kind) IsCounter() bool { return CTU <= k && k <= CTUD }

// Inputs returns the block's input pins in the standard's order.
func (k Kind) Inputs() []Pin { return slices.Clone(kinds[k].inputs) }

// Outputs returns the block's output pins in the standard's order.
func (k Kind) Outputs() []Pin { return slices.Clone(kinds[k].outputs) }

// Pins returns the inputs, then the outputs, then the memory.
func (k Kind) Pins() []Pin {
	return slices.Concat(kinds[k].inputs, kinds[k].outputs, kinds[k].memory)
}

func (pin Pin) slotType() Type {
	switch pin {
	case PT, ET, Start:
		return Time
	case PV, CV:
		return Int
	case Phase:
		return USInt
	default:
		return Bool
	}
}

// BlockID is an index in [Program.Blocks].
type BlockID int

// Block is an instance of a standard block. Its pins are consecutive slots,
// in the order of [Kind.Pins].
type Block struct {
	Name    string
	Kind    Kind
	Comment string
	First   Ref
}

// AddBlock declares a block, and a slot named like "T1.Q" for each pin. A
// counter counts in INT; for CTU_DINT and its like, set the type of the slots
// of PV and CV afterwards.
func (p *Program) AddBlock(name string, kind Kind) BlockID {
	p.Blocks = append(p.Blocks, Block{Name: name, Kind: kind, First: Ref(len(p.Slots))})
	for _, pin := range kind.Pins() {
		p.Add(Slot{Name: name + "." + string(pin), Type: pin.slotType()})
	}
	return BlockID(len(p.Blocks) - 1)
}

// Pin returns the slot of a block's pin. If the block has no such pin, it
// returns a negative Ref, which [Program.Check] refuses.
func (p *Program) Pin(id BlockID, pin Pin) Ref {
	b := p.Blocks[id]
	i := slices.Index(b.Kind.Pins(), pin)
	if i < 0 {
		return -1
	}
	return b.First + Ref(i)
}

// PinAt returns the block and the pin that a slot belongs to, if any.
func (p *Program) PinAt(r Ref) (BlockID, Pin, bool) {
	// Blocks are declared in the order of their slots.
	i, exact := slices.BinarySearchFunc(p.Blocks, r, func(b Block, r Ref) int { return int(b.First - r) })
	if !exact {
		i--
	}
	if i >= 0 {
		if pins := p.Blocks[i].Kind.Pins(); int(r-p.Blocks[i].First) < len(pins) {
			return BlockID(i), pins[r-p.Blocks[i].First], true
		}
	}
	return 0, "", false
}
