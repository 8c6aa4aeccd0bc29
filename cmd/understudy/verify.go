package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

func init() { register(checking, newVerify) }

type verifyCommand struct {
	controller    controllerFlags
	equals, never string
	options       verify.Options
	log           string
	timeout       time.Duration
}

func newVerify() *cobra.Command {
	c := verifyCommand{timeout: time.Minute}
	cmd := &cobra.Command{
		Use:   "verify CONTROLLER",
		Short: "Prove two controllers equal, or a condition impossible",
		Long: `Verify answers for all inputs and for runs of any length, with timers and
counters exact to the scan.

  --equals B    do both controllers write the same outputs in every scan?
  --never EXPR  is a condition false after every scan?
  neither       which outputs never change, which steps cannot be reached or
                left, and which invariants hold?

EXPR is Structured Text. The exit status is 0 for a proof, 1 for a
counterexample, and 3 if it is undecided: it then says up to which length runs
were checked.`,
		Example: `  understudy verify model.json --equals plc.xml --log difference.csv
  understudy verify tank.json --never "inv AND outv" --assume "LLS OR NOT ULS"
  understudy verify line3.st`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.controller.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.equals, "equals", "", "compare with this `controller`")
	flags.StringVar(&c.never, "never", "", "check that this `condition` never holds")
	flags.StringVar(&c.options.Assume, "assume", "", "consider only inputs for which this `condition` holds")
	flags.StringSliceVar(&c.options.Outputs, "outputs", nil, "with --equals, compare only these `names`")
	flags.StringVar(&c.log, "log", "", "write a counterexample to this `file`, for replay")
	addDuration(flags, &c.options.Period, "scan", "run at this scan period, not the first controller's")
	addDuration(flags, &c.timeout, "timeout", "give up as undecided after this long")
	return cmd
}

func (c *verifyCommand) checkCall(cmd *cobra.Command, path string) error {
	for _, name := range []string{"equals", "never", "assume"} {
		// An unset shell variable must not turn a check into a report that passes.
		if f := cmd.Flags().Lookup(name); f.Changed && f.Value.String() == "" {
			return fmt.Errorf("--%s is empty", name)
		}
	}
	switch {
	case c.equals != "" && c.never != "":
		return errors.New("--equals and --never are two questions; ask one at a time")
	case c.equals == "" && c.options.Outputs != nil:
		return errors.New("--outputs goes with --equals")
	case c.log == "":
		return nil
	case c.equals == "" && c.never == "":
		return errors.New("--log goes with --equals or --never")
	default:
		return checkOutput(c.log, path, c.equals)
	}
}

func (c *verifyCommand) lower(cmd *cobra.Command, path string) (*logic.Program, error) {
	loaded, err := c.controller.open(cmd, path)
	if err != nil {
		return nil, err
	}
	p, err := loaded.Lower()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkCall(cmd, args[0]); err != nil {
		return err
	}
	first, err := c.lower(cmd, args[0])
	if err != nil {
		return err
	}
	var second *logic.Program
	if c.equals != "" {
		if second, err = c.lower(cmd, c.equals); err != nil {
			return err
		}
	}
	period := cmp.Or(c.options.Period, first.Period)
	if second != nil && c.options.Period == 0 && second.Period != period {
		return fmt.Errorf("%s scans every %v and %s every %v; choose one period for both with --scan", args[0], period, c.equals, second.Period)
	}

	ctx, cancel := context.WithTimeout(cmd.Context(), c.timeout)
	defer cancel()
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "verifying")
	var result verify.Result
	var report *verify.Report
	switch {
	case second != nil:
		result, err = verify.Equal(ctx, first, second, c.options)
	case c.never != "":
		result, err = verify.Never(ctx, first, c.never, c.options)
	default:
		report, err = verify.Survey(ctx, first, c.options)
	}
	progress.Done()
	switch {
	case errors.As(err, new(*verify.UnpairedError)):
		return fmt.Errorf("%w; name those to compare with --outputs", err)
	case err != nil:
		return err
	case report != nil:
		return c.report(cmd, report)
	default:
		return c.conclude(cmd, c.result(args[0], period, result))
	}
}

func (c *verifyCommand) conclude(cmd *cobra.Command, result verifyResult) error {
	if run := result.Counterexample; run != nil && c.log != "" {
		if err := atomicfile.Write(c.log, func(w io.Writer) error { return iolog.Write(w, run.log) }); err != nil {
			return err
		}
		run.Log = c.log
	}
	switch err := emit(cmd, result, result.print); {
	case err != nil || result.Verdict == verify.Proved:
		return err
	case result.Verdict == verify.Refuted:
		return finding
	default:
		return undecided
	}
}

func (c *verifyCommand) result(path string, period time.Duration, r verify.Result) verifyResult {
	result := verifyResult{
		Verdict: r.Verdict, Controller: path, Equals: c.equals, Never: c.never,
		Assume: c.options.Assume, Outputs: c.options.Outputs, Scan: tag.Seconds(period), Reason: r.Reason,
	}
	if r.Verdict == verify.Undecided {
		result.Bound = &r.Bound
	}
	if found := r.Counterexample; found != nil {
		run := &counterexample{
			Time: tag.Seconds(found.Log.Span()), Scans: int64(found.Log.Span()/period) + 1,
			Differences: found.Differences, log: found.Log,
		}
		for i, name := range []string{path, c.equals} {
			if found.Faults[i] != nil {
				run.Fault = fmt.Sprintf("%s stops with a fault: %v", name, found.Faults[i])
			}
		}
		result.Counterexample = run
	}
	return result
}

func (c *verifyCommand) report(cmd *cobra.Command, report *verify.Report) error {
	result := surveyResult{report, c.options.Assume}
	if err := emit(cmd, result, result.print); err != nil || len(report.Undecided) == 0 {
		return err
	}
	return undecided
}
