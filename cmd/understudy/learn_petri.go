package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/learn/mining"
	"github.com/understudy-plc/understudy/learn/splitminer"
)

func init() { registerLearner(setUpPetri, "petri") }

func setUpPetri(flags *pflag.FlagSet) learner {
	var opts mining.Options
	var thresholds splitminer.Options
	flags.StringVar(&opts.Reset, "reset", "", "the `change` that begins each cycle, such as LLS=0; one is chosen if none is given")
	flags.Float64Var(&thresholds.Epsilon, "epsilon", 0, "Split Miner's threshold for concurrency, from 0 to 1; chosen unless it or --eta is given")
	flags.Float64Var(&thresholds.Eta, "eta", 0, "Split Miner's threshold for dropping rare paths, from 0 to 1")
	flags.IntVar(&opts.Epochs, "epochs", 0, epochsUsage)

	return func(ctx context.Context, job learnJob) (model.Learned, learnReport, error) {
		if err := checkEpochs(flags, opts.Epochs); err != nil {
			return nil, nil, err
		}
		if flags.Changed("epsilon") || flags.Changed("eta") {
			opts.Thresholds = &thresholds
		}
		opts.Seed, opts.Progress, opts.Warn = job.seed, job.progress.Say, job.warn
		c, err := mining.Learn(ctx, job.logs, opts)
		if err != nil {
			return nil, nil, err
		}
		return c, newPetriReport(c, opts.Reset == ""), nil
	}
}

const epochsUsage = "train the predictor for exactly this many epochs, not until it is sure"

func checkEpochs(flags *pflag.FlagSet, epochs int) error {
	if flags.Changed("epochs") && epochs < 1 {
		return errors.New("--epochs must be at least 1")
	}
	return nil
}

type petriReport struct {
	Reset       string          `json:"reset"`
	ResetChosen bool            `json:"reset_chosen"`
	Traces      int             `json:"traces"`
	Fitting     int             `json:"fitting_traces"`
	Activities  int             `json:"activities"`
	Places      int             `json:"places"`
	Transitions int             `json:"transitions"`
	Epsilon     float64         `json:"epsilon"`
	Eta         float64         `json:"eta"`
	Predictor   *dream.Training `json:"predictor"` // null if the net leaves no choice
}

func newPetriReport(c *dream.Controller, resetChosen bool) petriReport {
	d := c.Design()
	return petriReport{
		Reset: dream.Changes{d.Reset}.Format(c.Tags().All()), ResetChosen: resetChosen,
		Traces: d.Evidence.Traces, Fitting: d.Evidence.Fitting, Epsilon: d.Evidence.Epsilon, Eta: d.Evidence.Eta,
		Activities: len(d.Activities), Places: len(d.Net.Places), Transitions: len(d.Net.Transitions),
		Predictor: d.Evidence.Training,
	}
}

func (r petriReport) Print(w io.Writer) {
	if r.ResetChosen {
		fmt.Fprintf(w, "Chose the reset %s, which cuts the most alike traces; --reset sets another.\n", r.Reset)
	}
	fmt.Fprintf(w, "Cut %s at %s, with %d activities.\n", plural.Of(r.Traces, "complete trace"), r.Reset, r.Activities)
	fmt.Fprintf(w, "Mined a net of %d places and %d transitions (epsilon %v, eta %v), which %s fit.\n", r.Places, r.Transitions, r.Epsilon, r.Eta, plural.Of(r.Fitting, "trace"))
	if r.Predictor == nil {
		fmt.Fprintln(w, "The net leaves no choice, so it needs no predictor.")
	} else {
		r.Predictor.Print(w)
	}
}
