package foreign

import (
	"math"
	"slices"
	"time"
)

// readWide reads a table with a column for each signal.
func (f *file) readWide(t *table) (*trace, error) {
	c, err := f.findClock(t, true)
	if err != nil {
		return nil, err
	}
	if err := f.separate(t.rows, c.times); err != nil {
		return nil, err
	}
	tr := &trace{format: "table", mark: t.mark, headerLine: t.header.line}
	for i, name := range t.header.cells {
		if slices.Contains(c.columns, i) {
			continue
		}
		s := &signal{name: name, counts: slices.Contains(c.others, i) || isCounter(t, i)}
		for j, r := range t.rows {
			tr.add(s, c.times[j], r.cells[i], r.line)
		}
		if name == "" && len(s.samples) > 0 && !s.counts {
			return nil, f.errorf(t.header.line, "column %d has values but no name", i+1)
		} else if name != "" {
			tr.signals = append(tr.signals, s)
		}
	}
	for j, r := range t.rows {
		if t.afterGap[r.line] && j > 0 {
			tr.gaps = append(tr.gaps, gap{c.times[j-1], c.times[j]})
		}
	}
	return tr, nil
}

// isCounter reports whether a column counts rows, scans or time: it never
// repeats a number, and it has such a name or goes up in every row.
func isCounter(t *table, i int) bool {
	const leastRows = 8 // fewer may count up by chance
	name := t.header.cells[i]
	if _, address := splitAddress(name); !address.IsZero() {
		return false
	}
	rises, last := true, int64(math.MinInt64)
	for _, r := range t.rows {
		if r.cells[i] == "" && counterNames.MatchString(name) {
			continue
		}
		n, ok := parseValue(r.cells[i], t.mark)
		if !ok || !n.isWhole || n.whole == last {
			return false
		}
		rises, last = rises && n.whole > last, n.whole
	}
	return name == "" || counterNames.MatchString(name) || rises && len(t.rows) >= leastRows
}

// separate gives rows that share a stamp times of their own, a millisecond
// apart, so that no change is lost.
func (f *file) separate(rows []row, times []time.Duration) error {
	moved, first := 0, 0
	for i, stamp := 1, times[0]; i < len(times); i++ {
		switch {
		case times[i] == stamp && slices.Equal(rows[i].cells, rows[i-1].cells):
			times[i] = times[i-1]
		case times[i] == stamp:
			times[i] = times[i-1] + time.Millisecond
			if moved++; moved == 1 {
				first = rows[i].line
			}
		case times[i] <= times[i-1]:
			return f.errorf(rows[i-1].line, "rows share a time, and there is no room before the next to keep them apart; the log needs finer stamps")
		default:
			stamp = times[i]
		}
	}
	if moved > 0 {
		f.warnf(first, "rows that share the time of the row before are put 1 ms after it: %d", moved)
	}
	return nil
}
