package export

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/tag"
)

// programBlock returns a block that runs a program at each REQ.
func programBlock(original *logic.Program) basicBlock {
	p := flatten(original)
	scope := blockScope()
	for _, located := range []bool{true, false} { // tags choose their names first
		for i := range p.Slots {
			if s := &p.Slots[i]; s.Address.IsZero() != located {
				old := s.Name
				if s.Name = scope.Claim(old); located && s.Name != old {
					s.Comment = `"` + old + `" ` + s.Comment
				}
			}
		}
	}
	text := stText{Program: p.Program, depth: 1}
	text.body(iecname.Respell(p.Program, p.Body))
	b := basicBlock{
		name: "logic", comment: p.Comment,
		states:      []chartState{{name: scope.Claim("Idle")}, {scope.Claim("Scan"), scope.Claim("run_scan"), text.String(), true}},
		transitions: []chartTransition{{0, 1, request}, {1, 0, "1"}},
	}
	for i, s := range p.Slots {
		v := variable{
			name: s.Name, typeName: s.Type.String(), comment: s.Comment,
			address: s.Address, length: s.Len, initial: initialValues(s, ""),
		}
		switch {
		case s.Address.Area == tag.Input || logic.Ref(i) == p.cycle:
			b.inputs = append(b.inputs, v)
		case s.Address.Area == tag.Output:
			b.outputs = append(b.outputs, v)
		default:
			b.internal = append(b.internal, v)
		}
	}
	return b
}

// flat is a program within the limits of a basic block's algorithm: it calls
// no block, writes no input, and counts its arrays from 0.
type flat struct {
	*logic.Program
	original *logic.Program

	// Timers read clock, which advances by the input cycle in each scan.
	// Both are negative in a program without timers.
	clock, cycle logic.Ref
}

func flatten(p *logic.Program) flat {
	f := flat{Program: &logic.Program{Comment: p.Comment, Slots: slices.Clone(p.Slots)}, original: p, clock: -1, cycle: -1}
	if slices.ContainsFunc(p.Blocks, func(b logic.Block) bool { return b.Kind.IsTimer() }) {
		f.cycle = f.Add(logic.Slot{Name: "CYCLE", Type: logic.Time, Init: []int64{int64(p.Period)}, Comment: "the time since the last REQ"})
		f.clock = f.Add(logic.Slot{Name: "clock", Type: logic.Time, Comment: "the time since power-up"})
		f.Body = append(f.Body, assign(f.clock, logic.Binary{Op: logic.OpAdd, X: f.clock, Y: f.cycle}))
	}
	logic.Walk(p.Body, func(s logic.Stmt) {
		switch s := s.(type) {
		case logic.Assign:
			if r, ok := s.To.(logic.Ref); ok {
				f.copyIfInput(r)
			}
		case logic.For:
			f.copyIfInput(s.Counter)
		}
	})
	f.Body = append(f.Body, f.stmts(p.Body)...)
	return f
}

// copyIfInput turns an input into a variable that each scan loads from it.
func (f *flat) copyIfInput(r logic.Ref) {
	if input := f.Slots[r]; input.Address.Area == tag.Input {
		f.Slots[r] = logic.Slot{Name: input.Name + "_copy", Type: input.Type}
		f.Body = append(f.Body, assign(r, f.Add(input)))
	}
}

func (f *flat) stmts(body []logic.Stmt) []logic.Stmt {
	flattened := make([]logic.Stmt, len(body))
	for i, s := range body {
		flattened[i] = f.stmt(s)
	}
	return flattened
}

func (f *flat) stmt(s logic.Stmt) logic.Stmt {
	switch s := s.(type) {
	case logic.Assign:
		if element, ok := s.To.(logic.Element); ok {
			s.To = f.element(element)
		}
		return assign(s.To, f.expr(s.Value))
	case logic.If:
		return logic.If{Cond: f.expr(s.Cond), Then: f.stmts(s.Then), Else: f.stmts(s.Else)}
	case logic.Case:
		arms := slices.Clone(s.Arms)
		for i := range arms {
			arms[i].Body = f.stmts(arms[i].Body)
		}
		return logic.Case{On: f.expr(s.On), Arms: arms, Else: f.stmts(s.Else)}
	case logic.For:
		return logic.For{Counter: s.Counter, From: f.expr(s.From), To: f.expr(s.To), By: f.expr(s.By), Body: f.stmts(s.Body)}
	case logic.While:
		return logic.While{Cond: f.expr(s.Cond), Body: f.stmts(s.Body)}
	case logic.Call:
		block := f.original.Blocks[s.Block]
		pin := func(pin logic.Pin) logic.Ref { return f.original.Pin(s.Block, pin) }
		call := logic.Rung{Comment: block.Name + " : " + block.Kind.String()}
		for _, arg := range s.Args {
			call.Body = append(call.Body, assign(pin(arg.Pin), f.expr(arg.Value)))
		}
		call.Body = append(call.Body, spelledOut{f.Program, pin, f.clock}.block(block.Kind)...)
		return call
	case logic.Rung:
		s.Body = f.stmts(s.Body)
		return s
	default:
		return s
	}
}

func (f *flat) expr(x logic.Expr) logic.Expr {
	switch x := x.(type) {
	case logic.Element:
		return f.element(x)
	case logic.Unary:
		return logic.Unary{Op: x.Op, X: f.expr(x.X)}
	case logic.Binary:
		return logic.Binary{Op: x.Op, X: f.expr(x.X), Y: f.expr(x.Y)}
	case logic.Select:
		return logic.Select{Cond: f.expr(x.Cond), Then: f.expr(x.Then), Else: f.expr(x.Else)}
	case logic.Convert:
		return logic.Convert{To: x.To, X: f.expr(x.X)}
	default:
		return x
	}
}

func (f *flat) element(x logic.Element) logic.Element {
	x.Index = f.expr(x.Index)
	low := int64(f.Slots[x.Array].Low)
	if fixed, ok := x.Index.(logic.Const); ok {
		x.Index = logic.Const{Type: logic.DInt, Value: fixed.Value - low}
	} else if low != 0 {
		if f.TypeOf(x.Index) != logic.DInt {
			x.Index = logic.Convert{To: logic.DInt, X: x.Index}
		}
		x.Index = logic.Binary{Op: logic.OpSub, X: x.Index, Y: logic.Const{Type: logic.DInt, Value: low}}
	}
	return x
}
