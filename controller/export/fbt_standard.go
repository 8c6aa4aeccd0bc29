package export

import "github.com/understudy-plc/understudy/controller/logic"

// spelledOut writes what a standard block does as statements over its pins. A
// basic function block can hold no other block, and IEC 61499's own timers
// answer with an event of their own, not within the scan.
type spelledOut struct {
	program *logic.Program
	pin     func(logic.Pin) logic.Ref
	clock   logic.Ref
}

func assign(to logic.Target, value logic.Expr) logic.Stmt { return logic.Assign{To: to, Value: value} }

func binary(x logic.Expr, op logic.Op, y logic.Expr) logic.Expr {
	return logic.Binary{Op: op, X: x, Y: y}
}

func when(cond logic.Expr, then ...logic.Stmt) logic.If { return logic.If{Cond: cond, Then: then} }

// firstOf chains its branches with ELSIF.
func firstOf(branches ...logic.If) logic.Stmt {
	first := branches[0]
	if len(branches) > 1 {
		first.Else = []logic.Stmt{firstOf(branches[1:]...)}
	}
	return first
}

// number returns n in the type of a pin.
func (b spelledOut) number(pin logic.Pin, n int64) logic.Const {
	return logic.Const{Type: b.program.TypeOf(b.pin(pin)), Value: n}
}

func (b spelledOut) set(pin logic.Pin, value logic.Expr) logic.Stmt { return assign(b.pin(pin), value) }

func (b spelledOut) block(kind logic.Kind) []logic.Stmt {
	pin := b.pin
	switch kind {
	case logic.TON, logic.TOF, logic.TP:
		return append(b.timer(kind), b.set(logic.M, pin(logic.IN)))
	case logic.CTU, logic.CTD, logic.CTUD:
		return b.counter(kind)
	case logic.SR:
		return []logic.Stmt{b.set(logic.Q1, logic.Or(pin(logic.S1), logic.And(pin(logic.Q1), logic.Not(pin(logic.R)))))}
	case logic.RS:
		return []logic.Stmt{b.set(logic.Q1, logic.And(logic.Or(pin(logic.S), pin(logic.Q1)), logic.Not(pin(logic.R1))))}
	default:
		edge := logic.And(pin(logic.CLK), logic.Not(pin(logic.M)))
		if kind == logic.FTrig {
			edge = logic.And(pin(logic.M), logic.Not(pin(logic.CLK)))
		}
		return []logic.Stmt{b.set(logic.Q, edge), b.set(logic.M, pin(logic.CLK))}
	}
}

func (b spelledOut) timer(kind logic.Kind) []logic.Stmt {
	in, was, elapsed, preset := b.pin(logic.IN), b.pin(logic.M), b.pin(logic.ET), b.pin(logic.PT)
	is := func(phase int64) logic.Expr {
		return binary(b.pin(logic.Phase), logic.OpEq, b.number(logic.Phase, phase))
	}
	enter := func(phase int64) logic.Stmt { return b.set(logic.Phase, b.number(logic.Phase, phase)) }
	restIf := func(cond logic.Expr) logic.If {
		return when(cond, enter(logic.Idle), b.set(logic.ET, logic.TimeConst(0)))
	}
	startIf := func(cond logic.Expr) logic.If {
		return when(logic.And(is(logic.Idle), cond), enter(logic.Running), b.set(logic.Start, b.clock))
	}
	advance := when(is(logic.Running),
		b.set(logic.ET, binary(b.clock, logic.OpSub, b.pin(logic.Start))),
		when(binary(elapsed, logic.OpGe, preset), enter(logic.Done), b.set(logic.ET, preset)))
	switch kind {
	case logic.TON:
		return []logic.Stmt{firstOf(restIf(logic.Not(in)), startIf(logic.Not(was)), advance), b.set(logic.Q, is(logic.Done))}
	case logic.TOF:
		return []logic.Stmt{firstOf(restIf(in), startIf(was), advance), b.set(logic.Q, logic.Or(in, is(logic.Running)))}
	default:
		return []logic.Stmt{
			firstOf(startIf(logic.And(in, logic.Not(was))), advance),
			restIf(logic.And(is(logic.Done), logic.Not(in))),
			b.set(logic.Q, is(logic.Running)),
		}
	}
}

func (b spelledOut) counter(kind logic.Kind) []logic.Stmt {
	value, preset, zero := b.pin(logic.CV), b.pin(logic.PV), b.number(logic.CV, 0)
	up, down := logic.And(b.pin(logic.CU), logic.Not(b.pin(logic.M))), logic.And(b.pin(logic.CD), logic.Not(b.pin(logic.MD)))
	if kind == logic.CTUD { // both at once count as neither
		up, down = logic.And(up, logic.Not(down)), logic.And(down, logic.Not(up))
	}
	reset, load := when(b.pin(logic.R), b.set(logic.CV, zero)), when(b.pin(logic.LD), b.set(logic.CV, preset))
	add := when(logic.And(up, binary(value, logic.OpLt, preset)), b.set(logic.CV, binary(value, logic.OpAdd, b.number(logic.CV, 1))))
	take := when(logic.And(down, binary(value, logic.OpGt, zero)), b.set(logic.CV, binary(value, logic.OpSub, b.number(logic.CV, 1))))
	full, empty := binary(value, logic.OpGe, preset), binary(value, logic.OpLe, zero)
	noteUp, noteDown := b.set(logic.M, b.pin(logic.CU)), b.set(logic.MD, b.pin(logic.CD))
	switch kind {
	case logic.CTU:
		return []logic.Stmt{firstOf(reset, add), b.set(logic.Q, full), noteUp}
	case logic.CTD:
		return []logic.Stmt{firstOf(load, take), b.set(logic.Q, empty), noteDown}
	default:
		return []logic.Stmt{firstOf(reset, load, add, take), b.set(logic.QU, full), b.set(logic.QD, empty), noteUp, noteDown}
	}
}
