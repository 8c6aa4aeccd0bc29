package recovered

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
)

// block returns the slot that holds the result of a block or an edge,
// and emits its call if it has not run yet. A counter's result is its count.
func (l *lowering) block(x Expr) logic.Ref {
	key := l.names.key(x)
	if slot, ok := l.memory[key]; ok {
		return slot
	}
	args := l.exprs(x.Args)
	name := l.names.blocks[key]
	var slot logic.Ref
	switch x.Op {
	case Rising:
		slot = l.rising(args[0])
	case Falling:
		slot = l.call(l.out.AddBlock(l.names.numbered("edge"), logic.FTrig), args[0])
	case OnDelay, OffDelay, Pulse:
		slot = l.call(l.out.AddBlock(name, timerKinds[x.Op]), args[0], constant(x.Preset))
	case Dwell:
		slot = l.dwell(name, args[0], x.Preset)
	case Flash:
		slot = l.flash(name, args[0], x.Preset, x.Pause)
	case Latch:
		slot = l.call(l.out.AddBlock(name, logic.RS), args...)
	case Shift:
		slot = l.shift(name, args[0], args[1], x.N)
	default:
		slot = l.counter(name, x, args[0], args[1], args[2])
	}
	l.memory[key] = slot
	return slot
}

var timerKinds = map[Op]logic.Kind{OnDelay: logic.TON, OffDelay: logic.TOF, Pulse: logic.TP}

func constant(d Duration) logic.Const { return logic.TimeConst(time.Duration(d)) }

// call runs a block with arguments in the order of its pins, and returns its
// first output.
func (l *lowering) call(id logic.BlockID, args ...logic.Expr) logic.Ref {
	kind := l.out.Blocks[id].Kind
	call := logic.Call{Block: id}
	for i, x := range args {
		call.Args = append(call.Args, logic.Arg{Pin: kind.Inputs()[i], Value: x})
	}
	l.emit(call)
	return l.out.Pin(id, kind.Outputs()[0])
}

func (l *lowering) rising(x logic.Expr) logic.Ref {
	return l.call(l.out.AddBlock(l.names.numbered("edge"), logic.RTrig), x)
}

// dwell runs its timer after the sequence, so that it starts in the scan that
// enters the step. The sequence sees it end a scan later.
func (l *lowering) dwell(name string, inStep logic.Expr, preset Duration) logic.Ref {
	id := l.out.AddBlock(name, logic.TON)
	l.out.Blocks[id].Comment = seconds(preset) + " in the step, less the scan that it takes to see the end"
	done := l.call(id, inStep, constant(preset-Duration(l.out.Period)))
	last := len(l.body) - 1
	l.body, l.after = l.body[:last], append(l.after, l.body[last])
	return done
}

// flash is a timer for the whole cycle, which takes two scans to restart
// itself, and one for the part of it that is lit.
func (l *lowering) flash(name string, run logic.Expr, on, off Duration) logic.Ref {
	lit, scan := l.out.Add(logic.Slot{Name: name}), Duration(l.out.Period)
	if on+off <= 2*scan {
		l.emit(logic.Assign{To: lit, Value: logic.And(run, logic.Not(lit))})
		return lit
	}
	cycle := l.out.AddBlock(l.names.like(name+"_cycle"), logic.TON)
	l.out.Blocks[cycle].Comment = seconds(on+off) + ", less the two scans that it takes to restart"
	l.call(cycle, logic.And(run, logic.Not(l.out.Pin(cycle, logic.Q))), constant(on+off-2*scan))
	running := l.out.Pin(cycle, logic.IN)
	dark := l.call(l.out.AddBlock(l.names.like(name+"_lit"), logic.TON), running, constant(on))
	l.emit(logic.Assign{To: lit, Value: logic.And(running, logic.Not(dark))})
	return lit
}

// shift is a bit for each stage, moved along from the far end.
func (l *lowering) shift(name string, clock, data logic.Expr, stages int64) logic.Ref {
	var moves []logic.Stmt
	var stage logic.Ref
	for i := range stages {
		stage = l.out.Add(logic.Slot{Name: l.names.like(fmt.Sprint(name, "_", i+1))})
		moves, data = append(moves, logic.Assign{To: stage, Value: data}), stage
	}
	slices.Reverse(moves)
	l.emit(logic.If{Cond: l.rising(clock), Then: moves})
	return stage
}

// reading tests a count, by the block's own output where it has one for that.
func (l *lowering) reading(count logic.Ref, x Expr) logic.Expr {
	id, _, isBlock := l.out.PinAt(count)
	switch {
	case isBlock && x.N == int64(x.Limit):
		return l.out.Pin(id, l.out.Blocks[id].Kind.Outputs()[0])
	case isBlock && x.N == 1 && l.out.Blocks[id].Kind == logic.CTUD:
		return logic.Not(l.out.Pin(id, logic.QD))
	}
	return logic.Binary{Op: logic.OpGe, X: count, Y: integer(x.N)}
}

// counter is a CTU or a CTUD where one will do, and arithmetic otherwise.
func (l *lowering) counter(name string, x Expr, up, down, reset logic.Expr) logic.Ref {
	limit, never := integer(int64(x.Limit)), logic.BoolConst(false)
	if !x.Wraps && x.Start == 0 {
		kind, args := logic.CTUD, []logic.Expr{up, down, reset, never, limit}
		if down == never {
			kind, args = logic.CTU, []logic.Expr{up, reset, limit}
		}
		id := l.out.AddBlock(name, kind)
		l.call(id, args...)
		return l.out.Pin(id, logic.CV)
	}
	count := l.out.Add(logic.Slot{Name: name, Type: logic.Int, Init: []int64{int64(x.Start)}})
	with := func(op logic.Op, y logic.Expr) logic.Expr { return logic.Binary{Op: op, X: count, Y: y} }
	when := func(cond, value logic.Expr) {
		if cond != never {
			l.emit(logic.If{Cond: cond, Then: []logic.Stmt{logic.Assign{To: count, Value: value}}})
		}
	}
	if up = l.rising(up); down != never {
		down = l.rising(down)
	}
	when(logic.And(up, logic.Not(down), with(logic.OpLt, limit)), with(logic.OpAdd, integer(1)))
	when(logic.And(down, logic.Not(up), with(logic.OpGt, integer(0))), with(logic.OpSub, integer(1)))
	if x.Wraps {
		reset = logic.Or(with(logic.OpGe, limit), reset)
	}
	when(reset, integer(0))
	return count
}
