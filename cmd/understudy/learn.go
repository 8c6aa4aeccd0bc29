package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(learning, newLearn) }

// method is a value of --method.
type method string

// learnJob is what a learner is given.
type learnJob struct {
	method   method
	logs     []*tag.Recording // with one table and one period
	inputs   []string         // the files that are read
	output   string           // where the model goes
	seed     uint64
	progress *terminal.Progress
	warn     func(message string)
}

// learnReport is a learner's account of its work. Its JSON fields stand at the
// top level of the result.
type learnReport interface {
	Print(w io.Writer)
}

// learner learns a model. When ctx ends it returns its best so far, if it has
// one.
type learner func(ctx context.Context, job learnJob) (model.Learned, learnReport, error)

// learnerFamily is one or more methods that share their flags.
type learnerFamily struct {
	methods []method
	setUp   func(flags *pflag.FlagSet) learner
}

var learnerFamilies []learnerFamily

// registerLearner adds methods. setUp declares the flags that only they take.
func registerLearner(setUp func(flags *pflag.FlagSet) learner, methods ...method) {
	learnerFamilies = append(learnerFamilies, learnerFamily{methods, setUp})
}

type learnCommand struct {
	logs     logFlags
	method   method
	output   string
	seed     uint64
	timeout  time.Duration
	learners map[method]learner
	takers   map[string][]method // by the name of a flag that not all take
}

func newLearn() *cobra.Command {
	c := learnCommand{method: "auto", learners: map[method]learner{}, takers: map[string][]method{}}
	cmd := &cobra.Command{
		Use:   "learn LOG... -o MODEL",
		Short: "Learn a controller from logs",
		Long: `Learn turns one or more logs of a machine into a controller.

  auto     rules with latches, timers, counters and step sequences
  fsm      a minimal state machine, found by a SAT solver
  modular  several small state machines, found by a SAT solver
  petri    a Petri net, with a neural predictor where the net leaves a choice`,
		Example: `  understudy learn line3.csv -o line3.json
  understudy learn monday.csv tuesday.csv --timeout 1m -o line3.json
  understudy learn tank.csv --method petri --reset LLS=0 -o tank.json`,
		Args: takes(1, many),
		RunE: c.run,
	}
	for _, family := range learnerFamilies {
		own := pflag.NewFlagSet("", pflag.ContinueOnError)
		learn := family.setUp(own)
		for _, m := range family.methods {
			c.learners[m] = learn
		}
		own.VisitAll(func(f *pflag.Flag) {
			c.takers[f.Name] = family.methods
			f.Usage = fmt.Sprintf("(%s) %s", joinMethods(family.methods), f.Usage)
			cmd.Flags().AddFlag(f)
		})
	}
	c.logs.add(cmd)
	addChoice(cmd, &c.method, "method", "how to learn", slices.Sorted(maps.Keys(c.learners))...)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write the model to this `file`")
	cmd.Flags().Uint64Var(&c.seed, "seed", 1, "the seed of whatever the learner draws at random")
	addDuration(cmd.Flags(), &c.timeout, "timeout", "stop after this long, and keep the best model so far")
	return cmd
}

func joinMethods(methods []method) string {
	names := make([]string, len(methods))
	for i, m := range methods {
		names[i] = string(m)
	}
	return strings.Join(names, " or ")
}

func (c *learnCommand) checkCall(cmd *cobra.Command, inputs []string) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if takers, limited := c.takers[f.Name]; limited && !slices.Contains(takers, c.method) {
			err = fmt.Errorf("--%s goes with --method %s, not %s", f.Name, joinMethods(takers), c.method)
		}
	})
	switch {
	case err != nil:
		return err
	case c.output == "":
		return errors.New("say where the model goes, with -o MODEL.json")
	default:
		return checkOutput(c.output, inputs...)
	}
}

func (c *learnCommand) run(cmd *cobra.Command, args []string) error {
	inputs := append(slices.Clone(args), cmd.Flag("tags").Value.String())
	if err := c.checkCall(cmd, inputs); err != nil {
		return err
	}
	logs, err := c.logs.read(cmd, args)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(logs[0].Tags.Outputs, tag.Tag.IsBool) {
		return fmt.Errorf("%s: the log has no Boolean output (%%QX), so there is nothing to learn", logs[0].Name)
	}
	learned, report, err := c.learn(cmd, inputs, logs)
	if err != nil {
		return err
	}
	unseen, err := saveModel(cmd.Context(), c.output, learned, logs)
	if err != nil {
		return err
	}
	result := learnResult{c.method, c.output, tag.Seconds(learned.Period()), append([]model.Situation{}, unseen...), report}
	return emit(cmd, result, func(w io.Writer) {
		report.Print(w)
		if len(unseen) > 0 {
			fmt.Fprintf(w, "Situations that the logs never showed, where the model is a guess: %d.\n", len(unseen))
		}
		fmt.Fprintf(w, "Wrote %s. Read it with: understudy show %s\n", c.output, c.output)
	})
}

func (c *learnCommand) learn(cmd *cobra.Command, inputs []string, logs []*tag.Recording) (model.Learned, learnReport, error) {
	ctx := cmd.Context()
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "learning")
	learned, report, err := c.learners[c.method](ctx, learnJob{c.method, logs, inputs, c.output, c.seed, progress, warner(cmd)})
	progress.Done()
	if errors.Is(err, context.DeadlineExceeded) {
		fmt.Fprintf(cmd.ErrOrStderr(), "understudy: no model was found within %v; give a longer --timeout\n", c.timeout)
		err = undecided
	}
	return learned, report, err
}

type learnResult struct {
	Method method            `json:"method"`
	Model  string            `json:"model"`
	Scan   tag.Seconds       `json:"scan"`
	Unseen []model.Situation `json:"unseen"`
	report learnReport
}

// MarshalJSON sets the report's fields beside the common ones.
func (r learnResult) MarshalJSON() ([]byte, error) {
	type common learnResult
	own, errOwn := json.Marshal(r.report)
	shared, errShared := json.Marshal(common(r))
	fields := map[string]json.RawMessage{}
	if err := errors.Join(errOwn, errShared, json.Unmarshal(own, &fields), json.Unmarshal(shared, &fields)); err != nil {
		return nil, err
	}
	return json.Marshal(fields)
}
