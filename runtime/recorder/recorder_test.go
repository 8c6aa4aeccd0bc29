package recorder_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/tag"
)

const ms = time.Millisecond

// record logs a PLC whose output follows its input, which changes every 100 ms.
func record(clock recorder.Clock, changes int) (*tag.Recording, recorder.Errors, error) {
	rec := &tag.Recording{Tags: tag.Table{Inputs: make([]tag.Tag, 1), Outputs: make([]tag.Tag, 1)}}
	r, err := recorder.New(rec.Tags, clock, 1, iolog.TapInto(rec))
	if err != nil {
		return nil, recorder.Errors{}, err
	}
	for scan := 0; scan < 10*(changes+1) && err == nil; scan++ {
		value := []tag.Value{tag.Value(scan / 10 % 2)}
		err = r.Observe(time.Duration(scan)*10*ms, tag.Image{In: value, Out: value})
	}
	return rec, r.Errors(), err
}

func Example() {
	rec, made, err := record(recorder.Clock{Period: 7 * ms, Skew: 2 * ms}, 100)
	fmt.Println(len(rec.Rows) == 1+100+made.Early+made.Late, err)
	// Output: true <nil>
}

func TestErrorsAreThoseInTheLog(t *testing.T) {
	const changes = 10_000
	for _, c := range []struct {
		clock recorder.Clock
		share float64
	}{
		{recorder.Clock{Period: 7 * ms}, 0.01},
		{recorder.Clock{Period: 10 * ms}, 0.01}, // the PLC's own period
		{recorder.Clock{Period: 25 * ms, Skew: 5 * ms}, 0.05},
	} {
		rec, made, err := record(c.clock, changes)
		if err != nil {
			t.Fatal(err)
		}
		var early []tag.Seconds
		late := 0
		for i, row := range rec.Rows {
			switch {
			case row.Time%c.clock.Period != 0:
				t.Fatalf("%+v: the stamp %v is not of the recorder's clock", c.clock, row.Time)
			case row.In[0] == row.Out[0]:
			case row.In[0] == rec.Rows[i-1].In[0]:
				early = append(early, tag.Seconds(row.Time))
			default:
				late++
			}
		}
		if !slices.Equal(early, made.EarlyAt) || made.Early != len(early) || made.Late != late {
			t.Errorf("%+v: the log has %d early and %d late rows, the recorder says %d and %d", c.clock, len(early), late, made.Early, made.Late)
		}
		if want := c.share * changes; math.Abs(float64(made.Early)-want) > 4*math.Sqrt(want) {
			t.Errorf("%+v: %d early rows, want about %g", c.clock, made.Early, want)
		}
		if got := len(rec.Rows) - made.Early - made.Late - 1; got != changes {
			t.Errorf("%+v: %d of %d changes were logged", c.clock, got, changes)
		}
	}
}

func TestImpossibleClocksAreRefused(t *testing.T) {
	for _, clock := range []recorder.Clock{{}, {Period: time.Nanosecond}, {Period: 6 * ms, Skew: 3 * ms}} {
		if _, _, err := record(clock, 1); err == nil {
			t.Errorf("%+v was taken", clock)
		}
	}
}
