package rules

import (
	"cmp"
	"math"
	"slices"
)

// The size of a sample.
const (
	sampleEdges  = 48
	sampleOthers = 80
)

// sample is a few scans in which a term is true: some at edges, and some where
// it should not be. There are too many timers, latches and counters to try each
// on the whole log. Each construct therefore proposes those that would tell the
// two kinds of scan apart, at a cost that does not grow with the log.
type sample struct {
	at    []tick // the right scans, then the wrong ones
	right int
	edges []tick // the edge that each right scan leads to
	since []tick // for each scan, the one before its run began
}

func (s *search) sample(t *target, spans []span) *sample {
	var right []span
	var wrong []tick
	for _, sp := range spans {
		switch {
		case t.hits(sp):
			right = append(right, sp)
		case t.reaches(sp):
			right = append(right, span{from: min(sp.edge, sp.to-1), edge: sp.edge})
			wrong = append(wrong, sp.from, max(sp.from, min(sp.to, sp.edge-t.slack)-1))
		default:
			wrong = append(wrong, sp.from, sp.to-1)
		}
	}
	sm := &sample{}
	for _, sp := range spread(right, sampleEdges) {
		sm.at, sm.edges = append(sm.at, sp.from), append(sm.edges, sp.edge)
	}
	sm.right = len(sm.at)
	sm.at = append(sm.at, spread(slices.Compact(wrong), sampleOthers)...)
	for _, at := range sm.at {
		sm.since = append(sm.since, s.runAt(at).ticks[0]-1)
	}
	s.work += len(spans)
	return sm
}

// spread picks at most n items, one from each of n equal parts. Where it picks
// within a part varies, so as not to fall in step with a cycle.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		from, to := i*len(items)/n, (i+1)*len(items)/n
		_, place := math.Modf(float64(i*i) * math.Phi)
		picked[i] = items[from+int(place*float64(to-from))]
	}
	return picked
}

// gain is FOIL's measure (Quinlan 1990) of a contact that keeps so many right
// and wrong scans of the sample.
func (sm *sample) gain(right, wrong int) float64 {
	return gain(right, wrong, sm.right, len(sm.at)-sm.right)
}

func gain(right, wrong, rightBefore, wrongBefore int) float64 {
	if right == 0 {
		return 0
	}
	precision := func(right, wrong int) float64 { return float64(right) / (float64(right+wrong) + 0.5) }
	return float64(right) * math.Log2(precision(right, wrong)/precision(rightBefore, wrongBefore))
}

// cut is a way to split a sample by a number: keep the scans in which it is at
// least some value from low to high, or those in which it is not.
type cut struct {
	low, high tick
	atLeast   bool
	gain      float64
}

// bestCut returns the best split by a number that is given for each scan.
func (sm *sample) bestCut(values []tick) cut {
	var buffer [sampleEdges + sampleOthers]int64
	sorted := buffer[:len(values)]
	for i, v := range values {
		if sorted[i] = int64(v) << 1; i < sm.right {
			sorted[i]++
		}
	}
	slices.Sort(sorted)
	var best cut
	right := 0
	for i := 1; i < len(sorted); i++ {
		right += int(sorted[i-1] & 1)
		low, high := tick(sorted[i-1]>>1)+1, tick(sorted[i]>>1)
		if low > high || high < 1 {
			continue
		}
		if above := sm.right - right; sorted[i]&1 == 1 || i+1 < len(sorted) && sorted[i+1]>>1 == sorted[i]>>1 {
			if g := sm.gain(above, len(sorted)-i-above); g > best.gain {
				best = cut{max(low, 1), high, true, g}
			}
		}
		if sorted[i-1]&1 == 1 {
			if g := sm.gain(right, i-right); g > best.gain {
				best = cut{max(low, 1), high, false, g}
			}
		}
	}
	return best
}

// side returns x or its negation, as the cut has it.
func (s *search) side(c cut, x *node) *node {
	if c.atLeast {
		return x
	}
	return s.not(x)
}

// spike returns the lowest of the largest cluster of positive values that lie
// within width of each other, and how many they are. It sorts the values.
func spike(values []tick, width tick) (low tick, count int) {
	slices.Sort(values)
	from, _ := slices.BinarySearch(values, 1)
	for to := from; to < len(values); to++ {
		for values[to]-values[from] > width {
			from++
		}
		if to-from+1 > count {
			low, count = values[from], to-from+1
		}
	}
	return low, count
}

// shortlist keeps the best few proposals, and builds only those.
type shortlist struct {
	size  int
	ideas []idea
}

type idea struct {
	score float64
	build func() []*node
}

func (l *shortlist) wants(score float64) bool {
	return score > 0 && (len(l.ideas) < l.size || score > l.ideas[len(l.ideas)-1].score)
}

func (l *shortlist) add(score float64, build func() []*node) {
	if !l.wants(score) {
		return
	}
	l.ideas = append(l.ideas, idea{score, build})
	slices.SortStableFunc(l.ideas, func(a, b idea) int { return cmp.Compare(b.score, a.score) })
	l.ideas = l.ideas[:min(len(l.ideas), l.size)]
}

func built(lists ...shortlist) []*node {
	var nodes []*node
	for _, l := range lists {
		for _, i := range l.ideas {
			nodes = append(nodes, i.build()...)
		}
	}
	return nodes
}

// mark is when something last happened, as seen from each scan of a sample:
// when a level was last true, or when it last came true.
type mark struct {
	level *node
	edge  bool
	last  []tick
	price float64 // a small penalty, to prefer plain contacts among equals
}

func (s *search) marked(m mark) *node {
	if m.edge {
		return s.onset(m.level)
	}
	return m.level
}

// marks returns both marks of every level, as of some scans before the sample's.
func (s *search) marks(sm *sample, before tick) []mark {
	var marks []mark
	for _, x := range s.levels {
		price := s.bits(x) / 100
		level, edge := mark{x, false, slices.Clone(sm.since), price}, mark{x, true, slices.Clone(sm.since), price + 0.02}
		for i, at := range sm.at {
			if n := x.wave.Changes(at - before); n > 0 {
				level.last[i] = max(level.last[i], min(at-before, x.wave[(n-1)|1]-1))
				edge.last[i] = max(edge.last[i], x.wave[(n-1)&^1])
			}
		}
		marks = append(marks, level, edge)
	}
	s.work += len(s.levels) * len(sm.at) * searchWork
	return marks
}

// searchWork is the work of looking up one scan in a wave.
const searchWork = 8

// risesBy returns how often x has come true up to and including scan t.
func risesBy(x *node, t tick) int { return (x.wave.Changes(t) + 1) / 2 }
