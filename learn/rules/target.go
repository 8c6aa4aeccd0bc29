package rules

import (
	"math"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// noEdge is later than any scan.
const noEdge = math.MaxInt32

// target asks for a guard: a condition that comes true at each of some edges,
// and at no other time while it is armed. The set condition of an output, for
// one, is armed while the output is off. Reset conditions and the transitions
// of a sequence are the same problem, so one search serves them all.
type target struct {
	spans []span
	edges int
	ticks int

	// slack is how many scans early a guard may come true. It may never be
	// late, so that no effect is taken for its own cause.
	slack tick

	price float64 // of one error, in bits

	head    *target // the latest result of upTo
	headEnd tick
}

// span is a stretch of scans. Edge is the change that ends the armed stretch
// which it is part of, or noEdge.
type span struct{ from, to, edge tick }

// newTarget takes the edges as pulses, each in the last scan of a stretch.
func (s *search) newTarget(armed, edges wave.Wave) *target {
	var spans []span
	for i, j := 0, 0; i < len(armed); i += 2 {
		sp := span{armed[i], armed[i+1], noEdge}
		if j = edges.Seek(j, sp.to-1); j%2 == 1 {
			sp.edge = sp.to - 1
		}
		spans = append(spans, sp)
	}
	t := (&target{slack: s.slack}).within(spans)
	t.price = s.errorBits(t.edges)
	return t
}

// within returns a target like t on other spans.
func (t *target) within(spans []span) *target {
	t = &target{spans: spans, slack: t.slack, price: t.price}
	for _, sp := range spans {
		t.ticks += int(sp.to - sp.from)
		if sp.edge != noEdge {
			t.edges++
		}
	}
	return t
}

// overlap visits the parts of the spans in which w is true.
func overlap(spans []span, w wave.Wave, visit func(span)) {
	j := 0
	for _, sp := range spans {
		if j < len(w) && w[j+1] <= sp.from {
			j = w.Seek(j, sp.from) &^ 1
		}
		for k := j; k < len(w) && w[k] < sp.to; k += 2 {
			visit(span{max(w[k], sp.from), min(w[k+1], sp.to), sp.edge})
			j = k
		}
	}
}

func restrict(spans []span, w wave.Wave) []span {
	var parts []span
	overlap(spans, w, func(sp span) { parts = append(parts, sp) })
	return parts
}

// hits reports whether a guard that is true in sp comes true at the edge.
func (t *target) hits(sp span) bool { return sp.from >= sp.edge-t.slack }

// reaches reports whether it is true at the edge, perhaps since long before.
func (t *target) reaches(sp span) bool { return sp.to > sp.edge-t.slack }

// tally is how a guard fares.
type tally struct {
	hits  int     // edges at which it comes true
	wrong int     // other times that it comes true
	late  int     // edges at which it has been true for too long
	held  int     // scans for which it stays true after coming true wrongly
	early int     // hits that are early at all
	lag   float64 // bits to say by how much the hits are early
	parts int     // stretches seen, as a measure of work
}

// lagBits is the cost of a guard that is so many scans early. The first few are
// nearly free, as the time that a PLC and its link take to react. Were they not,
// a timer would beat the sensor that ends a stroke whenever the plant's pace is
// steadier than the logger's.
func lagBits(lag, slack tick) float64 {
	if free := max(2, slack/10); lag > free {
		return 0.8 * math.Log2(float64(lag)/float64(free))
	}
	return 0.02 * float64(min(lag, 1))
}

// tally judges the guard that is true where w is, within some of t's spans.
func (t *target) tally(spans []span, w wave.Wave) tally {
	var n tally
	done, overrun := tick(-1), tick(-1)
	overlap(spans, w, func(sp span) {
		n.parts++
		switch {
		case !t.hits(sp):
			n.wrong++
			n.held += int(sp.to-sp.from) - 1
			if t.reaches(sp) {
				n.late, overrun = n.late+1, sp.edge
			}
		case sp.edge != done && sp.edge != overrun:
			n.hits, done = n.hits+1, sp.edge
			n.early += int(min(sp.edge-sp.from, 1))
			n.lag += lagBits(sp.edge-sp.from, t.slack)
		}
	})
	return n
}

func (t *target) errors(n tally) int { return n.wrong + t.edges - n.hits }

// surprise is the number of bits that it takes to say where the edges are,
// given the guard. It codes three kinds of scan apart: those in which the guard
// comes true, those in which it stays true, and the rest.
//
// Unlike a count of errors, it rewards half an answer. A sensor that sets an
// output on every twelfth edge is wrong eleven times in twelve, and a latch
// that must be set first never comes true at the right time. Both say much
// about where the edges are, and so the search builds on them.
func (t *target) surprise(n tally) float64 {
	onsets := n.hits + n.wrong
	return n.lag + entropy(n.hits, onsets) + entropy(n.late, n.held) +
		entropy(t.edges-n.hits-n.late, t.ticks-onsets-n.held)
}

// entropy is the number of bits that pick k things out of n.
func entropy(k, n int) float64 {
	if k <= 0 || k >= n {
		return 0
	}
	p := float64(k) / float64(n)
	return -float64(k)*math.Log2(p) - float64(n-k)*math.Log2(1-p)
}

// errorBits is the price of an edge left unexplained, or called for in vain.
// One edge among hundreds may be a glitch, and is not worth more than a contact
// or two. One among three is the program.
func (tl *timeline) errorBits(edges int) float64 {
	if tl.faultless() {
		edges = 1
	}
	return 14 + 50/math.Sqrt(float64(max(edges, 1)))
}

// loss is what a guard's errors cost, with a little of its surprise to break
// ties.
func (t *target) loss(n tally) float64 {
	return t.price*float64(t.errors(n)) + 0.75*n.lag + 0.25*t.surprise(n)
}

// without returns what is left to explain beside a guard. Other guards may do
// as they like at the edges that it hits.
func (t *target) without(guard wave.Wave) *target {
	hit := map[tick]bool{}
	overlap(t.spans, guard, func(sp span) {
		if t.hits(sp) {
			hit[sp.edge] = true
		}
	})
	var spans []span
	for _, sp := range t.spans {
		if hit[sp.edge] {
			sp.to, sp.edge = sp.edge-t.slack, noEdge
		}
		if sp.from < sp.to {
			spans = append(spans, sp)
		}
	}
	return t.within(spans)
}

// faults returns the edges that a guard misses, and the scans in which it comes
// true in vain.
func (t *target) faults(guard wave.Wave) (missed, wrong []tick) {
	for _, sp := range t.without(guard).spans {
		if sp.edge != noEdge {
			missed = append(missed, sp.edge)
		}
	}
	overlap(t.spans, guard, func(sp span) {
		if !t.hits(sp) {
			wrong = append(wrong, sp.from)
		}
	})
	return missed, wrong
}
