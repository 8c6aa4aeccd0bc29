package monitor

import (
	"fmt"
	"slices"
	"time"
)

const (
	// maxRecent bounds a group's findings that are kept to explain others, and
	// maxWaiting those that wait for their own explanation.
	maxRecent  = 64
	maxWaiting = 1024
)

// finding is one way in which a chain left the model. Most findings are the
// echo or the repeat of another, and only add to its alarm.
type finding struct {
	kind       Kind
	chain      *chain
	from, to   *node
	start, end time.Duration // of the trouble
	time       time.Duration // when it showed
	steps      []Step
	stalled    *finding // the stall that it ended, if any

	suspect               *signal
	seen, expected, cause string

	// Of a time: the transition, by how many seconds it was slow or (below
	// zero) early, and whether that was past its margin.
	edge  *edge
	delay float64
	late  bool

	// clue says what was odd about a suspect, where that was no alarm.
	clue string

	// behind is a slow device that has yet to arrive and may explain this.
	behind *chain

	// Of an unknown transition. A harmless one is a change that failed to
	// show while the device kept to its path and its time, so that it explains
	// no trouble of another device, and none explains it.
	trip                *excursion
	harmless, withdrawn bool

	resolved bool
	alarm    *openAlarm
}

func newFinding(kind Kind, ch *chain, from, to visit) *finding {
	return &finding{
		kind: kind, chain: ch, from: from.node, to: to.node, stalled: ch.stall,
		start: from.time, end: to.time, time: to.time,
		steps: []Step{{Link: ch.link(from.node, to.node), Seconds: rounded(to.time - from.time)}},
	}
}

// submit queues a finding behind those that showed before it, since any of
// them may turn out to be its cause.
func (c *Checker) submit(f *finding) {
	g := f.chain.group
	if f.trip != nil && !f.chain.isDevice() {
		g.doubts = append(g.doubts, f)
	} else {
		g.pending = append(g.pending, f)
	}
	if f.trip != nil {
		c.wake(g, c.now+c.options.Settle)
	} else {
		c.resolve(g, false)
	}
}

// resolve finds the cause of each finding that is ripe, or of all if forced.
func (c *Checker) resolve(g *group, force bool) {
	force = force || len(g.pending)+len(g.doubts) > maxWaiting
	for ; len(g.pending) > 0; g.pending = g.pending[1:] {
		f := g.pending[0]
		if f.trip != nil && !force && !f.trip.ripe(c.now, c.options.Settle) {
			return
		}
		switch f.resolved = true; {
		case f.withdrawn:
		case f.stalled != nil && (f.late || f.trip != nil):
			c.attach(f, f.stalled.alarm)
		case f.trip != nil:
			c.resolveTransition(f)
		case !force && c.holdBack(f):
			g.doubts = append(g.doubts, f)
		default:
			c.resolveTime(f)
		}
	}
	g.doubts = slices.DeleteFunc(g.doubts, func(f *finding) bool {
		if f.behind == nil {
			return f.withdrawn || c.resolveDoubt(f, force)
		}
		arrived := force || f.behind.since >= f.end && c.due(f.behind, noise) >= f.end || f.behind.stall != nil
		if arrived {
			c.resolveTime(f)
		}
		return arrived
	})
}

func (c *Checker) resolveTransition(f *finding) {
	g := f.chain.group
	c.diagnose(f.trip)
	root := g.upset(f.time-g.cycle, f.time)
	switch {
	case f.harmless || c.alarmFor(KindTransition, f.suspect) != nil:
		c.blame(f)
	case root != nil:
		c.attach(f, root.alarm)
	default:
		g.followClue(f, f.time)
		c.blame(f)
	}
	g.remember(f)
}

// resolveDoubt settles a new order of a group's devices, if it can yet. Such
// an order is mostly the echo of one device's trouble, which may take a while
// to show: a slow device is only known to be slow when it arrives.
func (c *Checker) resolveDoubt(f *finding, force bool) bool {
	g := f.chain.group
	overdue := func(d *chain) bool { return d.stall == nil && c.due(d, noise) < c.now }
	if !force && (c.now < f.time+c.options.Settle || slices.ContainsFunc(g.devices, overdue)) {
		return false
	}
	f.resolved = true
	c.diagnose(f.trip)
	for _, r := range slices.Backward(g.recent) {
		if r.alarm != nil && r.end >= f.start-g.cycle && (!r.harmless || r.suspect.device == f.suspect.device) {
			c.attach(f, r.alarm)
			return true
		}
	}
	if a := c.alarmFor(KindStall, f.suspect); a != nil && f.suspect.device.stall != nil {
		c.attach(f, a)
		return true
	}
	g.followClue(f, f.time)
	c.blame(f)
	g.remember(f)
	return true
}

// disorder returns a new order of the group's devices that is yet unexplained.
func (g *group) disorder() *finding {
	if i := slices.IndexFunc(g.doubts, func(f *finding) bool { return f.trip != nil && !f.withdrawn }); i >= 0 {
		return g.doubts[i]
	}
	return nil
}

// upset returns the latest finding with an alarm that threw the group off its
// course at some time between two others.
func (g *group) upset(from, to time.Duration) *finding {
	for _, r := range slices.Backward(g.recent) {
		if r.kind != KindTime && !r.harmless && r.end >= from && min(r.time, r.end) <= to {
			return r
		}
	}
	return nil
}

// followClue moves the blame to a sensor that did something odd in this cycle
// and has stayed so. A sensor that sticks in the state that is awaited makes a
// known transition, only early, and sends the controller on too soon.
func (g *group) followClue(f *finding, before time.Duration) {
	for _, r := range g.recent {
		if s := r.suspect; r.clue != "" && r.end >= before-g.cycle && r.end <= before && s.Role != Actuator && s.changed <= r.end {
			f.suspect, f.cause = s, fmt.Sprintf("%s, and stayed so; it may be stuck %s", r.clue, onOff(s.value == 1))
			return
		}
	}
}

func (g *group) remember(f *finding) {
	if len(g.recent) == maxRecent {
		g.recent = slices.Delete(g.recent, 0, 1)
	}
	g.recent = append(g.recent, f)
}
