package synth

import "slices"

// alternative is the paper's alternative edge, put as the outputs that a step
// may really have had. If those are the outputs of the step before, then the
// change belongs to the next input and was recorded early.
type alternative struct {
	out word

	// near says that the next input came within the skew of a recorder that is
	// known to have one, so the times speak for the alternative as much as for
	// the row. A far alternative needs better reasons: see [search.fewestStates].
	near bool
}

func (s *step) offer(a alternative) {
	if a.out != s.out && s.alternative(a.out) == nil {
		s.alts = append(s.alts, a)
	}
}

func (s *step) alternative(out word) *alternative {
	if i := slices.IndexFunc(s.alts, func(a alternative) bool { return a.out == out }); i >= 0 {
		return &s.alts[i]
	}
	return nil
}

// options returns the outputs that the step may have had, the recorded first.
func (s *step) options(far bool) []word {
	outs := []word{s.out}
	for _, a := range s.alts {
		if a.near || far {
			outs = append(outs, a.out)
		}
	}
	return outs
}

// event is a step seen without its past.
type event struct{ before, in, after word }

func (g *graph) event(r reading, i int) event { return event{g.before(r, i), g.steps[i].in, r[i]} }

// census counts the events of the logs as they were recorded.
type census struct {
	events   map[event]int
	changes  map[[2]word]int    // by the outputs before and after
	outcomes map[[2]word][]word // of outputs and an input, in order of appearance
	active   int
}

func (g *graph) census() census {
	c := census{events: map[event]int{}, changes: map[[2]word]int{}, outcomes: map[[2]word][]word{}}
	r := g.recorded()
	for i := range r {
		e := g.event(r, i)
		if c.events[e]++; c.events[e] == 1 {
			key := [2]word{e.before, e.in}
			c.outcomes[key] = append(c.outcomes[key], e.after)
		}
		if e.before != e.after {
			c.changes[[2]word{e.before, e.after}]++
			c.active++
		}
	}
	return c
}

// outvoted is how many times more often other rows must show a brief step's
// alternative for it to be taken without asking the solver.
const outvoted = 3

// addNear offers the outputs of its neighbours to each brief step.
//
// A plant that answers an output within the recorder's period hides many errors
// from the times, too many for the solver to count. But they are the same few
// kinds, so the rest of the logs outvote most of them.
func (g *graph) addNear(brief []bool) {
	seen, r := g.census(), g.recorded()
	lags := slices.ContainsFunc(g.steps, func(s step) bool { return s.settled > s.first })
	for i := range g.steps {
		if !brief[i] || !g.continues(i) {
			continue
		}
		s, before := &g.steps[i], g.before(r, i)
		s.offer(alternative{out: before, near: true})
		if lags {
			s.offer(alternative{out: r[i+1], near: true})
		}
		for _, a := range s.alts {
			if s.start != resumes && seen.events[event{before, s.in, a.out}] >= outvoted*max(seen.events[event{before, s.in, s.out}], 1) {
				s.out, s.alts, r[i], brief[i] = a.out, nil, a.out, false
				break
			}
		}
	}
}

// addFar offers alternatives at the changes of output that may be errors
// although the times do not say so.
func (g *graph) addFar(brief []bool, maxErrors int) {
	seen, r := g.census(), g.recorded()
	// Left to itself, the search takes a row for an error only if other rows
	// bear that out. A budget from the user opens every change to doubt.
	trusting := maxErrors == 0
	g.farLimit = maxErrors
	if trusting {
		g.farLimit = min(max(seen.active/100, 2), 10)
	}
	for i := range g.steps {
		if !g.continues(i) {
			continue
		}
		s, this, next := &g.steps[i], g.event(r, i), g.event(r, i+1)
		uncaused := s.start == follows && g.steps[i-1].in == s.in
		if this.before == this.after || next.before != next.after || uncaused || seen.events[this] > g.farLimit {
			continue
		}
		corroborated := seen.changes[[2]word{this.before, this.after}] > 1 &&
			seen.events[event{this.before, this.in, this.before}]+seen.events[event{this.before, next.in, this.after}] > 0
		if corroborated || !trusting {
			s.offer(alternative{out: this.before, near: brief[i]})
		}
		// An early change may also have joined the one before it.
		for _, between := range seen.outcomes[[2]word{this.before, this.in}] {
			if between != this.before && seen.events[event{between, next.in, this.after}] > 0 {
				s.offer(alternative{out: between, near: brief[i]})
			}
		}
	}
}

// errors counts the steps at which r takes an alternative, and the far ones
// among them.
func (g *graph) errors(r reading) (all, far int) {
	for i, out := range r {
		if s := &g.steps[i]; out != s.out {
			all++
			if !s.alternative(out).near {
				far++
			}
		}
	}
	return all, far
}
