package petri

import (
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
)

// Lower implements [controller.Controller]. The program has neither loops nor
// arrays, so that it can be drawn as a ladder and reasoned about. Each place
// has a Boolean of its name, and a counter as well if it may hold several tokens.
func (c *Controller) Lower() (*logic.Program, error) {
	program, _ := c.unrolled()
	return program, program.Check()
}

// unroller builds the program with a rung for each transition.
type unroller struct {
	*builder
	safe   bool
	tokens []logic.Ref // of each place: its Boolean in a safe net, and else its counter
}

func (c *Controller) unrolled() (*logic.Program, []logic.Ref) {
	u := unroller{builder: c.newBuilder(), safe: c.net.provedSafe()}
	for p, a := range c.places {
		if u.tokens = append(u.tokens, a.marked); !u.safe {
			u.tokens[p] = u.declare(logic.Slot{Name: u.placeLabels[p] + "_tokens", Type: logic.DInt, Init: []int64{int64(c.net.Places[p].Initial)}})
		}
	}
	u.rung("At the start of each scan", c.eachScan.body...)

	fires := make([]logic.Ref, len(c.transitions))
	for t, label := range u.transitionLabels {
		fires[t] = u.declare(logic.Slot{Name: label + "_fires", Type: logic.Bool})
		u.rung(fmt.Sprintf("Can %s fire?", label), u.firable(t, fires[t], u.enabled(t), fires[t])...)
	}

	decided := u.declare(logic.Slot{Name: "decided", Type: logic.Bool})
	decision := []logic.Stmt{set(decided, logic.BoolConst(false))}
	for _, slot := range slices.Backward(fires) {
		decision = append(decision, set(slot, logic.And(slot, logic.Not(decided))), set(decided, logic.Or(decided, slot)))
	}
	u.rung("Of those that can fire, only the last does", decision...)

	for t, label := range u.transitionLabels {
		u.rung("Fire "+label, when(fires[t], u.fire(t)...)...)
	}
	u.rung("Actions of the marked places", u.actions()...)
	return u.program, u.tokens
}

func (u unroller) enabled(t int) logic.Expr {
	tr := u.net.Transitions[t]
	var terms []logic.Expr
	for _, a := range tr.In {
		terms = append(terms, u.atLeast(a.Place, a.Weight))
	}
	for _, a := range u.net.ceilings(tr) {
		terms = append(terms, logic.Not(u.atLeast(a.Place, a.Weight)))
	}
	return logic.And(terms...)
}

// ceilings returns the places that must hold fewer tokens than some number,
// because of an inhibitor arc or a capacity.
func (n *Net) ceilings(t Transition) []Arc {
	limits := slices.Clone(t.Inhibit)
	for _, a := range t.Effect() {
		if capacity := n.Places[a.Place].Capacity; capacity > 0 && a.Weight > 0 {
			limits = append(limits, Arc{a.Place, max(capacity-a.Weight+1, 0)})
		}
	}
	return limits
}

func (u unroller) atLeast(place, tokens int) logic.Expr {
	switch {
	case tokens == 1:
		return u.places[place].marked
	case u.safe:
		return logic.BoolConst(tokens < 1)
	default:
		return apply(u.tokens[place], logic.OpGe, dint(tokens))
	}
}

func (u unroller) fire(t int) (body []logic.Stmt) {
	for _, a := range u.net.Transitions[t].Effect() {
		tokens, marked := u.tokens[a.Place], u.places[a.Place].marked
		switch {
		case u.safe:
			body = append(body, set(marked, logic.BoolConst(a.Weight > 0)))
		case a.Weight > 0:
			body = append(body, set(tokens, apply(tokens, logic.OpAdd, dint(a.Weight))), set(marked, logic.BoolConst(true)))
		default:
			body = append(body, set(tokens, apply(tokens, logic.OpSub, dint(-a.Weight))), set(marked, apply(tokens, logic.OpGt, dint(0))))
		}
	}
	return append(body, u.transitions[t].do.body...)
}

// provedSafe reports whether a short search shows that no place ever holds two
// tokens. Conditions only forbid firings, so they cannot undo that.
func (n *Net) provedSafe() bool {
	const budget = 4_000_000 // places and transitions looked at
	work, seen := 0, map[string]bool{}
	for queue := []Marking{n.Initial()}; len(queue) > 0; queue = queue[1:] {
		m, key := queue[0], make([]byte, len(n.Places))
		for p, tokens := range m {
			key[p] = byte(tokens)
		}
		if slices.Max(m) > 1 {
			return false
		}
		if seen[string(key)] {
			continue
		}
		seen[string(key)] = true
		for t := range n.Transitions {
			if work++; work > budget {
				return false
			}
			if n.Enabled(m, t) {
				queue, work = append(queue, slices.Clone(m)), work+len(m)
				n.Fire(queue[len(queue)-1], t)
			}
		}
	}
	return true
}
