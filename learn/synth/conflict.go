package synth

import (
	"cmp"
	"context"
	"fmt"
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

func (g *graph) conflict(r reading, c clash, outputs word) *ConflictError {
	a, b := g.steps[c.first], g.steps[c.second]
	e := &ConflictError{
		First: g.place(a.log, a.settled), Second: g.place(b.log, b.settled),
		Outputs: ((r[c.first] ^ r[c.second]) & outputs).names(g.tags.Outputs),
	}
	if len(g.leftOut) > 0 {
		e.hint = fmt.Sprintf(", or the integers that state machines leave out (%s)", strings.Join(g.leftOut, ", "))
	}
	return e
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
			return nil, nil, g.conflict(r, c, outputs)
		}
		r[best.step], t = best.out, best.tree
	}
	return r, t, nil
}
