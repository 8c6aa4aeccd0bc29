package monitor

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// flood is the most groups that get an alarm each when all fall silent at once.
const flood = 10

// wake has a group's timers looked at no later than a time.
func (c *Checker) wake(g *group, at time.Duration) {
	c.wakes[g.number], c.nextSweep = min(c.wakes[g.number], at), min(c.nextSweep, at)
}

// sweep acts on every timer that has run out, and finds the next to do so.
func (c *Checker) sweep() {
	c.nextSweep = never
	for i, at := range c.wakes {
		if at <= c.now && !c.outage {
			c.sweepGroup(c.groups[i])
		}
		c.nextSweep = min(c.nextSweep, c.wakes[i])
	}
	if c.outage {
		c.nextSweep = never
	}
}

func (c *Checker) sweepGroup(g *group) {
	c.wakes[g.number] = never
	c.resolve(g, false)
	if at := c.stallTime(g); at > c.now {
		c.wake(g, at)
	} else if c.stallGroup(g); c.outage {
		return
	}
	for _, d := range g.devices {
		if d.stall != nil {
			continue
		}
		if earliest := d.since + c.options.Stall; d.at != nil && earliest > c.now {
			c.wake(g, earliest)
		} else if at := c.due(d, c.margin) + c.options.Stall; at > c.now {
			c.wake(g, at)
		} else {
			c.stallDevice(d)
		}
	}
	for _, f := range slices.Concat(g.pending, g.doubts) {
		if ripe := f.time + c.options.Settle; ripe > c.now {
			c.wake(g, ripe)
		} else {
			c.wake(g, c.now+c.options.Settle)
		}
	}
}

// due returns the time by which a device should have moved, given a margin.
func (c *Checker) due(d *chain, margin func(Cluster) float64) time.Duration {
	if d.at == nil || len(d.at.edges) == 0 {
		return never
	}
	return d.since + d.at.longest(margin)
}

// stallTime returns a time before which a group is not stalled; if that has
// passed, it is. A wait that was as long in learning is no stall.
func (c *Checker) stallTime(g *group) time.Duration {
	if g.silent() || g.wokenBy == nil {
		return never
	}
	if earliest := g.last + c.options.Stall; earliest > c.now {
		return earliest
	}
	due := never
	for _, d := range g.devices {
		due = min(due, c.due(d, c.margin))
	}
	if due == never {
		return g.last + duration(g.silence+c.slack(g.silence))
	}
	return due
}

// silent reports whether the group has not stirred since it was found stalled.
func (g *group) silent() bool { return g.stall != nil && g.stall.time > g.last }

func (c *Checker) stallGroup(g *group) {
	running := 0
	for _, other := range c.groups {
		if other.wokenBy != nil && !other.silent() {
			running++
		}
	}
	if silence := c.now - c.lastChange; running > flood && silence >= c.options.Stall/2 {
		c.outage = true
		c.raise(&finding{
			kind: KindStall, time: c.now,
			seen:     "no signal of any group has changed for " + inSeconds(silence),
			expected: fmt.Sprintf("changes in %d groups", running),
			cause:    "the whole plant has stopped, or the logger or its link has",
		})
		return
	}
	f := c.stall(g, g.last, "nothing in the group has changed for "+inSeconds(c.now-g.last))
	g.stall = &finding{time: c.now, alarm: f.alarm}
}

// stallDevice deals with a device that has stopped while others go on.
func (c *Checker) stallDevice(d *chain) {
	g := d.group
	if g.silent() {
		d.stall = g.stall
		return
	}
	// If all that it owes is its starting signal, and the group has gone on
	// without that, the device may be idle until its next turn.
	idle := d.at.likeliest().to.signal == d.start && c.now < d.since+g.cycle
	if f := g.disorder(); f != nil && idle && g.last > d.since+c.options.Stall {
		c.resolve(g, true)
		if f.alarm.suspect != nil && f.alarm.suspect.device == d {
			d.stall = f
			return
		}
	}
	d.stall = c.stall(g, d.since, "the device has not moved for "+inSeconds(c.now-d.since))
}

// stall finds the cause of a stop that began at the given time.
func (c *Checker) stall(g *group, stopped time.Duration, seen string) *finding {
	d := c.culprit(g, stopped)
	if d != nil && d.stall != nil {
		return d.stall
	}
	f := &finding{kind: KindStall, start: stopped, end: c.now, time: c.now, seen: seen}
	if d != nil {
		f.describeWait(d, c.now)
		d.stall = f
	} else {
		f.describeNoStart(g)
	}
	g.followClue(f, stopped)
	if root := c.stopper(g, f); root != nil {
		c.attach(f, root)
		if !root.Stopped {
			root.Stopped = true
			c.tell(c.options.Stopped, root)
		}
	} else {
		c.open[cause{KindStall, f.suspect}] = c.raise(f)
	}
	f.time = f.start // the trouble dates from the stop
	g.remember(f)
	return f
}

