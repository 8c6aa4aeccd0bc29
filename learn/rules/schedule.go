package rules

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// Sizes of a rung that fits, in bits.
const (
	plainRung = 32 // beyond which a latch or a counter might make it shorter
	longRung  = 75 // beyond which it is suspected of being a patchwork
)

// learner improves a plan in rounds. The searches of one round all see the plan
// as it was before the round, and their results go in in a fixed order, so the
// number of workers changes nothing but the time.
type learner struct {
	*plan
	ctx context.Context
	Options
	tried map[attempt]bool
}

func newLearner(ctx context.Context, p *plan, opts Options) *learner {
	return &learner{p, ctx, opts, map[attempt]bool{}}
}

// pass is one round's settings.
type pass struct {
	effort
	slack tick
	bold  bool // see [plan.scopeOf]

	// pick chooses the rungs to search for, and accept the results to keep.
	pick, accept func(*entry) bool
}

// among returns the pass for that many searches. Beyond a crowd they share one
// budget, so that a log with many hard outputs does not take many times as long.
func (p pass) among(searches int) pass {
	p.budget = p.budget * p.crowd / max(p.crowd, searches)
	return p
}

// improve tries the cheap explanations first, and spends more only on what is
// left. Each output that is solved, and each block of its rung, is a fact for
// the next round.
func (l *learner) improve() error {
	slack, solved := l.usualSlack(), (*entry).solved
	every := func(*entry) bool { return true }
	unsolved := func(e *entry) bool { return !e.solved() }
	// Longer picks the rungs that are not solved, or may be made shorter. Where
	// the log is not exact that is nearly all, so it is done only once.
	longer := func(bits float64, inexactToo bool) func(*entry) bool {
		return func(e *entry) bool { return !e.solved() || e.size > bits && (inexactToo || e.slack == 0) }
	}

	l.coils(pass{quick, slack, false, every, every}, 2)
	if slack == 0 && !l.faultless() {
		// A log on the grid is taken for exact, unless a rung shows that it is not.
		l.coils(pass{quick, l.timeline.slack(), false, unsolved, (*entry).jitters}, 1)
		if slices.ContainsFunc(l.entries, (*entry).jitters) {
			slack = l.timeline.slack()
		}
	}
	l.coils(pass{thorough, slack, false, longer(plainRung, true), every}, 1)
	l.coils(pass{thorough, slack, false, longer(plainRung, false), every}, 3)
	l.sequences(pass{thorough, slack, false, every, solved})
	l.coils(pass{dogged, slack, true, longer(longRung, false), every}, 2)
	if slack == 0 && !l.faultless() {
		l.coils(pass{thorough, l.timeline.slack(), true, unsolved, (*entry).jitters}, 1)
		l.sequences(pass{thorough, l.timeline.slack(), false, unsolved, (*entry).jitters})
	}
	l.sequences(pass{thorough, slack, false, unsolved, every})
	l.coils(pass{quick, slack, false, func(e *entry) bool { return e.solved() && e.slack == slack }, every}, 2)
	l.dropFlukes()
	return l.steady()
}

// dropFlukes takes out the coils that explain next to nothing. With enough
// tries some rule fits a few changes of any signal, and it should not move a
// machine.
func (l *learner) dropFlukes() {
	for _, e := range slices.Clone(l.entries) {
		if c, ok := e.rung.(*coil); ok && !e.frozen && 8*e.errors > 7*e.edges {
			s := l.examine(e)
			l.put(s.enter(&coil{c.output, []*node{s.constant(false)}}))
		}
	}
}

// proposal is a better rung.
type proposal struct {
	*entry
	gain float64
}

// coils runs up to that many rounds, for as long as one helps the next.
func (l *learner) coils(p pass, rounds int) {
	for range rounds {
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

// sequences tries each cluster of outputs as a sequence, from the largest down.
func (l *learner) sequences(p pass) {
	if !slices.ContainsFunc(l.entries, func(e *entry) bool { return !e.frozen && p.pick(e) }) {
		return
	}
	for groups := l.groups(); len(groups) > 0 && l.ctx.Err() == nil; {
		open := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return !l.mayBeSequence(g, p) })
		for _, better := range inParallel(l, open, func(g *group) *proposal { return l.searchSequence(g.outputs, p.among(len(open))) }) {
			if p.accept(better.entry) && l.fits(better) {
				l.put(better.entry)
			}
		}
		var parts []*group
		for _, g := range groups {
			parts = append(parts, g.parts...)
		}
		groups = parts
	}
	l.report()
}

func (l *learner) mayBeSequence(g *group, p pass) bool {
	wanted := false
	for _, output := range g.outputs {
		e := l.byTag[output]
		outside := func(o int) bool { return !slices.Contains(g.outputs, o) }
		if e.frozen || slices.ContainsFunc(e.outputs(), outside) {
			return false
		}
		wanted = wanted || p.pick(e)
	}
	return wanted && g.orderly()
}

// sequenceBonus is by how much a sequence may be longer than the coils that it
// replaces, since its steps say more to a reader than their bits do.
const sequenceBonus = 1.1

func (l *learner) searchSequence(outputs []int, p pass) *proposal {
	sc := l.scopeOf(outputs, p.bold)
	var old fit
	var oldRoots []*node
	s := newSearch(l.ctx, l.timeline, p.effort, p.slack)
	s.gather(sc)
	for _, e := range l.entries {
		if slices.Contains(outputs, e.outputs()[0]) {
			was := s.enter(e.rung)
			was.cost -= was.size
			old, oldRoots = old.plus(was.fit), append(oldRoots, e.conditions()...)
		}
	}
	s.prompted = s.isPrompted(outputs)
	old.cost += sequenceBonus * s.bits(oldRoots...)

	var best *entry
	for _, c := range l.charts(outputs) {
		if len(c.patterns) < minSteps || len(c.arrows) == 0 || old.errors == 0 && float64(len(c.arrows))*s.contactBits() > old.cost {
			continue
		}
		s.work = 0
		if found := s.enter(s.findSequence(outputs, c)); best == nil || found.better(best.fit) {
			best = found
		}
	}
	if best == nil || !best.better(old) || best.errors > old.errors {
		return nil
	}
	for _, output := range outputs {
		best.replaced = append(best.replaced, l.byTag[output].coilOf(output))
	}
	return &proposal{best, old.cost - best.cost}
}

// inParallel returns the proposals for some jobs, in the order of the jobs.
func inParallel[Job any](l *learner, jobs []Job, search func(Job) *proposal) []*proposal {
	proposals := make([]*proposal, len(jobs))
	l.each(len(jobs), func(i int) { proposals[i] = search(jobs[i]) })
	return slices.DeleteFunc(proposals, func(p *proposal) bool { return p == nil })
}

// each runs n jobs on the workers, unless the context ends first.
func (l *learner) each(n int, job func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, l.Workers) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && l.ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				job(i)
			}
		})
	}
	workers.Wait()
}

func (l *learner) report() {
	if l.Progress == nil {
		return
	}
	solved := 0
	for _, e := range l.byTag {
		if e.solved() {
			solved++
		}
	}
	l.Progress(fmt.Sprintf("%d of %d outputs explained", solved, len(l.byTag)))
}
