package monitor

import (
	"fmt"
	"slices"
	"strings"
)

// creepLimit is by how many a transition's slow passages must outnumber the
// rest before it has drifted. Slow means slower than any in learning by a
// clear margin, which chance cannot keep up for so long once minCreepSample
// passages have been learned.
const (
	creepLimit     = 20
	minCreepSample = 10
)

// slack returns the paper's Δ for a transition's longest time.
func (c *Checker) slack(longest float64) float64 {
	switch {
	case c.options.Slack > 0:
		return c.options.Slack.Seconds()
	case longest <= 15:
		return 1.5
	case longest <= 30:
		return 3
	default:
		return 4
	}
}

// margin returns how far outside a cluster a time may lie with no alarm.
func (c *Checker) margin(times Cluster) float64 { return max(c.slack(times.Max), times.Scatter) }

// noise returns how far outside a cluster a time may lie and mean nothing.
// Between that and the margin it is no alarm, but it may explain one.
func noise(times Cluster) float64 {
	return max(0.1, times.Mean/30, (times.Max-times.Min)/2, times.Scatter)
}

// setPlain lets ordinary passages by, unless every one has to be counted.
func (c *Checker) setPlain(from *node, e *edge) {
	e.plainFrom, e.plainTo = 1, 0
	if len(e.Times) == 1 && from.choice == nil && e.creep == 0 {
		times := e.quickest()
		e.plainFrom, e.plainTo = float32(duration(times.Min-noise(times))), float32(duration(times.Max+min(noise(times), c.margin(times))))
	}
}

// pass takes a closer look at a known transition.
func (c *Checker) pass(ch *chain, e *edge, from, to visit) {
	c.count(from.node.choice, e.to, 0)
	if !ch.isDevice() && len(from.node.edges) > 1 {
		return // its time depends on which device got there first
	}
	took := (to.time - from.time).Seconds()
	times, late := c.judge(&e.Timing, took)
	if !late {
		c.count(e.choice, e.to, e.nearest(took))
	}
	slow := late || took > times.Max+noise(times) && (!e.Irregular || times == e.slowest())
	early := times == e.quickest() && took < min(times.Min-noise(times), 0.95*times.Min)
	if !slow && e.creep > 0 {
		e.creep--
		c.setPlain(from.node, e)
	}
	if !slow && !early {
		return
	}
	f := newFinding(KindTime, ch, from, to)
	f.edge, f.late, f.delay = e, late, took-times.Max
	if early {
		f.delay = took - times.Min
	}
	if early && e.Count() >= minChanges {
		f.clue = fmt.Sprintf("%s went %s after only %s, not %s", to.node.signal.Name, onOff(to.node.on), secondsText(took), timesText(&e.Timing))
	}
	f.suspect = to.node.signal
	if driver := ch.driver(to.node); slow && driver != nil {
		f.suspect = driver
	}
	c.submit(f)
}

// judge returns the cluster to hold a time against, and whether it is too
// long. A time between two clusters is too long for the quicker one, unless
// it is near enough to the slower.
func (c *Checker) judge(t *Timing, seconds float64) (times Cluster, late bool) {
	i := t.nearest(seconds)
	times = t.Times[i]
	switch {
	case t.Irregular && i < len(t.Times)-1, t.Irregular && seconds < times.Min:
		return times, false
	case i > 0 && seconds < times.Min-c.margin(times):
		times = t.Times[i-1]
	}
	if i+1 < len(t.Times) && seconds >= t.Times[i+1].Min-c.margin(t.Times[i+1]) {
		return times, false
	}
	return times, seconds > times.Max+c.margin(times)
}

// driver returns the actuator that is working towards a sensor's change: the
// last of its device to be switched on, if that is still on.
func (ch *chain) driver(awaited *node) *signal {
	if awaited.signal.Role != Sensor {
		return nil
	}
	var last *signal
	for i := range awaited.signal.device.signals {
		s := &awaited.signal.device.signals[i]
		if s.Role == Actuator && s.value == 1 && (last == nil || s.changed > last.changed) {
			last = s
		}
	}
	return last
}

// delaysWithin returns the earliest of the weightier delays, all early or all
// late, that fell within f and together make up half of the given amount.
func (g *group) delaysWithin(f *finding, amount float64) *finding {
	var inner []*finding
	sum, largest := 0.0, 0.0
	for _, r := range g.recent {
		if share := r.delay / amount; r.kind == KindTime && share > 0 && r.end >= f.start && r.end-duration(max(r.delay, 0)) <= f.end && (r.end > f.start || r.delay < 0) {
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
	if took := (f.end - f.start).Seconds(); f.late && took < f.edge.slowest().Min {
		if g.delaysWithin(f, took-f.edge.Times[f.edge.nearest(took+f.delay)].Min) != nil {
			return // it is the slower cluster, cut short by something early
		}
	}
	root := g.delaysWithin(f, f.delay)
	if early := g.delaysWithin(f, -f.delay); root == nil && f.late && early != nil && early.clue != "" {
		root = early // the wait was longer because it began too soon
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
		spans = append(spans, strings.TrimSuffix(secondsText(c.Min), " s")+" to "+secondsText(c.Max))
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
	c.setPlain(f.from, e)
}