// culprit returns the device that the others are waiting for: the one whose
// next change should have come first, or among those too close to call the
// last to have moved. A device that waits for the controller is passed over for
// one that waits for a sensor, and that for one that is being driven.
func (c *Checker) culprit(g *group, stopped time.Duration) *chain {
	usually := func(t Cluster) float64 { return t.Mean - t.Max }
	expected := func(d *chain) time.Duration {
		at := c.due(d, usually)
		// The group's own model may know better when the device's turn is.
		if turn := c.due(&g.order, usually); turn < at && at < never && len(g.order.at.edges) == 1 {
			if next, awaited := g.order.at.edges[0].to, d.at.likeliest().to; next.signal == awaited.signal && next.on == awaited.on {
				return max(turn, d.since)
			}
		}
		return at
	}
	overdue := slices.DeleteFunc(slices.Clone(g.devices), func(d *chain) bool {
		longGone := d.stall != nil && expected(d) < stopped-g.cycle
		return longGone || expected(d) > c.now
	})
	commanded := func(d *chain) bool { return d.at.likeliest().to.signal.Role == Actuator }
	idle := func(d *chain) bool { return d.driver(d.at.likeliest().to) == nil }
	for _, unlikely := range []func(*chain) bool{commanded, idle} {
		if rest := slices.DeleteFunc(slices.Clone(overdue), unlikely); len(rest) > 0 {
			overdue = rest
		}
	}
	moved := func(d *chain) bool { return d.at != nil && d.guesses == nil }
	if len(overdue) == 0 || !slices.ContainsFunc(g.devices, moved) {
		return nil
	}
	first := slices.MinFunc(overdue, func(a, b *chain) int { return cmp.Compare(expected(a), expected(b)) })
	horizon := expected(first) + c.due(first, c.margin) - c.due(first, usually)
	overdue = slices.DeleteFunc(overdue, func(d *chain) bool { return expected(d) > horizon })
	return slices.MaxFunc(overdue, func(a, b *chain) int { return cmp.Compare(a.since, b.since) })
}

// describeWait words the stall of a device.
func (f *finding) describeWait(d *chain, now time.Duration) {
	last, awaited := d.at, d.at.likeliest().to
	f.chain, f.suspect = d, awaited.signal
	f.steps = []Step{{Link: d.link(last, awaited), Seconds: rounded(now - d.since), Awaited: true}}
	f.seen += fmt.Sprintf("; the last of %s was %s", d.name, d.state(last))
	f.expected = d.successors(last)
	f.cause = fmt.Sprintf("%s did not go %s", awaited.signal.Name, onOff(awaited.on))
	if last.on && last.signal.Role == Actuator && awaited.signal.Role == Sensor {
		f.suspect = last.signal
		f.cause = fmt.Sprintf("nothing answered %s: what it drives may be dead, or else %s is stuck %s",
			last.signal.Name, awaited.signal.Name, onOff(!awaited.on))
	}
}

// describeNoStart words the stall of a group none of whose devices is known to
// be waiting, by what used to end its longest silence.
func (f *finding) describeNoStart(g *group) {
	f.suspect = g.wokenBy
	f.expected = "a change within " + secondsText(g.silence)
	f.cause = fmt.Sprintf("the group has not started; in learning, %s ended its longest wait", f.suspect.Name)
}

// stopper returns the alarm for an unknown or early change that led to a stall.
// A fault that the group has been through whole cycles with is not what stops it.
func (c *Checker) stopper(g *group, f *finding) *openAlarm {
	for _, r := range slices.Backward(g.recent) {
		if r.clue != "" && r.alarm != nil && r.suspect == f.suspect && r.end >= f.start-g.cycle {
			return r.alarm
		}
		if r.kind != KindTransition || r.end < f.start-g.cycle {
			continue
		}
		if !r.harmless || r.suspect == f.suspect || r.alarm.first >= f.start-g.cycle {
			return r.alarm
		}
	}
	return nil
}

// resume notes that a stalled chain has moved again.
func (c *Checker) resume(ch *chain) {
	if f := ch.stall; f != nil {
		ch.stall = nil
		if f.chain == ch && f.kind == KindStall {
			f.end = c.now
		}
	}
}
