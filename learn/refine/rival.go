package refine

import (
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

const rivalTimeout = 10 * time.Second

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
