package plant

import (
	"math/rand/v2"
	"time"
)

// VesselSpec describes something that holds liquid.
type VesselSpec struct {
	Name            string
	Unit            string // of volume, such as "l"
	Capacity, Level float64
}

// Vessel holds liquid, which pipes bring and take. It cannot go below empty,
// and what it cannot hold is spilled, which is an incident.
type Vessel struct {
	spec           VesselSpec
	level, spilled float64
	overflow       *Hazard
}

// AddVessel adds a vessel.
func (p *Plant) AddVessel(spec VesselSpec) *Vessel {
	v := &Vessel{spec: spec, level: spec.Level}
	v.overflow = p.AddHazard("overflow", spec.Name, "it was filled past its capacity")
	p.vessels = append(p.vessels, v)
	return v
}

// Vessels returns the plant's vessels.
func (p *Plant) Vessels() []*Vessel { return p.vessels }

// settle spills what is too much. It follows every pipe's step, so that a
// vessel overflows by the balance of its flows and not by their order.
func (v *Vessel) settle() {
	if excess := v.level - v.spec.Capacity; excess > 0 {
		v.level, v.spilled = v.spec.Capacity, v.spilled+excess
		v.overflow.Set(true)
	} else if v.level < 0.99*v.spec.Capacity { // ripples at the brim are one overflow
		v.overflow.Set(false)
	}
}

// Spec returns what the vessel was made from.
func (v *Vessel) Spec() VesselSpec { return v.spec }

// Level returns the volume that it holds.
func (v *Vessel) Level() float64 { return v.level }

// Spilled returns the volume that has run over.
func (v *Vessel) Spilled() float64 { return v.spilled }

// PipeSpec describes a pipe with a valve or a pump in it.
type PipeSpec struct {
	Name     string
	From, To *Vessel // nil for the mains and for the drain
	Valve    *Output // nil if it is always open

	// While the valve is open, each step's flow is drawn from a normal
	// distribution of mean Rate and standard deviation Noise. While it is
	// shut, it is drawn evenly from 0 to Leak. All are volumes a second.
	Rate, Noise, Leak float64
}

// Pipe moves liquid.
type Pipe struct {
	spec PipeSpec
	rand *rand.Rand
	flow float64
}

// AddPipe adds a pipe.
func (p *Plant) AddPipe(spec PipeSpec) *Pipe {
	pipe := &Pipe{spec: spec, rand: p.Rand(spec.Name)}
	p.Add(pipe)
	return pipe
}

// Step implements [Device].
func (p *Pipe) Step(dt time.Duration) {
	s := &p.spec
	p.flow = 0
	switch {
	case s.Valve == nil || s.Valve.On():
		p.flow = s.Rate
		if s.Noise > 0 {
			p.flow = max(0, s.Rate+float64(s.Noise*p.rand.NormFloat64()))
		}
		p.flow *= s.Valve.Speed()
	case s.Leak > 0:
		p.flow = s.Leak * p.rand.Float64()
	}
	seconds := float64(dt) * 1e-9
	volume := float64(p.flow * seconds)
	if s.From != nil {
		if volume > s.From.level {
			volume, p.flow = s.From.level, s.From.level/seconds
		}
		s.From.level -= volume
	}
	if s.To != nil {
		s.To.level += volume
	}
}

// Spec returns what the pipe was made from.
func (p *Pipe) Spec() PipeSpec { return p.spec }

// Flow returns the volume a second that passed in the last step.
func (p *Pipe) Flow() float64 { return p.flow }
