package monitor

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// Select returns the part of the model that is one group, or one device of it
// and no transitions of the group's own. It shares its lists with m.
func (m *Model) Select(group, device string) (*Model, error) {
	g, err := m.group(group)
	if err != nil {
		return nil, err
	}
	part := *g
	if device != "" {
		if _, err := g.chain(device); err != nil {
			return nil, err
		}
		i := slices.IndexFunc(g.Devices, func(d Device) bool { return d.Name == device })
		part.Devices, part.Transitions = g.Devices[i:i+1], nil
	}
	return &Model{Groups: []Group{part}}, nil
}

// Outline lists each device with its group and its signals.
func (m *Model) Outline(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "GROUP\tDEVICE\tSIGNALS")
	for _, g := range m.Groups {
		for _, d := range g.Devices {
			var names []string
			for _, s := range d.Signals {
				names = append(names, s.Name)
			}
			fmt.Fprintf(table, "%s\t%s\t%s\n", g.Name, d.Name, strings.Join(names, " "))
		}
	}
	return table.Flush()
}

// Describe lists every transition in the order of a cycle, with its
// probability and its times, as the paper's Table 2 does.
func (m *Model) Describe(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, g := range m.Groups {
		for _, d := range g.Devices {
			describeChain(table, fmt.Sprintf("Group %s, device %s", g.Name, d.Name), d)
		}
		if len(g.Devices) > 1 {
			title := "Group " + g.Name + ", the order of its devices"
			if !isOrdered(g.Transitions) {
				title += " (not checked, since they run side by side)"
			}
			describeChain(table, title, Device{Transitions: g.Transitions})
		}
	}
	return table.Flush()
}

func describeChain(w io.Writer, title string, d Device) {
	fmt.Fprintf(w, "%s\n  FROM\tTO\tSEEN\tPROBABILITY [MEAN TIME, SHARE]\tLONGEST\n", title)
	left := visits(d.Transitions)
	for _, t := range d.inOrder() {
		note := ""
		if t.Irregular {
			note += ", irregular"
		}
		if t.Accepted {
			note += ", accepted"
		}
		fmt.Fprintf(w, "  %s\t%s\t%d\t%s\t%s%s\n", t.From, t.To, t.Count(), t.label(left[t.From]), secondsText(t.slowest().Max), note)
	}
	fmt.Fprintln(w)
}
