package scenarios_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	s, err := scenarios.Open("tank-1")
	if err != nil {
		panic(err)
	}
	ladder, err := s.Reference(load.Options{})
	if err != nil {
		panic(err)
	}
	opts := scenarios.Options{Duration: 15 * time.Second}
	opts.Faults = []plant.Fault{{Tag: "ULS", Kind: plant.StuckOff}}
	outcome, err := s.Run(context.Background(), ladder, opts)
	if err != nil {
		panic(err)
	}
	fmt.Println(outcome.Passed, outcome.Incidents[0].Kind, "at", outcome.Incidents[0].Time)
	// Output: false overflow at 11.120
}

// open returns a scenario with its reference controller.
func open(tb testing.TB, name string) (*scenarios.Scenario, controller.Controller) {
	tb.Helper()
	s, err := scenarios.Open(name)
	if err != nil {
		tb.Fatal(err)
	}
	c, err := s.Reference(load.Options{Warn: func(message string) { tb.Error(message) }})
	if err != nil {
		tb.Fatal(err)
	}
	return s, c
}

func record(tb testing.TB, name string, seed uint64, d time.Duration) (*tag.Recording, scenarios.Outcome) {
	tb.Helper()
	s, c := open(tb, name)
	rec, outcome, err := s.Record(tb.Context(), c, scenarios.Options{Setup: scenarios.Setup{Seed: seed}, Duration: d})
	if err != nil {
		tb.Fatal(err)
	}
	return rec, outcome
}

func closeLoop(tb testing.TB, name string, faults ...plant.Fault) *scan.Loop {
	tb.Helper()
	s, c := open(tb, name)
	rig, err := s.Start(scenarios.Setup{Seed: 1, Faults: faults})
	if err != nil {
		tb.Fatal(err)
	}
	loop, _, err := rig.Loop(c)
	if err != nil {
		tb.Fatal(err)
	}
	return loop
}

// writeOut writes a built-in scenario to a new folder, and returns its path.
func writeOut(t *testing.T, name string) string {
	t.Helper()
	files, err := scenarios.Files(name)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(folder, f.Name), f.Text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, files[0].Name)
}

func TestReferencesPassTheirScenarios(t *testing.T) {
	for _, name := range scenarios.Names() {
		for seed := range uint64(3) {
			rec, outcome := record(t, name, seed, 0)
			if !outcome.Passed || outcome.Scenario != name || len(rec.Rows) < 50 {
				t.Errorf("%s, seed %d: %d rows, %+v", name, seed, len(rec.Rows), outcome)
			}
			for _, c := range outcome.Conditions {
				if c.Status != scenarios.Held {
					t.Errorf("%s, seed %d: %+v", name, seed, c)
				}
			}
		}
	}
}

func TestWrittenOutScenariosRunAsTheBuiltinOnes(t *testing.T) {
	for _, name := range scenarios.Names() {
		want, _ := record(t, name, 5, time.Minute)
		got, _ := record(t, writeOut(t, name), 5, time.Minute)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestOnlyNoisyScenariosDependOnTheSeed(t *testing.T) {
	for name, noisy := range map[string]bool{"tank-1": false, "tank-2": false, "tank-3": true, "distributing": true, "sorting": true} {
		one, _ := record(t, name, 1, time.Minute)
		two, _ := record(t, name, 2, time.Minute)
		if cmp.Equal(one, two) == noisy {
			t.Errorf("%s: seeds 1 and 2 give the same log: %v", name, noisy)
		}
	}
}

// The paper cuts its logs where LLS falls, and finds 48, 22 and 22 traces.
func TestTanksGiveThePapersTraces(t *testing.T) {
	for name, want := range map[string]int{"tank-1": 48, "tank-2": 22, "tank-3": 22} {
		rec, _ := record(t, name, 1, 880*time.Second)
		lls, traces := tag.Index(rec.Tags.Inputs, "LLS"), -1
		for i, row := range rec.Rows[1:] {
			if row.In[lls] < rec.Rows[i].In[lls] {
				traces++
			}
		}
		if t.Logf("%s: %d traces", name, traces); traces < want-1 || traces > want+1 {
			t.Errorf("%s: %d complete traces, want %d give or take one", name, traces, want)
		}
	}
}

func TestScansDoNotAllocate(t *testing.T) {
	for _, name := range scenarios.Names() {
		s, _ := open(t, name)
		loop := closeLoop(t, name, plant.Fault{Tag: s.Tags().Inputs[0].Name, Kind: plant.Chatter, From: time.Minute})
		// AllocsPerRun rounds down, so each run is several cycles of the plant.
		if n := testing.AllocsPerRun(10, func() {
			for range 2000 {
				if err := loop.Step(); err != nil {
					t.Fatal(err)
				}
			}
		}); n > 0 {
			t.Errorf("%s: %g allocations", name, n)
		}
	}
}

// BenchmarkScan times one closed-loop scan of each scenario under its reference.
// The baseline is the loop alone, around a plant and a program that do nothing.
func BenchmarkScan(b *testing.B) {
	run := func(name string, loop *scan.Loop) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := loop.Step(); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds()/1e6, "Mscans/s")
		})
	}
	run("baseline", &scan.Loop{Period: 20 * time.Millisecond, Process: plant.New(1), Decider: idle{}})
	for _, name := range scenarios.Names() {
		run(name, closeLoop(b, name))
	}
}

type idle struct{}

func (idle) Scan(time.Duration, tag.Image) error { return nil }
