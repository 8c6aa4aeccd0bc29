package foreign

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	timeNames   = regexp.MustCompile(`(?i)time|zeit|stamp|date|datum|temps|heure|tiempo|fecha|hora|tempo|tijd|czas|время|时间|時間|時刻|elapsed|epoch|unix|^(t|ts|tid|ora|ms|s|sec|seconds|milliseconds|millis|sekunden)($|[ _\[(])`)
	millisNames = oneOf(`millitm|ms|msec|millis|milliseconds?`)
)

const midnight = " 00:00:00"

// clock is the time of each row, and the columns that tell it.
type clock struct {
	columns []int
	times   []time.Duration
	others  []int // columns that tell a time too
}

func (c clock) name(t *table) string {
	names := make([]string, len(c.columns))
	for i, column := range c.columns {
		names[i] = t.header.cells[column]
	}
	return strings.Join(names, " + ")
}

func (c clock) span() time.Duration {
	if len(c.times) == 0 {
		return 0
	}
	return slices.Max(c.times) - slices.Min(c.times)
}

// keepsPace reports whether two clocks, one perhaps coarse, ran equally long.
func keepsPace(a, b time.Duration) bool { return min(a, b) > max(a, b)/2 }

// findClock takes the time column, or the date and time columns, that tell the
// most rows apart, and puts the rows oldest first. Unless the table is wide,
// they may still be out of order.
func (f *file) findClock(t *table, wide bool) (clock, error) {
	candidates, written := f.clockCandidates(t)
	if len(candidates) == 0 {
		return clock{}, f.errorf(t.header.line, "no column named %s was found; name the one with the time, with --time-column. The columns are %s",
			cmp.Or(f.TimeColumn, "like a time"), quoted(t.header.cells))
	}
	var best clock
	var notes []string
	var firstErr error
	most, spans := -1, map[int]time.Duration{} // by column
	for _, columns := range candidates {
		trial, said := *f, []string{}
		trial.span = best.span()
		trial.Warn = func(message string) { said = append(said, message) }
		c, err := trial.readClock(t, columns, wide)
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			continue
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(c.times))))
		if distinct > 2 { // a Boolean such as "time_up" is no clock
			spans[columns[0]] = c.span()
		}
		if distinct > most {
			best, most, notes = c, distinct, said
		}
	}
	// A column of dates alone must not hide what is wrong with the times.
	if most < 0 || firstErr != nil && most <= len(t.rows)/20+1 {
		return clock{}, firstErr
	}
	for _, note := range notes {
		f.Warn(note)
	}
	for i := range t.header.cells { // nor is a measured "cycle_time", which does not keep pace
		span, fits := spans[i]
		if (fits && keepsPace(span, best.span()) || slices.Contains(written, i)) && !slices.Contains(best.columns, i) {
			best.others = append(best.others, i)
		}
	}
	if len(best.others) > 0 {
		f.warnf(0, "the time is taken from %q; --time-column names another", best.name(t))
	}
	f.rearrange(t, best.times)
	return best, nil
}

// clockCandidates lists sets of columns that may tell the time, likeliest
// first, and the columns that hold written times and so are no signals.
func (f *file) clockCandidates(t *table) (candidates [][]int, written []int) {
	var dates, clocks, numbers []int
	for i, name := range t.header.cells {
		s, ok := parseStamp(t.rows[0].cells[i])
		_, address := splitAddress(name)
		switch {
		case !address.IsZero():
		case ok && (!s.hasTime || s.date[0] > 0 && t.allAtMidnight(i)):
			dates = append(dates, i)
		case ok:
			clocks = append(clocks, i)
		case timeNames.MatchString(name):
			numbers = append(numbers, i)
		}
	}
	written = slices.Concat(dates, clocks)
	if f.TimeColumn != "" {
		var columns []int
		for name := range strings.SplitSeq(f.TimeColumn, "+") {
			columns = append(columns, slices.IndexFunc(t.header.cells, func(cell string) bool { return strings.EqualFold(cell, strings.TrimSpace(name)) }))
		}
		if slices.Contains(columns, -1) {
			return nil, nil
		}
		return [][]int{columns}, written
	}
	for _, i := range clocks {
		s, _ := parseStamp(t.rows[0].cells[i])
		columns := []int{i}
		if len(dates) > 0 && s.date[0] == 0 && s.cycle == day {
			columns = []int{dates[0], i}
		}
		if millis := t.column(millisNames); millis >= 0 && s.clock%time.Second == 0 && t.allBelow1000(millis) {
			columns = append(columns, millis)
		}
		candidates = append(candidates, columns)
	}
	if len(numbers)+len(written) == 0 && t.header.cell(0) == "" { // the index of a data frame
		numbers = []int{0}
	}
	for _, i := range slices.Concat(numbers, dates) {
		candidates = append(candidates, []int{i})
	}
	return candidates, written
}

