package rules

import (
	"cmp"
	"math"
	"slices"
)

// term is a conjunction under trial, with the spans in which it is true.
type term struct {
	parent  *term
	contact *node // what it adds to its parent
	tally
	bits     float64
	surprise float64 // with its bits
	gain     float64 // over its parent

	node  *node // these two are made only for terms that are kept
	spans []span
}

// termSearch looks for one conjunction that explains as many edges as it can.
//
// It is a beam search that adds a contact at a time. Half of the beam goes to
// the terms with the least surprise, which keep all the edges and narrow down
// when they come. The other half goes to those that gain most in precision,
// which give up some edges to other terms.
type termSearch struct {
	*search
	t *target

	// sure is the best term if a wrong call counts three times, and bold the
	// best if it counts once. Other terms can make up for a missed edge, but
	// none can take back a wrong call.
	sure, bold *term
}

// findTerm returns the best term for a target, or nil if none is worth its size.
func (s *search) findTerm(t *target) *node {
	root := &term{node: s.constant(true), spans: t.spans, tally: s.count(t, t.spans, s.all)}
	ts := &termSearch{search: s, t: t}
	ts.consider(&term{node: root.node, tally: root.tally, bits: s.bits(root.node)})
	if ts.grow(root, false); s.hidden && !ts.beyond(2*s.contactBits()+6) {
		ts.grow(root, true)
	}
	best := ts.sure
	if 4*ts.worth(best, 3) < ts.worth(ts.bold, 1) {
		best = ts.bold
	}
	if ts.worth(best, 1) <= 0 {
		return nil
	}
	return ts.keep(best).node
}

// grow runs the beam search, with or without hidden state.
func (ts *termSearch) grow(root *term, hidden bool) {
	beam := []*term{root}
	for depth := 0; depth < ts.depth && len(beam) > 0 && !ts.spent(); depth++ {
		var next []*term
		for _, parent := range beam {
			next = append(next, ts.extend(parent, ts.contacts)...)
		}
		for i, parent := range beam {
			if !ts.beyond(parent.bits+ts.contactBits()+8) && !ts.spent() {
				next = append(next, ts.extend(parent, ts.propose(parent, hidden && i < ts.beam))...)
			}
		}
		beam = ts.choose(next, hidden)
	}
}

// beyond reports whether a term of that size can no longer win, since a perfect
// one is shorter.
func (ts *termSearch) beyond(bits float64) bool { return ts.perfect() && ts.sure.bits <= bits }

func (ts *termSearch) worth(c *term, caution int) float64 {
	return ts.t.price*float64(c.hits-caution*c.wrong) - c.bits - c.lag
}

func (ts *termSearch) perfect() bool {
	return ts.t.errors(ts.sure.tally) == 0 && ts.sure.lag == 0
}

func (ts *termSearch) consider(c *term) {
	if ts.sure == nil || ts.worth(c, 3) > ts.worth(ts.sure, 3) {
		ts.sure = c
	}
	if ts.bold == nil || ts.worth(c, 1) > ts.worth(ts.bold, 1) {
		ts.bold = c
	}
}

func (ts *termSearch) keep(c *term) *term {
	if c.node == nil {
		c.node, c.spans = ts.and(c.parent.node, c.contact), restrict(c.parent.spans, c.contact.wave)
	}
	return c
}

func (ts *termSearch) extend(parent *term, contacts []*node) []*term {
	var terms []*term
	for _, x := range contacts {
		n := ts.count(ts.t, parent.spans, x.wave)
		if n.hits+n.late == 0 || n == parent.tally && parent.parent != nil {
			continue
		}
		c := &term{parent: parent, contact: x, tally: n, bits: parent.bits + ts.bits(x)}
		c.surprise = ts.t.surprise(n) + c.bits
		c.gain = gain(n.hits, n.wrong, max(parent.hits, 1), parent.wrong) - ts.bits(x) - max(0, n.lag-parent.lag)
		ts.consider(c)
		terms = append(terms, c)
	}
	return terms
}

// propose returns contacts that are not among the facts. Hidden state costs the
// square of the signals to look for, so only the leading terms do.
func (ts *termSearch) propose(parent *term, hidden bool) []*node {
	sm := ts.sample(ts.t, parent.spans)
	if sm.right == 0 {
		return nil
	}
	// What the term has found so far may itself be what a timer runs on.
	own := []*node{parent.node}
	for _, x := range parent.node.parts(opAnd) {
		if x.has(isBlock) {
			own = append(append(own, x, ts.not(x)), ts.lowerCounts(x)...)
		}
	}
	ideas := slices.Concat(ts.proposeTimers(sm, own), ts.proposeThresholds(sm))
	if !hidden {
		return ideas
	}
	marks := ts.marks(sm, 0)
	ideas = slices.Concat(ideas,
		ts.proposeLatches(sm, marks, false),
		ts.proposeLatches(sm, ts.marks(sm, 1), true),
		ts.proposeCounters(sm, marks))
	switch {
	case parent.parent == nil:
		ideas = append(ideas, ts.proposeLatchedTimers(sm, marks)...)
	case parent.parent.parent == nil:
		ideas = append(ideas, ts.proposeUpDownCounters(sm)...)
	}
	return ideas
}

// choose returns the next beam. Terms that fare alike are most likely the same
// signal, and only the shortest of them is kept.
func (ts *termSearch) choose(terms []*term, hidden bool) []*term {
	var beam []*term
	take := func(n int, key func(*term) float64) {
		slices.SortStableFunc(terms, func(a, b *term) int { return cmp.Compare(key(a), key(b)) })
		for _, c := range terms {
			alike := func(other *term) bool { return other.tally == c.tally }
			if n > 0 && ts.promising(c) && !slices.ContainsFunc(beam, alike) {
				beam, n = append(beam, ts.keep(c)), n-1
			}
		}
	}
	take(ts.beam, func(c *term) float64 { return c.surprise })
	if hidden && !ts.perfect() {
		for i, c := range beam[:min(len(beam), (ts.beam+1)/2)] {
			beam[i] = ts.refine(c)
		}
	}
	take(ts.beam, func(c *term) float64 { return -c.gain })
	take(1, func(c *term) float64 { return -ts.worth(c, 1) })
	return beam
}

// promising reports whether more contacts could make c the best term.
func (ts *termSearch) promising(c *term) bool {
	if c.wrong == 0 && c.lag == 0 {
		return false
	}
	hope := ts.t.price*float64(c.hits+c.late) - c.bits - ts.contactBits()
	return hope > math.Max(ts.worth(ts.sure, 3), 0)
}

// refine climbs from a term that has a block. A proposal has the right kind of
// block on the right signal, but seldom all of its conditions.
func (ts *termSearch) refine(c *term) *term {
	if !c.node.has(isBlock) {
		return c
	}
	judge := judge{func(s *search, x []*node) fit {
		t := ts.t.upTo(s.end())
		n := s.count(t, t.spans, x[0].wave)
		errors := t.errors(n)
		return fit{t.surprise(n) + float64(errors) + s.bits(x...), errors, t.edges, n.early}
	}, ts.t}
	x := c.node
	ts.share(0.25, func() { x = ts.climb([]*node{x}, judge, growBlocks)[0] })
	if x.same(c.node) {
		return c
	}
	better := &term{parent: c.parent, node: x, spans: restrict(ts.t.spans, x.wave), bits: ts.bits(x)}
	better.tally = ts.count(ts.t, ts.t.spans, x.wave)
	ts.consider(better)
	return better
}
