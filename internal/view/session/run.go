package session

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// scansPerFrame bounds the work of one frame. Past it, a run falls behind its
// speed and the window stays smooth.
const scansPerFrame = 4096

// Named is a controller and what to call it.
type Named struct {
	Name string
	controller.Controller
}

// Run is a simulated plant in closed loop.
type Run struct {
	state     State
	rig       *scenarios.Rig
	loop      scan.Loop
	owed      time.Duration   // of the plant's time, to the wall clock
	releasing []*plant.Button // once a scan has seen them pressed

	driver, rival *Program
}

// NewRun starts a scenario and runs its first scan. The first controller drives
// the plant. A second one reads the same inputs, and is compared with it.
func NewRun(s *scenarios.Scenario, setup scenarios.Setup, controllers ...Named) (*Run, error) {
	return newRun(s, setup, nil, controllers...)
}

func newRun(s *scenarios.Scenario, setup scenarios.Setup, observers []scan.Observer, controllers ...Named) (*Run, error) {
	rig, err := s.Start(setup)
	if err != nil {
		return nil, err
	}
	tags := rig.Tags()
	r := &Run{rig: rig, state: State{
		Title: s.Name, Tags: tags, Plant: rig.Plant, Trace: newTrace(tags, liveEdges), Clock: &Clock{Speed: 1},
	}}
	for _, c := range controllers {
		p, err := startProgram(c.Name, c.Controller, tags)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		r.state.Programs = append(r.state.Programs, p)
	}
	if r.driver = r.state.Programs[0]; len(controllers) > 1 {
		r.rival = r.state.Programs[1]
		r.state.Rival = r.rival.Name
	}
	r.loop = scan.Loop{Tags: tags, Period: s.Scan, Process: rig, Decider: deciding{r}, Observers: observers}
	r.Step()
	return r, r.state.Err
}

// State implements [Session].
func (r *Run) State() *State { return &r.state }

// Advance implements [Session].
func (r *Run) Advance(elapsed time.Duration) {
	r.owed += r.state.Clock.convert(elapsed)
	for range min(r.owed/r.loop.Period, scansPerFrame) {
		r.Step()
	}
	r.owed %= r.loop.Period
}

// Step runs one scan, unless a controller has stopped.
func (r *Run) Step() {
	if r.state.Err != nil {
		return
	}
	r.state.Err = r.loop.Step()
	for _, b := range r.releasing {
		b.Set(false)
	}
	r.releasing = r.releasing[:0]
}

// RunTo runs every scan up to a time.
func (r *Run) RunTo(t time.Duration) {
	for r.loop.Next() <= t && r.state.Err == nil {
		r.Step()
	}
}

// swap hands the plant to the rival, between two scans.
func (r *Run) swap() {
	r.driver, r.rival = r.rival, r.driver
	r.state.Programs = []*Program{r.driver, r.rival}
	r.state.Rival = r.rival.Name
}

// deciding is a run as its loop's decider.
type deciding struct{ *Run }

func (d deciding) Scan(now time.Duration, image tag.Image) error {
	if err := d.driver.scan(now, image.In); err != nil {
		return err
	}
	copy(image.Out, d.driver.out)
	d.state.Now = now
	d.state.Trace.add(now, image)
	if d.rival == nil {
		return nil
	}
	if err := d.rival.scan(now, image.In); err != nil {
		return err
	}
	d.state.compare(now, image.Out, d.rival.out)
	return nil
}

// Press pushes one of the plant's buttons, or turns it over if it latches.
func (r *Run) Press(b *plant.Button) {
	r.releasing = slices.DeleteFunc(r.releasing, func(other *plant.Button) bool { return other == b })
	b.Set(!b.Latching || !b.Pressed())
}

// Release lets go of a button. However short the press, one scan sees it.
func (r *Run) Release(b *plant.Button) {
	if !b.Latching {
		r.releasing = append(r.releasing, b)
	}
}

// Force moves a tag on from free to forced on, forced off, and free again. An
// integer sensor is held at its present value, and then at 0.
func (r *Run) Force(index int) {
	r.cycle(index, plant.StuckOn, plant.Stuck, plant.StuckOff)
}

// Break gives a tag the next fault that it can have, and after the last repairs it.
func (r *Run) Break(index int) { r.cycle(index, plant.Chatter, plant.Dead, plant.Slow) }

func (r *Run) cycle(index int, kinds ...plant.FaultKind) {
	name := r.state.Tags.All()[index].Name
	if present, ok := r.state.Fault(name); ok {
		kinds = kinds[slices.Index(kinds, present.Kind)+1:]
		r.rig.Repair(name)
	}
	for _, kind := range kinds {
		f := plant.Fault{Tag: name, Kind: kind}
		if kind == plant.Stuck {
			f.Value = r.loop.Image().At(index)
		}
		if r.rig.Inject(f) == nil { // the plant knows which kinds suit the tag
			return
		}
	}
}

// Repair ends all forcing and every fault, present or still to come.
func (r *Run) Repair() {
	for _, f := range r.rig.Faults() {
		r.rig.Repair(f.Tag)
	}
}

// Fault returns the fault that a tag has at present, if any.
func (s *State) Fault(name string) (plant.Fault, bool) {
	if s.Plant != nil {
		for _, f := range slices.Backward(s.Plant.Faults()) {
			if f.Tag == name && f.ActiveAt(s.Now) {
				return f, true
			}
		}
	}
	return plant.Fault{}, false
}
