package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/scenarios"
)

func init() { register(checking, newCompare) }

type compareCommand struct{ loopFlags }

func newCompare() *cobra.Command {
	var c compareCommand
	cmd := &cobra.Command{
		Use:   "compare SCENARIO CONTROLLER",
		Short: "Run a controller on a simulated plant, beside the reference",
		Long: `Compare lets a controller run a scenario's plant, while the scenario's own
controller reads the same inputs, and compares their outputs in every scan. It
names the first scan that differs, the tag, and the changes that led up to it.

It exits with 1 if an output differs, a condition of the scenario is broken, or
the plant comes to harm. Use a seed that the controller was not learned from.

` + faultHelp,
		Example: `  understudy compare tank-2 tank.json --duration 8800s --seed 2
  understudy compare distributing station.json --duration 1h --seed 7`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	c.add(cmd)
	return cmd
}

func (c *compareCommand) run(cmd *cobra.Command, args []string) error {
	if args[1] == "" {
		return errors.New("the name of the controller's file is empty")
	}
	s, control, opts, err := c.open(cmd, args[0], args[1])
	if err != nil {
		return err
	}
	reference, err := s.Reference(c.controller.options(cmd))
	if err != nil {
		return err
	}
	var result scenarios.Comparison
	err = c.logged(cmd, s, opts, func(opts scenarios.Options) (err error) {
		result, err = s.Compare(cmd.Context(), reference, control, opts)
		return err
	})
	if err != nil {
		return err
	}
	if err := emit(cmd, result, result.Print); err != nil || result.First == nil && result.Run.Passed {
		return err
	}
	return finding
}
