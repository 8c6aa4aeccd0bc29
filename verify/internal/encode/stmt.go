package encode

import (
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// openRounds is how often a loop is unrolled whose end depends on the state or
// the inputs, and Overrun says that this was too few.
const (
	openRounds = 128
	Overrun    = "a loop whose end depends on the inputs can go round more than 128 times in a scan"
)

// scan executes programs on circuits instead of numbers.
type scan struct {
	*System
	unit    *Unit
	cells   []value
	journal []entry // what the stores overwrote, so that a branch can be undone
	rounds  int     // of all loops together, which no one run can exceed

	tabulate bool
	unknowns map[string]circuit.Word
	written  map[Cell]bool
	longest  map[Cell]int // the bits of age that each timer's presets call for

	stopped func() error
	err     error
}

type entry struct {
	cell Cell
	old  value
}

func inputsOf(p *logic.Program) []logic.Ref { return p.Located(tag.Input) }

func (s *scan) run(u *Unit) {
	s.unit, s.rounds = u, 0
	for i, r := range inputsOf(u.Program) {
		t := u.Program.Slots[r].Type
		s.cells[u.Cell(r)] = plain(circuit.Word(s.Inputs[u.Inputs[i]]).Wrap(t.Bits(), isSigned(t)))
	}
	s.eachTimer(s.growOlder)
	s.stmts(u.Program.Body)
	s.eachTimer(s.capAge)
}

func (s *scan) healthy() bool {
	if s.err == nil {
		s.err = s.stopped()
	}
	if len(s.Nodes) > maxNodes || s.rounds >= logic.WatchdogRounds {
		s.err = ErrTooLarge
	}
	return s.err == nil
}

func (s *scan) store(c Cell, v value) {
	s.journal = append(s.journal, entry{c, s.cells[c]})
	s.cells[c], s.written[c] = v, true
}

func (s *scan) raise(c Cell, when circuit.Lit) {
	if when != circuit.False {
		s.store(c, boolean(s.Or(s.cells[c].truth(), when)))
	}
}

func (s *scan) fail(when circuit.Lit) { s.raise(s.unit.Fault, when) }

// exited is the cell that is set from an EXIT to the end of its loop.
func (s *scan) exited() Cell { return Cell(s.encoder.Cells) }

func (s *scan) test(cond logic.Expr) circuit.Lit {
	v, _ := s.eval(cond, circuit.True)
	return v.truth()
}

// try runs work, undoes it, and returns what it would have changed.
func (s *scan) try(work func()) map[Cell]value {
	mark, changes := len(s.journal), map[Cell]value{}
	work()
	for _, e := range slices.Backward(s.journal[mark:]) {
		if _, ok := changes[e.cell]; !ok {
			changes[e.cell] = s.cells[e.cell]
		}
		s.cells[e.cell] = e.old
	}
	s.journal = s.journal[:mark]
	return changes
}

// branch has the effect of then where cond holds, and of otherwise elsewhere.
func (s *scan) branch(cond circuit.Lit, then, otherwise func()) {
	switch cond {
	case circuit.True:
		then()
		return
	case circuit.False:
		otherwise()
		return
	}
	a, b := s.try(then), s.try(otherwise)
	changed := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(changed)
	for _, c := range slices.Compact(changed) {
		after := func(changes map[Cell]value) value {
			if v, ok := changes[c]; ok {
				return v
			}
			return s.cells[c]
		}
		s.store(c, s.choose(cond, after(a), after(b)))
	}
}

func nothing() {}

func (s *scan) block(body []logic.Stmt) func() { return func() { s.stmts(body) } }

func (s *scan) stmts(body []logic.Stmt) {
	for i, stmt := range body {
		if !s.healthy() {
			return
		}
		if exited := s.cells[s.exited()].truth(); exited != circuit.False {
			s.branch(exited, nothing, func() {
				s.store(s.exited(), number(0))
				s.stmts(body[i:])
			})
			return
		}
		s.stmt(stmt)
	}
}

func (s *scan) stmt(stmt logic.Stmt) {
	switch stmt := stmt.(type) {
	case logic.Assign:
		s.assign(stmt.To, stmt.Value)
	case logic.If:
		s.branch(s.test(stmt.Cond), s.block(stmt.Then), s.block(stmt.Else))
	case logic.Case:
		s.arms(stmt, stmt.Arms)
	case logic.For:
		s.assign(stmt.Counter, stmt.From)
		step := logic.Assign{To: stmt.Counter, Value: logic.Binary{Op: logic.OpAdd, X: stmt.Counter, Y: stmt.By}}
		s.loop(stmt.Continues(s.unit.Program.Slots[stmt.Counter].Type), append(slices.Clip(stmt.Body), step), openRounds)
	case logic.While:
		s.loop(stmt.Cond, stmt.Body, openRounds)
	case logic.Exit:
		s.store(s.exited(), number(1))
	case logic.Call:
		for _, arg := range stmt.Args {
			s.assign(s.unit.Program.Pin(stmt.Block, arg.Pin), arg.Value)
		}
		s.call(stmt.Block)
	case logic.Rung:
		s.stmts(stmt.Body)
	}
}

func (s *scan) assign(to logic.Target, x logic.Expr) {
	v, _ := s.eval(x, circuit.True)
	switch to := to.(type) {
	case logic.Ref:
		s.store(s.unit.Cell(to), v)
	case logic.Element:
		s.elements(to, circuit.True, func(c Cell, chosen circuit.Lit) { s.store(c, s.choose(chosen, v, s.cells[c])) })
	}
}

func (s *scan) arms(stmt logic.Case, arms []logic.Arm) {
	if len(arms) == 0 {
		s.stmts(stmt.Else)
		return
	}
	matches := s.test(arms[0].Matches(stmt.On, s.unit.Program.TypeOf(stmt.On)))
	s.branch(matches, s.block(arms[0].Body), func() { s.arms(stmt, arms[1:]) })
}

// loop unrolls a loop. Each round that may or may not happen holds the rest of
// the loop within it, where the counter is still a constant; open says how
// many more of those there may be.
func (s *scan) loop(cond logic.Expr, body []logic.Stmt, open int) {
	rest := func(when circuit.Lit, before []logic.Stmt) {
		if open == 0 {
			s.raise(s.unit.Overrun, s.And(when, s.cells[s.unit.Fault].truth().Not()))
			return
		}
		s.branch(when, func() {
			s.stmts(before)
			s.loop(cond, body, open-1)
		}, nothing)
	}
	for ; s.healthy(); s.rounds++ {
		if exited := s.cells[s.exited()].truth(); exited != circuit.False {
			s.store(s.exited(), number(0))
			if exited != circuit.True {
				rest(exited.Not(), nil)
			}
			return
		}
		switch again := s.test(cond); again {
		case circuit.False:
			return
		case circuit.True:
			s.stmts(body)
		default:
			s.rounds++
			rest(again, body)
			return
		}
	}
}
