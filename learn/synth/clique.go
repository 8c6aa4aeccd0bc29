package synth

import (
	"cmp"
	"slices"
)

// landmarks is what holds in every reading of the logs, for a module with
// known outputs.
type landmarks struct {
	// entries tell, for each step, how the state after it was entered.
	entries []entry

	// clique lists steps after which the states all differ. Naming them 0, 1,
	// 2... loses no machine, spares the solver their permutations, and bounds
	// the number of states from below.
	clique []anchor
}

// anchor is the state after a step, with what it surely does.
type anchor struct {
	step, last int // it lasts up to this step
	entry      entry
	stays      []word // sorted inputs on which it stays
	exit       word   // the input on which it is left, if next is not zero
	next       entry
}

// maxAnchors keeps the search for a clique quick.
const maxAnchors = 400

func findLandmarks(g *graph, outputs word, far bool) *landmarks {
	l := &landmarks{entries: sureEntries(g, outputs, far)}
	anchors := findAnchors(g, l.entries, outputs, far)
	apart := make([][]bool, len(anchors))
	degree := make([]int, len(anchors))
	order := make([]int, len(anchors))
	for i, a := range anchors {
		apart[i], order[i] = make([]bool, len(anchors)), i
		for j, b := range anchors {
			if apart[i][j] = a.differsFrom(b) || b.differsFrom(a); apart[i][j] {
				degree[i]++
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(degree[j], degree[i]) })
	var best []int
	for _, seed := range order {
		clique := []int{seed}
		for _, i := range order {
			if !slices.ContainsFunc(clique, func(j int) bool { return !apart[i][j] }) {
				clique = append(clique, i)
			}
		}
		if len(clique) > len(best) {
			best = clique
		}
	}
	for _, i := range best {
		l.clique = append(l.clique, anchors[i])
	}
	return l
}

func (a anchor) differsFrom(b anchor) bool {
	if !a.entry.join(b.entry).possible() {
		return true
	}
	if a.next == (entry{}) {
		return false
	}
	_, stays := slices.BinarySearch(b.stays, a.exit)
	return stays || a.exit == b.exit && !a.next.join(b.next).possible()
}

// sureEntries returns what all readings agree on about the last change of
// outputs up to each step.
func sureEntries(g *graph, outputs word, far bool) []entry {
	entries := make([]entry, len(g.steps))
	var befores, changed []word // the options of the step before, and what had surely changed
	for i := range g.steps {
		s := &g.steps[i]
		outs := s.options(far)
		switch s.start {
		case powerUp:
			befores, changed = []word{0}, []word{0}
		case resumes:
			befores, changed = outs, make([]word, len(outs))
		case follows:
		}
		sure := entry{outputs, outputs, outputs, outputs}
		changes := make([]word, len(outs))
		for k, out := range outs {
			changes[k] = outputs
			for j, before := range befores {
				changes[k] &= cmp.Or(before^out, changed[j])
			}
			e := entering(out^changes[k], out, outputs)
			sure = entry{sure.rose & e.rose, sure.fell & e.fell, sure.on & e.on, sure.off & e.off}
		}
		entries[i], befores, changed = sure, outs, changes
	}
	return entries
}

// findAnchors returns an anchor for each way of entering and leaving a state.
func findAnchors(g *graph, entries []entry, outputs word, far bool) []anchor {
	type kind struct {
		entry, next entry
		exit        word
	}
	var anchors []anchor
	known := map[kind]int{}
	sure := func(i int) bool { return len(g.steps[i].alts) == 0 || len(g.steps[i].options(far)) == 1 }
	for i := 0; i < len(g.steps); i++ {
		a := anchor{step: i, entry: entries[i]}
		if g.steps[i].held {
			a.stays = []word{g.steps[i].in}
		}
		for g.continues(i) && sure(i) && sure(i+1) {
			s, next := g.steps[i], g.steps[i+1]
			if next.out != s.out {
				if (next.out^s.out)&outputs != 0 {
					a.exit, a.next = next.in, entering(s.out, next.out, outputs)
				}
				break
			}
			a.stays = append(a.stays, next.in)
			i++
		}
		slices.Sort(a.stays)
		a.stays, a.last = slices.Compact(a.stays), i
		k := kind{a.entry, a.next, a.exit}
		if at, ok := known[k]; !ok {
			known[k] = len(anchors)
			anchors = append(anchors, a)
		} else if len(a.stays) > len(anchors[at].stays) {
			anchors[at] = a
		}
	}
	// Keep the first anchor of every entry before any second one.
	rank, met := map[int]int{}, map[entry]int{}
	for _, a := range anchors {
		rank[a.step] = met[a.entry]
		met[a.entry]++
	}
	slices.SortStableFunc(anchors, func(a, b anchor) int { return rank[a.step] - rank[b.step] })
	return anchors[:min(len(anchors), maxAnchors)]
}
