package rules

import "slices"

// maxStages is the longest shift register that is looked for.
const maxStages = 16

// shiftRegisters tries the coils that are still wrong, or long, with a shift
// register, as one that tracks parts along a conveyor. Latches and counters can
// imitate a short one for as long as the parts keep their distance.
func (l *learner) shiftRegisters() {
	open := slices.DeleteFunc(slices.Clone(l.entries), func(e *entry) bool {
		_, isCoil := e.rung.(*coil)
		return !isCoil || e.frozen || e.edges == 0 || e.solved() && e.size <= plainRung
	})
	for _, better := range inParallel(l, open, l.searchShift) {
		if l.fits(better) {
			l.put(better.entry)
		}
	}
}

func (l *learner) searchShift(e *entry) *proposal {
	s := newSearch(l.ctx, l.timeline, quick, e.slack)
	s.gather(l.scopeOf(e.outputs(), false))
	cs := s.forCoil(e.outputs()[0])
	registers := cs.proposeShifts()
	if len(registers) == 0 {
		return nil
	}
	for _, x := range registers {
		s.offer(x)
	}
	s.stop += s.work
	found, was := s.enter(cs.find(nil)), s.enter(e.rung)
	shifts := slices.ContainsFunc(blocksOf(found.conditions()...), func(x *node) bool { return x.op == opShift })
	if !shifts || !found.solved() || !found.better(was.fit) {
		return nil
	}
	return &proposal{found, was.cost - found.cost}
}

// proposeShifts looks for a signal that was true some fixed number of clock
// edges before each time that the output came on, and that often is not.
func (cs *coilSearch) proposeShifts() []*node {
	edges := cs.sample(cs.rise, cs.rise.spans).edges
	list := shortlist{size: 2}
	for _, clock := range cs.levels {
		if len(edges) < probeEdges || len(clock.wave) < 2*cs.rise.edges || cs.ctx.Err() != nil {
			continue
		}
		rises := make([]int, len(edges))
		for i, t := range edges {
			rises[i] = risesBy(clock, t)
		}
		for _, data := range cs.levels {
			for stage := 2; stage <= maxStages && !data.has(cs.was.same); stage++ {
				empty := func(n int) bool { return n < stage || !data.wave.At(clock.wave[2*(n-stage)]) }
				if slices.ContainsFunc(rises, empty) {
					continue
				}
				x := cs.make(shape{op: opShift, n: int64(stage)}, clock, data)
				if n := cs.count(cs.rise, cs.rise.spans, x.wave); len(x.wave) >= cs.rise.edges {
					list.add(1/(1+cs.rise.surprise(n)+cs.bits(x)), func() []*node { return []*node{x} })
				}
			}
		}
	}
	return built(list)
}
