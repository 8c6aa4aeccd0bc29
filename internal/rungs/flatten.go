package rungs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/iecname"
)

// ErrNotLadder says that a program has something that a ladder cannot hold.
var ErrNotLadder = errors.New("a ladder has no loops and no arrays")

// maxRepeatedContacts is how many contacts a condition may cost, over all the
// rungs that it guards, before it gets a relay of its own.
const maxRepeatedContacts = 12

var always, never logic.Expr = logic.BoolConst(true), logic.BoolConst(false)

// Flatten rewrites a sound program as rungs. New relays take names from names.
func Flatten(p *logic.Program, names *iecname.Scope) (*Ladder, error) {
	loops := false
	logic.Walk(p.Body, func(s logic.Stmt) {
		switch s.(type) {
		case logic.For, logic.While:
			loops = true
		}
	})
	if loops || slices.ContainsFunc(p.Slots, func(s logic.Slot) bool { return s.Len > 0 }) {
		return nil, ErrNotLadder
	}
	flat := *p
	flat.Slots, flat.Body = slices.Clone(p.Slots), nil
	f := flattener{Ladder: Ladder{Program: &flat}, names: names, uses: countUses(p), mirrors: map[logic.Ref]logic.Ref{}}
	f.stmts(p.Body, always)
	return &f.Ladder, nil
}

type flattener struct {
	Ladder
	names    *iecname.Scope
	uses     map[logic.Ref]int
	mirrors  map[logic.Ref]logic.Ref // the relay that a block's output drives
	known    []knownValue
	comments []string   // for the next rung
	divides  bool       // the next rung has a DIV whose divisor may be 0
	power    logic.Expr // of the last rung, while it can take another coil
}

// countUses counts the reads of each slot. A call reads its block's pins.
func countUses(p *logic.Program) map[logic.Ref]int {
	uses := map[logic.Ref]int{}
	logic.Walk(p.Body, func(s logic.Stmt) {
		for _, x := range logic.Reads(s) {
			for _, r := range slotsOf(x) {
				uses[r]++
			}
		}
	})
	return uses
}

func slotsOf(x logic.Expr) (slots []logic.Ref) {
	logic.WalkExpr(x, func(x logic.Expr) {
		if r, ok := x.(logic.Ref); ok {
			slots = append(slots, r)
		}
	})
	return slots
}

// stmts emits statements that run where guard holds. The guard is made of
// contacts that none of them but the last can change.
func (f *flattener) stmts(body []logic.Stmt, guard logic.Expr) {
	if guard == never {
		return
	}
	for i := 0; i < len(body); i++ {
		switch s := body[i].(type) {
		case logic.Assign:
			f.assign(s.To.(logic.Ref), s.Value, guard)
		case logic.If:
			f.conditional(s, guard)
		case logic.Case:
			f.selection(s, guard)
		case logic.Call:
			if to, ok := f.onlyReader(s, body[i+1:]); ok && guard == always {
				f.call(s, guard, to)
				i++
			} else {
				f.call(s, guard, f.mirror(s.Block))
			}
		case logic.Rung:
			f.say(s.Comment)
			f.stmts(s.Body, guard)
		}
	}
}

func (f *flattener) say(comment string) {
	if comment != "" {
		f.comments = append(f.comments, comment)
	}
}

func (f *flattener) assign(to logic.Ref, value, guard logic.Expr) {
	switch {
	case f.Program.Slots[to].Type != logic.Bool:
		if guard != always {
			value = logic.Select{Cond: guard, Then: value, Else: to}
		}
		f.store(to, value)
	case value == always && guard != always:
		f.coil(guard, sink{to, Set})
	case value == never:
		f.coil(guard, sink{to, Reset})
	case guard == always && f.needsBox(value):
		f.store(to, value)
	default:
		kept := logic.And(f.contacts(guard, true), to)
		f.coil(logic.Or(logic.And(guard, f.contacts(value, false)), kept), sink{to, Plain})
	}
}

