package main

import (
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/scenarios"
)

// faultHelp ends the long help of each command that takes --fault.
const faultHelp = `A fault is TAG:KIND, with @FROM or @FROM..UNTIL if it is not there all the
time. A sensor can be stuck-on, stuck-off or chatter (chatter=50ms sets the
pace), and an integer one stuck=VALUE. An actuator can be dead, stuck-on or slow
(slow=3 takes three times as long).`

// scenarioFlags are the flags of every command that simulates a SCENARIO.
type scenarioFlags struct {
	seed     uint64
	faults   []string
	duration time.Duration
}

// add adds --seed and --fault, and completes the first argument.
func (f *scenarioFlags) add(cmd *cobra.Command) {
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "the `number` that decides the plant's noise and the operator's timing")
	cmd.Flags().StringArrayVar(&f.faults, "fault", nil, "inject a fault, given as a `spec` such as ULS:stuck-off@100s; may be repeated")
	cmd.ValidArgsFunction = completeScenario
}

// addTimed adds --duration too.
func (f *scenarioFlags) addTimed(cmd *cobra.Command) {
	f.add(cmd)
	addDuration(cmd.Flags(), &f.duration, "duration", "the simulated time to run for (default: the scenario's own)")
}

// open returns the scenario, and the run of it that the flags ask for.
func (f *scenarioFlags) open(name string) (*scenarios.Scenario, scenarios.Options, error) {
	opts := scenarios.Options{Setup: scenarios.Setup{Seed: f.seed}, Duration: f.duration}
	for _, spec := range f.faults {
		fault, err := plant.ParseFault(spec)
		if err != nil {
			return nil, opts, err
		}
		opts.Faults = append(opts.Faults, fault)
	}
	s, err := scenarios.Open(name)
	return s, opts, err
}

// completeScenario offers the built-in scenarios, and files if none fits.
func completeScenario(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	var names []string
	for _, name := range scenarios.Names() {
		if len(args) == 0 && strings.HasPrefix(name, typed) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
