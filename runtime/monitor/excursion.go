package monitor

import (
	"slices"
	"time"
)

const (
	// backOnPath is how many known transitions in a row end an excursion.
	backOnPath = 2

	// maxVisits is how much of an excursion is used to name its cause, and
	// maxSwapped how much of it may turn out to be merely out of order.
	maxVisits  = 16
	maxSwapped = 8
)

// excursion is a chain's way from an unknown transition back to known ones.
type excursion struct {
	*finding
	before *node   // the state before the first visit, or nil
	visits []visit // from the last state that was reached in order
	known  int     // transitions in a row
}

// stray handles every step but a plain one of an untroubled chain.
func (c *Checker) stray(ch *chain, before *node, from, to visit) {
	if from.node == nil || ch.guesses != nil {
		if !c.firstMove(ch, to.node) {
			return
		}
		// It is the first change that is seen, but one that was never learned.
		opposite := &to.node.signal.states[1-to.node.signal.value]
		before, from = nil, visit{node: opposite, time: to.time}
	}
	e, trip := from.node.edgeTo(to.node), ch.trip
	if e != nil && (trip == nil || trip.known > 0) {
		c.pass(ch, e, from, to)
	}
	if trip == nil {
		if e != nil {
			return
		}
		trip = &excursion{finding: newFinding(KindTransition, ch, from, to), before: before, visits: []visit{from}}
		trip.steps, trip.trip, ch.trip = nil, trip, trip
		c.submit(trip.finding)
	}
	if len(trip.visits) < maxVisits {
		trip.visits = append(trip.visits, to)
	}
	if trip.known++; e == nil {
		trip.known, trip.end = 0, to.time
	}
	if trip.known <= 1 {
		c.addStep(trip.finding, Step{Link: ch.link(from.node, to.node), Seconds: rounded(to.time - from.time)})
	}
	if !trip.resolved && c.unswap(ch) || trip.known >= backOnPath {
		ch.trip = nil
		c.resolve(ch.group, false)
	}
}

// unswap withdraws an excursion that is a known path but for the order of
// changes that came at almost the same time.
func (c *Checker) unswap(ch *chain) bool {
	trip := ch.trip
	if len(trip.visits) > maxSwapped {
		return false
	}
	order := c.reorder(trip.visits[:1:1], trip.visits[1:])
	if order == nil && trip.before != nil {
		if order = c.reorder([]visit{{node: trip.before}}, trip.visits); order != nil {
			order = order[1:]
		}
	}
	if order == nil {
		return false
	}
	c.counts.Swapped++
	trip.withdrawn, ch.trip = true, nil
	for i := 1; i < len(order); i++ {
		order[i].time = max(order[i].time, order[i-1].time)
		c.pass(ch, order[i-1].node.edgeTo(order[i].node), order[i-1], order[i])
	}
	ch.before, ch.at = order[len(order)-2].node, order[len(order)-1].node
	return true
}

// reorder extends a known path by all of the rest, in any order that their
// stamps leave open. It returns nil if there is none.
func (c *Checker) reorder(path, rest []visit) []visit {
	if len(rest) == 0 {
		return path
	}
	for i, v := range rest {
		mayPass := func(w visit) bool {
			apart := v.time - w.time
			return v.node.signal != w.node.signal && (apart <= c.options.Skew || (v.moved || w.moved) && apart <= c.options.Reorder)
		}
		if path[len(path)-1].node.edgeTo(v.node) == nil || slices.ContainsFunc(rest[:i], func(w visit) bool { return !mayPass(w) }) {
			continue
		}
		if whole := c.reorder(append(slices.Clip(path), v), slices.Concat(rest[:i], rest[i+1:])); whole != nil {
			return whole
		}
	}
	return nil
}

// ripe reports whether the excursion has been watched for long enough.
func (trip *excursion) ripe(now, settle time.Duration) bool {
	return trip.chain.trip != trip || len(trip.visits) >= maxVisits || now >= trip.time+settle
}
