package fsm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/tag"
)

// Lower returns a program with an integer and a CASE for each module. A
// state's number is its place in the module, and a transition carries the
// action of the state that it enters.
func (m *Machine) Lower() (*logic.Program, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	p := &logic.Program{Name: "StateMachine", Comment: m.summary(), Period: m.Scan}
	refs := map[string]logic.Ref{}
	for _, r := range p.AddTags(m.Table.All()) {
		refs[p.Slots[r].Name] = r
	}
	for _, mod := range m.Modules {
		name := "state"
		if len(m.Modules) > 1 {
			name = mod.Name + "_state"
		}
		for slices.ContainsFunc(p.Slots, func(s logic.Slot) bool { return strings.EqualFold(s.Name, name) }) {
			name += "_no"
		}
		state := p.Add(logic.Slot{Name: name, Type: logic.Int, Comment: "the active state"})
		p.Body = append(p.Body, logic.Rung{Comment: mod.summary(m.Table), Body: []logic.Stmt{mod.lower(state, refs)}})
	}
	return p, nil
}

func (m Module) lower(state logic.Ref, refs map[string]logic.Ref) logic.Case {
	number := map[string]int{}
	for i, s := range m.States {
		number[s.Name] = i
	}
	c := logic.Case{On: state}
	for i, s := range m.States {
		var body []logic.Stmt
		for _, t := range slices.Backward(s.Transitions) {
			next := number[t.To]
			enter := []logic.Stmt{logic.Assign{To: state, Value: logic.Const{Type: logic.Int, Value: int64(next)}}}
			for _, name := range m.States[next].Set {
				enter = append(enter, logic.Assign{To: refs[name], Value: logic.BoolConst(true)})
			}
			for _, name := range m.States[next].Reset {
				enter = append(enter, logic.Assign{To: refs[name], Value: logic.BoolConst(false)})
			}
			body = []logic.Stmt{logic.If{Cond: t.When.lower(refs), Then: enter, Else: body}}
		}
		c.Arms = append(c.Arms, logic.Arm{Ranges: []logic.Range{{Low: int64(i), High: int64(i)}}, Comment: s.evidence(), Body: body})
	}
	return c
}

func (g Guard) lower(refs map[string]logic.Ref) logic.Expr {
	terms := make([]logic.Expr, len(g))
	for i, term := range g {
		var literals []logic.Expr
		for _, name := range term.On {
			literals = append(literals, refs[name])
		}
		for _, name := range term.Off {
			literals = append(literals, logic.Not(refs[name]))
		}
		terms[i] = logic.And(literals...)
	}
	return logic.Or(terms...)
}

// evidence says how often the logs left the state, and for where.
func (s State) evidence() string {
	if len(s.Transitions) == 0 {
		return s.Name + ": the logs never left it"
	}
	exits := make([]string, len(s.Transitions))
	for i, t := range s.Transitions {
		exits[i] = fmt.Sprintf("%s %s", t.To, plural.Of(t.Seen, "time"))
	}
	return s.Name + ": the logs left it for " + strings.Join(exits, ", ")
}

func (m *Machine) summary() string {
	states, transitions := m.Size()
	what, proof := "A state machine", "not proved minimal"
	if len(m.Modules) > 1 {
		what = plural.Of(len(m.Modules), "state machine")
	}
	if m.Minimal {
		proof = "proved minimal for the logs"
	}
	return fmt.Sprintf("%s with %s and %s, %s.", what, plural.Of(states, "state"), plural.Of(transitions, "transition"), proof)
}

func (m Module) summary(tags tag.Table) string {
	reads := "no input"
	if inputs := m.Reads(tags.Inputs); len(inputs) > 0 {
		reads = strings.Join(tag.Names(inputs), ", ")
	}
	return fmt.Sprintf("Module %s drives %s.\nIt reads %s.", m.Name, strings.Join(m.Outputs, ", "), reads)
}
