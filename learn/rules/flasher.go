package rules

import (
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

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

// sift parts the stretches of w that are on for a rhythm's time from the others.
func (s *search) sift(w wave.Wave, r rhythm) (flashes, others wave.Wave) {
	for i := 0; i < len(w); i += 2 {
		if extra := w[i+1] - w[i] - r.on; 0 <= extra && extra <= s.slack/2 {
			flashes = append(flashes, w[i], w[i+1])
		} else {
			others = append(others, w[i], w[i+1])
		}
	}
	return flashes, others
}

// offerFlashers adds to the facts the flashers that the output may follow. A
// lamp may have two rates.
func (cs *coilSearch) offerFlashers() {
	w := cs.waves[cs.output]
	for range 2 {
		r := cs.rhythmOf(w)
		if !r.flashes() {
			return
		}
		var flashes wave.Wave
		flashes, w = cs.sift(w, r)
		for _, x := range slices.Concat(cs.clocks(flashes, r), cs.proposeFlashers(r, len(flashes)/2)) {
			cs.offer(x)
		}
	}
}

func (r rhythm) flashes() bool { return r.on > 0 && r.off > 0 }

// flashers returns the ways to flash while x holds: starting lit or dark, and
// either with a first phase that is a scan shorter, as it is when two timers
// restart each other.
func (s *search) flashers(x *node, r rhythm) []*node {
	lit := func(x *node) *node { return s.make(shape{op: opFlash, preset: r.on, pause: r.off}, x) }
	dark := func(x *node) *node { return s.make(shape{op: opFlash, preset: r.off, pause: r.on}, x) }
	return []*node{
		lit(x),
		s.and(x, s.not(dark(x))),
		s.and(x, s.not(dark(s.timer(opOnDelay, x, r.on-1)))),
		lit(s.timer(opOnDelay, x, r.off-1)),
	}
}

// proposeFlashers returns the flashers on single signals that best keep step
// with the output.
func (cs *coilSearch) proposeFlashers(r rhythm, flashes int) []*node {
	list := shortlist{size: 2}
	for _, level := range cs.levels {
		if level.has(cs.was.same) || cs.spent() {
			continue
		}
		for _, x := range cs.flashers(level, r) {
			if n := cs.count(cs.rise, cs.rise.spans, x.wave); len(x.wave) > 2*len(level.wave) && 3*n.hits > flashes {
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
	var phases []tick
	for i := 0; i < len(w); i += 2 {
		phases = append(phases, 1+(w[i]-s.runAt(w[i]).ticks[0])%(r.on+r.off))
	}
	phase, count := spike(phases, 0)
	if 2*count <= len(phases) {
		return nil
	}
	after := func(delay tick) *node { return s.timer(opOnDelay, s.constant(true), delay) }
	if phase--; phase >= r.off { // it was lit at power-up
		return []*node{s.not(s.flashers(after(phase-r.off), rhythm{r.off, r.on})[0])}
	}
	return s.flashers(after(phase), r)[:1]
}
