package rules

import "slices"

// plainest tries the usual ways to write a coil, tidies the most promising, and
// returns the best.
func (cs *coilSearch) plainest(set, reset *node, other []*node) []*node {
	hold := cs.not(reset)
	forms := [][]*node{
		{set},
		{hold},
		{cs.and(cs.or(set, cs.was), hold)},
		{cs.or(set, cs.and(cs.was, hold))},
		{set, reset},
	}
	if other != nil {
		forms = append(forms, other)
	}
	blocks := shortlist{size: 3}
	bar := cs.assess([]*node{cs.constant(false)}).cost
	for _, x := range cs.blockForms(set, reset) {
		blocks.add(bar-cs.assess([]*node{x}).cost, func() []*node { return []*node{x} })
	}
	for _, x := range built(blocks) {
		forms = append(forms, []*node{x})
	}

	type scored struct {
		roots []*node
		fit
	}
	var all []scored
	for _, form := range forms {
		form = cs.climb(form, cs.judge(), growNothing)
		all = append(all, scored{form, cs.assess(form)})
	}
	byCost := func(a, b scored) int { return compareFits(a.fit, b.fit) }
	slices.SortStableFunc(all, byCost)
	for i := range all[:cs.beam] {
		if i == 0 || all[0].errors > 0 || len(all[i].roots) == 1 {
			cs.share(0.6, func() { all[i].roots = cs.climb(all[i].roots, cs.judge(), growAll) })
			all[i].fit = cs.assess(all[i].roots)
		}
	}
	return slices.MinFunc(all, byCost).roots
}

// calm keeps a set and a reset condition that are not exact from chattering. The
// logs may never show both true, but once the program has gone astray they may
// be, and the output would change in every scan. So one of them acts on edges.
func (cs *coilSearch) calm(roots []*node) []*node {
	if len(roots) == 1 || cs.assess(roots).exact() && cs.slack == 0 {
		return roots
	}
	onEdges := func(guard *node) *node {
		terms := slices.Clone(guard.parts(opOr))
		for i, x := range terms {
			if !slices.ContainsFunc(x.parts(opAnd), func(x *node) bool { return x.op == opRising || x.op == opFalling }) {
				terms[i] = cs.rising(x)
			}
		}
		return cs.or(terms...)
	}
	return slices.MinFunc([][]*node{{onEdges(roots[0]), roots[1]}, {roots[0], onEdges(roots[1])}},
		func(a, b []*node) int { return compareFits(cs.assess(a), cs.assess(b)) })
}

// blockForms returns the ways in which the output might be one block's Q: a
// pulse, an off-delay or a flasher on some part of its conditions, or one of the
// blocks that they read.
func (cs *coilSearch) blockForms(set, reset *node) []*node {
	r := cs.rhythmOf(cs.waves[cs.output])
	var inputs, forms []*node
	seen := waveSet{}
	note := func(x *node) {
		if seen.add(x.wave) {
			inputs = append(inputs, x)
		}
	}
	isOwn := func(x *node) bool { return x.has(cs.was.same) }
	for _, guard := range []*node{set, cs.not(reset)} {
		guard.walk(func(x *node) {
			if x.op == opAnd || x.op == opOr {
				x = cs.apply(x.op, slices.DeleteFunc(slices.Clone(x.args), isOwn)...)
			}
			if !isOwn(x) && (x.op != opTag || x.tag != cs.output) && cs.readable(x) {
				note(x)
				note(cs.not(x))
			}
		})
	}
	for _, x := range inputs {
		forms = append(forms, x)
		for i, a := range x.parts(opAnd) {
			if x.op == opAnd { // it may be one half of a comparison of a command with its feedback
				forms = append(forms, cs.apply(opXor, cs.not(a), cs.and(slices.Delete(slices.Clone(x.args), i, i+1)...)))
			}
		}
		if r.on > 0 {
			forms = append(forms, cs.timer(opPulse, x, r.on))
		}
		if r.off > 0 {
			forms = append(forms, cs.not(cs.timer(opPulse, x, r.off)))
		}
		if r.flashes() && !cs.spent() {
			forms = append(forms, cs.flashers(x, r)...)
		}
		for _, timer := range blocksOf(reset) {
			if timer.op.IsTimer() {
				forms = append(forms, cs.timer(opOffDelay, x, timer.preset))
			}
		}
	}
	return forms
}
