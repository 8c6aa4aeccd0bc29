package distributing

import (
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// Params describes a station.
type Params struct {
	Capacity int // of the magazine
	Parts    int // in it at the start

	// The nominal times of the cylinder's stroke, of the arm's swing, and for
	// the vacuum to build up or to go.
	Stroke, Swing, Suction time.Duration

	// Spread is the share by which a station's times differ from the nominal
	// ones, by seed. Jitter is the share by which each movement differs again.
	Spread, Jitter float64
}

// Default returns the station with a full magazine of eight parts.
func Default() Params {
	return Params{
		Capacity: 8, Parts: 8,
		Stroke: 500 * time.Millisecond, Swing: 1200 * time.Millisecond, Suction: 300 * time.Millisecond,
		Spread: 0.2, Jitter: 0.05,
	}
}

// The geometry, in shares of a stroke, of a swing and of a full vacuum.
const (
	touch   = 0.15 // the ram meets the lowest part; behind this the stack can fall
	exposed = 0.5  // the part is out of the magazine, where the cup comes down
	atStop  = 0.98 // the part is at the stop, and clamped while the ram is too
	low     = 0.9  // the cup is lower than the top of a part
	grips   = 0.8  // the vacuum switch closes, and the cup holds
	letsGo  = 0.3  // it opens again
)

// Station is the device that a drawing of the plant looks for, with [plant.Find].
type Station struct {
	state    State
	ram, arm *plant.Cylinder

	start, emergency    *plant.Button
	vacuumOn, vacuumOff *plant.Output
	suctionRate         float64 // of a full vacuum, a second
	sucking             bool    // the ejector's valve, which has no spring
	engaged             bool    // the ram is under the stack
	clamped             bool    // the ram still presses the part on the cup against the stop
	empty               bool

	jam, struck, stacked, dropped, torn *plant.Hazard
}

// State is the station at one moment.
type State struct {
	Capacity int
	Stack    int     // parts in the magazine
	Push     float64 // the ram, from 0 at rest to 1 at the stop
	Arm      float64 // from 0 at the client to 1 at the magazine
	Vacuum   float64 // from 0 to 1

	// Out says that a part has left the stack and is not on the cup. It lies
	// at OutAt, on the scale of Push.
	Out   bool
	OutAt float64

	Holding            bool // a part hangs from the cup
	Powered            bool // the safety relay is in
	Delivered, Dropped int
}

// New returns the plant.
func New(params Params, seed uint64) *plant.Plant {
	p := plant.New(seed)
	s := &Station{
		state:       State{Capacity: params.Capacity, Stack: params.Parts, Powered: true},
		empty:       params.Parts == 0,
		suctionRate: 1 / (params.Suction.Seconds() * plant.Vary(p.Rand("vacuum"), params.Spread)),

		jam:     p.AddHazard("collision", "magazine", "a part was pushed against the one before it"),
		struck:  p.AddHazard("collision", "arm", "a part was pushed out while the suction cup was in its way"),
		stacked: p.AddHazard("collision", "arm", "the arm brought a part down on another"),
		dropped: p.AddHazard("drop", "arm", "the vacuum went while a part was in the air"),
		torn:    p.AddHazard("drop", "arm", "the arm pulled at a part that the cylinder still clamped"),
	}
	p.AddLamp("start_led")
	p.AddLamp("reset_led")
	p.AddLamp("mag_empty")
	halted := func() bool { return !s.state.Powered || s.emergency.Pressed() }
	s.ram = p.AddCylinder(plant.CylinderSpec{
		Name: "cylinder", Retract: p.AddActuator("retract"), Extended: true,
		Travel: params.Stroke, Spread: params.Spread, Jitter: params.Jitter, Halted: halted,
	})
	s.vacuumOn, s.vacuumOff = p.AddActuator("vacuum_on"), p.AddActuator("vacuum_off")
	s.arm = p.AddCylinder(plant.CylinderSpec{
		Name: "arm", Extend: p.AddActuator("to_magazine"), Retract: p.AddActuator("to_client"),
		Travel: params.Swing, Spread: params.Spread, Jitter: params.Jitter, Halted: halted,
	})
	p.Add(s)

	s.start = p.AddButton(plant.ButtonSpec{Name: "start_but"})
	p.AddButton(plant.ButtonSpec{Name: "stop_but", Latching: true})
	p.AddButton(plant.ButtonSpec{Name: "aut_man", Latching: true})
	s.emergency = p.AddButton(plant.ButtonSpec{Name: "emerg_but", Latching: true})
	p.AddSensor("empty", func() bool { return s.empty })
	p.AddSensor("retracted", s.ram.Retracted)
	p.AddSensor("extended", s.ram.Extended)
	p.AddSensor("at_magazine", s.arm.Extended)
	p.AddSensor("at_client", s.arm.Retracted)
	p.AddSensor("vac_on", func() bool { return s.state.Holding })

	p.AddAction("refill", func() { s.state.Stack = params.Capacity })
	p.AddCounter("magazine", &s.state.Stack)
	p.AddCounter("delivered", &s.state.Delivered)
	p.AddCounter("dropped", &s.state.Dropped)
	p.AddGauge("powered", "", func() float64 {
		if s.state.Powered {
			return 1
		}
		return 0
	})
	return p
}

// State returns the station as it is now.
func (s *Station) State() State { return s.state }

// Step implements [plant.Device]. The cylinder and the arm have moved already.
func (s *Station) Step(dt time.Duration) {
	st := &s.state
	st.Powered = !s.emergency.Pressed() && (st.Powered || s.start.Pressed())
	st.Arm = s.arm.Position()
	s.push()
	if st.Powered {
		s.suck(dt)
	}
	s.carry()
}

// push moves parts from the stack to the stop.
func (s *Station) push() {
	st := &s.state
	st.Push = 1 - s.ram.Position()
	switch {
	case st.Push < touch:
		s.engaged, s.empty = false, st.Stack == 0
		s.jam.Set(false)
	case s.engaged:
	case st.Stack > 0 && st.Out:
		s.jam.Set(true)
		s.ram.Confine(1-touch, 1)
		st.Push = touch
		return
	case st.Stack > 0:
		st.Stack--
		s.engaged, st.Out, st.OutAt = true, true, 0
	default:
		s.engaged = true
	}
	if st.Out {
		st.OutAt = max(st.OutAt, st.Push)
	}
	s.struck.Set(st.Out && exposed < st.OutAt && st.OutAt < atStop && st.Arm > low)
}

// suck builds up the vacuum while the cup is sealed by a part, and lets it go
// otherwise.
func (s *Station) suck(dt time.Duration) {
	st := &s.state
	if s.vacuumOn.On() != s.vacuumOff.On() {
		s.sucking = s.vacuumOn.On()
	}
	sealed := st.Holding || st.Out && st.OutAt >= atStop && s.arm.Extended()
	change := -s.vacuumOff.Speed()
	if s.sucking && sealed {
		change = s.vacuumOn.Speed()
	}
	st.Vacuum = min(max(st.Vacuum+change*s.suctionRate*dt.Seconds(), 0), 1)
	if sealed && !st.Holding && st.Vacuum >= grips {
		st.Holding, st.Out = true, false
		s.clamped = st.Push >= atStop
	}
}

// carry decides what becomes of the part on the cup.
func (s *Station) carry() {
	st := &s.state
	s.clamped = s.clamped && st.Push >= atStop
	s.stacked.Set(st.Holding && st.Out && st.OutAt > exposed && st.Arm > low)
	switch {
	case !st.Holding:
		return
	case s.clamped && !s.arm.Extended():
		s.torn.Strike()
		st.Dropped++
		st.Vacuum = 0
	case st.Vacuum > letsGo:
		return
	case s.arm.Retracted():
		st.Delivered++
	case s.arm.Extended() && !st.Out:
		st.Out, st.OutAt = true, 1
	default:
		s.dropped.Strike()
		st.Dropped++
	}
	st.Holding = false
}
