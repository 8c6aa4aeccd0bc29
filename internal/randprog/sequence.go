package randprog

import "github.com/understudy-plc/understudy/controller/logic"

// sequence is a cycle of steps. Each step switches one drive, or none, and
// ends on that drive's sensor, on a button or after a dwell. A cycle may skip
// a step on a selector, and may have a button that aborts it.
func (a *author) sequence() logic.Expr {
	step := a.memory(logic.Int)
	at := func(i int) logic.Expr { return logic.Binary{Op: logic.OpEq, X: step, Y: integer(i)} }
	goTo := func(i int) []logic.Stmt { return []logic.Stmt{logic.Assign{To: step, Value: integer(i)}} }

	type drive struct {
		coil   logic.Ref
		sensor logic.Expr
		on     bool
		steps  []logic.Expr
	}
	drives := make([]drive, a.between(2, 4))
	for i := range drives {
		drives[i].coil = a.coil()
		drives[i].sensor = a.feedback(drives[i].coil)
	}

	steps := len(drives) + a.between(1, 4)
	guards := []logic.Expr{a.cause(a.button)}
	for i := 1; i < steps; i++ {
		d := &drives[a.rng.IntN(len(drives))]
		if i <= len(drives) {
			d = &drives[i-1]
		}
		switched := i <= len(drives) || a.chance(0.75)
		d.on = d.on != switched
		switch r := a.rng.Float64(); {
		case switched && r < 0.6 && d.on:
			guards = append(guards, d.sensor)
		case switched && r < 0.6:
			guards = append(guards, logic.Not(d.sensor))
		case r < 0.9:
			guards = append(guards, a.timer(logic.TON, at(i)))
		default:
			guards = append(guards, a.button())
		}
		for j := range drives {
			if drives[j].on {
				drives[j].steps = append(drives[j].steps, at(i))
			}
		}
	}

	cycle, branch := logic.Case{On: step}, -1
	if a.chance(0.3) {
		branch = a.rng.IntN(steps - 1)
	}
	for i, guard := range guards {
		then := goTo((i + 1) % steps)
		if i == branch {
			then = []logic.Stmt{logic.If{Cond: a.lever(), Then: goTo((i + 2) % steps), Else: then}}
		}
		cycle.Arms = append(cycle.Arms, logic.Arm{
			Ranges: []logic.Range{{Low: int64(i), High: int64(i)}},
			Body:   []logic.Stmt{logic.If{Cond: guard, Then: then}},
		})
	}
	a.emit(cycle)
	if a.chance(0.25) {
		a.emit(logic.If{Cond: a.seldom(20), Then: goTo(0)})
	}
	for _, d := range drives {
		a.emit(logic.Assign{To: d.coil, Value: logic.Or(d.steps...)})
		a.outputs = append(a.outputs, d.coil)
	}
	return nil
}
