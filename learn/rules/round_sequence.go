package rules

import "slices"

// sequences tries each cluster of outputs as a sequence, from the largest down.
func (l *learner) sequences(p pass) {
	if !slices.ContainsFunc(l.entries, func(e *entry) bool { return !e.frozen && p.pick(e) }) {
		return
	}
	for groups := l.groups(l.ctx); len(groups) > 0 && l.ctx.Err() == nil; {
		open := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return !l.mayBeSequence(g, p) })
		shared := p.among(len(open))
		for _, better := range inParallel(l, open, func(g *group) *proposal { return l.searchSequence(g.outputs, shared) }) {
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