func (f *flattener) conditional(s logic.If, guard logic.Expr) {
	cond := f.contacts(s.Cond, false)
	steps := slices.Concat(leaves(s.Then), leaves(s.Else))
	cost := len(slotsOf(cond))
	if f.disturbed(cond, steps) || cost > 1 && cost*(len(steps)-1) > maxRepeatedContacts {
		relay := f.relay(f.guardName(steps))
		f.coil(cond, sink{relay, Plain})
		cond = relay
	}
	f.stmts(s.Then, logic.And(guard, cond))
	f.stmts(s.Else, logic.And(guard, f.contacts(cond, true)))
}

// leaves returns the assignments and calls of a body, in order.
func leaves(body []logic.Stmt) (steps []logic.Stmt) {
	logic.Walk(body, func(s logic.Stmt) {
		switch s.(type) {
		case logic.Assign, logic.Call:
			steps = append(steps, s)
		}
	})
	return steps
}

// disturbed reports whether a step other than the last changes the condition.
// Only a variable or a mirror can be changed: a comparison's relay is written
// once in a scan.
func (f *flattener) disturbed(cond logic.Expr, steps []logic.Stmt) bool {
	read := slotsOf(cond)
	return slices.ContainsFunc(steps[:max(len(steps)-1, 0)], func(s logic.Stmt) bool {
		return slices.ContainsFunc(f.written(s), func(r logic.Ref) bool { return slices.Contains(read, r) })
	})
}

func (f *flattener) written(s logic.Stmt) (slots []logic.Ref) {
	call, ok := s.(logic.Call)
	if !ok {
		return []logic.Ref{s.(logic.Assign).To.(logic.Ref)}
	}
	for _, pin := range f.Program.Blocks[call.Block].Kind.Pins() {
		r := f.Program.Pin(call.Block, pin)
		slots = append(slots, r)
		if relay, ok := f.mirrors[r]; ok {
			slots = append(slots, relay)
		}
	}
	return slots
}

func (f *flattener) guardName(steps []logic.Stmt) string {
	if a, ok := steps[0].(logic.Assign); ok {
		verb := map[logic.Expr]string{always: "set", never: "reset"}[a.Value]
		if verb == "" {
			verb = "change"
		}
		return verb + " " + f.Program.Format(a.To)
	}
	return "run " + f.Program.Blocks[steps[0].(logic.Call).Block].Name
}

// selection decodes the steps first, so that one arm alone runs in a scan.
func (f *flattener) selection(s logic.Case, guard logic.Expr) {
	t := f.Program.TypeOf(s.On)
	active := make([]logic.Expr, len(s.Arms))
	for i, arm := range s.Arms {
		active[i] = f.contacts(arm.Matches(s.On, t), false)
	}
	for i, arm := range s.Arms {
		taken := active[i]
		for j, earlier := range s.Arms[:i] {
			if overlap(arm, earlier) {
				taken = logic.And(taken, f.contacts(active[j], true))
			}
		}
		if arm.Comment != "" && len(arm.Ranges) > 0 {
			f.say(fmt.Sprintf("%s %d: %s", f.Program.Format(s.On), arm.Ranges[0].Low, arm.Comment))
		}
		f.stmts(arm.Body, logic.And(guard, taken))
	}
	f.stmts(s.Else, logic.And(guard, f.contacts(logic.Or(active...), true)))
}

func overlap(a, b logic.Arm) bool {
	return slices.ContainsFunc(a.Ranges, func(r logic.Range) bool {
		return slices.ContainsFunc(b.Ranges, func(s logic.Range) bool { return r.Low <= s.High && s.Low <= r.High })
	})
}

func (f *flattener) output(id logic.BlockID) logic.Ref {
	return f.Program.Pin(id, f.Program.Blocks[id].Kind.Outputs()[0])
}

