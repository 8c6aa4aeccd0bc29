package plant

import (
	"math/rand/v2"
	"time"
)

// endZone is the share of a stroke within which an end switch answers.
const endZone = 0.02

// CylinderSpec describes anything that travels between two stops: a
// pneumatic cylinder, a solenoid, a swivel arm, a carriage.
type CylinderSpec struct {
	Name string

	// Extend and Retract drive it. If one is nil, a spring drives it that way
	// while the other is off. With both wired it stands still unless exactly
	// one is on.
	Extend, Retract *Output

	// Latching is for a valve with two coils and no spring: it keeps driving
	// the way that it was last told to.
	Latching bool

	// Travel is the nominal time of a stroke, and Return that of the stroke
	// back if it differs.
	Travel, Return time.Duration

	// Spread is the share by which the times of this one cylinder may differ
	// from the nominal ones, drawn once from the seed. Jitter is the share by
	// which each stroke may differ again. Both are below 1.
	Spread, Jitter float64

	Extended bool // where it starts

	// Halted, if set, holds it still while it returns true, as a safety
	// relay does by shutting off the air.
	Halted func() bool
}

// Cylinder is a device that travels between two stops.
type Cylinder struct {
	spec     CylinderSpec
	rand     *rand.Rand
	scale    float64 // of this cylinder's times
	position float64
	heading  int     // +1 out, -1 back, 0 neither
	rate     float64 // strokes a second, in the present stroke
	moving   bool
}

// AddCylinder adds a cylinder. It has no sensors until they are declared, as
// in p.AddSensor("out", c.Extended).
func (p *Plant) AddCylinder(spec CylinderSpec) *Cylinder {
	if spec.Return == 0 {
		spec.Return = spec.Travel
	}
	c := &Cylinder{spec: spec, rand: p.Rand(spec.Name)}
	c.scale = Vary(c.rand, spec.Spread)
	if spec.Extended {
		c.position = 1
	}
	p.Add(c)
	return c
}

// Vary draws a factor evenly from 1-share to 1+share.
func Vary(r *rand.Rand, share float64) float64 { return 1 + share*(2*r.Float64()-1) }

// Step implements [Device].
func (c *Cylinder) Step(dt time.Duration) {
	if heading := c.told(); heading != c.heading {
		c.heading = heading
		nominal := c.spec.Travel
		if heading < 0 {
			nominal = c.spec.Return
		}
		c.rate = 1 / (nominal.Seconds() * c.scale * Vary(c.rand, c.spec.Jitter))
	}
	// A spring's stroke vents through the one valve, and is slowed with it.
	valve := c.spec.Extend
	if valve == nil || c.heading < 0 && c.spec.Retract != nil {
		valve = c.spec.Retract
	}
	before := c.position
	c.position = min(max(before+float64(c.heading)*c.rate*valve.Speed()*dt.Seconds(), 0), 1)
	c.moving = c.position != before
}

// told returns the way that the valves drive the cylinder.
func (c *Cylinder) told() int {
	if c.spec.Halted != nil && c.spec.Halted() {
		return 0
	}
	out, back := c.spec.Extend.On(), c.spec.Retract.On()
	switch {
	case c.spec.Retract == nil:
		back = !out
	case c.spec.Extend == nil:
		out = !back
	}
	switch {
	case out && !back:
		return +1
	case back && !out:
		return -1
	case c.spec.Latching:
		return c.heading
	default:
		return 0
	}
}

// Spec returns what the cylinder was made from.
func (c *Cylinder) Spec() CylinderSpec { return c.spec }

// Name returns the cylinder's name.
func (c *Cylinder) Name() string { return c.spec.Name }

// Position returns how far out it is, from 0 to 1.
func (c *Cylinder) Position() float64 { return c.position }

// Retracted reports what a switch at the near stop would.
func (c *Cylinder) Retracted() bool { return c.position <= endZone }

// Extended reports what a switch at the far stop would.
func (c *Cylinder) Extended() bool { return c.position >= 1-endZone }

// Motion returns +1 if the last step took it out, -1 if back, and else 0.
func (c *Cylinder) Motion() int {
	if !c.moving {
		return 0
	}
	return c.heading
}

// Confine keeps the cylinder between two positions, as an obstacle would.
// Call it after the cylinder's step, for as long as the obstacle is there.
func (c *Cylinder) Confine(from, to float64) {
	c.position = min(max(c.position, from), to)
}
