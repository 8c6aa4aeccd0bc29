package rules

import (
	"context"
	"maps"
	"slices"
)

// plan is the best program so far. Every Boolean output is in just one entry.
type plan struct {
	*timeline
	entries []*entry
	byTag   map[int]*entry
}

// entry is a rung with what is known of it.
type entry struct {
	rung
	fit
	slack tick // under which it was judged
	size  float64

	// These sum [check.scatter] over the guards.
	beyondOne, beyondTwo int

	// replaced are the coils whose place a sequence took.
	replaced []*coil

	// frozen rungs have passed their test, and must stay as they are.
	frozen bool
}

// solved reports whether a search for a more accurate rung would be wasted.
// Where the log is not exact, no rung is.
func (e *entry) solved() bool {
	if e.slack > 0 {
		return 50*e.errors <= e.edges
	}
	return e.errors == 0
}

// jitters reports whether the rung is right but for a delay that varies.
func (e *entry) jitters() bool { return 10*e.errors <= e.edges && 10*e.beyondOne > e.edges }

// jittersWidely leaves out a delay that takes just two values. An exact program
// may do that, as a flasher does whose first phase is a scan shorter.
func (e *entry) jittersWidely() bool { return e.jitters() && 12*e.beyondTwo > e.edges }

// coilOf returns the coil that one of the rung's outputs has, or had.
func (e *entry) coilOf(output int) *coil {
	if c, ok := e.rung.(*coil); ok {
		return c
	}
	return e.replaced[slices.Index(e.outputs(), output)]
}

// dissolve puts a sequence's coils back, as far as they still fit.
func (p *plan) dissolve(q *entry) {
	s := p.examine(q)
	for _, c := range q.replaced {
		p.put(s.enter(&coil{c.output, []*node{s.constant(false)}}))
	}
	for _, c := range q.replaced {
		if r := s.moved(c); p.fits(r) {
			p.put(s.enter(r))
		}
	}
}

func newPlan(tl *timeline) *plan {
	p := &plan{timeline: tl, byTag: map[int]*entry{}}
	s := p.examine(&entry{slack: tl.usualSlack()})
	for _, output := range tl.outputs() {
		p.put(s.enter(&coil{output, []*node{s.constant(false)}}))
	}
	return p
}

// usualSlack is the slack with which the search begins.
func (tl *timeline) usualSlack() tick {
	if tl.offGrid {
		return tl.slack()
	}
	return 0
}

// put takes the place of the entries that have e's outputs. Those must have no
// others.
func (p *plan) put(e *entry) {
	for _, output := range e.outputs() {
		old := p.byTag[output]
		p.entries = slices.DeleteFunc(p.entries, func(other *entry) bool { return other == old })
		p.byTag[output] = e
	}
	p.entries = append(p.entries, e)
	slices.SortFunc(p.entries, func(a, b *entry) int { return a.outputs()[0] - b.outputs()[0] })
}

func (p *plan) clone() *plan { return &plan{p.timeline, slices.Clone(p.entries), maps.Clone(p.byTag)} }

// withRung returns a copy of the plan in which one entry has another rung.
func (p *plan) withRung(e *entry, r rung) *plan {
	other := p.clone()
	other.put(p.examine(e).enter(r))
	return other
}

// movedTo returns the same program on another timeline.
func (p *plan) movedTo(tl *timeline) *plan {
	moved := &plan{timeline: tl, byTag: map[int]*entry{}}
	for _, e := range p.entries {
		s := moved.examine(e)
		same := s.enter(s.moved(e.rung))
		same.replaced = e.replaced
		moved.put(same)
	}
	return moved
}

// examine returns a search that can judge, but has no facts to search with.
func (p *plan) examine(e *entry) *search {
	s := newSearch(context.Background(), p.timeline, quick, e.slack)
	s.scope = scope{settled: func(int) bool { return true }, solved: func(int) bool { return true }}
	return s
}

func (s *search) enter(r rung) *entry {
	ex, roots := r.on(s), r.conditions()
	e := &entry{rung: r, fit: ex.assess(roots), slack: s.slack, size: s.bits(roots...)}
	if e.early > 0 {
		for _, c := range ex.checks(roots) {
			one, two := c.scatter()
			e.beyondOne, e.beyondTwo = e.beyondOne+one, e.beyondTwo+two
		}
	}
	return e
}

// reads returns the other entries whose outputs e reads: in the same scan, or
// in any.
func (p *plan) reads(e rung, now bool) []*entry {
	var read []*entry
	for _, tag := range tagsOf(e.conditions()...) {
		other := p.byTag[tag]
		present := func(x *node) bool { return x.readsNow(func(t int) bool { return t == tag }) }
		if other != nil && !slices.Contains(e.outputs(), tag) && !slices.Contains(read, other) &&
			(!now || slices.ContainsFunc(e.conditions(), present)) {
			read = append(read, other)
		}
	}
	return read
}

// downstream returns the entries that must run after those of some outputs,
// and those themselves.
func (p *plan) downstream(outputs []int) map[*entry]bool {
	after := map[*entry]bool{}
	for _, output := range outputs {
		after[p.byTag[output]] = true
	}
	for grown := true; grown; {
		grown = false
		for _, e := range p.entries {
			if !after[e] && slices.ContainsFunc(p.reads(e, true), func(read *entry) bool { return after[read] }) {
				after[e], grown = true, true
			}
		}
	}
	return after
}

// fits reports whether r can be put in without making rungs wait for each other.
func (p *plan) fits(r rung) bool {
	after := p.downstream(r.outputs())
	return !slices.ContainsFunc(p.reads(r, true), func(read *entry) bool { return after[read] })
}

// scopeOf returns what a rung for some outputs may read. Unless it is bold, it
// reads the present value only of outputs that are solved: two outputs that
// change together explain each other, and neither would ever start.
func (p *plan) scopeOf(outputs []int, bold bool) scope {
	after := p.downstream(outputs)
	settled, solved := map[int]bool{}, map[int]bool{}
	var roots []*node
	for _, e := range p.entries {
		own := slices.Contains(outputs, e.outputs()[0])
		for _, output := range e.outputs() {
			solved[output] = own || e.solved()
			settled[output] = !after[e] && (bold || e.solved())
		}
		if !own && 10*e.errors <= e.edges {
			roots = append(roots, e.conditions()...)
		}
	}
	// What a rung reads already, it may go on reading.
	for _, output := range outputs {
		for _, read := range p.reads(p.byTag[output], true) {
			for _, o := range read.outputs() {
				settled[o] = !after[read]
			}
		}
	}
	return scope{
		settled: func(output int) bool { return settled[output] },
		solved:  func(output int) bool { return solved[output] },
		blocks:  blocksOf(roots...),
	}
}
