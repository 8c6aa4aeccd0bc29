package recovered

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// evidenceColumn is where the evidence stands, unless the rule is longer.
const evidenceColumn = 64

// Describe prints the program with the evidence for each rule, and then the
// verdicts.
func (p *Program) Describe(w io.Writer) error {
	if err := p.Check(); err != nil {
		return err
	}
	d := &description{names: newNames(p)}
	fmt.Fprintf(d, "Recovered program: %s, %s, scan %v\n",
		plural(len(p.Modules), "module"), plural(p.Size(), "element"), p.Scan)
	for i, m := range p.Modules {
		var outputs []string
		for _, r := range m.Rungs {
			outputs = append(outputs, r.Outputs()...)
		}
		fmt.Fprintf(d, "\nModule %d: %s\n", i+1, strings.Join(outputs, ", "))
		for _, r := range m.Rungs {
			d.rung(r)
		}
	}
	d.verdicts(p.Verdicts)
	d.section("Notes", p.Notes)
	_, err := io.WriteString(w, d.String())
	return err
}

type description struct {
	strings.Builder
	names *names
}

func (d *description) rule(text string, evidence fmt.Stringer) {
	gap := max(2, evidenceColumn-utf8.RuneCountInString(text))
	fmt.Fprintf(d, "%s%s(* %v *)\n", text, strings.Repeat(" ", gap), evidence)
}

func (d *description) rung(r Rung) {
	f := formatter{names: d.names}
	for _, x := range d.names.nameBlocks(r) {
		if !x.isStepTimer() {
			fmt.Fprintf(d, "  %s := %s\n", f.block(x), f.definition(x))
		}
	}
	switch {
	case r.Coil != nil:
		f.own = r.Coil.Output
		d.rule(fmt.Sprintf("  %s := %s", f.own, f.text(r.Coil.When)), r.Coil.Evidence)
	case r.SetReset != nil:
		for _, rule := range r.SetReset.Set {
			d.rule(fmt.Sprintf("  set %s when %s", r.SetReset.Output, f.text(rule.When)), rule.Evidence)
		}
		for _, rule := range r.SetReset.Reset {
			d.rule(fmt.Sprintf("  reset %s when %s", r.SetReset.Output, f.text(rule.When)), rule.Evidence)
		}
	default:
		d.sequence(r.Sequence, f)
	}
}

func (d *description) sequence(s *Sequence, f formatter) {
	transitions := func(all []Transition) {
		for _, t := range all {
			d.rule(fmt.Sprintf("      go to %d when %s", t.To, f.text(t.When)), t)
		}
	}
	fmt.Fprintf(d, "  step sequence of %s\n", plural(len(s.Steps), "step"))
	if len(s.Anywhere) > 0 {
		fmt.Fprintln(d, "    in any step:")
		transitions(s.Anywhere)
	}
	for i, stage := range s.Steps {
		fmt.Fprintf(d, "    step %d: %s\n", i, stage.action())
		f.step = &i
		transitions(stage.Next)
	}
}

func (d *description) verdicts(verdicts []Verdict) {
	width := 0
	for _, v := range verdicts {
		width = max(width, utf8.RuneCountInString(v.Output))
	}
	var grades, exceptions, doubts []string
	for _, v := range verdicts {
		grades = append(grades, fmt.Sprintf("%-*s  %v", width, v.Output, v))
		for _, e := range v.Exceptions {
			exceptions = append(exceptions, fmt.Sprintf("%s %v", v.Output, e))
		}
		if more := v.ExceptionCount - len(v.Exceptions); more > 0 {
			exceptions = append(exceptions, fmt.Sprintf("%s: and %d more", v.Output, more))
		}
		for _, doubt := range v.Doubts {
			doubts = append(doubts, doubt.Reading, "  to tell them apart: "+doubt.Experiment)
		}
	}
	d.section("Verdicts", grades)
	d.section("Changes that the rules do not explain", exceptions)
	d.section("Other readings that fit the logs as well", doubts)
}

func (d *description) section(title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(d, "\n%s\n  %s\n", title, strings.Join(lines, "\n  "))
	}
}

func (e Evidence) String() string {
	if e == (Evidence{}) {
		return "never seen to act"
	}
	text := fmt.Sprintf("borne out %d of %d times", e.Right, e.Right+e.Wrong)
	if e.Missed > 0 {
		text += fmt.Sprintf(", misses %d", e.Missed)
	}
	return text
}

// String gives the grounds for the transition.
func (t Transition) String() string {
	if t.CatchUp {
		return "added to catch up after a missed step"
	}
	return t.Evidence.String()
}

func (s Stage) action() string {
	if len(s.On) == 0 {
		return "all off"
	}
	return strings.Join(s.On, ", ")
}

func (s Stage) comment() string {
	text := s.action()
	for _, t := range s.Next {
		text += fmt.Sprintf("; to step %d %v", t.To, t)
	}
	return text
}

// comment gives the evidence and the verdicts for a rung of an export.
func (p *Program) comment(r Rung) string {
	var lines []string
	switch {
	case r.Coil != nil:
		lines = append(lines, fmt.Sprintf("%s: %v", r.Coil.Output, r.Coil.Evidence))
	case r.SetReset != nil:
		for i, rule := range r.SetReset.Set {
			lines = append(lines, fmt.Sprintf("%s, set term %d: %v", r.SetReset.Output, i+1, rule.Evidence))
		}
		for i, rule := range r.SetReset.Reset {
			lines = append(lines, fmt.Sprintf("%s, reset term %d: %v", r.SetReset.Output, i+1, rule.Evidence))
		}
	default:
		lines = append(lines, "Step sequence for "+strings.Join(r.Outputs(), ", "))
	}
	for _, v := range p.Verdicts {
		if slices.Contains(r.Outputs(), v.Output) {
			lines = append(lines, fmt.Sprintf("%s is %v", v.Output, v))
		}
	}
	return strings.Join(lines, "\n")
}
