package shadow

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

const (
	// maxTrials bounds the work of a sample.
	maxTrials = 4096

	// proof is how many changes the one trial that is left must match before it
	// is believed, if the search could not list every state.
	proof = 16

	// maxRestarts is how often in a row the search may be blamed for a misfit.
	maxRestarts = 3
)

// pool holds the trials of one part.
type pool struct {
	Part
	outputs []int
	trials  []*trial
	seeded  time.Duration

	// excused says that the search, and not the controller, may be at fault if
	// no trial survives.
	excused  bool
	restarts int

	// lost says that no trial has fitted since the last ones were dropped.
	lost bool
	last Candidate
}

// seed starts a trial of each state. Where one's outputs are not the PLC's, the
// PLC has the tolerance to follow, as it may not have seen the inputs yet.
func (p *pool) seed(s *sample) {
	plc := make([]tag.Value, len(p.outputs))
	for i, output := range p.outputs {
		plc[i] = s.plc.Out[output]
	}
	p.trials, p.seeded, p.excused = p.trials[:0], s.now, !p.Complete()
	for _, c := range p.Seed(s.now, s.plc, p.last) {
		t := &trial{Candidate: c, out: slices.Clone(plc)}
		if p.scan(t, s) {
			p.trials = append(p.trials, t)
			p.excused = p.excused || t.Guessing() && len(t.pending) == 0
		}
	}
	p.merge()
}

// scan runs a trial once, and reports whether it ran without a fault.
func (p *pool) scan(t *trial, s *sample) bool {
	if err := t.Scan(s.now, s.scratch); err != nil {
		s.fault = err
		return false
	}
	for i, output := range p.outputs {
		if v := s.scratch.Out[output]; v != t.out[i] {
			t.out[i] = v
			t.note(change{output: i, to: v, at: s.now}, s.period)
		}
	}
	t.align(s.now)
	return true
}

// step takes a sample. If that leaves no trial, it returns the last to go.
func (p *pool) step(s *sample) (failed *trial) {
	moved := false
	for i, output := range p.outputs {
		if v := s.plc.Out[output]; v != s.before.Out[output] {
			moved = true
			for _, t := range p.trials {
				t.note(change{output: i, byPLC: true, to: v, at: s.now}, s.period)
			}
		}
	}
	if len(p.trials) == 0 {
		return &trial{}
	}
	failed = p.trials[0]
	if s.due {
		p.trials = slices.DeleteFunc(p.trials, func(t *trial) bool { return !p.scan(t, s) })
	}
	if moved {
		p.hasten(s)
	}
	if p.trials = slices.DeleteFunc(p.trials, func(t *trial) bool { return t.overdue(s.now - s.tolerance) }); len(p.trials) == 0 {
		return failed
	}
	if s.due {
		p.merge()
	}
	p.last = p.trials[0].Candidate
	p.lost = p.lost && s.now-p.seeded <= s.tolerance
	if p.found() {
		p.excused, p.restarts = false, 0
	}
	return nil
}

// hasten explains a change of the PLC's by a timer that started unseen.
func (p *pool) hasten(s *sample) {
	for _, t := range p.trials {
		if len(t.pending) == 0 || len(p.trials) >= maxTrials {
			continue
		}
		for _, c := range t.Hasten(s.now, s.plc) {
			if fork := t.fork(c); p.scan(fork, s) {
				p.trials = append(p.trials, fork)
			}
		}
	}
}

// merge keeps the first of the trials that have come to the same state.
func (p *pool) merge() {
	if len(p.trials) < 2 {
		return
	}
	seen := make(map[string]bool, len(p.trials))
	var key []byte
	p.trials = slices.DeleteFunc(p.trials, func(t *trial) bool {
		key = t.AppendState(key[:0])
		for _, c := range t.pending {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(c.output)), int64(c.at))
		}
		if seen[string(key)] {
			return true
		}
		seen[string(key)] = true
		return false
	})
}

// found reports whether the part's state is known.
func (p *pool) found() bool {
	return !p.lost && len(p.trials) == 1 && !p.trials[0].Guessing() && (p.Complete() || p.trials[0].matched >= proof)
}

// level returns the likeliest trial whose outputs are the PLC's just now.
func (p *pool) level() *trial {
	if i := slices.IndexFunc(p.trials, func(t *trial) bool { return len(t.pending) == 0 }); i >= 0 && !p.lost {
		return p.trials[i]
	}
	return nil
}
