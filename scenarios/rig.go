package scenarios

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Setup says which run of a scenario is meant. Its zero value works.
type Setup struct {
	// Seed decides the plant's noise and travel times, and the operator's timing.
	Seed uint64

	// Faults are injected after those of the file.
	Faults []plant.Fault

	// Unattended leaves the operator's script out, for a caller that works
	// the plant's buttons and actions itself.
	Unattended bool
}

// Rig is a scenario's plant at work, with its operator, and with its conditions
// being checked. It is a [scan.Process]: each scan calls Sense, then Actuate.
// Between scans, a caller may use the plant's buttons, actions and faults.
type Rig struct {
	*plant.Plant

	scenario *Scenario
	seed     uint64
	operator operator
	watches  []watch
	seen     readings
	image    tag.Image
}

// Start returns the scenario at time 0.
func (s *Scenario) Start(setup Setup) (*Rig, error) {
	_, p := buildPlant(s.root, setup.Seed)
	for _, f := range slices.Concat(s.faults, setup.Faults) {
		if err := p.Inject(f); err != nil {
			return nil, err
		}
	}
	seen, err := s.probes.start(p)
	if err != nil {
		return nil, err
	}
	r := &Rig{Plant: p, scenario: s, seed: setup.Seed, seen: seen, image: p.Tags().NewImage()}
	if !setup.Unattended {
		r.operator = newOperator(s.habits, p)
	}
	for _, c := range s.conditions {
		r.watches = append(r.watches, watch{condition: c, status: Untested})
	}
	return r, nil
}

// Scenario returns the scenario that the rig was started from.
func (r *Rig) Scenario() *Scenario { return r.scenario }

// Sense lets the operator act, moves the plant on to now, and reads its sensors.
func (r *Rig) Sense(now time.Duration, in []tag.Value) error {
	r.operator.work(now, r.seen)
	err := r.Plant.Sense(now, in)
	copy(r.image.In, in)
	return err
}

// Actuate sets the actuators, and checks the conditions on the finished scan.
func (r *Rig) Actuate(now time.Duration, out []tag.Value) error {
	if err := r.Plant.Actuate(now, out); err != nil {
		return err
	}
	copy(r.image.Out, out)
	if err := r.seen.take(now, r.image); err != nil {
		return fmt.Errorf("an expression of the scenario failed at %s s: %w", tag.Seconds(now), err)
	}
	for i := range r.watches {
		r.watches[i].check(now, r.seen)
	}
	return nil
}

// Loop starts a controller, wires it to the plant by the names of its tags, and
// returns the closed loop at the scenario's scan period, with the running
// controller.
func (r *Rig) Loop(c controller.Controller) (*scan.Loop, controller.Instance, error) {
	running, err := c.Start()
	if err != nil {
		return nil, nil, err
	}
	decider, err := scan.Wire(running, c.Tags(), r.Tags())
	if err != nil {
		return nil, nil, err
	}
	loop := &scan.Loop{Tags: r.Tags(), Period: r.scenario.Scan, Process: r, Decider: decider}
	if len(r.watches) == 0 && len(r.operator.tasks) == 0 {
		loop.Process = r.Plant // the rig would add nothing but time
	}
	return loop, running, nil
}
