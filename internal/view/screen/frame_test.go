//go:build unix

package screen

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/scenarios"
)

// processorTime is what the process has used. Unlike the wall clock's, it does
// not count other programs' turns.
func processorTime(b *testing.B) time.Duration {
	var used syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &used); err != nil {
		b.Fatal(err)
	}
	return time.Duration(used.Utime.Nano() + used.Stime.Nano())
}

// BenchmarkFrame is all that the processor does for a frame before it hands
// the triangles over: the scans, the layout, and the mesh at 1920 by 1080.
func BenchmarkFrame(b *testing.B) {
	for _, name := range []string{"tank-3", "distributing", "processing", "cell", "sorting"} {
		for _, speed := range []float64{1, session.MaxSpeed} {
			b.Run(fmt.Sprintf("%s/x%v", name, speed), func(b *testing.B) {
				run := start(name, scenarios.Setup{Seed: 1})
				run.RunTo(time.Minute)
				run.State().Clock.Speed = speed
				view, before := New(run), processorTime(b)
				for b.Loop() {
					view.Update(frame)
					sink.Reset()
					view.Draw(sink, 1920, 1080)
				}
				b.ReportMetric((processorTime(b)-before).Seconds()*1000/float64(b.N), "cpu-ms/frame")
			})
		}
	}
}
