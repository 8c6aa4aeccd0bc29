package rules

import (
	"math"
	"slices"
)

// maxCount is the highest count that an INT holds.
const maxCount = math.MaxInt16

// proposeCounters counts the edges of each signal since each mark. A counter
// shows as a count that is the same at every right scan, or has a bound there.
// One that starts again by itself shows as a count that is the same modulo its
// preset.
func (s *search) proposeCounters(sm *sample, marks []mark) []*node {
	p := counterProposals{search: s, sm: sm, values: make([]tick, len(sm.at))}
	p.plain.size, p.wrapping.size = s.ideas, s.ideas
	never := mark{level: s.constant(false), last: sm.since}
	counted := slices.Concat(s.levels, s.gatedTriggers(sm))
	p.picky = len(counted)*len(marks) > 4000
	for _, x := range counted {
		rises := make([]int, len(sm.at))
		for i, t := range sm.at {
			rises[i] = risesBy(x, t)
		}
		price := s.bits(x) / 100
		for _, reset := range append([]mark{never}, marks...) {
			p.try(x, rises, reset, price+reset.price)
		}
	}
	return built(p.plain, p.wrapping)
}

type counterProposals struct {
	*search
	sm              *sample
	values          []tick
	plain, wrapping shortlist

	// picky skips, when the pairs are many, those whose first few counts differ.
	picky bool
}

func (p *counterProposals) try(x *node, rises []int, reset mark, price float64) {
	const probe = 8
	sm, values := p.sm, p.values
	high, alike := 0, 0
	for i := range sm.at {
		values[i] = tick(rises[i] - risesBy(x, reset.last[i]))
		if i >= min(probe, sm.right) {
			continue
		}
		p.work += searchWork
		if values[i] >= 2 {
			high++
		}
		if i > 0 && values[i] == values[i-1] {
			alike++
		}
		if i+1 == min(probe, sm.right) && (high == 0 || p.picky && reset.level.op != opFalse && (2*high <= i || 3*alike < i)) {
			return
		}
	}
	p.work += 2 * len(sm.at) * searchWork
	counter := func(s shape) *node {
		s.op = opCount
		return p.make(s, x, p.constant(false), p.marked(reset))
	}
	atLeast := func(n tick) *node { return counter(shape{n: int64(n), limit: int(n)}) }
	countedDown := func(n tick) *node { return counter(shape{n: int64(n), limit: int(n), start: int(n)}) }

	if c := sm.bestCut(values); c.high >= 2 && c.low < maxCount {
		n := c.low
		if c.atLeast {
			n = min(c.high, maxCount)
		}
		p.plain.add(c.gain-price, func() []*node { return []*node{p.side(c, atLeast(n)), p.side(c, countedDown(n))} })
	}
	usual, count := spike(slices.Clone(values[:sm.right]), 0)
	if usual >= 2 && usual < maxCount && 2*count > sm.right {
		score := sm.gain(count, matching(values[sm.right:], func(v tick) bool { return v == usual }))
		p.plain.add(score-price-0.05, func() []*node { return []*node{p.rising(atLeast(usual)), atLeast(usual)} })
	}
	if modulus, rest := cycleOf(values[:sm.right]); modulus >= 2 && modulus < maxCount {
		same := func(v tick) bool { return v%modulus == rest }
		score := sm.gain(matching(values[:sm.right], same), matching(values[sm.right:], same))
		p.wrapping.add(score-price, func() []*node {
			wrapped := func(n tick) *node { return counter(shape{n: int64(n), limit: int(modulus), wraps: true}) }
			from, beyond := wrapped(rest), p.constant(false)
			if rest+1 < modulus {
				beyond = wrapped(rest + 1)
			}
			return []*node{p.and(from, p.not(beyond))}
		})
	}
}

func matching(values []tick, test func(tick) bool) (n int) {
	for _, v := range values {
		if test(v) {
			n++
		}
	}
	return n
}

// cycleOf returns the largest modulus under which the counts are all alike, and
// their remainder.
func cycleOf(counts []tick) (modulus, rest tick) {
	for _, v := range counts {
		for d := max(v-counts[0], counts[0]-v); d != 0; {
			modulus, d = d, modulus%d
		}
	}
	if modulus == 0 {
		return 0, 0
	}
	return modulus, counts[0] % modulus
}

// triggers returns the levels, two at most, that most often come true in the
// right scans of a sample.
func (s *search) triggers(sm *sample) []*node {
	list := shortlist{size: 2}
	for _, x := range s.levels {
		count := matching(sm.at[:sm.right], func(t tick) bool { return risesBy(x, t) > risesBy(x, t-1-s.slack) })
		if 2*count > sm.right {
			list.add(float64(count)-s.bits(x)/100, func() []*node { return []*node{x} })
		}
	}
	s.work += 2 * len(s.levels) * sm.right * searchWork
	return built(list)
}

// gatedTriggers returns each trigger as it would be counted only while some
// other level holds, such as parts while the belt runs.
func (s *search) gatedTriggers(sm *sample) []*node {
	var gated []*node
	for _, x := range s.triggers(sm) {
		edge := s.onset(x)
		seen := waveSet{}
		seen.add(edge.wave)
		for _, gate := range s.levels {
			if gate != x && matching(sm.at[:sm.right], gate.wave.At) == sm.right {
				if both := s.and(edge, gate); seen.add(both.wave) {
					gated = append(gated, both)
				}
			}
		}
	}
	return gated
}

// lowerCounts returns a counter with each of some lower presets. If a timer runs
// on a counter, the count goes on meanwhile, and is too high at the edges.
func (s *search) lowerCounts(x *node) []*node {
	const most = 24
	var lower []*node
	for n := x.limit - 1; x.op == opCount && !x.wraps && n >= max(2, x.limit-most); n-- {
		lower = append(lower, s.make(shape{op: opCount, n: int64(n), limit: n}, x.args...))
	}
	return lower
}

// readings returns the signals that a block offers: for a counter, whether it
// is empty or full, and each count if they are few.
func (s *search) readings(x *node) []*node {
	const few = 4
	readings := []*node{x}
	for n := 1; x.op == opCount && n <= x.limit; n++ {
		if n == 1 || n == x.limit || x.limit <= few {
			threshold := x.shape
			threshold.n = int64(n)
			readings = append(readings, s.make(threshold, x.args...))
		}
	}
	return readings
}
