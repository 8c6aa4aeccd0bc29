package logic

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// WatchdogRounds is how often the loops of a program may go round in one scan.
const WatchdogRounds = 1_000_000

// Fault is what is wrong at a place in a program. At run time it is a division
// by zero, an index out of bounds or a loop that does not end, and it stops
// the scan before any output is written.
type Fault struct { //nolint:errname // the trade's word
	Place, Cause string
}

func (f *Fault) Error() string {
	if f.Place == "" {
		return f.Cause
	}
	return f.Place + ": " + f.Cause
}

// Machine is a running program. It is not safe for concurrent use, but each
// [Machine.Clone] is independent.
type Machine struct {
	*object
	cells []int64 // the slots, then constants and scratch cells
}

// Program returns the program that m runs. It must not be changed.
func (m *Machine) Program() *Program { return m.program }

// Reset returns the machine to its state at power-up.
func (m *Machine) Reset() { copy(m.cells, m.powerUp) }

// Clone returns a machine in the same state.
func (m *Machine) Clone() *Machine { return &Machine{m.object, slices.Clone(m.cells)} }

// State returns the values of all slots, arrays laid out in place. It is the
// machine's own memory: copy it to keep a state, and copy into it to go back.
func (m *Machine) State() []int64 { return m.cells[:m.stateLen:m.stateLen] }

// Get returns the value of a slot, or of an array's first element.
func (m *Machine) Get(r Ref) int64 { return m.cells[m.cellOf[r]] }

// Set changes the value of a slot.
func (m *Machine) Set(r Ref, v int64) { m.cells[m.cellOf[r]] = m.program.Slots[r].Type.Wrap(v) }

// Scan runs the program once, at time now: it reads image.In and writes
// image.Out, both in the order of [Program.Tags].
func (m *Machine) Scan(now time.Duration, image tag.Image) error {
	cells := m.cells
	for i, port := range m.inputs {
		v := image.In[i]
		if port.typ == Bool {
			v = truth(v != 0)
		} else {
			v = fromTag(port.typ, v)
		}
		cells[port.cell] = v
	}
	if err := m.run(int64(now)); err != nil {
		return err
	}
	for i, port := range m.outputs {
		v := cells[port.cell]
		if port.typ == Real {
			v = int64(int32(math.Float32bits(float32(toFloat(v)))))
		}
		image.Out[i] = v
	}
	return nil
}

func fromTag(t Type, v tag.Value) int64 {
	if t == Real {
		return fromFloat(float64(math.Float32frombits(uint32(v))))
	}
	return t.Wrap(v)
}

type opcode uint8

// The instructions. Unless noted, each sets cell to from cells a and b.
const (
	doMove opcode = iota
	doNot
	doAnd
	doOr
	doAndNot
	doOrNot
	doOrAnd // (a OR b) AND c
	doEq
	doLess   // signed
	doLessEq // signed
	doAdd    // signed, wrapping at a width of 64 - spare
	doSub    // likewise
	doUnary
	doBinary
	doConvert // from typ to the type b
	doLoad    // element a of the array slot b
	doStore   // cell to into element a of the array slot b
	doJump    // to is an instruction's index, here and in the next three
	doJumpIf
	doJumpUnless
	doLoop  // jump back, under the watchdog
	doBlock // plus a Kind: run the block whose pins start at cell to
)

type instruction struct {
	code        opcode
	op          Op
	typ         Type
	spare       uint8
	to, a, b, c int32
}

