package shadow

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// trial is a candidate, and how its outputs compare with the PLC's.
type trial struct {
	Candidate
	out     []tag.Value // of its part, in the part's order
	pending []change    // oldest first
	shift   shift

	matched   int
	matchedAt time.Duration
}

// shift is the lag of a matched change, and the time in which that change starts
// timers. The PLC's timers end on its own scans, so unless ours are moved by the
// lag, a chain of them such as a flasher drifts away a little more each time.
type shift struct {
	from, to, lag time.Duration
	open          bool
}

// shiftScans is how long after a change of an output a timer can be its sequel.
const shiftScans = 3

// change is a change of an output that the other side has yet to make.
type change struct {
	output int // within the part
	byPLC  bool
	to     tag.Value
	at     time.Duration
}

// note takes a change of either side. It matches the oldest of that output's
// changes on the other side to the same value; a number may have passed through
// others on the way, which a sample missed.
func (t *trial) note(c change, period time.Duration) {
	i := slices.IndexFunc(t.pending, func(p change) bool { return p.output == c.output && p.byPLC != c.byPLC && p.to == c.to })
	if i < 0 {
		t.pending = append(t.pending, c)
		return
	}
	own, plc := t.pending[i], c
	if own.byPLC {
		own, plc = plc, own
	}
	if !t.shift.open {
		t.shift = shift{from: own.at, open: true}
	}
	t.shift.to, t.shift.lag = own.at+shiftScans*period, plc.at-own.at
	passed := slices.DeleteFunc(t.pending[:i+1], func(p change) bool { return p.output == c.output })
	t.pending = append(passed, t.pending[i+1:]...)
	t.matched, t.matchedAt = t.matched+1, c.at
}

// align applies a shift once the last timer that it concerns has started.
func (t *trial) align(now time.Duration) {
	if s := &t.shift; s.open && now >= s.to {
		t.Align(s.from, s.to, s.lag)
		s.open = false
	}
}

// overdue reports whether a change has gone unmatched since before a time.
func (t *trial) overdue(before time.Duration) bool {
	return len(t.pending) > 0 && t.pending[0].at < before
}

// fork returns a trial of another candidate with the same past.
func (t *trial) fork(c Candidate) *trial {
	fork := *t
	fork.Candidate, fork.out, fork.pending = c, slices.Clone(t.out), slices.Clone(t.pending)
	return &fork
}

// raced reports whether a timer and an input have come in a dead heat since the
// trial last proved right. The PLC may have seen them in the other order.
func (t *trial) raced(tolerance time.Duration) bool {
	return t.Candidate != nil && t.Raced() > 0 && t.matchedAt <= t.Raced()+tolerance
}
