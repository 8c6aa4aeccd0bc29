package monitor

import (
	"fmt"
	"slices"
	"strings"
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

// stray handles every step but a known transition of an untroubled chain.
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
		trip.steps, trip.finding.trip, ch.trip = nil, trip, trip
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

// diagnose names the signal without which the excursion would have been a
// known path for longest. There are two suspects: the signal that came, and
// the one that should have. If the path cannot tell, the clock does: a change
// that came before its time is at fault, and one that came on time is not.
func (c *Checker) diagnose(trip *excursion) {
	ch, from, to := trip.chain, trip.visits[0], trip.visits[1]
	route := shortestRoute(from.node, to.node)
	least, most := 0.0, 0.0
	for _, e := range route {
		least += e.quickest().Min
		most += e.slowest().Max
	}
	took := (to.time - from.time).Seconds()
	early := route == nil || took < 0.8*least-c.options.Skew.Seconds()

	suspect, explained := to.node.signal, explains(to.node.signal, trip.visits)
	missing := (*node)(nil)
	for i := range from.node.edges {
		skipped := from.node.edges[i].to
		n := explains(skipped.signal, trip.visits)
		onRoute := !early && skipped == route[0].to
		if skipped.signal != to.node.signal && (n > explained || onRoute && (n == explained || explained <= 1 && ch.isDevice())) {
			suspect, explained, missing = skipped.signal, n, skipped
		}
	}
	// The controller does not act out of turn, but on a sensor that misled it.
	for i := len(route) - 1; i >= 0 && suspect.Role == Actuator; i-- {
		if skipped := route[i].to; skipped.signal.Role == Sensor && len(route) <= maxVisits {
			suspect, explained, missing = skipped.signal, explains(skipped.signal, trip.visits), skipped
		}
	}
	trip.suspect = suspect
	trip.harmless = missing != nil && explained == len(trip.visits)-1 && !early && took <= most+c.slack(most)

	trip.seen = fmt.Sprintf("%s after %s", ch.way(from.node, to.node), secondsText(took))
	trip.expected = ch.successors(from.node)
	switch {
	case missing != nil && suspect.changed < to.time && (suspect.value == 1) == missing.on:
		trip.cause = fmt.Sprintf("%s was %s before its time; it may be stuck %[2]s", suspect.Name, onOff(missing.on))
	case missing != nil:
		trip.cause = fmt.Sprintf("%s did not go %s; it may be stuck %s", suspect.Name, onOff(missing.on), onOff(!missing.on))
	case changesOf(suspect, trip.visits[1:]) > 3:
		trip.cause = suspect.Name + " keeps changing out of turn; it may be chattering"
	default:
		trip.cause = fmt.Sprintf("%s went %s out of turn", suspect.Name, onOff(to.node.on))
	}
}

// explains returns how many of the visits, after the first, follow known
// transitions if one signal is disregarded, in the model as in the log.
func explains(s *signal, visits []visit) int {
	at := []*node{visits[0].node}
	for n, v := range visits[1:] {
		if v.node.signal == s {
			continue
		}
		for i := 0; i < len(at); i++ {
			for _, e := range at[i].edges {
				if e.to.signal == s && !slices.Contains(at, e.to) {
					at = append(at, e.to)
				}
			}
		}
		if !slices.ContainsFunc(at, func(from *node) bool { return from.edgeTo(v.node) != nil }) {
			return n
		}
		at = append(at[:0], v.node)
	}
	return len(visits) - 1
}

// shortestRoute returns the fewest edges that lead from one state to another.
func shortestRoute(from, to *node) []*edge {
	routes := map[*node][]*edge{from: nil}
	for queue := []*node{from}; len(queue) > 0; queue = queue[1:] {
		for i := range queue[0].edges {
			e := &queue[0].edges[i]
			if _, reached := routes[e.to]; reached {
				continue
			}
			routes[e.to], queue = append(slices.Clip(routes[queue[0]]), e), append(queue, e.to)
			if e.to == to {
				return routes[to]
			}
		}
	}
	return nil
}

func changesOf(s *signal, visits []visit) int {
	n := 0
	for _, v := range visits {
		if v.node.signal == s {
			n++
		}
	}
	return n
}

// successors says what may follow a state.
func (ch *chain) successors(from *node) string {
	if len(from.edges) == 0 {
		return "no change, since none followed " + string(ch.state(from)) + " in learning"
	}
	var names []string
	for _, e := range from.edges {
		names = append(names, string(ch.state(e.to)))
	}
	longest := from.longest(func(Cluster) float64 { return 0 })
	return fmt.Sprintf("%s -> %s within %s", ch.state(from), strings.Join(names, " or "), inSeconds(longest))
}

func onOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// ripe reports whether the excursion has been watched for long enough.
func (trip *excursion) ripe(now, settle time.Duration) bool {
	return trip.chain.trip != trip || len(trip.visits) >= maxVisits || now >= trip.time+settle
}
