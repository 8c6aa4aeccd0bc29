package monitor

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/dot"
)

// WriteDOT draws one device of a group for Graphviz, or for the device "" the
// group's own model beside all of its devices. A transition is labelled as in
// the paper: its probability, then each cluster's mean time and probability.
// The transition at which each alarm first showed is marked.
func (m *Model) WriteDOT(w io.Writer, group, device string, alarms []Alarm) error {
	g, err := m.group(group)
	if err != nil {
		return err
	}
	if _, err := g.chain(device); err != nil {
		return err
	}
	marks := marksOf(group, alarms)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph monitor {\n  graph [label=%s, labelloc=t, fontname=Helvetica, fontsize=16, nodesep=0.4, ranksep=0.25];\n", dot.Quote("Group "+g.Name))
	fmt.Fprint(out, "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica, fontsize=11, height=0.3];\n")
	fmt.Fprint(out, "  edge [fontname=Helvetica, fontsize=10, color=gray35, arrowsize=0.7];\n")
	if device == "" && len(g.Devices) > 1 {
		drawChain(out, 0, Device{Transitions: g.Transitions}, marks)
	}
	for i, d := range g.Devices {
		if device == "" || device == d.Name {
			drawChain(out, i+1, d, marks)
		}
	}
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

// mark is what an alarm says of a transition.
type mark struct {
	Link
	text string
}

func marksOf(group string, alarms []Alarm) []mark {
	var marks []mark
	for _, a := range alarms {
		title := fmt.Sprintf("ALARM %d, %s", a.ID, a.Kind)
		switch {
		case a.Group != group:
		case len(a.Path) > 0 && a.Path[0].Awaited:
			marks = append(marks, mark{a.Path[0].Link, title + "\nnever came"})
		case len(a.Path) > 0:
			marks = append(marks, mark{a.Path[0].Link, title + "\nafter " + secondsText(a.Path[0].Seconds)})
		case len(a.Shares) > 0:
			root := a.Shares[0]
			for _, s := range a.Shares {
				if s.Device == root.Device && s.From == root.From && s.Seen-s.Expected > root.Seen-root.Expected {
					root = s
				}
			}
			marks = append(marks, mark{root.Link, fmt.Sprintf("%s\n%.2f, not %.2f", title, root.Seen, root.Expected)})
		}
	}
	return marks
}

// drawChain draws a device, or with no name the group's own model.
func drawChain(w io.Writer, number int, d Device, marks []mark) {
	const alarmed = `color="#c62828", fontcolor="#c62828", penwidth=2.5`
	title := d.Name
	if title == "" {
		title = "Order of the devices"
	}
	fmt.Fprintf(w, "  subgraph cluster_%d {\n    graph [label=%s, fontsize=13, style=rounded, color=gray70];\n", number, dot.Quote(title))
	ids := make(map[State]string)
	id := func(s State) string {
		if ids[s] == "" {
			ids[s] = fmt.Sprintf("s%d_%d", number, len(ids))
			fill := ""
			if d.roleOf(s) == Actuator {
				fill = `, fillcolor="#dce8f5", style=filled`
			}
			fmt.Fprintf(w, "    %s [label=%s%s];\n", ids[s], dot.Quote(string(s)), fill)
		}
		return ids[s]
	}
	marks = slices.DeleteFunc(slices.Clone(marks), func(m mark) bool { return m.Device != d.Name })
	left := visits(d.Transitions)
	for _, t := range d.inOrder() {
		label, style := t.label(left[t.From]), ""
		marks = slices.DeleteFunc(marks, func(m mark) bool {
			here := m.From == t.From && m.To == t.To
			if here {
				label, style = label+"\n"+m.text, ", "+alarmed
			}
			return here
		})
		from, to := id(t.From), id(t.To)
		fmt.Fprintf(w, "    %s -> %s [label=%s%s];\n", from, to, edgeLabel(label), style)
	}
	for _, m := range marks {
		from, to := id(m.From), id(m.To)
		fmt.Fprintf(w, "    %s -> %s [label=%s, style=dashed, %s];\n", from, to, edgeLabel(m.text), alarmed)
	}
	fmt.Fprint(w, "  }\n")
}

// edgeLabel gives each cluster a line, and keeps the lines clear of the edge.
func edgeLabel(text string) string {
	const pad = "   "
	return dot.Quote(pad + strings.NewReplacer("; ", ";"+pad+"\n"+pad, "\n", pad+"\n"+pad).Replace(text) + pad)
}

func (d *Device) roleOf(state State) Role {
	for _, s := range d.Signals {
		if state == stateOf(s.Name, true) || state == stateOf(s.Name, false) {
			return s.Role
		}
	}
	return ""
}

// inOrder returns the transitions as a cycle passes them, beginning after the
// longest wait.
func (d *Device) inOrder() []Transition {
	if len(d.Transitions) == 0 {
		return nil
	}
	from := make(map[State][]Transition)
	longest := d.Transitions[0]
	for _, t := range d.Transitions {
		from[t.From] = append(from[t.From], t)
		if t.seconds() > longest.seconds() {
			longest = t
		}
	}
	var ordered []Transition
	var follow func(State)
	follow = func(s State) {
		next := from[s]
		delete(from, s)
		ordered = append(ordered, next...)
		for _, t := range next {
			follow(t.To)
		}
	}
	follow(longest.To)
	for _, t := range d.Transitions {
		follow(t.From)
	}
	return ordered
}

// seconds returns all the time that was spent in the transition.
func (t *Transition) seconds() float64 {
	total := 0.0
	for _, c := range t.Times {
		total += float64(c.Count) * c.Mean
	}
	return total
}

// label writes a transition's figures, given how often its state was left.
func (t *Transition) label(visits int) string {
	var times []string
	for _, c := range t.Times {
		text := secondsText(c.Mean)
		if len(t.Times) > 1 {
			text += fmt.Sprintf(", %.2f", float64(c.Count)/float64(t.Count()))
		}
		times = append(times, text)
	}
	return fmt.Sprintf("%.2f [%s]", float64(t.Count())/float64(visits), strings.Join(times, "; "))
}
