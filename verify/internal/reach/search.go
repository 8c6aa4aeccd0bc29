package reach

import (
	"context"
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/bdd"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// Outcome is what a search found out about one goal.
type Outcome struct {
	Unreachable bool
	Trace       []encode.Hold // leads to the goal, as far as the view can tell
	Clear       int64         // no run of up to this many scans meets the goal
}

type search struct {
	*space
	goals, given []circuit.Lit
	outcomes     []Outcome

	leaper *leaper
	state  []int // the variables of the registers
	step   product
	hits   []product // for each goal, the states from which a scan can meet it

	rings   []ring
	reached bdd.Node
	checked int // how many rings have been searched for the goals
	ended   bool
}

// ring is the states first reached after one more scan and leap.
type ring struct {
	entered, all bdd.Node // before the leap and after it
}

// Search looks in a view of the system for scans in which each goal holds. It
// leaves open those that it has not settled when it has taken that many steps,
// or ctx ends.
func Search(ctx context.Context, sys *encode.System, view View, goals []circuit.Lit, steps int64) []Outcome {
	s := &search{
		space: newSpace(sys, view, slices.Concat(goals, view.Given, []circuit.Lit{sys.Runs})),
		goals: goals, given: view.Given, outcomes: make([]Outcome, len(goals)),
	}
	s.Do(ctx, steps, s.run)
	return s.outcomes
}

func (s *search) run() {
	for s.prepare(); ; {
		// A long search looks for the goals only now and then.
		if s.ended || len(s.rings) > s.checked+s.checked/8 {
			if s.check(); !slices.ContainsFunc(s.outcomes, Outcome.open) {
				return
			}
		}
		s.Collect(s.reached)
		fresh := s.Without(s.Unprime(s.apply(s.step, s.rings[len(s.rings)-1].all)), s.reached)
		if s.ended = fresh == bdd.False; !s.ended {
			s.enter(fresh)
		}
	}
}

func (o Outcome) open() bool { return !o.Unreachable && o.Trace == nil }

func (s *search) prepare() {
	s.state = s.bits(s.registers...)
	all, isState := slices.Sorted(maps.Values(s.variable)), setOf(s.state)
	transient := slices.DeleteFunc(slices.Clone(all), func(v int) bool { return isState[v] })

	var tests []bdd.Node
	for _, i := range s.cuts {
		tests = append(tests, s.Same(s.Var(s.variable[i]), s.function(s.sys.Nodes[i].A)))
	}
	// with returns the literals, and the meaning of each test that they read.
	with := func(lits ...circuit.Lit) (relations []bdd.Node) {
		seen := map[int]bool{}
		for _, l := range lits {
			relations = append(relations, s.function(l))
			s.sys.Walk(l, seen, func(i int) bool {
				if at := slices.Index(s.cuts, i); at >= 0 {
					relations = append(relations, tests[at])
				}
				return true
			})
		}
		return relations
	}
	given := with(s.given...)
	for _, goal := range s.goals {
		s.hits = append(s.hits, s.newProduct(append(with(goal), given...), s.state, all))
	}

	constraints := slices.Concat(tests, given, with(s.sys.Runs))
	relations, start := slices.Clone(constraints), map[int]bool{}
	for _, r := range s.registers {
		vars := s.bits(r)
		relations = append(relations, s.becomes(r, func(i int) bdd.Node { return s.Var(vars[i] + 1) }))
		for i, v := range vars {
			start[v] = r.Init>>i&1 == 1
		}
	}
	s.step = s.newProduct(relations, s.state, all)
	s.leaper = s.newLeaper(constraints, s.state, transient)
	s.enter(s.point(start))
}

// point returns the set that holds one state.
func (s *search) point(values map[int]bool) bdd.Node {
	return s.Cube(s.state, func(v int) bool { return values[v] })
}

func (s *search) enter(fresh bdd.Node) {
	all := s.Or(fresh, s.Without(s.leaper.leap(fresh).landed, s.reached))
	s.reached = s.Or(s.reached, all)
	s.rings = append(s.rings, ring{s.Keep(fresh), s.Keep(all)})
}

func (s *search) check() {
	for g := range s.outcomes {
		o := &s.outcomes[g]
		hit := func(set bdd.Node) bool { return s.apply(s.hits[g], set) != bdd.False }
		switch {
		case !o.open():
		case hit(s.reached):
			at := s.checked + slices.IndexFunc(s.rings[s.checked:], func(r ring) bool { return hit(r.all) })
			o.Trace, o.Clear = s.trace(g, at), int64(at)
		default:
			o.Unreachable, o.Clear = s.ended, int64(len(s.rings))
		}
	}
	s.checked = len(s.rings)
}
