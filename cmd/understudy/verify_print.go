package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

type verifyResult struct {
	Verdict    verify.Verdict `json:"verdict"`
	Controller string         `json:"controller"`
	Equals     string         `json:"equals,omitempty"`
	Never      string         `json:"never,omitempty"`
	Assume     string         `json:"assume,omitempty"`
	Outputs    []string       `json:"outputs,omitempty"`
	Scan       tag.Seconds    `json:"scan"`

	Counterexample *counterexample `json:"counterexample,omitempty"`
	Reason         string          `json:"reason,omitempty"`
	Bound          *int64          `json:"bound_scans,omitempty"`
}

type counterexample struct {
	Time        tag.Seconds         `json:"time"`
	Scans       int64               `json:"scans"`
	Differences []verify.Difference `json:"differences,omitempty"`
	Fault       string              `json:"fault,omitempty"`
	Log         string              `json:"log,omitempty"`

	log *tag.Recording
}

func (r verifyResult) print(w io.Writer) {
	switch r.Verdict {
	case verify.Proved:
		claim, inputs := r.Never+" never holds in "+r.Controller, "for all inputs"
		if r.Equals != "" {
			outputs := "outputs"
			if r.Outputs != nil {
				outputs = strings.Join(r.Outputs, ", ")
			}
			claim = fmt.Sprintf("%s and %s write the same %s in every scan", r.Controller, r.Equals, outputs)
		}
		if r.Assume != "" {
			inputs += " with " + r.Assume
		}
		fmt.Fprintf(w, "Proved: %s, %s, at a scan of %v.\n", claim, inputs, time.Duration(r.Scan))
	case verify.Refuted:
		r.printCounterexample(w)
	default:
		fmt.Fprintf(w, "Undecided: %s.\n", r.Reason)
		fmt.Fprintf(w, "Bounded result: no run of up to %d scans (%s s) is a counterexample. Longer runs were only sampled.\n",
			*r.Bound, tag.Seconds(*r.Bound)*r.Scan)
	}
}

func (r verifyResult) printCounterexample(w io.Writer) {
	run := r.Counterexample
	fmt.Fprintf(w, "Counterexample: at %s s, in scan %d from power-up,\n", run.Time, run.Scans)
	for _, d := range run.Differences {
		fmt.Fprintf(w, "  %s is %d in %s and %d in %s\n", d.Output, d.First, r.Controller, d.Second, r.Equals)
	}
	if only := run.Fault + r.Never; only != "" {
		fmt.Fprintf(w, "  %s\n", only)
	}
	fmt.Fprintln(w, "The inputs, which are 0 until they are named:")
	printInputChanges(w, run.log)
	if run.Log == "" {
		fmt.Fprintln(w, "Add --log FILE to keep it for replay.")
	} else {
		runner := r.Controller
		if r.Equals != "" && !strings.HasPrefix(run.Fault, r.Controller+" ") {
			runner = r.Equals
		}
		fmt.Fprintf(w, "Wrote %s. Run it with: understudy replay %s %s\n", run.Log, runner, run.Log)
	}
}

// printInputChanges lists the first and the last changes of a log's inputs.
func printInputChanges(w io.Writer, log *tag.Recording) {
	var lines []string
	before := log.Tags.NewImage()
	for _, row := range log.Rows {
		var changes []string
		for i, v := range row.In {
			if v != before.In[i] {
				changes = append(changes, fmt.Sprintf("%s=%d", log.Tags.Inputs[i].Name, v))
			}
		}
		if before = row.Image; changes != nil {
			lines = append(lines, fmt.Sprintf("%12s s  %s", tag.Seconds(row.Time), strings.Join(changes, " ")))
		}
	}
	const shown = 8
	switch n := len(lines); {
	case n == 0:
		lines = []string{"  none changes"}
	case n > 2*shown+1:
		lines = append(append(lines[:shown:shown], fmt.Sprintf("%14s  %d more changes", "...", n-2*shown)), lines[n-shown:]...)
	}
	fmt.Fprintln(w, strings.Join(lines, "\n"))
}

type surveyResult struct {
	*verify.Report
	Assume string `json:"assume,omitempty"`
}

func (r surveyResult) print(w io.Writer) {
	if r.Assume != "" {
		fmt.Fprintf(w, "Assuming %s:\n", r.Assume)
	}
	printSection(w, "Outputs that never change", r.Constant, func(c verify.Constant) string {
		return fmt.Sprintf("%s is always %d", c.Output, c.Value)
	})
	step := func(s verify.Step) string {
		if s.Comment == "" {
			return s.When
		}
		return fmt.Sprintf("%s (%s)", s.When, strings.Join(strings.Fields(s.Comment), " "))
	}
	printSection(w, "Steps that cannot be reached", r.Unreachable, step)
	printSection(w, "Steps that cannot be left", r.Inescapable, step)
	printSection(w, "Tags that are always the same", r.Same, func(group []string) string { return strings.Join(group, " = ") })
	printSection(w, "Invariants, which hold after every scan", r.Invariants, func(v verify.Invariant) string {
		return fmt.Sprintf("while %s: %s", v.While, strings.Join(v.Then, ", "))
	})
	if r.Fault != "" {
		fmt.Fprintf(w, "Some inputs stop it with a fault: %s\n", r.Fault)
	}
	if len(r.Undecided) > 0 {
		printSection(w, "Undecided", r.Undecided, func(question string) string { return question })
	}
}

func printSection[Item any](w io.Writer, title string, items []Item, line func(Item) string) {
	if len(items) == 0 {
		fmt.Fprintf(w, "%s: none found.\n", title)
		return
	}
	fmt.Fprintf(w, "%s:\n", title)
	for _, item := range items {
		fmt.Fprintf(w, "  %s\n", line(item))
	}
}
