package mining_test

import (
	"bytes"
	"flag"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/learn/mining"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// bench is a scenario with its reference controller.
type bench struct {
	*scenarios.Scenario
	reference controller.Controller
}

func open(t testing.TB, name string) bench {
	t.Helper()
	s, err := scenarios.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	reference, err := s.Reference(load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return bench{s, reference}
}

func (b bench) record(t testing.TB, seed uint64) *tag.Recording {
	t.Helper()
	log, _, err := b.Record(t.Context(), b.reference, scenarios.Options{Setup: scenarios.Setup{Seed: seed}, Duration: 880 * time.Second})
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func (b bench) compare(t testing.TB, c controller.Controller, seed uint64, duration time.Duration) scenarios.Comparison {
	t.Helper()
	comparison, err := b.Compare(t.Context(), b.reference, c, scenarios.Options{Setup: scenarios.Setup{Seed: seed}, Duration: duration})
	if err != nil {
		t.Fatal(err)
	}
	return comparison
}

func learn(t testing.TB, opts mining.Options, logs ...*tag.Recording) *dream.Controller {
	t.Helper()
	c, err := mining.Learn(t.Context(), logs, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

var seeds = flag.Uint64("seeds", 1, "on how many seeds to run the case study")

// TestCaseStudy is the paper's. Each seed draws the recording and the
// training, and the learned controller then runs on yet another.
func TestCaseStudy(t *testing.T) {
	for name, traces := range map[string]int{"tank-1": 48, "tank-2": 22, "tank-3": 22} {
		for seed := range *seeds {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				t.Parallel()
				b := open(t, name)
				c := learn(t, mining.Options{Reset: "LLS=0", Seed: seed, TrainTraces: 17}, b.record(t, seed))
				evidence := c.Design().Evidence
				if evidence.Traces < traces-1 || evidence.Traces > traces+1 {
					t.Errorf("%d traces, want %d give or take one", evidence.Traces, traces)
				}
				if training := evidence.Training; (training == nil) != (name == "tank-1") {
					t.Errorf("the predictor is %+v", training)
				} else if training != nil {
					if training.TrainTraces != 17 || training.TestTraces != 5 || training.Next.Right != training.Next.Of {
						t.Errorf("the predictor is %+v", training)
					}
					t.Log(training.Epochs, "epochs")
				}
				if got := b.compare(t, c, 1000+seed, 8800*time.Second); got.First != nil || got.Scans != 440_001 || got.Run.Unexpected > 0 {
					t.Errorf("in %d scans: the mismatch %+v, and %d surprises", got.Scans, got.First, got.Run.Unexpected)
				}
			})
		}
	}
}

func TestScenarios2And3GiveOneNet(t *testing.T) {
	opts := mining.Options{Reset: "LLS=0", Epochs: 1}
	two, three := learn(t, opts, open(t, "tank-2").record(t, 1)), learn(t, opts, open(t, "tank-3").record(t, 1))
	if !reflect.DeepEqual(two.Net(), three.Net()) {
		t.Errorf("the nets differ:\n%v\n%v", two.Net().Rules(), three.Net().Rules())
	}
}

// In a short log the valves switch far more often than the cycle ends, and cut
// traces that are nearly alike.
func TestResetOfAShortLog(t *testing.T) {
	log := open(t, "tank-3").record(t, 1)
	for rows := 45; rows < 100; rows += 9 {
		c := learn(t, mining.Options{Epochs: 1}, log.Slice(0, rows))
		if reset := (dream.Changes{c.Design().Reset}).Format(c.Tags().All()); !strings.HasPrefix(reset, "LLS=") {
			t.Errorf("%d rows are cut at %s", rows, reset)
		}
	}
}

func TestSameSeedSameFile(t *testing.T) {
	log := open(t, "tank-3").record(t, 1)
	file := func(seed uint64) string {
		var text bytes.Buffer
		if err := model.Write(&text, learn(t, mining.Options{Seed: seed, Epochs: 3}, log), nil); err != nil {
			t.Fatal(err)
		}
		return text.String()
	}
	if first := file(1); first != file(1) || first == file(2) {
		t.Error("the model must depend on the seed, and on nothing else")
	}
}

// TestCountsRatherThanTimes learns on a tank in which each cycle takes the same
// time, and runs on others.
func TestCountsRatherThanTimes(t *testing.T) {
	b := open(t, "tank-2")
	c := learn(t, mining.Options{Seed: 1}, b.record(t, 1))
	for _, rate := range []int{2, 30} {
		var err error
		if b.Scenario, err = scenarios.Parse("other.yaml", fmt.Appendf(nil, "scan: 20ms\nplant: {kind: tank, rate: %d}", rate)); err != nil {
			t.Fatal(err)
		}
		if got := b.compare(t, c, 1, 900*time.Second); got.First != nil {
			t.Errorf("at %d gallons a second: %+v", rate, got.First)
		}
	}
}

func BenchmarkLearnTank(b *testing.B) {
	log := open(b, "tank-3").record(b, 1)
	for b.Loop() {
		learn(b, mining.Options{Seed: 1}, log)
	}
}
