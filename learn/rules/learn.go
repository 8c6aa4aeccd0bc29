package rules

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

// Options tune [Learn]. The zero value works.
type Options struct {
	// Workers is how many searches run at once, or 0 for one on each core. The
	// result does not depend on it.
	Workers int

	// MidCycle says that the logs do not start at power-up, so that an output
	// which is on in a first row is no reason to switch it on in the first scan.
	// It is assumed of a log that does not start at time 0 or lies on no grid.
	MidCycle bool

	// Faultless says that the logs have no glitch and no jitter, as those of a
	// simulation have not. A single change is then worth a long rule.
	Faultless bool

	// From is a result for the first few of the same logs. Its program is tested
	// on the others, and only the rungs that fail there are sought again.
	From *Result

	// Rivals is the most rivals to look for in each rung, or 0 for a few.
	Rivals int

	// Progress, if set, is told after each round how far the search has come.
	Progress func(status string)
}

// Result is a recovered program, and what else it might have been.
type Result struct {
	// Program has the verdict on each output.
	Program *recovered.Program

	Rivals []Rival

	// Stopped says that the context ended before the search did.
	Stopped bool

	logs []*tag.Recording
	plan *plan
}

// heldOutShare is the part of the rows, at their end, that tests the rest.
const heldOutShare = 0.2

// Learn recovers a program from logs of one machine, which must have the same
// tags and period. If the context ends first, it returns the best program so
// far, with verdicts that are as true as any.
func Learn(ctx context.Context, logs []*tag.Recording, opts Options) (*Result, error) {
	if err := checkLogs(logs); err != nil {
		return nil, err
	}
	if opts.Workers <= 0 {
		opts.Workers = runtime.GOMAXPROCS(0)
	}
	whole, err := newTimeline(runsOf(logs, opts))
	if err != nil {
		return nil, err
	}
	first, err := firstPlan(ctx, logs, whole, opts)
	if err != nil {
		return nil, err
	}
	test := trial{from: first.end()}
	if test.written, err = whole.freeRun(first.program()); err != nil {
		return nil, err
	}

	final := first.movedTo(whole)
	l := newLearner(ctx, final, opts)
	if test.mended, err = l.mend(first); err != nil {
		return nil, err
	}
	result := &Result{Program: final.program(), Stopped: ctx.Err() != nil, logs: slices.Clone(logs), plan: final}
	written, err := whole.freeRun(result.Program)
	if err != nil {
		return nil, err
	}
	result.Program.Verdicts = final.verdicts(test, written)
	result.Program.Notes = final.notes(result.Stopped)
	if result.Rivals, err = l.rivals(result.Program); err != nil {
		return nil, err
	}
	for _, rival := range result.Rivals {
		v := &result.Program.Verdicts[tag.Index(whole.table.Outputs, rival.Output)]
		v.Doubts = append(v.Doubts, rival.Doubt)
	}
	return result, nil
}

// firstPlan returns a plan that has seen only the start of the timeline.
func firstPlan(ctx context.Context, logs []*tag.Recording, whole *timeline, opts Options) (*plan, error) {
	if from := opts.From; from != nil {
		if n := len(from.logs); n == 0 || n > len(logs) || !slices.Equal(from.logs, logs[:n]) {
			return nil, errors.New("the result to start from was not learned from the first of these logs")
		}
		return from.plan, nil
	}
	head, err := newTimeline(firstRows(whole.runs, whole.rows-int(heldOutShare*float64(whole.rows))))
	if err != nil {
		return nil, err
	}
	first := newPlan(head)
	return first, newLearner(ctx, first, opts).improve()
}

func checkLogs(logs []*tag.Recording) error {
	if len(logs) == 0 {
		return errors.New("there is no log to learn from")
	}
	for _, log := range logs {
		switch {
		case len(log.Rows) == 0:
			return fmt.Errorf("%s: the log has no rows", log.Name)
		case log.Period <= 0:
			return fmt.Errorf("%s: the log has no scan period", log.Name)
		case !log.Tags.Equal(logs[0].Tags) || log.Period != logs[0].Period:
			return fmt.Errorf("%s: the log has other tags or another scan period than %s", log.Name, logs[0].Name)
		}
	}
	return logs[0].Tags.Check()
}

func (p *plan) notes(stopped bool) []string {
	var notes, unused, on []string
	var read []int
	for _, e := range p.entries {
		read = append(read, tagsOf(e.conditions()...)...)
	}
	for i, t := range p.tags {
		switch {
		case !p.isOutput(i) && !slices.Contains(read, i):
			unused = append(unused, t.Name)
		case p.isOutput(i) && slices.ContainsFunc(p.runs, func(r run) bool { return r.powerUp && p.waves[i].At(r.ticks[0]) }):
			on = append(on, t.Name)
		}
	}
	if stopped {
		notes = append(notes, "The search was stopped early; more time may explain more.")
	}
	if len(on) > 0 {
		notes = append(notes, "The first row is taken for power-up, with these outputs on: "+strings.Join(on, ", ")+".")
	}
	if len(unused) > 0 {
		notes = append(notes, "No rule reads these inputs: "+strings.Join(unused, ", ")+".")
	}
	return notes
}
