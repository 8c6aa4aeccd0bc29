package synth

import (
	"cmp"
	"maps"
	"slices"
)

// cube is a conjunction: the inputs in care have their bits of value.
type cube struct{ care, value word }

func (c cube) covers(in word) bool { return in&c.care == c.value }

// guard is a disjunction.
type guard []cube

func (g guard) covers(in word) bool {
	return slices.ContainsFunc(g, func(c cube) bool { return c.covers(in) })
}

func (g guard) literals() (n int) {
	for _, c := range g {
		n += c.care.count()
	}
	return n
}

// situation is the inputs that a state met, and the outputs of all modules as
// it met them.
type situation struct {
	out, in word
	opening bool // the outputs changed on these inputs
}

// exit is a transition, seen from the state that it leaves.
type exit struct {
	to     stateID
	inputs []word          // on which it was taken
	amid   map[word]bool   // the outputs amid which it was taken
	taken  int             // how often
	fresh  [maxSignals]int // how often each input had just changed
	guard  guard
}

// shrinkGuards gives each exit of a state a short guard that holds on its
// inputs, but on no other that the state met. It orders the exits, since a
// guard need not exclude the inputs of those before it.
func shrinkGuards(exits []*exit, met map[situation]bool, readable word) {
	others := map[word]bool{} // the inputs that no exit so far has taken
	for s := range met {
		others[s.in] = true
	}
	offFor := func(e *exit) []word {
		off := maps.Clone(others)
		for _, in := range e.inputs {
			delete(off, in)
		}
		return slices.Collect(maps.Keys(off))
	}
	for done := range exits {
		rest := exits[done:]
		for _, e := range rest {
			e.guard = e.cover(offFor(e), readable)
		}
		// Among equals the rarer goes first, as a stop goes before the sequence.
		slices.SortStableFunc(rest, func(a, b *exit) int {
			return cmp.Or(a.guard.literals()-b.guard.literals(), a.taken-b.taken)
		})
		e := rest[0]
		for i, c := range e.guard {
			e.guard[i] = e.interlock(c, offFor(e), met, readable)
		}
		for _, in := range e.inputs {
			delete(others, in)
		}
	}
}

// interlock keeps a cube from holding where the exit was never taken.
//
// A state that keeps outputs, or whose module has only some, stands for several
// steps of the process. The shortest guard would let a button that belongs to
// one of them act in all, unless the logs happen to show it pressed there. So
// the trigger is imagined in each of the other steps, and excluded there by
// inputs that always had one value when the exit was taken, and always the
// other when that step began.
func (e *exit) interlock(c cube, off []word, met map[situation]bool, readable word) cube {
	covered := slices.DeleteFunc(slices.Clone(e.inputs), func(in word) bool { return !c.covers(in) })
	steady := unvarying(covered) & readable
	var trigger word
	for i := range c.care.each() {
		if 2*e.fresh[i] > slices.Max(e.fresh[:]) {
			trigger |= bit(i)
		}
	}
	marks := map[word]word{} // by a step's outputs
	for s := range met {
		if s.opening && !e.amid[s.out] {
			so, known := marks[s.out]
			if !known {
				so = steady &^ trigger
			}
			marks[s.out] = so & (s.in ^ covered[0])
		}
	}
	seen := len(off)
	for s := range met {
		if differ := (s.in ^ covered[0]) & marks[s.out]; differ != 0 {
			off = append(off, covered[0]^differ)
		}
	}
	if !slices.ContainsFunc(off[seen:], c.covers) {
		return c
	}
	return e.bestCube(cubesAround(covered[0], steady, off), covered)
}

// unvarying returns the bits in which all the words agree.
func unvarying(words []word) word {
	var varying word
	for _, w := range words {
		varying |= w ^ words[0]
	}
	return ^varying
}

// seedsTried is how many uncovered inputs propose cubes in each round.
const seedsTried = 6

// cover returns a guard that holds on the exit's inputs and on none of off.
// It is a single cube if one will do, and otherwise a greedy cover.
func (e *exit) cover(off []word, readable word) (g guard) {
	for open := slices.Clone(e.inputs); len(open) > 0; {
		pool := cubesAround(open[0], unvarying(open)&readable, off)
		if len(pool) == 0 {
			for _, seed := range open[:min(len(open), seedsTried)] {
				pool = append(pool, cubesAround(seed, readable, off)...)
			}
		}
		best := e.bestCube(pool, open)
		g, open = append(g, best), slices.DeleteFunc(open, best.covers)
	}
	for i := len(g) - 1; i >= 0; i-- {
		without := slices.Delete(slices.Clone(g), i, i+1)
		if !slices.ContainsFunc(e.inputs, func(in word) bool { return !without.covers(in) }) {
			g = without
		}
	}
	return g
}

// bestCube prefers the most inputs covered for each literal, then the inputs
// that changed as the transition was taken, then those that are on.
func (e *exit) bestCube(pool []cube, open []word) cube {
	var best cube
	var bestScore [3]float64
	for i, c := range pool {
		score := [3]float64{2: float64(c.value.count())}
		for _, in := range open {
			if c.covers(in) {
				score[0]++
			}
		}
		score[0] /= float64(c.care.count() + 1)
		for j := range c.care.each() {
			score[1] += float64(e.fresh[j])
		}
		if i == 0 || slices.Compare(score[:], bestScore[:]) > 0 {
			best, bestScore = c, score
		}
	}
	return best
}

// searchEffort bounds the nodes that cubesAround visits.
const searchEffort = 5000

// cubesAround returns cubes that cover seed and none of off, over the allowed
// inputs. They are hitting sets of the differences between seed and off: the
// smallest and those of one more literal, and one found greedily, which stands
// in where the search runs out of effort.
func cubesAround(seed, allowed word, off []word) []cube {
	differences := make([]word, len(off))
	for i, in := range off {
		if differences[i] = (seed ^ in) & allowed; differences[i] == 0 {
			return nil
		}
	}
	slices.SortFunc(differences, func(a, b word) int { return cmp.Or(a.count()-b.count(), cmp.Compare(a, b)) })
	differences = slices.Compact(differences)
	missed := func(care word) int {
		return slices.IndexFunc(differences, func(d word) bool { return d&care == 0 })
	}

	greedy := allowed
	for i := range allowed.each() {
		if missed(greedy&^bit(i)) < 0 {
			greedy &^= bit(i)
		}
	}
	var cubes []cube
	effort := searchEffort
	var grow func(care, barred word, room int)
	grow = func(care, barred word, room int) {
		at := missed(care)
		if at < 0 {
			cubes = append(cubes, cube{care, seed & care})
			return
		}
		if effort--; room == 0 || effort < 0 {
			return
		}
		for i := range (differences[at] &^ barred).each() {
			grow(care|bit(i), barred, room-1)
			barred |= bit(i)
		}
	}
	for room, last := 0, false; !last && effort > 0; room++ {
		last = len(cubes) > 0
		grow(0, 0, room)
	}
	return append(cubes, cube{greedy, seed & greedy})
}
