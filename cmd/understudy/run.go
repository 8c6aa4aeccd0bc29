package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
)

func init() { register(simulating, newRun) }

// loopFlags are what run and compare share.
type loopFlags struct {
	scenario   scenarioFlags
	controller controllerFlags
	log        string
	watch      bool // the run is in view, and needs no progress bar
}

func (f *loopFlags) add(cmd *cobra.Command) {
	f.scenario.addTimed(cmd)
	f.controller.add(cmd)
	cmd.Flags().StringVar(&f.log, "log", "", "write the inputs and outputs to this `file`")
}

// open opens a scenario and the controller at path, or else the scenario's own.
func (f *loopFlags) open(cmd *cobra.Command, name, path string) (s *scenarios.Scenario, c controller.Controller, opts scenarios.Options, err error) {
	if s, opts, err = f.scenario.open(name); err != nil {
		return nil, nil, opts, err
	}
	if f.log != "" {
		if err := checkOutput(f.log, name, path, s.Controller); err != nil {
			return nil, nil, opts, err
		}
	}
	if c, err = f.openController(cmd, s, path); err != nil {
		return nil, nil, opts, err
	}
	for _, fault := range opts.Faults {
		if end := cmp.Or(opts.Duration, s.Duration); fault.From > end {
			warner(cmd)(fmt.Sprintf("the fault %v starts after the run ends at %v; give a longer --duration", fault, end))
		}
	}
	if !s.Builtin() && c.Period() != s.Scan {
		warner(cmd)(fmt.Sprintf("the controller is made for a scan of %v, and runs at the scenario's %v; set \"scan\" in %s to change that", c.Period(), s.Scan, name))
	}
	return s, c, opts, nil
}

func (f *loopFlags) openController(cmd *cobra.Command, s *scenarios.Scenario, path string) (controller.Controller, error) {
	if path == "" {
		return s.Reference(f.controller.options(cmd))
	}
	loaded, err := f.controller.open(cmd, path)
	if err != nil {
		return nil, err
	}
	if err := s.Fits(loaded); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return loaded.Controller, nil
}

// logged calls run with options that write the log and show progress.
func (f *loopFlags) logged(cmd *cobra.Command, s *scenarios.Scenario, opts scenarios.Options, run func(scenarios.Options) error) error {
	if !f.watch && terminal.IsTerminal(cmd.ErrOrStderr()) {
		bar := terminal.NewBar(cmd.ErrOrStderr(), "running "+s.Name)
		defer bar.Done()
		opts.Progress = bar.Set
	}
	return withLog(f.log, s.Tags(), func(observers ...scan.Observer) error {
		opts.Observers = observers
		return run(opts)
	})
}

type runCommand struct {
	loopFlags
	path     string
	realtime bool
	recorder recorder.Clock
}

func newRun() *cobra.Command {
	var c runCommand
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a simulated plant under a controller",
		Long: `Run closes the loop between a scenario's plant and its controller, or another
that you give. SCENARIO is a built-in one (see "understudy scenarios") or a
scenario file. The same seed gives the same run, at any speed.

It exits with 1 if a condition of the scenario is broken, or if there is an
incident such as an overflow, a collision or a dropped part.

With --watch, the terminal shows the tags, their timing chart and the plant's
gauges as it runs. Space pauses, s takes one scan, + and - set the speed, and
q ends the run and keeps its log. The view goes to standard error; if that is no
terminal, it gets a line for each change.

With --recorder, the log is taken by a second PLC on a clock of its own, which
now and then logs an output before the input that caused it.

` + faultHelp,
		Example: `  understudy run tank-2 --duration 880s --log tank.csv
  understudy run processing --watch
  understudy run tank-1 --fault ULS:stuck-off@100s
  understudy run distributing --seed 3 --recorder 7ms --log noisy.csv
  understudy run line.yaml --controller program.st`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.path, "controller", "", "run the controller in this `file` in place of the scenario's own")
	flags.BoolVar(&c.realtime, "realtime", false, "keep pace with the wall clock; Ctrl-C then ends the run and keeps its log")
	flags.BoolVar(&c.watch, "watch", false, "show the run live in the terminal")
	addDuration(flags, &c.recorder.Period, "recorder", "take the log with a recorder that samples at this period")
	addDuration(flags, &c.recorder.Skew, "recorder-skew", "the most time between the recorder's readings of inputs and outputs (default: 1/25 of its period)")
	return cmd
}

func (c *runCommand) run(cmd *cobra.Command, args []string) error {
	switch {
	case c.recorder.Skew != 0 && c.recorder.Period == 0:
		return errors.New("--recorder-skew needs --recorder, such as --recorder 7ms")
	case c.recorder.Period != 0 && c.log == "":
		return errors.New("--recorder only changes the log; add --log FILE")
	}
	s, control, opts, err := c.open(cmd, args[0], c.path)
	if err != nil {
		return err
	}
	if opts.Recorder = c.recorder; c.realtime {
		opts.Pace = scan.RealTime
	}
	var outcome scenarios.Outcome
	var stopped error // by Ctrl-C, in a run that keeps its result
	run := func(opts scenarios.Options) (err error) {
		if c.watch {
			outcome, err = runWatched(cmd, s, control, opts)
		} else {
			outcome, err = s.Run(cmd.Context(), control, opts)
		}
		if (c.realtime || c.watch) && errors.Is(err, context.Canceled) {
			stopped, err = err, nil
		}
		return err
	}
	err = c.logged(cmd, s, opts, run)
	if err != nil {
		return err
	}
	if err := emit(cmd, outcome, outcome.Print); err != nil {
		return err
	}
	if !outcome.Passed {
		return finding
	}
	return stopped
}
