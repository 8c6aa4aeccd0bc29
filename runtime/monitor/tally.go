package monitor

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// queueLength is how many of a group's changes are tallied at a time. That
// keeps its tallies in the processor's cache, and lets the first lot choose
// the starting signals.
const queueLength = 4096

// groupLearner tallies the transitions of one group and its devices.
type groupLearner struct {
	waiting []record

	name    string
	devices map[string]*deviceLearner
	walk    walk

	last    time.Duration // of the latest change
	silence time.Duration // the longest so far
	wokenBy string
}

type deviceLearner struct {
	walk    walk
	start   *learnedSignal
	signals map[string]*learnedSignal
}

// learnedState holds the times of each transition out of a state.
type learnedState struct {
	name State
	next []tally
}

type tally struct {
	to    *learnedState
	times histogram
}

// walk is a position in a chain.
type walk struct {
	at    *learnedState
	since time.Duration
}

func (w *walk) step(to *learnedState, now, silence time.Duration) {
	if from := w.at; from != nil {
		i := slices.IndexFunc(from.next, func(t tally) bool { return t.to == to })
		if i < 0 {
			i, from.next = len(from.next), append(from.next, tally{to: to})
		}
		from.next[i].times.add(min(now-w.since, maxSeconds/4*time.Second), silence)
	}
	w.at, w.since = to, now
}

func (g *groupLearner) adopt(s *learnedSignal) {
	d := g.devices[s.place.Device]
	if d == nil {
		d = &deviceLearner{signals: make(map[string]*learnedSignal)}
		g.devices[s.place.Device] = d
	}
	if d.signals[s.place.Signal] != nil {
		s.place.Signal = s.symbol // the layout gave two symbols one name
	}
	for d.signals[s.place.Signal] != nil {
		s.place.Signal += "'"
	}
	s.group, s.device, d.signals[s.place.Signal] = g, d, s
	for value := range 2 {
		s.inDevice[value].name = stateOf(s.place.Signal, value == 1)
	}
}

func (g *groupLearner) queue(r record, signals []*learnedSignal) {
	if g.waiting = append(g.waiting, r); len(g.waiting) >= queueLength {
		g.drain(signals)
	}
}

func (g *groupLearner) drain(signals []*learnedSignal) {
	g.chooseStarts(signals)
	for _, r := range g.waiting {
		if r.kind == restart {
			g.walk, g.last = walk{}, r.time
			for _, d := range g.devices {
				d.walk = walk{}
			}
			continue
		}
		s := signals[r.signal]
		if s.numeric {
			continue
		}
		s.tallied = true
		silence := r.time - g.last
		if g.last = r.time; silence > g.silence {
			g.silence, g.wokenBy = silence, s.symbol
		}
		s.device.walk.step(&s.inDevice[r.value], r.time, silence)
		if s == s.device.start {
			g.walk.step(&s.inGroup[r.value], r.time, 0)
		}
	}
	g.waiting = g.waiting[:0]
}

// chooseStarts gives a starting signal to each device that has none and is
// about to move: the one that the device spends most time waiting for. The
// paper takes the first to appear, which is arbitrary in a log that begins in
// mid-cycle.
func (g *groupLearner) chooseStarts(signals []*learnedSignal) {
	last := make(map[*deviceLearner]time.Duration)
	awaited := make(map[int32]time.Duration)
	for _, r := range g.waiting {
		if r.kind == restart {
			clear(last)
		} else if s := signals[r.signal]; s.device.start == nil && !s.numeric {
			since, moved := last[s.device]
			if !moved {
				since = r.time
			}
			awaited[r.signal] += r.time - since
			last[s.device] = r.time
		}
	}
	longestFirst := func(a, b int32) int { return cmp.Or(cmp.Compare(awaited[b], awaited[a]), cmp.Compare(a, b)) }
	for _, n := range slices.SortedFunc(maps.Keys(awaited), longestFirst) {
		if s := signals[n]; s.device.start == nil {
			s.device.start = s
			for value := range 2 {
				s.inGroup[value].name = groupState(s.place.Device, s.place.Signal, value == 1)
			}
		}
	}
}

func (g *groupLearner) model(merge time.Duration) Group {
	group := Group{Name: g.name, Silence: min(rounded(g.silence), maxSeconds), WokenBy: g.wokenBy}
	for _, name := range slices.Sorted(maps.Keys(g.devices)) {
		d, device := g.devices[name], Device{Name: name}
		for _, name := range slices.Sorted(maps.Keys(d.signals)) {
			s := d.signals[name]
			if s.numeric && !s.tallied {
				continue
			}
			device.Signals = append(device.Signals, Signal{Name: name, Symbol: s.symbol, Role: s.role})
			device.Transitions = appendTransitions(device.Transitions, &s.inDevice, merge)
			if s == d.start {
				device.Start = name
				group.Transitions = appendTransitions(group.Transitions, &s.inGroup, merge)
			}
		}
		if len(device.Signals) > 0 {
			sortTransitions(device.Transitions)
			group.Devices = append(group.Devices, device)
		}
	}
	sortTransitions(group.Transitions)
	return group
}

func appendTransitions(transitions []Transition, states *[2]learnedState, merge time.Duration) []Transition {
	for _, from := range states {
		for _, next := range from.next {
			transitions = append(transitions, Transition{From: from.name, To: next.to.name, Timing: next.times.timing(merge)})
		}
	}
	return transitions
}
