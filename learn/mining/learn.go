package mining

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/internal/decay"
	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/learn/splitminer"
	"github.com/understudy-plc/understudy/tag"
)

// Options adjust the learner. The zero value is the default.
type Options struct {
	// Reset is the change that begins each cycle, such as "LLS=0". Without
	// one, the learner takes the change that cuts the most alike traces.
	Reset string

	// Thresholds fixes Split Miner's. Without them, the learner takes the
	// paper's, and lowers them until the net is sound and fits every trace.
	Thresholds *splitminer.Options

	// Epochs fixes how long the predictor trains. At 0 it trains until it is
	// sure of every choice, or makes no more progress.
	Epochs int

	// TrainTraces, above 0, is the most traces that the predictor trains on. The
	// last 5 in 22 of the traces are for its test, as in the paper.
	TrainTraces int

	Seed uint64

	// These are told, if set, what is going on and what is doubtful.
	Progress, Warn func(message string)
}

// The predictor sees a sample of a long log: so many traces of each variant,
// and so many numbers in all their vectors.
const maxAlike, maxNumbers = 100, 4_000_000

type learner struct {
	opts    Options
	tags    tag.Table
	period  time.Duration
	offGrid bool

	stretches []*stretch
	traces    []trace
	design    dream.Design
	work      float64 // spent on training
}

// Learn learns from logs that have one table of tags and one scan period. It
// leaves out the integer tags. If the context ends during the training, it
// returns the best controller so far.
func Learn(ctx context.Context, logs []*tag.Recording, opts Options) (*dream.Controller, error) {
	if len(logs) == 0 || slices.ContainsFunc(logs, func(log *tag.Recording) bool { return !log.Tags.Equal(logs[0].Tags) }) {
		return nil, errors.New("learning needs at least one log, and the same tags in all")
	}
	l := &learner{opts: opts, period: logs[0].Period, stretches: stretchesOf(logs)}
	l.offGrid = slices.ContainsFunc(logs, func(log *tag.Recording) bool { return log.OffGrid })
	l.tags, _ = booleans(logs[0].Tags)
	if err := l.cutTraces(); err != nil {
		return nil, fmt.Errorf("%s: %w", logs[0].Name, err)
	}
	if integers := slices.DeleteFunc(logs[0].Tags.All(), tag.Tag.IsBool); len(integers) > 0 {
		l.warnf("a net has only Booleans, so it leaves out %s", suggest.List(tag.Names(integers)))
	}
	l.sayf("mining %d traces", len(l.traces))
	if err := l.discover(ctx); err != nil {
		return nil, fmt.Errorf("%s: %w", logs[0].Name, err)
	}
	l.measureDelays()
	l.keepCycles()
	if err := l.learnChoices(ctx); err != nil {
		return nil, err
	}
	l.warnOfGuesses()
	return dream.New(l.tags, l.period, l.design)
}

func (l *learner) cutTraces() (err error) {
	d, all := &l.design, l.tags.All()
	if l.opts.Reset == "" {
		d.Reset, err = chooseReset(l.stretches, len(all))
	} else {
		d.Reset, err = parseReset(l.opts.Reset, all)
	}
	if err != nil {
		return err
	}
	if l.traces = cut(l.stretches, d.Reset); len(l.traces) == 0 {
		return noCycle(l.stretches, d.Reset, all)
	}
	d.Activities, d.Evidence.Traces = number(l.stretches, l.traces), len(l.traces)
	if !slices.ContainsFunc(d.Activities, func(a dream.Activity) bool { return a.Changes[0].Tag >= len(l.tags.Inputs) }) {
		return errors.New("no output changes within a cycle, so there is nothing to learn")
	}
	return nil
}

