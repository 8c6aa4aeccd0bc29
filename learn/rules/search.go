package rules

import (
	"cmp"
	"context"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// effort says how hard one search tries.
type effort struct {
	beam   int  // terms kept at each length
	depth  int  // contacts in a term
	ideas  int  // proposals of each kind that are tried in full
	hidden bool // whether to look for latches and counters
	budget int  // of work for one rung, on a log of up to usualRows
	crowd  int  // the most searches of one round that each get the whole budget
}

// usualRows is the length of log beyond which the work allowed grows with it.
const usualRows = 10_000

var (
	quick    = effort{beam: 1, depth: 4, ideas: 4, budget: 6e6, crowd: 100}
	thorough = effort{beam: 2, depth: 5, ideas: 6, hidden: true, budget: 100e6, crowd: 16}
	dogged   = effort{beam: 5, depth: 6, ideas: 12, hidden: true, budget: 300e6, crowd: 4}
)

// search looks for one rung. It shares nothing that it changes, so that many
// can run at once.
type search struct {
	builder
	effort
	facts
	ctx    context.Context
	slack  tick
	shared map[uint64]bool                // the memory of the blocks that other rungs have
	probes map[*timeline]map[uint64]*node // the nodes built on each probe

	// prompted says that an input changes at nearly every change of the rung.
	prompted bool

	stop int // the work at which to give up
}

func newSearch(ctx context.Context, tl *timeline, e effort, slack tick) *search {
	s := &search{builder: builder{timeline: tl}, effort: e, ctx: ctx, slack: slack, probes: map[*timeline]map[uint64]*node{}}
	s.stop = int(float64(e.budget) * max(1, float64(tl.rows)/usualRows))
	return s
}

func (s *search) spent() bool { return s.work > s.stop || s.ctx.Err() != nil }

// share runs a part of the search on no more than that share of the work left.
func (s *search) share(share float64, part func()) {
	stop := s.stop
	s.stop = s.work + int(share*float64(stop-s.work))
	part()
	s.stop = stop
}

// count is [target.tally], with the work booked.
func (s *search) count(t *target, spans []span, w wave.Wave) tally {
	n := t.tally(spans, w)
	s.work += overhead + 2*len(spans) + 2*n.parts
	return n
}

// fit is how good a candidate is. Of two, the one with the lower cost is
// better.
type fit struct {
	cost   float64 // in bits: its size and its errors
	errors int
	edges  int
	early  int // edges that it calls for before they come
}

func (f fit) exact() bool { return f.errors == 0 && f.early == 0 }

func (f fit) plus(g fit) fit {
	return fit{f.cost + g.cost, f.errors + g.errors, f.edges + g.edges, f.early + g.early}
}

func compareFits(f, g fit) int { return cmp.Compare(f.cost, g.cost) }

// better needs a margin, so that rounding cannot make a search go in circles.
func (f fit) better(than fit) bool { return f.cost < than.cost-1e-6 }

// miss returns the cost of a guard's errors, without its size.
func (s *search) miss(t *target, guard wave.Wave) fit {
	t = t.upTo(s.end())
	n := s.count(t, t.spans, guard)
	return fit{t.loss(n), t.errors(n), t.edges, n.early}
}
