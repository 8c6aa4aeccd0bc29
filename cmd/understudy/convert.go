package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(learning, newConvert) }

type logFormat string

const (
	asLog logFormat = "log"
	asXES logFormat = "xes"
	asVCD logFormat = "vcd"
)

type convertCommand struct {
	logs          logFlags
	to            logFormat
	output, reset string
}

func newConvert() *cobra.Command {
	var c convertCommand
	cmd := &cobra.Command{
		Use:   "convert FILE [-o LOG]",
		Short: "Read any recording, say what it holds, and write it anew",
		Long: `Convert reads a recording as every command does, and prints what it understood.
With -o it writes it as an Understudy log, as XES for ProM and pm4py if the name
ends in .xes, or as VCD for GTKWave if it ends in .vcd.

It reads wide and long tables in text or .xlsx, Siemens S7 data logs, WinCC
archives, CODESYS traces, TwinCAT Scope and Saleae exports, VCD, fbSAT scenarios
and XES, also when compressed with gzip.`,
		Example: `  understudy convert export.xlsx --outputs "valve*,pump"
  understudy convert datalog.csv --tags tags.yaml --debounce 30ms -o line3.csv
  understudy convert tank.csv --reset LLS=0 -o tank.xes`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.logs.add(cmd)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write to this `file`")
	addChoice(cmd, &c.to, "to", "the format to write, if the file's name does not tell", asLog, asXES, asVCD)
	cmd.Flags().StringVar(&c.reset, "reset", "", "in XES, begin a trace at each such `change`, as in LLS=0")
	return cmd
}

func (c *convertCommand) checkCall(input string) error {
	ending := logFormat(strings.TrimPrefix(strings.ToLower(filepath.Ext(c.output)), "."))
	if c.to == "" && (ending == "xlsx" || ending == "gz") {
		return fmt.Errorf("convert does not write .%s; end the name with .csv, .xes or .vcd", ending)
	}
	if c.to == "" && (ending == asXES || ending == asVCD) {
		c.to = ending
	}
	switch {
	case c.reset != "" && c.to != asXES:
		return errors.New("--reset goes with writing XES")
	case c.output != "":
		return checkOutput(c.output, input)
	case c.to != "":
		return errors.New("say where it goes, with -o")
	}
	return nil
}

func (c *convertCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkCall(args[0]); err != nil {
		return err
	}
	options, err := c.logs.options(cmd)
	if err != nil {
		return err
	}
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "converting")
	rec, summary, err := iolog.Examine(args[0], options)
	if err == nil && c.output != "" {
		err = atomicfile.Write(c.output, func(w io.Writer) error { return c.write(w, rec) })
	}
	progress.Done()
	if err != nil {
		return err
	}
	return emit(cmd, summary, func(w io.Writer) {
		summary.Print(w)
		if c.output != "" {
			fmt.Fprintf(w, "\nWrote %s.\n", c.output)
		}
	})
}

func (c *convertCommand) write(w io.Writer, rec *tag.Recording) error {
	switch c.to {
	case asXES:
		return iolog.WriteXES(w, rec, c.reset)
	case asVCD:
		return iolog.WriteVCD(w, rec)
	default:
		return iolog.Write(w, rec)
	}
}
