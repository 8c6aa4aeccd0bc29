package ladder_test

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/internal/waves"
	"github.com/understudy-plc/understudy/controller/ladder"
)

// drawing builds the XML of a diagram, one element to a line. A wire is the
// XML of a connection, so wires added together are parallel branches.
type drawing struct {
	body  strings.Builder
	count int
	x, y  int // of the next elements

	vars, pous, root, header string
}

const rail = `<connection refLocalId="0"/>`

func wireFrom(id int) string { return fmt.Sprintf(`<connection refLocalId="%d"/>`, id) }

// pin returns the wire from one of a block's outputs.
func pin(block, name string) string {
	return strings.Replace(block, "/>", ` formalParameter="`+name+`"/>`, 1)
}

func (d *drawing) add(kind, attrs, content string) string {
	d.count++
	fmt.Fprintf(&d.body, "<%s localId=\"%d\" %s><position x=\"%d\" y=\"%d\"/>%s</%[1]s>\n", kind, d.count, attrs, d.x, d.y, content)
	return wireFrom(d.count)
}

func (d *drawing) at(x, y int) *drawing {
	d.x, d.y = x, y
	return d
}

func in(wires string) string { return "<connectionPointIn>" + wires + "</connectionPointIn>" }

var marks = map[byte]string{
	'/': `negated="true"`, '+': `edge="rising"`, '-': `edge="falling"`, '!': `storage="set"`, '?': `storage="reset"`,
}

// marked splits "/a" into a name and the attribute that the mark stands for.
func marked(text string) (name, attrs string) {
	if attrs, ok := marks[text[0]]; ok {
		return text[1:], attrs
	}
	return text, ""
}

func (d *drawing) wired(kind, holder, text, wires string) string {
	name, attrs := marked(text)
	return d.add(kind, attrs, fmt.Sprintf("%s<%s>%s</%[2]s>", in(wires), holder, name))
}

func (d *drawing) contact(text, wires string) string {
	return d.wired("contact", "variable", text, wires)
}
func (d *drawing) coil(text, wires string) string { return d.wired("coil", "variable", text, wires) }
func (d *drawing) out(text, wires string) {
	d.wired("outVariable", "expression", text, wires)
}

func (d *drawing) value(text string) string {
	return d.add("inVariable", "", "<expression>"+html.EscapeString(text)+"</expression>")
}

// block draws "TON t" or "ADD", which attributes may follow. Outputs are names,
// each perhaps with "=variable", and inputs are names and wires in turn.
func (d *drawing) block(heading, outputs string, inputs ...string) string {
	var attrs, content string
	for i, word := range strings.Fields(heading) {
		if !strings.Contains(word, "=") {
			word = fmt.Sprintf("%s=%q", []string{"typeName", "instanceName"}[i], word)
		}
		attrs += " " + word
	}
	for i := 0; i < len(inputs); i += 2 {
		name, mark := marked(inputs[i])
		content += fmt.Sprintf(`<variable formalParameter="%s" %s>%s</variable>`, name, mark, in(inputs[i+1]))
	}
	content = "<inputVariables>" + content + "</inputVariables><outputVariables>"
	for output := range strings.FieldsSeq(outputs) {
		name, mark := marked(output)
		name, to, _ := strings.Cut(name, "=")
		content += fmt.Sprintf(`<variable formalParameter="%s" %s><connectionPointOut><expression>%s</expression></connectionPointOut></variable>`, name, mark, to)
	}
	return d.add("block", attrs, content+"</outputVariables>")
}

// variables declares "name:TYPE" or "name:TYPE:address".
func variables(list, decls string) string {
	text := ""
	for decl := range strings.FieldsSeq(decls) {
		parts := append(strings.Split(decl, ":"), "")
		text += fmt.Sprintf(`<variable name="%s" address="%s"><type><derived name="%s"/></type></variable>`, parts[0], parts[2], parts[1])
	}
	return fmt.Sprintf("<%s>%s</%[1]s>", list, text)
}

func pou(kind, name, face, language, body string) string {
	return fmt.Sprintf(`<pou name="%s" pouType="%s"><interface>%s</interface><body><%s>%s</%[4]s></body></pou>`, name, kind, face, language, body)
}

func (d *drawing) diagram() string { return `<leftPowerRail localId="0"/>` + "\n" + d.body.String() }

// project has the element with the id n on line n+1.
func (d *drawing) project() []byte {
	face := variables("localVars", "a:BOOL:%IX0.0 b:BOOL:%IX0.1 c:BOOL:%IX0.2 n:INT:%IW0 p:BOOL:%QX0.0 q:BOOL:%QX0.1 r:BOOL:%QX0.2 m:INT:%QW0 "+d.vars)
	return []byte("<project " + d.root + ">" + d.header + "<types><pous>" + pou("program", "Main", face, "LD", d.diagram()) + d.pous +
		`</pous></types><instances><configurations><configuration><resource><task name="t" interval="T#1s">` +
		`<pouInstance name="i" typeName="Main"/></task></resource></configuration></configurations></instances></project>`)
}

func (d *drawing) fromCodesys() { d.header = `<fileHeader productName="CODESYS"/>` }
func (d *drawing) fromBeremiz() { d.root = `xmlns:ns1="http://www.plcopen.org/xml/tc6.xsd"` }

func read(data []byte, order ladder.Order) (c controller.Controller, warnings string, err error) {
	c, err = ladder.Read("x.xml", data, ladder.Options{Order: order, Warn: func(w string) { warnings += w + "\n" }})
	return c, warnings, err
}

// expect checks the outputs, and returns the warnings.
func expect(t *testing.T, data []byte, order ladder.Order, inputs, want string) string {
	t.Helper()
	c, warnings, err := read(data, order)
	got := ""
	if err == nil {
		got, err = waves.Run(c, inputs, want)
	}
	if got != want {
		t.Errorf("with %s: got %s, %v; want %s", inputs, got, err, want)
	}
	return warnings
}
