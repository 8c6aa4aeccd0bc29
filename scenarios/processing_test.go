package scenarios_test

import (
	"flag"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/processing"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

var linkedParts = flag.Int("parts", 12, "how many parts the Processing station runs over OPC UA")

// process runs the station under its net until that many parts have left. The
// controller reaches the plant through what connect returns.
func process(t *testing.T, seed uint64, parts int, connect func(*scenarios.Rig) scan.Process) {
	t.Helper()
	s, net := open(t, "processing")
	rig, err := s.Start(scenarios.Setup{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	loop, _, err := rig.Loop(net)
	if err != nil {
		t.Fatal(err)
	}
	loop.Process = connect(rig)
	station, _ := plant.Find[*processing.Station](rig.Plant)
	for station.State().Ejected < parts {
		if err := loop.Step(); err != nil || rig.Now() > time.Duration(parts)*10*time.Second {
			t.Fatalf("seed %d: stopped at %v with %v: %+v", seed, rig.Now(), err, station.State())
		}
	}
	st, outcome := station.State(), rig.Outcome()
	t.Logf("seed %d: %d parts in %v: %d drilled, %d rejected; all three tools at work for %v", seed, parts, rig.Now(), st.Good, st.Rejected, st.Overlap)
	if !outcome.Passed || outcome.IncidentCount > 0 || st.Good+st.Rejected != parts || st.Good == 0 || st.Rejected == 0 {
		t.Errorf("seed %d: %+v", seed, outcome)
	}
	// About half of the cycles have work for all three tools.
	if st.Overlap < time.Duration(parts)*100*time.Millisecond {
		t.Errorf("seed %d: testing, drilling and ejecting overlapped for only %v", seed, st.Overlap)
	}
}

func TestProcessingStationRunsAThousandParts(t *testing.T) {
	for seed := uint64(1); seed <= 2; seed++ {
		process(t, seed, 1000, func(rig *scenarios.Rig) scan.Process { return rig })
	}
}

// remote carries every scan through a server and a client, and waits for both,
// so that a busy machine cannot change the run. What the client writes reaches
// the plant a scan late, as it may when the two are not in step.
type remote struct {
	t      *testing.T
	rig    *scenarios.Rig
	rack   *rack.Rack
	link   *link.Link
	served tag.Image
	read   tag.Image
}

func (r *remote) Sense(now time.Duration, in []tag.Value) error {
	if err := r.rig.Sense(now, r.served.In); err != nil {
		return err
	}
	r.rack.Take(r.served.Out)
	if err := r.rig.Actuate(now, r.served.Out); err != nil {
		return err
	}
	r.rack.Publish(time.Now(), r.served, nil)
	err := r.link.Read(r.t.Context(), r.read)
	copy(in, r.read.In)
	return err
}

func (r *remote) Actuate(_ time.Duration, out []tag.Value) error {
	return r.link.Write(r.t.Context(), out)
}

func TestProcessingStationOverOPCUA(t *testing.T) {
	process(t, 1, *linkedParts, func(rig *scenarios.Rig) scan.Process {
		tags := rig.Tags()
		r := &remote{t: t, rig: rig, served: tags.NewImage(), read: tags.NewImage()}
		r.rack = rack.New(rack.Layout{Name: "processing", Tags: tags, Writable: tag.Output})
		server := linktest.Serve(t, opcua.Scheme, r.rack)
		var err error
		r.link, err = link.Open(t.Context(), server.URL(), link.Options{
			Tags: tagfile.FromTable("processing", tags), Drive: tag.Output, Timeout: linktest.Patience,
		})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = r.link.Close() })
		return r
	})
}