func (m *Machine) run(now int64) error {
	c, code, rounds := m.cells, m.code, 0
	for pc := 0; pc < len(code); pc++ {
		switch in := &code[pc]; in.code {
		case doMove:
			c[in.to] = c[in.a]
		case doNot:
			c[in.to] = c[in.a] ^ 1
		case doAnd:
			c[in.to] = c[in.a] & c[in.b]
		case doOr:
			c[in.to] = c[in.a] | c[in.b]
		case doAndNot:
			c[in.to] = c[in.a] &^ c[in.b]
		case doOrNot:
			c[in.to] = c[in.a] | (c[in.b] ^ 1)
		case doOrAnd:
			c[in.to] = (c[in.a] | c[in.b]) & c[in.c]
		case doEq:
			c[in.to] = truth(c[in.a] == c[in.b])
		case doLess:
			c[in.to] = truth(c[in.a] < c[in.b])
		case doLessEq:
			c[in.to] = truth(c[in.a] <= c[in.b])
		case doAdd:
			c[in.to] = (c[in.a] + c[in.b]) << (in.spare % 64) >> (in.spare % 64)
		case doSub:
			c[in.to] = (c[in.a] - c[in.b]) << (in.spare % 64) >> (in.spare % 64)
		case doUnary:
			c[in.to] = unary(in.op, in.typ, c[in.a])
		case doBinary:
			v, ok := binary(in.op, in.typ, c[in.a], c[in.b])
			if !ok {
				return m.fault(pc, "division by zero")
			}
			c[in.to] = v
		case doConvert:
			c[in.to] = convert(in.typ, Type(in.b), c[in.a])
		case doLoad, doStore:
			if err := m.element(pc); err != nil {
				return err
			}
		case doJump:
			pc = int(in.to) - 1
		case doJumpIf:
			if c[in.a] != 0 {
				pc = int(in.to) - 1
			}
		case doJumpUnless:
			if c[in.a] == 0 {
				pc = int(in.to) - 1
			}
		case doLoop:
			if rounds++; rounds > WatchdogRounds {
				return m.fault(pc, fmt.Sprintf("the watchdog tripped: a loop has not ended after %d rounds in one scan", WatchdogRounds))
			}
			pc = int(in.to) - 1
		case doBlock + opcode(TON):
			(*timerCells)(c[in.to:]).onDelay(now)
		case doBlock + opcode(TOF):
			(*timerCells)(c[in.to:]).offDelay(now)
		case doBlock + opcode(TP):
			(*timerCells)(c[in.to:]).pulse(now)
		case doBlock + opcode(CTU):
			countUp((*[6]int64)(c[in.to:]))
		case doBlock + opcode(CTD):
			countDown((*[6]int64)(c[in.to:]))
		case doBlock + opcode(CTUD):
			countUpDown((*[10]int64)(c[in.to:]))
		case doBlock + opcode(SR):
			p := (*[3]int64)(c[in.to:]) // S1, R, Q1
			p[2] = p[0] | p[2]&^p[1]
		case doBlock + opcode(RS):
			p := (*[3]int64)(c[in.to:]) // S, R1, Q1
			p[2] = (p[0] | p[2]) &^ p[1]
		case doBlock + opcode(RTrig):
			p := (*[3]int64)(c[in.to:]) // CLK, Q, M
			p[1], p[2] = p[0]&^p[2], p[0]
		case doBlock + opcode(FTrig):
			p := (*[3]int64)(c[in.to:]) // CLK, Q, M
			p[1], p[2] = p[2]&^p[0], p[0]
		}
	}
	return nil
}

func (m *Machine) element(pc int) error {
	in := m.code[pc]
	array, index := &m.program.Slots[in.b], m.cells[in.a]
	if index < int64(array.Low) || index >= int64(array.Low+array.Len) {
		return m.fault(pc, fmt.Sprintf("index %d is outside %s[%d..%d]", index, array.Name, array.Low, array.Low+array.Len-1))
	}
	cell := &m.cells[int64(m.cellOf[in.b])+index-int64(array.Low)]
	if in.code == doLoad {
		m.cells[in.to] = *cell
	} else {
		*cell = m.cells[in.to]
	}
	return nil
}

func (m *Machine) fault(pc int, cause string) error {
	return &Fault{Place: m.places[pc], Cause: cause}
}
