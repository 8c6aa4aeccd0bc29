package monitor

import (
	"slices"
	"time"
)

// This file turns a model into the form that a checker walks: a symbol leads
// to its signal, whose states hold their transitions. The fields that every
// record touches come first in each struct.

type signal struct {
	value   int8
	changed time.Duration
	device  *chain
	inGroup *[2]node // its states in the group, if it is a starting signal
	states  [2]node

	Signal
}

// node is a state of a chain.
type node struct {
	// A step to plain that takes from plainFrom to plainTo, in nanoseconds,
	// needs no closer look. That is nearly every step.
	plain              *node
	plainFrom, plainTo float32

	edges  []edge
	signal *signal
	choice *choice // among the edges, if there are several
	on     bool
}

type edge struct {
	to     *node
	creep  int32   // by how many the slow passages lately outnumber the rest
	choice *choice // among the clusters, if there are several
	Timing
}

func (n *node) edgeTo(to *node) *edge {
	for i := range n.edges {
		if n.edges[i].to == to {
			return &n.edges[i]
		}
	}
	return nil
}

// likeliest returns the edge that is taken most often, or nil if there is none.
func (n *node) likeliest() *edge {
	var best *edge
	for i := range n.edges {
		if e := &n.edges[i]; best == nil || e.Count() > best.Count() {
			best = e
		}
	}
	return best
}

// longest returns the longest that a state may last, given a margin.
func (n *node) longest(margin func(Cluster) float64) time.Duration {
	longest := 0.0
	for i := range n.edges {
		times := n.edges[i].slowest()
		longest = max(longest, times.Max+margin(times))
	}
	return duration(longest)
}

// chain is a device, or a group's own model, and where it stands.
type chain struct {
	at, before *node // nil until it has moved
	since      time.Duration
	moved      bool // the record that brought it here was out of order
	group      *group

	guesses []*node    // where it may stand, if at is only a guess
	trip    *excursion // while it is off the model's paths
	stall   *finding   // while it stands still with an alarm raised

	name    string // empty for a group's own
	signals []signal
	start   *signal // nil if it never moved in learning
}

func (ch *chain) isDevice() bool { return ch.name != "" }

func (ch *chain) state(n *node) State {
	if ch.isDevice() {
		return stateOf(n.signal.Name, n.on)
	}
	return groupState(n.signal.device.name, n.signal.Name, n.on)
}

// way writes a transition for a message.
func (ch *chain) way(from, to *node) string { return string(ch.state(from) + " -> " + ch.state(to)) }

func (ch *chain) link(from, to *node) Link {
	return Link{Device: ch.name, From: ch.state(from), To: ch.state(to)}
}

type group struct {
	last   time.Duration // of the latest change
	number int           // among the checker's

	name    string
	silence float64 // the longest in learning
	wokenBy *signal // what ended it, or nil if the group never moved

	order   chain // of the starting signals
	devices []*chain
	cycle   time.Duration // a little more than one usually takes
	choices []*choice

	pending []*finding // in order, each waiting for those before it
	doubts  []*finding // waiting for a slow device to arrive and explain them
	recent  []*finding // that may explain what comes next
	stall   *finding   // while it is silent with an alarm raised
}

// index adds a valid group to the checker, and keeps nothing of it but strings.
func (c *Checker) index(model *Group) {
	g := &group{number: len(c.groups), name: model.Name, silence: model.Silence, cycle: max(usualCycle(model)*5/4, c.options.Settle)}
	g.order.group = g
	starts, ordered := make(map[State]*node), isOrdered(model.Transitions)
	for i := range model.Devices {
		d := c.indexDevice(g, &model.Devices[i])
		for j := range d.signals {
			s := &d.signals[j]
			if s.Name == model.Devices[i].Start {
				d.start = s
			}
			if ordered && s == d.start {
				s.inGroup = new([2]node)
				g.order.addStates(starts, s, s.inGroup)
			}
			if s.Symbol == model.WokenBy {
				g.wokenBy = s
			}
		}
	}
	if ordered {
		c.addEdges(&g.order, starts, model.Transitions)
	}
	c.groups, c.wakes = append(c.groups, g), append(c.wakes, never)
}

func (c *Checker) indexDevice(g *group, device *Device) *chain {
	d := &chain{group: g, name: device.Name, signals: make([]signal, len(device.Signals))}
	states := make(map[State]*node, 2*len(device.Signals))
	for i := range d.signals {
		s := &d.signals[i]
		*s = signal{Signal: device.Signals[i], device: d, value: unknownValue}
		d.addStates(states, s, &s.states)
		c.symbols.add([]byte(s.Symbol), int32(len(c.signals)))
		c.signals = append(c.signals, s)
	}
	c.addEdges(d, states, device.Transitions)
	g.devices = append(g.devices, d)
	return d
}

func (ch *chain) addStates(states map[State]*node, s *signal, nodes *[2]node) {
	for value := range nodes {
		nodes[value] = node{signal: s, on: value == 1}
		states[ch.state(&nodes[value])] = &nodes[value]
	}
}

func (c *Checker) addEdges(ch *chain, states map[State]*node, transitions []Transition) {
	var sources []*node
	for _, t := range transitions {
		from := states[t.From]
		if len(from.edges) == 0 {
			sources = append(sources, from)
		}
		t.Times = slices.Clone(t.Times)
		from.edges = append(from.edges, edge{to: states[t.To], Timing: t.Timing})
	}
	for _, from := range sources {
		from.choice = newBranch(ch, from)
		for i := range from.edges {
			from.edges[i].choice = newTiming(ch, from, &from.edges[i])
		}
		c.setPlain(from)
	}
}

// isOrdered reports whether a group's devices take turns in a settled way.
// Those that run side by side interleave in more ways than any log shows, so
// a new order among them says nothing.
func isOrdered(transitions []Transition) bool {
	left, ways, rare := visits(transitions), make(map[State]int), 0
	for i := range transitions {
		t := &transitions[i]
		if t.Accepted {
			continue
		}
		if float64(t.Count()) < minSupport*float64(left[t.From]) {
			rare++
		}
		if ways[t.From]++; ways[t.From] > 2 || rare > 1 {
			return false
		}
	}
	return true
}

// usualCycle returns the median, over a group's devices, of the mean time from
// one rise of the starting signal to the next.
func usualCycle(g *Group) time.Duration {
	var cycles []float64
	for _, d := range g.Devices {
		seconds, rises, rise := 0.0, 0, stateOf(d.Start, true)
		for _, t := range d.Transitions {
			seconds += t.seconds()
			if t.To == rise {
				rises += t.Count()
			}
		}
		if rises > 0 {
			cycles = append(cycles, seconds/float64(rises))
		}
	}
	if len(cycles) == 0 {
		return 0
	}
	slices.Sort(cycles)
	return duration(min(cycles[len(cycles)/2], maxSeconds/4))
}
