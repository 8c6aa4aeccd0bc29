package synth

import (
	"context"
	"fmt"
)

// search makes a problem's best solution smaller, one measure after another.
// Whenever it is stopped, best explains all the logs, unless it is nil.
type search struct {
	*problem
	best   *solution
	size   size // of best
	bounds size // the measures settled so far
	limit  int  // on the states that the solver tries
	report func(string)

	reconciled reading // one without contradictions, to fall back on
}

func anySize() size {
	return size{unbounded, unbounded, unbounded, unbounded, unbounded, unbounded}
}

func (s *search) keep(found *solution) { s.best, s.size = found, s.measure(found) }

// try looks for a solution within bounds, and keeps it.
func (s *search) try(ctx context.Context, bounds size) (bool, error) {
	found, err := s.find(ctx, bounds)
	if found != nil {
		s.keep(found)
	}
	return found != nil, err
}

// fewestStates settles the number of states.
//
// Within the bound on errors, near alternatives are free, as all are in the
// paper. But free far ones would let the search call any rare behaviour of a
// clean log an error. So each costs as much as a state, and among equal sums
// the fewest states win.
func (s *search) fewestStates(ctx context.Context) error {
	for n := 1; n <= s.limit; {
		bounds := s.bounds
		bounds.states = n
		if s.best != nil {
			spare := s.size.states + s.size.farOnes - n
			if n >= s.size.states {
				spare--
			}
			if bounds.farOnes = min(bounds.farOnes, spare); spare < 0 {
				break
			}
		}
		s.report(fmt.Sprintf("trying %d states", n))
		if found, err := s.try(ctx, bounds); err != nil {
			return err
		} else if !found {
			n++
		}
	}
	if s.best == nil {
		return tooManyStates(s.limit)
	}
	s.bounds.states, s.bounds.farOnes = s.size.states, s.size.farOnes
	return nil
}

func tooManyStates(limit int) error {
	return fmt.Errorf("no machine of up to %d states explains the logs; a timer, a counter or an input that was not recorded may be the cause, "+
		"or independent units, which need a module each", limit)
}

// measure is one of the numbers in a size.
type measure struct {
	name string
	of   func(*size) *int
}

var (
	stateCount  = measure{"states", func(z *size) *int { return &z.states }}
	inputsRead  = measure{"inputs", func(z *size) *int { return &z.inputs }}
	fanOut      = measure{"transitions from one state", func(z *size) *int { return &z.fanOut }}
	arrows      = measure{"transitions", func(z *size) *int { return &z.arrows }}
	errorsTaken = measure{"errors", func(z *size) *int { return &z.errors }}
)

// fewest settles each measure in turn, by asking for less until there is none.
func (s *search) fewest(ctx context.Context, measures ...measure) error {
	for _, m := range measures {
		for found := true; found && *m.of(&s.size) > 0; {
			bounds := s.bounds
			*m.of(&bounds) = *m.of(&s.size) - 1
			s.report(fmt.Sprintf("trying %d %s", *m.of(&bounds), m.name))
			var err error
			if found, err = s.try(ctx, bounds); err != nil {
				return err
			}
		}
		*m.of(&s.bounds) = *m.of(&s.size)
	}
	return nil
}

// rivals returns up to n other solutions, no larger than the best, that read
// the logs in other ways, in order of their errors.
func (s *search) rivals(ctx context.Context, n int, limit size) ([]*solution, error) {
	if n <= 0 {
		return nil, nil
	}
	// A reading can be barred only by steps that the solver sees.
	for i, st := range s.steps {
		s.sampled[i] = s.sampled[i] || len(st.alts) > 0
	}
	s.barred = append(s.barred, s.best.reading)
	bounds := s.bounds
	bounds.farOnes = limit.farOnes
	var found []*solution
	for last := min(limit.errors, s.size.errors+s.farLimit); len(found) < n && bounds.errors <= last; {
		s.report(fmt.Sprintf("listing candidates with %d errors", bounds.errors))
		rival, err := s.find(ctx, bounds)
		switch {
		case err != nil:
			return found, err
		case rival == nil:
			bounds.errors++
		default:
			found, s.barred = append(found, rival), append(s.barred, rival.reading)
		}
	}
	return found, nil
}
