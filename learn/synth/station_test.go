package synth

import (
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

var sets = flag.Int("sets", 1, "how many sets of six logs TestDistributionStation learns from")

// TestDistributionStation is the paper's case study, in closed loop.
func TestDistributionStation(t *testing.T) {
	station := must(scenarios.Open("distributing"))(t)
	reference := must(station.Reference(load.Options{}))(t)
	panel := Split{Pinned: []Pin{{Name: "panel", Outputs: []string{"start_led", "reset_led", "mag_empty"}}}}
	for set := range uint64(*sets) {
		var logs []*tag.Recording
		var early, named []time.Duration
		for seed := range uint64(6) {
			log, outcome, err := station.Record(t.Context(), reference, scenarios.Options{
				Setup: scenarios.Setup{Seed: 6*set + seed + 1}, Recorder: recorder.Clock{Period: 7 * time.Millisecond},
			})
			logs = append(logs, must(log, err)(t))
			for _, at := range outcome.Recorder.EarlyAt {
				early = append(early, time.Duration(at))
			}
		}
		single := learn(t, logs, builtin)
		for _, row := range single.Errors {
			if !row.Late {
				named = append(named, row.Time)
			}
		}
		if len(early) == 0 || !slices.Equal(named, early) {
			t.Errorf("set %d: named the rows at %v, but the recorder erred at %v", set, named, early)
		}
		modular := must(LearnModules(t.Context(), logs, panel, builtin))(t).Candidates[0]
		for _, c := range []Candidate{single, modular} {
			hour := must(station.Compare(t.Context(), reference, c.Machine, scenarios.Options{
				Setup: scenarios.Setup{Seed: 1000 + set}, Duration: time.Hour,
			}))(t)
			states, transitions := c.Machine.Size()
			t.Logf("set %d, %d modules: %d states, %d transitions, %d errors; %d incidents, agreement %.3f%%",
				set, len(c.Machine.Modules), states, transitions, len(c.Errors), hour.Run.IncidentCount, 100*hour.Share)
			if !hour.Run.Passed || hour.Share < 0.99 || differing(t, c.Machine, c.Mended()...) > 0 {
				t.Errorf("set %d, %d modules: the hour failed, or the machine is not that of its logs", set, len(c.Machine.Modules))
			}
		}
	}
}

// With a recorder five times slower than the PLC, the plant's answer to an
// output lies in the very next row, and hides the errors from the times.
func TestSlowRecorder(t *testing.T) {
	station := must(scenarios.Open("distributing"))(t)
	reference := must(station.Reference(load.Options{}))(t)
	var logs []*tag.Recording
	for seed := range uint64(6) {
		log, _, err := station.Record(t.Context(), reference, scenarios.Options{
			Setup: scenarios.Setup{Seed: 41 + seed}, Recorder: recorder.Clock{Period: 50 * time.Millisecond, Skew: 10 * time.Millisecond},
		})
		logs = append(logs, must(log, err)(t))
	}
	got := learn(t, logs, builtin)
	run := must(station.Compare(t.Context(), reference, got.Machine, scenarios.Options{Setup: scenarios.Setup{Seed: 77}, Duration: 20 * time.Minute}))(t)
	if states, _ := got.Machine.Size(); states != 9 || !run.Run.Passed || run.Share < 0.99 {
		t.Errorf("%d states, agreement %v, run %+v", states, run.Share, run.Run)
	}
	if wrong := differing(t, got.Machine, got.Mended()...); wrong > 0 {
		t.Errorf("wrong in %d scans of the mended logs", wrong)
	}
}
