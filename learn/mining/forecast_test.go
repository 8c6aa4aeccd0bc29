package mining_test

import (
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/learn/mining"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// TestSortingUnit learns from the first 70% of a Siemens S7's log, replays all
// its inputs, and pairs the output edges of the last 30% within 200 ms.
func TestSortingUnit(t *testing.T) {
	log, err := iolog.ReadFile(testenv.Shared(t, "public/recordings/sorting-unit.csv"), iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	head := log.Slice(0, len(log.Rows)*7/10)
	c := learn(t, mining.Options{Reset: "Amag1=1", Seed: 1}, head)

	played := &tag.Recording{}
	replay(t, c, log, scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		if n := len(played.Rows); n == 0 || !played.Rows[n-1].Equal(image) {
			played.Append(tag.Row{Time: now, Image: image})
		}
		return nil
	}))
	from := head.Rows[len(head.Rows)-1].Time
	want, wanted := edges(log, from)
	got, made := edges(played, from)
	paired := 0
	for change, xs := range want {
		for ys := got[change]; len(xs) > 0 && len(ys) > 0; {
			switch {
			case (xs[0] - ys[0]).Abs() <= 200*time.Millisecond:
				xs, ys, paired = xs[1:], ys[1:], paired+1
			case xs[0] < ys[0]:
				xs = xs[1:]
			default:
				ys = ys[1:]
			}
		}
	}
	f1 := 2 * float64(paired) / float64(wanted+made)
	if t.Logf("edge F1 %.3f over %d edges, after %d epochs", f1, wanted, c.Design().Evidence.Training.Epochs); f1 < 0.9 {
		t.Error("below 0.9")
	}
}

func edges(log *tag.Recording, from time.Duration) (times map[dream.Change][]time.Duration, n int) {
	times = map[dream.Change][]time.Duration{}
	for i, row := range log.Rows[1:] {
		for output, v := range row.Out {
			if change := (dream.Change{Tag: output, On: v != 0}); v != log.Rows[i].Out[output] && row.Time >= from {
				times[change], n = append(times[change], row.Time), n+1
			}
		}
	}
	return times, n
}
