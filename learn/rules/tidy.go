package rules

import "slices"

// tidy yields the edits that add no contact: it drops a part, changes a number
// or the kind of a block, takes an edge for a level, or moves a part by a scan.
func (s *search) tidy(x, parent *node, yield func(*node)) {
	if parent != nil && x.op != opFalse {
		yield(s.constant(parent.op == opAnd))
	}
	switch x.op {
	case opFalse, opTrue:
		return
	case opAnd, opOr:
		s.regroup(x, yield)
	case opAtLeast:
		s.nearbyThresholds(x, yield)
	case opNot:
		s.tidyNegation(x.args[0], yield)
	case opLast, opRising, opFalling:
		s.tidyEdge(x, yield)
	case opLatch:
		set, reset := x.args[0], x.args[1]
		yield(set)
		yield(s.not(s.apply(opLatch, reset, set)))
		yield(s.apply(opLatch, set, s.and(reset, s.not(set))))
	case opCount:
		s.tidyCounter(x, yield)
	case opOnDelay, opOffDelay, opPulse, opDwell, opFlash:
		s.tidyTimer(x, yield)
	}
	if x.op != opOr {
		yield(s.onset(x))
		yield(s.rising(x))
	}
	yield(s.last(x))
}

func (s *search) tidyNegation(x *node, yield func(*node)) {
	yield(s.not(s.last(x)))
	switch x.op {
	case opAtLeast:
		s.nearbyThresholds(x, func(v *node) { yield(s.not(v)) })
	case opOnDelay:
		yield(s.timer(opOffDelay, s.not(x.args[0]), x.preset))
	case opOffDelay:
		yield(s.timer(opOnDelay, s.not(x.args[0]), x.preset))
	}
}

func (s *search) tidyEdge(x *node, yield func(*node)) {
	of := x.args[0]
	switch x.op {
	case opLast:
		if of.op != opTag || slices.ContainsFunc(s.levels, of.same) {
			yield(of)
		}
	case opRising:
		yield(of)
		yield(s.onset(of))
	case opFalling:
		yield(s.not(of))
		yield(s.rising(s.not(of)))
	}
}

func (s *search) tidyTimer(x *node, yield func(*node)) {
	in := x.args[0]
	yield(in)
	for _, step := range strides(int(x.preset)) {
		longer := x.shape
		longer.preset += tick(step)
		yield(s.make(longer, in))
		if in.op.IsTimer() { // only their sum may be known so far
			shorter := in.shape
			shorter.preset -= tick(step)
			yield(s.make(longer, s.make(shorter, in.args...)))
		}
		if x.op == opFlash && max(step, -step) <= 2 {
			longer.pause -= tick(step)
			yield(s.make(longer, in))
			longer.preset = x.preset
			yield(s.make(longer, in))
		}
	}
	if x.op == opFlash {
		return
	}
	for _, width := range [...]tick{2, x.preset / 50, x.preset / 10, x.preset / 3} {
		yield(s.timer(x.op, in, s.roundPreset(x.preset-width, x.preset+width)))
	}
	// A scan of delay may lie before the timer, or within it.
	yield(s.timer(x.op, s.last(in), x.preset-1))
	s.variants(in, x, func(s *search, y, _ *node, yield func(*node)) {
		if y.op == opLast {
			s.tidyEdge(y, yield)
		}
	}, func(v *node) { yield(s.timer(x.op, v, x.preset+1)) })
	switch x.op {
	case opOnDelay:
		yield(s.timer(opDwell, in, x.preset+1))
		if i := slices.IndexFunc(s.contacts, isStep); i >= 0 {
			yield(s.with(x, 0, s.contacts[i]))
		}
		yield(s.not(s.timer(opOffDelay, s.not(in), x.preset)))
	case opDwell:
		yield(s.timer(opOnDelay, in, x.preset-1))
	case opPulse:
		yield(s.timer(opOffDelay, s.onset(in), x.preset-1))
		yield(s.and(in, s.not(s.timer(opOnDelay, in, x.preset))))
		for part := range tick(7) { // it may listen again before it ends
			deaf := s.roundPreset(x.preset*(2*part+1)/16, x.preset*(2*part+3)/16)
			yield(s.timer(opOffDelay, s.timer(opPulse, in, deaf), x.preset-deaf))
		}
	case opOffDelay:
		yield(s.timer(opPulse, in, x.preset+1))
	}
}

