package petri

import (
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// names hands out identifiers that differ from all before, in any letter case.
type names map[string]bool

func namesIn(p *logic.Program) names {
	taken := names{}
	for _, s := range p.Slots {
		name := tag.Identifier(s.Name)
		taken[strings.ToLower(name)] = true
	}
	for _, b := range p.Blocks {
		taken[strings.ToLower(b.Name)] = true
	}
	return taken
}

func (taken names) fresh(wanted string) string {
	base := tag.Identifier(wanted)
	name := base
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprint(base, "_", n)
	}
	taken[strings.ToLower(name)] = true
	return name
}

// builder holds what the two forms of a net's program share: all of the
// interpretation, which is steps 3 and 6.
type builder struct {
	*Controller
	program          *logic.Program
	taken            names
	placeLabels      []string
	transitionLabels []string
}

func (c *Controller) newBuilder() *builder {
	program := c.declared
	program.Slots, program.Blocks = slices.Clone(program.Slots), slices.Clone(program.Blocks)
	b := &builder{Controller: c, program: &program, taken: namesIn(&program)}
	b.placeLabels, b.transitionLabels = c.net.Labels()
	return b
}

func (b *builder) declare(s logic.Slot) logic.Ref {
	s.Name = b.taken.fresh(s.Name)
	return b.program.Add(s)
}

func (b *builder) rung(comment string, body ...logic.Stmt) {
	if len(body) > 0 {
		b.program.Body = append(b.program.Body, logic.Rung{Comment: comment, Body: body})
	}
}

// firable returns the statements that store whether transition t can fire.
// Its delay starts anew if it has just fired.
func (b *builder) firable(t int, result logic.Target, enabled, justFired logic.Expr) (body []logic.Stmt) {
	f := b.transitions[t]
	if f.after > 0 {
		delay := b.program.AddBlock(b.taken.fresh(b.transitionLabels[t]+"_delay"), logic.TON)
		body = append(body, onDelay(delay, logic.And(enabled, logic.Not(justFired)), logic.TimeConst(f.after)))
		enabled = b.program.Pin(delay, logic.Q)
	}
	return append(body, logic.Assign{To: result, Value: logic.And(enabled, f.when)})
}

// actions returns the statements of step 6.
func (b *builder) actions() (body []logic.Stmt) {
	drivers := map[logic.Ref][]logic.Expr{}
	for _, a := range b.places {
		for _, output := range a.outputs {
			drivers[output] = append(drivers[output], a.marked)
		}
	}
	for _, output := range b.program.Located(tag.Output) {
		if len(drivers[output]) > 0 {
			body = append(body, logic.Assign{To: output, Value: logic.Or(drivers[output]...)})
		}
	}
	for _, a := range b.places {
		for _, t := range a.timers {
			body = append(body, onDelay(t.block, a.marked, logic.TimeConst(t.preset)))
		}
		body = append(body, when(a.marked, a.do.body...)...)
	}
	return body
}

func onDelay(block logic.BlockID, in, preset logic.Expr) logic.Stmt {
	return logic.Call{Block: block, Args: []logic.Arg{{Pin: logic.IN, Value: in}, {Pin: logic.PT, Value: preset}}}
}

// when returns an IF, or nothing for an empty body.
func when(cond logic.Expr, body ...logic.Stmt) []logic.Stmt {
	if len(body) == 0 {
		return nil
	}
	return []logic.Stmt{logic.If{Cond: cond, Then: body}}
}

func set(to logic.Target, value logic.Expr) logic.Stmt { return logic.Assign{To: to, Value: value} }

func apply(x logic.Expr, op logic.Op, y logic.Expr) logic.Expr {
	return logic.Binary{Op: op, X: x, Y: y}
}

func dint(n int) logic.Const { return logic.Const{Type: logic.DInt, Value: int64(n)} }
