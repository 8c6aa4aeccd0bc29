package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(learning, newRefine) }

// simulatedTimeout bounds the learner where plant time does not.
const simulatedTimeout = 4 * time.Minute

type refineCommand struct {
	target  targetFlags
	logs    logFlags
	options refine.Options
	output  string
	folder  string
	timeout time.Duration
}

func newRefine() *cobra.Command {
	c := refineCommand{options: refine.Options{Method: refine.Auto}}
	cmd := &cobra.Command{
		Use:   "refine --against CONTROLLER|SCENARIO|URL [LOG...] -o MODEL",
		Short: "Learn a controller by experiment",
		Long: `Refine learns a model from the logs, looks for inputs on which the target does
something else, adds that run, and learns again, until no experiment finds a
difference or the budget is spent. It sees only the target's inputs and outputs.

  CONTROLLER  a file, run from power-up on any inputs
  SCENARIO    its controller in closed loop; experiments work the operator's
              buttons, and give the sensors faults
  URL         a PLC on a bench; experiments WRITE ITS INPUTS at random, so it
              must drive no machine, and this needs --write-inputs

The model is written after each round, and each experiment as it ends, so an
interrupt loses nothing. The exit status is 0 if no difference was found, 1 if
the model is known to differ, and 3 if the experiments were cut short.`,
		Example: `  understudy refine --against tank-2 tank.csv -o tank.json
  understudy refine --against plc.xml -o model.json
  understudy refine --against opc.tcp://bench:4840 --write-inputs line3.csv -o line3.json`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	c.target.add(cmd)
	c.logs.add(cmd)
	addChoice(cmd, &c.options.Method, "method", "how to learn", refine.Auto, refine.FSM)
	addSolverFlag(flags, &c.options.Solver)
	flags.StringVarP(&c.output, "output", "o", "", "write the model to this `file`")
	flags.StringVar(&c.folder, "keep", "", "keep the experiments' logs in this new `folder` (default: MODEL.runs, or the next free number)")
	flags.Uint64Var(&c.options.Seed, "seed", 1, "the seed of the experiments")
	flags.IntVar(&c.options.Rounds, "rounds", refine.DefaultRounds, "the most rounds of experiments")
	addDuration(flags, &c.options.Budget, "budget", "the most plant time for all experiments (default 12h, or 15m on a bench)")
	addDuration(flags, &c.options.Patience, "patience", "how long to wait for a timer that the model lacks (default 2m, or 10s on a bench)")
	addDuration(flags, &c.timeout, "timeout", "stop after this long, and keep the best model so far (default 4m, or none on a bench)")
	return cmd
}

func (c *refineCommand) checkCall(cmd *cobra.Command, logs []string) error {
	switch {
	case c.target.against == "":
		return errors.New("say what to experiment on, with --against")
	case c.output == "":
		return errors.New("say where the model goes, with -o MODEL.json")
	case c.options.Rounds < 1:
		return errors.New("--rounds must be 1 or more")
	case cmd.Flags().Changed("solver") && c.options.Method != refine.FSM:
		return errors.New("--solver goes with --method fsm")
	}
	if kept, _ := os.ReadDir(c.folder); len(kept) > 0 {
		return fmt.Errorf("%s is not empty; name a new folder with --keep", c.folder)
	}
	// Logs may have taken hours on a bench, so those of an earlier call stay.
	stem := strings.TrimSuffix(c.output, filepath.Ext(c.output)) + ".runs"
	for n, name := 2, stem; c.folder == ""; n++ {
		if _, err := os.Lstat(name); err != nil {
			c.folder = name
		}
		name = fmt.Sprintf("%s.%d", stem, n)
	}
	return checkOutput(c.output, append(logs, c.target.against)...)
}

func (c *refineCommand) run(cmd *cobra.Command, args []string) (err error) {
	if err := c.checkCall(cmd, args); err != nil {
		return err
	}
	var logs []*tag.Recording
	if len(args) > 0 {
		if logs, err = c.logs.read(cmd, args); err != nil {
			return err
		}
	}
	target, release, err := c.target.open(cmd, logs, c.logs.scan, &c.options)
	if err != nil {
		return err
	}
	if target.Traits().Settle == 0 {
		c.timeout = cmp.Or(c.timeout, simulatedTimeout)
	}
	ctx := cmd.Context()
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	result, unseen, err := c.refine(ctx, cmd, target, logs)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) && result.Model != nil {
		err = nil
	}
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() != nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "understudy: no model was found within %v; give a longer --timeout\n", c.timeout)
		return cmp.Or(release(), error(undecided))
	}
	if err = errors.Join(err, release()); err != nil {
		if result.Model != nil {
			err = fmt.Errorf("%w\nthe best model so far is in %s", err, c.output)
		}
		return err
	}
	return c.conclude(cmd, result, unseen)
}

