package rules

import (
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// coil is the rung of one output.
type coil struct {
	output int

	// roots is the output's value, or its set and its reset condition.
	roots []*node
}

func (c *coil) outputs() []int          { return []int{c.output} }
func (c *coil) conditions() []*node     { return c.roots }
func (c *coil) with(roots []*node) rung { return &coil{c.output, roots} }

func (c *coil) on(s *search) examiner { return s.forCoil(c.output) }

// coilSearch looks for the rung of one output.
type coilSearch struct {
	*search
	output     int
	was        *node // the output's last value
	rise, fall *target
}

func (s *search) forCoil(output int) *coilSearch {
	s.prompted = s.isPrompted([]int{output})
	y, was, judged := s.waves[output], s.last(s.tag(output)), s.judged()
	return &coilSearch{
		search: s, output: output, was: was,
		rise: s.newTarget(wave.And(s.timeline.not(was.wave), judged), y),
		fall: s.newTarget(was.wave, s.timeline.not(y)),
	}
}

// checksOn returns when the rung switches its output on, and when off.
func (cs *coilSearch) checksOn(s *search, roots []*node) []check {
	if len(roots) == 2 {
		return []check{{cs.rise, roots[0].wave}, {cs.fall, roots[1].wave}}
	}
	s.work += len(roots[0].wave)
	return []check{{cs.rise, roots[0].wave}, {cs.fall, s.timeline.not(roots[0].wave)}}
}

func (cs *coilSearch) fitOn(s *search, roots []*node) fit {
	f := s.fitOf(cs.checksOn(s, roots), roots)
	if len(roots) == 2 {
		// As much as a seal-in contact, and a little more: where set and reset
		// both hold, this form changes in every scan.
		f.cost += s.bits(cs.was) + 1
	}
	return f
}

func (cs *coilSearch) checks(roots []*node) []check { return cs.checksOn(cs.search, roots) }
func (cs *coilSearch) assess(roots []*node) fit     { return cs.fitOn(cs.search, roots) }
func (cs *coilSearch) judge() judge                 { return judge{cs.fitOn, cs.rise} }

// find learns a set and a reset condition, which any output has, and then looks
// for a plainer way to write them. It builds on a rung, if it is given one.
func (cs *coilSearch) find(from *coil) *coil {
	set, reset := cs.constant(false), cs.constant(false)
	if from != nil {
		set, reset = cs.split(from.roots)
	}
	defer cs.remember()()
	cs.offerFlashers()
	stock := cs.findStock()
	if stock != nil && cs.assess(stock).errors == 0 {
		return &coil{cs.output, stock}
	}
	restore := cs.remember()
	cs.borrow(blocksOf(stock...))
	cs.share(0.4, func() { set = cs.findGuard(cs.rise, set) })
	cs.share(0.6, func() { reset = cs.findGuard(cs.fall, reset) })
	restore()

	// Each condition may have found a block or a threshold that the other lacks.
	mend := func(t *target, guard, other *node) *node {
		blocks := blocksOf(other)
		thresholds := cs.newThresholds(guard, other)
		if len(blocks)+len(thresholds) == 0 || cs.miss(t, guard.wave).errors == 0 && !guard.has(isBlock) {
			return guard
		}
		defer cs.remember()()
		cs.borrow(blocks)
		for _, x := range thresholds {
			cs.offer(x)
		}
		again := guard
		cs.share(0.4, func() { again = cs.findGuard(t, cs.constant(false)) })
		if cs.miss(t, again.wave).cost+cs.bits(again) < cs.miss(t, guard.wave).cost+cs.bits(guard) {
			return again
		}
		return guard
	}
	reset = mend(cs.fall, reset, set)
	set = mend(cs.rise, set, reset)
	return &coil{cs.output, cs.calm(cs.plainest(set, reset, stock))}
}

// split returns a rung's set and reset condition.
func (cs *coilSearch) split(roots []*node) (set, reset *node) {
	if len(roots) == 2 {
		return roots[0], roots[1]
	}
	var given func(x *node, value bool) *node
	given = func(x *node, value bool) *node {
		if x.same(cs.was) {
			return cs.constant(value)
		}
		if x.op != opAnd && x.op != opOr && x.op != opNot {
			return x
		}
		args := make([]*node, len(x.args))
		for i, a := range x.args {
			args[i] = given(a, value)
		}
		return cs.apply(x.op, args...)
	}
	return given(roots[0], false), cs.not(given(roots[0], true))
}
