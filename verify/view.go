package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
	"github.com/understudy-plc/understudy/verify/internal/reach"
)

// view is a [reach.View] with a name that tells it from the others.
type view struct {
	reach.View
	name string
}

// views lists ways to look at the registers on which some goals depend, from
// the cheapest to the one that hides nothing. Most proofs need no timer's age,
// and nothing of what two programs have in common.
func (p *prover) views(sys *encode.System, cone []*encode.Register) []view {
	var views []view
	lemmas := p.lemmas(sys, cone)
	add := func(products bool, hides func(*encode.Register) bool) {
		var followed []encode.Cell
		for _, r := range cone {
			if !hides(r) {
				followed = append(followed, r.Cell)
			}
		}
		slices.Sort(followed)
		name := fmt.Sprint(followed, products)
		views = slices.DeleteFunc(views, func(v view) bool { return v.name == name })
		v := view{reach.View{Hides: hides, Products: products}, name}
		if len(followed) < len(cone) {
			v.Given = lemmas
		}
		views = append(views, v)
	}
	common := map[encode.Cell]bool{}
	for _, r := range sys.Registers {
		if owner := sys.Owner(sys.Nodes[r.Bits[0].Node()]); owner != nil && owner.Cell < p.Units[0].Fault && r.Cell > p.Units[0].Fault {
			common[owner.Cell] = true
		}
	}
	counts := func(r *encode.Register) bool { return r.Counts && len(r.Bits) > 2 }
	counters := slices.DeleteFunc(slices.Clone(cone), func(r *encode.Register) bool { return !counts(r) })

	add(false, func(*encode.Register) bool { return true })
	add(false, func(r *encode.Register) bool { return counts(r) || common[r.Cell] })
	for n := 8; n < len(cone)/2; n *= 4 {
		add(false, func(r *encode.Register) bool { return !slices.Contains(cone[:n], r) })
	}
	add(false, counts)
	add(false, func(r *encode.Register) bool { return common[r.Cell] })
	add(false, func(r *encode.Register) bool { return counts(r) && common[r.Cell] })
	for n := 2; n < len(counters); n *= 2 {
		add(false, func(r *encode.Register) bool { return slices.Contains(counters[n:], r) })
	}
	add(false, func(*encode.Register) bool { return false })
	if slices.ContainsFunc(sys.Nodes, func(n circuit.Node) bool { return n.Kind == circuit.Product }) {
		add(true, func(*encode.Register) bool { return false })
	}
	return views
}

// search tries each view on the open goals. Goals that depend on the same
// registers share a search, and independent units never meet in one.
func (p *prover) search(ctx context.Context, sys *encode.System, goals []*goal, budget int64) {
	var open []*goal
	for _, g := range goals {
		if g.proved = g.proved || g.open() && sys.Broken(g.Claim) == circuit.False; g.open() {
			open = append(open, g)
		}
	}
	for _, group := range partition(open, func(_ int, g *goal) string {
		var cells []encode.Cell
		for _, r := range sys.Cone(sys.Broken(g.Claim)) {
			cells = append(cells, r.Cell)
		}
		if slices.Sort(cells); cells == nil {
			return fmt.Sprint(g.Claim)
		}
		return fmt.Sprint(cells)
	}) {
		views := p.views(sys, sys.Cone(conditions(sys, group)...))
		for i, v := range views {
			asked := slices.DeleteFunc(slices.Clone(group), func(g *goal) bool { return !g.open() || g.misleading[v.name] })
			if len(asked) == 0 || p.settled() {
				continue
			}
			for j, outcome := range reach.Search(ctx, sys, v.View, conditions(sys, asked), budget) {
				p.learn(ctx, asked[j], outcome, v.name)
				asked[j].beyond = i == len(views)-1 && outcome.Trace != nil
			}
		}
	}
}

func conditions(sys *encode.System, goals []*goal) []circuit.Lit {
	lits := make([]circuit.Lit, len(goals))
	for i, g := range goals {
		lits[i] = sys.Broken(g.Claim)
	}
	return lits
}

// learn takes in the outcome of a search. Only the engine can break a goal.
func (p *prover) learn(ctx context.Context, g *goal, outcome reach.Outcome, view string) {
	g.proved, g.clear = outcome.Unreachable, max(g.clear, outcome.Clear)
	if outcome.Trace == nil || g.broken != nil {
		return
	}
	p.try(ctx, outcome.Trace, g)
	if g.misleading == nil {
		g.misleading = map[string]bool{}
	}
	g.misleading[view] = true
}

// try runs a trace that was found on the circuit, until it breaks g.
func (p *prover) try(ctx context.Context, t trace, g *goal) {
	for _, h := range t {
		for i, typ := range p.Inputs {
			h.Inputs[i] = asTag(typ, h.Inputs[i])
		}
	}
	p.play(ctx, t, skipping, func() bool {
		if p.observe(t); g.broken == nil && p.breaks(g.Claim) {
			g.broken = t.upTo(p.scans)
		}
		return g.broken == nil
	})
}
