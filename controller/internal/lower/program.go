package lower

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// program is a project that can run.
type program struct {
	project *syntax.Project
	logic   *logic.Program
	units   []unit
}

// Project lowers what parse returns. If that succeeds and warn is not nil, warn
// is given the project's warnings.
func Project(parse func() *syntax.Project, warn func(message string)) (controller.Controller, error) {
	p := &program{logic: new(logic.Program)}
	if err := syntax.Try(func() { p.project = parse() }); err != nil {
		return nil, err
	}
	l := newLowering(p.project, p.logic)
	err := syntax.Try(l.run)
	if err = errors.Join(append(l.unread, err)...); err != nil {
		return nil, err
	}
	p.units = l.units
	if err := p.logic.Check(); err != nil {
		return nil, fmt.Errorf("%s: %w", p.project.File, err)
	}
	for _, w := range p.project.Warnings {
		if warn != nil {
			warn(w.Error())
		}
	}
	return p, nil
}

func (p *program) Tags() tag.Table                     { return p.logic.Tags() }
func (p *program) Period() time.Duration               { return p.logic.Period }
func (p *program) Start() (controller.Instance, error) { return controller.StartLowered(p) }

// Lower returns a copy, to whose lists the caller may add.
func (p *program) Lower() (*logic.Program, error) {
	lowered := *p.logic
	lowered.Slots, lowered.Blocks, lowered.Body = slices.Clone(lowered.Slots), slices.Clone(lowered.Blocks), slices.Clone(lowered.Body)
	return &lowered, nil
}

// Describe lists the tags, the tasks, and the code of each POU that runs.
func (p *program) Describe(out io.Writer) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "%s, with a scan every %v\n", p.logic.Name, p.logic.Period)
	p.describeTags(w, "Inputs", tag.Input)
	p.describeTags(w, "Outputs", tag.Output)
	if instances := p.project.Instances; len(instances) > 1 {
		fmt.Fprintf(w, "\nPrograms, in running order\n")
		for _, in := range instances {
			fmt.Fprintf(w, "  %s : %s, %s\n", in.Name, in.Program, describeTask(in.Task))
		}
	}
	runs := map[string]bool{}
	for _, u := range p.units {
		runs[u.pou.Name] = true
		u.describe(w)
	}
	var idle []string
	for _, pou := range p.project.POUs {
		if !runs[pou.Name] {
			idle = append(idle, pou.Name)
		}
	}
	if len(idle) > 0 {
		fmt.Fprintf(w, "\nNot used by the running program: %s\n", strings.Join(idle, ", "))
	}
	return w.Flush()
}

func (p *program) describeTags(w io.Writer, title string, area tag.Area) {
	refs, nameWidth, addressWidth := p.logic.Located(area), 0, 0
	for _, r := range refs {
		s := p.logic.Slots[r]
		nameWidth, addressWidth = max(nameWidth, len(s.Name)), max(addressWidth, len(s.Address.String()))
	}
	if len(refs) > 0 {
		fmt.Fprintf(w, "\n%s\n", title)
	}
	for _, r := range refs {
		s := p.logic.Slots[r]
		line := fmt.Sprintf("  %-*s  %-*s  %-5s %s", nameWidth, s.Name, addressWidth, s.Address, s.Type, strings.Join(strings.Fields(s.Comment), " "))
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

func describeTask(task *syntax.Task) string {
	switch {
	case task != nil && task.Single != nil:
		return fmt.Sprintf("when %s rises", task.Single)
	case task != nil && task.Interval != nil:
		return fmt.Sprintf("every %s", task.Interval)
	default:
		return "in every scan"
	}
}

func (u unit) describe(w io.Writer) {
	kind := string(u.pou.Kind)
	fmt.Fprintf(w, "\n%s%s %s (%s)", strings.ToUpper(kind[:1]), kind[1:], u.unitKey, u.Language)
	if u.Language == "ST" {
		fmt.Fprintln(w)
		writeLines(w, "  ", u.Text)
		return
	}
	fmt.Fprintln(w, ", in running order")
	for i, s := range u.Stmts {
		rung := s.(*syntax.Rung)
		writeLines(w, "       // ", rung.Comment)
		margin := fmt.Sprintf("%5d  ", i+1)
		if rung.Label != "" {
			fmt.Fprintf(w, "%s%s:\n", margin, rung.Label)
		}
		for _, s := range rung.Body {
			fmt.Fprintln(w, margin+syntax.Line(s))
			margin = "       "
		}
	}
}

func writeLines(w io.Writer, margin, text string) {
	for line := range strings.Lines(strings.TrimLeft(strings.TrimRight(text, " \t\n"), "\n")) {
		fmt.Fprintln(w, strings.TrimRight(margin+line, " \t\n"))
	}
}
