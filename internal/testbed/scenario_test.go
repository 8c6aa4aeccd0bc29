package testbed_test

import (
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/testbed"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func open(name string) *testbed.Scenario {
	s := must(scenarios.Open(name))
	return &testbed.Scenario{Scenario: s, Reference: must(s.Reference(load.Options{})), Seed: 100}
}

func record(t *testing.T, s *testbed.Scenario, n uint64, clock recorder.Clock) (logs []*tag.Recording) {
	for seed := range n {
		log, _, err := s.Record(t.Context(), s.Reference, scenarios.Options{Setup: scenarios.Setup{Seed: seed + 1}, Recorder: clock})
		if err != nil {
			t.Fatal(err)
		}
		logs = append(logs, log)
	}
	return logs
}

func TestRefinedModelsEqualTheReferences(t *testing.T) {
	for _, c := range []struct {
		scenario string
		logs     uint64
		clock    recorder.Clock
	}{
		{scenario: "tank-2", logs: 1},
		{scenario: "distributing", logs: 6, clock: recorder.Clock{Period: 7 * time.Millisecond}},
	} {
		t.Run(c.scenario, func(t *testing.T) {
			s := open(c.scenario)
			got := must(refine.Run(t.Context(), s, record(t, s, c.logs, c.clock), refine.Options{}))
			proof := must(verify.Equal(t.Context(), must(got.Model.Lower()), must(s.Reference.Lower()), verify.Options{}))
			if got.Ending != refine.Agrees || proof.Verdict != verify.Proved {
				t.Errorf("it ended as %s, and equality is %s", got.Ending, proof.Verdict)
			}
		})
	}
}

func TestWithNoFaultsTheSensorsTellTheTruth(t *testing.T) {
	s := open("tank-2")
	s.NoFaults = true
	got := must(refine.Run(t.Context(), s, record(t, s, 1, recorder.Clock{}), refine.Options{Budget: 10 * time.Minute}))
	upper, lower := tag.Index(s.Tags().Inputs, "ULS"), tag.Index(s.Tags().Inputs, "LLS")
	for _, log := range got.Logs {
		for _, row := range log.Rows {
			if row.In[upper] > row.In[lower] {
				t.Fatalf("%s has the tank full and empty at %v", log.Name, row.Time)
			}
		}
	}
	if len(got.Logs) < 2 {
		t.Error("there was no experiment")
	}
}
