package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/report"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

func init() { register(checking, newReport) }

type reportCommand struct {
	controller            controllerFlags
	logs                  logFlags
	output, alarms, title string
}

func newReport() *cobra.Command {
	var c reportCommand
	cmd := &cobra.Command{
		Use:   "report [CONTROLLER [LOG...]] [--alarms FILE] -o FILE.html",
		Short: "Write one page for whoever signs off the change",
		Long: `Report writes an HTML file that needs no network: the verdict, the program with
its diagram, evidence and unknowns, a timing chart of each log against the
controller, and the monitor's alarms. Give it logs that the controller was not
learned from. It exits with 0 once the page is written, whatever the verdict.`,
		Example: `  understudy report line3.json wednesday.csv -o line3.html
  understudy monitor check plant.json wednesday.csv --alarms alarms.jsonl
  understudy report line3.json wednesday.csv --alarms alarms.jsonl -o line3.html`,
		RunE: c.run,
	}
	c.controller.add(cmd)
	c.logs.add(cmd)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write the page to this `file`")
	cmd.Flags().StringVar(&c.alarms, "alarms", "", "list the alarms in this `file`, as \"monitor check\" keeps them")
	cmd.Flags().StringVar(&c.title, "title", "", "the page's heading (default: from the file's name)")
	return cmd
}

func (c *reportCommand) run(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0 && c.alarms == "":
		return fmt.Errorf("give a controller, --alarms, or both; usage: %s", cmd.UseLine())
	case c.output == "":
		return errors.New("say where the page goes, with -o FILE.html")
	}
	inputs := slices.Concat(args, []string{c.alarms})
	if err := checkOutput(c.output, inputs...); err != nil {
		return err
	}
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "writing the report")
	page := report.Report{Title: cmp.Or(c.title, "Report on "+filepath.Base(inputs[0])), Version: version()}
	err := c.gather(cmd, &page, args)
	if err == nil {
		err = atomicfile.Write(c.output, func(w io.Writer) error { return page.Write(cmd.Context(), w) })
	}
	progress.Done()
	if err != nil {
		return err
	}
	result := struct {
		File string `json:"file"`
		report.Verdict
	}{c.output, page.Verdict()}
	return emit(cmd, result, func(w io.Writer) { fmt.Fprintf(w, "%s\nWrote %s.\n", result.Headline, c.output) })
}

func (c *reportCommand) gather(cmd *cobra.Command, page *report.Report, args []string) error {
	if page.Monitored = c.alarms != ""; page.Monitored {
		err := withInput(cmd, c.alarms, func(r io.Reader, name string) (err error) {
			page.Alarms, err = monitor.ReadAlarms(r, name)
			return err
		})
		if err != nil {
			return err
		}
	}
	if len(args) == 0 {
		return nil
	}
	loaded, err := c.controller.open(cmd, args[0])
	if err != nil {
		return err
	}
	page.Controller, page.Unseen = loaded.Controller, loaded.Unseen
	for _, path := range args[1:] {
		trial, err := c.try(cmd, loaded, path)
		if err != nil {
			return err
		}
		page.Trials = append(page.Trials, trial)
	}
	return nil
}

func (c *reportCommand) try(cmd *cobra.Command, tried controller.Controller, path string) (*report.Trial, error) {
	log, err := c.logs.open(cmd, path, tried.Tags())
	if err != nil {
		return nil, err
	}
	defer log.Close() //nolint:errcheck // it is only read
	return report.Try(cmd.Context(), tried, cmp.Or(c.logs.scan, tried.Period()), log, filepath.Base(path))
}
