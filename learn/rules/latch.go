package rules

// proposeLatches looks for a bit of memory that tells the right scans from the
// wrong ones. A latch is set just when its set condition is more recent than
// its reset condition, so one comparison of two marks tries it.
//
// With marks of the scan before, it finds a latch that the edge itself changes,
// as when a second press of a button does nothing.
func (s *search) proposeLatches(sm *sample, marks []mark, before bool) []*node {
	list := shortlist{size: s.ideas}
	later := func(a, b []tick) (n int) {
		for i, t := range a {
			n += int(uint32(b[i]-t) >> 31)
		}
		return n
	}
	for _, set := range marks {
		for _, reset := range marks {
			s.work += sm.right / 4
			right := later(set.last[:sm.right], reset.last[:sm.right])
			if 3*right < sm.right {
				continue
			}
			s.work += len(sm.at) / 4
			score := sm.gain(right, later(set.last[sm.right:], reset.last[sm.right:])) - set.price - reset.price
			if list.wants(score) {
				list.add(score, func() []*node { return s.latches(s.marked(set), s.marked(reset), before) })
			}
		}
	}
	return built(list)
}

// latches returns a latch, and its twin that is set at power-up.
func (s *search) latches(set, reset *node, before bool) []*node {
	latch, twin := s.apply(opLatch, set, reset), s.apply(opLatch, reset, set)
	if before {
		return []*node{s.last(latch), s.not(s.last(twin)), s.rising(twin)}
	}
	return []*node{latch, s.not(twin)}
}
