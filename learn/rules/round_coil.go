package rules

import (
	"cmp"
	"fmt"
	"slices"
)

// coils runs up to that many rounds, for as long as one helps the next.
func (l *learner) coils(p pass, rounds int) {
	for round := 0; round < rounds && l.ctx.Err() == nil; round++ {
		var open []*entry
		for _, e := range l.entries {
			if _, isCoil := e.rung.(*coil); isCoil && !e.frozen && e.edges > 0 && p.pick(e) && l.isNew(e, p) {
				open = append(open, e)
			}
		}
		shared := p.among(len(open))
		proposals := inParallel(l, open, func(e *entry) *proposal { return l.searchCoil(e, shared) })
		slices.SortStableFunc(proposals, func(a, b *proposal) int { return cmp.Compare(b.gain, a.gain) })
		helped := false
		for _, better := range proposals {
			old := l.byTag[better.outputs()[0]]
			if p.accept(better.entry) && l.fits(better) {
				l.put(better.entry)
				helped = helped || better.solved() || 2*better.errors < old.errors
			}
		}
		if l.report(); !helped {
			return
		}
	}
}

// attempt is all that decides how a search for a coil turns out.
type attempt struct {
	output int
	effort
	slack tick
	scope string
}

// isNew reports whether a search has not been made before, and notes it.
func (l *learner) isNew(e *entry, p pass) bool {
	sc := l.scopeOf(e.outputs(), p.bold)
	var scope []byte
	for _, output := range l.outputs() {
		scope = fmt.Append(scope, sc.settled(output), sc.solved(output))
	}
	for _, x := range sc.blocks {
		scope = fmt.Append(scope, " ", x.hash)
	}
	a := attempt{e.outputs()[0], p.effort, p.slack, string(scope)}
	fresh := !l.tried[a]
	l.tried[a] = true
	return fresh
}

func (l *learner) searchCoil(e *entry, p pass) *proposal {
	old := e.rung.(*coil)
	sc := l.scopeOf(old.outputs(), p.bold)
	start := func(slack tick) *search {
		s := newSearch(l.ctx, l.timeline, p.effort, slack)
		s.gather(sc)
		return s
	}
	s := start(max(p.slack, e.slack))
	cs := s.forCoil(old.output)
	var best *entry
	try := func(share float64, from *coil) {
		s.share(share, func() {
			if found := s.enter(cs.find(from)); best == nil || found.better(best.fit) {
				best = found
			}
		})
	}
	// A fresh start is free of the old rung's mistakes, and building on the old
	// rung is free of the luck that it took.
	try(0.65, nil)
	was := s.enter(old)
	if (s.hidden || was.solved()) && was.errors < was.edges && (!best.solved() || !best.better(was.fit)) {
		try(1, old)
	}
	if s.slack > e.slack {
		if was.better(best.fit) {
			best = was
		}
		// With slack, fewer errors count for more than a shorter rung.
		if was = start(e.slack).enter(old); best.errors >= was.errors {
			return nil
		}
	}
	if !best.better(was.fit) {
		return nil
	}
	return &proposal{best, was.cost - best.cost}
}
