package cell

import (
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// Params are a cell's times and its supply of parts.
type Params struct {
	// The next part comes ShortWait or LongWait after the last has left.
	// ShortShare is the probability of the first.
	ShortWait, LongWait time.Duration
	ShortShare          float64

	Loader, Clamp, Daecha time.Duration // of a stroke
	Pick, Move            time.Duration // robot 1's two tasks
	Approach, Seal        time.Duration // robot 2's
	Return                time.Duration // of either robot
	Unload                time.Duration // to lift a part off

	// Jitter is the share by which each movement may differ from its time.
	// The seed changes nothing else about the machine, so that a model of one
	// run holds for another.
	Jitter float64
}

// Default returns the paper's waits and its time for robot 1's move. It gives
// no others.
func Default() Params {
	return Params{
		ShortWait: 30 * time.Second, LongWait: 60 * time.Second, ShortShare: 0.5,
		Loader: 4 * time.Second, Clamp: 1500 * time.Millisecond, Daecha: 5 * time.Second,
		Pick: 5 * time.Second, Move: 16 * time.Second,
		Approach: 3 * time.Second, Seal: 8 * time.Second,
		Return: 4 * time.Second, Unload: 2 * time.Second,
		Jitter: 0.02,
	}
}

// Place is where the part is. The cell holds one at a time.
type Place int

// The places, in the order that a part passes them.
const (
	Nowhere Place = iota
	OnLoader
	InGripper
	OnDaecha
)

// State is what can be seen of a cell.
type State struct {
	Loader, Daecha float64    // from 0 at home to 1 at the far end
	Clamps         [2]float64 // left and right, from 0 open to 1 closed
	Robots         [2]RobotState

	Part   Place
	Sealed bool
	Made   int // sealed parts that have left
}

// Cell is the device that moves the part between the others. Find it with
// [plant.Find].
type Cell struct {
	params Params
	rand   *rand.Rand

	loader, daecha *plant.Cylinder
	clamps         [2]*plant.Cylinder
	robots         [2]*robot

	part     Place
	sealed   bool
	made     int
	wait     time.Duration // until the next part comes
	released time.Duration // for which the part has been free to lift off

	missed, dropped, unsealed, collision *plant.Hazard
}

const (
	firstWait   = 5 * time.Second
	waitJitter  = 0.01
	rightSlower = 1.25 // than the left clamp
)

// New returns a cell at rest, with its first part about to come.
func New(params Params, seed uint64) *plant.Plant {
	p := plant.New(seed)
	c := &Cell{params: params, rand: p.Rand("supply"), wait: firstWait}
	c.loader = c.addCarriage(p, "PrtLDR", params.Loader, OnLoader)
	c.robots[0] = addRobot(p, "RBT1", "PRT_PICK", "PRT_MOVE", [...]time.Duration{params.Pick, params.Move, params.Return}, params.Jitter, c.handle)
	c.addClamps(p)
	c.robots[1] = addRobot(p, "RBT2", "APPROACH", "SEAL", [...]time.Duration{params.Approach, params.Seal, params.Return}, params.Jitter, c.seal)
	c.daecha = c.addCarriage(p, "DCHA", params.Daecha, OnDaecha)
	p.Add(c)

	c.missed = p.AddHazard("missed", "RBT1", "the robot reached for a part that was not there")
	c.dropped = p.AddHazard("dropped", "RBT1", "the part was let go with the Daecha away or its clamps shut")
	c.unsealed = p.AddHazard("unsealed", "RBT2", "a part left without its seal")
	c.collision = p.AddHazard("collision", "DCHA", "the Daecha moved while a robot was working on it")
	p.AddCounter("made", &c.made)
	return p
}

func (c *Cell) addCarriage(p *plant.Plant, name string, stroke time.Duration, holds Place) *plant.Cylinder {
	carriage := p.AddCylinder(plant.CylinderSpec{
		Name: name, Extend: p.AddActuator(name + "_FORWARD"), Retract: p.AddActuator(name + "_BACKWARD"),
		Latching: true, Travel: stroke, Jitter: c.params.Jitter,
	})
	p.AddSensor(name+"_RET", carriage.Retracted)
	p.AddSensor(name+"_ADV", carriage.Extended)
	p.AddSensor(name+"_PRT_CHK", func() bool { return c.part == holds })
	return carriage
}

// addClamps adds two cylinders on one valve. The right one is the slower, and
// its switches are set wider, so the left's always answer first.
func (c *Cell) addClamps(p *plant.Plant) {
	spec := plant.CylinderSpec{
		Name: "DCLAMP left", Extend: p.AddActuator("DCLAMP_CLOSE"), Retract: p.AddActuator("DCLAMP_OPEN"),
		Latching: true, Travel: c.params.Clamp, Jitter: c.params.Jitter,
	}
	left := p.AddCylinder(spec)
	spec.Name, spec.Travel = "DCLAMP right", time.Duration(rightSlower*float64(spec.Travel))
	right := p.AddCylinder(spec)
	c.clamps = [...]*plant.Cylinder{left, right}
	p.AddSensor("DCLAMP_OpSen1", func() bool { return left.Position() < 0.04 })
	p.AddSensor("DCLAMP_OpSen2", func() bool { return right.Position() < 0.1 })
	p.AddSensor("DCLAMP_ClsSen1", func() bool { return left.Position() > 0.96 })
	p.AddSensor("DCLAMP_ClsSen2", func() bool { return right.Position() > 0.9 })
}

func (c *Cell) clampsOpen() bool { return max(c.clamps[0].Position(), c.clamps[1].Position()) < 0.5 }
func (c *Cell) clampsShut() bool { return min(c.clamps[0].Position(), c.clamps[1].Position()) > 0.8 }

// handle does robot 1's work at the end of a leg.
func (c *Cell) handle(leg Leg) {
	switch {
	case leg == FirstTask && c.part == OnLoader && c.loader.Extended():
		c.part = InGripper
	case leg == FirstTask:
		c.missed.Strike()
	case leg != SecondTask || c.part != InGripper:
	case c.daecha.Retracted() && c.clampsOpen():
		c.part = OnDaecha
	default:
		c.dropped.Strike()
		c.leave()
	}
}

// seal does robot 2's.
func (c *Cell) seal(leg Leg) {
	if leg == SecondTask && c.part == OnDaecha && c.daecha.Retracted() && c.clampsShut() {
		c.sealed = true
	}
}

// leave takes the part away, and orders the next.
func (c *Cell) leave() {
	wait := c.params.LongWait
	if c.rand.Float64() < c.params.ShortShare {
		wait = c.params.ShortWait
	}
	c.wait = time.Duration(float64(wait) * plant.Vary(c.rand, waitJitter))
	c.part, c.sealed, c.released = Nowhere, false, 0
}

// Step implements [plant.Device].
func (c *Cell) Step(dt time.Duration) {
	c.collision.Set(c.daecha.Motion() != 0 && (c.robots[0].Leg == SecondTask || c.robots[1].Leg == SecondTask))
	switch {
	case c.part == Nowhere:
		if c.wait -= dt; c.wait <= 0 && c.loader.Retracted() {
			c.part = OnLoader
		}
	case c.part == OnDaecha && c.daecha.Extended() && c.clampsOpen():
		if c.released += dt; c.released < c.params.Unload {
			return
		}
		if c.sealed {
			c.made++
		} else {
			c.unsealed.Strike()
		}
		c.leave()
	}
}

// State returns the cell as it stands.
func (c *Cell) State() State {
	return State{
		Loader: c.loader.Position(), Daecha: c.daecha.Position(),
		Clamps: [...]float64{c.clamps[0].Position(), c.clamps[1].Position()},
		Robots: [...]RobotState{c.robots[0].RobotState, c.robots[1].RobotState},
		Part:   c.part, Sealed: c.sealed, Made: c.made,
	}
}
