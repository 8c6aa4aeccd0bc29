package refine

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/idle"
	"github.com/understudy-plc/understudy/tag"
)

// choices is how many moves a walk weighs before it takes one.
const choices = 10

// planner plans experiments by walking through the model, always toward what
// the runs so far have shown least.
type planner struct {
	Traits
	model    *hypothesis
	rand     *rand.Rand
	patience int64 // scans to wait for a timer that the model may lack
	brief    int64 // scans in the shortest hold that the target can take

	tally
	levels [][]tag.Value // by input, the values worth trying
	origin place
}

// place is the state of the model at some point of a walk.
type place struct {
	machine *idle.Machine
	inputs  []tag.Value
	scans   int64
}

func newPlanner(s *session, h *hypothesis) *planner {
	p := &planner{
		Traits: s.traits, model: h, rand: s.rand, tally: newTally(h.program),
		brief:    max(1, int64((s.traits.Settle+s.traits.Period-1)/s.traits.Period)),
		patience: int64(s.opts.Patience / s.traits.Period),
		origin:   place{machine: h.powerUp, inputs: s.traits.Tags.NewImage().In},
	}
	p.levels = levels(h.program, s.runs)
	for _, r := range s.runs {
		end := p.note(r.log)
		if p.Settle > 0 && !r.given {
			p.origin = end
		}
	}
	return p
}

// levels returns the values to try for each input: for an integer, those on
// either side of each number in the model, and a spread of what the logs show.
func levels(p *logic.Program, runs []*run) [][]tag.Value {
	var near []tag.Value
	logic.Walk(p.Body, func(s logic.Stmt) {
		for _, x := range logic.Reads(s) {
			logic.WalkExpr(x, func(x logic.Expr) {
				if test, ok := x.(logic.Binary); ok && test.Op >= logic.OpLt && test.Op <= logic.OpGe {
					if c, ok := test.Y.(logic.Const); ok {
						near = append(near, c.Value-1, c.Value, c.Value+1)
					}
				}
			})
		}
	})
	var all [][]tag.Value
	for i, slot := range p.Located(tag.Input) {
		t := p.Slots[slot].Type
		if t == logic.Bool {
			all = append(all, []tag.Value{0, 1})
			continue
		}
		var low, high tag.Value
		for _, r := range runs {
			for _, row := range r.log.Rows {
				if r.given {
					low, high = min(low, row.In[i]), max(high, row.In[i])
				}
			}
		}
		values := append([]tag.Value{0, 100, 1000, 10000, 1<<(min(t.Bits(), 16)-1) - 1}, near...)
		for step := range tag.Value(9) {
			values = append(values, low+(high-low)/8*step)
		}
		values = slices.DeleteFunc(values, func(v tag.Value) bool { return t.Wrap(v) != v })
		slices.Sort(values)
		all = append(all, slices.Compact(values))
	}
	return all
}

// note counts what a log has shown.
func (p *planner) note(log *tag.Recording) place {
	inputs, last := log.Tags.NewImage().In, log.Rows[len(log.Rows)-1]
	m := p.model.follow(log, func(m *idle.Machine, i int) {
		row := log.Rows[i]
		if i > 0 && slices.Equal(row.In, inputs) {
			return
		}
		next := i + 1
		for next < len(log.Rows)-1 && slices.Equal(log.Rows[next].In, row.In) {
			next++
		}
		held := log.Rows[min(next, len(log.Rows)-1)].Time - row.Time
		p.features(place{m, inputs, int64(row.Time / p.Period)}, Hold{row.In, int64(held / p.Period)}, p.count)
		inputs = row.In
	}, func(tag.Row, time.Duration, time.Duration, []tag.Value) {})
	return place{m, last.In, int64(last.Time/p.Period) + 1}
}

// due returns in how many scans from a place the next timer ends, or 0.
func (p *planner) due(at place) int64 {
	if due := at.machine.Due(time.Duration(at.scans-1)*p.Period, p.Period); due != idle.Forever {
		return due
	}
	return 0
}

// after returns where a hold leads.
func (p *planner) after(at place, h Hold) place {
	to := place{at.machine.Clone(), h.Inputs, at.scans + h.Scans}
	image := tag.Image{In: h.Inputs, Out: make([]tag.Value, len(p.Tags.Outputs))}
	for scan := at.scans; scan < to.scans; scan++ {
		now := time.Duration(scan) * p.Period
		_ = to.machine.Scan(now, image) // a learned program has nothing that can fault
		scan += min(to.machine.Rest(now, p.Period), to.scans-scan)
	}
	return to
}

