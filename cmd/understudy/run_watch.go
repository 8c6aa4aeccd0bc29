package main

import (
	"cmp"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/internal/view/console"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
)

// runWatched runs a scenario in view on standard error, which leaves standard
// output to the result.
func runWatched(cmd *cobra.Command, s *scenarios.Scenario, c controller.Controller, opts scenarios.Options) (outcome scenarios.Outcome, err error) {
	screen, err := terminal.OpenScreen(cmd.InOrStdin(), cmd.ErrOrStderr())
	switch {
	case errors.Is(err, terminal.ErrNoScreen):
		opts.Watch = func(rig *scenarios.Rig) scan.Observer { return console.Changes(cmd.ErrOrStderr(), rig) }
	case err != nil:
		return outcome, err
	default:
		// A terminal that has hung up cannot be restored, and must not cost the log.
		defer func() { _ = screen.Close() }()
		opts.Pace = scan.Simulated // the view keeps the time
		opts.Watch = func(rig *scenarios.Rig) scan.Observer {
			return console.Live(cmd.Context(), screen, rig, cmp.Or(opts.Duration, s.Duration), os.Getenv("NO_COLOR") == "")
		}
	}
	if outcome, err = s.Run(cmd.Context(), c, opts); errors.Is(err, console.ErrQuit) {
		err = nil
	}
	return outcome, err
}
