package ladder

import (
	"cmp"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/lower"
	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

const maxPins = 500

// block is a function or an instance of a function block, in a translation.
type block struct {
	*element
	pou      *syntax.POU // if the project defines its type
	instance syntax.Expr // or else it is a function, with a box
	box      *syntax.Box
	started  bool
}

func (t *translation) block(e *element) *block {
	if b := t.blocks[e]; b != nil {
		return b
	}
	typeName, instance := e.attr("typeName"), e.attr("instanceName")
	b := &block{element: e, pou: t.pous[syntax.Key(typeName)]}
	switch {
	case typeName == "":
		syntax.Fail(e, "it has no typeName")
	case len(e.all("*", "variable")) > maxPins:
		syntax.Fail(e, "it has more than the limit of %d pins", maxPins)
	case b.pou != nil && b.pou.Kind == syntax.Function, b.pou == nil && lower.IsStandardFunction(typeName):
		b.box = &syntax.Box{Place: e.Place, Name: t.name(typeName, e)}
	case instance != "":
		b.instance = syntax.ParseExpr(instance, e.Place)
	case b.pou != nil && b.pou.Kind == syntax.Program, e.vendorData("fbdcalltype").text() == "action":
		b.instance = syntax.ParseExpr(typeName, e.Place)
	default: // which the lowering refuses by name
		b.box = &syntax.Box{Place: e.Place, Name: t.name(typeName, e)}
	}
	t.blocks[e] = b
	return b
}

func pinName(pin *node) string { return pin.attr("formalParameter") }

func isPin(pin *node, name string) bool { return strings.EqualFold(pinName(pin), name) }

func (b *block) inputs() []*node {
	return slices.Concat(b.all("inputVariables", "variable"), b.all("inOutVariables", "variable"))
}

func (b *block) input(name string) *node {
	for _, pin := range b.inputs() {
		if isPin(pin, name) {
			return pin
		}
	}
	return nil
}

// run emits the call of a block, after those that it needs, unless it has run.
// A block whose output leads back to its input reads the last scan's.
func (t *translation) run(e *element) {
	b := t.block(e)
	if b.started {
		return
	}
	b.started = true
	outer := t.walk
	defer func() { t.walk = outer }()
	t.walk = nil

	if code := e.vendorData("stcode").first("STCode"); code != nil && b.box != nil {
		t.execute(b, code)
		return
	}
	call := &syntax.Call{Place: e.Place, Callee: b.instance, Type: e.attr("typeName")}
	// CODESYS numbers the pins of its operators as it likes.
	byPosition := t.codesys() && b.box != nil && b.pou == nil
	for _, pin := range b.inputs() {
		x := t.input(e, pin)
		if x == nil && b.box != nil && !isPin(pin, "EN") {
			t.project.Warn(e, "nothing is wired to the input %s of %s, which has its initial value", pinName(pin), call.Type)
		}
		if x == nil || pinName(pin) != "" && slices.ContainsFunc(call.Args, func(a syntax.Arg) bool { return isPin(pin, a.Name) }) {
			continue
		}
		arg := syntax.Arg{Name: pinName(pin), Value: t.modified(e, pin, "", x)}
		if byPosition && !isPin(pin, "EN") {
			arg.Name = ""
		}
		call.Args = append(call.Args, arg)
	}
	if b.box == nil {
		t.emit(e, call)
	} else {
		call.Callee = &syntax.Name{Place: e.Place, Name: call.Type}
		b.box.Value = call
		t.emit(e, b.box)
	}
	// CODESYS writes a variable beside its pin.
	for _, pin := range b.all("outputVariables", "variable") {
		if to := pin.first("connectionPointOut", "expression"); to.text() != "" {
			t.emit(e, t.ifEnabled(e, pin, t.assignment(e, pin, "", parse(to), b.read(pinName(pin), pin.Place))))
		}
	}
}

// execute translates CODESYS's box of Structured Text, whose ENO is its EN.
func (t *translation) execute(b *block, code *node) {
	if b.box.Value = t.input(b.element, b.input("EN")); b.box.Value == nil {
		b.box.Value = syntax.Bool(b.Place, true)
	}
	t.emit(b.element, b.box)
	t.emit(b.element, syntax.When(b.read("", b.Place), &syntax.Script{Place: code.Place, Body: syntax.ParseBody(code.source())}))
}

// output returns what a connection takes from a block.
func (t *translation) output(e *element, connection *node) syntax.Expr {
	b := t.block(e)
	if !t.ranked {
		t.run(e)
	}
	pin := b.outputPin(connection, t.codesys())
	if through := b.input(pinName(pin)); through != nil && pinName(pin) != "" {
		// VAR_IN_OUT: the variable that went in comes out.
		if x := t.input(e, through); x != nil {
			return x
		}
		syntax.Fail(through, "%s is VAR_IN_OUT, and needs a variable", pinName(pin))
	}
	return t.modified(e, pin, "", b.read(pinName(pin), connection.Place))
}

// outputPin finds the pin at which a connection starts: by its name, else by
// where the wire is drawn, else as the first.
func (b *block) outputPin(connection *node, codesys bool) *node {
	pins := slices.Concat(b.all("outputVariables", "variable"), b.all("inOutVariables", "variable"))
	name, points := pinName(connection), connection.all("position")
	var first *node
	for _, pin := range pins {
		offset := pin.first("connectionPointOut", "relPosition").point()
		drawn := len(points) > 0 && points[len(points)-1].point() == point{b.at.x + offset.x, b.at.y + offset.y}
		if name != "" && isPin(pin, name) || name == "" && drawn {
			return pin
		}
		if codesys || !isPin(pin, "ENO") {
			first = cmp.Or(first, pin)
		}
	}
	// CODESYS may give the name of the variable that the first output goes to.
	if name != "" && !codesys || len(pins) == 0 {
		syntax.Fail(connection, "it is wired to the output %q of %s, which has none of that name", name, b.title)
	}
	return cmp.Or(first, pins[0])
}

// read returns an expression for one of a block's outputs.
func (b *block) read(name string, at syntax.Place) syntax.Expr {
	if b.box == nil {
		return &syntax.Member{Place: at, X: b.instance, Name: name}
	}
	// Editors name a function's result in several ways.
	declared := func(v *syntax.Var) bool { return v.Section == syntax.Output && strings.EqualFold(v.Name, name) }
	if (!strings.EqualFold(name, "ENO") || b.vendorData("stcode") != nil) && (b.pou == nil || !slices.ContainsFunc(b.pou.Vars, declared)) {
		name = ""
	}
	if !slices.Contains(b.box.Pins, name) {
		b.box.Pins = append(b.box.Pins, name)
	}
	return &syntax.Wire{Place: at, Box: b.box, Pin: name}
}

// ifEnabled makes a statement that stores an output of e depend on its ENO, so
// that a block that does not run leaves the variable as it is.
func (t *translation) ifEnabled(e *element, output *node, s syntax.Stmt) syntax.Stmt {
	if e.name != "block" || t.codesys() && isPin(output, "ENO") {
		return s
	}
	b := t.block(e)
	if en := b.input("EN").first("connectionPointIn"); en.first("connection") == nil && en.text() == "" {
		return s
	}
	return syntax.When(b.read("ENO", output.Place), s)
}
