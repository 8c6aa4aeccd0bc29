package verify

import (
	"context"
	"slices"
)

// shrinkWork is how many scans may be spent on making a counterexample short.
const shrinkWork = 1 << 20

// shrinker takes out of a trace whatever it can do without.
type shrinker struct {
	best   trace
	spent  func() bool
	breaks func(trace) int64 // the scan that breaks the claim, counted from 1, or 0
}

// shrink returns a short trace after whose last scan broken holds.
func (r *rig) shrink(ctx context.Context, t trace, broken func() bool) trace {
	end := r.work + shrinkWork
	s := shrinker{
		best:  t,
		spent: func() bool { return r.work > end || ctx.Err() != nil },
		breaks: func(t trace) (at int64) {
			r.play(ctx, t, skipping, func() bool {
				if broken() {
					at = r.scans
				}
				return at == 0 && r.work <= end
			})
			return at
		},
	}
	for range 3 {
		s.sweepingly()
		s.dropHolds()
		s.calmInputs()
		s.shortenHolds()
	}
	return s.best
}

// try keeps an edit of the trace if the claim still breaks.
func (s *shrinker) try(edit func(trace) trace) bool {
	if s.spent() {
		return false
	}
	t := slices.Clone(s.best)
	for i := range t {
		t[i].Inputs = slices.Clone(t[i].Inputs)
	}
	t = edit(t)
	at := s.breaks(t)
	if at > 0 {
		s.best = t.upTo(at)
	}
	return at > 0
}

// dropHolds removes ever smaller stretches, with their time or leaving it to
// the hold before.
func (s *shrinker) dropHolds() {
	for size := len(s.best) / 2; size > 0; size /= 2 {
		for i := 0; i+size <= len(s.best); {
			drop := func(t trace) trace { return slices.Delete(t, i, i+size) }
			wait := func(t trace) trace {
				t[i-1].Scans += t[i : i+size].scans()
				return drop(t)
			}
			if !s.try(drop) && (i == 0 || !s.try(wait)) {
				i += size
			}
		}
	}
}

// sweepingly tries the few edits that do most: an input kept still for the whole
// run, and every hold cut to one scan.
func (s *shrinker) sweepingly() {
	for input, last := range s.best[len(s.best)-1].Inputs {
		keep := func(v int64) func(trace) trace {
			return func(t trace) trace {
				for _, h := range t {
					h.Inputs[input] = v
				}
				return t
			}
		}
		if !s.try(keep(0)) {
			s.try(keep(last))
		}
	}
	s.try(func(t trace) trace {
		for i := range t {
			t[i].Scans = 1
		}
		return t
	})
}

// calmInputs takes back single changes.
func (s *shrinker) calmInputs() {
	for input := range s.best[0].Inputs {
		for i := 0; i < len(s.best); i++ { //nolint:intrange // an edit may shorten it
			var before int64
			if i > 0 {
				before = s.best[i-1].Inputs[input]
			}
			if s.best[i].Inputs[input] != before {
				s.try(func(t trace) trace { t[i].Inputs[input] = before; return t })
			}
		}
	}
}

func (s *shrinker) shortenHolds() {
	for i := 0; i < len(s.best); i++ { //nolint:intrange // an edit may shorten it
		for cut := s.best[i].Scans - 1; cut > 0 && i < len(s.best); {
			if !s.try(func(t trace) trace { t[i].Scans -= cut; return t }) {
				cut /= 2
			} else if i < len(s.best) {
				cut = min(cut, s.best[i].Scans-1)
			}
		}
	}
}
