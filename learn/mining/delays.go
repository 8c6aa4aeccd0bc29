package mining

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/tag"
)

// writing is one occurrence of an output activity.
type writing struct {
	gap   time.Duration   // since the event before
	since []time.Duration // since each edge, or never; nil if the gap is none
}

const never time.Duration = -1

// succession is an output activity directly after another activity.
type succession struct{ after, output int }

// measureDelays finds when each output activity comes after each activity that
// it follows.
func (l *learner) measureDelays() {
	groups := l.writings()
	delayed := map[int][]writing{} // by output
	for s, group := range groups {
		if !l.immediate(group) {
			delayed[s.output] = append(delayed[s.output], group...)
		}
	}
	for _, s := range slices.SortedFunc(maps.Keys(groups), func(a, b succession) int { return cmp.Or(a.output-b.output, a.after-b.after) }) {
		group := groups[s]
		d := l.summarize(group, func(w writing) time.Duration { return w.gap })

		// A timer runs on while other tags change, so where the gap is not known
		// to be steady, an earlier change may be the cause.
		if !l.immediate(group) && (!d.Steady || len(group) < 3) {
			if earlier, ok := l.steadyCause(delayed[s.output]); ok {
				d = earlier
			} else if earlier, ok := l.steadyCause(group); ok {
				d = earlier
			}
		}
		d.After, d.Output, d.Seen = s.after, s.output, len(group)
		if d.Cause != nil && slices.Contains(l.design.Activities[s.after].Changes, *d.Cause) {
			d.Cause = nil
		}
		l.design.Delays = append(l.design.Delays, d)
	}
}

func (l *learner) writings() map[succession][]writing {
	groups := map[succession][]writing{}
	for _, s := range l.stretches {
		latest := map[int]time.Duration{} // by edge
		for i, e := range s.events {
			if i > 0 && e.output && e.activity >= 0 && s.events[i-1].activity >= 0 {
				w := writing{gap: e.time - s.events[i-1].time}
				if w.gap > 0 {
					w.since = slices.Repeat([]time.Duration{never}, 2*len(s.image))
					for edge, at := range latest {
						w.since[edge] = e.time - at
					}
				}
				key := succession{s.events[i-1].activity, e.activity}
				groups[key] = append(groups[key], w)
			}
			for _, c := range e.changes {
				latest[edge(c)] = e.time
			}
		}
	}
	return groups
}

// immediate reports whether the outputs answer the event before them within a
// scan or two, and often enough for that to be no coincidence.
func (l *learner) immediate(group []writing) bool {
	slow := func(w writing) bool { return w.gap > l.tolerance(0) }
	return len(group) >= 3 && !slices.ContainsFunc(group, slow) || !slices.ContainsFunc(group, func(w writing) bool { return w.gap > 0 })
}

// steadyCause returns the delay from the latest change that all the writings
// follow at a steady time.
func (l *learner) steadyCause(writings []writing) (best dream.Delay, found bool) {
	writings = slices.DeleteFunc(slices.Clone(writings), func(w writing) bool { return w.since == nil })
	if len(writings) < 3 {
		return best, false
	}
	for e := range writings[0].since {
		d := l.summarize(writings, func(w writing) time.Duration { return w.since[e] })
		if d.Steady && d.Least >= 0 && (!found || d.Time < best.Time) {
			best, found = d, true
			best.Cause = new(changeAt(e))
		}
	}
	return best, found
}

// summarize calls a time steady if at most one in twenty strays from the median.
func (l *learner) summarize(writings []writing, measure func(writing) time.Duration) dream.Delay {
	times := make([]time.Duration, len(writings))
	for i, w := range writings {
		times[i] = measure(w)
	}
	slices.Sort(times)
	median, strays := times[len(times)/2], 0
	for _, t := range times {
		strays += int(tag.Bool((t - median).Abs() > l.tolerance(median)))
	}
	return dream.Delay{
		Time: tag.Seconds(median), Least: tag.Seconds(times[0]), Most: tag.Seconds(times[len(times)-1]),
		Steady: 20*strays <= len(times) && (len(times) > 1 || median == 0),
	}
}

// tolerance is how far a steady delay may stray. On a grid a timer is exact, but
// for the scan in which it starts.
func (l *learner) tolerance(delay time.Duration) time.Duration {
	if !l.offGrid {
		return l.period
	}
	return max(2*l.period, 10*time.Millisecond, delay/100)
}

// findTimeouts marks each steady delay that never ran out without its output,
// wherever the net allowed that output.
func (l *learner) findTimeouts(c *dream.Controller, traces []trace) {
	timed := map[succession]*dream.Delay{}
	for i, d := range l.design.Delays {
		if d.Steady && d.Time > 0 {
			l.design.Delays[i].Timeout, timed[succession{d.After, d.Output}] = true, &l.design.Delays[i]
		}
	}
	for _, t := range traces {
		cursor, latest := c.Cursor(t.before), map[dream.Change]time.Duration{}
		for i, e := range t.events {
			cursor = cursor.Fire(e.activity, e.time)
			for _, change := range e.changes {
				latest[change] = e.time
			}
			for _, output := range cursor.Options().Outputs {
				d, next := timed[succession{e.activity, output}], t.following(i)
				if d == nil || next.activity == output {
					continue
				}
				from, known := e.time, true
				if d.Cause != nil {
					from, known = latest[*d.Cause]
				}
				if !known || next.time > from+time.Duration(d.Most) || next.output && next.time >= from+time.Duration(d.Least) {
					d.Timeout = false
				}
			}
		}
	}
}
