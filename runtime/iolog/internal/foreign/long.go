package foreign

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

var (
	goodQuality = oneOf(`|(1|192)([.,]0+)?|0xc0|good.*|gut|true|ok|valid`)
	winCCClock  = oneOf(`time[_ ]ms`)
)

// winCCUnit is what WinCC's column Time_ms counts: millionths of a day.
const winCCUnit = 24 * time.Hour / 1e6

// longColumns finds the names and the values of a long table. A column of
// Booleans holds no names, whatever it is called.
func (t *table) longColumns() (name, value int, ok bool) {
	if name, value = t.column(signalNames), t.column(valueNames); value < 0 {
		value = t.column(stateNames)
	}
	return name, value, name >= 0 && value >= 0 && slices.ContainsFunc(t.rows, func(r row) bool {
		cell := r.cells[name]
		v, ok := Whole(cell)
		return cell != "" && (!ok || v&^1 != 0)
	})
}

// blockStarts returns where each name begins, or nil if the names take turns.
func blockStarts(rows []row, name int) (starts []int) {
	seen := map[string]bool{}
	for i, r := range rows {
		if i > 0 && r.cells[name] == rows[i-1].cells[name] {
			continue
		}
		if seen[r.cells[name]] {
			return nil
		}
		seen[r.cells[name]], starts = true, append(starts, i)
	}
	return starts
}

// readLong reads a table with a row for each change of one signal.
func (f *file) readLong(t *table, name, value int) (*trace, error) {
	quality := t.column(qualityNames)
	tr := &trace{format: "long table", mark: t.mark}
	winCC := strings.EqualFold(t.header.cell(name), "VarName") && t.column(winCCClock) >= 0
	if winCC {
		tr.format = "WinCC archive"
		t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return r.cells[name] == "$RT_COUNT$" })
		if f.TimeColumn == "" && f.TimeUnit == 0 {
			f.TimeColumn, f.TimeUnit = t.header.cell(t.column(winCCClock)), winCCUnit
		}
	}
	if len(t.rows) == 0 {
		return tr, nil
	}
	t.blocks = blockStarts(t.rows, name)
	c, err := f.findClock(t, false)
	if err != nil {
		return nil, err
	}
	var unread []string
	for i, heading := range t.header.cells {
		if !slices.Contains(slices.Concat(c.columns, c.others, []int{name, value, quality}), i) {
			unread = append(unread, heading)
		}
	}
	if unread != nil {
		f.warnf(0, "each row is taken for the %q of one %q, so these columns are left out: %s", t.header.cell(value), t.header.cell(name), quoted(unread))
	}
	signals, bad, off := directory{}, 0, false
	spelled := f.firstSpellings()
	for _, i := range inOrderOfTime(c.times) {
		r, at := t.rows[i], c.times[i]
		switch {
		case winCC && strings.HasPrefix(r.cells[name], "$RT_"): // the runtime stopped, or lost the PLC
			off = tr.started
		case r.cells[name] == "":
			return nil, f.errorf(r.line, "the row names no signal")
		case !goodQuality.MatchString(r.cell(quality)):
			bad++
		default:
			if off && at > tr.end {
				tr.gaps = append(tr.gaps, gap{tr.end, at})
			}
			off = false
			tr.add(signals.signal(tr, spelled(r, name)), at, r.cells[value], r.line)
		}
	}
	if bad > 0 {
		f.warnf(0, "values are left out whose %q is not good: %d", t.header.cell(quality), bad)
	}
	if winCC {
		minusOneIsTrue(tr.signals)
	}
	return tr, nil
}

// firstSpellings returns a function that gives a row's name as it was first
// written, since to a PLC letter case makes no other variable.
func (f *file) firstSpellings() func(r row, column int) string {
	byKey, byName := map[string]string{}, map[string]string{}
	return func(r row, column int) string {
		name := r.cells[column]
		if byName[name] == "" {
			key := strings.ToLower(norm.NFKC.String(name))
			byKey[key] = cmp.Or(byKey[key], name)
			if byName[name] = byKey[key]; byKey[key] != name {
				f.warnf(r.line, "%q is taken for %q", name, byKey[key])
			}
		}
		return byName[name]
	}
}

// inOrderOfTime returns the indexes of times from the earliest on.
func inOrderOfTime(times []time.Duration) []int {
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	return order
}

// minusOneIsTrue mends the Booleans of WinCC, which are those of Visual Basic.
func minusOneIsTrue(signals []*signal) {
	for _, s := range signals {
		if !slices.ContainsFunc(s.samples, func(v sample) bool { return v.text != "0" && v.text != "-1" }) {
			for i := range s.samples {
				s.samples[i].text = strings.TrimPrefix(s.samples[i].text, "-")
			}
		}
	}
}
