package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

func (r netResult) print(w io.Writer) {
	fmt.Fprintf(w, "%s, %s. Marked at the start: %s.\n\n", plural.Of(len(r.Places), "place"), plural.Of(len(r.Transitions), "transition"), r.net.Format(r.Initial))
	r.printAnswers(w)
	for _, t := range r.Troubles {
		r.printTrouble(w, t)
	}
	r.printInvariants(w, "Place invariants (sums of tokens that never change)", r.PlaceInvariants)
	r.printInvariants(w, "Transition invariants (firings that restore the marking)", r.TransitionInvariants)
	if !r.inFull && max(len(r.Places), len(r.Transitions)) > printedNodes {
		fmt.Fprintln(w, "\nThe matrices are large; --matrices prints them.")
		return
	}
	if r.numbersColumns() {
		fmt.Fprintln(w, "\nColumns of the matrices:")
		for t, name := range r.Transitions {
			fmt.Fprintf(w, "%4d  %s\n", t+1, name)
		}
	}
	r.printMatrix(w, "Pre-incidence", r.Pre)
	r.printMatrix(w, "Post-incidence", r.Post)
	r.printMatrix(w, "Incidence", r.Incidence)
	r.printMatrix(w, "Inhibitor arcs", r.Inhibit)
}

func (r netResult) printAnswers(w io.Writer) {
	var markings string
	bounded, live := r.Bounded.String(), r.Live.String()
	switch {
	case r.Markings != nil:
		markings = fmt.Sprintf("%d reachable, %d dead", *r.Markings, *r.Deadlocks)
		bounded += fmt.Sprintf(" (at most %d on a place)", slices.Max(r.Bounds))
	case r.Bounded == netcheck.No:
		markings = fmt.Sprintf("infinitely many; %d were searched", r.Searched)
	default:
		markings = fmt.Sprintf("unknown: the search stopped at its limit, after %d; raise --limit", r.Searched)
	}
	deadlockFree := r.DeadlockFree.String()
	if r.Final != nil {
		live += " (it is meant to end in " + r.net.Format(r.Final) + ")"
		deadlockFree += " (but for that end)"
	}
	fmt.Fprintf(w, "Markings:          %s\nBounded:           %s\nLive:              %s\nFree of deadlock:  %s\n", markings, bounded, live, deadlockFree)
	if r.Final != nil {
		fmt.Fprintf(w, "Sound:             %v\n", r.Sound)
	} else {
		fmt.Fprintf(w, "Reversible:        %v\n", r.Reversible)
	}
	dead := "unknown"
	if r.Dead != nil {
		dead = fmt.Sprint(len(r.Dead))
	}
	fmt.Fprintf(w, "Dead transitions:  %s\n", dead)
}

func (r netResult) printTrouble(w io.Writer, t namedTrouble) {
	fmt.Fprintf(w, "\n%s\n", map[netcheck.Kind]string{
		netcheck.Unbounded:      "Unbounded: tokens pile up on " + strings.Join(t.Places, ", "),
		netcheck.Deadlock:       "Deadlock: nothing can fire",
		netcheck.DeadTransition: "Dead transitions, which can never fire: " + strings.Join(t.Transitions, "; "),
		netcheck.NotLive:        "Not live, as these can be lost for good: " + strings.Join(t.Transitions, "; "),
		netcheck.CannotFinish:   "Cannot finish: the final marking is out of reach",
	}[t.Kind])
	if t.Marking != nil {
		fmt.Fprintf(w, "  after:    %s\n  marking:  %s\n", formatFirings(t.Sequence), r.net.Format(t.Marking))
	}
	if t.Repeat != nil {
		fmt.Fprintf(w, "  repeat:   %s\n", formatFirings(t.Repeat))
	}
}

// formatFirings writes a run of one transition once, with its count.
func formatFirings(sequence []string) string {
	if len(sequence) == 0 {
		return "no firing"
	}
	var parts []string
	for len(sequence) > 0 {
		part, n := sequence[0], 1
		for n < len(sequence) && sequence[n] == part {
			n++
		}
		if n > 1 {
			part += fmt.Sprintf(" (%d times)", n)
		}
		parts, sequence = append(parts, part), sequence[n:]
	}
	return strings.Join(parts, " -> ")
}

func (r netResult) printInvariants(w io.Writer, title string, invariants namedInvariants) {
	fmt.Fprintf(w, "\n%s:\n", title)
	for i, invariant := range invariants.List {
		if i == printedInvariants && !r.inFull {
			fmt.Fprintf(w, "  and %d more, which --matrices prints\n", len(invariants.List)-i)
			break
		}
		fmt.Fprintf(w, "  %s\n", invariant.text)
	}
	if !invariants.Complete {
		fmt.Fprintln(w, "  others are unknown: there are too many to work out")
	} else if len(invariants.List) == 0 {
		fmt.Fprintln(w, "  none")
	}
}

// printMatrix heads the columns with the transitions' names if those are short,
// and else with their numbers.
func (r netResult) printMatrix(w io.Writer, title string, matrix [][]int) {
	if matrix == nil {
		return
	}
	heads := r.Transitions
	if r.numbersColumns() {
		heads = make([]string, len(heads))
		for t := range heads {
			heads[t] = fmt.Sprint(t + 1)
		}
	}
	fmt.Fprintf(w, "\n%s:\n", title)
	table := tabwriter.NewWriter(w, 0, 0, 1, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, " \t%s\t\n", strings.Join(heads, "\t"))
	for p, row := range matrix {
		fmt.Fprintf(table, " %s\t%s\t\n", r.Places[p], strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", "\t"))
	}
	_ = table.Flush() // emit reports what w could not take
}

func (r netResult) numbersColumns() bool {
	return slices.ContainsFunc(r.Transitions, func(name string) bool { return len(name) > 4 })
}
