package testbed

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// Scenario is a controller in closed loop with its plant. An experiment sets a
// button by working it, and a sensor by giving it a fault.
type Scenario struct {
	*scenarios.Scenario
	Reference controller.Controller

	// NoFaults leaves every sensor to the plant.
	NoFaults bool
	// Seed is that of the latest run. Each run has the next.
	Seed uint64
}

// Traits implements [refine.Target].
func (s *Scenario) Traits() refine.Traits {
	t := refine.Traits{Tags: s.Tags(), Period: s.Scan, Plant: true}
	buttons := s.Summary().Buttons
	for _, input := range t.Tags.Inputs {
		t.Sensed = append(t.Sensed, s.NoFaults && !slices.Contains(buttons, input.Name))
	}
	return t
}

// Run implements [refine.Target].
func (s *Scenario) Run(ctx context.Context, holds []refine.Hold) (*tag.Recording, error) {
	s.Seed++
	// The scenario's own operator would only get in the way of a full plan.
	attended := slices.ContainsFunc(holds, func(h refine.Hold) bool { return slices.Contains(h.Inputs, refine.Free) })
	rig, err := s.Start(scenarios.Setup{Seed: s.Seed, Unattended: !attended})
	if err != nil {
		return nil, err
	}
	loop, _, err := rig.Loop(s.Reference)
	if err != nil {
		return nil, err
	}
	log := &tag.Recording{Tags: s.Tags(), Period: s.Scan}
	tap := iolog.TapInto(log)
	loop.Observers = append(loop.Observers, tap)
	set := slices.Repeat([]tag.Value{refine.Free}, len(log.Tags.Inputs))
	for _, h := range holds {
		for i, v := range h.Inputs {
			if v != set[i] && err == nil {
				set[i], err = v, override(rig, log.Tags.Inputs[i], v)
			}
		}
		if err == nil {
			err = loop.Run(ctx, loop.Next()+s.Scan*time.Duration(h.Scans-1))
		}
	}
	return log, errors.Join(err, tap.Mark())
}

func override(rig *scenarios.Rig, input tag.Tag, v tag.Value) error {
	for _, b := range rig.Buttons() {
		if b.Name == input.Name {
			b.Set(v != refine.Free && v != tag.Bool(b.NormallyClosed))
			return nil
		}
	}
	rig.Repair(input.Name)
	switch {
	case v == refine.Free:
		return nil
	case !input.IsBool():
		return rig.Inject(plant.Fault{Tag: input.Name, Kind: plant.Stuck, Value: v})
	case v != 0:
		return rig.Inject(plant.Fault{Tag: input.Name, Kind: plant.StuckOn})
	default:
		return rig.Inject(plant.Fault{Tag: input.Name, Kind: plant.StuckOff})
	}
}
