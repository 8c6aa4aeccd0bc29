package encode

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// ErrTooLarge says that a scan, with its loops unrolled, passes the limits.
var ErrTooLarge = errors.New("one scan, with its loops unrolled and its arrays laid out, is too large to reason about")

const (
	maxNodes = 4 << 20
	maxCells = 1 << 16
)

// Cell numbers the values of all the programs. Each program has those of its
// [logic.Machine.State], and then two that give the status of the last scan.
type Cell int

// Fixed stands where a cell is compared with a constant.
const Fixed Cell = -1

// Unit is one of the programs.
type Unit struct {
	Program *logic.Program
	Inputs  []int // for each of its inputs, which of the shared ones it reads

	cellOf []Cell
	// Fault is set by a scan that faults, and Overrun by one with a loop that
	// goes round more often than it was unrolled.
	Fault, Overrun Cell
}

// Cell returns the cell of a slot, or of an array's first element.
func (u *Unit) Cell(r logic.Ref) Cell { return u.cellOf[r] }

// Layout numbers the cells of programs that scan together on shared inputs.
type Layout struct {
	Units  []*Unit
	Inputs []logic.Type
	Period time.Duration
	Assume Cell // the Boolean that holds in the scans to consider, or Fixed for all
	Cells  int
}

// Add appends a program.
func (l *Layout) Add(p *logic.Program, inputs []int) *Unit {
	u := &Unit{Program: p, Inputs: inputs}
	for _, s := range p.Slots {
		u.cellOf = append(u.cellOf, Cell(l.Cells))
		l.Cells += max(s.Len, 1)
	}
	u.Fault, u.Overrun = Cell(l.Cells), Cell(l.Cells+1)
	l.Cells += 2
	l.Units = append(l.Units, u)
	return u
}

// IsStatus reports whether c is the Fault or the Overrun of a program.
func (l *Layout) IsStatus(c Cell) bool {
	return slices.ContainsFunc(l.Units, func(u *Unit) bool { return c == u.Fault || c == u.Overrun })
}

// Encoder makes the systems of a layout.
type Encoder struct {
	*Layout
	shapes []shape
	tables tables
}

// New works out how many bits each cell needs.
func New(ctx context.Context, l *Layout) (*Encoder, error) {
	if l.Cells > maxCells {
		return nil, ErrTooLarge
	}
	e := &Encoder{Layout: l, shapes: make([]shape, l.Cells), tables: tables{}}
	for _, u := range l.Units {
		e.declare(u)
	}
	// Each cell starts as the constant that it holds at power-up, and grows
	// until it has room for whatever a scan can leave in it.
	for round, grown := 0, true; grown; round++ {
		s, err := e.scan(ctx, nil, false)
		if err != nil {
			return nil, err
		}
		grown = false
		for c := range e.shapes {
			grown = e.shapes[c].grow(s, Cell(c), round) || grown
		}
	}
	return e, nil
}

// System encodes a scan. With tabulate, real arithmetic on one small integer
// is worked out for each of its values, which is exact but takes longer.
func (e *Encoder) System(ctx context.Context, merges Merges, tabulate bool) (*System, error) {
	s, err := e.scan(ctx, merges, tabulate)
	if err != nil {
		return nil, err
	}
	s.after = s.cells
	for _, r := range s.Registers {
		if s.cells[r.Cell].scale%r.Scale != 0 {
			return nil, ErrTooLarge // a time came within a bit of overflowing
		}
		next := s.cells[r.Cell].in(s.Circuit, r.Scale)
		for i := range r.Bits {
			r.Next = append(r.Next, next.Bit(i))
		}
	}
	s.Assumed = circuit.True
	if e.Assume != Fixed {
		s.Assumed = s.cells[e.Assume].truth()
	}
	s.Runs = s.Assumed
	for _, u := range e.Units {
		s.Runs = s.And(s.Runs, s.cells[u.Fault].truth().Not())
	}
	return s.System, nil
}

// scan runs each program once on unknown registers and inputs.
func (e *Encoder) scan(ctx context.Context, merges Merges, tabulate bool) (*scan, error) {
	s := &scan{
		System: &System{
			Circuit: circuit.New(), encoder: e,
			owners: map[circuit.Lit]*Register{}, operands: map[circuit.Lit][]circuit.Lit{},
		},
		stopped: ctx.Err, tabulate: tabulate,
		written: map[Cell]bool{}, longest: map[Cell]int{}, unknowns: map[string]circuit.Word{},
	}
	for _, t := range e.Inputs {
		s.Inputs = append(s.Inputs, s.Variable(t.Bits()))
	}
	registers := map[Cell]*Register{}
	for c := range Cell(e.Cells) {
		s.cells = append(s.cells, s.load(c, merges, registers))
	}
	s.cells = append(s.cells, number(0)) // see scan.exited
	for _, u := range e.Units {
		s.run(u)
	}
	return s, s.err
}

// load returns what a cell holds when the scan begins.
func (s *scan) load(c Cell, merges Merges, registers map[Cell]*Register) value {
	shape := s.encoder.shapes[c]
	if shape.width == 0 {
		return shape.init
	}
	r := &Register{Cell: c, Scale: shape.scale, Signed: shape.signed, Counts: shape.counts, Tick: shape.tick / shape.scale}
	r.Init, _ = shape.init.in(s.Circuit, shape.scale).Wrap(shape.width, false).Value()
	if other, merged := merges[c]; merged {
		for i := range shape.width {
			bit := circuit.Lit(r.Init >> i & 1)
			if other != Fixed {
				bit ^= registers[other].Bits[i] ^ circuit.Lit(registers[other].Init>>i&1)
			}
			r.Bits = append(r.Bits, bit)
		}
	} else {
		r.Bits = s.Variable(shape.width)
		s.owners[s.Nodes[r.Bits[0].Node()].A] = r
	}
	registers[c] = r
	s.Registers = append(s.Registers, r)
	return value{word: circuit.Word(r.Bits).Wrap(shape.width, shape.signed), scale: shape.scale}
}
