package plant_test

import (
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/internal/bench"
	"github.com/understudy-plc/understudy/tag"
)

// press is a cylinder of one second's travel, with a tag of every sort.
func press() (*plant.Plant, *plant.Cylinder) {
	p := plant.New(1)
	c := p.AddCylinder(plant.CylinderSpec{Name: "c", Extend: p.AddActuator("out"), Travel: time.Second})
	p.AddSensor("home", c.Retracted)
	p.AddSensor("there", c.Extended)
	p.AddTransmitter("way", func() tag.Value { return tag.Value(100 * c.Position()) })
	p.AddLamp("lamp")
	return p, c
}

func inject(p *plant.Plant, spec string) error {
	f, err := plant.ParseFault(spec)
	if err != nil {
		return err
	}
	return p.Inject(f)
}

func faulty(t *testing.T, spec string) (*bench.Bench, *plant.Cylinder) {
	t.Helper()
	p, c := press()
	if err := inject(p, spec); err != nil {
		t.Fatal(err)
	}
	return bench.New(t, p), c
}

func TestActuatorFaults(t *testing.T) {
	for spec, want := range map[string]float64{ // after 600 ms of driving
		"out:dead":                0,
		"OUT:stuck-off":           0,
		"out:slow":                0.3,
		"out:slow=3":              0.2,
		"out:slow=4@200ms":        0.3,
		"out:slow=4@100ms..500ms": 0.3,
		"out:dead@400ms":          0.2, // the spring takes it back
		"out:dead@0s..400ms":      0.2,
		"out:dead@1s":             0.6,
	} {
		b, c := faulty(t, spec)
		b.Drive(600*ms, "out")
		near(t, spec, c.Position(), want, 1e-9)
	}
}

func TestRepairEndsAFaultAtOnce(t *testing.T) {
	b, c := faulty(t, "out:stuck-on")
	b.Drive(500 * ms)
	b.Repair("OUT")
	b.Drive(200 * ms)
	near(t, "the position", c.Position(), 0.3, 1e-9)
}

func TestStuckSensors(t *testing.T) {
	b, _ := faulty(t, "there:stuck-on@100ms..200ms")
	if err := inject(b.Plant, "home:stuck-off@150ms"); err != nil {
		t.Fatal(err)
	}
	for b.Now() < 300*ms {
		b.Drive(bench.Period)
		if now := b.Now(); b.Is("there") != (100*ms <= now && now < 200*ms) || b.Is("home") != (now < 150*ms) {
			t.Fatalf("at %v: there is %v and home %v", now, b.Is("there"), b.Is("home"))
		}
	}
	b, _ = faulty(t, "way:stuck=-7")
	in := b.Tags().NewImage().In
	if err := b.Sense(0, in); err != nil || in[2] != -7 {
		t.Errorf("way is %d, %v", in[2], err)
	}
}

func TestChatterIsWrongHalfTheTimeAtItsPace(t *testing.T) {
	b, _ := faulty(t, "there:chatter=200ms")
	wrong, edges, was := 0.0, 0.0, false
	for range 20_000 {
		if b.Drive(bench.Period); b.Is("there") {
			wrong++
		}
		if b.Is("there") != was {
			edges, was = edges+1, !was
		}
	}
	near(t, "the share of wrong readings", wrong/20_000, 0.5, 0.03)
	near(t, "the edges in 200 s", edges, 1000, 50)
}

func TestBadFaultsSayWhatToDo(t *testing.T) {
	for spec, want := range map[string]string{
		"home":                "write it as TAG:KIND",
		":dead":               "write it as TAG:KIND",
		"hom:stuck-on":        `did you mean "home"`,
		"home:stuck_on":       `did you mean "stuck-on"`,
		"home:broken=1":       "choose from stuck-on",
		"home:stuck":          "write stuck-on or stuck-off",
		"home:dead":           "home is a sensor; its faults are",
		"out:chatter":         "out is an actuator",
		"lamp:slow":           "lamp is a lamp",
		"way:chatter":         "way is an integer sensor",
		"way:stuck=40000":     "from -32768 to 32767",
		"out:dead=2":          "takes no value",
		"out:slow=0.5":        "slow=2 halves its speed",
		"out:slow=NaN":        "slow=2 halves its speed",
		"home:chatter=1ns":    "from 1ms to 1h",
		"out:dead@10":         "a time such as 90s",
		"out:dead@-1s":        "before time 0",
		"out:dead@2s..1s":     "end after it starts",
		"out:dead@2s..0s":     "a span such as",
		"out:dead@1s..2s..3s": "a span such as",
	} {
		p, _ := press()
		if err := inject(p, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func FuzzParseFault(f *testing.F) {
	for _, spec := range []string{"out:slow=2.5@1m..2m", "a:b:chatter=5ms", "way:stuck=3@0s..1s", "home:stuck-on"} {
		f.Add(spec)
	}
	f.Fuzz(func(t *testing.T, spec string) {
		fault, err := plant.ParseFault(spec)
		if err != nil {
			return
		}
		if again, err := plant.ParseFault(fault.String()); err != nil || again != fault {
			t.Fatalf("%q reads as %+v, and %q as %+v, %v", spec, fault, fault, again, err)
		}
		if p, _ := press(); p.Inject(fault) == nil {
			bench.New(t, p).Drive(100*ms, "out")
		}
	})
}
