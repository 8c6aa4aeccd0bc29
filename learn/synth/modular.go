package synth

import (
	"context"
	"errors"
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
	dividers := make([]*divider, len(parts))
	for i, p := range parts {
		if dividers[i], err = newDivider(clean, p, whole); err != nil {
			return nil, err
		}
	}
	err = smallestModules(ctx, dividers)
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	var modules []module
	for _, d := range dividers {
		if d.best == nil && (d.fold(opts.stopgap()) != nil || d.best == nil) {
			return nil, err
		}
		modules = append(modules, d.result()...)
	}
	c := whole.candidate(r, modules, names, err == nil)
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

// smallestModules settles dividers that share no output. All that ties them
// together is the paper's N, the states of the largest module.
func smallestModules(ctx context.Context, dividers []*divider) error {
	var largest int
	for _, d := range dividers {
		if err := d.fewestStates(ctx); err != nil {
			return err
		}
		largest = max(largest, d.best.largest())
	}
	for _, d := range dividers {
		if err := d.cheapest(ctx, largest); err != nil {
			return err
		}
	}
	return nil
}
