package scan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Process senses and actuates: a simulated plant, or a link to a real one.
type Process interface {
	Sense(now time.Duration, in []tag.Value) error
	Actuate(now time.Duration, out []tag.Value) error
}

// Decider reads image.In and writes image.Out: a running controller.
type Decider interface {
	Scan(now time.Duration, image tag.Image) error
}

// Observer sees the image after each scan. It must neither change nor keep it.
type Observer interface {
	Observe(now time.Duration, image tag.Image) error
}

// ObserverFunc makes an [Observer] of a function.
type ObserverFunc func(now time.Duration, image tag.Image) error

// Observe calls f.
func (f ObserverFunc) Observe(now time.Duration, image tag.Image) error { return f(now, image) }

// Pace is how a loop's time relates to the wall clock.
type Pace uint8

// The paces.
const (
	// Simulated runs as fast as it can.
	Simulated Pace = iota

	// RealTime waits for each scan's time, and catches up after a delay, so
	// that the run has the same scans as a simulated one.
	RealTime

	// Live waits for each scan's time, and leaves out the scans that a delay
	// has made stale, as a real machine does not wait.
	Live
)

// Forever is a duration that only the context ends.
const Forever time.Duration = math.MaxInt64

// scansPerCheck is how many unpaced scans run between looks at the context.
const scansPerCheck = 4096

// Loop is a closed scan loop. Its first scan is at time 0.
type Loop struct {
	Tags      tag.Table // of the process; see [Wire] for a decider with others
	Period    time.Duration
	Process   Process
	Decider   Decider
	Observers []Observer
	Pace      Pace

	// Late, if set, is told before each paced scan how far behind its time it
	// starts. An error from it ends the run.
	Late func(by time.Duration) error

	image tag.Image
	next  time.Duration
}

// Next returns the time of the next scan.
func (l *Loop) Next() time.Duration { return l.next }

// Image returns the image of the latest scan. The next scan overwrites it.
func (l *Loop) Image() tag.Image {
	if l.image.In == nil {
		l.image = l.Tags.NewImage()
	}
	return l.image
}

// Step runs one scan at once. It does not allocate.
func (l *Loop) Step() error {
	if l.image.In == nil {
		l.image = l.Tags.NewImage()
	}
	now, image := l.next, &l.image
	if err := l.Process.Sense(now, image.In); err != nil {
		return err
	}
	if err := l.Decider.Scan(now, *image); err != nil {
		return stopped(now, err)
	}
	if err := l.Process.Actuate(now, image.Out); err != nil {
		return err
	}
	l.next += l.Period
	for _, o := range l.Observers {
		if err := o.Observe(now, *image); err != nil {
			return err
		}
	}
	return nil
}

func stopped(now time.Duration, cause error) error {
	return fmt.Errorf("the controller stopped at %s s: %w", tag.Seconds(now), cause)
}

// Run goes on up to and including the scan at time until.
func (l *Loop) Run(ctx context.Context, until time.Duration) error {
	if l.Period <= 0 {
		return errors.New("the scan period must be above zero")
	}
	if l.Pace != Simulated {
		return l.runPaced(ctx, until)
	}
	for n := 0; l.next <= until; n++ {
		if n%scansPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := l.Step(); err != nil {
			return err
		}
	}
	return nil
}

// runPaced measures every deadline from one origin, so lateness never adds up.
func (l *Loop) runPaced(ctx context.Context, until time.Duration) error {
	origin := time.Now().Add(-l.next)
	timer := time.NewTimer(0)
	defer timer.Stop()
	for l.next <= until {
		timer.Reset(time.Until(origin.Add(l.next)))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-timer.C:
		}
		late := time.Since(origin) - l.next
		if l.Late != nil {
			if err := l.Late(late); err != nil {
				return err
			}
		}
		if l.Pace == Live {
			l.next += late.Truncate(l.Period)
		}
		if err := l.Step(); err != nil {
			return err
		}
	}
	return nil
}
