package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/learn/synth"
	"github.com/understudy-plc/understudy/tag"
)

type synthReport struct {
	synthCandidate
	Minimal    bool             `json:"minimal"`
	Stopped    bool             `json:"stopped"`
	Solver     string           `json:"solver"`
	MergedRows []correctedRow   `json:"merged_rows"`
	Modules    []synthModule    `json:"modules"`
	Candidate  int              `json:"candidate"`
	Candidates []synthCandidate `json:"candidates"`
	Mended     []string         `json:"mended,omitempty"`
}

type synthCandidate struct {
	States      int            `json:"states"`
	Transitions int            `json:"transitions"`
	Errors      int            `json:"errors"`
	ErrorRows   []correctedRow `json:"error_rows"`
}

type synthModule struct {
	Name        string   `json:"name"`
	States      int      `json:"states"`
	Transitions int      `json:"transitions"`
	Inputs      []string `json:"inputs"`
	Outputs     []string `json:"outputs"`
}

type correctedRow struct {
	Log     string      `json:"log"`
	Line    int         `json:"line"`
	Time    tag.Seconds `json:"time"`
	Outputs []string    `json:"outputs"`
	Late    bool        `json:"late"`
}

func correctedRows(corrections []synth.Correction) []correctedRow {
	rows := make([]correctedRow, len(corrections))
	for i, c := range corrections {
		rows[i] = correctedRow{c.Log, c.Line, tag.Seconds(c.Time), c.Outputs, c.Late}
	}
	return rows
}

func (r correctedRow) String() string {
	when := "before the cause"
	if r.Late {
		when = "late"
	}
	return fmt.Sprintf("%s:%d (at %v s): %s changed %s", r.Log, r.Line, r.Time, suggest.List(r.Outputs), when)
}

func newSynthReport(result *synth.Result, number int, mended []string) *synthReport {
	chosen := result.Candidates[number-1]
	r := &synthReport{
		Minimal: chosen.Machine.Minimal, Stopped: result.Stopped, Solver: result.Solver,
		MergedRows: correctedRows(chosen.Lags), Candidate: number, Mended: mended,
	}
	for _, c := range result.Candidates {
		states, transitions := c.Machine.Size()
		r.Candidates = append(r.Candidates, synthCandidate{states, transitions, len(c.Errors), correctedRows(c.Errors)})
	}
	r.synthCandidate = r.Candidates[number-1]
	for _, m := range chosen.Machine.Modules {
		states, transitions := m.Size()
		r.Modules = append(r.Modules, synthModule{m.Name, states, transitions, tag.Names(m.Reads(chosen.Machine.Table.Inputs)), m.Outputs})
	}
	return r
}

// rowsListed is the most corrected rows that are printed as text.
const rowsListed = 20

func (r *synthReport) Print(w io.Writer) {
	proof := "proved minimal by " + r.Solver
	if !r.Minimal {
		proof = "not proved minimal: the search was stopped"
	}
	fmt.Fprintf(w, "Learned %s, %s.\n", machineSize(r.States, r.Transitions), proof)
	if len(r.Modules) > 1 {
		for _, m := range r.Modules {
			fmt.Fprintf(w, "  %s: %s on %s, for %s\n", m.Name, machineSize(m.States, m.Transitions),
				plural.Of(len(m.Inputs), "input"), strings.Join(m.Outputs, ", "))
		}
	}
	if r.Errors+len(r.MergedRows) == 0 {
		fmt.Fprintln(w, "It reproduces every row.")
	}
	if r.Errors > 0 {
		fmt.Fprintf(w, "It takes %s for the recorder's error:\n", plural.Of(r.Errors, "row"))
		for _, row := range r.ErrorRows[:min(r.Errors, rowsListed)] {
			fmt.Fprintf(w, "  %v\n", row)
		}
		if r.Errors > rowsListed {
			fmt.Fprintf(w, "  and %d more, which --json lists\n", r.Errors-rowsListed)
		}
	}
	if len(r.MergedRows) > 0 {
		fmt.Fprintf(w, "In %s the outputs lag just behind the inputs; the machine answers at once. The first is\n  %v\n",
			plural.Of(len(r.MergedRows), "row"), r.MergedRows[0])
	}
	if len(r.Candidates) > 1 {
		r.printCandidates(w)
	}
	if len(r.Mended) > 0 {
		fmt.Fprintf(w, "Wrote the mended %s.\n", suggest.List(r.Mended))
	}
}

// printCandidates names, for each, the rows that the chosen one trusts.
func (r *synthReport) printCandidates(w io.Writer) {
	taken := map[string]bool{}
	for _, row := range r.ErrorRows {
		taken[row.String()] = true
	}
	fmt.Fprintf(w, "This is candidate %d; --candidate writes another.\n", r.Candidate)
	for i, c := range r.Candidates {
		fmt.Fprintf(w, "  %d: %s, with %s\n", i+1, machineSize(c.States, c.Transitions), plural.Of(c.Errors, "error"))
		for _, row := range c.ErrorRows {
			if !taken[row.String()] {
				fmt.Fprintf(w, "       %v\n", row)
			}
		}
	}
}

func machineSize(states, transitions int) string {
	return plural.Of(states, "state") + " and " + plural.Of(transitions, "transition")
}
