package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/internal/testbed"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// A bench runs in real time, so its defaults are smaller.
const (
	benchBudget   = 15 * time.Minute
	benchPatience = 10 * time.Second
	benchScan     = 20 * time.Millisecond
	benchSettle   = 100 * time.Millisecond
)

// targetFlags say what refine experiments on.
type targetFlags struct {
	against    string
	controller controllerFlags
	noFaults   bool

	link        linkFlags
	writeInputs bool
	settle      time.Duration
	benchOnly   []string
}

func (f *targetFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.against, "against", "", "the `target`: a controller, a scenario, or the URL of a PLC on a bench")
	f.controller.add(cmd)
	cmd.Flags().BoolVar(&f.noFaults, "no-faults", false, "(scenario) work only the operator's buttons")

	bench := &cobra.Command{}
	f.link.add(bench)
	f.settle = benchSettle
	bench.Flags().BoolVar(&f.writeInputs, "write-inputs", false, "allow experiments to write the PLC's inputs")
	addDuration(bench.Flags(), &f.settle, "settle", "the longest that the PLC takes to answer a write")
	bench.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Name == "timeout" { // which here, as for learn, limits the whole command
			flag.Name = "link-timeout"
		}
		flag.Usage, f.benchOnly = "(bench) "+flag.Usage, append(f.benchOnly, flag.Name)
		cmd.Flags().AddFlag(flag)
	})
}

// open returns the target, and a function to call when the work is done. It
// sets the options whose defaults depend on the target.
func (f *targetFlags) open(cmd *cobra.Command, logs []*tag.Recording, scan time.Duration, opts *refine.Options) (refine.Target, func() error, error) {
	extension := strings.ToLower(filepath.Ext(f.against))
	isScenario := slices.Contains(scenarios.Names(), f.against) || extension == ".yaml" || extension == ".yml"
	isScenario = isScenario && !strings.HasSuffix(f.against, ".net"+extension)
	nothing := func() error { return nil }
	switch stray := slices.IndexFunc(f.benchOnly, cmd.Flags().Changed); {
	case f.noFaults && !isScenario:
		return nil, nil, errors.New("--no-faults goes with a scenario")
	case link.IsURL(f.against):
		opts.Budget, opts.Patience = cmp.Or(opts.Budget, benchBudget), cmp.Or(opts.Patience, benchPatience)
		return f.openBench(cmd, logs, scan)
	case stray >= 0:
		return nil, nil, fmt.Errorf("--%s goes with the URL of a PLC on a bench", f.benchOnly[stray])
	case isScenario:
		s, err := scenarios.Open(f.against)
		if err != nil {
			return nil, nil, err
		}
		reference, err := s.Reference(f.controller.options(cmd))
		// Its runs have seeds that a user's own are unlikely to have had.
		return &testbed.Scenario{Scenario: s, Reference: reference, NoFaults: f.noFaults, Seed: opts.Seed << 20}, nothing, err
	}
	loaded, err := f.controller.open(cmd, f.against)
	if errors.Is(err, os.ErrNotExist) && extension == "" {
		err = fmt.Errorf("%w; the scenarios are %s", err, strings.Join(scenarios.Names(), ", "))
	}
	return refine.Blackbox(loaded), nothing, err
}

func (f *targetFlags) openBench(cmd *cobra.Command, logs []*tag.Recording, scan time.Duration) (refine.Target, func() error, error) {
	if !f.writeInputs {
		return nil, nil, fmt.Errorf("experiments would write random values to the inputs of %s, and its outputs would follow; if it drives no machine, add --write-inputs", f.against)
	}
	if len(logs) == 0 && f.link.tags == "" {
		return nil, nil, errors.New("say which tags are the PLC's inputs, with a log of it or with --tags; \"understudy browse\" writes a first tag file")
	}
	var want tag.Table
	if len(logs) > 0 {
		want, scan = logs[0].Tags, logs[0].Period
	}
	l, err := f.link.open(cmd, f.against, want, tag.Input)
	if err != nil {
		return nil, nil, err
	}
	bench := &testbed.Bench{Link: l, Period: cmp.Or(scan, benchScan), Settle: f.settle}
	return bench, func() error { return errors.Join(bench.Close(context.WithoutCancel(cmd.Context())), l.Close()) }, nil
}
