package synth

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Place is a row of a log.
type Place struct {
	Log  string
	Line int // in the file, or 0 if the log was never one
	Time time.Duration
}

func (p Place) String() string {
	if p.Line == 0 {
		return fmt.Sprintf("%s at %.3f s", p.Log, p.Time.Seconds())
	}
	return fmt.Sprintf("%s:%d (at %.3f s)", p.Log, p.Line, p.Time.Seconds())
}

func (g *graph) place(log, row int) Place {
	src := g.logs[log]
	return Place{src.Name, src.Rows[row].Line, src.Rows[row].Time}
}

// ConflictError names two rows that no state machine explains together: they
// have the same inputs, after the same history of changes, but other outputs.
type ConflictError struct {
	First, Second Place
	Outputs       []string // those that differ

	hint string
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("no state machine explains both %s and %s: in the same state and with the same inputs, they differ in %s; "+
		"a timer, a counter or an input that was not recorded may be the cause%s",
		e.First, e.Second, strings.Join(e.Outputs, ", "), e.hint)
}

// placeOf returns the row whose outputs a step has.
func (g *graph) placeOf(step int) Place { return g.place(g.steps[step].log, g.steps[step].settled) }

func (g *graph) conflict(first, second Place, differing word) error {
	e := &ConflictError{First: first, Second: second, Outputs: differing.names(g.tags.Outputs)}
	if len(g.leftOut) > 0 {
		e.hint = fmt.Sprintf(", or the integers that state machines leave out (%s)", strings.Join(g.leftOut, ", "))
	}
	if slices.ContainsFunc(g.logs, func(log source) bool { return log.Name == second.Log && log.Rows[0].Time == second.Time }) {
		e.hint += "; or a log does not begin at power-up"
	}
	return e
}

// A change that comes early this often, and in this share of all cases, is the
// program's doing: a recorder errs at random.
const (
	habitCount = 5
	habitShare = 0.75
)

// habit returns a conflict for a change of outputs that nearly always comes
// before a change of inputs, as when a timer starts a movement.
func (g *graph) habit() error {
	all, early := g.census().changes, map[[2]word]int{}
	var ahead []int
	change := func(i int) [2]word {
		src := g.logs[g.steps[i].log]
		return [2]word{src.out.pack(src.Rows[g.steps[i].settled].Out), src.out.pack(src.Rows[g.steps[i].end-1].Out)}
	}
	for i := range g.steps {
		if c := change(i); c[0] != c[1] {
			ahead = append(ahead, i)
			early[c]++
		}
	}
	for _, i := range ahead {
		if s, c := g.steps[i], change(i); early[c] >= habitCount && float64(early[c]) >= habitShare*float64(all[c]) {
			return g.conflict(g.placeOf(i), g.place(s.log, s.end-1), c[0]^c[1])
		}
	}
	return nil
}

// reconcile returns a reading in which no rows contradict each other, and its
// tree. It settles each clash by the alternative close to it that leaves the
// fewest, and returns a [ConflictError] where there is none.
func (g *graph) reconcile(ctx context.Context, limit size) (reading, *tree, error) {
	outputs, inputs := lowest(len(g.tags.Outputs)), lowest(len(g.tags.Inputs))
	r := g.recorded()
	t := newTree(g, r, outputs, inputs)
	if len(t.clashes) == 0 {
		return r, t, nil
	}
	seen := g.census()
	for len(t.clashes) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		type remedy struct {
			step, support int
			out           word
			tree          *tree
		}
		var best *remedy
		c := t.clashes[0]
		for _, i := range []int{c.second, c.first, c.second - 1, c.first - 1} {
			if i < 0 || r[i] != g.steps[i].out {
				continue
			}
			support := seen.events[g.event(r, i)]
			for _, a := range g.steps[i].alts {
				r[i] = a.out
				all, far := g.errors(r)
				u := newTree(g, r, outputs, inputs)
				r[i] = g.steps[i].out
				if all > limit.errors || far > limit.farOnes || len(u.clashes) > 0 && u.clashes[0].second <= c.second {
					continue
				}
				if best == nil || cmp.Or(len(u.clashes)-len(best.tree.clashes), support-best.support) < 0 {
					best = &remedy{i, support, a.out, u}
				}
			}
		}
		if best == nil {
			return nil, nil, g.conflict(g.placeOf(c.first), g.placeOf(c.second), r[c.first]^r[c.second])
		}
		r[best.step], t = best.out, best.tree
	}
	return r, t, nil
}
