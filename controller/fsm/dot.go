package fsm

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/dot"
)

// WriteDOT draws the state charts. Where a state has several transitions,
// their labels begin with their priority.
func (m *Machine) WriteDOT(w io.Writer) error {
	b := bufio.NewWriter(w)
	fmt.Fprintln(b, `digraph machine {
  graph [fontname="Helvetica", nodesep=0.5];
  node [fontname="Helvetica", fontsize=11, shape=box, style="rounded,filled", fillcolor="#eef3f8", margin="0.2,0.08"];
  edge [fontname="Helvetica", fontsize=10];`)
	for k, mod := range m.Modules {
		fmt.Fprintf(b, "  subgraph cluster_%d {\n", k)
		if len(m.Modules) > 1 {
			fmt.Fprintf(b, "    label=%s; color=gray;\n", dot.Quote(mod.Name))
		} else {
			fmt.Fprintln(b, "    peripheries=0;")
		}
		id := map[string]string{}
		for i, s := range mod.States {
			id[s.Name] = fmt.Sprintf("m%ds%d", k, i)
			fmt.Fprintf(b, "    %s [label=%s];\n", id[s.Name], label(slices.Concat([]string{s.Name}, s.action())))
		}
		fmt.Fprintf(b, "    start%d [shape=point, width=0.12, fillcolor=black];\n    start%[1]d -> m%[1]ds0;\n", k)
		for _, s := range mod.States {
			for i, t := range s.Transitions {
				lines := t.When.lines()
				if len(s.Transitions) > 1 && len(lines) > 0 {
					lines[0] = fmt.Sprintf("%d: %s", i+1, lines[0])
				}
				fmt.Fprintf(b, "    %s -> %s [label=%s];\n", id[s.Name], id[t.To], label(lines))
			}
		}
		fmt.Fprintln(b, "  }")
	}
	fmt.Fprintln(b, "}")
	return b.Flush()
}

// labelWidth is the length beyond which a term goes on in a new line.
const labelWidth = 28

// label pads its lines, so that they stand clear of the arrow beside them.
func label(lines []string) string {
	var broken []string
	for _, line := range lines {
		for i, part := range strings.Split(line, " AND ") {
			switch last := len(broken) - 1; {
			case i == 0:
				broken = append(broken, part)
			case len(broken[last])+len(part) < labelWidth:
				broken[last] += " AND " + part
			default:
				broken = append(broken, "AND "+part)
			}
		}
	}
	return dot.Quote("  " + strings.Join(broken, "  \n  ") + "  ")
}
