package refine

import (
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// purpose says what an experiment is for.
type purpose string

// The purposes, in the order in which a round comes to them.
const (
	forLogs      purpose = "logs"      // repeat a log that the model contradicts
	forRivals    purpose = "rivals"    // tell the model from another that fits the logs
	forOperation purpose = "operation" // let the plant run, and disturb it now and then
	forLikeness  purpose = "likeness"  // move the inputs as the user's logs do
	forCoverage  purpose = "coverage"  // try each input in each state
	forPresets   purpose = "presets"   // change an input just as a timer ends
	forWaits     purpose = "waits"     // look for timers that the model lacks
	forCounts    purpose = "counts"    // look for counters that it lacks
	forSweep     purpose = "sweep"     // try every pattern of the inputs in every state
	forRough     purpose = "rough"     // change several inputs at once, for single scans
)

const (
	maxWaits = 12
	burst    = 260 // pulses, which is past the counts that fit in a byte
	pressRun = 2 * time.Minute
	plantRun = 3 * time.Minute
)

// presses changes each input in each scan around the end of each timer, in the
// states that a walk comes to. What a timer's end sets off can take a few scans
// to pass through a ladder, so the scans after it matter as much.
func (p *planner) presses(moves int) []Hold {
	const reach = 3 // scans to either side
	var holds []Hold
	at, all := p.origin, p.rand.Perm(len(p.origin.inputs))
	for range moves {
		move := []Hold{{p.change(at.inputs, all, p.rand.IntN(3)), p.short()}}
		if due := p.due(at); due > reach && p.rand.IntN(4) > 0 {
			move = []Hold{{at.inputs, due + p.short()}}
			for _, choice := range p.rand.Perm(len(all) * (2*reach + 1)) {
				i, offset := choice%len(all), int64(choice/len(all)-reach)
				if f := nearPreset.with(int64(p.stateOf(at)), int64(i), at.inputs[i], offset); p.novelty(f) == 1 {
					p.count(f)
					move = []Hold{{at.inputs, due - 1 + offset}, {p.change(at.inputs, []int{i}, 1), p.short()}}
					break
				}
			}
		}
		for _, h := range move {
			at, holds = p.after(at, h), append(holds, h)
		}
		if time.Duration(scansOf(holds))*p.Period > pressRun {
			break
		}
	}
	return holds
}

// waits walks about, and stops for a long time wherever a timer could have
// stayed hidden so far.
func (p *planner) waits() []Hold {
	var holds []Hold
	at := p.origin
	for range maxWaits {
		var best []Hold
		most := 0
		for range 4 * choices {
			way, to, unseen := []Hold(nil), at, 0
			for range 1 + p.rand.IntN(2*len(at.inputs)+1) {
				h := Hold{p.change(to.inputs, p.rand.Perm(len(at.inputs)), 1), p.short()}
				if p.rand.IntN(4) == 0 {
					h.Scans += p.due(to)
				}
				way, to = append(way, h), p.after(to, h)
			}
			p.waitFeatures(to, func(f feature) { unseen += int(p.novelty(f)) })
			if unseen > most {
				way[len(way)-1].Scans += p.patience
				best, most = way, unseen
			}
		}
		if best == nil {
			break
		}
		at, holds = p.take(at, best), append(holds, best...)
	}
	return holds
}

// counts pulses each input many times, with the others at rest and then as a
// short walk leaves them.
func (p *planner) counts() [][]Hold {
	var plans [][]Hold
	for i := range p.origin.inputs {
		for _, moves := range []int{0, 2 * len(p.origin.inputs)} {
			holds := p.walk(moves, p.calmly)
			for range 2 * burst {
				holds = append(holds, Hold{p.change(holds[len(holds)-1].Inputs, []int{i}, 1), p.brief + 1 + p.rand.Int64N(3)})
			}
			plans = append(plans, holds)
		}
	}
	return plans
}

// cycles works one input at the pace of the model's timers, so that a count of
// whole cycles can come to its end.
func (p *planner) cycles() [][]Hold {
	const repeats = 24
	var plans [][]Hold
	for i := range p.origin.inputs {
		holds, at, timed := p.walk(2*len(p.origin.inputs), p.calmly), p.origin, false
		for _, h := range holds {
			at = p.after(at, h)
		}
		for range 2 * repeats {
			h := Hold{p.change(at.inputs, []int{i}, 1), p.short()}
			if due := p.due(p.after(at, h)); due > 0 && due < p.patience/4 {
				h.Scans, timed = h.Scans+due+p.short(), true
			}
			at, holds = p.after(at, h), append(holds, h)
		}
		if timed {
			plans = append(plans, holds)
		}
	}
	return plans
}

// operation lets the plant and its operator run, and overrides up to that many
// inputs at a time, for a moment or for some seconds.
func (p *planner) operation(overrides int) []Hold {
	var open []int
	for i := range p.origin.inputs {
		if p.Sensed == nil || !p.Sensed[i] {
			open = append(open, i)
		}
	}
	var holds []Hold
	for scansOf(holds) < int64(plantRun/p.Period) {
		h := Hold{slices.Repeat([]tag.Value{Free}, len(p.origin.inputs)), p.short() + int64(200*time.Millisecond/p.Period)<<p.rand.IntN(6)}
		for _, pick := range p.rand.Perm(len(open))[:p.rand.IntN(min(overrides, len(open))+1)] {
			h.Inputs[open[pick]] = p.levels[open[pick]][p.rand.IntN(len(p.levels[open[pick]]))]
		}
		holds = append(holds, h)
	}
	return holds
}

// stage is one kind of experiment. It is planned only when a round comes to it.
type stage struct {
	purpose purpose
	plan    func() [][]Hold
}

func repeat(n int, plan func() []Hold) func() [][]Hold {
	return func() (plans [][]Hold) {
		for range n {
			plans = append(plans, plan())
		}
		return plans
	}
}

// stages lists the experiments that must all agree with the model, the cheap and
// plain ones first: a learner does best when it has the plain facts before the
// odd ones.
func (p *planner) stages(ctx context.Context, rivals []*hypothesis, doubts func() [][]Hold) []stage {
	operate := func(n, overrides int) stage {
		return stage{forOperation, repeat(n, func() []Hold { return p.operation(overrides) })}
	}
	if slices.Contains(p.Sensed, true) {
		return []stage{operate(2, 0), operate(4, 1), operate(8, 2), operate(16, 4)}
	}
	moves := min(20+10*len(p.Tags.Inputs), 200)
	walks := func(why purpose, n, moves int, propose gait) stage {
		return stage{why, repeat(n, func() []Hold { return p.walk(moves, propose) })}
	}
	calm, rough := p.separations(ctx, rivals)
	stages := []stage{{forRivals, func() [][]Hold { return calm }}, walks(forCoverage, 2, moves, p.calmly)}
	if p.Settle > 0 { // every second counts, and no timing is exact
		return append(stages, walks(forPresets, 1, moves, p.pressing), stage{forWaits, repeat(1, p.waits)}, walks(forRough, 1, moves, p.roughly))
	}
	stages = slices.Insert(stages, 0, stage{forLogs, doubts})
	sweep := []stage{{forSweep, p.sweep}}
	if p.model.tabular() {
		stages, sweep = append(stages, sweep...), nil
	}
	stages = append(stages, walks(forCoverage, 4, 2*moves, p.calmly))
	if p.Plant {
		stages = append(stages, operate(1, 0), operate(1, 2))
	}
	timed := int(tag.Bool(slices.ContainsFunc(p.model.program.Blocks, func(b logic.Block) bool { return b.Kind.IsTimer() })))
	return slices.Concat(stages, []stage{
		{forPresets, repeat(timed*48, func() []Hold { return p.presses(6) })}, // for the timers that power-up starts
		{forPresets, repeat(timed*16, func() []Hold { return p.presses(moves) })},
		{forCounts, p.counts},
		{forCounts, p.cycles},
		{forRough, func() [][]Hold { return rough }},
		walks(forRough, moves, 2, p.roughly), // the first scans are like no others
		walks(forRough, 2, 2*moves, p.roughly),
	}, sweep, []stage{
		walks(forRough, 8, 10*moves, p.roughly),
		{forWaits, repeat(1, p.waits)},
	})
}
