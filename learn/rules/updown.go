package rules

import (
	"math"
	"slices"
)

// proposeUpDownCounters pairs the trigger of the edges with each other signal,
// as the two sides of an up-down counter. Such a counter forgets at 0 and at its
// limit, so no difference of two totals gives its count, and each pair is run.
// The limits tried are a rough ladder, and the count at the first edge: until
// then, a counter that says "full" has never met its limit.
func (s *search) proposeUpDownCounters(sm *sample) []*node {
	list, never := shortlist{size: s.ideas}, s.constant(false)
	order := make([]int, len(sm.at))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return int(sm.at[i] - sm.at[j]) })
	values := make([]tick, len(sm.at))
	run := func(limit int, args []*node) {
		s.work += 2 * (len(args[0].wave) + len(args[1].wave))
		next := 0
		counterOf(shape{limit: limit}, args).Walk(s.all, func(_, to tick, count int) {
			for ; next < len(order) && sm.at[order[next]] < to; next++ {
				values[order[next]] = tick(count)
			}
		})
	}
	for _, trigger := range s.triggers(sm) {
		for _, other := range s.levels {
			// The two sides of a counter that moves see about as many edges.
			a, b := len(trigger.wave), len(other.wave)
			if other == trigger || (other.op == opNot) != (trigger.op == opNot) || max(a, b) > 4*min(a, b) {
				continue
			}
			for _, args := range [][]*node{{trigger, other, never}, {other, trigger, never}} {
				run(maxCount, args)
				for _, limit := range []int{max(2, int(values[0])), 3, 5, 8, 12, 20, 50} {
					run(limit, args)
					c := sm.bestCut(values)
					list.add(c.gain-float64(limit)/1000, func() []*node {
						return []*node{s.side(c, s.make(shape{op: opCount, n: int64(c.high), limit: limit}, args...))}
					})
				}
			}
			if s.spent() {
				break
			}
		}
	}
	return built(list)
}

// findStock returns the output as a reading of an up-down counter, if that
// explains most of its changes.
func (cs *coilSearch) findStock() (roots []*node) {
	if !cs.hidden || cs.rise.edges == 0 || cs.fall.edges == 0 {
		return nil
	}
	cs.share(0.2, func() { roots = cs.proposeStock() })
	if len(roots) == 0 || cs.assess(roots).errors > cs.rise.edges+cs.fall.edges {
		return nil
	}
	cs.share(0.3, func() { roots = cs.climb(roots, cs.judge(), growBlocks) })
	if f := cs.assess(roots); 2*f.errors > f.edges || !roots[0].has(isUpDown) {
		return nil
	}
	return roots
}

// isUpDown leaves out a counter that holds one bit, which is a latch.
func isUpDown(x *node) bool { return x.op == opCount && x.args[1].op != opFalse && x.limit > 2 }

// proposeStock looks for an output that says whether an up-down counter is full
// or empty. Such an output comes on with one side of the counter and goes off
// with the other, which gives both sides even where each is a conjunction.
func (cs *coilSearch) proposeStock() []*node {
	list, never := shortlist{size: 1}, cs.constant(false)
	bar := cs.assess([]*node{never}).cost
	for delay := range tick(2) {
		ons, offs := cs.causes(cs.rise, delay), cs.causes(cs.fall, delay)
		for _, on := range ons {
			for _, off := range offs {
				for limit := 2; limit <= 200 && on.hash != off.hash && !cs.spent(); limit += 1 + limit/12 {
					full := cs.make(shape{op: opCount, n: int64(limit), limit: limit}, on, off, never)
					empty := cs.not(cs.make(shape{op: opCount, n: 1, limit: limit}, off, on, never))
					for _, x := range []*node{full, empty} {
						if delay > 0 {
							x = cs.last(x)
						}
						list.add(bar-cs.assess([]*node{x}).cost, func() []*node { return []*node{x} })
					}
				}
			}
		}
	}
	return built(list)
}

// causes returns the levels, or pairs of them, that come true some scans before
// nearly every edge of a target, and least often otherwise.
func (cs *coilSearch) causes(t *target, delay tick) []*node {
	at := cs.sample(t, t.spans).edges
	share := func(test func(tick) bool) float64 {
		cs.work += 2 * len(at) * searchWork
		return float64(matching(at, func(t tick) bool { return test(t - delay) })) / float64(len(at))
	}
	comesTrue := func(x *node) float64 {
		return share(func(t tick) bool { return x.wave.At(t) && !x.wave.At(t-1-cs.slack) })
	}
	const nearlyAll = 0.85
	var holding []*node
	for _, x := range cs.levels {
		if !x.has(cs.was.same) && share(x.wave.At) >= nearlyAll {
			holding = append(holding, x)
		}
	}
	list, seen := shortlist{size: 3}, waveSet{}
	for _, trigger := range holding {
		if comesTrue(trigger) < 0.3 {
			continue
		}
		for _, gate := range holding {
			x := cs.and(trigger, gate)
			if share := comesTrue(x); share >= nearlyAll && seen.add(x.wave) {
				list.add(20*share-cs.bits(x)/100-math.Log2(float64(len(x.wave)))/4, func() []*node { return []*node{x} })
			}
		}
	}
	return built(list)
}
