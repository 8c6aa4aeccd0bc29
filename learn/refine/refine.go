package refine

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/tag"
)

// The defaults of [Options].
const (
	DefaultBudget   = 12 * time.Hour
	DefaultPatience = 2 * time.Minute
	DefaultRounds   = 60
)

// maxMisfits is how many rounds in a row the learner may fail to explain the
// runs before more of them are taken to be of no use.
const maxMisfits = 7

// batch is how many runs that contradict a model are enough to learn the next.
const batch = 6

// Options adjust a refinement. The zero value works.
type Options struct {
	Method Method // [Auto] if empty
	Solver string // for [FSM]; see [synth.Options]
	Seed   uint64

	// Budget is the most plant time for all experiments together.
	Budget time.Duration
	Rounds int

	// Patience is how long an experiment waits for a timer that the model lacks.
	Patience time.Duration

	// Each of these is called if set, and an error from it ends the work. OnLog
	// gets each experiment that is learned from, which is every one that finds a
	// difference; a live target's one log comes again as it grows.
	OnLog   func(log *tag.Recording) error
	OnRound func(round Round, sofar *Result) error
}

// Round is one learning and the experiments on its model.
type Round struct {
	Number int `json:"round"`

	// Rivals counts the other models that fit the runs as well, and Fits says
	// whether this one reproduced them all.
	Rivals int  `json:"rivals"`
	Fits   bool `json:"fits"`

	Experiments int         `json:"experiments"`
	PlantTime   tag.Seconds `json:"plant_time"`

	// Difference is the first that the experiments found, if any.
	Difference *Difference `json:"difference,omitempty"`
}

// Ending says why a refinement ended.
type Ending string

// The endings.
const (
	Agrees  Ending = "agrees"  // a whole round found no difference
	Spent   Ending = "spent"   // the budget or the rounds ran out
	Stuck   Ending = "stuck"   // the learner cannot explain the runs
	Stopped Ending = "stopped" // the context ended, or there was an error
)

// Result is the best model, and how it was reached.
type Result struct {
	Model  model.Learned // nil if there is none yet
	Ending Ending

	// Difference is where a run contradicts the model, if any does.
	Difference *Difference

	// Logs are the runs by which the model is judged: the experiments, and the
	// user's logs that none has replaced.
	Logs []*tag.Recording

	Rounds []Round

	// PlantTime is that of all experiments, and Needed that of those which had
	// been run when the model was learned.
	PlantTime, Needed time.Duration
}

type session struct {
	target Target
	traits Traits
	opts   Options
	rand   *rand.Rand

	runs        []*run
	given       []*tag.Recording
	retreating  bool
	experiments int
	best        *hypothesis
	rivals      []*hypothesis
	Result

	// Package rules goes on from its last result, for as long as the logs that
	// gave it only grow.
	recovered *rules.Result
	lesson    []*tag.Recording
}

// Run refines a model of the target, starting from the logs, of which there may
// be none. With an error, as when ctx ends, it still returns the best so far.
func Run(ctx context.Context, target Target, logs []*tag.Recording, opts Options) (*Result, error) {
	opts.Budget, opts.Patience = cmp.Or(opts.Budget, DefaultBudget), cmp.Or(opts.Patience, DefaultPatience)
	opts.Rounds = cmp.Or(opts.Rounds, DefaultRounds)
	s := &session{target: target, traits: target.Traits(), opts: opts, rand: rand.New(rand.NewPCG(opts.Seed, 0))}
	s.Ending = Stopped
	if !slices.ContainsFunc(s.traits.Tags.Outputs, tag.Tag.IsBool) {
		return &s.Result, errors.New("the target has no Boolean output, so there is nothing to learn")
	}
	for _, log := range logs {
		r, err := adapt(log, s.traits)
		if err != nil {
			return &s.Result, err
		}
		s.runs, s.given = append(s.runs, r), append(s.given, r.log)
	}
	err := s.refine(ctx)
	return s.sofar(), err
}

