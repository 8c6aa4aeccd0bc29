package export

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/internal/iecname"
)

// BlockType is an IEC 61499 function block type. Tools look for it in a file
// called Name + ".fbt".
type BlockType struct {
	Name string
	XML  []byte
}

// FunctionBlocks returns a controller as IEC 61499 function blocks: a composite
// one, named as close to name as can be, and then the basic ones within it.
//
// The event REQ runs one scan, and CNF tells of new outputs. Each module of a
// state machine becomes a block whose chart has its states. Any other program
// becomes one block that runs it as an algorithm.
func FunctionBlocks(c controller.Controller, name string) ([]BlockType, error) {
	p, err := c.Lower()
	if err != nil {
		return nil, err
	}
	if err := p.Check(); err != nil {
		return nil, err
	}
	var outer ports
	var inner []basicBlock
	if m, ok := c.(*fsm.Machine); ok {
		outer, inner = chartBlocks(m)
	} else {
		block := programBlock(p)
		outer, inner = block.ports, []basicBlock{block}
	}
	var typeNames iecname.Scope
	name = typeNames.Claim(name)
	instances := blockScope()
	for _, v := range slices.Concat(outer.inputs, outer.outputs) {
		instances.Claim(v.name)
	}
	types := make([]BlockType, 1, 1+len(inner))
	for i := range inner {
		b := &inner[i]
		b.name, b.typeName = instances.Claim(b.name), typeNames.Claim(name+"_"+b.name)
		types = append(types, blockType(b.typeName, b.comment, b.ports, b.body()))
	}
	comment := "Send REQ every " + p.Period.String() + ". " + p.Comment
	types[0] = blockType(name, comment, outer, network(inner))
	return types, nil
}

// The events of every block.
const (
	request = "REQ"
	confirm = "CNF"
)

// blockScope returns a scope without the events' names, and without the words
// that IEC 61499 and 4diac reserve beyond those of IEC 61131-3.
func blockScope() *iecname.Scope {
	scope := new(iecname.Scope)
	for _, word := range strings.Fields(request + " " + confirm +
		" ALGORITHM END_ALGORITHM METHOD END_METHOD EVENT THIS SUPER CHAR WCHAR LTIME LDATE LDT LTOD T D LD") {
		scope.Claim(word)
	}
	return scope
}

// ports are the data inputs and outputs of a block.
type ports struct{ inputs, outputs []variable }

// basicBlock is a basic function block, and its instance in the composite.
type basicBlock struct {
	name, typeName, comment string
	ports
	internal    []variable
	states      []chartState
	transitions []chartTransition // those of one state in order of priority
}

// chartState runs its algorithm, if it has one, when it is entered.
type chartState struct {
	name, algorithm, text string
	confirms              bool
}

type chartTransition struct {
	from, to  int
	condition string
}

func blockType(name, comment string, p ports, body element) BlockType {
	event := func(name, comment string, with []variable) element {
		e := el("Event", "Name", name, "Type", "Event", "Comment", comment)
		for _, v := range with {
			e.children = append(e.children, el("With", "Var", v.name))
		}
		return e
	}
	root := el("FBType", "Name", name, "Comment", oneLine(comment)).with(
		el("Identification", "Standard", "61499-2"),
		// A fixed date gives the same file each time.
		el("VersionInfo", "Organization", "Understudy", "Version", "1.0", "Author", "Understudy", "Date", "1970-01-01"),
		el("InterfaceList").with(
			el("EventInputs").with(event(request, "Run one scan", p.inputs)),
			el("EventOutputs").with(event(confirm, "The outputs may have changed", p.outputs)),
		).with(varList("InputVars", p.inputs)...).with(varList("OutputVars", p.outputs)...),
		body,
	)
	var text bytes.Buffer
	_ = writeXML(&text, root) // a Buffer does not fail
	return BlockType{name, text.Bytes()}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// listOf returns a list, or nothing, since the DTD allows no empty one.
func listOf(name string, items []element) []element {
	if len(items) == 0 {
		return nil
	}
	return []element{el(name).with(items...)}
}

func varList(name string, vars []variable) []element {
	items := make([]element, len(vars))
	for i, v := range vars {
		attributes := []string{"Name", v.name, "Type", v.typeName}
		if v.length > 0 {
			attributes = append(attributes, "ArraySize", strconv.Itoa(v.length))
		}
		if value := oneLine(strings.TrimPrefix(initializer(v), " := ")); value != "" {
			attributes = append(attributes, "InitialValue", value)
		}
		if comment := oneLine(v.address.String() + " " + v.comment); comment != "" {
			attributes = append(attributes, "Comment", comment)
		}
		items[i] = el("VarDeclaration", attributes...)
	}
	return listOf(name, items)
}

func (b *basicBlock) body() element {
	states, labels := layOutChart(b.states, b.transitions)
	var chart, algorithms []element
	for i, s := range b.states {
		var action []string
		if s.text != "" {
			action = append(action, "Algorithm", s.algorithm)
			algorithms = append(algorithms, el("Algorithm", "Name", s.algorithm).with(el("ST", "Text", s.text)))
		}
		if s.confirms {
			action = append(action, "Output", confirm)
		}
		state := states[i].place(el("ECState", "Name", s.name))
		if len(action) > 0 {
			state = state.with(el("ECAction", action...))
		}
		chart = append(chart, state)
	}
	for i, t := range b.transitions {
		chart = append(chart, labels[i].place(el("ECTransition",
			"Source", b.states[t.from].name, "Destination", b.states[t.to].name, "Condition", t.condition)))
	}
	return el("BasicFB").with(varList("InternalVars", b.internal)...).with(el("ECC").with(chart...)).with(algorithms...)
}

// network stacks the blocks in a column, and joins each pin to the composite's
// pin of the same name.
func network(blocks []basicBlock) element {
	var instances, events, data []element
	var wires int
	connect := func(from, to string) element {
		wires++ // each turns at a distance of its own, so that none hides another
		return el("Connection", "Source", from, "Destination", to, "dx1", strconv.Itoa(wires*wireGap))
	}
	for _, b := range blocks {
		events = append(events, connect(request, b.name+"."+request))
		for _, v := range b.inputs {
			data = append(data, connect(v.name, b.name+"."+v.name))
		}
	}
	at := spot{margin + wires*wireGap, margin}
	wires = 0
	for _, b := range blocks {
		instances = append(instances, at.place(el("FB", "Name", b.name, "Type", b.typeName)))
		at.y += (max(len(b.inputs), len(b.outputs)) + blockLines) * lineHeight
		events = append(events, connect(b.name+"."+confirm, confirm))
		for _, v := range b.outputs {
			data = append(data, connect(b.name+"."+v.name, v.name))
		}
	}
	return el("FBNetwork").with(instances...).with(listOf("EventConnections", events)...).with(listOf("DataConnections", data)...)
}
