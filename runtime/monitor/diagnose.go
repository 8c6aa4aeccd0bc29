package monitor

import (
	"fmt"
	"slices"
	"strings"
)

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