func (s *search) tidyCounter(x *node, yield func(*node)) {
	try := func(change func(*shape)) {
		changed := x.shape
		change(&changed)
		if changed.limit >= 1 && changed.limit <= maxCount && changed.start <= changed.limit {
			yield(s.make(changed, x.args...))
		}
	}
	for _, step := range strides(x.limit + 1) {
		try(func(c *shape) { c.n += int64(step) })
		try(func(c *shape) { c.limit += step })
		try(func(c *shape) { c.n, c.limit = c.n+int64(step), c.limit+step })
	}
	try(func(c *shape) { c.start = 0 })
	try(func(c *shape) { c.start = c.limit })
	for start := 1; x.wraps && start < min(x.limit, 16); start++ {
		try(func(c *shape) { c.start = start })
	}
	// The edge that is counted may be the other one.
	for _, shift := range [...]int{-1, 0, 1} {
		other := x.shape
		if other.n += int64(shift); !x.wraps {
			other.limit += shift
		}
		if other.start <= other.limit {
			yield(s.make(other, s.not(x.args[0]), x.args[1], x.args[2]))
		}
	}
}

// regroup factors out what some operands have in common, and moves an operand
// into or out of a timer or an edge beside it.
func (s *search) regroup(x *node, yield func(*node)) {
	inner := dual(x.op)
	for i, a := range x.args {
		for _, common := range a.parts(inner) {
			var with, others []*node
			for _, b := range x.args {
				if parts := b.parts(inner); slices.ContainsFunc(parts, common.same) {
					with = append(with, s.apply(inner, slices.DeleteFunc(slices.Clone(parts), common.same)...))
				} else {
					others = append(others, b)
				}
			}
			if len(with) > 1 {
				yield(s.apply(x.op, append(others, s.apply(inner, common, s.apply(x.op, with...)))...))
			}
		}
		for j, b := range x.args {
			if i == j {
				continue
			}
			var rest []*node
			for k, c := range x.args {
				if k != i && k != j {
					rest = append(rest, c)
				}
			}
			for _, merged := range s.merges(x.op, a, b) {
				yield(s.apply(x.op, append(slices.Clone(rest), merged)...))
			}
		}
	}
}

// merges returns single operands that may stand for a and b together.
func (s *search) merges(op operator, a, b *node) []*node {
	var merged []*node
	switch {
	case a.op == opOnDelay || a.op == opOffDelay || a.op == opPulse || a.op == opRising:
		merged = append(merged, s.with(a, 0, s.apply(op, a.args[0], b)))
		if a.op == opOnDelay && b.has(isBlock) {
			merged = append(merged, s.with(a, 0, b), s.timer(opOnDelay, b, a.preset+1))
		}
		if b.shape == a.shape {
			merged = append(merged, s.with(a, 0, s.apply(op, a.args[0], b.args[0])))
		}
	case a.op == opLatch && op == opAnd:
		merged = append(merged, s.with(a, 1, s.or(a.args[1], s.not(b))))
	case a.op == dual(op) && b.op == a.op && len(a.args) == 2 && len(b.args) == 2:
		merged = append(merged, s.apply(opXor, a.args[0], s.not(a.args[1])), s.apply(opXor, a.args...))
	}
	if a.op == opRising && op == opAnd && b.has(isBlock) {
		merged = append(merged, s.rising(b))
	}
	return merged
}

// strides returns steps up and down that grow from 1 to below limit.
func strides(limit int) []int {
	steps := []int{1, -1}
	for step := 2; step < limit; step += max(1, step*2/3) {
		steps = append(steps, step, -step)
	}
	return steps
}
