package lower

import (
	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// wireKey names an output of a box in a diagram.
type wireKey struct {
	box *syntax.Box
	pin string
}

// box evaluates a box, and stores its outputs in the slots of its wires.
func (l *lowering) box(b *syntax.Box) {
	out := l.evaluate(b)
	for _, pin := range b.Pins {
		v := l.output(b, out, pin)
		switch p := l.wireSlot(wireKey{b, pin}, v); {
		case v.whole == nil:
			l.write(b, p, convert(v.x, v.typ, p.typ()))
		case v.whole.v != p.v:
			l.assign(b, p, v)
		}
	}
}

func (l *lowering) evaluate(b *syntax.Box) outputs {
	if call, ok := b.Value.(*syntax.Call); ok {
		return l.function(call)
	}
	return outputs{resultPin: l.scalar(b.Value)}
}

func (l *lowering) output(b *syntax.Box, out outputs, pin string) value {
	v, ok := out[syntax.Key(pin)]
	if !ok {
		syntax.Fail(b, "the function has no output %q", pin)
	}
	return v
}

// wireSlot returns where a wire's value is kept. The first call gives that
// the type of v.
func (l *lowering) wireSlot(key wireKey, v value) place {
	self := l.frame.self
	if self.v.wires == nil {
		self.v.wires = map[wireKey]*variable{}
	}
	w := self.v.wires[key]
	switch {
	case w != nil:
	case v.whole != nil:
		w = v.whole.v // the copy that the call made
	default:
		name := (&syntax.Wire{Box: key.box, Pin: key.pin}).String()
		w = &variable{name: l.fieldName(self.v, &syntax.Var{Name: name}), copies: self.v.copies, typ: v.typ, untyped: v.untyped}
		w.ref = l.slot(w, &syntax.Var{Place: key.box.Place})
	}
	if self.v.wires[key] = w; !w.single() {
		return place{v: w}
	}
	return place{v: w, index: self.index}
}

// wire reads a wire. One that is read before its box has run, as in a feedback
// loop, holds the value of the last scan; its type is then found by a trial.
func (l *lowering) wire(x *syntax.Wire) value {
	key := wireKey{x.Box, x.Pin}
	if l.frame.self.v.wires[key] != nil {
		return l.read(l.wireSlot(key, value{}))
	}
	if l.probing[x.Box] {
		return blank
	}
	defer l.nest(x)()
	l.probing[x.Box] = true
	var v value
	l.capture(func() { v = l.output(x.Box, l.evaluate(x.Box), x.Pin) })
	delete(l.probing, x.Box)
	if v.untyped && len(l.probing) > 0 {
		return v // the rest of the loop may yet give it a type
	}
	if v.blank {
		v = boolean(logic.BoolConst(false))
	}
	return l.read(l.wireSlot(key, v))
}