// allAtMidnight reports whether a column's dates are padded with a time of zero.
func (t *table) allAtMidnight(column int) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return !strings.HasSuffix(r.cells[column], midnight) })
}

func (t *table) allBelow1000(column int) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return len(r.cells[column]) > 3 })
}

func (f *file) readClock(t *table, columns []int, wide bool) (c clock, err error) {
	c.columns = columns
	cells := make([]string, len(t.rows))
	date := "" // which may be written only where it changes
	for i, r := range t.rows {
		for n, column := range columns {
			switch cell := r.cells[column]; {
			case n == 0 && len(columns) > 1 && !millisNames.MatchString(t.header.cells[columns[1]]):
				date = cmp.Or(strings.TrimSuffix(cell, midnight), date)
				cells[i] = date
			case cell == "" && !millisNames.MatchString(t.header.cells[column]):
				return c, f.errorf(r.line, "the row has no time")
			case cells[i] == "":
				cells[i] = cell
			case millisNames.MatchString(t.header.cells[column]):
				cells[i] += ":" + cell
			default:
				cells[i] += " " + cell
			}
		}
	}
	if isWrittenTime(cells[0]) {
		c.times, err = f.writtenTimes(t, cells)
	} else {
		c.times, err = f.numberTimes(t, c.name(t), cells)
	}
	if err != nil || !wide {
		return c, err
	}
	if _, _, ok := arrangement(c.times); !ok {
		i := 1
		for c.times[i] >= c.times[i-1] {
			i++
		}
		return c, f.errorf(t.rows[i].line, "the time %s is not after %s, that of the row before; if a clock was set back, split the log here", cells[i], cells[i-1])
	}
	return c, nil
}

// arrangement tells whether rows run newest first, and then at which of them a
// ring buffer's oldest lies. It fails if the times are in no such order.
func arrangement(times []time.Duration) (reversed bool, oldest int, ok bool) {
	const leastRows = 4 // fewer are as likely a mistake
	rises, falls := turns(times)
	if falls == 0 || len(times) < leastRows && (rises > 0 || falls < 2) {
		return false, 0, falls == 0
	}
	if reversed = falls > rises; reversed {
		times, falls = slices.Clone(times), rises
		slices.Reverse(times)
	}
	if falls == 0 {
		return reversed, 0, true
	}
	for oldest = 1; times[oldest] >= times[oldest-1]; {
		oldest++
	}
	return reversed, oldest, falls == 1 && times[len(times)-1] <= times[0]
}

// rearrange puts the rows and their times oldest first, if they have an order.
func (f *file) rearrange(t *table, times []time.Duration) {
	reversed, oldest, ok := arrangement(times)
	if ok && reversed {
		f.warnf(0, "the rows run newest first, and are turned round")
		slices.Reverse(times)
		slices.Reverse(t.rows)
	}
	if ok && oldest > 0 {
		f.warnf(t.rows[oldest].line, "the rows wrap as in a ring buffer, and this is the oldest")
		copy(times, slices.Concat(times[oldest:], times[:oldest]))
		t.rows = slices.Concat(t.rows[oldest:], t.rows[:oldest])
	}
}
