package refine

import "slices"

// table is the rows of one step's truth table that the runs have shown.
type table struct {
	rows  []tableRow
	index map[string]int
}

type tableRow struct {
	inputs string // a byte for each, 0 or 1
	to     int
	times  int
}

// add reports whether the row agrees with those before.
func (t *table) add(inputs string, to int) bool {
	i, known := t.index[inputs]
	if !known {
		i, t.index[inputs] = len(t.rows), len(t.rows)
		t.rows = append(t.rows, tableRow{inputs: inputs, to: to})
	}
	t.rows[i].times++
	return t.rows[i].to == to
}

type test struct {
	input int
	value byte
}

func (r tableRow) passes(term []test) bool {
	return !slices.ContainsFunc(term, func(t test) bool { return r.inputs[t.input] != t.value })
}

// decision leads to a step if its term holds and no earlier one's does.
type decision struct {
	when  []test
	to    int
	times int
}

// obeys reports whether a step's decisions give each row of the table.
func (t *table) obeys(list []decision, step int) bool {
	return !slices.ContainsFunc(t.rows, func(r tableRow) bool {
		if i := slices.IndexFunc(list, func(d decision) bool { return r.passes(d.when) }); i >= 0 {
			return list[i].to != r.to
		}
		return step != r.to
	})
}

// decisions returns a decision list (Rivest, "Learning decision lists", 1987)
// for the table. What it leaves open stays in the step. Each time, it takes the
// shortest term that is right wherever it holds and is borne out well.
func (t *table) decisions(step int) (list []decision) {
	const seeds = 16 // rows to start from, for each destination
	rows := slices.Clone(t.rows)
	for slices.ContainsFunc(rows, func(r tableRow) bool { return r.to != step }) {
		var best decision
		most, tried := 0.0, map[int]int{}
		for _, seed := range rows {
			if tried[seed.to]++; tried[seed.to] > seeds {
				continue
			}
			d, covered := decision{when: generalise(seed, rows), to: seed.to}, 0
			for _, r := range rows {
				if r.passes(d.when) {
					covered, d.times = covered+1, d.times+r.times
				}
			}
			if merit := float64(covered) / float64(1+len(d.when)*len(d.when)); merit > most {
				best, most = d, merit
			}
		}
		list = append(list, best)
		rows = slices.DeleteFunc(rows, func(r tableRow) bool { return r.passes(best.when) })
	}
	return list
}

// generalise returns a short term that holds in the seed, and in no row that
// leads elsewhere.
func generalise(seed tableRow, rows []tableRow) (term []test) {
	others := slices.DeleteFunc(slices.Clone(rows), func(r tableRow) bool { return r.to == seed.to })
	for left := slices.Clone(others); len(left) > 0; {
		excluded := make([]int, len(seed.inputs))
		for _, r := range left {
			for i := range excluded {
				excluded[i] += int(r.inputs[i] ^ seed.inputs[i])
			}
		}
		i := slices.Index(excluded, slices.Max(excluded))
		term = append(term, test{i, seed.inputs[i]})
		left = slices.DeleteFunc(left, func(r tableRow) bool { return !r.passes(term) })
	}
	for i := len(term) - 1; i >= 0; i-- {
		without := slices.Delete(slices.Clone(term), i, i+1)
		if !slices.ContainsFunc(others, func(r tableRow) bool { return r.passes(without) }) {
			term = without
		}
	}
	slices.SortFunc(term, func(a, b test) int { return a.input - b.input })
	return term
}
