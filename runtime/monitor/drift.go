package monitor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

// shift is how a choice went in its latest outcomes.
type shift struct {
	*choice
	window  int
	seen    []int
	outcome int     // whose share rose most
	size    float64 // the largest change of any share
}

func (x *choice) shift(window int) shift {
	s := shift{choice: x, window: min(window, len(x.latest)), seen: make([]int, len(x.learned))}
	for _, outcome := range x.latest[len(x.latest)-s.window:] {
		s.seen[outcome]++
	}
	rise := 0.0
	for i := 0; i < len(s.seen) && s.window > 0; i++ {
		change := s.seenShare(i) - s.learnedShare(i)
		if s.size = max(s.size, math.Abs(change)); change > rise {
			s.outcome, rise = i, change
		}
	}
	return s
}

func (s shift) seenShare(i int) float64    { return float64(s.seen[i]) / float64(s.window) }
func (s shift) learnedShare(i int) float64 { return float64(s.learned[i]) / float64(sum(s.learned)) }

// byChance returns the largest change of share that chance would give. The
// learned share is itself a sample, so both counts matter. It takes the
// variance of an even choice, which none exceeds: one estimated from the
// counts is smallest just when they mislead.
func byChance(learned, window int, chance float64) float64 {
	chance *= math.Pow(min(1, float64(window)/fullWindow), 4)
	deviation := math.Sqrt(1/float64(learned)+1/float64(window)) / 2
	return math.Sqrt2 * math.Erfcinv(chance) * deviation
}

func (c *Checker) look(x *choice) {
	x.unseen = 0
	var worst shift
	clearest := 1.0
	for window := lookEvery; window <= maxWindow && window/2 < len(x.latest); window *= 2 {
		s := x.shift(window)
		ratio := s.size / byChance(sum(x.learned), s.window, x.chance/float64(len(x.learned)-1))
		if s.size > c.options.Drift && ratio > clearest {
			worst, clearest = s, ratio
		}
	}
	if worst.choice != nil {
		c.drifted(worst)
	}
}

// drifted raises an alarm for the choice that a shift goes back to.
func (c *Checker) drifted(s shift) {
	g, root := s.chain.group, s
	for _, x := range g.choices {
		if other := x.shift(s.window); s.rank != leadingTime && other.size >= s.size*2/3 && other.compare(root) < 0 {
			root = other
		}
	}
	suspect := root.target(root.outcome).to.signal
	a := c.alarmFor(KindDrift, suspect)
	if a == nil {
		a = c.standingCause(root, suspect)
	}
	switch {
	case a == nil:
		a = c.raise(root.finding(suspect, c.now), root.shares()...)
		a.leads, c.open[cause{KindDrift, suspect}] = root.rank == leadingTime, a
	case a.Kind == KindDrift:
		if s.choice == root.choice && a.suspect == suspect {
			a.Count++
		}
		a.last, a.Last = c.now, c.notation.format(c.now)
	}
	a.update(root.shares())
	a.update(s.shares())
}

// standingCause returns an alarm in the group that accounts for a shift. Only
// a leading time of another device is known to be a trouble of its own.
func (c *Checker) standingCause(s shift, suspect *signal) *openAlarm {
	g := s.chain.group
	since := c.now - min(time.Duration(lookEvery)*g.cycle, forgetAfter)
	for _, a := range slices.Backward(c.alarms) {
		if a.suspect == nil || a.suspect.device.group != g || a.last < since {
			continue
		}
		if a.Kind == KindDrift && (!a.leads || s.rank != leadingTime || a.suspect.device == suspect.device) {
			return a
		}
		if a.Count >= lookEvery/4 && (s.rank != leadingTime || a.suspect == suspect) {
			return a
		}
	}
	return nil
}

// compare puts the likelier cause first: by rank, then one that a sensor
// decides, then the shorter, which the longer contains.
func (s shift) compare(other shift) int {
	a, b := s.target(s.outcome), other.target(other.outcome)
	return cmp.Or(cmp.Compare(s.rank, other.rank),
		falseFirst(a.to.signal.Role == Actuator, b.to.signal.Role == Actuator),
		cmp.Compare(a.quickest().Mean, b.quickest().Mean))
}

func falseFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	default:
		return 1
	}
}

// target returns the transition that an outcome takes.
func (x *choice) target(outcome int) *edge {
	if x.timed != nil {
		return x.timed
	}
	return &x.from.edges[outcome]
}

func (s shift) shares() []Share {
	shares := make([]Share, len(s.seen))
	thousandths := func(share float64) float64 { return math.Round(share*1000) / 1000 }
	for i := range shares {
		shares[i] = Share{Link: s.chain.link(s.from, s.target(i).to), Expected: thousandths(s.learnedShare(i)), Seen: thousandths(s.seenShare(i)), Passages: s.window}
		if s.timed != nil {
			shares[i].Seconds = new(s.timed.Times[i].Mean)
		}
	}
	return shares
}

func (s shift) finding(suspect *signal, now time.Duration) *finding {
	e := s.target(s.outcome)
	way := s.chain.way(s.from, e.to)
	cause := fmt.Sprintf("%s goes %s here more often than it did", suspect.Name, onOff(e.to.on))
	if s.timed != nil {
		way += " took about " + secondsText(e.Times[s.outcome].Mean)
		cause = fmt.Sprintf("the wait for %s to go %s is of that length more often than it was", suspect.Name, onOff(e.to.on))
	}
	return &finding{
		kind: KindDrift, time: now, suspect: suspect, cause: cause,
		seen:     fmt.Sprintf("%s in %d of the last %d passages (%.2f)", way, s.seen[s.outcome], s.window, s.seenShare(s.outcome)),
		expected: fmt.Sprintf("%.2f, as in %d of %d in learning", s.learnedShare(s.outcome), s.learned[s.outcome], sum(s.learned)),
	}
}
