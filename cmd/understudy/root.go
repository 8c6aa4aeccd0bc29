package main

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// group is a heading in the list of commands.
type group string

const (
	simulating group = "Try it on a simulated plant:"
	learning   group = "Recover a program:"
	checking   group = "Check a controller:"
	live       group = "Work with a live system:"
)

var commands = map[group][]func() *cobra.Command{}

// register adds a command under a heading.
func register(g group, build func() *cobra.Command) { commands[g] = append(commands[g], build) }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "understudy",
		Short: "Recover a PLC's lost program from its inputs and outputs",
		Long: `Understudy records a PLC whose program is lost, learns a controller that a
person can read, checks it against a simulated plant, and runs in the PLC's
place or hands the program to a new one. It is not a safety controller.

Exit status: 0 done, 1 a finding, 2 a wrong call or unreadable input,
3 undecided.`,
		Example: `  understudy demo
  understudy run tank-2 --duration 880s --log tank.csv
  understudy learn tank.csv -o tank.json
  understudy show tank.json
  understudy compare tank-2 tank.json`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().Bool("json", false, "print results as JSON, for scripts")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %q", err, cmd.CommandPath()+" --help")
	})
	for _, g := range []group{simulating, learning, checking, live} {
		if len(commands[g]) > 0 {
			root.AddGroup(&cobra.Group{ID: string(g), Title: string(g)})
		}
		for _, build := range commands[g] {
			cmd := build()
			cmd.GroupID = string(g)
			root.AddCommand(cmd)
		}
	}
	return root
}

// version is the module's version, which the go command derives from the tag
// or the commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "(development build)"
}

// many is no upper limit on the number of arguments.
const many = int(^uint(0) >> 1)

// takes checks the number of arguments, and answers with the usage line.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing; usage: %s", cmd.UseLine())
		case len(args) > most:
			return fmt.Errorf("%q is one argument too many; usage: %s", args[most], cmd.UseLine())
		}
		return nil
	}
}
