package rules

import "slices"

// growth says where a climb may add contacts.
type growth uint8

const (
	growNothing growth = iota
	growBlocks         // within the conditions of blocks
	growAll
)

// judge says how good some expressions are, on the timeline of any search.
type judge struct {
	fit func(*search, []*node) fit

	// target is the one by which a probe is chosen.
	target *target
}

// climb improves some expressions by one small edit at a time, until none
// helps. Edits that add nothing are few, and are tried first.
func (s *search) climb(roots []*node, j judge, g growth) []*node {
	best, probe := j.fit(s, roots), s.probeFor(j.target)
	improve := func(inBlocks, outside edit) bool {
		before := best
		edits := func(s *search, from []*node, yield func([]*node)) { s.neighbours(from, inBlocks, outside, yield) }
		try := func(candidate []*node) bool {
			if f := j.fit(s, candidate); f.better(best) {
				roots, best = candidate, f
			}
			return best != before
		}
		if probe != nil {
			probe.screen(roots, j, best.cost, edits, try)
		} else {
			edits(s, roots, func(candidate []*node) { try(candidate) })
		}
		return best != before
	}
	tidy, swap, grow := (*search).tidy, (*search).swap, (*search).grow
	for s.ctx.Err() == nil {
		switch {
		case improve(tidy, tidy):
		case s.spent():
			return roots
		case best.errors == 0 && g == growAll && improve(swap, swap):
		case best.errors > 0 && g >= growBlocks && improve(grow, nil):
		case best.errors > 0 && g == growAll && improve(nil, grow):
		default:
			return roots
		}
	}
	return roots
}

// edit yields variants of x, which is an operand of parent, or of nothing.
type edit func(s *search, x, parent *node, yield func(*node))

// neighbours yields the roots with one edit made. A block that is read in
// several places is edited in all of them at once.
func (s *search) neighbours(roots []*node, inBlocks, outside edit, yield func([]*node)) {
	for i, root := range roots {
		if outside == nil {
			break
		}
		s.variants(root, nil, outside, func(v *node) {
			edited := slices.Clone(roots)
			edited[i] = v
			yield(edited)
		})
	}
	for _, block := range blocksOf(roots...) {
		if inBlocks == nil {
			break
		}
		everywhere := func(v *node) {
			edited := make([]*node, len(roots))
			for i, root := range roots {
				edited[i] = s.replace(root, block, v)
			}
			yield(edited)
		}
		if uses(roots, block) > 1 {
			inBlocks(s, block, block, everywhere)
		}
		for i, arg := range block.args {
			s.variants(arg, block, inBlocks, func(v *node) { everywhere(s.with(block, i, v)) })
		}
	}
}

func uses(roots []*node, block *node) (n int) {
	memory := block.memory()
	for _, root := range roots {
		root.walk(func(x *node) {
			if x.op == block.op && x.memory() == memory {
				n++
			}
		})
	}
	return n
}

// variants yields x with one edit made, in itself or in a part of it that is
// not within a block.
func (s *search) variants(x, parent *node, e edit, yield func(*node)) {
	e(s, x, parent, func(v *node) {
		if !v.same(x) {
			yield(v)
		}
	})
	if isBlock(x) || x.op == opNot && len(x.args[0].args) == 0 || x.op == opLast && x.args[0].op == opTag {
		return
	}
	for i, arg := range x.args {
		var rest *node
		if x.op == opAnd || x.op == opOr {
			rest = s.apply(x.op, slices.Delete(slices.Clone(x.args), i, i+1)...)
		}
		s.variants(arg, x, e, func(v *node) {
			if rest != nil {
				yield(s.apply(x.op, rest, v))
			} else {
				yield(s.with(x, i, v))
			}
		})
	}
}

// swap puts one contact in the place of a longer expression.
func (s *search) swap(x, _ *node, yield func(*node)) {
	bits := s.bits(x)
	for _, c := range s.contacts {
		if s.bits(c) < bits && !s.spent() {
			yield(c)
		}
	}
}

// grow puts each contact in the place of x, in series with it, and in parallel.
func (s *search) grow(x, parent *node, yield func(*node)) {
	if parent != nil && parent.op == opNot {
		return // the same edits were made to the negation
	}
	for _, c := range s.contacts {
		if s.spent() {
			return
		}
		if x.op != opAnd && x.op != opOr {
			yield(c)
		}
		if v := s.growInBlock(x, parent, c); v != nil {
			yield(v)
		}
		for _, op := range [...]operator{opAnd, opOr} {
			if x.op == neutral(opAnd) || x.op == neutral(opOr) || parent != nil && parent.op == op {
				continue
			}
			if v := s.apply(op, x, c); len(v.wave) > 0 && !slices.Equal(v.wave, c.wave) {
				yield(v)
			}
		}
	}
}

// growInBlock adds a contact to an argument of a block, in a way that suits only
// that argument, or returns nil.
func (s *search) growInBlock(x, block, c *node) *node {
	switch {
	case block == nil || x.op == opFalse:
	case block.op == opLatch && x == block.args[0] && c.op != opLast:
		// A hidden step before the one that the latch stands for.
		return s.and(x, s.last(s.apply(opLatch, c, block.args[1])))
	case block.op == opCount && x != block.args[2] && x.op != opAnd:
		// A condition on the edge, which unlike one on the level makes no edges.
		return s.and(s.onset(x), c)
	}
	return nil
}
