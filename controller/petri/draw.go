package petri

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/internal/dot"
	"github.com/understudy-plc/understudy/internal/textwrap"
)

// Drawing is a net with what to write on it. Each list may be nil.
type Drawing struct {
	Net *Net

	// These hold a text to put under each name.
	PlaceNotes, TransitionNotes []string

	// Shaded marks transitions that stand out, such as a controller's outputs.
	Shaded []bool
}

// WriteDOT writes the drawing for Graphviz. A place of the final marking has a
// double ring, and a hidden transition is a black bar.
func (d Drawing) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, `digraph net {
  graph [ranksep=0.25, nodesep=0.35, pad=0.2];
  node [fontname="Helvetica", fontsize=11, margin="0.2,0.05", width=0.3, height=0.3];
  edge [fontname="Helvetica", fontsize=10, arrowsize=0.7];`)
	places, transitions := d.Net.Labels()
	for i, p := range d.Net.Places {
		lines := []string{places[i], at(d.PlaceNotes, i), tokenDots(p.Initial)}
		if p.Capacity > 0 {
			lines = append(lines, fmt.Sprint("at most ", p.Capacity))
		}
		style := ""
		if p.Initial > 0 {
			style += `, style=filled, fillcolor="#d9f0d3"`
		}
		if p.Final > 0 {
			style += ", peripheries=2"
		}
		fmt.Fprintf(out, "  p%d [shape=ellipse, margin=0.02, label=%s%s];\n", i, label(lines...), style)
	}
	for i, t := range d.Net.Transitions {
		style := "label=" + label(transitions[i], at(d.TransitionNotes, i))
		switch {
		case t.Hidden:
			style += `, style=filled, fillcolor=black, fontcolor=white, fontsize=9, margin="0.1,0.02", height=0.1`
		case at(d.Shaded, i):
			style += `, style="filled,bold", fillcolor="#d6e6f5"`
		}
		fmt.Fprintf(out, "  t%d [shape=box, %s];\n", i, style)
		for _, a := range t.In {
			fmt.Fprintf(out, "  p%d -> t%d [%s];\n", a.Place, i, weightLabel(a))
		}
		for _, a := range t.Inhibit {
			fmt.Fprintf(out, "  p%d -> t%d [arrowhead=odot %s];\n", a.Place, i, weightLabel(a))
		}
		for _, a := range t.Out {
			fmt.Fprintf(out, "  t%d -> p%d [%s];\n", i, a.Place, weightLabel(a))
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func at[T any](list []T, i int) (item T) {
	if i < len(list) {
		return list[i]
	}
	return item
}

func label(lines ...string) string {
	const width = 28
	lines = textwrap.Lines(strings.Join(lines, "\n"), width)
	return dot.Quote(strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n"))
}

func tokenDots(n int) string {
	if n > 3 {
		return strconv.Itoa(n) + " •"
	}
	return strings.Repeat("•", n)
}

func weightLabel(a Arc) string {
	if a.Weight == 1 {
		return ""
	}
	return fmt.Sprintf(`label=" %d"`, a.Weight)
}

// Rules returns a line for each transition, such as "idle, 2*part -> busy".
func (n *Net) Rules() []string {
	places, _ := n.Labels()
	rules := make([]string, len(n.Transitions))
	for i, t := range n.Transitions {
		rules[i] = strings.TrimSpace(formatArcs(t.In, places) + " -> " + formatArcs(t.Out, places))
		if len(t.Inhibit) > 0 {
			rules[i] += " unless " + formatArcs(t.Inhibit, places)
		}
	}
	return rules
}
