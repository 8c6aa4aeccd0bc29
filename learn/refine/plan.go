package refine

import (
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

// purpose says what an experiment is for.
type purpose string

// The purposes, in the order in which a round comes to them.
const (
	forRivals    purpose = "rivals"    // tell the model from another that fits the logs
	forLogs      purpose = "logs"      // repeat a log that the model contradicts
	forOperation purpose = "operation" // let the plant run, and disturb it now and then
	forCoverage  purpose = "coverage"  // try each input in each state
	forPresets   purpose = "presets"   // change an input just as a timer ends
	forWaits     purpose = "waits"     // look for timers that the model lacks
	forCounts    purpose = "counts"    // look for counters that it lacks
	forSweep     purpose = "sweep"     // try every pattern of the inputs in every state
	forRough     purpose = "rough"     // change several inputs at once, for single scans
)

const (
	rivalTimeout = 10 * time.Second
	maxWaits     = 12
	burst        = 260 // pulses, which is past the counts that fit in a byte
	plantRun     = 3 * time.Minute
)

// separations returns runs on which the model and a rival part. It gives as calm
// those that still do so with one change at a time, and as rough the others.
func (p *planner) separations(ctx context.Context, rivals []*hypothesis) (calm, rough [][]Hold) {
	for _, rival := range rivals {
		parts := func(holds []Hold) bool { return p.parts(rival, holds) }
		if slices.ContainsFunc(calm, parts) {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, rivalTimeout)
		result, err := verify.Equal(limited, p.model.program, rival.program, verify.Options{})
		cancel()
		if err != nil || result.Counterexample == nil {
			continue
		}
		holds := holdsOf(result.Counterexample.Log)
		holds[len(holds)-1].Scans += p.short()
		if tries := repeat(choices, func() []Hold { return p.calmed(holds) })(); slices.ContainsFunc(tries, parts) {
			calm = append(calm, tries[slices.IndexFunc(tries, parts)])
		} else if !slices.ContainsFunc(rough, parts) {
			rough = append(rough, holds)
		}
	}
	return calm, rough
}

// calmed returns the holds with their changes made one by one, in any order.
func (p *planner) calmed(holds []Hold) []Hold {
	calm := []Hold{{p.origin.inputs, p.short()}}
	for _, h := range holds {
		for _, i := range p.rand.Perm(len(h.Inputs)) {
			if inputs := slices.Clone(calm[len(calm)-1].Inputs); inputs[i] != h.Inputs[i] {
				inputs[i] = h.Inputs[i]
				calm = append(calm, Hold{inputs, p.short()})
			}
		}
		calm[len(calm)-1].Scans = max(calm[len(calm)-1].Scans, h.Scans)
	}
	return calm
}

// parts reports whether a rival's outputs differ from the model's on the holds,
// from power-up.
func (p *planner) parts(rival *hypothesis, holds []Hold) bool {
	script, predicted := &tag.Recording{Tags: p.Tags, Period: p.Period}, &tag.Recording{Tags: p.Tags, Period: p.Period}
	var now time.Duration
	for _, h := range append(slices.Clip(holds), holds[len(holds)-1]) {
		script.Rows = append(script.Rows, tag.Row{Time: now, Image: tag.Image{In: h.Inputs}})
		now += time.Duration(h.Scans) * p.Period
	}
	p.model.follow(script, nil, func(row tag.Row, from, _ time.Duration, out []tag.Value) {
		predicted.Append(tag.Row{Time: from, Image: tag.Image{In: row.In, Out: out}})
	})
	_, first := rival.judge(&run{log: predicted})
	return first != nil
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
	stages = append(stages, stage{forLogs, doubts})
	sweep := []stage{{forSweep, p.sweep}}
	if p.model.tabular() {
		stages, sweep = append(stages, sweep...), nil
	}
	stages = append(stages, walks(forCoverage, 4, 2*moves, p.calmly))
	if p.Plant {
		stages = append(stages, operate(1, 0), operate(1, 2))
	}
	return slices.Concat(stages, []stage{
		walks(forPresets, 2, moves, p.pressing),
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
