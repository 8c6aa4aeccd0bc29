package decay

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/petri"
)

// peak is the decay of a place that has just been activated.
const peak = 10

// Event is the firing of a visible transition. A negative Transition is an
// activity that the net lacks.
type Event struct {
	Transition int
	Time       time.Duration
}

// Slopes returns, for each place, the decay a second that reaches 0 after the
// mean time between its activations in a trace. A place that is never activated
// twice takes the longest trace for that time.
func Slopes(net *petri.Net, traces [][]Event) []float64 {
	sum, gaps := make([]float64, len(net.Places)), make([]float64, len(net.Places))
	var longest time.Duration
	for _, trace := range traces {
		latest := map[int]time.Duration{}
		for _, e := range trace {
			longest = max(longest, e.Time-trace[0].Time)
			if e.Transition < 0 {
				continue
			}
			for _, a := range net.Transitions[e.Transition].Out {
				if before, ok := latest[a.Place]; ok {
					sum[a.Place] += (e.Time - before).Seconds()
					gaps[a.Place]++
				}
				latest[a.Place] = e.Time
			}
		}
	}
	slopes := make([]float64, len(sum))
	for p := range slopes {
		switch {
		case sum[p] > 0:
			slopes[p] = peak * gaps[p] / sum[p]
		case longest > 0:
			slopes[p] = peak / longest.Seconds()
		}
	}
	return slopes
}

// State is a net part of the way through a trace.
type State struct {
	Marking petri.Marking
	Now     time.Duration // of the latest event

	activations []int
	activated   []time.Duration
}

// Clone returns a state that shares nothing with s.
func (s State) Clone() State {
	return State{slices.Clone(s.Marking), s.Now, slices.Clone(s.activations), slices.Clone(s.activated)}
}

// Vector returns the state's decays, activations and tokens.
func (s State) Vector(slopes []float64) []float64 {
	n := len(s.Marking)
	vector := make([]float64, 3*n)
	for p, tokens := range s.Marking {
		if s.activations[p] > 0 {
			vector[p] = max(0, peak-slopes[p]*(s.Now-s.activated[p]).Seconds())
		}
		vector[n+p], vector[2*n+p] = float64(s.activations[p]), float64(tokens)
	}
	return vector
}

// Replayer plays events on a net. It is safe for concurrent use.
type Replayer struct {
	net     *petri.Net
	final   []petri.Arc
	feeders [][]int // the hidden transitions that give each place a token
}

// NewReplayer returns a replayer for a net without capacities or inhibitor arcs.
func NewReplayer(net *petri.Net) *Replayer {
	r := &Replayer{net: net, feeders: make([][]int, len(net.Places))}
	for t, transition := range net.Transitions {
		for _, a := range transition.Out {
			if transition.Hidden {
				r.feeders[a.Place] = append(r.feeders[a.Place], t)
			}
		}
	}
	for p, tokens := range net.Final() {
		if tokens > 0 {
			r.final = append(r.final, petri.Arc{Place: p, Weight: tokens})
		}
	}
	return r
}

// Start returns the state before a trace.
func (r *Replayer) Start() State {
	n := len(r.net.Places)
	return State{Marking: r.net.Initial(), activations: make([]int, n), activated: make([]time.Duration, n)}
}

// Enables reports whether transition t can fire in m, at once or after hidden ones.
func (r *Replayer) Enables(m petri.Marking, t int) bool {
	return r.route(m, r.net.Transitions[t].In) != nil
}

// CanEnd reports whether hidden transitions alone lead from m to the final marking.
func (r *Replayer) CanEnd(m petri.Marking) bool {
	return slices.Equal(r.route(m, r.final), r.net.Final())
}

// Fire plays an event, after the fewest hidden transitions that enable it. If
// none do, it adds the missing tokens, and reports that the event did not fit.
func (r *Replayer) Fire(s *State, e Event) (fit bool) {
	if s.Now = e.Time; e.Transition < 0 {
		return false
	}
	t := r.net.Transitions[e.Transition]
	m := r.route(s.Marking, t.In)
	if fit = m != nil; !fit {
		m = s.Marking
		for i, a := range t.In {
			if m[a.Place] >= a.Weight {
				continue
			}
			if routed := r.route(m, t.In[:i+1]); routed != nil {
				m = routed
			} else {
				m = slices.Clone(m)
				m[a.Place] = a.Weight
			}
		}
	}
	m = slices.Clone(m)
	r.net.Fire(m, e.Transition)
	for p, tokens := range m {
		if tokens > 0 && (tokens != s.Marking[p] || slices.ContainsFunc(t.Out, func(a petri.Arc) bool { return a.Place == p })) {
			s.activations[p]++
			s.activated[p] = e.Time
		}
	}
	s.Marking = m
	return fit
}

// Fits reports whether a whole trace plays from the initial to the final marking.
func (r *Replayer) Fits(trace []Event) bool {
	s := r.Start()
	return !slices.ContainsFunc(trace, func(e Event) bool { return !r.Fire(&s, e) }) && r.CanEnd(s.Marking)
}

// maxRouted bounds the markings of one search, for a net whose hidden
// transitions make tokens without end.
const maxRouted = 1000

// route returns the nearest marking that hidden transitions lead to and that
// has the wanted tokens, or nil. It fires only what can help the first place
// that lacks them, which spares it all the orders of concurrent branches.
func (r *Replayer) route(from petri.Marking, wanted []petri.Arc) petri.Marking {
	seen := []petri.Marking{from}
	for i := 0; i < len(seen) && i < maxRouted; i++ {
		m := seen[i]
		p := lacking(m, wanted)
		if p < 0 {
			return m
		}
		for _, t := range r.helpers(m, p) {
			next := slices.Clone(m)
			r.net.Fire(next, t)
			if len(seen) < maxRouted && !slices.ContainsFunc(seen, func(old petri.Marking) bool { return slices.Equal(old, next) }) {
				seen = append(seen, next)
			}
		}
	}
	return nil
}

// helpers returns the enabled hidden transitions with which a way to a place can begin.
func (r *Replayer) helpers(m petri.Marking, place int) (enabled []int) {
	needed := []int{place}
	for i := 0; i < len(needed); i++ {
		for _, t := range r.feeders[needed[i]] {
			if p := lacking(m, r.net.Transitions[t].In); p < 0 {
				enabled = append(enabled, t)
			} else if !slices.Contains(needed, p) {
				needed = append(needed, p)
			}
		}
	}
	return enabled
}

// lacking returns the first place that has too few tokens, or -1.
func lacking(m petri.Marking, wanted []petri.Arc) int {
	for _, a := range wanted {
		if m[a.Place] < a.Weight {
			return a.Place
		}
	}
	return -1
}
