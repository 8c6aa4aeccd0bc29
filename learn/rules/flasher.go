package rules

import "github.com/understudy-plc/understudy/learn/rules/internal/wave"

// rhythm is the time for which an output is most often on and off, or 0 where
// no time stands out.
type rhythm struct{ on, off tick }

func (s *search) rhythmOf(w wave.Wave) rhythm {
	var lengths [2][]tick
	for i := 1; i < len(w); i++ {
		lengths[i%2] = append(lengths[i%2], w[i]-w[i-1])
	}
	usual := func(lengths []tick) tick {
		if length, count := spike(lengths, s.slack/2); count >= 2 && 4*count >= len(lengths) {
			return length
		}
		return 0
	}
	return rhythm{on: usual(lengths[1]), off: usual(lengths[0])}
}

func (r rhythm) flashes() bool { return r.on > 0 && r.off > 0 }

// flashers returns the two ways to flash while x holds: starting lit, and
// starting dark.
func (s *search) flashers(x *node, r rhythm) []*node {
	return []*node{
		s.make(shape{op: opFlash, preset: r.on, pause: r.off}, x),
		s.and(x, s.not(s.make(shape{op: opFlash, preset: r.off, pause: r.on}, x))),
	}
}

// proposeFlashers returns the flashers on single signals that best keep step
// with the output.
func (cs *coilSearch) proposeFlashers(r rhythm) []*node {
	if !r.flashes() {
		return nil
	}
	list := shortlist{size: 2}
	for _, level := range cs.levels {
		if level.has(cs.was.same) || cs.spent() {
			continue
		}
		for _, x := range cs.flashers(level, r) {
			if n := cs.count(cs.rise, cs.rise.spans, x.wave); len(x.wave) > 2*len(level.wave) && 4*n.hits > cs.rise.edges {
				list.add(float64(n.hits)-float64(n.wrong)/4, func() []*node { return []*node{x} })
			}
		}
	}
	return built(list)
}

// clocks returns the flasher that runs from power-up, if the output keeps in
// phase with one. No timer on the output itself could explain that, since the
// output may come on in the middle of a flash.
func (s *search) clocks(w wave.Wave, r rhythm) []*node {
	if !r.flashes() {
		return nil
	}
	var phases []tick
	for i := 0; i < len(w); i += 2 {
		phases = append(phases, 1+(w[i]-s.runAt(w[i]).ticks[0])%(r.on+r.off))
	}
	phase, count := spike(phases, 0)
	if 2*count <= len(phases) {
		return nil
	}
	always := s.constant(true)
	if phase-1 == r.off {
		return s.flashers(always, r)[1:]
	}
	return s.flashers(s.timer(opOnDelay, always, phase-1), r)[:1]
}
