package scenarios_test

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func TestDistributionStationRunsAnHour(t *testing.T) {
	rec, outcome := record(t, "distributing", 1, time.Hour)
	if !outcome.Passed || outcome.Gauge("delivered") < 500 {
		t.Errorf("%+v", outcome)
	}
	for i, tg := range rec.Tags.All() {
		rises := 0
		for j, row := range rec.Rows[1:] {
			rises += int(row.At(i) &^ rec.Rows[j].At(i))
		}
		if rises < 10 {
			t.Errorf("%s rose only %d times in an hour", tg.Name, rises)
		}
	}

	// With no timers, and settling within a scan, the program changes an
	// output only when an input changes. A state machine can then explain it.
	for i, row := range rec.Rows[1 : len(rec.Rows)-1] {
		if slices.Equal(row.In, rec.Rows[i].In) {
			t.Fatalf("an output changed by itself at %v", row.Time)
		}
	}
	_, ladder := open(t, "distributing")
	program, err := ladder.Lower()
	if err != nil || len(program.Blocks) > 0 {
		t.Errorf("the reference has blocks, or does not lower: %v", err)
	}
}

// Each case makes one slip in a reference program, which the run must catch.
func TestSlipsInAProgramAreCaught(t *testing.T) {
	for _, c := range []struct{ scenario, file, old, slip, want string }{
		{"distributing", "distributing.xml", "<variable>at_client<", "<variable>extended<", "collision at magazine"},
		{"distributing", "distributing.xml", "<variable>vac_on<", "<variable>stop_but<", "BROKEN"},
		{"processing", "processing.net.yaml", "Clear: drill_up", "Clear: NOT drill_down", "turned with the drill down"},
		{"processing", "processing.net.yaml", "Lowering: [clamp, ", "Lowering: [", "without being clamped"},
		{"processing", "processing.net.yaml", "sound_at_test := FALSE;", "", "BROKEN    no faulty part is drilled"},
		{"processing", "processing.net.yaml", "test_time: 600ms", "test_time: 60ms", "BROKEN    every sound part is drilled"},
		{"sorting", "sorting.st", " AND NOT metal_pusher_out", "", "ran into the pusher"},
	} {
		path := writeOut(t, c.scenario)
		program := filepath.Join(filepath.Dir(path), c.file)
		text, err := os.ReadFile(program)
		if err == nil {
			err = os.WriteFile(program, []byte(strings.ReplaceAll(string(text), c.old, c.slip)), 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
		s, wrong := open(t, path)
		outcome, err := s.Run(t.Context(), wrong, scenarios.Options{Duration: 2 * time.Minute})
		var said strings.Builder
		if outcome.Print(&said); err != nil || outcome.Passed || !strings.Contains(said.String(), c.want) {
			t.Errorf("%q for %q: got %v\n%swant %q", c.slip, c.old, err, &said, c.want)
		}
	}
}

// No fault may be taken and then do nothing.
func TestEveryFaultOfTheStationsShows(t *testing.T) {
	for _, name := range []string{"tank-2", "distributing", "processing", "sorting"} {
		s, reference := open(t, name)
		run := func(faults ...plant.Fault) (*tag.Recording, scenarios.Outcome) {
			opts := scenarios.Options{Setup: scenarios.Setup{Seed: 1, Faults: faults}, Duration: 30 * time.Second}
			rec, outcome, err := s.Record(t.Context(), reference, opts)
			if err != nil {
				t.Fatal(err)
			}
			outcome.Faults = nil
			return rec, outcome
		}
		rig, err := s.Start(scenarios.Setup{})
		if err != nil {
			t.Fatal(err)
		}
		var faults []plant.Fault
		for _, in := range s.Tags().Inputs {
			faults = append(faults, plant.Fault{Tag: in.Name, Kind: plant.Chatter})
		}
		for i, out := range s.Tags().Outputs {
			if !rig.Outputs()[i].IsLamp() {
				faults = append(faults, plant.Fault{Tag: out.Name, Kind: plant.Dead}, plant.Fault{Tag: out.Name, Kind: plant.Slow, Factor: 3})
			}
		}
		soundLog, soundOutcome := run()
		for _, f := range faults {
			if log, outcome := run(f); reflect.DeepEqual(log, soundLog) && reflect.DeepEqual(outcome, soundOutcome) {
				t.Errorf("%s: %v changes nothing", name, f)
			}
		}
	}
}
