package rules

import (
	"flag"
	"path/filepath"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

var slow = flag.Bool("slow", false, "also learn the recordings that take more than a second or so")

func readLog(t *testing.T, path string) *tag.Recording {
	t.Helper()
	log, err := iolog.ReadFile(path, iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return log
}

// TestRecordedPrograms learns each program from one run, and compares every scan
// of another.
func TestRecordedPrograms(t *testing.T) {
	for _, c := range []struct {
		dir       string
		size      int // at most
		agreement float64
		slow      bool
	}{
		{"blackboxes/annunciator", 10, 1, false},
		{"blackboxes/busy-cabinet", 12, 1, false},
		{"blackboxes/car-park", 6, 1, false},
		{"blackboxes/case-packer", 6, 1, false},
		{"blackboxes/crossing", 22, 1, false},
		{"blackboxes/drill", 17, 1, false},
		{"blackboxes/duty-pumps", 10, 1, false},
		{"blackboxes/extractor-fan", 7, 1, false},
		{"blackboxes/four-shuttles", 32, 1, true},
		{"blackboxes/motor-starter", 7, 1, false},
		{"blackboxes/palletiser", 14, 1, false},
		{"blackboxes/star-delta", 13, 1, false},
		{"ladders/coffee-machine", 150, 0.8, true},
		{"ladders/irrigation-tank", 30, 1, true},
		{"ladders/labelling-conveyor", 50, 0.999, true},
		{"ladders/metal-sorter", 10, 1, false},
		{"ladders/rocket-parachute", 40, 0.9, true},
		{"ladders/stepper-motor", 70, 0.999, true},
		{"ladders/three-input-logic", 20, 1, false},
		{"ladders/vacuum-sealer", 22, 1, false},
		{"ladders/warehouse-crane", 70, 0.999, true},
		{"ladders/wastewater-plant", 400, 0.5, true},
	} {
		if c.slow && !*slow {
			continue
		}
		t.Run(c.dir, func(t *testing.T) {
			dir := testenv.Shared(t, c.dir)
			began := time.Now()
			p := learn(t, Options{}, readLog(t, filepath.Join(dir, "train.csv"))).Program
			took := time.Since(began)
			got := agreement(t, p, readLog(t, filepath.Join(dir, "test.csv")))
			t.Logf("%.1f s, size %d, agreement %.3f%%", took.Seconds(), p.Size(), 100*got)
			if got < c.agreement || p.Size() > c.size {
				t.Error(text(t, p))
			}
		})
	}
}

// TestForecast learns from the first 70% of a real PLC's log, runs free from its
// first row, and scores the changes of the last 30%.
func TestForecast(t *testing.T) {
	for name, want := range map[string]float64{"sorting-unit": 0.98, "cube-assembly": 0.8} {
		if name == "cube-assembly" && !*slow {
			continue
		}
		t.Run(name, func(t *testing.T) {
			log := readLog(t, testenv.Shared(t, "public/recordings/"+name+".csv"))
			head := log.Slice(0, len(log.Rows)*7/10)
			p := learn(t, Options{}, head).Program
			f1 := edgeF1(t, p, log, head.Rows[len(head.Rows)-1].Time)
			if t.Logf("size %d, edge F1 %.3f", p.Size(), f1); f1 < want {
				t.Error(text(t, p))
			}
		})
	}
}
