package session

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func scenario(name string) (*scenarios.Scenario, Named) {
	s := must(scenarios.Open(name))
	return s, Named{name, must(s.Reference(load.Options{}))}
}

func TestARivalIsJudgedAsCompareDoes(t *testing.T) {
	s, own := scenario("tank-2")
	_, other := scenario("tank-1")
	run := must(NewRun(s, scenarios.Setup{}, own, other))
	run.RunTo(s.Duration)
	want := must(s.Compare(t.Context(), other.Controller, own.Controller, scenarios.Options{}))
	got := run.State()
	if got.Scans != want.Scans || got.Differing != want.Differing || want.Differing == 0 {
		t.Errorf("%d of %d scans differ, want %d of %d", got.Differing, got.Scans, want.Differing, want.Scans)
	}
	lane := got.Trace.Differences[tag.Index(got.Tags.Outputs, want.First.Tag)]
	if first := lane[1].Time; first != time.Duration(want.First.Time) {
		t.Errorf("the first mark is at %v, want %v", first, want.First.Time)
	}
}

func TestPlaybackIsJudgedAsReplayDoes(t *testing.T) {
	s, own := scenario("tank-2")
	_, other := scenario("tank-1")
	log, _, err := s.Record(t.Context(), own.Controller, scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	log.Rows = slices.Delete(log.Rows, 20, 30)
	log.Rows[20].AfterGap = true
	replay := must(scan.NewReplay(must(other.Start()), other.Tags(), log.Period, log.Stream()))
	want := must(replay.Run(t.Context()))

	p := must(NewPlayback(log, other))
	for _, at := range []time.Duration{p.To / 2, time.Second, p.To + time.Hour} {
		p.RunTo(at)
	}
	got := p.State()
	if got.Scans != want.Scans || got.Differing != want.Differing || want.Differing == 0 {
		t.Errorf("%d of %d scans differ, want %d of %d", got.Differing, got.Scans, want.Differing, want.Scans)
	}
	if gap := got.Trace.Gap; gap.At(log.Rows[19].Time) != 0 || gap.At(log.Rows[20].Time-1) != 1 || gap.At(log.Rows[20].Time) != 0 {
		t.Errorf("the gap is %v", gap)
	}
	for _, row := range log.Rows {
		if p.Seek(row.Time); !got.Image().Equal(row.Image) {
			t.Fatalf("at %v the image is %v, want %v", row.Time, got.Image(), row.Image)
		}
	}
}

func TestPlaybackRefusesAControllerOfAnotherPlant(t *testing.T) {
	log := must(iolog.Read(strings.NewReader("time,a AT %IX0.0,b AT %QX0.0\n0,0,0\n1,1,1\n"), "other.csv", iolog.Options{}))
	_, own := scenario("tank-1")
	if _, err := NewPlayback(log, own); err == nil || !strings.Contains(err.Error(), "other.csv") {
		t.Errorf("got %v", err)
	}
}

func TestTheLadderBesideAProgramKeepsStep(t *testing.T) {
	for _, name := range []string{"tank-3", "distributing", "cell", "sorting"} {
		s, own := scenario(name)
		run := must(NewRun(s, scenarios.Setup{Seed: 3}, own))
		p, image := run.driver, own.Tags().NewImage()
		for range 10_000 {
			run.Step()
			for i, t := range own.Tags().Outputs {
				image.Out[i] = p.out[tag.Match(s.Tags().Outputs, t)]
			}
			if !slices.Equal(p.unused, image.Out) {
				t.Fatalf("%s at %v: the ladder has %v, and the program %v", name, run.state.Now, p.unused, image.Out)
			}
		}
	}
}

func TestALiveTraceIsBounded(t *testing.T) {
	trace := newTrace(tag.Table{Inputs: make([]tag.Tag, 1)}, 8)
	for i := range 1000 {
		trace.add(time.Duration(i), tag.Image{In: []tag.Value{int64(i)}})
	}
	if lane := trace.Lanes[0]; len(lane) > 16 || lane.At(992) != 992 {
		t.Errorf("the lane is %v", lane)
	}
}

func TestFollowerShowsAServerAndItsLoss(t *testing.T) {
	tags := linktest.Table(t, "full AT %IX0.0", "pump AT %QX0.0")
	served := rack.New(rack.Layout{Name: "well", Tags: tags, Writable: tag.Output, Gauges: []rack.Gauge{{Name: "level"}}})
	served.Publish(time.Now(), tags.NewImage(), []float64{1})
	server := must(opcua.Listen("127.0.0.1:0", served, opcua.ServerOptions{}))
	f := must(Follow(t.Context(), server.URL(), link.Options{Timeout: time.Minute}))
	defer f.Close()
	state := f.State()
	if !strings.HasPrefix(state.Title, "well at ") || !state.Tags.Equal(tags) {
		t.Errorf("it follows %q with %v", state.Title, state.Tags)
	}

	want := tag.Image{In: []tag.Value{1}, Out: []tag.Value{1}}
	served.Publish(time.Now(), want, []float64{42})
	linktest.Eventually(t, "the change to show", func() bool {
		f.Advance(0)
		return state.Image().Equal(want) && state.Gauges["level"] == 42
	})
	if err := server.Close(); err != nil {
		t.Fatal(err)
	}
	linktest.Eventually(t, "the loss to show", func() bool {
		f.Advance(time.Second)
		return errors.Is(state.Err, errSilent)
	})
}