// onlyReader returns the variable to which the next statement copies a block's
// output, if nothing else reads that.
func (f *flattener) onlyReader(s logic.Call, rest []logic.Stmt) (logic.Ref, bool) {
	out := f.output(s.Block)
	if len(rest) > 0 && f.uses[out] == 1 {
		if a, ok := rest[0].(logic.Assign); ok && a.Value == logic.Expr(out) {
			return a.To.(logic.Ref), true
		}
	}
	return 0, false
}

// mirror returns the relay that stands for a block's output in later rungs.
func (f *flattener) mirror(id logic.BlockID) logic.Ref {
	out := f.output(id)
	if _, ok := f.mirrors[out]; !ok {
		f.mirrors[out] = f.relay(f.Program.Slots[out].Name)
	}
	return f.mirrors[out]
}

func (f *flattener) relay(name string) logic.Ref {
	const longest = 48
	return f.Program.Add(logic.Slot{Name: f.names.Claim(name[:min(len(name), longest)])})
}

func (f *flattener) call(s logic.Call, guard logic.Expr, to logic.Ref) {
	b, out := f.Program.Blocks[s.Block], f.output(s.Block)
	block := box{kind: iecname.BlockType(f.Program, s.Block), instance: b.Name, slot: out}
	var run logic.Stmt = s
	if guard != always {
		block.inputs = []input{{"EN", f.network(guard)}}
		run = logic.If{Cond: guard, Then: []logic.Stmt{s}}
	}
	for _, pin := range b.Kind.Inputs() {
		in := input{pin: string(pin)}
		for _, arg := range s.Args {
			if arg.Pin == pin {
				in.from = f.feed(arg.Value)
			}
		}
		block.inputs = append(block.inputs, in)
	}
	for _, pin := range b.Kind.Outputs() {
		block.outputs = append(block.outputs, string(pin))
	}
	f.emit(block, sink{slot: to}, run, logic.Assign{To: to, Value: out})
}

// store emits a rung that computes a value with functions.
func (f *flattener) store(to logic.Ref, value logic.Expr) {
	f.emit(f.function(value), sink{slot: to}, logic.Assign{To: to, Value: value})
}

// coil emits a rung of contacts, or adds to the last one if it has the same.
func (f *flattener) coil(power logic.Expr, to sink) {
	if power == never {
		power, to.mode = always, Reset
	}
	var effect logic.Stmt = logic.Assign{To: to.slot, Value: power}
	if to.mode != Plain {
		effect = logic.If{Cond: power, Then: []logic.Stmt{logic.Assign{To: to.slot, Value: logic.BoolConst(to.mode == Set)}}}
	}
	// Editors differ on whether a contact is read again for a second coil.
	shares := !slices.Contains(slotsOf(power), to.slot)
	if shares && power == f.power && len(f.comments) == 0 {
		last := &f.rungs[len(f.rungs)-1]
		last.sinks = append(last.sinks, to)
		f.perform(effect)
		return
	}
	f.emit(f.network(power), to, effect)
	if shares {
		f.power = power
	}
}

func (f *flattener) emit(source node, to sink, effects ...logic.Stmt) {
	if f.divides {
		f.say("Where a divisor is 0, DIV is taken to give 0, as on OpenPLC.")
	}
	f.rungs = append(f.rungs, rung{strings.Join(f.comments, "\n"), source, []sink{to}})
	f.comments, f.power, f.divides = nil, nil, false
	f.perform(effects...)
}

// perform adds statements to the program, and forgets what they change.
func (f *flattener) perform(effects ...logic.Stmt) {
	f.Program.Body = append(f.Program.Body, effects...)
	for _, step := range leaves(effects) {
		written := f.written(step)
		f.known = slices.DeleteFunc(f.known, func(k knownValue) bool {
			return slices.ContainsFunc(k.reads, func(r logic.Ref) bool { return slices.Contains(written, r) })
		})
	}
}
