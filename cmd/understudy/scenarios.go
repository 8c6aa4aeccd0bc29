package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/scenarios"
)

func init() { register(simulating, newScenarios) }

func newScenarios() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "scenarios [SCENARIO]",
		Short: "List the built-in scenarios, describe one, or write one out",
		Long: `Scenarios lists the built-in scenarios. Given one, or a scenario file, it checks
it and lists what an operator's script, a fault or a condition can name: its
tags, buttons, actions, gauges and incidents.

With -o it writes a built-in scenario and its controller into a folder, as a
starting point for your own. It never replaces a file that you have changed.`,
		Example: `  understudy scenarios
  understudy scenarios distributing
  understudy scenarios sorting -o line
  understudy run line/sorting.yaml`,
		Args:              takes(0, 1),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) == 0 && folder != "":
				return errors.New(`name the scenario to write out, as in "understudy scenarios tank-1 -o tank"`)
			case len(args) == 0:
				return listScenarios(cmd)
			case folder != "":
				return writeScenario(cmd, args[0], folder)
			}
			about, err := describeScenario(args[0])
			if err != nil {
				return err
			}
			return emit(cmd, about, about.Print)
		},
	}
	cmd.Flags().StringVarP(&folder, "output", "o", "", "write the scenario's files into this `folder`")
	return cmd
}

func describeScenario(name string) (scenarios.Summary, error) {
	s, err := scenarios.Open(name)
	if err != nil {
		return scenarios.Summary{}, err
	}
	return s.Summary(), nil
}

func listScenarios(cmd *cobra.Command) error {
	var result struct {
		Scenarios []scenarios.Summary `json:"scenarios"`
	}
	for _, name := range scenarios.Names() {
		about, err := describeScenario(name)
		if err != nil {
			return err
		}
		result.Scenarios = append(result.Scenarios, about)
	}
	return emit(cmd, result, func(w io.Writer) {
		for _, s := range result.Scenarios {
			fmt.Fprintf(w, "%-14s%s\n", s.Name, s.Description)
		}
	})
}

func writeScenario(cmd *cobra.Command, name, folder string) error {
	files, err := scenarios.Files(name)
	if err != nil {
		return err
	}
	var result struct {
		Files []string `json:"files"`
	}
	for _, f := range files {
		path := filepath.Join(folder, f.Name)
		if old, err := os.ReadFile(path); err == nil && !bytes.Equal(old, f.Text) {
			return fmt.Errorf("%s exists and differs from the built-in file; move it away, or choose another folder", path)
		}
		result.Files = append(result.Files, path)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for i, f := range files {
		err := atomicfile.Write(result.Files[i], func(w io.Writer) error {
			_, err := w.Write(f.Text)
			return err
		})
		if err != nil {
			return err
		}
	}
	return emit(cmd, result, func(w io.Writer) {
		for _, path := range result.Files {
			fmt.Fprintln(w, "Wrote", path)
		}
		fmt.Fprintln(w, "Run it with: understudy run", result.Files[0])
	})
}
