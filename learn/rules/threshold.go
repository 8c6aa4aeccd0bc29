package rules

import (
	"slices"
	"sync"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

const (
	// fewValues is the number of thresholds on one input up to which each is a
	// contact like any other.
	fewValues = 12

	// manyValues is the most thresholds on one input that are tried on samples.
	// Tuning finds those between.
	manyValues = 250

	// fewAnalogs is the most integer inputs that are compared with each other.
	fewAnalogs = 4
)

// analog is an integer input.
type analog struct {
	levels []level

	// cuts has one threshold between each two values that the logs show: the
	// roundest, since the logs cannot tell it from the others there.
	cuts []int64

	thresholds func() []*node
}

type level struct {
	from, to tick
	value    int64
}

func newAnalog(tl *timeline, input int) *analog {
	a := &analog{}
	var values []int64
	for _, r := range tl.runs {
		for i, row := range r.Rows {
			if v := row.In[input]; i > 0 && v == r.Rows[i-1].In[input] {
				a.levels[len(a.levels)-1].to = r.until(i)
			} else {
				a.levels, values = append(a.levels, level{r.ticks[i], r.until(i), v}), append(values, v)
			}
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	for i := 1; i < len(values); i++ {
		a.cuts = append(a.cuts, roundest(values[i-1]+1, values[i], 1))
	}
	a.thresholds = sync.OnceValue(func() (nodes []*node) {
		b := builder{timeline: tl}
		for _, n := range spread(a.cuts, manyValues) {
			nodes = append(nodes, b.make(shape{op: opAtLeast, tag: input, n: n}))
		}
		return nodes
	})
	return a
}

func (a *analog) atLeast(n int64) wave.Wave {
	var w wave.Wave
	for _, l := range a.levels {
		if l.value >= n {
			w = w.Add(l.from, l.to)
		}
	}
	return w
}

// comparisons returns the tests on integer inputs that serve as contacts.
func (s *search) comparisons() []*node {
	var tests []*node
	var inputs []int
	for i, a := range s.analogs {
		if a != nil {
			inputs = append(inputs, i)
		}
	}
	for _, i := range inputs {
		// A few rough ones let a latch or an edit start on a threshold at all.
		if all := s.analogs[i].thresholds(); len(all) <= fewValues {
			tests = append(tests, all...)
		} else if len(inputs) <= fewAnalogs && s.hidden {
			tests = append(tests, all[len(all)/5], all[len(all)/2], all[len(all)*4/5])
		}
	}
	for _, i := range inputs {
		for _, j := range inputs {
			if i != j && len(inputs) <= fewAnalogs {
				tests = append(tests, s.make(shape{op: opAbove, tag: i, other: j}))
			}
		}
	}
	return tests
}

// fineThresholds returns both sides of the thresholds on the other inputs.
func (s *search) fineThresholds() []*node {
	var tests []*node
	for _, a := range s.analogs {
		if a != nil && len(a.cuts) > fewValues {
			for _, x := range a.thresholds() {
				tests = append(tests, x, s.not(x))
			}
		}
	}
	return tests
}

// proposeThresholds picks the fine thresholds that are crossed at the edges, and
// those that best tell the right scans from the wrong.
func (s *search) proposeThresholds(sm *sample) []*node {
	crossed, bounds := shortlist{size: s.ideas}, shortlist{size: s.ideas}
	for _, x := range s.thresholds {
		right := matching(sm.at[:sm.right], x.wave.At)
		fresh := right - matching(sm.at[:sm.right], func(t tick) bool { return x.wave.At(t) && x.wave.At(t-1-s.slack) })
		price := s.bits(x) / 100
		crossed.add(float64(fresh)-price, func() []*node { return []*node{x, s.onset(x)} })
		bounds.add(sm.gain(right, matching(sm.at[sm.right:], x.wave.At))-price, func() []*node { return []*node{x} })
	}
	s.work += 2 * len(s.thresholds) * len(sm.at) * searchWork
	return built(crossed, bounds)
}

// timedThresholds returns the fine thresholds that a timer might run on: those
// that have held for the same time at a few of the edges.
func (s *search) timedThresholds(sm *sample) []*node {
	const probe = 10
	list, edges := shortlist{size: 2 * s.ideas}, spread(sm.edges, probe)
	held, since := make([]tick, len(edges)), make([]tick, len(edges))
	for _, x := range s.thresholds {
		ages(x, edges, held, since)
		_, steady := spike(held, s.slack)
		_, echoed := spike(since, s.slack)
		list.add(float64(max(steady, echoed)-1), func() []*node { return []*node{x} })
	}
	s.work += len(s.thresholds) * probe * searchWork
	return built(list)
}

// newThresholds returns the thresholds in some conditions that are no levels.
func (s *search) newThresholds(roots ...*node) []*node {
	var found []*node
	for _, root := range roots {
		root.walk(func(x *node) {
			if x.op == opAtLeast && !slices.ContainsFunc(s.levels, x.same) && !slices.ContainsFunc(found, x.same) {
				found = append(found, x)
			}
		})
	}
	return found
}

// nearbyThresholds yields thresholds at growing distances from x's.
func (s *search) nearbyThresholds(x *node, yield func(*node)) {
	cuts := s.analogs[x.tag].cuts
	at, _ := slices.BinarySearch(cuts, x.n)
	for _, step := range strides(len(cuts)) {
		if i := at + step; i >= 0 && i < len(cuts) {
			yield(s.make(shape{op: opAtLeast, tag: x.tag, n: cuts[i]}))
		}
	}
}
