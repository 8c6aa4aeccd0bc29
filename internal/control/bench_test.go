package control_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// BenchmarkScan controls a served rack at a 10 ms scan, while a bare loop sleeps
// to the same period beside it. Each iteration flips a sensor at a moment of
// chance, and times how long the server waits for the actuator to follow.
func BenchmarkScan(b *testing.B) {
	for _, scheme := range linktest.Schemes {
		for _, tags := range []int{2, 1000} {
			b.Run(fmt.Sprintf("%s/%d tags", scheme, tags), func(b *testing.B) { benchmarkScan(b, scheme, tags) })
		}
	}
}

// timed notes when each scan starts to read.
type timed struct {
	*link.Link
	began time.Time
}

func (l *timed) Read(ctx context.Context, image tag.Image) error {
	l.began = time.Now()
	return l.Link.Read(ctx, image)
}

type wires struct{}

func (wires) Scan(_ time.Duration, image tag.Image) error {
	copy(image.Out, image.In)
	return nil
}

func benchmarkScan(b *testing.B, scheme string, count int) {
	var tags tag.Table
	for i := range count / 2 {
		tags.Inputs = append(tags.Inputs, tag.Tag{Name: fmt.Sprint("sensor", i), Address: tag.BitAt(tag.Input, i)})
		tags.Outputs = append(tags.Outputs, tag.Tag{Name: fmt.Sprint("actuator", i), Address: tag.BitAt(tag.Output, i)})
	}
	r := rack.New(rack.Layout{Tags: tags, Writable: tag.Output})
	opened, err := link.Open(b.Context(), linktest.Serve(b, scheme, r).URL(), link.Options{Tags: tagfile.FromTable("", tags), Drive: tag.Output})
	if err != nil {
		b.Fatal(err)
	}

	var late, bare, reaction []time.Duration
	var loops sync.WaitGroup
	ctx, stop := context.WithCancel(b.Context())
	loops.Go(func() {
		l, origin, due := &timed{Link: opened}, time.Now(), time.Duration(0)
		// Lateness counts from the scan that was next, even if that was left out.
		result := control.Run(ctx, l, wires{}, control.Options{Period: period, MaxOverruns: 1000, Observe: func(row tag.Row) {
			late, due = append(late, l.began.Sub(origin)-due), row.Time+period
		}})
		if !result.Sound() {
			b.Errorf("%+v", result)
		}
	})
	loops.Go(func() {
		for next := time.Now().Add(period * 3 / 4); ctx.Err() == nil; next = next.Add(time.Since(next).Truncate(period) + period) {
			time.Sleep(time.Until(next))
			bare = append(bare, time.Since(next))
		}
	})
	image, last := tags.NewImage(), count/2-1
	for snapshot := []rack.Reading(nil); b.Loop() && !b.Failed(); {
		time.Sleep(rand.N(period))
		image.In[last] ^= 1
		flipped := time.Now()
		r.Publish(flipped, image, nil)
		for followed := false; !followed && !b.Failed(); followed = snapshot[count-1].Value == image.In[last] {
			time.Sleep(period + period/2)
			snapshot, _ = r.Snapshot(snapshot)
		}
		reaction = append(reaction, snapshot[count-1].Time.Sub(flipped))
	}
	stop()
	loops.Wait()

	report := func(name string, d time.Duration) { b.ReportMetric(d.Seconds()*1000, name+"-ms") }
	quarter := len(late) / 4
	report("drift", quantile(late[len(late)-quarter-1:], 0.5)-quantile(late[:quarter+1], 0.5))
	for name, times := range map[string][]time.Duration{"late": late, "bare": bare, "react": reaction} {
		report(name+"-p50", quantile(times, 0.5))
		report(name+"-p99", quantile(times, 0.99))
		report(name+"-max", quantile(times, 1))
	}
	b.ReportMetric(0, "ns/op")
}

func quantile(times []time.Duration, q float64) time.Duration {
	return slices.Sorted(slices.Values(times))[int(q*float64(len(times)-1))]
}
