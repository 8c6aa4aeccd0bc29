package synth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/internal/sat"
	"github.com/understudy-plc/understudy/tag"
)

// MaxStates is the most states that the solver tries for a module.
const MaxStates = 64

// Options adjust the search. The zero value works.
type Options struct {
	// Solver is "builtin", "cadical", "kissat" or the path of a DIMACS solver.
	// The default, "auto", takes a solver from the PATH if there is one.
	Solver string

	// MaxStates ends the search for a module early. The default is [MaxStates].
	MaxStates int

	// Exact says that no row is an error.
	Exact bool

	// MaxErrors is the most rows that may be errors, and opens every change of
	// output to doubt. By default a row is doubted only where its time or other
	// rows give cause.
	MaxErrors int

	// Skew is the longest time by which the recorder may log an output before
	// or after its cause. The default is three scans, kept within 50 to 200 ms.
	Skew time.Duration

	// Candidates is how many candidates to list at most. The default is 1.
	Candidates int

	// Progress, if set, is told what the search is trying.
	Progress func(stage string)
}

// stopgap returns the most states that a module may have if the search is
// stopped before it has a small one.
func (o Options) stopgap() int { return cmp.Or(o.MaxStates, 1000) }

// Result is what a search found.
type Result struct {
	// Candidates read the logs in different ways, in order of the number of
	// errors. There is at least one, and none is larger than the first.
	Candidates []Candidate

	// Stopped says that the context ended the search, so that these are only
	// the best candidates so far.
	Stopped bool

	Solver  string   // the one that ran
	LeftOut []string // the integer tags, which the machines lack
}

// Candidate is a machine that reproduces the logs once they are mended.
type Candidate struct {
	Machine *fsm.Machine

	// Errors are the rows that it takes for errors of the recorder.
	Errors []Correction

	// Lags are the rows that preprocessing merged with the next, because that
	// has the same inputs and follows within the skew. The machine writes the
	// later row's outputs at once.
	Lags []Correction

	graph   *graph
	reading reading
}

// Learn finds a machine with the fewest states, then the fewest transitions
// from any one state, then the fewest transitions, then the fewest errors.
//
// Each log must begin at power-up. If ctx ends, Learn returns the best machine
// so far, and ctx's error only if it has none.
func Learn(ctx context.Context, logs []*tag.Recording, opts Options) (*Result, error) {
	s, err := prepare(ctx, logs, opts)
	if err != nil {
		return nil, err
	}
	limit := s.bounds
	err = s.smallest(ctx)
	minimal := err == nil
	if s.best == nil && ctx.Err() != nil {
		if m, ok := newTree(s.graph, s.reconciled, s.outputs, s.inputs).fold(opts.stopgap()); ok {
			s.keep(&solution{s.reconciled, m})
		}
	}
	found := []*solution{s.best}
	if minimal {
		var rivals []*solution
		rivals, err = s.rivals(ctx, opts.Candidates-1, limit)
		found = append(found, rivals...)
	}
	if s.best == nil || err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	result := &Result{Stopped: err != nil, Solver: s.solver.Name(), LeftOut: s.leftOut}
	for _, sol := range found {
		result.Candidates = append(result.Candidates, s.candidate(sol.reading, []module{sol.module}, []string{"main"}, minimal))
	}
	return result, nil
}

// smallest settles the measures of a single machine, in the paper's order.
func (s *search) smallest(ctx context.Context) error {
	if err := s.fewestStates(ctx); err != nil {
		return err
	}
	limit := s.bounds.errors
	if err := s.fewest(ctx, fanOut, arrows, errorsTaken); err != nil {
		return err
	}
	s.polish(limit - s.size.errors)
	return nil
}

// prepare returns the search for a single machine, with a first solution if
// merging states gives one.
func prepare(ctx context.Context, logs []*tag.Recording, opts Options) (*search, error) {
	switch {
	case opts.MaxStates < 0 || opts.MaxStates > MaxStates:
		return nil, fmt.Errorf("the limit on states must be from 1 to %d, not %d", MaxStates, opts.MaxStates)
	case opts.MaxErrors < 0 || opts.Skew < 0 || opts.Candidates < 0:
		return nil, errors.New("the number of errors, the number of candidates and the skew cannot be negative")
	}
	solver, err := sat.Find(opts.Solver)
	if err != nil {
		return nil, err
	}
	g, err := newGraph(logs, opts)
	if err != nil {
		return nil, err
	}
	s := &search{
		problem: newProblem(g, solver, lowest(len(g.tags.Outputs)), lowest(len(g.tags.Inputs))),
		bounds:  anySize(), limit: cmp.Or(opts.MaxStates, MaxStates), report: opts.Progress,
	}
	if s.report == nil {
		s.report = func(string) {}
	}
	s.bounds.farOnes = g.farLimit
	certain, lags := g.corrections(g.recorded())
	if opts.MaxErrors > 0 {
		if s.bounds.errors = opts.MaxErrors - len(certain); s.bounds.errors < 0 {
			return nil, fmt.Errorf("%d rows change an output just before an input changes, the first being %s; that is more than the %d errors allowed",
				len(certain), certain[0].Place, opts.MaxErrors)
		}
	} else if err := g.habit(); err != nil {
		return nil, err
	}
	r, t, err := g.reconcile(ctx, s.bounds)
	if err != nil {
		return nil, err
	}
	s.reconciled = r
	if opts.MaxErrors == 0 {
		// An error hides from the times only where another input happens to change
		// with it, so there are far fewer such than there are plain ones. With no
		// limit, a machine could take every effect of an output for its cause.
		needed, _ := g.errors(r)
		s.bounds.errors = needed + g.farLimit + (len(certain)+len(lags))/4
	}
	if m, ok := t.fold(s.limit); ok {
		s.keep(&solution{r, m})
	}
	return s, nil
}
