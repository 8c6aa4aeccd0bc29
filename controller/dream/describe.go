package dream

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/plural"
)

// Describe writes the net, when each output is written, and the choices that
// are left to the predictor, each with its evidence.
func (c *Controller) Describe(w io.Writer) error {
	d, out := &c.design, tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "A Petri net of %d places and %d transitions, scanned every %v.\n", len(d.Net.Places), len(d.Net.Transitions), c.period)
	fmt.Fprintf(out, "It was mined from %d cycles, of which %d fit it. A cycle begins at %s.\n", d.Evidence.Traces, d.Evidence.Fitting, c.format(d.Reset))

	fmt.Fprintf(out, "\nThe net, from %s to %s:\n", d.Net.Format(d.Net.Initial()), d.Net.Format(d.Net.Final()))
	for t, rule := range d.Net.Rules() {
		switch {
		case t >= len(d.Activities):
			fmt.Fprintf(out, "  %s\thidden\n", rule)
		case c.IsOutput(t):
			fmt.Fprintf(out, "  %s\twrite\t%s\tseen %s\n", rule, c.name(t), times(d.Activities[t].Seen))
		default:
			fmt.Fprintf(out, "  %s\tawait\t%s\tseen %s\n", rule, c.name(t), times(d.Activities[t].Seen))
		}
	}

	fmt.Fprintln(out, "\nWhen the outputs are written:")
	for _, delay := range d.Delays {
		fmt.Fprintf(out, "  %s\t%s\tseen %s\n", c.name(delay.Output), c.describeDelay(delay), times(delay.Seen))
	}
	c.describeChoices(out)
	for _, opening := range d.Openings {
		c.describeOpening(out, opening)
	}
	return out.Flush()
}

func (c *Controller) format(changes ...Change) string { return Changes(changes).Format(c.tags.All()) }

func (c *Controller) name(activity int) string {
	return c.format(c.design.Activities[activity].Changes...)
}

func times(n int) string {
	if n == 1 {
		return "once"
	}
	return fmt.Sprint(n, " times")
}

func (c *Controller) describeDelay(d Delay) string {
	text := fmt.Sprintf("%v after %s", time.Duration(d.Time), c.name(d.After))
	if d.Cause != nil {
		text = fmt.Sprintf("%v after %s, with %s between", time.Duration(d.Time), c.format(*d.Cause), c.name(d.After))
	} else if d.Time == 0 {
		text = "at " + c.name(d.After)
	}
	if !d.Steady && d.Least != d.Most {
		text += fmt.Sprintf(" (a guess: the log has %v to %v)", time.Duration(d.Least), time.Duration(d.Most))
	}
	return text
}

func (c *Controller) describeChoices(w io.Writer) {
	training := c.design.Evidence.Training
	if training == nil {
		fmt.Fprintln(w, "\nThe net leaves no choice, so there is no predictor.")
		return
	}
	fmt.Fprintln(w, "\nChoices, which the predictor makes by rules that cannot be read:")
	for _, choice := range c.design.Evidence.Choices {
		var outcomes []string
		for _, a := range slices.Sorted(maps.Keys(choice.Outputs)) {
			outcomes = append(outcomes, fmt.Sprintf("write %s (%s)", c.name(a), times(choice.Outputs[a])))
		}
		if choice.Waited > 0 {
			outcomes = append(outcomes, fmt.Sprintf("wait (%s)", times(choice.Waited)))
		}
		fmt.Fprintf(w, "  after %s:\t%s\n", c.name(choice.After), strings.Join(outcomes, " or "))
	}
	training.Print(w)
}

// Print writes the account for a person.
func (t *Training) Print(w io.Writer) {
	fmt.Fprintf(w, "The predictor trained on %s for %s.\n", plural.Of(t.TrainTraces, "trace"), plural.Of(t.Epochs, "epoch"))
	if t.TestTraces == 0 {
		fmt.Fprintln(w, "No trace could be spared to test it.")
	} else {
		fmt.Fprintf(w, "On the other %d it named %v next activities, and made %v choices as the PLC did.\n", t.TestTraces, t.Next, t.TestChoices)
	}
	if t.Retrained {
		fmt.Fprintln(w, "So it was trained anew on both sets, and that predictor is untested.")
	}
	if t.AllChoices.Right < t.AllChoices.Of {
		fmt.Fprintf(w, "On both sets together it makes only %v choices as the PLC did.\n", t.AllChoices)
	}
}

func (c *Controller) describeOpening(w io.Writer, o Opening) {
	var inputs, outputs []string
	for i, t := range c.tags.All() {
		if o.Image[i] == '1' && i < len(c.tags.Inputs) {
			inputs = append(inputs, t.Name)
		} else if o.Image[i] == '1' {
			outputs = append(outputs, t.Name)
		}
	}
	fmt.Fprintf(w, "\nAt power-up with %s on, it starts as a log did:\n  switch on %s\n",
		cmp.Or(strings.Join(inputs, ", "), "no input"), cmp.Or(strings.Join(outputs, ", "), "nothing"))
	for _, step := range o.Steps {
		if c.writes(step.Changes) {
			fmt.Fprintf(w, "  write %s after %v\n", c.format(step.Changes...), time.Duration(step.After))
		} else {
			fmt.Fprintf(w, "  await %s\n", c.format(step.Changes...))
		}
	}
	fmt.Fprintf(w, "  go on in the net, after %s\n", c.name(c.design.Cycles[o.Cycle].Activities[o.Event]))
}

// WriteDOT draws the net. The transitions that write outputs are shaded.
func (c *Controller) WriteDOT(w io.Writer) error {
	d := petri.Drawing{Net: c.Net()}
	for a := range c.design.Activities {
		note := ""
		if delay := c.delays[[2]int{anyActivity, a}]; delay != nil && delay.Time > 0 {
			note = fmt.Sprint("after ", time.Duration(delay.Time))
		}
		d.TransitionNotes, d.Shaded = append(d.TransitionNotes, note), append(d.Shaded, c.IsOutput(a))
	}
	return d.WriteDOT(w)
}
