package verify

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// evaluate returns the truth of a literal for the inputs of a first scan.
func evaluate(sys *encode.System, inputs []int64, l circuit.Lit) bool {
	on := make([]bool, len(sys.Nodes))
	set := func(bits []circuit.Lit, v int64) {
		for i, bit := range bits {
			on[bit.Node()] = v>>i&1 == 1
		}
	}
	for i, bits := range sys.Inputs {
		set(bits, inputs[i])
	}
	for _, r := range sys.Registers {
		set(r.Bits, r.Init)
	}
	truth := func(l circuit.Lit) bool { return on[l.Node()] != l.Negated() }
	for i, n := range sys.Nodes {
		switch n.Kind {
		case circuit.Gate:
			on[i] = truth(n.A) && truth(n.B)
		case circuit.Test, circuit.Product:
			on[i] = truth(n.A)
		}
	}
	return truth(l)
}

// agrees checks that the circuit of a program computes what the engine does.
// The program reads x and y and writes got, whose value the engine then feeds
// back as a third input for the circuit to compare.
func agrees(t *testing.T, in, out logic.Type, body func(p *logic.Program, x, y, got logic.Ref) []logic.Stmt) {
	t.Helper()
	p := &logic.Program{Period: testPeriod}
	x, y := located(p, "x", "%IL0", in), located(p, "y", "%IL1", in)
	want, got := located(p, "want", "%IL2", out), p.Add(logic.Slot{Name: "got", Type: out})
	p.Body = body(p, x, y, got)
	l := &encode.Layout{Period: testPeriod, Assume: encode.Fixed, Inputs: []logic.Type{in, in, out}}
	u := l.Add(p, []int{0, 1, 2})
	enc, err := encode.New(t.Context(), l)
	if err != nil {
		t.Fatal(err)
	}
	sys, err := enc.System(t.Context(), nil, true)
	if err != nil {
		t.Fatal(err)
	}
	wrong, faults := sys.Broken(encode.Claim{A: u.Cell(got), B: u.Cell(want)}), sys.Broken(never(u.Fault).Claim)

	corners := []int64{0, 1, -1, 2, 3, 7, 8, 16, 64, -5, 1 << (in.Bits() - 1), 1<<(in.Bits()-1) - 1, 0x7f800000, 0x7fc00000}
	random, m, image := rand.New(rand.NewPCG(1, 2)), compile(t, p), p.Tags().NewImage()
	for range 40 {
		for i := range 2 {
			if image.In[i] = corners[random.IntN(len(corners))]; random.IntN(3) == 0 {
				image.In[i] = int64(random.Uint64()) >> random.IntN(64)
			}
			image.In[i] = asTag(in, image.In[i])
		}
		m.Reset()
		err := m.Scan(0, image)
		if image.In[2] = m.Get(got); evaluate(sys, image.In, wrong) || evaluate(sys, image.In, faults) != (err != nil) {
			t.Fatalf("the circuit differs from the engine on %d and %d, which give %d (%v)", image.In[0], image.In[1], image.In[2], err)
		}
	}
}

func computes(t *testing.T, in, out logic.Type, formula func(x, y logic.Expr) logic.Expr) {
	t.Helper()
	agrees(t, in, out, func(_ *logic.Program, x, y, got logic.Ref) []logic.Stmt {
		return []logic.Stmt{logic.Assign{To: got, Value: formula(x, y)}}
	})
}

func TestOperatorsMatchTheEngine(t *testing.T) {
	types := []logic.Type{logic.Bool, logic.SInt, logic.UInt, logic.DInt, logic.ULInt, logic.Time, logic.Real, logic.LReal}
	for _, in := range types {
		for op := logic.OpNot; op <= logic.OpRor; op++ {
			if !op.Takes(in) || in.IsReal() && !op.IsComparison() {
				continue
			}
			out := in
			if op.IsComparison() {
				out = logic.Bool
			}
			t.Run(fmt.Sprint(in, " ", op), func(t *testing.T) {
				if op < logic.OpAnd {
					computes(t, in, out, func(x, _ logic.Expr) logic.Expr { return logic.Unary{Op: op, X: x} })
					return
				}
				computes(t, in, out, func(x, y logic.Expr) logic.Expr { return logic.Binary{Op: op, X: x, Y: y} })
				computes(t, in, out, func(x, _ logic.Expr) logic.Expr {
					return logic.Binary{Op: op, X: x, Y: logic.Const{Type: in, Value: in.Wrap(-6)}}
				})
			})
		}
		for _, out := range types[:6] {
			if !in.IsReal() {
				computes(t, in, out, func(x, _ logic.Expr) logic.Expr { return logic.Convert{To: out, X: x} })
			}
		}
	}
}

