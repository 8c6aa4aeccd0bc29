package panel

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/rungs"
	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/scenarios"
)

// The power is traced along the drawn wires, and the coils are written by the
// engine. They may differ in a scan that changes a contact after its rung.
func TestPowerReachesTheCoilsThatAreOn(t *testing.T) {
	for _, name := range []string{"tank-3", "distributing", "cell"} {
		s, err := scenarios.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		own, err := s.Reference(load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		run, err := session.NewRun(s, scenarios.Setup{Seed: 1}, session.Named{Controller: own})
		if err != nil {
			t.Fatal(err)
		}
		p := run.State().Programs[0]
		l := newLadder(p.Ladder, p.Relays)
		wrongFor, lit := make([]int, len(l.elements)), 0
		for range 5000 {
			run.Step()
			for _, r := range l.rungs {
				l.flow(r)
			}
			for i := range l.elements {
				if e := &l.elements[i]; e.Shape == rungs.Coil && e.Mode == rungs.Plain {
					lit += pick(l.powered[i], 1, 0)
					if wrongFor[i] = pick(l.powered[i] == l.on(e), 0, wrongFor[i]+1); wrongFor[i] > 3 {
						t.Fatalf("%s at %v: the power at %s is %v", name, run.State().Now, e.Text, l.powered[i])
					}
				}
			}
		}
		if lit == 0 {
			t.Errorf("%s: no coil had power", name)
		}
	}
}

func TestNodesOfAGraphNeverOverlap(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		sizes := make([]canvas.Point, 1+chance.IntN(15))
		for i := range sizes {
			sizes[i] = pt(20+100*chance.Float64(), 10+30*chance.Float64())
		}
		edges := make([][2]int, chance.IntN(30))
		for i := range edges {
			edges[i] = [2]int{chance.IntN(len(sizes)), chance.IntN(len(sizes))}
		}
		g := layOut(sizes, edges, nil)
		for i, a := range g.boxes[:len(sizes)] {
			if !(a.X >= 0 && a.Y >= 0 && a.Right() <= g.size.X && a.Bottom() <= g.size.Y) {
				t.Fatalf("%v lies outside %v", a, g.size)
			}
			for _, b := range g.boxes[:i] {
				if a.X < b.Right() && b.X < a.Right() && a.Y < b.Bottom() && b.Y < a.Bottom() {
					t.Fatalf("%v overlaps %v, with the edges %v", a, b, edges)
				}
			}
		}
	}
}

func TestTheChartLosesNoPulseAndIsBoundedByItsWidth(t *testing.T) {
	line := Timeline{Area: canvas.R(0, 0, 500, 10), To: time.Hour, Span: time.Hour}
	spells := func(lane session.Lane) (lefts []float64) {
		line.Spells(lane, func(left, _ float64) { lefts = append(lefts, left) })
		return lefts
	}
	pulse := session.Lane{{}, {Time: 30 * time.Minute, Value: 1}, {Time: 30*time.Minute + time.Millisecond}}
	if got := spells(pulse); len(got) != 1 || math.Abs(got[0]-250) > 2 {
		t.Errorf("a pulse in the middle is at %v", got)
	}
	dense := make(session.Lane, 1_000_000)
	for i := range dense {
		dense[i] = session.Edge{Time: time.Duration(i) * time.Hour / 1e6, Value: int64(i % 2)}
	}
	if got := len(spells(dense)); got < 200 || got > 500 {
		t.Errorf("a million changes make %d spells", got)
	}
}
