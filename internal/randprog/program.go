package randprog

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Case is a program and the world that drives its inputs.
type Case struct {
	Program *logic.Program

	// Units names the constructs of each unit, such as "latch>on-delay".
	Units []string

	sources []func() source // one for each input
}

// author writes one program.
type author struct {
	*Case
	rng     *rand.Rand
	outputs []logic.Ref
	words   int

	// feed is a hidden value that the next call of cause must return.
	feed logic.Expr
}

// construct writes some statements and returns the value that they compute,
// or nil if they drive outputs of their own.
type construct struct {
	name  string
	write func(*author) logic.Expr
	feeds bool // whether another construct may follow it
	fed   bool // whether it may follow another
}

var constructs = []construct{
	{"gate", (*author).gate, false, true},
	{"latch", (*author).latch, true, true},
	{"toggle", (*author).toggle, true, true},
	{"alternator", (*author).alternator, false, false},
	{"on-delay", (*author).onDelay, true, true},
	{"off-delay", (*author).offDelay, true, true},
	{"pulse", (*author).pulse, true, true},
	{"flasher", (*author).flasher, false, true},
	{"chain", (*author).chain, false, true},
	{"up-counter", (*author).upCounter, true, false},
	{"down-counter", (*author).downCounter, false, false},
	{"up-down-counter", (*author).upDownCounter, false, false},
	{"nested-counters", (*author).nestedCounters, false, false},
	{"threshold", (*author).threshold, true, false},
	{"hysteresis", (*author).hysteresis, true, false},
	{"sequence", (*author).sequence, false, false},
	{"sequence", (*author).sequence, false, false},
}

// New returns the case that a seed stands for.
func New(seed uint64) *Case {
	a := &author{Case: &Case{}, rng: rand.New(rand.NewPCG(seed, 0))}
	a.Program = &logic.Program{
		Name:   fmt.Sprintf("random_%d", seed),
		Period: time.Duration(pick(a, 10, 20, 20, 50)) * time.Millisecond,
	}
	for range a.between(1, 3) {
		a.unit()
	}
	for range pick(a, 0, 0, 1, 3, 8) {
		pick(a, a.button, a.lever, a.parts)()
	}
	return a.Case
}

func (a *author) unit() {
	c := pick(a, constructs...)
	name, value := c.name, c.write(a)
	if c.feeds && a.chance(0.4) {
		for c = pick(a, constructs...); !c.fed; {
			c = pick(a, constructs...)
		}
		a.feed = value
		name, value = name+">"+c.name, c.write(a)
	}
	a.Units = append(a.Units, name)
	if value == nil {
		return
	}
	if a.chance(0.2) {
		value = logic.And(value, a.permit())
	}
	a.output(value)
	if a.chance(0.15) {
		a.output(logic.Not(value))
	}
}

// cause returns what sets a construct off: the hidden value before it, an
// earlier output, or a fresh input, alone or with a second one.
func (a *author) cause(fresh func() logic.Expr) logic.Expr {
	if x := a.feed; x != nil {
		a.feed = nil
		return x
	}
	switch r := a.rng.Float64(); {
	case r < 0.15 && len(a.outputs) > 0:
		return pick(a, a.outputs...)
	case r < 0.7:
		return fresh()
	case r < 0.88:
		return logic.And(fresh(), a.permit())
	default:
		return logic.Or(fresh(), fresh())
	}
}

func (a *author) emit(s ...logic.Stmt) { a.Program.Body = append(a.Program.Body, s...) }

func (a *author) memory(t logic.Type) logic.Ref {
	return a.Program.Add(logic.Slot{Name: fmt.Sprintf("m%d", len(a.Program.Slots)), Type: t})
}

// coil declares an output, which the caller must assign.
func (a *author) coil() logic.Ref {
	n := len(a.Program.Located(tag.Output))
	return a.Program.Add(logic.Slot{Name: fmt.Sprintf("q%d", n), Address: address("%%QX%d.%d", n/8, n%8)})
}

func (a *author) output(value logic.Expr) {
	q := a.coil()
	a.emit(logic.Assign{To: q, Value: value})
	a.outputs = append(a.outputs, q)
}

func (a *author) block(kind logic.Kind) logic.BlockID {
	return a.Program.AddBlock(fmt.Sprintf("b%d", len(a.Program.Blocks)), kind)
}

// call runs a block with arguments in the order of its input pins, and
// returns its first output.
func (a *author) call(id logic.BlockID, args ...logic.Expr) logic.Ref {
	kind := a.Program.Blocks[id].Kind
	call := logic.Call{Block: id}
	for i, x := range args {
		call.Args = append(call.Args, logic.Arg{Pin: kind.Inputs()[i], Value: x})
	}
	a.emit(call)
	return a.Program.Pin(id, kind.Outputs()[0])
}

func (a *author) rising(x logic.Expr) logic.Expr { return a.call(a.block(logic.RTrig), x) }

func (a *author) between(low, high int) int { return low + a.rng.IntN(high-low+1) }
func (a *author) chance(p float64) bool     { return a.rng.Float64() < p }

func pick[T any](a *author, from ...T) T { return from[a.rng.IntN(len(from))] }

func integer(n int) logic.Const { return logic.Const{Type: logic.Int, Value: int64(n)} }

func address(format string, args ...any) tag.Address {
	at, err := tag.ParseAddress(fmt.Sprintf(format, args...))
	if err != nil {
		panic(err) // the formats are this package's own
	}
	return at
}
