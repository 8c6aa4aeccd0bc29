package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// chartBlocks returns the ports of a state machine, and a block for each module.
func chartBlocks(m *fsm.Machine) (outer ports, blocks []basicBlock) {
	scope := blockScope()
	byTag := map[string]variable{}
	for _, t := range m.Table.All() {
		v := variable{name: scope.Claim(t.Name), typeName: logic.Bool.String(), address: t.Address}
		if v.name != t.Name {
			v.comment = `"` + t.Name + `"`
		}
		byTag[t.Name] = v
	}
	outer = ports{lookUp(byTag, tag.Names(m.Table.Inputs)), lookUp(byTag, tag.Names(m.Table.Outputs))}
	for _, mod := range m.Modules {
		blocks = append(blocks, chartBlock(mod, tag.Names(mod.Reads(m.Table.Inputs)), byTag))
	}
	return outer, blocks
}

func lookUp(byTag map[string]variable, names []string) (vars []variable) {
	for _, name := range names {
		vars = append(vars, byTag[name])
	}
	return vars
}

// chartBlock puts REQ in every condition. A transition uses up the event, so
// the chart takes at most one in each scan, as the module does.
func chartBlock(m fsm.Module, inputs []string, byTag map[string]variable) basicBlock {
	b := basicBlock{name: m.Name, comment: "State machine " + m.Name, ports: ports{lookUp(byTag, inputs), lookUp(byTag, m.Outputs)}}
	scope := blockScope()
	for _, v := range slices.Concat(b.inputs, b.outputs) {
		scope.Claim(v.name)
	}
	rename := func(names []string) (legal []string) {
		for _, v := range lookUp(byTag, names) {
			legal = append(legal, v.name)
		}
		return legal
	}
	number := map[string]int{}
	for i, s := range m.States {
		var text strings.Builder
		for _, name := range rename(s.Set) {
			fmt.Fprintf(&text, "%s := TRUE;\n", name)
		}
		for _, name := range rename(s.Reset) {
			fmt.Fprintf(&text, "%s := FALSE;\n", name)
		}
		number[s.Name] = i
		b.states = append(b.states, chartState{scope.Claim(s.Name), scope.Claim("enter_" + s.Name), text.String(), true})
	}
	for i, s := range m.States {
		for _, t := range s.Transitions {
			var guard fsm.Guard
			for _, term := range t.When {
				guard = append(guard, fsm.Term{On: rename(term.On), Off: rename(term.Off)})
			}
			b.transitions = append(b.transitions, chartTransition{i, number[t.To], fmt.Sprintf("%s[%v]", request, guard)})
		}
	}
	if len(b.transitions) == 0 { // the DTD asks for one
		b.transitions = []chartTransition{{condition: request}}
	}
	return b
}
