package plant

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// MaxStep is the longest stretch of time that a device is moved through at
// once. A longer scan is cut into steps, so that nothing passes through
// anything else unnoticed.
const MaxStep = 20 * time.Millisecond

// Device is a piece of machinery.
type Device interface {
	// Step moves the device on by dt, under the outputs as they stand.
	Step(dt time.Duration)
}

// Plant is a simulated machine. Build one with [New] and the methods that
// declare its tags and devices, then call [Plant.Sense] and [Plant.Actuate]
// once a scan.
type Plant struct {
	seed  uint64
	now   time.Duration
	scans int64

	tags    tag.Table
	inputs  []input
	outputs []*Output

	devices []Device
	vessels []*Vessel
	gauges  []Gauge
	buttons []*Button
	actions []Action

	hazards   []*Hazard
	incidents []Incident

	faults []injected
}

// New returns a plant with nothing in it, at time 0.
func New(seed uint64) *Plant {
	return &Plant{seed: seed, incidents: make([]Incident, 0, MaxIncidents)}
}

// Rand returns the stream of chance with that name. It depends on the seed
// and the name alone, so adding a device does not disturb the others.
func (p *Plant) Rand(name string) *rand.Rand {
	h := fnv.New64a()
	fmt.Fprint(h, name)
	// Neighbouring seeds are stirred, so that their streams start far apart.
	stir := rand.NewPCG(p.seed, h.Sum64())
	return rand.New(rand.NewPCG(stir.Uint64(), stir.Uint64()))
}

// Add puts a device in the plant. Devices step in the order of adding.
func (p *Plant) Add(d Device) { p.devices = append(p.devices, d) }

// Devices returns the machinery, for a caller that draws or inspects it.
func (p *Plant) Devices() []Device { return p.devices }

// Find returns the plant's first device of type D.
func Find[D Device](p *Plant) (device D, ok bool) {
	for _, d := range p.devices {
		if device, ok = d.(D); ok {
			break
		}
	}
	return device, ok
}

// Tags returns the sensors as inputs and the actuators as outputs.
func (p *Plant) Tags() tag.Table { return p.tags }

// Now returns the time that the plant has reached.
func (p *Plant) Now() time.Duration { return p.now }

// Scans returns how often the plant has been actuated.
func (p *Plant) Scans() int64 { return p.scans }

// Sense moves the plant on to now, and reads its sensors into in.
func (p *Plant) Sense(now time.Duration, in []tag.Value) error {
	if len(in) != len(p.inputs) {
		return fmt.Errorf("the plant has %d inputs, not %d", len(p.inputs), len(in))
	}
	if now < p.now {
		return fmt.Errorf("the plant cannot go back from %v to %v", p.now, now)
	}
	for p.now < now {
		if len(p.faults) > 0 {
			p.impairActuators()
		}
		dt := min(now-p.now, MaxStep)
		p.now += dt
		for _, d := range p.devices {
			d.Step(dt)
		}
		for _, v := range p.vessels {
			v.settle()
		}
	}
	for i, sensor := range p.inputs {
		if sensor.bit != nil {
			in[i] = tag.Bool(sensor.bit())
		} else {
			in[i] = sensor.word()
		}
	}
	if len(p.faults) > 0 {
		p.impairSensors(in)
	}
	return nil
}

// Actuate sets the actuators. They hold until the next call.
func (p *Plant) Actuate(_ time.Duration, out []tag.Value) error {
	if len(out) != len(p.outputs) {
		return fmt.Errorf("the plant has %d outputs, not %d", len(p.outputs), len(out))
	}
	p.scans++
	for i, o := range p.outputs {
		o.written, o.value = out[i], out[i]
	}
	if len(p.faults) > 0 {
		p.impairActuators()
	}
	return nil
}

// Gauge is a physical quantity or a count, which no controller can see.
type Gauge struct {
	Name string
	Unit string // empty for a count or a share
	Read func() float64
}

// AddGauge declares a gauge.
func (p *Plant) AddGauge(name, unit string, read func() float64) {
	p.gauges = append(p.gauges, Gauge{name, unit, read})
}

// AddCounter declares a gauge that shows *n.
func (p *Plant) AddCounter(name string, n *int) {
	p.AddGauge(name, "", func() float64 { return float64(*n) })
}

// Gauges returns the gauges, in the order of declaration.
func (p *Plant) Gauges() []Gauge { return p.gauges }