func (s *session) refine(ctx context.Context) error {
	// Only state machines, and the models of a live target, are learned from logs
	// with errors in them.
	if len(s.runs) == 0 || s.opts.Method != FSM && s.traits.Settle == 0 && len(s.where(func(r *run) bool { return !r.doubted() })) == 0 {
		if err := s.explore(ctx); err != nil {
			return err
		}
	}
	for misfits := 0; ; {
		round := Round{Number: len(s.Rounds) + 1}
		if err := s.relearn(ctx, &round); err != nil {
			return err
		}
		if misfits++; round.Fits {
			misfits = 0
		}
		s.retreating = misfits >= retreatAfter && s.given != nil && s.traits.Settle == 0 && s.opts.Method != FSM
		ending, err := Stopped, ctx.Err()
		switch {
		case misfits >= maxMisfits:
			ending = Stuck
		case len(s.Rounds) >= s.opts.Rounds:
			ending = Spent
		case err == nil:
			ending, err = s.challenge(ctx, &round)
		}
		s.Rounds, s.Ending = append(s.Rounds, round), cmp.Or(ending, Stopped)
		if s.opts.OnRound != nil {
			err = errors.Join(err, s.opts.OnRound(round, s.sofar()))
		}
		if err != nil || ending != "" {
			return err
		}
	}
}

// explore makes the first run, when there is no log to learn from: the start of
// a doubted log over again, the plant at work, or a walk in the dark.
func (s *session) explore(ctx context.Context) error {
	blank, err := s.blank()
	if err != nil {
		return err
	}
	p := newPlanner(s, blank)
	why, holds := forCoverage, p.walk(20+20*len(s.traits.Tags.Inputs), p.calmly)
	if s.traits.Plant {
		why, holds = forOperation, p.operation(0)
	} else if len(s.runs) > 0 {
		why, holds = forLogs, within(holdsOf(s.runs[0].log), int64(s.opts.Budget/s.traits.Period/8)+1)
	}
	r, err := s.perform(ctx, why, holds)
	if err == nil && r == nil {
		err = errors.New("the first experiment gave no log: the budget is less than a scan, or the target faults at once")
	}
	return err
}

// relearn learns from the runs, and keeps the model that they bear out best. It
// learns again if a run that the learner was spared contradicts the new model.
func (s *session) relearn(ctx context.Context, round *Round) error {
	for again := true; again && (s.best == nil || ctx.Err() == nil); {
		learned, err := s.learn(ctx)
		if err != nil {
			return err
		}
		for _, h := range learned {
			h.knew = s.experiments
		}
		s.choose(learned)
		spared := s.where(func(r *run) bool { _, first := learned[0].judge(r); return first != nil && !r.doubted() })
		if calm := slices.DeleteFunc(slices.Clone(spared), func(r *run) bool { return r.harsh }); len(calm) > 0 {
			spared = calm
		}
		again = !s.retreating && len(spared) > 0 && !slices.ContainsFunc(spared, func(r *run) bool { return r.studied })
		for _, r := range spared[:min(len(spared), batch)] {
			if again {
				err = errors.Join(err, s.study(r))
			}
		}
		if err != nil {
			return err
		}
	}
	round.Rivals, round.Fits = len(s.rivals), s.best.score(s.runs).fits()
	return nil
}

// choose keeps the best of the new models and the old, the first of equals, and
// as its rivals those that no trusted run tells from it.
func (s *session) choose(models []*hypothesis) {
	if s.best != nil {
		models = append(slices.Clip(models), s.best)
	}
	scores := map[*hypothesis]score{}
	for _, h := range models {
		scores[h] = h.score(s.runs)
	}
	slices.SortStableFunc(models, func(a, b *hypothesis) int {
		x, y := scores[a], scores[b]
		return slices.Compare(x[:], y[:])
	})
	if models[0] != s.best {
		s.best, s.Needed = models[0], s.PlantTime
	}
	s.rivals = slices.DeleteFunc(slices.Clone(models[1:]), func(h *hypothesis) bool { return !scores[h].fits() })
}

// tried reports whether there has been an experiment.
func (s *session) tried() bool { return s.experiments > 0 }

func (s *session) sofar() *Result {
	s.Logs, s.Difference = nil, nil
	for _, r := range s.runs {
		s.Logs = append(s.Logs, r.log)
		if s.best != nil && s.Difference == nil && !r.doubted() {
			_, s.Difference = s.best.judge(r)
		}
	}
	if s.best != nil {
		s.Model = s.graded()
	}
	return &s.Result
}
