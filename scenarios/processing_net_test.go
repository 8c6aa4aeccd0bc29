package scenarios_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

func stationNet(t *testing.T) (*scenarios.Scenario, *petri.Controller) {
	t.Helper()
	s, err := scenarios.Open("processing")
	if err != nil {
		t.Fatal(err)
	}
	reference, err := s.Reference(load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s, reference.(*petri.Controller)
}

func TestStationNetAndEachCopyWithoutAnArc(t *testing.T) {
	analyze := func(net *petri.Net) *netcheck.Report {
		r, err := netcheck.Analyze(t.Context(), net, netcheck.Options{Limit: 2000})
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	_, c := stationNet(t)
	if r := analyze(c.Net()); r.Bounded != netcheck.Yes || r.Live != netcheck.Yes || r.Deadlocks > 0 || len(r.Troubles) > 0 {
		t.Fatalf("the station's net: %+v", r)
	}
	arcs := 0
	for i, whole := range c.Net().Transitions {
		for k := range len(whole.In) + len(whole.Out) {
			net := *c.Net()
			net.Transitions = slices.Clone(net.Transitions)
			if cut := &net.Transitions[i]; k < len(whole.In) {
				cut.In = slices.Delete(slices.Clone(whole.In), k, k+1)
			} else {
				cut.Out = slices.Delete(slices.Clone(whole.Out), k-len(whole.In), k-len(whole.In)+1)
			}
			if arcs++; len(analyze(&net).Troubles) == 0 {
				t.Errorf("without arc %d of %s, no trouble is found", k, whole.ID)
			}
		}
	}
	t.Log(arcs, "arcs")
}

func TestStationInStructuredText(t *testing.T) {
	s, c := stationNet(t)
	program, err := c.MatrixForm()
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := export.StructuredText(&text, program); err != nil {
		t.Fatal(err)
	}
	exported, err := st.Read("processing.st", text.Bytes(), st.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Compare(t.Context(), c, exported, scenarios.Options{Setup: scenarios.Setup{Seed: 3}, Duration: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	if got.First != nil || !got.Run.Passed || got.Run.Gauge("ejected") < 1000 {
		t.Errorf("mismatch %+v, passed %v, %v parts", got.First, got.Run.Passed, got.Run.Gauge("ejected"))
	}
}
