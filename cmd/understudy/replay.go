package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/scan"
)

func init() { register(checking, newReplay) }

type replayCommand struct {
	controller controllerFlags
	logs       logFlags
	output     string
}

func newReplay() *cobra.Command {
	var c replayCommand
	cmd := &cobra.Command{
		Use:   "replay CONTROLLER LOG",
		Short: "Run a controller on a log's inputs, and compare the outputs",
		Long: `Replay runs a controller from power-up on the inputs of a log, from its first
row to its last, at the controller's own scan period unless --scan gives
another. Where the log has outputs, it compares them in every scan, and exits
with 1 if any differs.`,
		Example: `  understudy replay model.json shift2.csv
  understudy replay plc.xml inputs.csv --log outputs.csv`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	c.controller.add(cmd)
	c.logs.add(cmd)
	cmd.Flags().StringVar(&c.output, "log", "", "write the inputs and the controller's outputs to this `file`")
	return cmd
}

type replayResult struct {
	scan.Replayed
	Unexpected int `json:"unexpected_inputs"`
}

func (c *replayCommand) run(cmd *cobra.Command, args []string) error {
	if c.output != "" {
		if err := checkOutput(c.output, args...); err != nil {
			return err
		}
	}
	loaded, err := c.controller.open(cmd, args[0])
	if err != nil {
		return err
	}
	running, err := loaded.Start()
	if err != nil {
		return err
	}
	log, err := c.logs.open(cmd, args[1], loaded.Tags())
	if err != nil {
		return err
	}
	defer log.Close() //nolint:errcheck // it is only read
	replay, err := scan.NewReplay(running, loaded.Tags(), cmp.Or(c.logs.scan, loaded.Period()), log)
	if err != nil {
		return fmt.Errorf("%s: %w", args[1], err)
	}

	var result replayResult
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "replaying")
	err = withLog(c.output, replay.Tags(), func(observers ...scan.Observer) (err error) {
		replay.Observers = observers
		result.Replayed, err = replay.Run(cmd.Context())
		return err
	})
	progress.Done()
	if err != nil {
		return err
	}
	if s, ok := running.(controller.Surprised); ok {
		result.Unexpected = s.Surprises()
	}
	if err := emit(cmd, result, result.print); err != nil || result.First == nil {
		return err
	}
	return finding
}

func (r replayResult) print(w io.Writer) {
	if len(r.Outputs) == 0 {
		fmt.Fprintf(w, "Ran %d scans. The log has no outputs, so nothing was compared.\n", r.Scans)
	} else {
		r.Print(w, "the log")
	}
	if len(r.NotCompared) > 0 {
		fmt.Fprintf(w, "Not compared, as the controller does not write them: %s.\n", strings.Join(r.NotCompared, ", "))
	}
	if r.Gaps > 0 {
		fmt.Fprintf(w, "Gaps in the log: %d. The controller missed what happened in them.\n", r.Gaps)
	}
	if r.Unexpected > 0 {
		fmt.Fprintf(w, "Input changes that the controller did not expect: %d.\n", r.Unexpected)
	}
}
