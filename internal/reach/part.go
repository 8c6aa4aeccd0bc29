package reach

import (
	"encoding/binary"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

// layout says where a program's slots lie in a machine's state.
type layout struct {
	program         *logic.Program
	tags            tag.Table
	first           []int // the first cell of each slot, and then the number of cells
	inputs, outputs []logic.Ref
}

func newLayout(program *logic.Program) *layout {
	l := &layout{program, program.Tags(), []int{0}, program.Located(tag.Input), program.Located(tag.Output)}
	for i, slot := range program.Slots {
		l.first = append(l.first, l.first[i]+max(slot.Len, 1))
	}
	return l
}

// timer is the cells of a timer block.
type timer struct{ phase, start, preset int }

// part implements [shadow.Part].
type part struct {
	*layout
	writes []int // positions among the outputs
	reads  []int // and among the inputs
	cells  []int
	memory []int // the cells, less inputs and what timers hold of the time
	timers []timer

	states   []*logic.Machine
	complete bool
}

func (l *layout) part(outputs []int, slots map[logic.Ref]bool) *part {
	p := &part{layout: l, writes: outputs}
	for i, r := range l.inputs {
		if slots[r] {
			p.reads = append(p.reads, i)
		}
	}
	for i, slot := range l.program.Slots {
		if !slots[logic.Ref(i)] {
			continue
		}
		block, pin, isPin := l.program.PinAt(logic.Ref(i))
		if isPin && pin == logic.Phase {
			p.timers = append(p.timers, timer{l.first[i], l.first[l.program.Pin(block, logic.Start)], l.first[l.program.Pin(block, logic.PT)]})
		}
		for cell := l.first[i]; cell < l.first[i+1]; cell++ {
			if p.cells = append(p.cells, cell); slot.Address.Area != tag.Input && pin != logic.Start && pin != logic.ET {
				p.memory = append(p.memory, cell)
			}
		}
	}
	return p
}

func (p *part) Outputs() []int { return p.writes }
func (p *part) Complete() bool { return p.complete }

func (p *part) appendMemory(b []byte, m *logic.Machine) []byte {
	state := m.State()
	for _, cell := range p.memory {
		b = binary.AppendVarint(b, state[cell])
	}
	return b
}

func (t timer) running(m *logic.Machine) bool { return m.State()[t.phase] == logic.Running }

// end makes a running timer end in its next scan.
func (t timer) end(m *logic.Machine, now time.Duration) {
	m.State()[t.start] = int64(now) - m.State()[t.preset]
}

// settleScans is how often a state is scanned to take in inputs that it has not seen.
const settleScans = 3

// Seed lets each state settle under the PLC's inputs, with its timers just begun.
func (p *part) Seed(now time.Duration, plc tag.Image, last shadow.Candidate) (seeds []shadow.Candidate) {
	image := tag.Image{In: plc.In, Out: make([]tag.Value, len(plc.Out))}
	if last, ok := last.(*candidate); ok && !p.complete {
		// The states that were listed may hold none as near to the truth as the
		// last one, once it has the PLC's outputs.
		repaired := last.clone()
		for _, output := range p.writes {
			repaired.Set(p.outputs[output], plc.Out[output])
		}
		seeds = append(seeds, repaired)
	}
	for _, state := range p.states {
		c := &candidate{Machine: state.Clone(), part: p}
		for _, t := range p.timers {
			if t.running(c.Machine) {
				c.State()[t.start] = int64(now)
			}
		}
		for range settleScans {
			_ = c.Machine.Scan(now, image) // a fault recurs in the first real scan
		}
		c.guessAll(now)
		seeds = append(seeds, c)
	}
	return seeds
}
