package rules

import (
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
	"github.com/understudy-plc/understudy/tag"
)

// builder makes nodes in a normal form: constants folded, NOT pushed through
// AND and OR, and their operands flat, sorted and distinct.
type builder struct {
	*timeline
	steps []wave.Wave // of the sequence in hand: the scans that begin in each step

	// work counts the changes handled. It is the search's clock, and unlike a
	// real one it gives the same result on every machine.
	work int
}

// overhead is the work of making a node or judging one, in changes.
const overhead = 40

func (b *builder) constant(value bool) *node {
	if value {
		return b.make(shape{op: opTrue})
	}
	return b.make(shape{op: opFalse})
}

func (b *builder) tag(i int) *node                     { return b.make(shape{op: opTag, tag: i}) }
func (b *builder) apply(op operator, x ...*node) *node { return b.make(shape{op: op}, x...) }
func (b *builder) not(x *node) *node                   { return b.apply(opNot, x) }
func (b *builder) and(x ...*node) *node                { return b.apply(opAnd, x...) }
func (b *builder) or(x ...*node) *node                 { return b.apply(opOr, x...) }
func (b *builder) last(x *node) *node                  { return b.apply(opLast, x) }
func (b *builder) rising(x *node) *node                { return b.apply(opRising, x) }
func (b *builder) firstScan() *node                    { return b.rising(b.constant(true)) }

// onset is true in the scan in which x turns true, but unlike the rising edge
// of a negation it is not true at power-up.
func (b *builder) onset(x *node) *node {
	if x.op == opNot {
		return b.apply(opFalling, x.args[0])
	}
	return b.rising(x)
}

func (b *builder) timer(op operator, x *node, preset tick) *node {
	return b.make(shape{op: op, preset: preset}, x)
}

// with returns x with another argument in place i.
func (b *builder) with(x *node, i int, arg *node) *node {
	args := slices.Clone(x.args)
	args[i] = arg
	return b.make(x.shape, args...)
}

// replace returns root with every old in it replaced. If old is a counter, the
// other thresholds on it follow.
func (b *builder) replace(root, old, with *node) *node {
	if root.same(old) {
		return with
	}
	if root.op == opCount && with.op == opCount && with.n == old.n && root.memory() == old.memory() {
		s := with.shape
		s.n = root.n
		return b.make(s, with.args...)
	}
	args := root.args
	for i, a := range root.args {
		if changed := b.replace(a, old, with); changed != a {
			args = slices.Clone(args)
			args[i] = changed
		}
	}
	if slices.Equal(args, root.args) {
		return root
	}
	return b.make(root.shape, args...)
}

func (b *builder) make(s shape, args ...*node) *node {
	if s.op == opAnd || s.op == opOr {
		return b.join(s.op, args)
	}
	if simpler := b.fold(s, args); simpler != nil {
		return simpler
	}
	return b.finish(s, args)
}

func (b *builder) fold(s shape, args []*node) *node {
	if len(args) == 0 {
		return nil
	}
	switch x := args[0]; {
	case s.op == opNot && x.op == opNot:
		return x.args[0]
	case s.op == opNot && x.op <= opTrue:
		return b.constant(x.op == opFalse)
	case s.op == opNot && (x.op == opAnd || x.op == opOr):
		negated := make([]*node, len(x.args))
		for i, a := range x.args {
			negated[i] = b.not(a)
		}
		return b.join(dual(x.op), negated)
	case s.op == opCount && (s.n < 1 || s.n > int64(s.limit)):
		return b.constant(s.n < 1)
	case x.op == opFalse && s.op != opXor && s.op != opCount:
		return x
	case s.op == opLast && x.op == opLast && x.args[0].op == opLast:
		return x // nobody writes a longer delay this way, and a climb would build one
	case s.op == opDwell && (x.op != opStep || s.preset < 2):
		return b.timer(opOnDelay, x, s.preset-1)
	case s.op.IsTimer() && (s.preset < 1 || s.op == opFlash && s.pause < 1):
		return x
	}
	return nil
}

func (b *builder) join(op operator, operands []*node) *node {
	var args []*node
	for _, x := range operands {
		if x.op == neutral(dual(op)) {
			return x
		}
		args = append(args, x.parts(op)...)
	}
	slices.SortFunc(args, compareNodes)
	switch args = slices.CompactFunc(args, (*node).same); len(args) {
	case 0:
		return b.constant(op == opAnd)
	case 1:
		return args[0]
	}
	// The operands as given are fewer than the flattened ones.
	merge, w := wave.And, operands[0].wave
	if op == opOr {
		merge = wave.Or
	}
	for _, x := range operands[1:] {
		b.work += overhead + len(w) + len(x.wave)
		w = merge(w, x.wave)
	}
	s := shape{op: op}
	return &node{shape: s, args: args, wave: w, hash: hashOf(s, args)}
}

func (b *builder) finish(s shape, args []*node) *node {
	x := &node{shape: s, args: args, hash: hashOf(s, args)}
	x.wave = b.evaluate(x)
	x.mimics = s.op.IsTimer() && b.endsWith(x, b.prompts)
	b.work += overhead
	for _, a := range args {
		b.work += len(a.wave)
	}
	if s.op == opFlash {
		b.work += len(x.wave)
	}
	return x
}

func (b *builder) evaluate(x *node) wave.Wave {
	var in wave.Wave
	if len(x.args) > 0 {
		in = x.args[0].wave
	}
	switch x.op {
	case opTrue:
		return b.all
	case opTag:
		return b.waves[x.tag]
	case opAtLeast:
		b.work += len(b.analogs[x.tag].levels)
		return b.analogs[x.tag].atLeast(x.n)
	case opAbove:
		b.work += b.rows
		return b.where(func(m tag.Image) bool { return m.In[x.tag] > m.In[x.other] })
	case opStep:
		return b.steps[x.n]
	case opNot:
		return b.timeline.not(in)
	case opXor:
		return wave.Xor(in, x.args[1].wave)
	case opLast:
		return wave.Last(in, b.all)
	case opRising:
		return wave.Rising(in, b.all)
	case opFalling:
		return wave.Falling(in, b.all)
	case opOnDelay:
		return wave.OnDelay(in, b.all, x.preset)
	case opOffDelay:
		return wave.OffDelay(in, b.all, x.preset)
	case opPulse:
		return wave.Pulse(in, b.all, x.preset)
	case opDwell:
		// A step is entered a scan before one begins in it, except at power-up.
		return wave.OnDelay(wave.And(in, wave.Last(b.all, b.all)), b.all, x.preset-1)
	case opFlash:
		return wave.Flash(in, x.preset, x.pause)
	case opLatch:
		return wave.Latch(in, x.args[1].wave, b.all)
	case opShift:
		return wave.Shift(in, x.args[1].wave, b.all, int(x.n))
	case opCount:
		return counterOf(x.shape, x.args).AtLeast(int(x.n), b.all)
	default:
		return nil
	}
}

func counterOf(s shape, args []*node) wave.Counter {
	return wave.Counter{Up: args[0].wave, Down: args[1].wave, Reset: args[2].wave, Start: s.start, Limit: s.limit, Wrap: s.wraps}
}
