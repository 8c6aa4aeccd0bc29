package plant_test

import (
	"math"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/internal/bench"
)

const ms = time.Millisecond

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if math.Abs(got-want) > within || math.IsNaN(got) {
		t.Errorf("%s = %g, want %g within %g", what, got, want, within)
	}
}

func TestCylinderValves(t *testing.T) {
	for _, c := range []struct {
		name           string
		retract, latch bool
		then           []string // the outputs after half a stroke out
		want           float64  // a quarter of a second later
	}{
		{"a spring takes it back", false, false, nil, 0.25},
		{"two coils, both off", true, false, nil, 0.5},
		{"two coils, both on", true, false, []string{"out", "back"}, 0.5},
		{"two coils, back", true, false, []string{"back"}, 0.25},
		{"a latching valve drives on", true, true, nil, 0.75},
	} {
		p := plant.New(1)
		spec := plant.CylinderSpec{Name: "c", Extend: p.AddActuator("out"), Latching: c.latch, Travel: time.Second}
		if c.retract {
			spec.Retract = p.AddActuator("back")
		}
		cylinder := p.AddCylinder(spec)
		b := bench.New(t, p)
		b.Drive(500*ms, "out")
		b.Drive(250*ms, c.then...)
		near(t, c.name, cylinder.Position(), c.want, 1e-9)
	}
}

func TestTravelTimesVaryBySeedWithinTheirSpread(t *testing.T) {
	stroke := func(seed uint64) time.Duration {
		p := plant.New(seed)
		c := p.AddCylinder(plant.CylinderSpec{Name: "c", Extend: p.AddActuator("out"), Travel: 10 * time.Second, Spread: 0.2})
		p.AddSensor("there", func() bool { return c.Position() == 1 })
		bench.New(t, p).Until("there", "out")
		return p.Now()
	}
	least, most := time.Hour, time.Duration(0)
	for seed := range uint64(100) {
		least, most = min(least, stroke(seed)), max(most, stroke(seed))
	}
	near(t, "the shortest stroke", least.Seconds(), 8.2, 0.2)
	near(t, "the longest stroke", most.Seconds(), 11.81, 0.2)
	if first, again := stroke(7), stroke(7); first != again {
		t.Errorf("one seed gave %v and %v", first, again)
	}
}

func TestDrive(t *testing.T) {
	p := plant.New(1)
	up, down := p.AddActuator("up"), p.AddActuator("down")
	hoist := p.AddDrive(plant.DriveSpec{Name: "hoist", Forward: up, Reverse: down, Speed: 2, Length: 5})
	table := p.AddDrive(plant.DriveSpec{Name: "table", Reverse: up, Speed: 100, Length: 360, Rotary: true})
	b := bench.New(t, p)
	b.Drive(4*time.Second, "up")
	near(t, "the hoist at its stop", hoist.Position(), 5, 0)
	near(t, "the table, 400 degrees backwards", table.Position(), 320, 1e-6)
	b.Drive(time.Second, "down")
	b.Want()
	b.Drive(time.Second, "up", "down")
	near(t, "the hoist, run both ways", hoist.Position(), 3, 1e-9)
	b.Want("both ways")
}

func TestPipesMakeNoLiquid(t *testing.T) {
	p := plant.New(1)
	from := p.AddVessel(plant.VesselSpec{Name: "from", Capacity: 50, Level: 50})
	to := p.AddVessel(plant.VesselSpec{Name: "to", Capacity: 30})
	p.AddPipe(plant.PipeSpec{Name: "pump", From: from, To: to, Valve: p.AddActuator("pump"), Rate: 7, Noise: 3})
	b := bench.New(t, p)
	b.Drive(time.Minute, "pump")
	near(t, "the source", from.Level(), 0, 0)
	near(t, "the target", to.Level(), 30, 0)
	near(t, "the spill", to.Spilled(), 20, 1e-9)
	b.Want("past its capacity")
}

func TestIncidentsPastTheLimitAreCounted(t *testing.T) {
	p := plant.New(1)
	h := p.AddHazard("drop", "arm", "it fell")
	for range 3 * plant.MaxIncidents {
		h.Strike()
	}
	if len(p.Incidents()) != plant.MaxIncidents || h.Count() != 3*plant.MaxIncidents {
		t.Errorf("kept %d and counted %d", len(p.Incidents()), h.Count())
	}
}

func TestWrongCallsAreErrors(t *testing.T) {
	p := plant.New(1)
	p.AddButton(plant.ButtonSpec{Name: "b"})
	in := p.Tags().NewImage().In
	if p.Sense(0, nil) == nil || p.Actuate(0, in) == nil {
		t.Error("an image of the wrong size was taken")
	}
	if p.Sense(time.Second, in) != nil || p.Sense(0, in) == nil {
		t.Error("time must only go forwards")
	}
}
