package refine

import (
	"context"
	"errors"
	"slices"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/learn/synth"
	"github.com/understudy-plc/understudy/tag"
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

// learn returns a model of the studied runs, and then its rivals.
func (s *session) learn(ctx context.Context) ([]*hypothesis, error) {
	if s.opts.Method == FSM {
		return s.synthesise(ctx)
	}
	// While a chart explains everything, the slower learner has nothing to add.
	if s.best != nil && s.best.base != nil {
		if h, err := s.rechart(s.best.base); h != nil || err != nil {
			return []*hypothesis{h}, err
		}
	}
	exact := s.traits.Settle == 0 && s.tried()
	result, err := rules.Learn(ctx, s.studied(func(r *run) bool { return !exact || !r.doubted() }), rules.Options{})
	if err != nil {
		return nil, err
	}
	models := []model.Learned{result.Program}
	for _, rival := range result.Rivals {
		models = append(models, rival.Program)
	}
	learned, err := s.hypotheses(models...)
	if err != nil || !exact || learned[0].score(slices.DeleteFunc(slices.Clone(s.runs), func(r *run) bool { return !r.studied })).fits() {
		return learned, err
	}
	h, err := s.rechart(learned[0])
	if h != nil {
		learned = []*hypothesis{h}
	}
	return learned, err
}

// rechart returns a recovered program with a chart for the outputs that it gets
// wrong, or nil if there is none.
func (s *session) rechart(base *hypothesis) (*hypothesis, error) {
	var wrong []bool
	for _, score := range base.scores(s.runs) {
		wrong = append(wrong, score.Agreement < 1)
	}
	var logs []*tag.Recording
	for _, r := range s.runs {
		if !r.doubted() {
			logs = append(logs, r.log)
		}
	}
	p := recharted(base.Learned.(*recovered.Program), wrong, logs)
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
	if opts.Exact = s.tried(); opts.Exact && s.best != nil && s.best.mended != nil {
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

func (s *session) hypotheses(models ...model.Learned) ([]*hypothesis, error) {
	all := make([]*hypothesis, len(models))
	for i, m := range models {
		var err error
		if all[i], err = newHypothesis(m, s.traits); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (s *session) studied(wanted func(*run) bool) (logs []*tag.Recording) {
	for _, r := range s.runs {
		if r.studied && wanted(r) {
			logs = append(logs, r.log)
		}
	}
	return logs
}
