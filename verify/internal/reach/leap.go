package reach

import (
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/bdd"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// leaper skips quiet scans: those after which each clock has stood still or
// gone on by its tick, and every other register is as it was.
//
// Within one leap the inputs, the outcome of each test, and the flags that say
// which clocks run all stay the same. Each condition on a clock can then be
// doubled on its own, at a cost that does not depend on the other clocks.
type leaper struct {
	*space
	clocks []*encode.Register
	levels int // a leap of 2^levels scans takes every clock round

	// A scan is quiet if it meets the conditions that read no clock, and those
	// that do.
	still   product
	ladders []*ladder
	carried bdd.Node // the variables besides the state that the ladders read

	shifts map[shift]bdd.Node
}

type shift struct {
	clock *encode.Register
	scans int64
}

// ladder holds, at index k, that a condition is met for 2^k scans in a row.
type ladder struct {
	rungs  []bdd.Node
	clocks []*encode.Register // that it reads
}

func (s *space) newLeaper(constraints []bdd.Node, state, transient []int) *leaper {
	l := &leaper{space: s, shifts: map[shift]bdd.Node{}}
	var carried []int
	someRuns := bdd.False
	for _, r := range s.registers {
		if flag, isClock := s.runs[r]; isClock {
			l.clocks, carried = append(l.clocks, r), append(carried, flag)
			l.levels = min(max(l.levels, len(r.Bits)), 62)
			someRuns = s.Or(someRuns, s.Var(flag))
		}
	}
	if len(l.clocks) == 0 {
		return l
	}
	conditions := slices.Clone(constraints)
	for _, r := range s.registers {
		later := l.later(r, 1)
		conditions = append(conditions, s.becomes(r, func(i int) bdd.Node { return later[i] }))
	}
	still, isState := []bdd.Node{someRuns}, setOf(state)
	for _, f := range conditions {
		vars, _ := s.Support(f)
		reads := setOf(vars)
		clocks := slices.DeleteFunc(slices.Clone(l.clocks), func(r *encode.Register) bool {
			return !slices.ContainsFunc(s.bits(r), func(v int) bool { return reads[v] })
		})
		if len(clocks) == 0 {
			still = append(still, f)
			continue
		}
		l.ladders = append(l.ladders, &ladder{[]bdd.Node{s.Keep(f)}, clocks})
		carried = append(carried, slices.DeleteFunc(vars, func(v int) bool { return isState[v] })...)
	}
	isCarried := setOf(carried)
	l.still = s.newProduct(still, slices.Concat(state, carried), slices.DeleteFunc(slices.Clone(transient), func(v int) bool { return isCarried[v] }))
	l.carried = s.Keep(s.Set(carried))
	return l
}

// later returns the bits of r after that many quiet scans.
func (l *leaper) later(r *encode.Register, scans int64) []bdd.Node {
	runs := bdd.False
	if flag, isClock := l.runs[r]; isClock {
		runs = l.Var(flag)
	}
	var sum []bdd.Node
	carry := bdd.False
	for i, v := range l.bits(r) {
		bit, addend := l.Var(v), bdd.False
		if (scans*r.Tick)>>i&1 == 1 {
			addend = runs
		}
		sum = append(sum, l.Same(l.Same(bit, addend), carry))
		carry = l.If(carry, l.Or(bit, addend), l.And(bit, addend))
	}
	return sum
}

// shifted moves the running clocks of a set of states on by that many scans,
// or back.
func (l *leaper) shifted(set bdd.Node, clocks []*encode.Register, scans int64) bdd.Node {
	for _, r := range clocks {
		vars := l.bits(r)
		relation, known := l.shifts[shift{r, scans}]
		if !known {
			relation = bdd.True
			for i, bit := range l.later(r, scans) {
				relation = l.And(relation, l.Same(l.Var(vars[i]+1), bit))
			}
			l.shifts[shift{r, scans}] = l.Keep(relation)
		}
		set = l.Unprime(l.AndExists(set, relation, l.Set(vars)))
	}
	return set
}

// lasting returns the part of a set from which 2^k scans in a row meet the
// conditions on the clocks.
func (l *leaper) lasting(set bdd.Node, k int) bdd.Node {
	for _, d := range l.ladders {
		for n := len(d.rungs) - 1; n < k; n++ {
			d.rungs = append(d.rungs, l.Keep(l.And(d.rungs[n], l.shifted(d.rungs[n], d.clocks, -1<<n))))
		}
		set = l.And(set, d.rungs[k])
	}
	return set
}

// flight is the leaps from a set of states.
type flight struct {
	// Layer k holds the states that fewer than 2^k quiet scans lead to, each with
	// the carried variables of its leap.
	layers  []bdd.Node
	running []*encode.Register
	landed  bdd.Node // the last layer's states
}

func (l *leaper) leap(from bdd.Node) flight {
	if len(l.clocks) == 0 {
		return flight{}
	}
	set := l.apply(l.still, l.lasting(from, 0))
	f := flight{layers: []bdd.Node{set}, running: slices.DeleteFunc(slices.Clone(l.clocks), func(r *encode.Register) bool {
		return l.And(set, l.Var(l.runs[r])) == bdd.False
	})}
	for k := range l.levels {
		able := l.lasting(set, k)
		if able == bdd.False {
			break
		}
		set = l.Or(set, l.shifted(able, f.running, 1<<k))
		f.layers = append(f.layers, set)
	}
	f.landed = l.AndExists(set, bdd.True, l.carried)
	return f
}
