package synth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/tag"
)

// LearnModules finds state machines that divide the outputs among themselves.
// The largest has the fewest states; then they read the fewest inputs, have the
// fewest states in all, and have the fewest transitions.
//
// Modules are learned from logs without errors, so noisy logs are first mended
// as by [Learn]. The result has one candidate. If ctx ends, LearnModules returns
// the best so far, and ctx's error only if it has none.
func LearnModules(ctx context.Context, logs []*tag.Recording, split Split, opts Options) (*Result, error) {
	whole, err := prepare(ctx, logs, opts)
	if err != nil {
		return nil, err
	}
	parts, names, err := split.parts(whole.graph)
	if err != nil {
		return nil, err
	}
	r, err := whole.mend(ctx)
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	clean := whole.settle(r)
	searches := make([]*search, len(parts))
	for i, p := range parts {
		s := &search{problem: newProblem(clean, whole.solver, p.outputs, p.inputs, p.modules), bounds: anySize(), limit: whole.limit}
		s.report = func(stage string) { whole.report(fmt.Sprintf("part %d of %d: %s", i+1, len(parts), stage)) }
		if err := s.foldParts(r); err != nil {
			return nil, err
		}
		searches[i] = s
	}
	err = smallestModules(ctx, searches)
	if err != nil && !errors.Is(err, ctx.Err()) || slices.ContainsFunc(searches, func(s *search) bool { return s.best == nil }) {
		return nil, err
	}
	all := &solution{reading: r}
	for _, s := range searches {
		all.modules = append(all.modules, s.best.modules...)
	}
	c := whole.candidate(all, names, err == nil)
	return &Result{Candidates: []Candidate{c}, Stopped: err != nil, Solver: whole.solver.Name(), LeftOut: whole.leftOut}, nil
}

// mendingStates is the largest single machine that is sought only to mend the
// logs. Independent units multiply its states, which is why modules are wanted.
const mendingStates = 24

// mend returns the best reading that a single machine can tell.
func (s *search) mend(ctx context.Context) (reading, error) {
	doubt := slices.ContainsFunc(s.steps, func(s step) bool { return len(s.alts) > 0 })
	if !doubt || s.best == nil || s.size.states > mendingStates {
		return s.reconciled, nil
	}
	err := s.smallest(ctx)
	return s.best.reading, err
}

// settle returns the graph in which r is the only reading.
func (g *graph) settle(r reading) *graph {
	settled := *g
	settled.steps = slices.Clone(g.steps)
	for i := range settled.steps {
		settled.steps[i].out, settled.steps[i].alts = r[i], nil
	}
	return &settled
}

// foldParts starts a search from the machines that merging states gives for
// some split of its outputs.
func (s *search) foldParts(r reading) error {
	shares := make([]word, s.modules)
	for k, j := range slices.Collect(s.outputs.each()) {
		shares[k*s.modules/s.outputs.count()] |= bit(j)
	}
	first := &solution{reading: r}
	for _, outputs := range shares {
		t := newTree(s.graph, r, outputs, s.inputs)
		if len(t.clashes) > 0 { // only for want of an input, as the logs are mended
			c := t.clashes[0]
			return fmt.Errorf("the inputs given for the module of %s cannot tell %s from %s; give it more of them, or none",
				s.tags.Outputs[slices.Collect(outputs.each())[0]].Name, s.placeOf(c.first), s.placeOf(c.second))
		}
		if m, ok := t.fold(s.limit); ok {
			first.modules = append(first.modules, m)
		}
	}
	if len(first.modules) == s.modules {
		s.keep(first)
	}
	return nil
}

// smallestModules settles the measures of searches that share no output. All
// that ties them together is the paper's N, the states of the largest module.
func smallestModules(ctx context.Context, searches []*search) error {
	for _, s := range searches {
		if err := s.fewestStates(ctx); err != nil {
			return err
		}
	}
	largest := slices.MaxFunc(searches, func(a, b *search) int { return cmp.Compare(a.size.states, b.size.states) }).size.states
	for _, s := range searches {
		s.bounds.states = largest
		if err := s.fewest(ctx, inputsRead, totalStates, arrows); err != nil {
			return err
		}
	}
	return nil
}
