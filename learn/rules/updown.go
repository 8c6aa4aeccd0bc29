package rules

import "slices"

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
			if other.op == opNot != (trigger.op == opNot) || other == trigger || len(other.wave) > 4*len(trigger.wave) || len(trigger.wave) > 4*len(other.wave) {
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