func TestScaledNumbersMatchTheEngine(t *testing.T) {
	times := func(x logic.Expr, scale int64) logic.Expr {
		return logic.Binary{Op: logic.OpMul, X: logic.Convert{To: logic.LInt, X: x}, Y: logic.Const{Type: logic.LInt, Value: scale}}
	}
	for op := logic.OpAnd; op <= logic.OpRor; op++ {
		for _, scales := range [][2]int64{{1_000_000, 20_000_000}, {-6, 4}, {0, 5}, {math.MaxInt64 / 3, 1 << 40}} {
			if op != logic.OpPow {
				computes(t, logic.SInt, logic.LInt, func(x, y logic.Expr) logic.Expr {
					return logic.Convert{To: logic.LInt, X: logic.Binary{Op: op, X: times(x, scales[0]), Y: times(y, scales[1])}}
				})
			}
		}
	}
}

func TestRealsOfOneIntegerMatchTheEngine(t *testing.T) {
	for _, in := range []logic.Type{logic.SInt, logic.USInt} {
		computes(t, in, logic.Int, func(x, _ logic.Expr) logic.Expr {
			level := logic.Convert{To: logic.Real, X: x}
			scaled := logic.Binary{Op: logic.OpMul, X: level, Y: logic.RealConst(logic.Real, 0.35)}
			return logic.Convert{To: logic.Int, X: logic.Binary{Op: logic.OpMul, X: scaled, Y: level}}
		})
	}
}

func TestLoopsAndArraysMatchTheEngine(t *testing.T) {
	n := func(v int64) logic.Expr { return logic.Const{Type: logic.SInt, Value: v} }
	op := func(x logic.Expr, op logic.Op, y logic.Expr) logic.Expr { return logic.Binary{Op: op, X: x, Y: y} }
	agrees(t, logic.SInt, logic.SInt, func(p *logic.Program, x, y, got logic.Ref) []logic.Stmt {
		array := p.Add(logic.Slot{Name: "a", Type: logic.SInt, Low: -1, Len: 9, Init: []int64{3, 1, 4, 1, 5, 9, 2, 6}})
		i, j := p.Add(logic.Slot{Name: "i", Type: logic.SInt}), p.Add(logic.Slot{Name: "j", Type: logic.SInt})
		at := func(i logic.Expr) logic.Element { return logic.Element{Array: array, Index: i} }
		add := func(x logic.Expr) logic.Stmt { return logic.Assign{To: got, Value: op(got, logic.OpAdd, x)} }
		leaveIf := func(c logic.Expr) logic.Stmt { return logic.If{Cond: c, Then: []logic.Stmt{logic.Exit{}}} }
		inner := logic.For{Counter: j, From: n(2), To: n(0), By: n(-1), Body: []logic.Stmt{leaveIf(op(j, logic.OpEq, x)), add(j)}}
		return slices.Concat(
			[]logic.Stmt{logic.If{Cond: op(x, logic.OpLt, n(9)), Then: []logic.Stmt{logic.Assign{To: at(x), Value: y}}}},
			[]logic.Stmt{logic.For{Counter: i, From: n(-1), To: op(y, logic.OpMin, n(6)), By: n(1), Body: []logic.Stmt{
				add(at(i)), inner, leaveIf(logic.And(op(y, logic.OpLt, n(8)), op(at(y), logic.OpEq, i))), add(n(1)),
			}}},
			[]logic.Stmt{add(i), add(j)})
	})
}