// refine keeps each log and each round's model on disk as it goes.
func (c *refineCommand) refine(ctx context.Context, cmd *cobra.Command, target refine.Target, logs []*tag.Recording) (result *refine.Result, unseen []model.Situation, err error) {
	rounds := cmd.OutOrStdout()
	if wantsJSON(cmd) {
		rounds = cmd.ErrOrStderr()
	}
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "round 1")
	defer func() { progress.Done() }()
	c.options.OnLog = func(log *tag.Recording) error {
		if err := os.MkdirAll(c.folder, 0o777); err != nil {
			return err
		}
		return atomicfile.Write(filepath.Join(c.folder, log.Name+".csv"), func(w io.Writer) error { return iolog.Write(w, log) })
	}
	c.options.OnRound = func(round refine.Round, sofar *refine.Result) (err error) {
		progress.Done()
		printRound(rounds, round)
		progress = terminal.NewSpinner(cmd.ErrOrStderr(), fmt.Sprint("round ", round.Number+1))
		unseen, err = saveModel(ctx, c.output, sofar.Model, sofar.Logs)
		return err
	}
	result, err = refine.Run(ctx, target, logs, c.options)
	return result, unseen, err
}

func printRound(w io.Writer, r refine.Round) {
	learned := "the model fits every run"
	if !r.Fits {
		learned = "the model does not fit every run"
	} else if r.Rivals > 0 {
		learned += fmt.Sprintf(" (rivals that do too: %d)", r.Rivals)
	}
	fmt.Fprintf(w, "Round %d: %s.", r.Number, learned)
	switch d := r.Difference; {
	case r.Experiments == 0:
		fmt.Fprintln(w)
	case d == nil:
		fmt.Fprintf(w, " Experiments: %d, in %s; no difference.\n", r.Experiments, plantTime(r.PlantTime))
	default:
		fmt.Fprintf(w, " Experiments: %d, in %s; %s differs at %s s of %s.\n", r.Experiments, plantTime(r.PlantTime), d.Output, d.Time, d.Log)
	}
}

func plantTime(s tag.Seconds) time.Duration {
	if d := time.Duration(s); d >= 10*time.Second {
		return d.Round(time.Second)
	}
	return time.Duration(s)
}

type refineResult struct {
	Ending     refine.Ending      `json:"ending"`
	Model      string             `json:"model"`
	Logs       string             `json:"logs"`
	Difference *refine.Difference `json:"difference,omitempty"`
	PlantTime  tag.Seconds        `json:"plant_time"`
	Needed     tag.Seconds        `json:"plant_time_to_model"`
	Rounds     []refine.Round     `json:"rounds"`
	Unseen     []model.Situation  `json:"unseen"`
}

func (c *refineCommand) conclude(cmd *cobra.Command, r *refine.Result, unseen []model.Situation) error {
	result := refineResult{
		r.Ending, c.output, c.folder, r.Difference, tag.Seconds(r.PlantTime), tag.Seconds(r.Needed),
		r.Rounds, append([]model.Situation{}, unseen...),
	}
	switch err := emit(cmd, result, result.print); {
	case err != nil || r.Ending == refine.Agrees:
		return err
	case r.Difference != nil && r.Ending != refine.Stopped:
		return finding
	default:
		return undecided
	}
}

func (r refineResult) print(w io.Writer) {
	fmt.Fprintln(w, map[refine.Ending]string{
		refine.Agrees:  "No experiment found a difference. That is evidence, not a proof.",
		refine.Spent:   "The budget ran out before the experiments were done.",
		refine.Stuck:   "The learner cannot explain the runs, and more of them have not helped.",
		refine.Stopped: "Stopped before the experiments were done.",
	}[r.Ending])
	if d := r.Difference; d != nil {
		fmt.Fprintf(w, "The best model is known to differ: %s at %s s of %s.\n", d.Output, d.Time, d.Log)
	}
	fmt.Fprintf(w, "Plant time: %s, of which %s came before this model.\n", plantTime(r.PlantTime), plantTime(r.Needed))
	if r.PlantTime > 0 {
		fmt.Fprintf(w, "The experiments' logs are in %s.\n", r.Logs)
	}
	fmt.Fprintf(w, "Wrote %s. Read it with: understudy show %s\n", r.Model, r.Model)
}
