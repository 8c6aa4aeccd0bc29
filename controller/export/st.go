package export

import (
	"fmt"
	"io"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/internal/textwrap"
)

// StructuredText writes the program with a configuration that runs it at its
// scan period, as one file that matiec compiles.
func StructuredText(w io.Writer, p *logic.Program) error {
	p, names, err := prepare(p)
	if err != nil {
		return err
	}
	t := stText{Program: p}
	t.comment(p.Comment)
	t.line("PROGRAM %s", p.Name)
	t.indented(func() {
		for _, group := range declarations(p) {
			t.declare(group)
		}
		t.blank()
		t.body(p.Body)
	})
	t.line("END_PROGRAM")
	t.blank()
	c := configure(names)
	t.line("CONFIGURATION %s", c.name)
	t.line("  RESOURCE %s ON PLC", c.resource)
	t.line("    TASK %s(INTERVAL := %s, PRIORITY := 0);", c.task, logic.TimeConst(p.Period))
	t.line("    PROGRAM %s WITH %s : %s;", c.instance, c.task, p.Name)
	t.line("  END_RESOURCE")
	t.line("END_CONFIGURATION")
	_, err = io.WriteString(w, t.String())
	return err
}

// prepare checks a program, and returns a copy in the standard's own terms.
func prepare(p *logic.Program) (*logic.Program, *iecname.Scope, error) {
	if err := p.Check(); err != nil {
		return nil, nil, err
	}
	p, names := iecname.Legalize(p)
	p.Body = iecname.Respell(p, p.Body)
	return p, names, nil
}

// configuration holds the names of what runs the program.
type configuration struct {
	name, resource, task, instance string
}

// configure takes the names that OpenPLC's runtime expects.
func configure(names *iecname.Scope) configuration {
	return configuration{names.Claim("Config0"), names.Claim("Res0"), names.Claim("task0"), names.Claim("instance0")}
}

// lineWidth is where comments and long conditions break.
const lineWidth = 100

// stText is Structured Text being written.
type stText struct {
	*logic.Program
	strings.Builder
	depth int
}

func (t *stText) line(format string, args ...any) {
	indent := strings.Repeat("  ", t.depth)
	t.WriteString(indent + strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", "\n"+indent) + "\n")
}

func (t *stText) blank() {
	if t.Len() > 0 && !strings.HasSuffix(t.String(), "\n\n") {
		t.WriteByte('\n')
	}
}

func (t *stText) indented(write func()) {
	t.depth++
	write()
	t.depth--
}

func (t *stText) comment(text string) {
	if lines := textwrap.Lines(text, max(lineWidth-2*t.depth-6, lineWidth/2)); len(lines) > 0 {
		t.line("(* %s *)", uncomment(strings.Join(lines, "\n   ")))
	}
}

// remark returns text as a comment for the end of a line.
func remark(text string) string {
	if text = strings.Join(strings.Fields(text), " "); text == "" {
		return ""
	}
	return " (* " + uncomment(text) + " *)"
}

// uncomment keeps text from opening or closing a comment.
func uncomment(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "(*", "( *"), "*)", "* )")
}

func (t *stText) declare(group variables) {
	t.line("VAR%s", remark(group.title))
	t.indented(func() {
		for _, v := range group.list {
			text := v.name
			if !v.address.IsZero() {
				text += " AT " + v.address.String()
			}
			text += " : "
			if v.length > 0 {
				text += fmt.Sprintf("ARRAY [%d..%d] OF ", v.low, v.low+v.length-1)
			}
			t.line("%s%s%s;%s", text, v.typeName, initializer(v), remark(v.comment))
		}
	})
	t.line("END_VAR")
}

func initializer(v variable) string {
	values := make([]string, len(v.initial))
	for i, init := range v.initial {
		if values[i] = init.value.String(); v.isBlock {
			values[i] = string(init.pin) + " := " + values[i]
		}
	}
	switch list := strings.Join(values, ", "); {
	case list == "":
		return ""
	case v.isBlock:
		return " := (" + list + ")"
	case v.length > 0 && len(list) > lineWidth/2:
		return " := [\n  " + strings.Join(textwrap.Lines(list, lineWidth-10), "\n  ") + "]"
	case v.length > 0:
		return " := [" + list + "]"
	default:
		return " := " + list
	}
}
