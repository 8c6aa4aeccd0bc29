package refine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// challenge runs stage after stage of experiments, until they have found enough
// to learn from. It returns no ending if there is more to learn.
func (s *session) challenge(ctx context.Context, round *Round) (Ending, error) {
	p := newPlanner(s, s.best)
	if s.retreating {
		return s.retreat(ctx, p, round)
	}
	// A table that has fitted for two rounds is worth filling in at one go.
	filling := s.best.tabular() && len(s.Rounds) >= 2
	for _, stage := range p.stages(ctx, s.rivals, s.repeats) {
		if err := s.try(ctx, p, stage, round); err != nil {
			return Stopped, err
		}
		filling = filling && stage.purpose != forSweep
		spent := s.spent() == Spent
		switch {
		// The few moves that part rivals are too little to learn from.
		case round.Difference != nil && (spent || !filling && stage.purpose != forRivals):
			s.choose(s.rivals)
			return "", nil
		case spent:
			return Spent, nil
		case stage.purpose == forCoverage && round.Difference == nil && !s.best.score(s.where(func(r *run) bool { return !r.harsh })).fits():
			return "", nil // it is too soon for finer experiments
		}
	}
	if !s.best.score(s.runs).fits() {
		return "", nil
	}
	s.reword(ctx)
	return Agrees, nil
}

// spent returns [Spent] if the budget is, and otherwise no ending.
func (s *session) spent() Ending {
	if s.PlantTime+s.traits.Period > s.opts.Budget {
		return Spent
	}
	return ""
}

// try runs the experiments of a stage, up to a batch that contradict the model.
func (s *session) try(ctx context.Context, p *planner, stage stage, round *Round) error {
	found, charted := 0, s.best.base != nil
	for _, holds := range stage.plan() {
		before := s.PlantTime
		r, err := s.perform(ctx, stage.purpose, holds)
		round.Experiments += int(tag.Bool(r != nil))
		round.PlantTime += tag.Seconds(s.PlantTime - before)
		if err != nil {
			return err
		}
		if r == nil {
			continue
		}
		if s.traits.Settle > 0 {
			p.origin = p.note(r.log)
		}
		_, first := s.best.judge(r)
		if first == nil {
			continue
		}
		// A chart reads every run, and the other learner may not need these.
		r.studied = r.studied || !charted
		round.Difference, found = cmp.Or(round.Difference, first), found+1
		if err := s.keep(r); err != nil {
			return err
		}
		if found >= batch && !s.best.tabular() && stage.purpose != forRivals && stage.purpose != forLogs {
			break
		}
	}
	return nil
}

// repeats takes the user's logs that may be at fault out of the runs, and returns
// their inputs to be tried on the target, which settles who is right. When no
// model fits, any of them may be.
func (s *session) repeats() (plans [][]Hold) {
	fits := s.best.score(s.runs).fits()
	left := s.opts.Budget - s.PlantTime
	s.runs = slices.DeleteFunc(s.runs, func(r *run) bool {
		if !r.given || r.log.Span() > left/2 {
			return false
		}
		if _, first := s.best.judge(r); first == nil && fits {
			return false
		}
		plans, left = append(plans, holdsOf(r.log)), left-r.log.Span()
		return true
	})
	return plans
}

// perform runs an experiment, or as much of it as the budget allows, and adds it
// to the runs. It returns nil if nothing was run.
func (s *session) perform(ctx context.Context, why purpose, holds []Hold) (*run, error) {
	affordable := within(holds, int64((s.opts.Budget-s.PlantTime)/s.traits.Period))
	if affordable == nil {
		return nil, nil
	}
	log, err := s.target.Run(ctx, affordable)
	if log == nil || len(log.Rows) == 0 {
		return nil, err
	}
	s.experiments++
	r := &run{log: log, number: s.experiments, usual: why == forLikeness || why == forLogs}
	r.harsh = why == forRough || why == forPresets || why == forSweep
	if log.Name = fmt.Sprintf("%04d-%s", s.experiments, why); s.traits.Settle == 0 {
		s.PlantTime += log.Span() + log.Period
	} else {
		s.PlantTime += time.Duration(scansOf(affordable)) * log.Period
		s.runs = slices.DeleteFunc(s.runs, func(r *run) bool { return !r.given })
		log.Name, r = "bench", &run{log: log, jitter: 2 * s.traits.Settle}
	}
	s.runs = append(s.runs, r)
	// The learner is spared what the model foresaw, unless it is plain and brief.
	if s.best == nil || s.traits.Settle > 0 || why == forCoverage && (s.best.base == nil || len(s.Rounds) < 2) || r.usual || why == forRivals {
		err = errors.Join(err, s.study(r))
	}
	return r, err
}

// study adds a run to those that the learner gets.
func (s *session) study(r *run) error {
	r.studied = true
	return s.keep(r)
}

func (s *session) keep(r *run) error {
	if r.kept || r.given || s.opts.OnLog == nil {
		return nil
	}
	r.kept = true
	return s.opts.OnLog(r.log)
}
