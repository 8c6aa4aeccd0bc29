package foreign

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// merge makes a row of each time at which a chosen signal changes.
func (f *file) merge(t *trace, chosen []choice) (*tag.Recording, error) {
	slices.SortStableFunc(chosen, func(a, b choice) int { return int(a.area) - int(b.area) }) // inputs first
	columns := make([][]change, len(chosen))
	times := []time.Duration{t.start, t.end}
	var late, reals []string
	bounces := 0
	for i := range chosen {
		c := &chosen[i]
		changes, err := f.values(t, c)
		if err != nil {
			return nil, err
		}
		if c.inThousandths {
			reals = append(reals, c.Name)
		}
		isBit := c.Address.Size == tag.Bit
		if first := changes[0]; first.time > t.start {
			if late = append(late, c.Name); isBit && first.value == 1 {
				changes = slices.Insert(changes, 0, change{})
			}
			changes[0].time = t.start
		}
		if f.Debounce > 0 && isBit && c.area == tag.Input {
			bounces += len(changes)
			changes = debounced(changes, f.Debounce)
			bounces -= len(changes)
		}
		for _, ch := range changes {
			times = append(times, ch.time)
		}
		columns[i] = changes
	}
	if reals != nil {
		f.warnf(0, "reals are kept in thousandths, unless a tag file gives a scale: %s", quoted(reals))
	}
	if late != nil {
		f.warnf(0, "these have no value at the start, so a Boolean starts at 0 and a number at its first value: %s", quoted(late))
	}
	if bounces > 0 {
		f.warnf(0, "changes of inputs removed as bounce: %d", bounces)
	}
	resumes := map[time.Duration]bool{}
	for _, g := range t.gaps {
		times, resumes[g.to] = append(times, g.from, g.to), true
	}
	slices.Sort(times)
	if times = slices.Compact(times); len(times)*len(chosen) > MaxCells {
		return nil, f.errorf(0, "%d rows of %d tags are more than the limit of %d values; choose fewer with --inputs and --outputs", len(times), len(chosen), MaxCells)
	}
	rec := &tag.Recording{Name: f.name, Tags: locate(chosen)}
	if err := rec.Tags.Check(); err != nil {
		return nil, f.errorf(t.headerLine, "%w", err)
	}
	f.fill(rec, times, columns)
	for i := 1; i < len(rec.Rows); i++ {
		rec.Rows[i].AfterGap = resumes[rec.Rows[i].Time]
	}
	return rec, nil
}

func (f *file) fill(rec *tag.Recording, times []time.Duration, columns [][]change) {
	values := make([]tag.Value, len(columns))
	image := tag.Image{In: values[:len(rec.Tags.Inputs)], Out: values[len(rec.Tags.Inputs):]}
	lost, firstLost := 0, 0
	for _, now := range times {
		line := 0
		for i, changes := range columns {
			n := 0
			for ; n < len(changes) && changes[n].time <= now; n++ {
				values[i], line = changes[n].value, max(line, changes[n].line)
			}
			if columns[i] = changes[n:]; n > 1 {
				if lost += n - 1; firstLost == 0 {
					firstLost = line
				}
			}
		}
		rec.Append(tag.Row{Time: now, Image: image, Line: line})
	}
	if lost > 0 {
		f.warnf(firstLost, "a signal has several values at one time, and only the last is kept; values lost: %d", lost)
	}
}

// locate gives each tag that has no address the first free one of its size.
func locate(chosen []choice) (table tag.Table) {
	taken := map[tag.Address]bool{}
	for _, c := range chosen {
		taken[c.Address] = true
	}
	next := map[tag.Address]int{} // by area and size
	for _, c := range chosen {
		for kind := (tag.Address{Area: c.area, Size: c.Address.Size}); c.Address.Area == 0; next[kind]++ {
			free := tag.Address{Area: c.area, Size: kind.Size, Index: next[kind]}
			if kind.Size == tag.Bit {
				free = tag.BitAt(c.area, next[kind])
			}
			if !taken[free] {
				c.Address = free
			}
		}
		if t := (tag.Tag{Name: c.Name, Address: c.Address}); c.area == tag.Input {
			table.Inputs = append(table.Inputs, t)
		} else {
			table.Outputs = append(table.Outputs, t)
		}
	}
	return table
}
