package plant_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/internal/bench"
)

// line is a belt 10 long that runs at 1 a second, for parts 1 long, with a
// pusher at 3 and a gate at 7.
type line struct {
	*bench.Bench
	belt *plant.Belt
	bin  *plant.Bin
}

func newLine(t *testing.T) line {
	p := plant.New(1)
	cylinder := func(name string) *plant.Cylinder {
		return p.AddCylinder(plant.CylinderSpec{Name: name, Extend: p.AddActuator(name), Travel: 100 * ms})
	}
	pusher, gate := cylinder("push"), cylinder("gate")
	drive := p.AddDrive(plant.DriveSpec{Name: "motor", Forward: p.AddActuator("run"), Reverse: p.AddActuator("back"), Speed: 1})
	l := line{belt: p.AddBelt(plant.BeltSpec{Name: "belt", Drive: drive, Length: 10, PartLength: 1}), bin: &plant.Bin{Counts: make([]int, 2)}}
	l.belt.AddPusher(pusher, 3, 1, l.bin)
	l.belt.AddGate(gate, 7)
	l.Bench = bench.New(t, p)
	return l
}

func TestPusher(t *testing.T) {
	for _, c := range []struct {
		run          time.Duration // before the push; the part starts at 0.5
		binned, left int
		incidents    []string
	}{
		{1000 * ms, 0, 1, nil},
		{1800 * ms, 0, 0, []string{"by its edge"}},
		{2500 * ms, 1, 0, nil},
		{3200 * ms, 0, 0, []string{"by its edge"}},
		{4000 * ms, 0, 1, nil},
	} {
		l := newLine(t)
		l.belt.Accept(1)
		l.Drive(c.run, "run")
		l.Drive(time.Second, "push")
		if l.bin.Counts[1] != c.binned || len(l.belt.Parts()) != c.left {
			t.Errorf("after %v: %v in the bin and %v on the belt", c.run, l.bin.Counts, l.belt.Parts())
		}
		l.Want(c.incidents...)
	}
}

func TestPartRunsIntoPusherAndFallsOffTheEnd(t *testing.T) {
	l := newLine(t)
	l.belt.Accept(0)
	l.Drive(5*time.Second, "run", "push")
	near(t, "the part", l.belt.Parts()[0].At, 2, 1e-9)
	l.Drive(10*time.Second, "run")
	l.Want("ran into the pusher", "fell off the end")
}

func TestPartsQueueAtAGateAndAtTheEndStop(t *testing.T) {
	l := newLine(t)
	l.belt.LeadTo(plant.EndStop{})
	for range 3 {
		if !l.belt.Accept(0) || l.belt.Accept(0) {
			t.Fatal("the start of the belt must take exactly one part")
		}
		l.Drive(2*time.Second, "run", "gate")
	}
	for _, step := range []struct {
		on    []string
		first float64
	}{{[]string{"run", "gate"}, 6.5}, {[]string{"run"}, 9.5}, {[]string{"back"}, 2.5}} {
		l.Drive(20*time.Second, step.on...)
		for i, p := range l.belt.Parts() {
			near(t, "a queued part", p.At, step.first-float64(i), 1e-9)
		}
	}
	l.Want()
}

// Whatever the outputs do, parts neither overlap nor vanish uncounted.
func TestBeltKeepsItsParts(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	l, fed := newLine(t), 0
	for range 3000 {
		if l.belt.Accept(0) {
			fed++
		}
		on := []string{[]string{"run", "run", "run", "back"}[r.IntN(4)]}
		for _, tool := range []string{"push", "gate"} {
			if r.IntN(4) == 0 {
				on = append(on, tool)
			}
		}
		l.Drive(time.Duration(r.IntN(1500))*ms, on...)
		limit := 9.5
		for _, p := range l.belt.Parts() {
			if p.At > limit+1e-6 || p.At < 0.5-1e-6 {
				t.Fatalf("the parts are at %v", l.belt.Parts())
			}
			limit = p.At - 1
		}
	}
	found := l.bin.Total + len(l.belt.Parts())
	for _, h := range l.Hazards() {
		if h.Kind == "drop" {
			found += h.Count()
		}
	}
	if found != fed || l.bin.Total == 0 {
		t.Errorf("fed %d parts and found %d, of which %d in the bin", fed, found, l.bin.Total)
	}
}
