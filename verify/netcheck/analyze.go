package netcheck

import (
	"cmp"
	"context"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

// Limits on a search.
const (
	DefaultLimit = 5_000_000     // markings
	MaxLimit     = 1_000_000_000 // the most that Options.Limit may be
	bytesEach    = 256           // of memory, for each marking of the limit
)

// Options adjust an analysis. The zero value is the default.
type Options struct {
	// Limit is the most markings to visit. The search also stops when it
	// holds 256 bytes for each of that many, which very wide nets do sooner.
	Limit int

	// NoInvariants leaves them out of the report. On a net with many loops they
	// cost far more than the search.
	NoInvariants bool

	// Progress, if set, is told now and then how many markings are known.
	Progress func(markings int)
}

// Analyze searches the net's markings breadth first. It ends on any net: an
// unbounded one is recognised by a marking that covers an earlier one, and what
// a search within the limit cannot decide is [Unknown].
func Analyze(ctx context.Context, net *petri.Net, opts Options) (*Report, error) {
	if err := net.Check(); err != nil {
		return nil, err
	}
	opts.Limit = min(cmp.Or(opts.Limit, DefaultLimit), MaxLimit)
	r := &Report{}
	if !opts.NoInvariants {
		r.PlaceInvariants, r.TransitionInvariants = placeInvariants(ctx, net), transitionInvariants(ctx, net)
	}
	s, err := explore(ctx, net, provedBounds(net, r.PlaceInvariants), opts)
	if err != nil {
		return nil, err
	}
	r.Complete, r.Markings, r.Deadlocks = s.complete, s.store.len(), s.deadlocks
	if s.pump != nil {
		r.Troubles = append(r.Troubles, *s.pump)
	}
	if s.firstDeadlock >= 0 {
		r.DeadlockFree = No
		r.Troubles = append(r.Troubles, s.trouble(Deadlock, s.firstDeadlock))
	}
	if s.complete {
		r.judgeComplete(s)
	} else {
		r.judgePartial(ctx, s, opts.Limit)
	}
	if len(r.Dead) > 0 {
		r.Live = No
		r.Troubles = append(r.Troubles, Trouble{Kind: DeadTransition, Transitions: r.Dead})
	}
	if net.Final() != nil && len(r.Troubles) > 0 {
		r.Sound = No
	}
	return r, ctx.Err()
}

func (r *Report) judgeComplete(s *search) {
	r.Bounded, r.Bounds = Yes, s.bounds
	r.DeadlockFree = cmp.Or(r.DeadlockFree, Yes)
	r.Dead, r.DeadKnown = s.neverFired(), true
	g := condense(s.net, s.next, s.marking)
	r.Reversible = answer(g.components == 1)

	if final := s.net.Final(); final != nil {
		// A run that is meant to end loses its transitions by design.
		r.Live = answer(len(g.lost(nil).transitions) == 0 && s.deadlocks == 0)
		stuck := g.firstWithout(1, func(m petri.Marking) uint64 { return bit(slices.Equal(m, final)) })[0]
		if r.Sound = answer(stuck < 0); stuck >= 0 && stuck != s.firstDeadlock {
			r.Troubles = append(r.Troubles, s.trouble(CannotFinish, stuck))
		}
		return
	}
	lost := g.lost(r.Dead)
	r.Live = answer(len(lost.transitions) == 0 && s.deadlocks == 0)
	if len(lost.transitions) > 0 && lost.at != s.firstDeadlock {
		trouble := s.trouble(NotLive, lost.at)
		trouble.Transitions = lost.transitions
		r.Troubles = append(r.Troubles, trouble)
	}
}

// judgePartial draws what follows without a complete search.
func (r *Report) judgePartial(ctx context.Context, s *search, limit int) {
	r.DeadKnown = len(s.neverFired()) == 0
	if s.deadlocks > 0 {
		r.Live, r.Reversible = No, No
	}
	if !s.mayGrow {
		r.Bounded = Yes
	}
	if s.pump != nil {
		r.Bounded = No
		if c := cover(ctx, s.net, limit); c != nil {
			r.judgeCover(s.net, c)
		}
	}
	if r.DeadKnown && len(r.Dead) == 0 && isMarkedGraph(s.net) {
		r.Live = Yes
	}
	if r.Live == Yes || slices.ContainsFunc(s.net.Transitions, func(t petri.Transition) bool { return alwaysEnabled(s.net, t) }) {
		r.DeadlockFree = Yes
	}
}

// judgeCover uses that the coverability graph has a path for every firing
// sequence: what it cannot do from a node, the net cannot do either.
func (r *Report) judgeCover(net *petri.Net, c *coverGraph) {
	r.Troubles[0].Places = c.unbounded()
	r.Dead, r.DeadKnown = falses(c.fired), true
	g := condense(net, c.next, func(i int32, m petri.Marking) { copy(m, c.markings[i]) })
	if lost := g.lost(r.Dead); len(lost.transitions) > 0 && r.Live != No {
		r.Live = No
		if net.Final() == nil {
			r.Troubles = append(r.Troubles, Trouble{Kind: NotLive, Transitions: lost.transitions})
		}
	}
}

// isMarkedGraph reports whether each place has one way in and one way out. Such
// a net is live unless a circuit has no token, and then its transitions are dead.
func isMarkedGraph(net *petri.Net) bool {
	in, out := make([]int, len(net.Places)), make([]int, len(net.Places))
	for _, t := range net.Transitions {
		for _, a := range t.In {
			out[a.Place] += a.Weight
		}
		for _, a := range t.Out {
			in[a.Place] += a.Weight
		}
	}
	notOne := func(n int) bool { return n != 1 }
	return !slices.ContainsFunc(in, notOne) && !slices.ContainsFunc(out, notOne) && !slices.Contains(restrained(net), true)
}

func alwaysEnabled(net *petri.Net, t petri.Transition) bool {
	limited := func(a petri.Arc) bool { return net.Places[a.Place].Capacity > 0 }
	return len(t.In)+len(t.Inhibit) == 0 && !slices.ContainsFunc(t.Out, limited)
}

// restrained marks the places on which more tokens can disable a transition.
func restrained(net *petri.Net) []bool {
	marks := make([]bool, len(net.Places))
	for p, place := range net.Places {
		marks[p] = place.Capacity > 0
	}
	for _, t := range net.Transitions {
		for _, a := range t.Inhibit {
			marks[a.Place] = true
		}
	}
	return marks
}

func falses(flags []bool) (indexes []int) {
	for i, flag := range flags {
		if !flag {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
