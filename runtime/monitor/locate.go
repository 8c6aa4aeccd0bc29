package monitor

import (
	"fmt"
	"slices"
)

// A log that opens with every signal's value says roughly where each device
// stands. That is no ground for an alarm, since a machine may start in a way
// that it never runs in. But it tells which device a stalled group waits for,
// and which sensor was wrong from the start.

// locate guesses the state of each device that has not moved yet.
func (c *Checker) locate() {
	for _, g := range c.groups {
		for _, d := range g.devices {
			if d.at == nil && !slices.ContainsFunc(d.signals, func(s signal) bool { return s.value == unknownValue }) {
				c.locateDevice(d)
			}
		}
	}
}

// locateDevice takes the states that fit the device's values best, and stands
// it in the one that lasts longest.
func (c *Checker) locateDevice(d *chain) {
	const maxSignals = 256 // the work grows with the square
	if len(d.signals) > maxSignals {
		return
	}
	implied := d.impliedValues()
	var odd []*signal
	for n := range d.nodes {
		if len(n.edges) == 0 {
			continue
		}
		var misfits []*signal
		for i, value := range implied[n] {
			if s := &d.signals[i]; value != either && value != unset && value != s.value {
				misfits = append(misfits, s)
			}
		}
		if d.at == nil || len(misfits) < len(odd) {
			d.at, d.guesses, odd = n, nil, misfits
		}
		if len(misfits) == len(odd) {
			if d.guesses = append(d.guesses, n); n.longest(c.margin) > d.at.longest(c.margin) {
				d.at, odd = n, misfits
			}
		}
	}
	if d.since = c.now; len(odd) == 1 {
		c.noteOdd(odd[0], "was %s when the log began, which fits no state of its device")
	}
}

// noteOdd keeps a clue, for when an alarm follows.
func (c *Checker) noteOdd(s *signal, format string) {
	clue := s.Name + " " + fmt.Sprintf(format, onOff(s.value == 1))
	s.device.group.remember(&finding{kind: KindTime, suspect: s, start: c.now, end: c.now, clue: clue})
}

// nodes yields a device's states.
func (ch *chain) nodes(yield func(*node) bool) {
	for i := range ch.signals {
		if !yield(&ch.signals[i].states[0]) || !yield(&ch.signals[i].states[1]) {
			return
		}
	}
}

// What a state implies of a signal, besides 0 and 1.
const (
	unset  = -1
	either = 2
)

// impliedValues returns, for each state, the value of each signal there.
func (ch *chain) impliedValues() map[*node][]int8 {
	implied := make(map[*node][]int8, 2*len(ch.signals))
	for n := range ch.nodes {
		implied[n] = slices.Repeat([]int8{unset}, len(ch.signals))
	}
	for i := range ch.signals {
		s := &ch.signals[i]
		for value := range int8(2) {
			implied[&s.states[value]][i] = value
			for reached := []*node{&s.states[value]}; len(reached) > 0; reached = reached[1:] {
				for _, e := range reached[0].edges {
					switch at := &implied[e.to][i]; {
					case e.to.signal == s || *at == value || *at == either:
						continue
					case *at == unset:
						*at = value
					default:
						*at = either
					}
					reached = append(reached, e.to)
				}
			}
		}
	}
	return implied
}

// firstMove takes a chain's first step. It reports whether that is to a state
// that was never learned.
func (c *Checker) firstMove(ch *chain, to *node) (unknown bool) {
	leadsThere := func(n *node) bool { return n.edgeTo(to) != nil }
	if len(ch.guesses) > 0 && !slices.ContainsFunc(ch.guesses, leadsThere) {
		c.noteOdd(to.signal, "went %s out of turn as its device's first change")
	}
	ch.guesses, ch.before = nil, nil
	if len(to.edges) > 0 || !ch.isDevice() || to.signal == ch.start {
		return false
	}
	for n := range ch.nodes {
		if leadsThere(n) {
			return false
		}
	}
	return true
}
