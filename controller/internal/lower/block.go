package lower

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// codesysPins are CODESYS's names for the pins of the standard blocks.
var codesysPins = map[string]string{"RESET": "R", "RESET1": "R1", "SET": "S", "SET1": "S1", "LOAD": "LD"}

//go:embed codesys.st
var codesysSource string

// codesysBlocks are the standard blocks that differ in CODESYS.
var codesysBlocks = sync.OnceValue(func() []*syntax.POU { return syntax.ParseFile("CODESYS library", codesysSource).POUs })

// pou returns the POU of that name, or nil.
func (l *lowering) pou(name string) *syntax.POU {
	key := syntax.Key(name)
	if pou := l.pous[key]; pou != nil || !l.codesys() {
		return pou
	}
	for _, pou := range codesysBlocks() {
		if pou.Name == strings.TrimPrefix(key, "STANDARD.") {
			return pou
		}
	}
	return nil
}

// blockNamed knows TON, and also counters such as CTU_DINT.
func blockNamed(name string) (kind logic.Kind, count logic.Type, ok bool) {
	name = strings.TrimPrefix(syntax.Key(name), "STANDARD.")
	if kind, ok = logic.KindNamed(name); ok {
		return kind, logic.Int, true
	}
	prefix, suffix, _ := strings.Cut(name, "_")
	kind, ok = logic.KindNamed(prefix)
	count, typed := logic.TypeNamed(suffix)
	return kind, count, ok && typed && kind.IsCounter() && count.IsInteger()
}

// instantiateBlock declares a standard block, if typeName is one. In an array,
// its pins are arrays too, and each call copies them to and from a block.
func (l *lowering) instantiateBlock(v *variable, d *syntax.Var, typeName string) bool {
	kind, count, ok := blockNamed(typeName)
	if !ok {
		return false
	}
	var blocks []logic.BlockID
	for i := range max(v.copies.n, 1) {
		l.reserve(d, int64(len(kind.Pins())))
		name := v.name
		if v.copies.n > 0 {
			name = fmt.Sprintf("%s[%d]", name, v.copies.low+i)
		}
		id := l.prog.AddBlock(l.unique(name), kind)
		l.prog.Blocks[id].Comment = d.Comment
		if kind.IsCounter() {
			l.prog.Slots[l.prog.Pin(id, logic.PV)].Type = count
			l.prog.Slots[l.prog.Pin(id, logic.CV)].Type = count
		}
		blocks = append(blocks, id)
	}
	v.adoptBlocks(l.prog, blocks)
	return true
}

func (v *variable) adoptBlocks(p *logic.Program, blocks []logic.BlockID) {
	kind := p.Blocks[blocks[0]].Kind
	var decls []*syntax.Var
	for _, pin := range slices.Concat(kind.Inputs(), kind.Outputs()) {
		section := syntax.Output
		if slices.Contains(kind.Inputs(), pin) {
			section = syntax.Input
		}
		decls = append(decls, &syntax.Var{Name: string(pin), Section: section, Type: named(p.Slots[p.Pin(blocks[0], pin)].Type)})
	}
	v.record = newRecord(kind.String(), decls)
	v.blocks = blocks
	for _, d := range decls {
		if r := p.Pin(blocks[0], logic.Pin(d.Name)); v.copies.n == 0 {
			v.fields[d] = &variable{name: p.Slots[r].Name, typ: p.Slots[r].Type, ref: r}
		}
	}
}

// callBlock returns the statements that store the inputs of a standard block,
// and those that run it.
func (l *lowering) callBlock(at syntax.Node, self place, args []argument) (store, run []logic.Stmt) {
	v := self.v
	if self.index == nil {
		call := logic.Call{Block: v.blocks[0]}
		for _, a := range args {
			if !a.Output {
				call.Args = append(call.Args, logic.Arg{Pin: logic.Pin(a.decl.Name), Value: l.as(a.Value, a.value, v.fields[a.decl].typ)})
			}
		}
		return nil, []logic.Stmt{call}
	}
	store = l.capture(func() { l.storeInputs(self, args) })
	if c, constant := self.index.(logic.Const); constant {
		return store, l.callCopy(at, v, c.Value)
	}
	dispatch := logic.Case{On: self.index}
	for i := range v.copies.n {
		index := v.copies.low + i
		dispatch.Arms = append(dispatch.Arms, logic.Arm{Ranges: []logic.Range{{Low: index, High: index}}, Body: l.callCopy(at, v, index)})
	}
	return store, []logic.Stmt{dispatch}
}

func (l *lowering) callCopy(at syntax.Node, v *variable, index int64) []logic.Stmt {
	l.spend(at, len(v.decls))
	call := logic.Call{Block: v.blocks[index-v.copies.low]}
	results := l.capture(func() {
		for _, d := range v.decls {
			pin, p := logic.Pin(d.Name), l.member(at, place{v: v, index: long(index)}, d.Name)
			if d.Section == syntax.Input {
				call.Args = append(call.Args, logic.Arg{Pin: pin, Value: l.read(p).x})
			} else {
				l.write(at, p, l.prog.Pin(call.Block, pin))
			}
		}
	})
	return append([]logic.Stmt{call}, results...)
}
