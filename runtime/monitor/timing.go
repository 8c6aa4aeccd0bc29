package monitor

import (
	"fmt"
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
func (c *Checker) setPlain(from *node) {
	from.plain = nil
	if e := &from.edges[0]; len(from.edges) == 1 && len(e.Times) == 1 && e.creep == 0 {
		times := e.quickest()
		from.plain, from.plainFrom = e.to, float32(duration(times.Min-noise(times)))
		from.plainTo = float32(duration(times.Max + min(noise(times), c.margin(times))))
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
		c.setPlain(from.node)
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
