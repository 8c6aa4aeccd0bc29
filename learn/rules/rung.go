package rules

import (
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// rung is a coil or a sequence. It is never changed once it is built.
type rung interface {
	outputs() []int
	conditions() []*node

	// with returns the same rung with other conditions.
	with(conditions []*node) rung

	// on readies a search to judge conditions for this rung on its timeline.
	on(s *search) examiner
}

// examiner judges the conditions of one rung.
//
// They read the recorded outputs, not the program's own, so one wrong rung does
// not spoil another, and each can be sought by itself. Nothing is lost by that:
// if every rung is right in every scan, then by induction on the scans the
// program's own outputs are the recorded ones.
type examiner interface {
	checks(conditions []*node) []check
	assess(conditions []*node) fit
	faults(conditions []*node) []fault
}

// check is a guard with its target.
type check struct {
	*target
	guard wave.Wave
}

// scatter counts the edges that the guard hits with another lag than the most
// common one, and than the two most common ones.
func (c check) scatter() (beyondOne, beyondTwo int) {
	counts := make([]int, c.slack+2)
	overlap(c.spans, c.guard, func(sp span) {
		if c.hits(sp) {
			counts[sp.edge-sp.from]++
		}
	})
	slices.Sort(counts)
	for _, n := range counts[:len(counts)-2] {
		beyondTwo += n
	}
	return beyondTwo + counts[len(counts)-2], beyondTwo
}

func (s *search) fitOf(checks []check, conditions []*node) fit {
	f := fit{cost: s.bits(conditions...)}
	for _, c := range checks {
		f = f.plus(s.miss(c.target, c.guard))
	}
	return f
}

// moved returns the rung as it is on the search's timeline.
func (s *search) moved(r rung) rung {
	r.on(s) // for the steps, which the conditions may read
	return r.with(s.rebuildFrom(r.conditions(), nil))
}
