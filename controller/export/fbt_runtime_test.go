package export_test

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
)

// This file runs exported blocks by the rules of IEC 61499-1, from their XML
// alone. Data moves only with the events that it is tied to.

type fbType struct {
	EventInputs  []fbEvent `xml:"InterfaceList>EventInputs>Event"`
	EventOutputs []fbEvent `xml:"InterfaceList>EventOutputs>Event"`
	Inputs       []fbVar   `xml:"InterfaceList>InputVars>VarDeclaration"`
	Outputs      []fbVar   `xml:"InterfaceList>OutputVars>VarDeclaration"`
	Internal     []fbVar   `xml:"BasicFB>InternalVars>VarDeclaration"`
	States       []struct {
		fbPlace
		Name    string `xml:",attr"`
		Actions []struct {
			Algorithm string `xml:",attr"`
			Output    string `xml:",attr"`
		} `xml:"ECAction"`
	} `xml:"BasicFB>ECC>ECState"`
	Transitions []struct {
		fbPlace
		fbConnection
		Condition string `xml:",attr"`
	} `xml:"BasicFB>ECC>ECTransition"`
	Algorithms []struct {
		Name string `xml:",attr"`
		ST   struct {
			Text string `xml:",attr"`
		}
	} `xml:"BasicFB>Algorithm"`
	Blocks []struct {
		Name string `xml:",attr"`
		Type string `xml:",attr"`
	} `xml:"FBNetwork>FB"`
	Events []fbConnection `xml:"FBNetwork>EventConnections>Connection"`
	Data   []fbConnection `xml:"FBNetwork>DataConnections>Connection"`
}

type fbEvent struct {
	Name string `xml:",attr"`
	With []struct {
		Var string `xml:",attr"`
	}
}

type fbVar struct {
	Name         string `xml:",attr"`
	Type         string `xml:",attr"`
	ArraySize    int    `xml:",attr"`
	InitialValue string `xml:",attr"`
	Comment      string `xml:",attr"`
}

type fbConnection struct {
	Source      string `xml:",attr"`
	Destination string `xml:",attr"`
}

type fbPlace struct {
	X int `xml:"x,attr"`
	Y int `xml:"y,attr"`
}

// fbInstance is a block with its variables. Its conditions and algorithms are
// the arms of one Structured Text program.
type fbInstance struct {
	fbType
	t       *testing.T
	machine *logic.Machine
	state   string
}

func newFBInstance(t *testing.T, block export.BlockType) *fbInstance {
	b := &fbInstance{t: t}
	if err := xml.Unmarshal(block.XML, &b.fbType); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	text.WriteString("PROGRAM fb_program VAR fb_holds AT %QX0.0 : BOOL; END_VAR VAR fb_arm : INT;\n")
	for _, v := range slices.Concat(b.Inputs, b.Outputs, b.Internal) {
		if v.ArraySize > 0 {
			v.Type = fmt.Sprintf("ARRAY [0..%d] OF %s", v.ArraySize-1, v.Type)
		}
		if v.InitialValue != "" {
			v.Type += " := " + v.InitialValue
		}
		fmt.Fprintf(&text, "%s : %s;\n", v.Name, v.Type)
	}
	text.WriteString("END_VAR CASE fb_arm OF -1: ;\n")
	for i, tr := range b.Transitions {
		guard := "TRUE"
		if _, rest, ok := strings.Cut(tr.Condition, "["); ok {
			guard = strings.TrimSuffix(rest, "]")
		}
		fmt.Fprintf(&text, "%d: fb_holds := %s;\n", i, guard)
	}
	for i, a := range b.Algorithms {
		fmt.Fprintf(&text, "%d: %s\n", len(b.Transitions)+i, a.ST.Text)
	}
	text.WriteString("END_CASE; END_PROGRAM")
	c, err := st.Read(block.Name+".st", []byte(text.String()), st.Options{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, &text)
	}
	running, err := c.Start()
	if err != nil {
		t.Fatal(err)
	}
	if b.machine = running.(*logic.Machine); len(b.States) > 0 {
		b.state = b.States[0].Name
	}
	return b
}

func (b *fbInstance) ref(name string) logic.Ref {
	i := slices.IndexFunc(b.machine.Program().Slots, func(s logic.Slot) bool { return s.Name == name })
	if i < 0 {
		b.t.Fatalf("there is no variable %s", name)
	}
	return logic.Ref(i)
}

func (b *fbInstance) run(arm int) bool {
	b.machine.Set(b.ref("fb_arm"), int64(arm))
	image := b.machine.Program().Tags().NewImage()
	if err := b.machine.Scan(0, image); err != nil {
		b.t.Fatal(err)
	}
	return image.Out[0] != 0
}

// receive takes transitions until none is open. The first uses up the event.
func (b *fbInstance) receive(event string, emit func(event string)) {
	for i := 0; i < len(b.Transitions); i++ {
		tr := b.Transitions[i]
		needs, _, _ := strings.Cut(tr.Condition, "[")
		if tr.Source != b.state || needs != "" && needs != "1" && needs != event || !b.run(i) {
			continue
		}
		b.state, event, i = tr.Destination, "", -1
		for _, s := range b.States {
			for _, action := range s.Actions {
				if s.Name == b.state {
					b.perform(action.Algorithm)
					emit(action.Output)
				}
			}
		}
	}
}

func (b *fbInstance) perform(algorithm string) {
	for i, a := range b.Algorithms {
		if a.Name == algorithm {
			b.run(len(b.Transitions) + i)
		}
	}
}

// fbNetwork is a running composite block.
type fbNetwork struct {
	blocks map[string]*fbInstance // the composite itself has no name
	sent   map[string]int64       // what each source last put on its connections
}

func newFBNetwork(t *testing.T, types []export.BlockType) *fbNetwork {
	n := &fbNetwork{blocks: map[string]*fbInstance{"": newFBInstance(t, types[0])}, sent: map[string]int64{}}
	for _, fb := range n.blocks[""].Blocks {
		n.blocks[fb.Name] = newFBInstance(t, types[slices.IndexFunc(types, func(b export.BlockType) bool { return b.Name == fb.Type })])
	}
	return n
}

func pinOf(block, pin string) string { return strings.TrimPrefix(block+"."+pin, ".") }

func tiedTo(events []fbEvent, name string) (vars []string) {
	for _, e := range events {
		for _, with := range e.With {
			if e.Name == name {
				vars = append(vars, with.Var)
			}
		}
	}
	return vars
}

// send passes on an event that a block emits, or that the composite receives.
func (n *fbNetwork) send(block, event string) {
	outer, from := n.blocks[""], n.blocks[block]
	for _, v := range tiedTo(slices.Concat(from.EventInputs, from.EventOutputs), event) {
		n.sent[pinOf(block, v)] = from.machine.Get(from.ref(v))
	}
	for _, c := range outer.Events {
		if c.Source != pinOf(block, event) {
			continue
		}
		name, event, inner := strings.Cut(c.Destination, ".")
		if !inner {
			name, event = "", name
		}
		to := n.blocks[name]
		for _, v := range tiedTo(slices.Concat(to.EventInputs, to.EventOutputs), event) {
			for _, d := range outer.Data {
				if value, ok := n.sent[d.Source]; ok && d.Destination == pinOf(name, v) {
					to.machine.Set(to.ref(v), value)
				}
			}
		}
		to.receive(event, func(event string) { n.send(name, event) })
	}
}
