package randprog

import (
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
)

func (a *author) gate() logic.Expr {
	x := a.cause(a.lever)
	other := func() logic.Expr {
		y := pick(a, a.lever, a.lever, a.button)()
		return pick(a, y, logic.Not(y))
	}
	switch a.rng.IntN(5) {
	case 0:
		return logic.And(x, other())
	case 1:
		return logic.Or(x, logic.And(other(), other()))
	case 2:
		return logic.And(logic.Or(x, other()), other())
	case 3:
		return logic.Binary{Op: logic.OpXor, X: x, Y: a.lever()}
	default:
		mode := a.lever()
		return logic.Or(logic.And(mode, x), logic.And(logic.Not(mode), other()))
	}
}

func (a *author) latch() logic.Expr {
	set, reset := a.cause(a.button), a.button()
	if a.chance(0.3) {
		set = a.rising(set)
	}
	if a.chance(0.3) {
		reset = logic.Or(reset, logic.Not(a.permit()))
	}
	switch a.rng.IntN(3) {
	case 0:
		return a.call(a.block(logic.SR), set, reset)
	case 1:
		return a.call(a.block(logic.RS), set, reset)
	default:
		return a.sealIn(set, reset)
	}
}

func (a *author) sealIn(set, reset logic.Expr) logic.Ref {
	m := a.memory(logic.Bool)
	a.emit(logic.Assign{To: m, Value: logic.And(logic.Or(set, m), logic.Not(reset))})
	return m
}

func (a *author) toggle() logic.Expr {
	m := a.memory(logic.Bool)
	a.emit(logic.If{Cond: a.rising(a.cause(a.button)), Then: []logic.Stmt{logic.Assign{To: m, Value: logic.Not(m)}}})
	if a.chance(0.3) {
		a.emit(logic.Assign{To: m, Value: logic.And(m, logic.Not(a.button()))})
	}
	return m
}

// alternator hands each demand to the next of two or three drives.
func (a *author) alternator() logic.Expr {
	demand := a.lever()
	if a.chance(0.5) {
		demand = a.sealIn(a.button(), a.button())
	}
	turn, drives := a.memory(logic.Int), pick(a, 2, 2, 3)
	next := logic.Binary{Op: logic.OpMod, X: logic.Binary{Op: logic.OpAdd, X: turn, Y: integer(1)}, Y: integer(drives)}
	a.emit(logic.If{Cond: a.rising(demand), Then: []logic.Stmt{logic.Assign{To: turn, Value: next}}})
	for i := range drives {
		a.output(logic.And(demand, logic.Binary{Op: logic.OpEq, X: turn, Y: integer(i)}))
	}
	return nil
}

func (a *author) preset(lowTenths, highTenths int) logic.Const {
	return logic.TimeConst(time.Duration(a.between(lowTenths, highTenths)) * 100 * time.Millisecond)
}

func (a *author) timer(kind logic.Kind, in logic.Expr) logic.Expr {
	return a.call(a.block(kind), in, a.preset(3, 60))
}

func (a *author) onDelay() logic.Expr { return a.timer(logic.TON, a.cause(a.lever)) }

func (a *author) offDelay() logic.Expr {
	return a.timer(logic.TOF, a.cause(pick(a, a.lever, a.button)))
}

func (a *author) pulse() logic.Expr {
	return a.timer(logic.TP, a.cause(pick(a, a.lever, a.button)))
}

// flasher is two on-delays that restart each other, running either while the
// lamp is wanted or all the time.
func (a *author) flasher() logic.Expr {
	wanted := a.cause(a.lever)
	run := pick(a, wanted, wanted, logic.Expr(logic.BoolConst(true)))
	first, second := a.block(logic.TON), a.block(logic.TON)
	half := a.call(first, logic.And(run, logic.Not(a.Program.Pin(second, logic.Q))), a.preset(2, 12))
	a.call(second, half, a.preset(2, 12))
	return logic.And(wanted, pick(a, logic.Expr(half), logic.Not(half)))
}

// chain starts drives one after another, or hands over from each to the next.
func (a *author) chain() logic.Expr {
	stage := a.cause(func() logic.Expr { return a.sealIn(a.button(), a.button()) })
	handOver := a.chance(0.5)
	for range a.between(1, 3) {
		next := a.call(a.block(logic.TON), stage, a.preset(2, 30))
		if handOver {
			stage = logic.And(stage, logic.Not(next))
		}
		a.output(stage)
		stage = next
	}
	return stage
}

func (a *author) counted() logic.Expr {
	if a.chance(0.25) {
		return logic.And(a.rising(a.parts()), a.permit())
	}
	return a.parts()
}

// upCounter is reset by a button, or by itself after a delay.
func (a *author) upCounter() logic.Expr {
	id, preset := a.block(logic.CTU), a.between(2, 15)
	if a.chance(0.3) {
		return a.call(id, a.counted(), a.timer(logic.TON, a.Program.Pin(id, logic.Q)), integer(preset))
	}
	return a.call(id, a.counted(), a.seldom(preset), integer(preset))
}

func (a *author) downCounter() logic.Expr {
	preset := a.between(2, 15)
	return a.call(a.block(logic.CTD), a.counted(), a.seldom(preset), integer(preset))
}

func (a *author) upDownCounter() logic.Expr {
	id, preset := a.block(logic.CTUD), a.between(3, 12)
	up, down := a.parts(), a.input(a.sources[len(a.sources)-1]) // as many leave as come
	reset := logic.Expr(logic.BoolConst(false))
	if a.chance(0.3) {
		reset = a.seldom(8 * preset)
	}
	full := a.call(id, up, down, reset, logic.BoolConst(false), integer(preset))
	if a.chance(0.6) {
		a.output(a.Program.Pin(id, logic.QD))
	}
	return full
}

// nestedCounters counts parts into a box, which a plant takes away, and boxes
// into a batch.
func (a *author) nestedCounters() logic.Expr {
	parts, boxes := a.between(2, 8), a.between(2, 5)
	box := a.coil()
	full := a.call(a.block(logic.CTU), a.parts(), a.feedback(box), integer(parts))
	a.emit(logic.Assign{To: box, Value: full})
	return a.call(a.block(logic.CTU), box, a.seldom(2*parts*boxes), integer(boxes))
}

func (a *author) threshold() logic.Expr {
	x, top := a.analog()
	above := logic.Binary{Op: pick(a, logic.OpGt, logic.OpGe), X: x, Y: integer(top * a.between(20, 50) / 100)}
	below := logic.Binary{Op: pick(a, logic.OpLt, logic.OpLe), X: x, Y: integer(top * a.between(60, 80) / 100)}
	return pick[logic.Expr](a, above, below, logic.And(above, below))
}

func (a *author) hysteresis() logic.Expr {
	x, top := a.analog()
	low := logic.Binary{Op: logic.OpLt, X: x, Y: integer(top * a.between(15, 45) / 100)}
	high := logic.Binary{Op: logic.OpGt, X: x, Y: integer(top * a.between(55, 85) / 100)}
	if a.chance(0.5) {
		low, high = high, low
	}
	return a.sealIn(low, high)
}
