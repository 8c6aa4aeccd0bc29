package encode

import (
	"math/big"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// pins reads and writes the pins of one standard block. Its methods follow
// those of the engine line by line.
type pins struct {
	*scan
	id logic.BlockID
}

func (p pins) cell(pin logic.Pin) Cell            { return p.unit.Cell(p.unit.Program.Pin(p.id, pin)) }
func (p pins) get(pin logic.Pin) value            { return p.cells[p.cell(pin)] }
func (p pins) on(pin logic.Pin) circuit.Lit       { return p.get(pin).truth() }
func (p pins) set(pin logic.Pin, v value)         { p.store(p.cell(pin), v) }
func (p pins) setOn(pin logic.Pin, l circuit.Lit) { p.set(pin, boolean(l)) }

// rises reports whether pin has risen since it was kept in memory.
func (p pins) rises(pin, memory logic.Pin) circuit.Lit { return p.And(p.on(pin), p.on(memory).Not()) }

func (s *scan) call(id logic.BlockID) {
	p := pins{s, id}
	switch kind := s.unit.Program.Blocks[id].Kind; kind {
	case logic.TON, logic.TOF, logic.TP:
		p.timer(kind)
	case logic.CTU, logic.CTD, logic.CTUD:
		p.counter(kind)
	case logic.SR:
		p.setOn(logic.Q1, s.Or(p.on(logic.S1), s.And(p.on(logic.Q1), p.on(logic.R).Not())))
	case logic.RS:
		p.setOn(logic.Q1, s.And(s.Or(p.on(logic.S), p.on(logic.Q1)), p.on(logic.R1).Not()))
	case logic.RTrig:
		p.setOn(logic.Q, p.rises(logic.CLK, logic.M))
		p.set(logic.M, p.get(logic.CLK))
	case logic.FTrig:
		p.setOn(logic.Q, p.rises(logic.M, logic.CLK))
		p.set(logic.M, p.get(logic.CLK))
	}
}

func (p pins) counter(kind logic.Kind) {
	up, down, reset, load := circuit.False, circuit.False, circuit.False, circuit.False
	if kind != logic.CTD {
		up, reset = p.rises(logic.CU, logic.M), p.on(logic.R)
		p.set(logic.M, p.get(logic.CU))
	}
	if kind != logic.CTU {
		down, load = p.rises(logic.CD, logic.MD), p.on(logic.LD)
		p.set(logic.MD, p.get(logic.CD))
	}
	cv, pv := p.get(logic.CV), p.get(logic.PV)
	t := p.unit.Program.Slots[p.unit.Program.Pin(p.id, logic.CV)].Type
	// The engine compares counts as signed numbers of 64 bits.
	below := func(a, b value) circuit.Lit { return p.less(p.fit(a, logic.LInt), p.fit(b, logic.LInt)) }
	next := p.choose(p.And(p.And(down, up.Not()), below(number(0), cv)), p.arithmetic(logic.OpSub, cv, number(1)), cv)
	next = p.choose(p.And(p.And(up, down.Not()), below(cv, pv)), p.arithmetic(logic.OpAdd, cv, number(1)), next)
	next = p.fit(p.choose(reset, number(0), p.choose(load, pv, next)), t)
	p.set(logic.CV, next)
	switch full, empty := below(next, pv).Not(), below(number(0), next).Not(); kind {
	case logic.CTU:
		p.setOn(logic.Q, full)
	case logic.CTD:
		p.setOn(logic.Q, empty)
	default:
		p.setOn(logic.QU, full)
		p.setOn(logic.QD, empty)
	}
}

// The two bits of a timer's phase are [logic.Running] and [logic.Done].
func (p pins) running() circuit.Lit { return p.get(logic.Phase).word.Bit(0) }
func (p pins) done() circuit.Lit    { return p.get(logic.Phase).word.Bit(1) }

func (p pins) enter(phase int64) {
	p.set(logic.Phase, number(phase))
	p.set(logic.Start, number(0))
}

func (p pins) start() { p.enter(logic.Running) }

func (p pins) rest() {
	p.enter(logic.Idle)
	p.set(logic.ET, constant(logic.Time, 0))
}

func (p pins) advance() {
	preset := p.get(logic.PT)
	elapsed := value{word: p.get(logic.Start).word, scale: int64(p.encoder.Period)}
	p.set(logic.ET, p.fit(elapsed, logic.Time))
	p.branch(p.less(elapsed, preset), nothing, func() {
		p.enter(logic.Done)
		p.set(logic.ET, preset)
	})
}

func (p pins) timer(kind logic.Kind) {
	p.makeRoom()
	in, idle := p.on(logic.IN), p.Or(p.running(), p.done()).Not()
	edge := p.rises(logic.IN, logic.M)
	if kind == logic.TOF {
		edge = p.rises(logic.M, logic.IN)
	}
	run := func() {
		p.branch(p.And(idle, edge), p.start, func() { p.branch(p.running(), p.advance, nothing) })
	}
	switch kind {
	case logic.TON:
		p.branch(in, run, p.rest)
		p.setOn(logic.Q, p.done())
	case logic.TOF:
		p.branch(in, p.rest, run)
		p.setOn(logic.Q, p.Or(in, p.running()))
	default:
		run()
		p.branch(p.And(p.done(), in.Not()), p.rest, nothing)
		p.setOn(logic.Q, p.running())
	}
	p.setOn(logic.M, in)
}

// makeRoom notes how many bits the age needs to reach the preset of this call.
// An age that stops there is as good as one that goes on.
func (p pins) makeRoom() {
	preset, longest := p.get(logic.PT), new(big.Int)
	for i, bit := range preset.word[:len(preset.word)-1] {
		if bit != circuit.False {
			longest.SetBit(longest, i, 1)
		}
	}
	period := big.NewInt(int64(p.encoder.Period))
	longest.Mul(longest, big.NewInt(preset.scale)).Add(longest, period).Div(longest, period)
	p.longest[p.cell(logic.Start)] = max(p.longest[p.cell(logic.Start)], longest.BitLen())
}

func (s *scan) eachTimer(visit func(pins)) {
	for id, b := range s.unit.Program.Blocks {
		if b.Kind.IsTimer() {
			visit(pins{s, logic.BlockID(id)})
		}
	}
}

// growOlder lets a scan's time pass for a timer, called or not.
func (s *scan) growOlder(p pins) {
	p.set(logic.Start, plain(s.Add(p.get(logic.Start).word, circuit.Const(1))))
}

// capAge stops the age at the most that its register holds, and keeps it at
// zero in a timer that is not running.
func (s *scan) capAge(p pins) {
	age, width := p.get(logic.Start).word, s.encoder.shapes[p.cell(logic.Start)].width
	capped := circuit.Bitwise(s.Or, age, circuit.Word{age.Bit(width)}).Wrap(width, false)
	p.set(logic.Start, s.choose(p.running(), plain(capped), number(0)))
}
