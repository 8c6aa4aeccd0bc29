package tank

import (
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// Params describes a tank. Volumes are in gallons, and flows in gallons a second.
type Params struct {
	Capacity float64
	Level    float64 // at the start

	// The levels at which the three sensors are covered.
	Upper, Middle, Lower float64

	// An open valve passes Rate, with a standard deviation of Noise. A shut
	// one leaks up to Leak.
	Rate, Noise, Leak float64
}

// Steady returns the paper's plant P1, whose flows are constant.
func Steady() Params {
	return Params{Capacity: 100, Upper: 90, Middle: 50, Lower: 10, Rate: 9}
}

// Noisy returns the paper's plant P2, whose flows vary and whose valves leak.
func Noisy() Params {
	p := Steady()
	p.Noise, p.Leak = 2, 0.5
	return p
}

// Tank is the device that a drawing of the plant looks for, with [plant.Find].
type Tank struct {
	params        Params
	vessel        *plant.Vessel
	inlet, outlet *plant.Pipe
}

// New returns the plant, with the paper's tags at the paper's addresses.
func New(params Params, seed uint64) *plant.Plant {
	p := plant.New(seed)
	v := p.AddVessel(plant.VesselSpec{Name: "tank", Unit: "gal", Capacity: params.Capacity, Level: params.Level})
	pipe := func(valve string, from, to *plant.Vessel) *plant.Pipe {
		return p.AddPipe(plant.PipeSpec{
			Name: valve, From: from, To: to, Valve: p.AddActuator(valve),
			Rate: params.Rate, Noise: params.Noise, Leak: params.Leak,
		})
	}
	p.Add(&Tank{params: params, vessel: v, inlet: pipe("inv", nil, v), outlet: pipe("outv", v, nil)})

	p.AddSensor("ULS", func() bool { return v.Level() >= params.Upper })
	p.AddSensor("LLS", func() bool { return v.Level() >= params.Lower })
	p.AddSensor("MLS", func() bool { return v.Level() >= params.Middle })
	p.AddGauge("level", "gal", v.Level)
	p.AddGauge("spilled", "gal", v.Spilled)
	return p
}

// Step implements [plant.Device]. The pipes do all the work.
func (*Tank) Step(time.Duration) {}

// State is the tank at one moment.
type State struct {
	Params          Params
	Level, Spilled  float64
	Inflow, Outflow float64
}

// State returns the tank as it is now.
func (t *Tank) State() State {
	return State{t.params, t.vessel.Level(), t.vessel.Spilled(), t.inlet.Flow(), t.outlet.Flow()}
}
