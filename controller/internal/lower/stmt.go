package lower

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// flow lowers RETURN, CONTINUE and jumps, which logic does not have. Each sets
// a slot to say how far to skip, and what follows runs only while that is 0.
type flow struct {
	skip   logic.Ref
	skips  int // how many statements so far set skip
	loops  int
	labels map[string]label // those that jumps are waiting for
}

type label struct {
	code int64
	jump *syntax.Jump
}

// The values of a flow's slot.
const (
	running = iota
	toNextRound
	toEnd
	toFirstLabel
)

func code(n int64) logic.Const { return logic.Const{Type: logic.DInt, Value: n} }

func (l *lowering) skipTo(target int64) {
	f := l.frame
	if f.skips == 0 {
		f.skip = l.temporary("skip", logic.DInt)
	}
	f.skips++
	l.emit(logic.Assign{To: f.skip, Value: code(target)})
}

// resume emits the point at which skipping to target ends.
func (l *lowering) resume(target int64) {
	skip := l.frame.skip
	l.when(op(logic.OpEq, skip, code(target)), []logic.Stmt{logic.Assign{To: skip, Value: code(running)}})
}

// body lowers the whole code of the current frame.
func (l *lowering) body(stmts []syntax.Stmt) {
	f := l.frame
	lowered := l.block(stmts)
	var lost *syntax.Jump
	for _, waiting := range f.labels {
		if lost == nil || waiting.jump.Line < lost.Line {
			lost = waiting.jump
		}
	}
	if lost != nil {
		syntax.Fail(lost, "no later rung has the label %s; a jump backwards is not supported", lost.Label)
	}
	if f.skips > 0 {
		l.emit(logic.Assign{To: f.skip, Value: code(running)})
	}
	l.emit(lowered...)
}

func (l *lowering) block(stmts []syntax.Stmt) []logic.Stmt {
	if len(stmts) == 0 {
		return nil
	}
	defer l.nest(stmts[0])()
	f := l.frame
	before := f.skips
	return l.capture(func() {
		for _, s := range stmts {
			if r, ok := s.(*syntax.Rung); ok {
				if waiting, ok := f.labels[syntax.Key(r.Label)]; ok {
					l.resume(waiting.code)
					delete(f.labels, syntax.Key(r.Label))
				}
			}
			guard := logic.Expr(logic.BoolConst(true))
			if f.skips > before {
				guard = op(logic.OpEq, f.skip, code(running))
			}
			l.when(guard, l.placed(s))
		}
	})
}

// placed lowers a statement, with its place if it can fault.
func (l *lowering) placed(s syntax.Stmt) []logic.Stmt {
	l.spend(s, 1)
	outer := l.risky
	l.risky = false
	stmts := l.capture(func() { l.stmt(s) })
	if l.risky && l.host == nil {
		stmts = []logic.Stmt{logic.Rung{Place: s.At().FileLine(), Body: stmts}}
	}
	l.risky = outer
	return stmts
}

func (l *lowering) stmt(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.Assign:
		l.assign(s, l.place(s.To), l.expr(s.Value))
	case *syntax.Call:
		l.call(s)
	case *syntax.Box:
		l.box(s)
	case *syntax.Rung:
		l.emit(logic.Rung{Comment: s.Comment, Place: s.FileLine(), Body: l.block(s.Body)})
	case *syntax.Script:
		l.emit(l.block(s.Stmts)...)
	case *syntax.If:
		l.branches(s.Branches, s.Else)
	case *syntax.Case:
		l.cases(s)
	case *syntax.For:
		l.countedLoop(s)
	case *syntax.Loop:
		l.loop(s)
	case *syntax.Leave:
		l.leave(s)
	case *syntax.Jump:
		f, key := l.frame, syntax.Key(s.Label)
		if f.labels == nil {
			f.labels = map[string]label{}
		}
		if _, ok := f.labels[key]; !ok {
			f.labels[key] = label{toFirstLabel + int64(f.skips), s}
		}
		l.skipTo(f.labels[key].code)
	}
}

