package export_test

import (
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// awkwardNames are what logs call their tags, and what an export must survive.
var awkwardNames = []string{
	"step", "Förderband läuft", "1st", "a", "A", `<script>`, `"a&b"`, "x *) END_PROGRAM (*", "TON", "a_1", "]]>", "INT_TO_REAL", "电机",
}

// author writes random programs with every kind of statement but loops.
type author struct {
	*rand.Rand
	p                    *logic.Program
	bits, words          []logic.Ref // readable
	coils, wordsToAssign []logic.Ref
}

func pick[T any](a *author, among ...T) T { return among[a.IntN(len(among))] }

func randomProgram(seed uint64) *logic.Program {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 0)), p: &logic.Program{Period: 20 * time.Millisecond, Comment: "(* <b> *) & {x}"}}
	names := a.Perm(len(awkwardNames))
	add := func(t logic.Type, at tag.Address) logic.Ref {
		name := awkwardNames[names[len(a.p.Slots)]]
		return a.p.Add(logic.Slot{Name: name, Comment: name, Type: t, Address: at, Init: []int64{a.Int64N(2)}})
	}
	for i := range 3 {
		a.coils = append(a.coils, add(logic.Bool, tag.BitAt(tag.Output, i)))
		a.bits = append(a.bits, add(logic.Bool, tag.BitAt(tag.Input, i)), a.coils[i])
	}
	a.coils = append(a.coils, add(logic.Bool, tag.Address{}))
	a.wordsToAssign = []logic.Ref{add(logic.Int, tag.WordAt(tag.Output, 0)), add(logic.Int, tag.Address{})}
	a.bits = append(a.bits, a.coils[3])
	a.words = append([]logic.Ref{add(logic.Int, tag.WordAt(tag.Input, 0))}, a.wordsToAssign...)
	for range 2 {
		kind := logic.Kind(a.IntN(int(logic.FTrig) + 1))
		id := a.p.AddBlock(pick(a, awkwardNames...), kind)
		a.bits = append(a.bits, a.p.Pin(id, kind.Outputs()[0]))
		if kind.IsCounter() {
			a.words = append(a.words, a.p.Pin(id, logic.CV))
		}
	}
	a.p.Body = a.stmts(2, 4+a.IntN(4))
	return a.p
}

func (a *author) stmts(depth, n int) (body []logic.Stmt) {
	for range n {
		body = append(body, a.stmt(depth)...)
	}
	return body
}

func (a *author) stmt(depth int) []logic.Stmt {
	inner := func() []logic.Stmt { return a.stmts(depth-1, a.IntN(3)) }
	var s logic.Stmt
	switch a.IntN(4 + 4*min(depth, 1)) {
	case 0:
		s = logic.Assign{To: pick(a, a.coils...), Value: a.boolean(2)}
	case 1:
		s = logic.Assign{To: pick(a, a.coils...), Value: logic.BoolConst(a.IntN(2) == 0)}
	case 2:
		s = logic.Assign{To: pick(a, a.wordsToAssign...), Value: a.integer(1)}
	case 3:
		return a.call()
	case 4, 5:
		s = logic.If{Cond: a.boolean(a.IntN(3)), Then: inner(), Else: inner()}
	case 6:
		s = logic.Case{On: pick(a, a.words...), Else: inner(), Arms: []logic.Arm{
			{Ranges: []logic.Range{{Low: 0, High: 0}}, Comment: "*) idle", Body: inner()},
			{Ranges: []logic.Range{{Low: -1, High: -1}, {Low: 1, High: 2}}, Body: inner()},
		}}
	default:
		s = logic.Rung{Comment: pick(a, awkwardNames...), Body: inner()}
	}
	return []logic.Stmt{s}
}

func (a *author) call() []logic.Stmt {
	id := logic.BlockID(a.IntN(len(a.p.Blocks)))
	kind, call := a.p.Blocks[id].Kind, logic.Call{Block: id}
	for _, pin := range kind.Inputs() {
		value := a.boolean(1)
		switch pin {
		case logic.PT:
			value = logic.TimeConst(time.Duration(a.IntN(4)) * a.p.Period)
		case logic.PV:
			value = logic.Const{Type: logic.Int, Value: 2}
		}
		call.Args = append(call.Args, logic.Arg{Pin: pin, Value: value})
	}
	copied := logic.Assign{To: pick(a, a.coils...), Value: a.p.Pin(id, kind.Outputs()[0])}
	return []logic.Stmt{call, copied}[:1+a.IntN(2)]
}

func (a *author) boolean(depth int) logic.Expr {
	if depth == 0 {
		return pick(a, a.bits...)
	}
	switch a.IntN(7) {
	case 0:
		return pick(a, a.bits...)
	case 1:
		return logic.Unary{Op: logic.OpNot, X: a.boolean(depth - 1)}
	case 2:
		return logic.Binary{Op: pick(a, logic.OpEq, logic.OpNe, logic.OpLt, logic.OpGe), X: pick(a, a.words...), Y: a.integer(0)}
	case 3:
		return logic.Select{Cond: a.boolean(depth - 1), Then: a.boolean(depth - 1), Else: a.boolean(0)}
	default:
		return logic.Binary{Op: pick(a, logic.OpAnd, logic.OpAnd, logic.OpOr, logic.OpOr, logic.OpXor, logic.OpEq), X: a.boolean(depth - 1), Y: a.boolean(depth - 1)}
	}
}

func (a *author) integer(depth int) logic.Expr {
	switch a.IntN(2 + 3*depth) {
	case 0:
		return logic.Const{Type: logic.Int, Value: a.Int64N(4) - 1}
	case 1:
		return pick(a, a.words...)
	case 2:
		return logic.Convert{To: logic.Int, X: a.boolean(1)}
	default:
		return logic.Binary{Op: pick(a, logic.OpAdd, logic.OpSub, logic.OpMin), X: pick(a, a.words...), Y: a.integer(0)}
	}
}
