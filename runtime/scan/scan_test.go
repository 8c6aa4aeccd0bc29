package scan_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

const period = 20 * time.Millisecond

// table makes Boolean tags from names separated by spaces.
func table(inputs, outputs string) (t tag.Table) {
	for i, name := range strings.Fields(inputs) {
		t.Inputs = append(t.Inputs, tag.Tag{Name: name, Address: tag.BitAt(tag.Input, i)})
	}
	for i, name := range strings.Fields(outputs) {
		t.Outputs = append(t.Outputs, tag.Tag{Name: name, Address: tag.BitAt(tag.Output, i)})
	}
	return t
}

// follower copies its first input to its first output.
type follower struct{}

func (follower) Scan(_ time.Duration, image tag.Image) error {
	image.Out[0] = image.In[0]
	return nil
}

// staller is a process that takes 70 ms to sense its second scan.
type staller struct{}

func (staller) Actuate(time.Duration, []tag.Value) error { return nil }
func (staller) Sense(now time.Duration, _ []tag.Value) error {
	if now == period {
		time.Sleep(70 * time.Millisecond)
	}
	return nil
}

func stream(t testing.TB, text string) tag.Stream {
	log, err := iolog.NewReader(strings.NewReader(text), "a.csv", iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func ExampleReplay() {
	log, _ := iolog.NewReader(strings.NewReader(`time,start AT %IX0.0,motor AT %QX0.0
0.000,0,0
0.100,1,1
0.200,0,1
0.260,0,0
`), "line.csv", iolog.Options{})
	replay, _ := scan.NewReplay(follower{}, table("start", "motor"), period, log)
	result, _ := replay.Run(context.Background())
	result.Print(os.Stdout, "the log")
	// Output:
	// The outputs differ from the log in 3 of 14 scans (78.571% agreement).
	//   motor differs in 3
	// First mismatch: scan 10, at 0.200 s: motor is 0, but the log has 1.
	// The changes that led up to it:
	//        0.100 s  start = 1
	//        0.100 s  motor = 1
	//        0.200 s  start = 0
}

func TestPaces(t *testing.T) {
	// Each entry is a scan's own time and the clock at its end, in ms.
	for pace, want := range map[scan.Pace]string{
		scan.Simulated: "0@0 20@70 40@70 60@70 80@70 100@70 120@70 ",
		scan.RealTime:  "0@0 20@90 40@90 60@90 80@90 100@100 120@120 ",
		scan.Live:      "0@0 20@90 80@90 100@100 120@120 ",
	} {
		synctest.Test(t, func(t *testing.T) {
			began, got := time.Now(), ""
			loop := scan.Loop{Tags: table("a", "q"), Period: period, Process: staller{}, Decider: follower{}, Pace: pace}
			loop.Observers = append(loop.Observers, scan.ObserverFunc(func(now time.Duration, _ tag.Image) error {
				got += fmt.Sprintf("%d@%d ", now.Milliseconds(), time.Since(began).Milliseconds())
				return nil
			}))
			if err := loop.Run(t.Context(), 6*period); err != nil || got != want {
				t.Errorf("pace %d: %s(%v), want %s", pace, got, err, want)
			}

			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			if err := loop.Run(ctx, scan.Forever); !errors.Is(err, context.Canceled) {
				t.Errorf("pace %d: a cancelled run gives %v", pace, err)
			}
		})
	}
}

func TestWire(t *testing.T) {
	plant := table("low high", "fill drain")
	d, err := scan.Wire(follower{}, table("HIGH", "drain fill"), plant)
	image := tag.Image{In: []tag.Value{0, 1}, Out: []tag.Value{1, 0}}
	if err != nil || d.Scan(0, image) != nil || fmt.Sprint(image.Out) != "[0 1]" {
		t.Errorf("the outputs are %v (%v), want [0 1]", image.Out, err)
	}
	for want, own := range map[string]tag.Table{
		"has no input named start; its inputs are: low, high": table("start", "fill drain"),
		"has no output named lamp":                            table("low", "fill drain lamp"),
		`does not drive the output "drain"`:                   table("low", "fill"),
		"only one is a Boolean":                               {Inputs: []tag.Tag{{Name: "low", Address: tag.WordAt(tag.Input, 0)}}},
	} {
		if _, err := scan.Wire(follower{}, own, plant); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWordIsComparedByItsBits(t *testing.T) {
	referee := scan.NewReferee(tag.Table{Outputs: []tag.Tag{{Name: "speed", Address: tag.WordAt(tag.Output, 0)}}})
	logged := tag.Image{Out: []tag.Value{40194}}
	if !referee.Judge(0, logged, []tag.Value{-25342}) || referee.Judge(period, logged, []tag.Value{25342}) || referee.Agreement().Differing != 1 {
		t.Errorf("%+v, want only the second scan to differ", referee.Agreement())
	}
}

func TestReplayScansEveryRowAndNoGap(t *testing.T) {
	log := stream(t, "time,a AT %IX0.0\n1.000,0\n1.047,1\n1.050,0\n# gap\n9.000,1\n9.040,1\n")
	replay, err := scan.NewReplay(follower{}, table("a", "q"), period, log)
	if err != nil {
		t.Fatal(err)
	}
	var times []int64
	replay.Observers = append(replay.Observers, scan.ObserverFunc(func(now time.Duration, _ tag.Image) error {
		times = append(times, now.Milliseconds())
		return nil
	}))
	result, err := replay.Run(t.Context())
	if want := "[1000 1020 1040 1047 1050 9000 9020 9040]"; err != nil || fmt.Sprint(times) != want || result.Gaps != 1 {
		t.Errorf("scans at %v with %d gaps (%v), want %s with 1", times, result.Gaps, err, want)
	}
}

func TestReplayRefusesAnEndlessWait(t *testing.T) {
	replay, _ := scan.NewReplay(follower{}, table("a", "q"), period, stream(t, "time,a AT %IX0.0\n0,0\n1700000000,1\n"))
	if _, err := replay.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("got %v", err)
	}
}

// blinkLog is the text of a log, made as it is read.
type blinkLog struct{ row, rows int }

func (b *blinkLog) Read(p []byte) (int, error) {
	text := p[:0]
	for ; b.row < b.rows && len(p)-len(text) > 32; b.row++ {
		bit := byte('0' + b.row%2)
		text = append(tag.Seconds(time.Duration(b.row)*period).Append(text), ',', bit, ',', bit, '\n')
	}
	if b.row == b.rows {
		return len(text), io.EOF
	}
	return len(text), nil
}

// replayBytes replays and rewrites a log, and returns the bytes allocated.
func replayBytes(t testing.TB, rows int) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	text := io.MultiReader(strings.NewReader("time,a AT %IX0.0,q AT %QX0.0\n"), &blinkLog{rows: rows})
	log, _ := iolog.NewReader(text, "a.csv", iolog.Options{})
	replay, _ := scan.NewReplay(follower{}, log.Tags(), period, log)
	copied, _ := iolog.NewWriter(io.Discard, replay.Tags())
	replay.Observers = append(replay.Observers, copied)
	if result, err := replay.Run(t.Context()); err != nil || result.Rows != int64(rows) || result.First != nil {
		t.Fatalf("%+v, %v", result, err)
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestReplayAllocatesNothingForARow(t *testing.T) {
	const rows = 200_000
	if short, long := replayBytes(t, 10), replayBytes(t, rows); long > short+rows/2 {
		t.Errorf("10 rows allocate %d bytes, and %d rows %d", short, rows, long)
	}
}

func BenchmarkReplayTenMillionRows(b *testing.B) {
	short := replayBytes(b, 1000)
	for b.Loop() {
		long := replayBytes(b, 10_000_000)
		b.ReportMetric(float64(long), "bytes")
		b.ReportMetric(float64(long)/float64(short), "x-bytes-of-1000-rows")
	}
}
