package foreign

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

var (
	goodQuality = oneOf(`|1|192|0xc0|good.*|gut|true|ok|valid`)
	winCCClock  = oneOf(`time_ms`)
)

// winCCUnit is what WinCC's column Time_ms counts: millionths of a day.
const winCCUnit = 24 * time.Hour / 1e6

// readLong reads a table with a row for each change of one signal.
func (f *file) readLong(t *table) (*trace, error) {
	name, value, quality := t.column(signalNames), t.column(valueNames), t.column(qualityNames)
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
	c, err := f.findClock(t, false)
	if err != nil {
		return nil, err
	}
	signals, bad, off := directory{}, 0, false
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
			tr.add(signals.signal(tr, r.cells[name]), at, r.cells[value], r.line)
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
