package export

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/tag"
)

// variables is one VAR section. matiec does not let located variables share
// one with others.
type variables struct {
	title string
	list  []variable
}

// variable is the declaration of a slot or a block.
type variable struct {
	name, typeName, comment string
	address                 tag.Address
	low, length             int // of an array
	isBlock                 bool
	initial                 []initialValue
}

type initialValue struct {
	pin   logic.Pin // of a block
	value logic.Const
}

// declarations sorts a program's slots and blocks into sections.
func declarations(p *logic.Program) []variables {
	const inputs, outputs, located, memory, blocks = 0, 1, 2, 3, 4
	groups := []variables{{title: "inputs"}, {title: "outputs"}, {title: "located memory"}, {title: "memory"}, {title: "timers, counters and other blocks"}}
	groupOf := map[tag.Area]int{tag.Input: inputs, tag.Output: outputs, tag.Memory: located, 0: memory}
	for i, s := range p.Slots {
		if _, _, isPin := p.PinAt(logic.Ref(i)); isPin {
			continue
		}
		v := variable{name: s.Name, typeName: s.Type.String(), comment: s.Comment, address: s.Address, low: s.Low, length: s.Len}
		v.initial = initialValues(s, "")
		group := &groups[groupOf[s.Address.Area]]
		group.list = append(group.list, v)
	}
	for i, b := range p.Blocks {
		id := logic.BlockID(i)
		v := variable{name: b.Name, typeName: iecname.BlockType(p, id), comment: b.Comment, isBlock: true}
		for _, pin := range slices.Concat(b.Kind.Inputs(), b.Kind.Outputs()) {
			v.initial = append(v.initial, initialValues(p.Slots[p.Pin(id, pin)], pin)...)
		}
		groups[blocks].list = append(groups[blocks].list, v)
	}
	return slices.DeleteFunc(groups, func(g variables) bool { return len(g.list) == 0 })
}

func initialValues(s logic.Slot, pin logic.Pin) (values []initialValue) {
	if !slices.ContainsFunc(s.Init, func(v int64) bool { return v != 0 }) {
		return nil
	}
	for _, v := range s.Init {
		values = append(values, initialValue{pin, logic.Const{Type: s.Type, Value: s.Type.Wrap(v)}})
	}
	return values
}
