package rules

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// pattern has a bit for each output of a group.
type pattern uint64

const maxGroup = 64

// visit is a stretch of scans in which a group of outputs keeps one pattern.
type visit struct {
	from    tick
	pattern pattern
	first   bool // of its run
}

func (tl *timeline) visits(outputs []int) []visit {
	var changes []visit
	for i := 0; i < len(tl.all); i += 2 {
		changes = append(changes, visit{from: tl.all[i], first: true})
	}
	for bit, output := range outputs {
		for _, t := range tl.waves[output] {
			changes = append(changes, visit{from: t, pattern: 1 << bit})
		}
	}
	slices.SortFunc(changes, func(a, b visit) int { return int(a.from - b.from) })
	var visits []visit
	var now visit
	for i, c := range changes {
		now = visit{c.from, now.pattern ^ c.pattern, now.first || c.first}
		if i+1 == len(changes) || changes[i+1].from != c.from {
			if tl.all.At(c.from) {
				visits = append(visits, now)
			}
			now.first = false
		}
	}
	return visits
}

// chart is the steps of a sequence and the ways between them, without their
// conditions. Step 0 is the one at power-up.
type chart struct {
	patterns []pattern
	arrows   []arrow // the rarer first
}

// arrow leads from one step, or from anywhere, to another.
type arrow struct{ from, to int }

const anywhere = -1

func (a arrow) String() string {
	if a.from == anywhere {
		return fmt.Sprintf("any step to %d", a.to)
	}
	return fmt.Sprintf("step %d to %d", a.from, a.to)
}

// newChart returns the chart of some visits, given the step of each and the
// step at power-up. It numbers the steps along the usual way round.
func newChart(visits []visit, steps []int, initial int) *chart {
	counts, patterns := map[arrow]int{}, map[int]pattern{}
	for i, v := range visits {
		patterns[steps[i]] = v.pattern
		if !v.first {
			counts[arrow{steps[i-1], steps[i]}]++
		}
	}
	arrows := slices.SortedFunc(maps.Keys(counts), func(a, b arrow) int {
		return cmp.Or(counts[a]-counts[b], a.from-b.from, a.to-b.to)
	})
	c, numbers := &chart{}, map[int]int{}
	var number func(step int)
	number = func(step int) {
		if _, done := numbers[step]; done {
			return
		}
		numbers[step], c.patterns = len(numbers), append(c.patterns, patterns[step])
		for _, a := range slices.Backward(arrows) {
			if a.from == step {
				number(a.to)
			}
		}
	}
	number(initial)
	for _, step := range steps {
		number(step)
	}
	for _, a := range arrows {
		c.arrows = append(c.arrows, arrow{numbers[a.from], numbers[a.to]})
	}
	return c
}

// charts returns the charts worth trying for a group of outputs: a step for
// each pattern, and the same with patterns split by their place in the cycle.
func (tl *timeline) charts(outputs []int) []*chart {
	visits := tl.withoutGlitches(tl.visits(outputs))
	steps, numbers := make([]int, len(visits)), map[pattern]int{}
	for i, v := range visits {
		if _, ok := numbers[v.pattern]; !ok {
			numbers[v.pattern] = len(numbers)
		}
		steps[i] = numbers[v.pattern]
	}
	labellings := [][]int{steps}
	if split := splitSteps(visits, steps); slices.Max(split) > slices.Max(steps) {
		labellings = append(labellings, split)
	}
	var charts []*chart
	for _, steps := range labellings {
		// A machine at rest is the safer guess for the step at power-up.
		rest := slices.IndexFunc(visits, func(v visit) bool { return v.pattern == 0 })
		if rest >= 0 {
			charts = append(charts, newChart(visits, steps, steps[rest]))
		}
		if rest < 0 || rest > 0 && tl.runs[0].powerUp {
			charts = append(charts, newChart(visits, steps, steps[0]))
		}
	}
	return charts
}

// withoutGlitches drops the patterns that a long log shows just once.
func (tl *timeline) withoutGlitches(visits []visit) []visit {
	counts := map[pattern]int{}
	for _, v := range visits {
		counts[v.pattern]++
	}
	var kept []visit
	for _, v := range visits {
		glitch := counts[v.pattern] == 1 && len(visits) > 30*len(counts) && !tl.faultless()
		if v.first || !glitch && v.pattern != kept[len(kept)-1].pattern {
			kept = append(kept, v)
		}
	}
	return kept
}

// splitSteps gives a pattern one step for each place that it has in the cycle.
// It is split where the step before it decides a step soon after it.
func splitSteps(visits []visit, steps []int) []int {
	const horizon = 6
	steps = slices.Clone(steps)
	for again := true; again; {
		again = false
		for step := 0; step <= slices.Max(steps) && slices.Max(steps) < maxSteps; step++ {
			for ahead := 1; ahead <= horizon && !again; ahead++ {
				again = splitStep(visits, steps, step, ahead)
			}
		}
	}
	return steps
}

func splitStep(visits []visit, steps []int, step, ahead int) bool {
	futures := map[int]map[pattern]int{} // by the step before
	future := func(i int) (pattern, bool) {
		if i+ahead >= len(visits) || slices.ContainsFunc(visits[i+1:i+ahead+1], func(v visit) bool { return v.first }) {
			return 0, false
		}
		return visits[i+ahead].pattern, true
	}
	for i, v := range visits {
		if p, ok := future(i); ok && steps[i] == step && !v.first {
			if futures[steps[i-1]] == nil {
				futures[steps[i-1]] = map[pattern]int{}
			}
			futures[steps[i-1]][p]++
		}
	}
	// Move the visits after one step away, if they share no future with the rest.
	for _, before := range slices.Sorted(maps.Keys(futures)) {
		own, others, common := overlapOf(futures, before)
		if min(own, others) < 2 || 20*common > min(own, others) {
			continue
		}
		fresh := slices.Max(steps) + 1
		for i, v := range visits {
			p, ok := future(i)
			if steps[i] == step && (v.first && ok && futures[before][p] > 0 || !v.first && steps[i-1] == before) {
				steps[i] = fresh
			}
		}
		return true
	}
	return false
}

// overlapOf counts the visits that follow one step, those that follow the
// others, and how many of them could be paired by their futures.
func overlapOf(futures map[int]map[pattern]int, before int) (own, others, common int) {
	rest := map[pattern]int{}
	for step, counts := range futures {
		for p, n := range counts {
			if step != before {
				rest[p], others = rest[p]+n, others+n
			}
		}
	}
	for p, n := range futures[before] {
		own, common = own+n, common+min(n, rest[p])
	}
	return own, others, common
}
