package tank_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/internal/bench"
	"github.com/understudy-plc/understudy/plant/tank"
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	p := tank.New(tank.Steady(), 1)
	in := make([]tag.Value, 3)
	if p.Actuate(0, []tag.Value{1, 0}) != nil || p.Sense(12*time.Second, in) != nil {
		return
	}
	fmt.Println(p.Tags().All())
	fmt.Println(in, p.Incidents())
	// Output:
	// [ULS AT %IX0.0 LLS AT %IX0.1 MLS AT %IX0.2 inv AT %QX0.0 outv AT %QX0.1]
	// [1 1 1] [11.120 s: overflow at tank: it was filled past its capacity]
}

func TestSensorsAreCoveredAtThePapersLevels(t *testing.T) {
	b := bench.New(t, tank.New(tank.Steady(), 1))
	for i, sensor := range []string{"LLS", "MLS", "ULS"} {
		b.Until(sensor, "inv")
		if want := float64(10+40*i) / 9; math.Abs(b.Now().Seconds()-want) > 0.011 {
			t.Errorf("%s came at %v, want %.2f s", sensor, b.Now(), want)
		}
	}
}

func TestTankStaysBetweenEmptyAndFull(t *testing.T) {
	b := bench.New(t, tank.New(tank.Noisy(), 1))
	device, _ := plant.Find[*tank.Tank](b.Plant)
	b.Drive(10*time.Second, "outv")
	if level := device.State().Level; level != 0 {
		t.Errorf("the drained tank holds %g", level)
	}
	b.Want()
	b.Drive(20*time.Second, "inv")
	if s := device.State(); s.Level != 100 || math.Abs(s.Spilled-75) > 3 { // 20 s of 9 - 0.25
		t.Errorf("the overfilled tank is %+v", s)
	}
	b.Want("overflow")
}

func TestNoisyFlowsAreThePapers(t *testing.T) {
	params := tank.Noisy()
	params.Capacity = 1e6
	b := bench.New(t, tank.New(params, 1))
	device, _ := plant.Find[*tank.Tank](b.Plant)
	b.Drive(time.Second, "inv")
	var open, shut []float64
	for range 20_000 {
		b.Drive(bench.Period, "inv")
		open, shut = append(open, device.State().Inflow), append(shut, device.State().Outflow)
	}
	if mean, sd := stat.MeanStdDev(open, nil); math.Abs(mean-9) > 0.05 || math.Abs(sd-2) > 0.05 {
		t.Errorf("the open valve passes %g ± %g, want 9 ± 2", mean, sd)
	}
	if mean, sd := stat.MeanStdDev(shut, nil); math.Abs(mean-0.25) > 0.005 || math.Abs(sd-0.5/math.Sqrt(12)) > 0.005 {
		t.Errorf("the shut valve leaks %g ± %g, want evenly from 0 to 0.5", mean, sd)
	}
}
