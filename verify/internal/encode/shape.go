package encode

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// A cell that has grown this often gets all the bits of its type, and after
// this many rounds no cell that a scan writes is taken for a constant.
const (
	maxGrowth    = 4
	patientRound = 8
)

// shape is the room that a cell needs between scans.
type shape struct {
	typ    logic.Type
	init   value
	width  int // 0 for a cell that always holds init
	signed bool
	scale  int64
	growth int

	age    bool // the cell is a timer's start
	fresh  bool // nothing reads the cell before the scan sets it
	counts bool
	tick   int64
}

func (e *Encoder) declare(u *Unit) {
	p := u.Program
	for r, slot := range p.Slots {
		for i := range max(slot.Len, 1) {
			var init int64
			if i < len(slot.Init) {
				init = slot.Type.Wrap(slot.Init[i])
			}
			e.shapes[u.cellOf[r]+Cell(i)] = shape{typ: slot.Type, init: constant(slot.Type, init)}
		}
	}
	at := func(r logic.Ref) *shape { return &e.shapes[u.Cell(r)] }
	e.shapes[u.Fault] = shape{init: number(0), fresh: true}
	e.shapes[u.Overrun] = e.shapes[u.Fault]
	for _, r := range inputsOf(p) {
		at(r).fresh = true
	}
	for id, b := range p.Blocks {
		pin := func(pin logic.Pin) *shape { return at(p.Pin(logic.BlockID(id), pin)) }
		switch {
		case b.Kind.IsTimer():
			*pin(logic.Start) = shape{init: number(0), scale: 1, age: true, counts: true, tick: 1}
			pin(logic.ET).counts, pin(logic.ET).tick = true, int64(e.Period)
		case b.Kind.IsCounter():
			pin(logic.CV).counts = true
		}
	}
	logic.Walk(p.Body, func(s logic.Stmt) {
		if r, by, ok := increment(s); ok && !p.Slots[r].Type.IsReal() {
			at(r).counts, at(r).tick = true, by
		}
	})
}

// increment recognises n := n + 1 and its like, with which a program counts
// for itself. Any answer is sound: it only tells the search where to leap.
func increment(s logic.Stmt) (r logic.Ref, by int64, ok bool) {
	assign, _ := s.(logic.Assign)
	r, scalar := assign.To.(logic.Ref)
	if !scalar {
		return 0, 0, false
	}
	logic.WalkExpr(assign.Value, func(x logic.Expr) {
		sum, _ := x.(logic.Binary)
		if sum.Op == logic.OpAdd && sum.Y == logic.Expr(r) {
			sum.X, sum.Y = sum.Y, sum.X
		}
		if step, fixed := sum.Y.(logic.Const); fixed && sum.X == logic.Expr(r) {
			switch sum.Op {
			case logic.OpAdd:
				by, ok = step.Value, true
			case logic.OpSub:
				by, ok = -step.Value, true
			}
		}
	})
	return r, by, ok
}

// grow makes room for what the scan left in cell c, and reports whether there
// was too little.
func (h *shape) grow(s *scan, c Cell, round int) bool {
	old, next := *h, s.cells[c]
	switch {
	case h.fresh:
		return false
	case h.age:
		h.width = max(h.width, s.longest[c])
		return h.width != old.width
	case h.width == 0 && next.is(h.init) && (round < patientRound || !s.written[c]):
		return false
	}
	now := h.init
	if h.width > 0 {
		now = value{word: circuit.Word(s.Variable(h.width)).Wrap(h.width, h.signed), scale: h.scale}
	}
	x, y, scale := align(s.Circuit, now, next)
	h.scale = max(scale, 1)
	h.signed = x.Sign() != circuit.False || y.Sign() != circuit.False
	if h.width = max(len(x), len(y), 2); !h.signed {
		h.width--
	}
	if h.width == old.width && h.signed == old.signed && h.scale == old.scale {
		return false
	}
	if h.growth++; h.growth > maxGrowth || h.width > h.typ.Bits() {
		h.width, h.signed, h.scale = h.typ.Bits(), isSigned(h.typ), 1
	}
	return true
}

func (v value) is(w value) bool {
	zero := circuit.Word{circuit.False}
	return slices.Equal(v.word, w.word) && (v.scale == w.scale || slices.Equal(v.word, zero))
}
