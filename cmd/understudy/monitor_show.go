package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/diagram"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

// partFlags choose a part of a monitor's model.
type partFlags struct{ group, device string }

func (f *partFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.group, "group", "", "the `name` of a group; a model with only one needs none")
	cmd.Flags().StringVar(&f.device, "device", "", "the `name` of one of its devices")
}

// complete fills in the group if there is no choice.
func (f *partFlags) complete(m *monitor.Model) {
	if len(m.Groups) == 1 {
		f.group = cmp.Or(f.group, m.Groups[0].Name)
	}
}

var errWhichGroup = errors.New(`the model has several groups, so give --group; "understudy monitor show" lists them`)

func newMonitorShow() *cobra.Command {
	var part partFlags
	cmd := &cobra.Command{
		Use:   "show MODEL",
		Short: "Print a model's groups and devices, or their transitions",
		Long: `Show prints every transition of a group or a device, with its probability and
its times. For a model with several groups and no --group, it lists the groups,
devices and signals.`,
		Example: `  understudy monitor show plant.json
  understudy monitor show plant.json --group Cell --device Loader`,
		Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := readMonitorModel(cmd, args[0])
			if err != nil {
				return err
			}
			write := (*monitor.Model).Outline
			if part.complete(m); part.group != "" {
				if m, err = m.Select(part.group, part.device); err != nil {
					return err
				}
				write = (*monitor.Model).Describe
			} else if part.device != "" {
				return errWhichGroup
			}
			if wantsJSON(cmd) {
				write = (*monitor.Model).Write
			}
			return write(m, cmd.OutOrStdout())
		},
	}
	part.add(cmd)
	return cmd
}

type monitorDrawCommand struct {
	part   partFlags
	alarms string
	ids    []int
	output string
}

func newMonitorDraw() *cobra.Command {
	var c monitorDrawCommand
	cmd := &cobra.Command{
		Use:   "draw MODEL -o FILE.svg|FILE.dot",
		Short: "Draw a group or a device, with its faulty transitions marked",
		Long: `Draw writes a group's models, or one device's, as SVG or DOT. With --alarms it
marks the transition at which each alarm first showed, and draws the first
alarm's group unless --group names another.`,
		Example: `  understudy monitor draw plant.json --group Cell -o cell.svg
  understudy monitor check plant.json shift.csv --alarms alarms.jsonl
  understudy monitor draw plant.json --alarms alarms.jsonl --id 3 -o fault.svg`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.part.add(cmd)
	cmd.Flags().StringVar(&c.alarms, "alarms", "", "mark the alarms in this `file`, as \"monitor check\" wrote it")
	cmd.Flags().IntSliceVar(&c.ids, "id", nil, "mark only the alarms with these `numbers`")
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write to this .svg or .dot `file`")
	_ = cmd.MarkFlagRequired("output")
	return cmd
}

func (c *monitorDrawCommand) run(cmd *cobra.Command, args []string) error {
	extension := strings.ToLower(filepath.Ext(c.output))
	switch {
	case extension != ".svg" && extension != ".dot" && extension != ".gv":
		return fmt.Errorf("%s: the name must end in .svg or .dot, to say which to write", c.output)
	case len(c.ids) > 0 && c.alarms == "":
		return errors.New("--id needs --alarms")
	}
	if err := checkOutput(c.output, args[0], c.alarms); err != nil {
		return err
	}
	m, err := readMonitorModel(cmd, args[0])
	if err != nil {
		return err
	}
	var alarms []monitor.Alarm
	if c.alarms != "" {
		if alarms, err = readAlarms(cmd, c.alarms, c.ids); err != nil {
			return err
		}
	}
	if len(alarms) > 0 && alarms[0].Group != monitor.Everything {
		c.part.group = cmp.Or(c.part.group, alarms[0].Group)
	}
	if c.part.complete(m); c.part.group == "" {
		return errWhichGroup
	}
	if _, err := m.Select(c.part.group, c.part.device); err != nil {
		return err
	}
	writeDOT := func(w io.Writer) error { return m.WriteDOT(w, c.part.group, c.part.device, alarms) }
	write := writeDOT
	if extension == ".svg" {
		write = func(w io.Writer) error { return diagram.SVG(cmd.Context(), w, writeDOT) }
	}
	if err := atomicfile.Write(c.output, write); err != nil {
		return err
	}
	result := struct {
		File  string `json:"file"`
		Group string `json:"group"`
	}{c.output, c.part.group}
	return emit(cmd, result, func(w io.Writer) { fmt.Fprintf(w, "Wrote %s, of group %s.\n", result.File, result.Group) })
}