// learnChoices trains and tests a predictor, if the net leaves any choice.
func (l *learner) learnChoices(ctx context.Context) error {
	traces, reached := l.sample()
	split := len(traces) - (5*len(traces)+11)/22
	train, test := traces[:split], traces[split:]
	if l.opts.TrainTraces > 0 {
		train = train[:min(split, l.opts.TrainTraces)]
	}
	firings := make([][]decay.Event, len(train))
	for i, t := range train {
		firings[i] = t.firings()
	}
	l.design.Slopes = decay.Slopes(&l.design.Net, firings)
	c, err := dream.New(l.tags, l.period, l.design)
	if err != nil {
		return err
	}
	l.findTimeouts(c, traces)
	choices := choicesAmong(lessonsOf(c, traces, nil))
	if len(choices) == 0 {
		return nil
	}
	if reached < len(l.traces) {
		l.warnf("the net is so large that the predictor sees only the first %d of %d traces", reached, len(l.traces))
	}

	p, err := l.train(ctx, c, train)
	if err != nil {
		return err
	}
	tested := gradeOf(p.Predictor, lessonsOf(c, test, nil))
	account := &dream.Training{
		Epochs: p.epochs, TrainTraces: len(train), TestTraces: len(test),
		Next: tested.next, TestChoices: tested.choices, AllChoices: gradeOf(p.Predictor, choices).choices,
	}
	// The test traces may hold the only example of a choice.
	if !perfect(tested.choices) && l.mayTrainAgain(ctx) {
		if again, err := l.train(ctx, c, traces); err == nil && again.choices.Right > account.AllChoices.Right {
			p, account.Retrained, account.AllChoices = again, true, again.choices
		}
	}
	if ctx.Err() != nil {
		l.warnf("the training was stopped early, so the predictor is only the best so far")
	}
	l.design.Predictor, l.design.Evidence.Training, l.design.Evidence.Choices = p.Predictor, account, tally(choices)
	return nil
}

// sample thins out a long log, keeping its order. It also returns how many
// traces it went through before it was full.
func (l *learner) sample() (traces []trace, reached int) {
	alike, numbers := map[string]int{}, 0
	for ; reached < len(l.traces) && numbers < maxNumbers; reached++ {
		t := l.traces[reached]
		variant := t.variant()
		if alike[variant]++; alike[variant] <= maxAlike {
			traces, numbers = append(traces, t), numbers+len(t.events)*(3*len(l.design.Net.Places)+len(t.before))
		}
	}
	return traces, reached
}

func tally(choices []lesson) (tallies []dream.Choice) {
	for _, c := range choices {
		i := slices.IndexFunc(tallies, func(t dream.Choice) bool { return t.After == c.after })
		if i < 0 {
			i, tallies = len(tallies), append(tallies, dream.Choice{After: c.after, Outputs: map[int]int{}})
		}
		if c.decision == dream.Wait {
			tallies[i].Waited++
		} else {
			tallies[i].Outputs[c.decision]++
		}
	}
	return tallies
}

func (l *learner) warnOfGuesses() {
	if n := len(l.traces); n < 3 {
		l.warnf("the log holds only %s, too few to tell a rule from chance", plural.Of(n, "complete cycle"))
	}
	unsteady := 0
	for _, d := range l.design.Delays {
		unsteady += int(tag.Bool(!d.Steady && time.Duration(d.Most-d.Least) > l.tolerance(0)))
	}
	if unsteady > 0 {
		l.warnf("%d of the outputs' %d delays are not steady in the log, so the model guesses them; \"show\" lists them", unsteady, len(l.design.Delays))
	}
	if t := l.design.Evidence.Training; t != nil && !perfect(t.AllChoices) {
		l.warnf("even on traces of this log, the predictor gets %d of %d choices wrong; try another --reset, or --method auto", t.AllChoices.Of-t.AllChoices.Right, t.AllChoices.Of)
	}
}

func (l *learner) warnf(format string, args ...any) {
	if l.opts.Warn != nil {
		l.opts.Warn(fmt.Sprintf(format, args...))
	}
}

func (l *learner) sayf(format string, args ...any) {
	if l.opts.Progress != nil {
		l.opts.Progress(fmt.Sprintf(format, args...))
	}
}
