package refine

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/learn/synth"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

// Method is a way to learn.
type Method string

// The methods.
const (
	Auto Method = "auto" // package rules
	FSM  Method = "fsm"  // package synth
)

// noisyCandidates is how many readings of noisy logs experiments choose from.
const noisyCandidates = 8

// rewordTimeout is ample for a program that package rules can express.
const rewordTimeout = 8 * time.Second

// learn returns a model of the studied runs, and then its rivals.
func (s *session) learn(ctx context.Context) ([]*hypothesis, error) {
	if s.opts.Method == FSM {
		return s.synthesise(ctx)
	}
	if s.traits.Settle > 0 {
		return s.recoverRules(ctx, func(*run) bool { return true })
	}
	if s.retreating {
		return s.recoverRules(ctx, func(r *run) bool { return r.usual && !r.doubted() })
	}
	// While a chart explains everything, the slower learner can wait.
	base, err := s.blank()
	if s.best != nil && s.best.base != nil {
		base = s.best.base
	}
	if err == nil && (s.best == nil || s.best.base != nil) {
		if h, err := s.rechart(base); h != nil || err != nil {
			return []*hypothesis{h}, err
		}
	}
	learned, err := s.recoverRules(ctx, func(r *run) bool { return !r.doubted() })
	if err != nil || learned[0].score(s.where(func(r *run) bool { return r.studied })).fits() {
		return learned, err
	}
	h, err := s.rechart(learned[0])
	if h != nil {
		learned = []*hypothesis{h}
	}
	return learned, err
}

// blank returns the model that writes nothing.
func (s *session) blank() (*hypothesis, error) {
	return newHypothesis(&recovered.Program{Table: s.traits.Tags, Scan: s.traits.Period}, s.traits)
}

// recoverRules runs package rules on some of the studied runs.
func (s *session) recoverRules(ctx context.Context, wanted func(*run) bool) ([]*hypothesis, error) {
	// An experiment has no glitches, but a user's log that the model contradicts may.
	opts := rules.Options{Faultless: s.traits.Settle == 0 && s.best != nil && !s.retreating &&
		s.best.score(s.where(func(r *run) bool { return r.given && !r.doubted() })).fits()}
	logs := s.studied(wanted)
	if fresh := without(logs, s.lesson); !s.retreating && len(fresh) > 0 && len(without(s.lesson, logs)) == 0 {
		logs, opts.From = slices.Concat(s.lesson, fresh), s.recovered
	}
	result, err := rules.Learn(ctx, logs, opts)
	if err != nil {
		return nil, err
	}
	s.lesson, s.recovered = logs, result
	models := []model.Learned{result.Program}
	for _, rival := range result.Rivals {
		models = append(models, rival.Program)
	}
	all := make([]*hypothesis, len(models))
	for i, m := range models {
		if all[i], err = newHypothesis(m, s.traits); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// reword replaces a chart that has passed every experiment with a shorter
// program, if package rules finds one that is proved equal to it.
func (s *session) reword(ctx context.Context) {
	const tries = 3
	ctx, cancel := context.WithTimeout(ctx, rewordTimeout)
	defer cancel()
	chart := s.best
	size := func(h *hypothesis) int { return h.Learned.(*recovered.Program).Size() }
	for try := 0; try < tries && chart.base != nil; try++ {
		learned, err := s.recoverRules(ctx, func(r *run) bool { return !r.doubted() })
		if err != nil || ctx.Err() != nil || size(learned[0]) > size(chart) {
			return
		}
		proof, err := verify.Equal(ctx, chart.program, learned[0].program, verify.Options{})
		if err == nil && proof.Verdict == verify.Proved {
			learned[0].knew, s.best = chart.knew, learned[0]
			return
		}
		wrong := s.where(func(r *run) bool { _, first := learned[0].judge(r); return first != nil && !r.doubted() })
		if len(wrong) == 0 || slices.ContainsFunc(wrong, func(r *run) bool { return r.studied }) {
			return
		}
		for _, r := range wrong[:min(len(wrong), batch)] {
			r.studied = true
		}
	}
}

// rechart returns a recovered program with a chart for the outputs that it gets
// wrong, or nil if there is none.
func (s *session) rechart(base *hypothesis) (*hypothesis, error) {
	var wrong []bool
	for _, score := range base.scores(s.runs) {
		wrong = append(wrong, score.Agreement < 1)
	}
	p := recharted(base.Learned.(*recovered.Program), wrong, logsOf(s.where(func(r *run) bool { return !r.doubted() })))
	if p == nil {
		return nil, nil
	}
	h, err := newHypothesis(p, s.traits)
	if err != nil {
		return nil, err
	}
	h.base = base
	return h, nil
}

// synthesise lists the readings of the user's logs at first. Once there are
// experiments, which have no errors, it goes on from the reading that they bear
// out best, or from none if they contradict that too.
func (s *session) synthesise(ctx context.Context) ([]*hypothesis, error) {
	opts := synth.Options{Solver: s.opts.Solver, Candidates: noisyCandidates}
	logs := s.studied(func(r *run) bool { return !r.given || s.best == nil })
	if s.tried() {
		opts.Exact, opts.Skew = true, time.Nanosecond // a step of one scan is no lag of a recorder
	}
	if s.tried() && s.best != nil && s.best.mended != nil {
		result, err := synth.Learn(ctx, append(logs, s.best.mended...), opts)
		if !errors.As(err, new(*synth.ConflictError)) {
			return s.candidates(result, err, func(synth.Candidate) []*tag.Recording { return s.best.mended })
		}
	}
	result, err := synth.Learn(ctx, logs, opts)
	return s.candidates(result, err, func(c synth.Candidate) []*tag.Recording {
		if opts.Exact {
			return nil
		}
		return c.Mended()
	})
}

func (s *session) candidates(result *synth.Result, err error, mended func(synth.Candidate) []*tag.Recording) ([]*hypothesis, error) {
	if err != nil {
		return nil, err
	}
	var all []*hypothesis
	for _, c := range result.Candidates {
		h, err := newHypothesis(c.Machine, s.traits)
		if err != nil {
			return nil, err
		}
		h.mended, all = mended(c), append(all, h)
	}
	return all, nil
}

func (s *session) where(wanted func(*run) bool) []*run {
	return slices.DeleteFunc(slices.Clone(s.runs), func(r *run) bool { return !wanted(r) })
}

func (s *session) studied(wanted func(*run) bool) []*tag.Recording {
	return logsOf(s.where(func(r *run) bool { return r.studied && wanted(r) }))
}

func without(logs, others []*tag.Recording) []*tag.Recording {
	return slices.DeleteFunc(slices.Clone(logs), func(log *tag.Recording) bool { return slices.Contains(others, log) })
}

func logsOf(runs []*run) []*tag.Recording {
	logs := make([]*tag.Recording, len(runs))
	for i, r := range runs {
		logs[i] = r.log
	}
	return logs
}