func (l *lowering) leave(s *syntax.Leave) {
	switch {
	case s.Keyword == "RETURN":
		l.skipTo(toEnd)
	case l.frame.loops == 0:
		syntax.Fail(s, "%s stands outside any loop", s.Keyword)
	case s.Keyword == "EXIT":
		l.emit(logic.Exit{})
	default:
		l.skipTo(toNextRound)
	}
}

func (l *lowering) branches(branches []syntax.Branch, otherwise []syntax.Stmt) {
	if len(branches) == 0 {
		l.emit(l.block(otherwise)...)
		return
	}
	l.emit(logic.If{
		Cond: l.typed(branches[0].Cond, logic.Bool),
		Then: l.block(branches[0].Body),
		Else: l.capture(func() { l.branches(branches[1:], otherwise) }),
	})
}

func (l *lowering) cases(s *syntax.Case) {
	on := l.scalar(s.On)
	if !on.typ.IsInteger() {
		syntax.Fail(s.On, "CASE needs an integer or an enumeration, not %s", on.describe())
	}
	lowered := logic.Case{On: on.x}
	for _, arm := range s.Arms {
		var ranges []logic.Range
		for _, r := range arm.Ranges {
			low, high := l.constant(r.Low, on.typ).Value, l.constant(r.High, on.typ).Value
			if low > high {
				syntax.Fail(r.Low, "the range %d..%d is empty", low, high)
			}
			ranges = append(ranges, logic.Range{Low: low, High: high})
		}
		lowered.Arms = append(lowered.Arms, logic.Arm{Ranges: ranges, Body: l.block(arm.Body)})
	}
	lowered.Else = l.block(s.Else)
	l.emit(lowered)
}

// round lowers the body of a loop.
func (l *lowering) round(stmts []syntax.Stmt) []logic.Stmt {
	f := l.frame
	before := f.skips
	f.loops++
	defer func() { f.loops-- }()
	l.risky = true
	return l.capture(func() {
		l.emit(l.block(stmts)...)
		if f.skips > before {
			l.resume(toNextRound)
			l.exitIf(op(logic.OpNe, f.skip, code(running)))
		}
	})
}

func (l *lowering) exitIf(cond logic.Expr) { l.when(cond, []logic.Stmt{logic.Exit{}}) }

func (l *lowering) loop(s *syntax.Loop) {
	cond := logic.Expr(logic.BoolConst(true))
	body := l.capture(func() {
		if s.While != nil {
			// A condition that calls a function is tested inside the loop.
			if test := l.typed(s.While, logic.Bool); len(l.out) == 0 {
				cond = test
			} else {
				l.exitIf(logic.Not(test))
			}
		}
		l.emit(l.round(s.Body)...)
		if s.Until != nil {
			l.exitIf(l.typed(s.Until, logic.Bool))
		}
	})
	l.emit(logic.While{Cond: cond, Body: body})
}

func (l *lowering) countedLoop(s *syntax.For) {
	counter := l.place(s.Counter)
	t := counter.typ()
	if !counter.v.single() || !t.IsInteger() || counter.v.constant {
		syntax.Fail(s.Counter, "FOR must count an integer variable, which %s is not", s.Counter)
	}
	loop := logic.For{From: l.typed(s.From, t), To: l.typed(s.To, t), By: logic.Const{Type: t, Value: 1}}
	if s.By != nil {
		loop.By = l.typed(s.By, t)
	}
	loop.Body = l.round(s.Body)
	counter.v.written = true
	var plain bool
	if loop.Counter, plain = l.read(counter).x.(logic.Ref); plain {
		l.emit(loop)
		return
	}
	// The counter is part of something, so a slot of its own stands in for it.
	loop.Counter = l.temporary("round", t)
	store := l.capture(func() { l.write(s, counter, loop.Counter) })
	loop.Body = slices.Concat(store, loop.Body, []logic.Stmt{logic.Assign{To: loop.Counter, Value: l.read(counter).x}})
	l.emit(loop)
	l.emit(store...)
}
