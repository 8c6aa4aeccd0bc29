package recovered

import (
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Lower returns the program in the form that runs, exports and is verified.
// The evidence for each rung becomes its comment.
func (p *Program) Lower() (*logic.Program, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	l := &lowering{
		out: &logic.Program{
			Name:    "recovered",
			Comment: strings.Join(append([]string{"Recovered from logs by Understudy."}, p.Notes...), "\n"),
			Period:  p.Scan,
		},
		names:   newNames(p),
		tags:    map[string]logic.Ref{},
		written: map[string]bool{},
		memory:  map[string]logic.Ref{},
		steps:   map[string]logic.Ref{},
	}
	all := p.Table.All()
	for i, ref := range l.out.AddTags(all) {
		l.tags[all[i].Name] = ref
	}
	for _, name := range p.Unsigned {
		slot := &l.out.Slots[l.tags[name]]
		if slot.Type.IsSigned() {
			slot.Type += logic.USInt - logic.SInt
		}
	}
	for _, m := range p.Modules {
		for _, r := range m.Rungs {
			l.rung(r)
			l.endRung(p.comment(r))
		}
	}
	l.rememberAll()
	return l.out, l.out.Check()
}

type lowering struct {
	out     *logic.Program
	names   *names
	tags    map[string]logic.Ref
	written map[string]bool      // the outputs of the rungs so far
	memory  map[string]logic.Ref // by key, the slot in which a block or an edge leaves its result
	steps   map[string]logic.Ref // by name, each sequence's step number
	body    []logic.Stmt         // of the rung in hand
	after   []logic.Stmt         // to run at the end of that rung
	lasts   []lastValue
}

// lastValue is a slot that must hold x by the end of each scan.
type lastValue struct {
	slot logic.Ref
	x    Expr
}

func (l *lowering) emit(s ...logic.Stmt) { l.body = append(l.body, s...) }

func (l *lowering) endRung(comment string) {
	l.out.Body = append(l.out.Body, logic.Rung{Comment: comment, Body: append(l.body, l.after...)})
	l.body, l.after = nil, nil
}

func (l *lowering) rung(r Rung) {
	l.names.nameBlocks(r)
	switch {
	case r.Coil != nil:
		l.emit(logic.Assign{To: l.tags[r.Coil.Output], Value: l.expr(r.Coil.When)})
	case r.SetReset != nil:
		coil := l.tags[r.SetReset.Output]
		set, reset := l.anyOf(r.SetReset.Set), l.anyOf(r.SetReset.Reset)
		l.emit(logic.If{
			Cond: coil,
			Then: []logic.Stmt{logic.Assign{To: coil, Value: logic.Not(reset)}},
			Else: []logic.Stmt{logic.Assign{To: coil, Value: set}},
		})
	default:
		l.sequence(r.Sequence)
	}
	for _, name := range r.Outputs() {
		l.written[name] = true
	}
}

func (l *lowering) anyOf(rules []Rule) logic.Expr {
	var terms []logic.Expr
	for _, rule := range rules {
		terms = append(terms, l.expr(rule.When))
	}
	return logic.Or(terms...)
}

func (l *lowering) sequence(s *Sequence) {
	step := l.out.Add(logic.Slot{Name: l.names.sequence, Type: logic.Int})
	l.steps[l.names.sequence] = step
	// choose returns an IF with an ELSIF for each further transition.
	choose := func(transitions []Transition, otherwise ...logic.Stmt) []logic.Stmt {
		var guards []logic.Expr
		for _, t := range transitions {
			guards = append(guards, l.expr(t.When))
		}
		for i, t := range slices.Backward(transitions) {
			move := logic.Assign{To: step, Value: integer(int64(t.To))}
			otherwise = []logic.Stmt{logic.If{Cond: guards[i], Then: []logic.Stmt{move}, Else: otherwise}}
		}
		return otherwise
	}
	cycle := logic.Case{On: step}
	for i, stage := range s.Steps {
		cycle.Arms = append(cycle.Arms, logic.Arm{
			Ranges:  []logic.Range{{Low: int64(i), High: int64(i)}},
			Comment: stage.comment(),
			Body:    choose(stage.Next),
		})
	}
	l.emit(choose(s.Anywhere, cycle)...)
	for _, name := range s.Outputs {
		var in []logic.Expr
		for i, stage := range s.Steps {
			if slices.Contains(stage.On, name) {
				in = append(in, l.inStep(int64(i)))
			}
		}
		l.emit(logic.Assign{To: l.tags[name], Value: logic.Or(in...)})
	}
}

func (l *lowering) inStep(n int64) logic.Expr {
	return logic.Binary{Op: logic.OpEq, X: l.steps[l.names.sequence], Y: integer(n)}
}

// expr returns x's value, after emitting the calls of the blocks that it reads
// and that have not run yet.
func (l *lowering) expr(x Expr) logic.Expr {
	switch x.Op {
	case False, True:
		return logic.BoolConst(x.Op == True)
	case Tag:
		return l.tags[x.Tag]
	case AtLeast, Above:
		return l.compare(x, logic.OpGe, logic.OpGt)
	case Step:
		return l.inStep(x.N)
	case Not:
		if op := x.Args[0].Op; op == AtLeast || op == Above {
			return l.compare(x.Args[0], logic.OpLt, logic.OpLe)
		}
		return logic.Not(l.expr(x.Args[0]))
	case And:
		return logic.And(l.exprs(x.Args)...)
	case Or:
		return logic.Or(l.exprs(x.Args)...)
	case Xor:
		return logic.Binary{Op: logic.OpXor, X: l.expr(x.Args[0]), Y: l.expr(x.Args[1])}
	case Last:
		return l.last(x)
	case Count:
		return l.reading(l.block(x), x)
	default:
		return l.block(x)
	}
}

func (l *lowering) exprs(xs []Expr) []logic.Expr {
	values := make([]logic.Expr, len(xs))
	for i, x := range xs {
		values[i] = l.expr(x)
	}
	return values
}

func (l *lowering) compare(x Expr, withNumber, withInput logic.Op) logic.Expr {
	input := l.tags[x.Tag]
	own := l.out.TypeOf(input)
	wide := func(r logic.Ref) logic.Expr { return logic.Convert{To: logic.LInt, X: r} }
	switch other := l.tags[x.Other]; {
	case x.Op == Above && l.out.TypeOf(other) == own:
		return logic.Binary{Op: withInput, X: input, Y: other}
	case x.Op == Above:
		return logic.Binary{Op: withInput, X: wide(input), Y: wide(other)}
	case own.Wrap(x.N) != x.N:
		return logic.Binary{Op: withNumber, X: wide(input), Y: logic.Const{Type: logic.LInt, Value: x.N}}
	default:
		return logic.Binary{Op: withNumber, X: input, Y: logic.Const{Type: own, Value: x.N}}
	}
}

// last lowers a Last. An output that is still to be written holds its last
// value itself; anything else is copied at the end of the scan.
func (l *lowering) last(x Expr) logic.Expr {
	of := x.Args[0]
	if of.Op == Tag && !l.written[of.Tag] && !l.isInput(of.Tag) {
		return l.tags[of.Tag]
	}
	key := l.names.key(x)
	if slot, ok := l.memory[key]; ok {
		return slot
	}
	name := "value"
	if of.Op == Tag {
		name = of.Tag
	}
	slot := l.out.Add(logic.Slot{Name: l.names.like(name + "_last")})
	l.memory[key] = slot
	if !of.contains(Step) {
		l.lasts = append(l.lasts, lastValue{slot: slot, x: of})
		return slot
	}
	// The step number will have moved on by the end of the scan.
	now := l.out.Add(logic.Slot{Name: l.names.like(name + "_now")})
	l.emit(logic.Assign{To: slot, Value: now}, logic.Assign{To: now, Value: l.expr(of)})
	return slot
}

func (l *lowering) isInput(name string) bool {
	return l.out.Slots[l.tags[name]].Address.Area == tag.Input
}

// rememberAll ends the scan by keeping the values that a Last will read. The
// longer expressions go first, since they may read the shorter ones' slots.
func (l *lowering) rememberAll() {
	type kept struct {
		size int
		logic.Assign
	}
	var all []kept
	for len(l.lasts) > 0 { // lowering one may add more
		v := l.lasts[0]
		l.lasts = l.lasts[1:]
		all = append(all, kept{len(v.x.key()), logic.Assign{To: v.slot, Value: l.expr(v.x)}})
	}
	slices.SortStableFunc(all, func(a, b kept) int { return b.size - a.size })
	for _, k := range all {
		l.emit(k.Assign)
	}
	if len(all) > 0 {
		l.endRung("Values that the next scan reads.")
	}
}

func integer(n int64) logic.Const { return logic.Const{Type: logic.Int, Value: n} }
