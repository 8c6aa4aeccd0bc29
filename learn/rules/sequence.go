package rules

import (
	"slices"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// The sizes of chart that are tried. Two steps are a latch.
const (
	minSteps = 3
	maxSteps = 100
)

// sequence is a chart with a guard for each of its transitions.
type sequence struct {
	group []int
	chart *chart

	// transitions are in the order of priority: one from anywhere, if there is
	// one, and then the chart's arrows.
	transitions []arrow
	guards      []*node
}

func (q *sequence) outputs() []int      { return q.group }
func (q *sequence) conditions() []*node { return q.guards }

func (q *sequence) with(guards []*node) rung {
	return &sequence{q.group, q.chart, q.transitions, guards}
}

func (q *sequence) on(s *search) examiner { return s.forSequence(q) }

// sequenceSearch looks for the guards of one chart. Every step shows in the
// outputs, so the logs say when each transition is taken, and its guard is a
// target like any other. A wait that no output shows becomes a latch or a timer
// in a guard.
type sequenceSearch struct {
	*search
	course
	q *sequence

	targets []*target // of the transitions, given the guard from anywhere
	given   *node
}

func (s *search) forSequence(q *sequence) *sequenceSearch {
	ss := &sequenceSearch{search: s, course: q.chart.follow(s.timeline, q.group), q: q}
	s.steps, s.prompted = ss.in, s.isPrompted(q.group)
	return ss
}

// price is that of an error, which goes by how often the cycle ran: a transition
// that was taken once in a thousand cycles may be a glitch.
func (ss *sequenceSearch) price() float64 {
	return ss.errorBits(len(slices.MaxFunc(ss.in, func(a, b wave.Wave) int { return len(a) - len(b) })) / 2)
}

func (ss *sequenceSearch) newTarget(armed, edges wave.Wave) *target {
	t := ss.search.newTarget(armed, edges)
	t.price = ss.price()
	return t
}

// entries returns the scans in which a step is entered.
func (ss *sequenceSearch) entries(step int) (entered wave.Wave) {
	for _, a := range ss.q.chart.arrows {
		if a.to == step {
			entered = wave.Or(entered, ss.taken[a])
		}
	}
	return entered
}

// abortTarget is armed in every step but the one that it leads to.
func (ss *sequenceSearch) abortTarget(to int) *target {
	var armed wave.Wave
	for step, in := range ss.in {
		if step != to {
			armed = wave.Or(armed, in)
		}
	}
	return ss.newTarget(armed, ss.entries(to))
}

// aim returns the target of each transition. Where one of higher priority is
// taken, a guard may be anything.
func (ss *sequenceSearch) aim(guards []*node) []*target {
	var abort *node
	if ss.q.transitions[0].from == anywhere {
		abort = guards[0]
	}
	if ss.targets != nil && abort == ss.given {
		return ss.targets
	}
	armed := slices.Clone(ss.in)
	ss.targets, ss.given = nil, abort
	for _, a := range ss.q.transitions {
		if a.from == anywhere {
			ss.targets = append(ss.targets, ss.abortOnly(a.to, abort))
			for step := range armed {
				armed[step] = wave.And(armed[step], ss.timeline.not(abort.wave))
			}
			continue
		}
		ss.targets = append(ss.targets, ss.newTarget(armed[a.from], ss.taken[a]))
		armed[a.from] = wave.And(armed[a.from], ss.timeline.not(ss.taken[a]))
		ss.work += 4 * len(armed[a.from])
	}
	return ss.targets
}

// abortOnly is the target of the transition from anywhere. It answers for the
// entries at which its guard holds, and must not hold as any other step is
// entered.
func (ss *sequenceSearch) abortOnly(to int, guard *node) *target {
	t := ss.abortTarget(to)
	spans := slices.Clone(t.spans)
	for i, sp := range spans {
		if sp.edge != noEdge && !guard.wave.At(sp.edge) {
			spans[i].edge = noEdge
		}
		if sp.from > ss.runAt(sp.from).ticks[0] {
			spans[i].from--
		}
	}
	return t.within(spans)
}

func (ss *sequenceSearch) checks(guards []*node) []check {
	var checks []check
	for i, t := range ss.aim(guards) {
		checks = append(checks, check{t, guards[i].wave})
	}
	return checks
}

func (ss *sequenceSearch) assess(guards []*node) fit {
	const chartBits, stepBits, transitionBits = 5, 2, 2
	f := ss.fitOf(ss.checks(guards), guards)
	f.cost += float64(chartBits + stepBits*len(ss.in))
	for _, guard := range guards {
		if guard.op != opFalse {
			f.cost += transitionBits
		}
	}
	lost := len(ss.astray)
	return f.plus(fit{cost: float64(lost) * ss.price(), errors: lost, edges: lost})
}

// findSequence learns the guards of a chart.
func (s *search) findSequence(group []int, c *chart) *sequence {
	q := &sequence{group: group, chart: c, transitions: c.arrows}
	ss := s.forSequence(q)

	if to, guard := ss.findAbort(); guard != nil {
		q.transitions, q.guards = append([]arrow{{anywhere, to}}, c.arrows...), []*node{guard}
	}
	targets := ss.aim(q.guards)
	first := len(q.guards)
	q.guards = append(q.guards, slices.Repeat([]*node{s.constant(false)}, len(c.arrows))...)
	for i := len(targets) - 1; i >= first; i-- { // the common ones first
		restore := s.remember()
		s.offer(s.make(shape{op: opStep, n: int64(q.transitions[i].from)}))
		s.borrow(slices.DeleteFunc(blocksOf(q.guards...), func(x *node) bool { return x.has(isStep) }))
		s.share(min(0.7, 2/float64(i+1)), func() {
			guard := s.findGuard(targets[i], s.constant(false))
			q.guards[i] = s.climb([]*node{guard}, guardJudge(targets[i]), growAll)[0]
		})
		restore()
	}
	return q
}

// findAbort looks for one condition, such as a stop button, that leads from
// several steps to the same one.
func (ss *sequenceSearch) findAbort() (to int, guard *node) {
	sources := make([]int, len(ss.in))
	for _, a := range ss.q.chart.arrows {
		sources[a.to]++
	}
	if to = slices.Index(sources, slices.Max(sources)); sources[to] < 2 {
		return 0, nil
	}
	t := ss.abortTarget(to)
	list := shortlist{size: 1}
	for _, x := range ss.contacts {
		serves := 0
		for _, a := range ss.q.chart.arrows {
			if a.to == to && len(wave.And(ss.taken[a], x.wave)) > 0 {
				serves++
			}
		}
		if n := ss.count(t, t.spans, x.wave); serves >= 2 && 50*n.wrong <= n.hits {
			if only := ss.abortOnly(to, x); 50*ss.count(only, only.spans, x.wave).wrong > n.hits {
				x = ss.and(x, ss.not(ss.make(shape{op: opStep, n: int64(to)})))
			}
			list.add(float64(n.hits+serves*t.edges)-ss.bits(x)/100, func() []*node { return []*node{x} })
		}
	}
	if found := built(list); len(found) > 0 {
		return to, found[0]
	}
	return 0, nil
}
