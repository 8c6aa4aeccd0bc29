package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/atomicfile"
)

func init() { register(learning, newExport) }

// target is a value of --to.
type target string

// exportJob is what an exporter is given.
type exportJob struct {
	controller controller.Controller
	name       string // of the controller's file, without folder or extension
	path       string // as -o gave it
	ladder     bool
	warn       func(message string)
}

// exporter writes a controller, and returns the files that it wrote.
type exporter func(ctx context.Context, job exportJob) (files []string, err error)

var exporters = map[target]exporter{}

// writeFile ends an export that is one file.
func (job exportJob) writeFile(write func(io.Writer) error) ([]string, error) {
	return []string{job.path}, atomicfile.Write(job.path, write)
}

type exportCommand struct {
	controller controllerFlags
	to         target
	output     string
	ladder     bool
}

func newExport() *cobra.Command {
	var c exportCommand
	cmd := &cobra.Command{
		Use:   "export CONTROLLER --to FORMAT -o PATH",
		Short: "Hand a controller to a new PLC or to other tools",
		Long: `Export writes a controller in another tool's format.

  st       Structured Text, with its configuration
  plcopen  a ladder diagram in PLCopen XML
  fbt      IEC 61499 function blocks
  pnml     a Petri net
  dot      a net or a state chart, for Graphviz
  svg      a picture: the net, the state chart, or else the ladder`,
		Example: `  understudy export model.json --to st -o line3.st
  understudy export model.json --to plcopen -o plc.xml
  understudy export plc.xml --to svg -o ladder.svg`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.controller.add(cmd)
	addChoice(cmd, &c.to, "to", "the format to write", slices.Sorted(maps.Keys(exporters))...)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write to this `path`")
	cmd.Flags().BoolVar(&c.ladder, "ladder", false, "with --to svg, draw a net or a state machine as its ladder")
	return cmd
}

func (c *exportCommand) run(cmd *cobra.Command, args []string) error {
	switch {
	case c.to == "" || c.output == "":
		return fmt.Errorf("give both --to %s and -o PATH", cmd.Flag("to").Value.Type())
	case c.ladder && c.to != "svg":
		return errors.New("--ladder goes with --to svg")
	}
	if err := checkNotInput(c.output, args...); err != nil {
		return err
	}
	loaded, err := c.controller.open(cmd, args[0])
	if err != nil {
		return err
	}
	name := strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
	files, err := exporters[c.to](cmd.Context(), exportJob{loaded.Controller, name, c.output, c.ladder, warner(cmd)})
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	result := struct {
		To    target   `json:"to"`
		Files []string `json:"files"`
	}{c.to, files}
	return emit(cmd, result, func(w io.Writer) { fmt.Fprintf(w, "Wrote %s.\n", strings.Join(files, ", ")) })
}
