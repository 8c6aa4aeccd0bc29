package mining

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/tag"
)

// maxSampleEvents bounds the sample cycles of a model, and with them the cost of
// a scan in which the controller looks for its place.
const maxSampleEvents = 10_000

// keepCycles keeps each trace that shows a new image after an activity. It
// also notes how each log began.
func (l *learner) keepCycles() {
	type moment struct {
		activity int
		image    dream.Bits
	}
	known, kept := map[moment]bool{}, 0
	var opened []*stretch
	for _, t := range l.traces {
		opens := t.of.opens && !slices.ContainsFunc(opened, func(s *stretch) bool {
			return s.image[:len(l.tags.Inputs)] == t.of.image[:len(l.tags.Inputs)]
		})
		before, image := len(known), t.before
		for _, e := range t.events {
			image = image.After(e.changes)
			known[moment{e.activity, image}] = true
		}
		if opens || len(known) > before && kept < maxSampleEvents {
			l.design.Cycles, kept = append(l.design.Cycles, t.cycle()), kept+len(t.events)
		}
		if opens {
			opened = append(opened, t.of)
		}
	}
	for _, s := range opened {
		l.design.Openings = append(l.design.Openings, l.opening(s))
	}
}

func (t trace) cycle() dream.Cycle {
	c := dream.Cycle{Before: t.before}
	for _, e := range t.events {
		c.Activities, c.Times = append(c.Activities, e.activity), append(c.Times, tag.Seconds(e.time-t.events[0].time))
	}
	return c
}

// opening follows a log from its start to the first moment that a sample
// cycle has too, which its own first cycle ensures. It does not join while a
// timer runs, since the log may have begun part of the way through it.
func (l *learner) opening(s *stretch) dream.Opening {
	o := dream.Opening{Image: s.image}
	image, now := s.image, s.start
	for i, e := range s.events {
		if timing := e.output && e.time > now; !timing || i > 0 && l.resets(s.events[i-1]) {
			var found bool
			if o.Cycle, o.Event, found = l.bestMoment(image, s.events[i:]); found {
				break
			}
		}
		o.Steps = append(o.Steps, dream.Step{Changes: e.changes, After: tag.Seconds(e.time - now)})
		image, now = image.After(e.changes), e.time
	}
	return o
}

func (l *learner) resets(e event) bool { return slices.Contains(e.changes, l.design.Reset) }

// bestMoment returns the moment of a sample cycle that has the image, and whose
// rest is most like the events up to the next reset.
func (l *learner) bestMoment(image dream.Bits, ahead []event) (cycle, at int, found bool) {
	rest := ahead[:slices.IndexFunc(ahead, l.resets)]
	least := 0
	for i, c := range l.design.Cycles {
		reached := c.Before
		for k, a := range c.Activities {
			if reached = reached.After(l.design.Activities[a].Changes); reached != image {
				continue
			}
			// The first event must agree, or the join would be a surprise at once.
			others := c.Activities[k+1:]
			if len(others) == 0 != (len(rest) == 0) || len(rest) > 0 && others[0] != rest[0].activity {
				continue
			}
			if d := l.distance(rest, others); !found || d < least {
				cycle, at, found, least = i, k, true, d
			}
		}
	}
	return cycle, at, found
}

// distance counts the changes that only one of two sequences has.
func (l *learner) distance(events []event, activities []int) (n int) {
	surplus := map[dream.Change]int{}
	for _, e := range events {
		for _, c := range e.changes {
			surplus[c]++
		}
	}
	for _, a := range activities {
		for _, c := range l.design.Activities[a].Changes {
			surplus[c]--
		}
	}
	for _, s := range surplus {
		n += max(s, -s)
	}
	return n
}
