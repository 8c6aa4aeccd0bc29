package rules

import (
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// facts are what a search builds from.
type facts struct {
	// levels are the signals and their negations.
	levels []*node

	// contacts are the levels, their edges and their last values.
	contacts []*node

	// thresholds are too many to be contacts. Each is tried on a sample first.
	thresholds []*node

	scope scope
}

// scope is what one rung may read.
type scope struct {
	// settled reports whether an output can be written before the rung. Of any
	// other output, the rung can read only the last value.
	settled func(output int) bool

	// solved reports whether an output's own rung makes few errors or none.
	solved func(output int) bool

	// barred are the outputs that it may not read at all.
	barred []int

	// blocks are the timers, latches and counters of the other rungs.
	blocks []*node
}

// gather fills in the facts. Of signals that the logs cannot tell apart it
// keeps the first, which is the plainest.
func (s *search) gather(sc scope) {
	s.facts = facts{thresholds: s.fineThresholds(), scope: sc}
	var signals, lasts []*node
	for i, t := range s.tags {
		switch {
		case !t.IsBool() || slices.Contains(sc.barred, i):
		case !s.isOutput(i) || sc.settled(i):
			signals, lasts = append(signals, s.tag(i)), append(lasts, s.last(s.tag(i)))
		default:
			signals = append(signals, s.last(s.tag(i)))
		}
	}
	signals = append(signals, s.comparisons()...)
	s.shared = map[uint64]bool{}
	for _, x := range sc.blocks {
		if s.readable(x) && !x.has(isStep) {
			s.shared[x.memory()] = true
			for _, reading := range s.readings(x) {
				signals, lasts = append(signals, reading), append(lasts, s.last(reading))
			}
		}
	}

	seen := waveSet{}
	seen.add(nil)
	seen.add(s.all)
	keep := func(list *[]*node, candidates ...*node) {
		for _, x := range candidates {
			if seen.add(x.wave) {
				*list = append(*list, x)
			}
		}
	}
	for _, x := range signals {
		keep(&s.levels, x, s.not(x))
	}
	s.contacts = slices.Clone(s.levels)
	keep(&s.contacts, s.firstScan(), s.not(s.firstScan()))
	for _, x := range s.levels {
		keep(&s.contacts, s.onset(x))
	}
	for _, x := range lasts {
		keep(&s.contacts, x, s.not(x))
	}
}

// readable reports whether x is within the rung's scope.
func (s *search) readable(x *node) bool {
	return !x.readsNow(func(i int) bool { return s.isOutput(i) && !s.scope.settled(i) })
}

// offer adds a signal to the facts.
func (s *search) offer(x *node) {
	both := []*node{x, s.not(x)}
	s.levels = slices.Concat(s.levels, both)
	s.contacts = slices.Concat(s.contacts, both, []*node{s.onset(both[0]), s.onset(both[1]), s.last(x), s.not(s.last(x))})
}

// remember returns a function that takes back all that is offered from now on.
func (s *search) remember() (restore func()) {
	facts, shared := s.facts, s.shared
	s.shared = maps.Clone(shared)
	return func() { s.facts, s.shared = facts, shared }
}

// borrow offers blocks as if another rung had paid for them.
func (s *search) borrow(blocks []*node) {
	for _, x := range blocks {
		if !s.shared[x.memory()] {
			s.shared[x.memory()] = true
			for _, reading := range s.readings(x) {
				s.offer(reading)
			}
		}
	}
}

// waveSet holds waves by a digest of their changes.
type waveSet map[uint64]bool

// add reports whether w is new.
func (set waveSet) add(w wave.Wave) bool {
	digest := uint64(len(w))
	for _, t := range w {
		digest = (digest ^ uint64(t)) * 0x9e3779b97f4a7c15
		digest ^= digest >> 32
	}
	fresh := !set[digest]
	set[digest] = true
	return fresh
}
