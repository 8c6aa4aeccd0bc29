package rules

import (
	"cmp"
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

const (
	// probeEdges is how many of a target's edges a probe must hold.
	probeEdges = 12

	// probeTrials is how many edits are tried in full once one has helped.
	probeTrials = 16
)

// heads returns the first 1/256, 1/64, 1/16 and 1/4 of a timeline, leaving out
// those of a few rows.
func (tl *timeline) heads() []*timeline {
	const minRows = 100
	var heads []*timeline
	for rows := tl.rows / 4; rows >= minRows && len(heads) < 4; rows /= 4 {
		head, _ := newTimeline(firstRows(tl.runs, rows)) // shorter than one that was accepted
		for i, a := range head.analogs {
			if a != nil {
				a.cuts = tl.analogs[i].cuts
			}
		}
		heads = append(heads, head)
	}
	slices.Reverse(heads)
	return heads
}

// probe is a search's twin on the start of the timeline. Nearly every edit makes
// a rule worse, and that shows within a dozen edges, so edits are made and
// judged there first, at a fraction of the cost.
type probe struct {
	*search
	whole *search
	built map[uint64]*node
}

// probeFor returns the shortest probe that holds enough of a target, or nil.
func (s *search) probeFor(t *target) *probe {
	for _, head := range s.cachedHeads() {
		if t.upTo(head.end()).edges < probeEdges {
			continue
		}
		if s.probes[head] == nil {
			s.probes[head] = map[uint64]*node{}
		}
		twin := *s
		twin.builder = builder{timeline: head, work: s.work}
		for _, in := range s.steps {
			twin.steps = append(twin.steps, wave.And(in, head.all))
		}
		p := &probe{&twin, s, s.probes[head]}
		p.contacts = p.rebuildAll(s.contacts, p.built)
		s.work = p.work
		return p
	}
	return nil
}

// screen passes to try the edits of some roots that do no harm on the probe, the
// most helpful first. It skips those whose size alone reaches the limit. Try
// reports whether any has helped so far.
func (p *probe) screen(roots []*node, j judge, limit float64, edits func(*search, []*node, func([]*node)), try func([]*node) bool) {
	type edited struct {
		roots []*node
		fit
	}
	p.work, p.stop = p.whole.work, p.whole.stop
	short := p.rebuildAll(roots, p.built)
	base := j.fit(p.search, short)
	bar := base.cost - p.bits(short...)
	var passed []edited
	edits(p.search, short, func(candidate []*node) {
		bits := p.bits(candidate...)
		if bits >= limit {
			return
		}
		f := j.fit(p.search, candidate)
		if loss := f.cost - bits; loss <= bar+base.tolerance() {
			passed = append(passed, edited{candidate, fit{cost: loss - bar + bits/100}})
		}
	})
	p.whole.work = p.work
	slices.SortStableFunc(passed, func(a, b edited) int { return cmp.Compare(a.cost, b.cost) })

	known := map[uint64]*node{}
	for _, x := range slices.Concat(p.whole.contacts, roots) {
		x.walk(func(x *node) { known[x.hash] = x })
	}
	for i, e := range passed {
		if helped := try(p.whole.rebuildFrom(e.roots, known)); i >= probeTrials && (helped || p.whole.spent()) {
			return
		}
	}
}

// tolerance is how much worse an edit may do on a probe and still be better on
// the whole.
func (f fit) tolerance() float64 {
	if f.exact() {
		return 1e-6
	}
	return 0.05 * f.cost
}

// rebuildAll makes expressions anew on the builder's timeline. It takes the
// parts that it can from built, and adds the expressions to it.
func (b *builder) rebuildAll(roots []*node, built map[uint64]*node) []*node {
	rebuilt := b.rebuildFrom(roots, built)
	for _, root := range rebuilt {
		root.walk(func(x *node) {
			if !x.has(isStep) { // the steps differ from chart to chart
				built[x.hash] = x
			}
		})
	}
	return rebuilt
}

func (b *builder) rebuildFrom(roots []*node, known map[uint64]*node) []*node {
	rebuilt := make([]*node, len(roots))
	for i, x := range roots {
		if rebuilt[i] = known[x.hash]; rebuilt[i] == nil {
			rebuilt[i] = b.make(x.shape, b.rebuildFrom(x.args, known)...)
		}
	}
	return rebuilt
}

// upTo returns the part of the target before some scan.
func (t *target) upTo(end tick) *target {
	n := len(t.spans)
	if n == 0 || t.spans[n-1].to <= end {
		return t
	}
	if t.head == nil || t.headEnd != end {
		n, _ = slices.BinarySearchFunc(t.spans, end, func(sp span, end tick) int { return cmp.Compare(sp.to, end+1) })
		t.head, t.headEnd = t.within(t.spans[:n]), end
	}
	return t.head
}
