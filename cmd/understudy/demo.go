package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/report"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(simulating, newDemo) }

// demoLearning is the longest that a demonstration waits for the learner.
const demoLearning = 20 * time.Second

type demoCommand struct {
	flags  scenarioFlags
	folder string

	scenario  *scenarios.Scenario
	options   scenarios.Options
	reference controller.Controller
	story     io.Writer // each step is told as it ends
	result    demoResult
}

type demoResult struct {
	Log        string               `json:"log"`
	Model      string               `json:"model"`
	Report     string               `json:"report"`
	Comparison scenarios.Comparison `json:"comparison"`
}

func newDemo() *cobra.Command {
	c := demoCommand{flags: scenarioFlags{duration: time.Hour}}
	cmd := &cobra.Command{
		Use:   "demo [SCENARIO]",
		Short: "Record a plant, learn its program, swap it in, and compare",
		Long: `Demo tells the whole story on a simulated plant, the noisy tank unless you name
another. It records the plant under its PLC, learns a program from that log
alone, lets the program run the plant on a new seed, and writes a report. It
exits with 1 if the learned program does anything that the PLC would not.`,
		Example: `  understudy demo
  understudy demo distributing -o station`,
		Args:              takes(0, 1),
		ValidArgsFunction: completeScenario,
		RunE:              c.run,
	}
	cmd.Flags().StringVarP(&c.folder, "output", "o", "understudy-demo", "write the log, the model and the report to this `folder`")
	cmd.Flags().Uint64Var(&c.flags.seed, "seed", 1, "the seed of the recording; the comparison takes the next")
	addDuration(cmd.Flags(), &c.flags.duration, "duration", "the simulated time to record for, and then to compare for")
	return cmd
}

func (c *demoCommand) run(cmd *cobra.Command, args []string) (err error) {
	name := append(args, "tank-3")[0]
	if c.scenario, c.options, err = c.flags.open(name); err != nil {
		return err
	}
	if c.reference, err = c.scenario.Reference(load.Options{Warn: warner(cmd)}); err != nil {
		return err
	}
	if err := os.MkdirAll(c.folder, 0o777); err != nil {
		return err
	}
	stem := filepath.Join(c.folder, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	c.result = demoResult{Log: stem + ".csv", Model: stem + ".json", Report: stem + ".html"}
	if c.story = cmd.OutOrStdout(); wantsJSON(cmd) {
		c.story = io.Discard
	}

	log, err := c.record(cmd.Context())
	if err != nil {
		return err
	}
	learned, unseen, err := c.learn(cmd, log)
	if err != nil {
		return err
	}
	if err := errors.Join(c.swap(cmd.Context(), learned), c.report(cmd.Context(), learned, unseen)); err != nil {
		return err
	}
	err = emit(cmd, c.result, func(w io.Writer) { c.suggest(w, name) })
	if compared := c.result.Comparison; err == nil && (compared.First != nil || !compared.Run.Passed) {
		return finding
	}
	return err
}

func (c *demoCommand) record(ctx context.Context) (*tag.Recording, error) {
	log, _, err := c.scenario.Record(ctx, c.reference, c.options)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(c.story, "1. Record. %s ran for %v under a PLC whose program stays hidden.\n", c.scenario.Name, log.Span())
	fmt.Fprintf(c.story, "   Its inputs and outputs are the %d rows of %s.\n\n", len(log.Rows), c.result.Log)
	return log, atomicfile.Write(c.result.Log, func(w io.Writer) error { return iolog.Write(w, log) })
}

func (c *demoCommand) learn(cmd *cobra.Command, log *tag.Recording) (model.Learned, []model.Situation, error) {
	ctx, cancel := context.WithTimeout(cmd.Context(), demoLearning)
	defer cancel()
	logs, progress := []*tag.Recording{log}, terminal.NewSpinner(cmd.ErrOrStderr(), "learning")
	found, err := rules.Learn(ctx, logs, rules.Options{Progress: progress.Say})
	progress.Done()
	if err = errors.Join(err, cmd.Context().Err()); err != nil {
		return nil, nil, err
	}
	fmt.Fprint(c.story, "2. Learn. From that log alone:\n\n")
	if found.Stopped {
		warner(cmd)(fmt.Sprintf("the learner was stopped after %v; \"understudy learn\" lets it finish", demoLearning))
	}
	unseen, err := saveModel(ctx, c.result.Model, found.Program, logs)
	return found.Program, unseen, errors.Join(err, found.Program.Describe(c.story))
}

func (c *demoCommand) swap(ctx context.Context, learned controller.Controller) (err error) {
	c.options.Seed++
	if c.result.Comparison, err = c.scenario.Compare(ctx, c.reference, learned, c.options); err != nil {
		return err
	}
	fmt.Fprint(c.story, "\n3. Swap. The learned program ran the plant on a new seed, with the PLC beside it.\n\n")
	c.result.Comparison.Print(c.story)
	return nil
}

// report tries the program on a recording of the PLC that it has not seen.
func (c *demoCommand) report(ctx context.Context, learned controller.Controller, unseen []model.Situation) error {
	log, _, err := c.scenario.Record(ctx, c.reference, c.options)
	if err != nil {
		return err
	}
	trial, err := report.Try(ctx, learned, learned.Period(), log.Stream(), fmt.Sprintf("%s, seed %d", c.scenario.Name, c.options.Seed))
	if err != nil {
		return err
	}
	page := report.Report{
		Title: "The program recovered from " + c.scenario.Name, Version: version(),
		Controller: learned, Unseen: unseen, Trials: []*report.Trial{trial},
	}
	return atomicfile.Write(c.result.Report, func(w io.Writer) error { return page.Write(ctx, w) })
}

func (c *demoCommand) suggest(w io.Writer, scenario string) {
	fmt.Fprintf(w, `
A run is no proof: it covers only what the plant happened to do.
The report is %s. Try next:

  understudy show %[2]s
      the rules, and the situations that the log never showed
  understudy refine --against %s %s -o refined.json
      experiment on the plant, to find what the log missed
  understudy export %[2]s --to plcopen -o plc.xml
      a ladder diagram for a new PLC
  understudy scenarios
      the other plants
`, c.result.Report, c.result.Model, scenario, c.result.Log)
}
