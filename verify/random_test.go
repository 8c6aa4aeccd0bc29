package verify

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

const testPeriod = 20 * time.Millisecond

// author writes a random program. With a twist, one of its choices goes another
// way, which gives a mutant of the program of the same seed.
type author struct {
	logic.Program
	rand           *rand.Rand
	choices, twist int

	bools, writable []logic.Ref
	counts, times   []logic.Ref
	step, scans     logic.Ref
}

func (a *author) pick(n int) int {
	choice := a.rand.IntN(n)
	if a.choices++; a.choices == a.twist {
		return (choice + 1) % n
	}
	return choice
}

func oneOf[T any](a *author, items ...T) T { return items[a.pick(len(items))] }

func located(p *logic.Program, name, address string, t logic.Type) logic.Ref {
	at, err := tag.ParseAddress(address)
	if err != nil {
		panic(err)
	}
	return p.Add(logic.Slot{Name: name, Type: t, Address: at})
}

// smallProgram has few enough states to try them all.
func smallProgram(seed uint64, twist int) (p *logic.Program, choices int) {
	a := &author{rand: rand.New(rand.NewPCG(seed, 0)), twist: twist}
	a.Period = testPeriod
	for i := range 2 {
		a.bools = append(a.bools, located(&a.Program, fmt.Sprint("x", i), fmt.Sprint("%IX0.", i), logic.Bool))
		a.writable = append(a.writable, located(&a.Program, fmt.Sprint("y", i), fmt.Sprint("%QX0.", i), logic.Bool))
	}
	a.writable = append(a.writable, a.Add(logic.Slot{Name: "m", Type: logic.Bool, Init: []int64{int64(a.pick(2))}}))
	a.bools = append(a.bools, a.writable...)
	a.step, a.scans = a.Add(logic.Slot{Name: "step", Type: logic.Int}), a.Add(logic.Slot{Name: "n", Type: logic.Int})
	a.counts = []logic.Ref{a.step, a.scans}
	for range 2 + a.rand.IntN(3) {
		a.Body = append(a.Body, a.stmt(2))
	}
	for _, y := range a.writable[:2] {
		last := a.bools[len(a.bools)-1-a.pick(3)]
		a.Body = append(a.Body, logic.Assign{To: y, Value: logic.Binary{Op: oneOf(a, logic.OpAnd, logic.OpOr, logic.OpXor), X: last, Y: a.condition(1)}})
	}
	return &a.Program, a.choices
}

func (a *author) small(n int) logic.Expr {
	return logic.Const{Type: logic.Int, Value: int64(a.pick(n))}
}

// preset is off the grid of scans half the time.
func (a *author) preset() logic.Expr {
	return logic.TimeConst(time.Duration(a.pick(24)) * testPeriod / 2)
}

func (a *author) condition(depth int) logic.Expr {
	switch dice := a.rand.IntN(10); {
	case depth > 0 && dice < 5:
		return logic.Binary{Op: oneOf(a, logic.OpAnd, logic.OpOr, logic.OpAnd, logic.OpXor), X: a.condition(depth - 1), Y: a.condition(depth - 1)}
	case dice == 5:
		return logic.Binary{Op: oneOf(a, logic.OpEq, logic.OpGe, logic.OpLt), X: oneOf(a, a.counts...), Y: a.small(5)}
	case dice == 6 && len(a.times) > 0:
		return logic.Binary{Op: oneOf(a, logic.OpEq, logic.OpGe, logic.OpLt), X: oneOf(a, a.times...), Y: a.preset()}
	default:
		x := oneOf(a, a.bools...)
		return oneOf(a, logic.Expr(x), logic.Expr(x), logic.Not(x))
	}
}

func (a *author) stmt(depth int) logic.Stmt {
	body := func() []logic.Stmt { return []logic.Stmt{a.stmt(depth - 1)} }
	switch dice := a.rand.IntN(10); {
	case dice == 0 && depth > 0:
		return logic.If{Cond: a.condition(1), Then: body(), Else: body()}
	case dice == 1 && depth > 0:
		c := logic.Case{On: a.step}
		for i := range int64(3) {
			leave := logic.If{Cond: a.condition(1), Then: []logic.Stmt{logic.Assign{To: a.step, Value: a.small(3)}}}
			c.Arms = append(c.Arms, logic.Arm{Ranges: []logic.Range{{Low: i, High: i}}, Body: append(body(), leave)})
		}
		return c
	case dice == 2:
		more := logic.Binary{Op: logic.OpAdd, X: a.scans, Y: logic.Const{Type: logic.Int, Value: 1}}
		more = logic.Binary{Op: logic.OpMin, X: more, Y: a.small(12)}
		return logic.Assign{To: a.scans, Value: logic.Select{Cond: a.condition(1), Then: more, Else: oneOf(a, a.small(1), logic.Expr(a.scans))}}
	case dice < 9 && len(a.Blocks) < 3:
		return a.call(logic.Kind(a.rand.IntN(int(logic.FTrig)+1) >> a.rand.IntN(3)))
	default:
		return logic.Assign{To: oneOf(a, a.writable...), Value: a.condition(2)}
	}
}

func (a *author) call(kind logic.Kind) logic.Stmt {
	call := logic.Call{Block: a.AddBlock(fmt.Sprint("B", len(a.Blocks)), kind)}
	for _, pin := range kind.Outputs() {
		switch r := a.Pin(call.Block, pin); pin {
		case logic.ET:
			a.times = append(a.times, r)
		case logic.CV:
			a.counts = append(a.counts, r)
		default:
			a.bools = append(a.bools, r)
		}
	}
	for _, pin := range kind.Inputs() {
		arg := logic.Arg{Pin: pin, Value: a.condition(1)}
		switch {
		case pin == logic.PV:
			arg.Value = a.small(6)
		case pin == logic.PT && a.rand.IntN(5) == 0:
			arg.Value = logic.Select{Cond: arg.Value, Then: a.preset(), Else: a.preset()}
		case pin == logic.PT:
			arg.Value = a.preset()
		}
		call.Args = append(call.Args, arg)
	}
	return call
}
