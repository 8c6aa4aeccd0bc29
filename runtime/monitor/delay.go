package monitor

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// delaysWithin returns the earliest of the weightier delays, all early or all
// late, that fell within f and together make up half of the given amount.
func (g *group) delaysWithin(f *finding, amount float64) *finding {
	var inner []*finding
	sum, largest := 0.0, 0.0
	for _, r := range g.recent {
		overlaps := r.end > f.start && r.end-duration(r.delay) <= f.end
		if r.delay < 0 {
			overlaps = r.end >= f.start && r.end <= f.end
		}
		if share := r.delay / amount; r.kind == KindTime && share > 0 && overlaps {
			inner, sum, largest = append(inner, r), sum+share, max(largest, share)
		}
	}
	for _, r := range inner {
		if sum >= 0.5 && r.delay/amount >= largest/2 {
			return r
		}
	}
	return nil
}

// cutShort reports whether a time between two clusters is of the slower one,
// and short because something in it came early or it began late.
func (g *group) cutShort(f *finding) bool {
	took := (f.end - f.start).Seconds()
	slower := slices.IndexFunc(f.edge.Times, func(c Cluster) bool { return c.Min > took })
	if slower < 0 {
		return false
	}
	short := f.edge.Times[slower].Min - took
	return g.delaysWithin(f, -short) != nil || slices.ContainsFunc(g.recent, func(r *finding) bool {
		return r.delay >= short/2 && r.end <= f.start && r.end >= f.start-g.cycle/4
	})
}

// holdBack reports whether a slow passage should wait for another device, which
// was overdue when it ended and is the likelier cause: that one has been slow
// already, or is being driven while this one only waits.
func (c *Checker) holdBack(f *finding) bool {
	g := f.chain.group
	for _, d := range g.devices {
		if due := c.due(d, noise); f.delay < 0 || d == f.chain || d.stall != nil || due <= f.start || due >= f.end {
			continue
		}
		wasSlow := slices.ContainsFunc(g.recent, func(r *finding) bool { return r.chain == d && r.delay > 0 && r.end > f.start })
		if wasSlow || f.suspect == f.to.signal && d.driver(d.at.likeliest().to) != nil {
			f.behind = d
			return true
		}
	}
	return false
}

// resolveTime finds the cause of a passage that was slow or early. A device
// that waits for a slow one is slow as well, but it finishes later.
func (c *Checker) resolveTime(f *finding) {
	g := f.chain.group
	if root := g.upset(f.start, f.end); root != nil {
		if f.late {
			c.attach(f, root.alarm)
		}
		return
	}
	if f.late && g.cutShort(f) {
		return
	}
	root := g.delaysWithin(f, f.delay)
	if early := g.delaysWithin(f, -f.delay); root == nil && f.late && early != nil && early.clue != "" {
		// The wait was longer because it began too soon.
		if order := g.disorder(); order != nil {
			c.addStep(order, f.steps[0])
			return
		}
		root = early
	}
	if root == nil {
		root = f
		g.remember(f)
	}
	switch {
	case f.late:
		if root.alarm == nil {
			root.describeDelay(f)
			c.blame(root)
		}
		c.attach(f, root.alarm)
	case root == f && f.delay > 0:
		c.creep(f)
	case f.delay > 0:
		if a := cmp.Or(root.alarm, c.alarmFor(KindDrift, root.suspect)); a != nil {
			c.attach(f, a)
		}
	}
}

// describeDelay words a slow or early passage, which made the late one late.
func (f *finding) describeDelay(late *finding) {
	f.seen = fmt.Sprintf("%s took %s", f.chain.way(f.from, f.to), inSeconds(f.end-f.start))
	if late != f {
		f.seen += fmt.Sprintf(", and %s came %s late", late.chain.group.order.state(late.to), secondsText(late.delay))
	}
	f.expected = timesText(&f.edge.Timing)
	f.cause = f.to.signal.Name + " came late"
	if f.clue != "" {
		f.cause = f.clue
	} else if f.suspect != f.to.signal {
		f.cause = fmt.Sprintf("what %s drives was slow to bring %s %s", f.suspect.Name, f.to.signal.Name, onOff(f.to.on))
	}
}

func timesText(t *Timing) string {
	var spans []string
	for _, c := range t.Times {
		span := secondsText(c.Max)
		if least := secondsText(c.Min); least != span {
			span = strings.TrimSuffix(least, " s") + " to " + span
		}
		spans = append(spans, span)
	}
	return strings.Join(spans, ", or ")
}

// creep counts a passage that was slow but within its slack. Many of those are
// the paper's change of the average time: wear, before it becomes a fault.
func (c *Checker) creep(f *finding) {
	e := f.edge
	if e.Count() < minCreepSample || e.Accepted {
		return
	}
	e.creep++
	if e.creep >= creepLimit {
		e.creep = 0
		slow := *f
		slow.kind = KindDrift
		slow.describeDelay(&slow)
		slow.seen += fmt.Sprintf(", and was as slow in at least %d passages", creepLimit)
		slow.cause += ", cycle after cycle; it may be wearing"
		c.blame(&slow)
	}
	c.setPlain(f.from)
}
