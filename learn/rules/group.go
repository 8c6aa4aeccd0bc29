package rules

import (
	"context"
	"slices"
)

// group is some outputs that may be driven by one sequence.
type group struct {
	outputs       []int
	steps, arrows int // that the patterns of the outputs make
	parts         []*group
}

func (tl *timeline) newGroup(outputs []int, parts ...*group) *group {
	visits := tl.withoutGlitches(tl.visits(outputs))
	steps, arrows := map[pattern]bool{}, map[[2]pattern]bool{}
	for i, v := range visits {
		if steps[v.pattern] = true; !v.first {
			arrows[[2]pattern{visits[i-1].pattern, v.pattern}] = true
		}
	}
	return &group{outputs, len(steps), len(arrows), parts}
}

// groups clusters the outputs that change, and returns the largest clusters.
//
// The patterns of two independent units multiply, and so do the ways between
// them. Those of two parts of one sequence only add up. So the pair that adds
// the fewest ways is merged, for as long as it stays well below the product.
func (tl *timeline) groups(ctx context.Context) []*group {
	var groups []*group
	for _, output := range tl.outputs() {
		if g := tl.newGroup([]int{output}); g.arrows > 0 {
			groups = append(groups, g)
		}
	}
	unions := map[[2]*group]*group{}
	for {
		var best *group
		for i, a := range groups {
			for _, b := range groups[:i] {
				u, tried := unions[[2]*group{a, b}]
				if !tried && ctx.Err() == nil {
					u = tl.union(a, b)
					unions[[2]*group{a, b}] = u
				}
				if u != nil && (best == nil || u.added() < best.added()) {
					best = u
				}
			}
		}
		if best == nil {
			return groups
		}
		groups = append(slices.DeleteFunc(groups, func(g *group) bool { return slices.Contains(best.parts, g) }), best)
	}
}

// union returns nil for two groups that look independent.
func (tl *timeline) union(a, b *group) *group {
	if len(a.outputs)+len(b.outputs) > maxGroup {
		return nil
	}
	u := tl.newGroup(slices.Sorted(slices.Values(slices.Concat(a.outputs, b.outputs))), a, b)
	if product := a.arrows*b.steps + b.arrows*a.steps; u.steps > maxSteps || 8*u.arrows > 7*product {
		return nil
	}
	return u
}

func (g *group) added() int { return g.arrows - g.parts[0].arrows - g.parts[1].arrows }

// orderly reports whether the group's steps have few enough ways out for it to
// read as a sequence.
func (g *group) orderly() bool { return len(g.outputs) > 1 && 2*g.arrows <= 5*g.steps }
