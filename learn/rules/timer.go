package rules

import "slices"

// proposeTimers looks at how long each signal has been true at the sampled
// scans. A timer that causes the edges shows as a spike in that age, one scan
// wide in a clean log. A timer that only permits or forbids them shows as a
// bound.
func (s *search) proposeTimers(sm *sample, own []*node) []*node {
	causes, bounds := shortlist{size: s.ideas}, shortlist{size: s.ideas}
	held, since := make([]tick, len(sm.at)), make([]tick, len(sm.at))
	for _, x := range slices.Concat(own, s.levels, s.timedThresholds(sm)) {
		s.work += 3 * len(sm.at) * searchWork
		price := s.bits(x) / 100

		ages(x, sm.edges, held, since)
		for _, width := range s.widths() {
			preset, count := spike(held[:sm.right], width)
			causes.add(s.spikeScore(sm, count, width, preset)-price, func() []*node { return s.delays(x, preset) })
			if preset, more := spike(since[:sm.right], width); more > count {
				causes.add(s.spikeScore(sm, more, width, preset)-price-0.1, func() []*node { return s.echoes(x, preset) })
			}
		}

		ages(x, sm.at, held, since)
		c := sm.bestCut(held)
		bounds.add(c.gain-price, func() []*node {
			return []*node{s.side(c, s.timer(opOnDelay, x, s.roundPreset(c.low, c.high)))}
		})
	}
	return built(causes, bounds)
}

// ages says, for each scan, for how long x has been true, and how long ago it
// last came true. Either is -1 if there is no such time.
func ages(x *node, at, held, since []tick) {
	for i, t := range at {
		held[i], since[i] = -1, -1
		if n := x.wave.Changes(t); n > 0 {
			if since[i] = t - x.wave[(n-1)&^1]; n%2 == 1 {
				held[i] = since[i]
			}
		}
	}
}

// widths are those of the spikes to look for.
func (s *search) widths() []tick {
	if s.slack == 0 {
		return []tick{0}
	}
	return []tick{s.slack / 8, s.slack}
}

// spikeScore prefers a high spike, then a narrow one, then a short delay: in a
// machine that runs like clockwork, every earlier event predicts an edge, but
// the latest is the likeliest cause.
func (s *search) spikeScore(sm *sample, count int, width, preset tick) float64 {
	if count < min(2, sm.right) {
		return 0
	}
	return float64(count)*(1-lagBits(width, s.slack)/12) + 1/(2+float64(preset)/100)
}

// delays returns the timers that end when x has been true for so long.
func (s *search) delays(x *node, preset tick) []*node {
	timers := []*node{s.timer(opOnDelay, x, preset)}
	switch x.op {
	case opStep:
		timers = append(timers, s.timer(opDwell, x, preset+1))
	case opNot:
		timers = append(timers, s.not(s.timer(opOffDelay, x.args[0], preset)))
	}
	return timers
}

// echoes returns the timers that end so long after x came true, even if it has
// gone false since. One of them starts again at each edge.
func (s *search) echoes(x *node, preset tick) []*node {
	again := s.timer(opOffDelay, s.onset(x), preset-1)
	return []*node{s.apply(opFalling, s.timer(opPulse, x, preset)), s.apply(opFalling, again)}
}

// proposeLatchedTimers looks for a spike in the time since the first edge of
// one signal after the last of another: a timer on a latch that no output shows.
func (s *search) proposeLatchedTimers(sm *sample, marks []mark) []*node {
	const probe = 12 // scans to look at
	n := min(sm.right, probe)
	list, age := shortlist{size: s.ideas}, make([]tick, n)
	for _, reset := range marks {
		if reset.edge {
			continue
		}
		s.work += len(s.levels) * n * searchWork
		for _, set := range s.levels {
			for i := range age {
				j := i * sm.right / n
				age[i] = -1
				if k := set.wave.Changes(reset.last[j] + 1); k%2 == 1 {
					age[i] = sm.edges[j] - reset.last[j] - 1
				} else if k < len(set.wave) {
					age[i] = sm.edges[j] - set.wave[k]
				}
			}
			preset, count := spike(age, s.slack)
			plain := func(x *node) bool { return s.heldFor(x, sm.edges, preset) }
			score := s.spikeScore(sm, count, s.slack, preset) - reset.price
			if list.wants(score) && !plain(set) && !plain(s.opposite(reset.level)) {
				list.add(score, func() []*node {
					return []*node{s.timer(opOnDelay, s.apply(opLatch, set, reset.level), preset)}
				})
			}
		}
	}
	return built(list)
}

// heldFor reports whether a plain on-delay on x would do about as well: at most
// of the edges, x has been true for just that long.
func (s *search) heldFor(x *node, edges []tick, preset tick) bool {
	count := 0
	for _, t := range edges {
		if n := x.wave.Changes(t); n%2 == 1 && t-x.wave[n-1] >= preset && t-x.wave[n-1] <= preset+s.slack {
			count++
		}
	}
	s.work += len(edges) * searchWork
	return 4*count > 3*len(edges)
}

// opposite is the negation of a level, which the facts hold next to it.
func (s *search) opposite(level *node) *node {
	if i := slices.Index(s.levels, level); i >= 0 && i^1 < len(s.levels) {
		return s.levels[i^1]
	}
	return s.not(level)
}
