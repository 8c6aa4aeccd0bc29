package foreign

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// writtenTimes reads dates, clocks and durations, counted from the earliest.
func (f *file) writtenTimes(t *table, cells []string) ([]time.Duration, error) {
	stamps := make([]stamp, len(cells))
	order, oneDay := openOrder, true
	for i, cell := range cells {
		s, ok := parseStamp(cell)
		if stamps[i] = s; !ok || (s.date[0] == 0) != (stamps[0].date[0] == 0) {
			return nil, f.errorf(t.rows[i].line, "the time %.40q is not written as %q is", cell, cells[0])
		}
		if s.shortYear && f.DateOrder == YearFirst {
			s.date, s.order = [3]int{2000 + s.date[1], s.date[2], s.date[0] % 100}, MonthFirst
			stamps[i] = s
		} else if s.shortYear && s.date[0] != stamps[0].date[0] && s.date[1] == stamps[0].date[1] && f.DateOrder == openOrder && oneDay {
			return nil, f.errorf(t.rows[i].line, "%q follows %q, so the year may come first; say so, or not, with --date-order ymd, dmy or mdy", cell, cells[0])
		}
		if order == openOrder {
			order = s.order
		}
		oneDay = oneDay && s.date == stamps[0].date
	}
	switch {
	case order != openOrder || oneDay:
	case f.DateOrder == openOrder || f.DateOrder == YearFirst:
		return nil, f.errorf(t.rows[0].line, "%q may have the day or the month first; say which, with --date-order dmy or mdy", cells[0])
	default:
		order = f.DateOrder
	}
	times := make([]time.Duration, len(cells))
	for i, s := range stamps {
		var ok bool
		if times[i], ok = s.instant(order); !ok {
			return nil, f.errorf(t.rows[i].line, "%q is no date between 1899 and 2095, with day and month in the order of the other rows", cells[i])
		}
	}
	if cycle := stamps[0].cycle; stamps[0].date[0] == 0 && cycle > 0 && slices.Max(times) < cycle {
		unwindBlocks(times, cycle, t.blocks)
	}
	return fromZero(times), nil
}

// unwindBlocks unwinds each signal's rows, which all begin at about one time.
func unwindBlocks(times []time.Duration, cycle time.Duration, starts []int) {
	end := len(times)
	for _, start := range slices.Backward(starts[min(len(starts), 1):]) {
		unwind(times[start:end], cycle)
		shift(times[start:end], (times[0] - times[start]).Round(cycle))
		end = start
	}
	unwind(times[:end], cycle)
}

func shift(times []time.Duration, by time.Duration) {
	for i := range times {
		times[i] += by
	}
}

// unwind carries a clock over midnight, whichever way the rows run.
//
//nolint:durationcheck // direction is only a sign
func unwind(times []time.Duration, cycle time.Duration) {
	direction := time.Duration(1)
	if rises, falls := turns(times); falls > rises {
		direction = -1
	}
	var carried time.Duration
	for i := 1; i < len(times); i++ {
		if (times[i]+carried-times[i-1])*direction < -cycle/2 && carried.Abs() < MaxTime {
			carried += cycle * direction
		}
		times[i] += carried
	}
	// A ring buffer's step back over midnight looks like most of a day forward.
	// It shows in that the last row then leads straight on to the first.
	seam := cycle - (times[len(times)-1]-times[0])*direction
	for i := 1; i < len(times) && seam >= 0; i++ {
		if step := (times[i] - times[i-1]) * direction; step > cycle/2 && seam < step/20 {
			shift(times[i:], -cycle*direction)
			return
		}
	}
}

func turns(times []time.Duration) (rises, falls int) {
	for i := 1; i < len(times); i++ {
		if times[i] > times[i-1] {
			rises++
		} else if times[i] < times[i-1] {
			falls++
		}
	}
	return rises, falls
}

func fromZero(times []time.Duration) []time.Duration {
	shift(times, -slices.Min(times))
	return times
}

// unixEra is from 2001 to 2096, in seconds since 1970.
const unixEra, unixEraEnd = 1e9, 4e9

// numberTimes reads times that are plain numbers. Those of a calendar are
// counted from the earliest, and others kept.
func (f *file) numberTimes(t *table, name string, cells []string) ([]time.Duration, error) {
	plain := make([]string, len(cells))
	for i, cell := range cells {
		var ok bool
		if plain[i], ok = plainNumber(cell, t.mark); !ok {
			return nil, f.notANumber(t.rows[i].line, name, cell, "a time")
		}
	}
	unit, err := f.unit(t, name, plain)
	if err != nil {
		return nil, err
	}
	times := make([]time.Duration, len(cells))
	for i := range plain {
		var ok bool
		if times[i], ok = scaled(plain[i], unit); !ok {
			return nil, f.errorf(t.rows[i].line, "the time %.40q, in units of %v, lies past the limit of %d s; see --time-unit", cells[i], unit, MaxTime/time.Second)
		}
		if unit == day || unit == winCCUnit { // a spreadsheet's float holds no more
			times[i] = times[i].Round(time.Millisecond)
		}
	}
	if times[0] >= unixEra*time.Second {
		fromZero(times)
	}
	return times, nil
}

func (f *file) unit(t *table, name string, plain []string) (time.Duration, error) {
	if f.TimeUnit > 0 {
		return f.TimeUnit, nil
	}
	if unit := unitOf(name); unit > 0 {
		return unit, nil
	}
	first, _ := strconv.ParseFloat(plain[0], 64)
	for unit := time.Second; unit > 0; unit /= 1000 {
		if seconds := math.Abs(first) * unit.Seconds(); unixEra <= seconds && seconds < unixEraEnd {
			return unit, nil
		}
	}
	last, _ := strconv.ParseFloat(plain[len(plain)-1], 64)
	for unit := time.Second; unit > 0 && f.span > 0; unit /= 1000 { // another column tells
		if off := math.Abs(last-first)*float64(unit) - float64(f.span); first != last && math.Abs(off) < float64(min(f.span/100+time.Second, f.span/4)) {
			return unit, nil
		}
	}
	fractions := slices.ContainsFunc(plain, func(s string) bool { return strings.ContainsAny(s, ".eE") })
	fine := slices.ContainsFunc(plain, func(s string) bool { return len(s) > len("45000.000000") })
	ours := slices.ContainsFunc(t.header.cells, func(cell string) bool { return strings.Contains(strings.ToUpper(cell), " AT %") })
	switch serial := 30_000 < first && first < 70_000 && fine; {
	case serial:
		f.warnf(0, "%q is taken for a spreadsheet's count of days; --time-unit names another unit", name)
		return day, nil
	case strings.EqualFold(name, "time") && ours:
		return time.Second, nil
	case fractions:
		f.warnf(0, "%q is taken for seconds; --time-unit names another unit", name)
		return time.Second, nil
	}
	return 0, f.errorf(t.header.line, "the column %q holds whole numbers and does not name their unit; give it, as with --time-unit ms or --time-unit s", name)
}

func (f *file) notANumber(line int, column, cell, want string) error {
	if isOpen(cell) {
		return f.errorf(line, "column %q holds %q, whose mark may be a decimal or a thousands one; say which, with --decimal point or comma", column, cell)
	}
	return f.errorf(line, "column %q holds %.40q, which is not %s", column, cell, want)
}
