package fsm

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"
)

// Describe writes a table of states for each module.
func (m *Machine) Describe(w io.Writer) error {
	var text bytes.Buffer
	fmt.Fprintln(&text, m.summary())
	fmt.Fprintf(&text, "Every %v the first condition that holds is taken. At power-up all outputs are off.\n", m.Scan)
	for _, mod := range m.Modules {
		fmt.Fprintf(&text, "\n%s\n\n", mod.summary(m.Table))
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "state\ton entry\tgoes to\tseen\twhen")
		for i, s := range mod.States {
			s.describe(table, i == 0)
		}
		if err := table.Flush(); err != nil {
			return err
		}
	}
	for line := range bytes.Lines(text.Bytes()) {
		if _, err := fmt.Fprintf(w, "%s\n", bytes.TrimRight(line, " \n")); err != nil {
			return err
		}
	}
	return nil
}

// describe writes the state's action and its transitions side by side.
func (s State) describe(table io.Writer, initial bool) {
	name := []string{s.Name}
	if initial {
		name[0] += " (initial)"
	}
	var to, seen, when []string
	for _, t := range s.Transitions {
		to, seen = append(to, t.To), append(seen, strconv.Itoa(t.Seen))
		when = append(when, t.When.lines()...)
		for len(to) < len(when) {
			to, seen = append(to, ""), append(seen, "")
		}
	}
	if len(when) == 0 {
		when = []string{"the logs never left it"}
	}
	action := s.action()
	for i := range max(len(action), len(when)) {
		cell := func(column []string) string {
			if i < len(column) {
				return column[i]
			}
			return ""
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", cell(name), cell(action), cell(to), cell(seen), cell(when))
	}
}
