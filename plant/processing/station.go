package processing

import (
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// Params describes a station.
type Params struct {
	// Faulty is the share of the parts that are faulty.
	Faulty float64

	// The nominal times of one step of the table, and of a stroke of the
	// probe, the clamp, the drill and the ejector.
	Index, Probe, Clamp, Drill, Eject time.Duration

	// Spread is the share by which a station's times differ from the nominal
	// ones, by seed. Jitter is the share by which each stroke differs again.
	Spread, Jitter float64
}

// Default returns the station with one faulty part in four.
func Default() Params {
	const ms = time.Millisecond
	return Params{
		Faulty: 0.25,
		Index:  1000 * ms, Probe: 200 * ms, Clamp: 150 * ms, Drill: 700 * ms, Eject: 200 * ms,
		Spread: 0.2, Jitter: 0.05,
	}
}

// The places around the table, as indexes of [State.Nests].
const (
	AtInput = iota
	AtTest
	AtDrill
	AtEjector
	Nests = 6
)

// The geometry, in shares of a step of the table and of a stroke.
const (
	seated = 0.03 // the table has turned no further than this from a position
	reach  = 0.5  // a tool is in the way of the table, and touches a part
	bottom = 0.6  // the probe rests on a faulty part
)

// Part is what lies in a nest.
type Part struct {
	Present, Faulty, Drilled bool
}

// State is the station at one moment.
type State struct {
	// Nests holds the parts, by the place that each was at last. The table has
	// since turned by Turn, from 0 up to 1, towards the next place.
	Nests [Nests]Part
	Turn  float64

	// The tools, from 0 at rest to 1 at the part.
	Probe, Clamp, Drill, Ejector float64
	Spindle                      bool

	Loaded, Drilled int

	// Ejected counts the parts that left. Each was Good (sound and drilled),
	// Rejected (faulty and left alone), Missed (sound and not drilled) or
	// Spoiled (faulty and drilled).
	Ejected, Good, Rejected, Missed, Spoiled int

	// Overlap is the time for which testing, drilling and ejecting were all
	// under way at once.
	Overlap time.Duration
}

// Station is the device that a drawing of the plant looks for, with [plant.Find].
type Station struct {
	state  State
	faulty float64
	rand   *rand.Rand

	turn, spindle                *plant.Output
	turnRate                     float64 // steps a second
	probe, clamp, drill, ejector *plant.Cylinder

	tools                        [4]tool
	unclamped, stalled, wrongWay *plant.Hazard
}

// tool is something that the table must not turn against.
type tool struct {
	*plant.Cylinder
	hit *plant.Hazard
}

// New returns the plant.
func New(params Params, seed uint64) *plant.Plant {
	p := plant.New(seed)
	s := &Station{
		faulty: params.Faulty, rand: p.Rand("parts"),
		turn:     p.AddActuator("turn"),
		turnRate: 1 / (params.Index.Seconds() * plant.Vary(p.Rand("table"), params.Spread)),
	}
	cylinder := func(name string, travel time.Duration, extend, retract *plant.Output) *plant.Cylinder {
		return p.AddCylinder(plant.CylinderSpec{
			Name: name, Extend: extend, Retract: retract, Travel: travel, Spread: params.Spread, Jitter: params.Jitter,
		})
	}
	s.probe = cylinder("probe", params.Probe, p.AddActuator("probe"), nil)
	s.clamp = cylinder("clamp", params.Clamp, p.AddActuator("clamp"), nil)
	s.spindle = p.AddActuator("spindle")
	s.drill = cylinder("drill", params.Drill, p.AddActuator("lower_drill"), p.AddActuator("raise_drill"))
	s.ejector = cylinder("ejector", params.Eject, p.AddActuator("eject"), nil)
	p.AddLamp("running")
	p.Add(s)

	s.tools = [...]tool{
		{s.probe, p.AddHazard("collision", "probe", "the table turned with the probe down")},
		{s.clamp, p.AddHazard("collision", "clamp", "the table turned with the clamp closed")},
		{s.drill, p.AddHazard("collision", "drill", "the table turned with the drill down")},
		{s.ejector, p.AddHazard("collision", "ejector", "the table turned with the ejector out")},
	}
	s.unclamped = p.AddHazard("damage", "drill", "a part was drilled without being clamped")
	s.stalled = p.AddHazard("damage", "drill", "the drill was pressed into a part with its spindle off")
	s.wrongWay = p.AddHazard("damage", "drill", "a faulty part was drilled")

	st := &s.state
	p.AddButton(plant.ButtonSpec{Name: "start"})
	p.AddButton(plant.ButtonSpec{Name: "stop"})
	p.AddSensor("part_at_input", func() bool { return s.partAt(AtInput) })
	p.AddSensor("part_at_test", func() bool { return s.partAt(AtTest) })
	p.AddSensor("part_at_drill", func() bool { return s.partAt(AtDrill) })
	p.AddSensor("in_position", s.inPosition)
	p.AddSensor("test_passed", s.probe.Extended)
	p.AddSensor("clamped", s.clamp.Extended)
	p.AddSensor("drill_up", s.drill.Retracted)
	p.AddSensor("drill_down", s.drill.Extended)

	p.AddAction("load", func() { s.load(s.rand.Float64() < s.faulty) })
	p.AddAction("load_sound", func() { s.load(false) })
	p.AddAction("load_faulty", func() { s.load(true) })
	p.AddCounter("loaded", &st.Loaded)
	p.AddCounter("drilled", &st.Drilled)
	p.AddCounter("ejected", &st.Ejected)
	p.AddCounter("good", &st.Good)
	p.AddCounter("rejected", &st.Rejected)
	p.AddCounter("missed", &st.Missed)
	p.AddCounter("spoiled", &st.Spoiled)
	p.AddGauge("overlap", "s", func() float64 { return st.Overlap.Seconds() })
	return p
}

// State returns the station as it is now.
func (s *Station) State() State { return s.state }

func (s *Station) inPosition() bool { return s.state.Turn <= seated }

func (s *Station) partAt(place int) bool { return s.inPosition() && s.state.Nests[place].Present }

// load puts a part in the input nest, if that is there and free.
func (s *Station) load(faulty bool) {
	if nest := &s.state.Nests[AtInput]; s.inPosition() && !nest.Present {
		*nest = Part{Present: true, Faulty: faulty}
		s.state.Loaded++
	}
}

// Step implements [plant.Device]. The tools have moved already.
func (s *Station) Step(dt time.Duration) {
	st := &s.state
	s.index(dt)
	if s.partAt(AtTest) && st.Nests[AtTest].Faulty {
		s.probe.Confine(0, bottom)
	}
	if speed := s.spindle.Speed(); speed < 1 && s.partAt(AtDrill) && st.Drill > reach && s.drill.Motion() > 0 {
		s.drill.Confine(0, st.Drill+(s.drill.Position()-st.Drill)*speed) // a slow spindle cuts slowly
	}
	st.Probe, st.Clamp, st.Drill, st.Ejector = s.probe.Position(), s.clamp.Position(), s.drill.Position(), s.ejector.Position()
	st.Spindle = s.spindle.On()
	s.bore()
	if s.partAt(AtEjector) && s.ejector.Extended() {
		s.eject()
	}
	if st.Probe > 0 && st.Drill > 0 && st.Ejector > 0 {
		st.Overlap += dt
	}
}

// index turns the table, which stops for a moment at each position.
func (s *Station) index(dt time.Duration) {
	st := &s.state
	if s.turn.On() || !s.inPosition() {
		st.Turn += s.turnRate * s.turn.Speed() * dt.Seconds()
	}
	for _, t := range s.tools {
		t.hit.Set(!s.inPosition() && t.Position() > reach)
	}
	if st.Turn >= 1 {
		last := st.Nests[Nests-1]
		copy(st.Nests[1:], st.Nests[:])
		st.Nests[AtInput], st.Turn = last, 0
	}
}

func (s *Station) bore() {
	st := &s.state
	part := &st.Nests[AtDrill]
	cutting := s.partAt(AtDrill) && st.Drill > reach
	s.unclamped.Set(cutting && st.Spindle && !s.clamp.Extended())
	s.stalled.Set(cutting && !st.Spindle && !part.Drilled)
	s.wrongWay.Set(cutting && st.Spindle && part.Faulty)
	if cutting && st.Spindle && s.drill.Extended() && !part.Drilled {
		part.Drilled = true
		st.Drilled++
	}
}

func (s *Station) eject() {
	st := &s.state
	switch part := st.Nests[AtEjector]; {
	case part.Faulty && part.Drilled:
		st.Spoiled++
	case part.Faulty:
		st.Rejected++
	case part.Drilled:
		st.Good++
	default:
		st.Missed++
	}
	st.Ejected++
	st.Nests[AtEjector] = Part{}
}
