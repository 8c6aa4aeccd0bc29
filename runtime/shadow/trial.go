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
	matched int
}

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
	// The PLC's timers end on its own scans. Without this a chain of them, such
	// as a flasher, would drift away from ours a little more each time.
	if plc.at != own.at {
		t.Align(own.at, own.at+2*period, plc.at-own.at)
	}
	passed := slices.DeleteFunc(t.pending[:i+1], func(p change) bool { return p.output == c.output })
	t.pending = append(passed, t.pending[i+1:]...)
	t.matched++
}

// overdue reports whether a change has gone unmatched since before a time.
func (t *trial) overdue(before time.Duration) bool {
	return len(t.pending) > 0 && t.pending[0].at < before
}

// fork returns a trial of another candidate with the same past.
func (t *trial) fork(c Candidate) *trial {
	return &trial{c, slices.Clone(t.out), slices.Clone(t.pending), t.matched}
}