// gait proposes a move: a few holds from a place.
type gait func(at place, moving []int) []Hold

// walk returns an experiment of that many moves. In each stretch of it only
// some inputs move, so that no reset comes before a long sequence has ended.
func (p *planner) walk(moves int, propose gait) []Hold {
	var holds []Hold
	var moving []int
	at := p.origin
	for i := range moves {
		if moving == nil || p.rand.IntN(moves) < 4 {
			moving = p.rand.Perm(len(at.inputs))
			if i > 0 && len(moving) > 0 && p.rand.IntN(2) == 0 {
				moving = moving[:1+p.rand.IntN(len(moving))]
			}
		}
		var best []Hold
		most := -1.0
		for range choices {
			move := propose(at, moving)
			if worth := p.worth(at, move); worth > most {
				best, most = move, worth
			}
		}
		at, holds = p.take(at, best), append(holds, best...)
	}
	return append(holds, Hold{at.inputs, p.short()})
}

// worth weighs what a move would show, and how rare a state it ends in, against
// the time that it takes.
func (p *planner) worth(at place, move []Hold) float64 {
	var news float64
	for _, h := range move {
		p.features(at, h, func(f feature) { news += p.novelty(f) })
		at = p.after(at, h)
	}
	// Waiting earns nothing by itself, so count the best that could follow.
	var promise float64
	for range 2 {
		p.features(at, Hold{p.change(at.inputs, p.rand.Perm(len(at.inputs)), 1), 1}, func(f feature) { promise += p.novelty(f) })
	}
	const patient = 30 * time.Second
	return (news + promise) / (1 + float64(time.Duration(scansOf(move))*p.Period)/float64(patient))
}

func (p *planner) take(at place, move []Hold) place {
	for _, h := range move {
		p.features(at, h, p.count)
		at = p.after(at, h)
	}
	return at
}

// change returns the inputs with up to n of the moving ones changed.
func (p *planner) change(inputs []tag.Value, moving []int, n int) []tag.Value {
	inputs = slices.Clone(inputs)
	for _, pick := range p.rand.Perm(len(moving))[:min(n, len(moving))] {
		i := moving[pick]
		others := slices.DeleteFunc(slices.Clone(p.levels[i]), func(v tag.Value) bool { return v == inputs[i] })
		inputs[i] = others[p.rand.IntN(len(others))]
	}
	return inputs
}

// short returns a hold that is long enough for the logic to come to rest. Holds
// differ in length, or a learner could take their sum for a timer's preset.
func (p *planner) short() int64 {
	if p.Settle > 0 {
		return p.brief + p.rand.Int64N(p.brief+1)
	}
	return 4 + p.rand.Int64N(20)
}

// calmly changes one input at a time, and lets timers run out now and then.
func (p *planner) calmly(at place, moving []int) []Hold {
	move := []Hold{{p.change(at.inputs, moving, 1), p.short()}}
	switch dice := p.rand.IntN(8); {
	case dice < 2:
		for range 1 + p.rand.IntN(3) {
			if due := p.due(p.after(at, move[0])); due > 0 {
				move[0].Scans += due + p.short()
			}
		}
	case dice == 2:
		move[0].Scans += p.rand.Int64N(p.due(p.after(at, move[0])) + 1)
	}
	return move
}

// pressing changes an input within a scan or so of the end of a timer.
func (p *planner) pressing(at place, moving []int) []Hold {
	due := p.due(at)
	if due == 0 || p.rand.IntN(4) == 0 {
		return p.calmly(at, moving)
	}
	wait := Hold{at.inputs, max(p.brief, due+(p.rand.Int64N(5)-3)*p.brief)}
	return []Hold{wait, {p.change(at.inputs, moving, 1), p.short()}}
}

// roughly changes several inputs at once, and as fast as the target can take.
func (p *planner) roughly(at place, moving []int) []Hold {
	if p.rand.IntN(48) == 0 {
		return p.pressing(at, moving)
	}
	return []Hold{{p.change(at.inputs, moving, 1+p.rand.IntN(len(moving)+1)), p.brief * (1 + p.rand.Int64N(3))}}
}
