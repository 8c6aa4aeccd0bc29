package rules

import (
	"cmp"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

type operator = recovered.Op

// The search's short names for the operators.
const (
	opFalse    = recovered.False
	opTrue     = recovered.True
	opTag      = recovered.Tag
	opAtLeast  = recovered.AtLeast
	opAbove    = recovered.Above
	opStep     = recovered.Step
	opNot      = recovered.Not
	opAnd      = recovered.And
	opOr       = recovered.Or
	opXor      = recovered.Xor
	opLast     = recovered.Last
	opRising   = recovered.Rising
	opFalling  = recovered.Falling
	opOnDelay  = recovered.OnDelay
	opOffDelay = recovered.OffDelay
	opPulse    = recovered.Pulse
	opDwell    = recovered.Dwell
	opFlash    = recovered.Flash
	opLatch    = recovered.Latch
	opCount    = recovered.Count
	opShift    = recovered.Shift
)

// node is a [recovered.Expr] with its value in every scan of a timeline, given
// the recorded inputs and outputs. It is never changed once it is built.
type node struct {
	shape
	args []*node
	wave wave.Wave
	hash uint64 // equal for equal expressions

	// mimics marks a timer that mostly ends just as an input changes.
	mimics bool
}

// shape is all of a node but its arguments. Times are in scans.
type shape struct {
	op            operator
	tag, other    int
	n             int64
	preset, pause tick
	start, limit  int
	wraps         bool
}

func hashOf(s shape, args []*node) uint64 {
	h := uint64(s.op)
	mix := func(v uint64) {
		h = (h ^ v + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
		h ^= h >> 29
	}
	mix(uint64(s.tag)<<32 | uint64(s.other))
	mix(uint64(s.n))
	mix(uint64(s.preset)<<32 | uint64(s.pause))
	mix(uint64(s.start)<<32 | uint64(s.limit))
	if s.wraps {
		mix(1)
	}
	for _, a := range args {
		mix(a.hash)
	}
	return h
}

// memory is equal for two blocks that the program would share: all thresholds
// on one counter are one counter.
func (x *node) memory() uint64 {
	if x.op != opCount {
		return x.hash
	}
	s := x.shape
	s.n = 0
	return hashOf(s, x.args)
}

func (x *node) same(y *node) bool { return x.hash == y.hash }

// walk visits x and then its parts.
func (x *node) walk(visit func(*node)) {
	visit(x)
	for _, a := range x.args {
		a.walk(visit)
	}
}

func (x *node) has(test func(*node) bool) bool {
	return test(x) || slices.ContainsFunc(x.args, func(a *node) bool { return a.has(test) })
}

func isBlock(x *node) bool { return x.op.IsBlock() }
func isStep(x *node) bool  { return x.op == opStep }

// blocksOf returns each block of the expressions once.
func blocksOf(roots ...*node) []*node {
	var found []*node
	for _, root := range roots {
		root.walk(func(x *node) {
			if isBlock(x) && !slices.ContainsFunc(found, x.same) {
				found = append(found, x)
			}
		})
	}
	return found
}

// tagsOf returns the tags that the expressions read, in order.
func tagsOf(roots ...*node) []int {
	var tags []int
	for _, root := range roots {
		root.walk(func(x *node) {
			switch x.op {
			case opTag, opAtLeast:
				tags = append(tags, x.tag)
			case opAbove:
				tags = append(tags, x.tag, x.other)
			}
		})
	}
	slices.Sort(tags)
	return slices.Compact(tags)
}

// readsNow reports whether x reads the present value of a tag that passes the
// test. The last value of a tag needs no order among the rungs.
func (x *node) readsNow(test func(tag int) bool) bool {
	switch {
	case x.op == opTag:
		return test(x.tag)
	case x.op == opLast && x.args[0].op == opTag:
		return false
	}
	return slices.ContainsFunc(x.args, func(a *node) bool { return a.readsNow(test) })
}

// parts returns the operands of x if it is an op, and otherwise x alone.
func (x *node) parts(op operator) []*node {
	switch {
	case x.op == op:
		return x.args
	case x.op == neutral(op):
		return nil
	}
	return []*node{x}
}

// neutral is the constant that makes no difference to an AND or an OR.
func neutral(op operator) operator {
	if op == opAnd {
		return opTrue
	}
	return opFalse
}

// dual swaps AND and OR.
func dual(op operator) operator { return opAnd + opOr - op }

// rank orders operands as a rung is drawn: what starts it, then what stops it.
func (x *node) rank() int {
	switch x.op {
	case opOr, opAnd, opRising, opFalling:
		return 0
	case opNot:
		if x.args[0].op == opAtLeast {
			return 1
		}
		return 4 + x.args[0].rank()
	case opLast:
		return 3
	case opTag, opAtLeast, opAbove, opStep:
		return 1
	default:
		return 2
	}
}

func (x *node) firstTag() int {
	if len(x.args) > 0 {
		return x.args[0].firstTag()
	}
	return x.tag
}

func compareNodes(a, b *node) int {
	return cmp.Or(a.rank()-b.rank(), a.firstTag()-b.firstTag(), cmp.Compare(a.hash, b.hash))
}

// expr returns x as the program stores it, with some presets lengthened.
func (tl *timeline) expr(x *node, longer map[uint64]tick) recovered.Expr {
	e := recovered.Expr{
		Op: x.op, N: x.n, Start: x.start, Limit: x.limit, Wraps: x.wraps,
		Preset: recovered.Duration(time.Duration(x.preset+longer[x.hash]) * tl.period),
		Pause:  recovered.Duration(time.Duration(x.pause) * tl.period),
	}
	if x.op == opTag || x.op == opAtLeast || x.op == opAbove {
		e.Tag = tl.tags[x.tag].Name
	}
	if x.op == opAbove {
		e.Other = tl.tags[x.other].Name
	}
	for _, a := range x.args {
		e.Args = append(e.Args, tl.expr(a, longer))
	}
	return e
}
