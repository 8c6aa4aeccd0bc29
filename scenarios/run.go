package scenarios

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// progressSteps is how often a run reports its progress, at the least.
const progressSteps = 200

// Options describe a run in closed loop. The zero value works.
type Options struct {
	Setup

	Duration time.Duration // 0 for the scenario's own
	Pace     scan.Pace

	// Observers see each scan, or with a Recorder each of its samples.
	Observers []scan.Observer

	// Recorder, if it has a period, puts a recorder with a clock of its own
	// between the loop and the observers.
	Recorder recorder.Clock

	// Progress, if set, is told the share of the run that is done.
	Progress func(share float64)

	// Watch, if set, is given the rig before the first scan. The observer that
	// it returns sees each true scan last, and may look at the rig meanwhile.
	Watch func(*Rig) scan.Observer
}

// Run lets a controller run the plant. If the context ends the run early, the
// outcome so far comes back with the context's error.
func (s *Scenario) Run(ctx context.Context, c controller.Controller, opts Options) (Outcome, error) {
	return s.run(ctx, c, opts)
}

// run is Run with observers that see the true scans, whatever the recorder does.
func (s *Scenario) run(ctx context.Context, c controller.Controller, opts Options, direct ...scan.Observer) (Outcome, error) {
	rig, err := s.Start(opts.Setup)
	if err != nil {
		return Outcome{}, err
	}
	loop, running, err := rig.Loop(c)
	if err != nil {
		return Outcome{}, err
	}
	var second *recorder.Recorder
	if opts.Recorder != (recorder.Clock{}) {
		if second, err = recorder.New(loop.Tags, opts.Recorder, opts.Seed, opts.Observers...); err != nil {
			return Outcome{}, err
		}
		opts.Observers = []scan.Observer{second}
	}
	duration := cmp.Or(opts.Duration, s.Duration)
	loop.Pace, loop.Observers = opts.Pace, slices.Concat(direct, opts.Observers)
	if opts.Progress != nil {
		loop.Observers = append(loop.Observers, progress(duration, opts.Progress))
	}
	if opts.Watch != nil {
		loop.Observers = append(loop.Observers, opts.Watch(rig))
	}

	err = loop.Run(ctx, duration)
	outcome := rig.Outcome()
	if second != nil {
		outcome.Recorder = new(second.Errors())
	}
	if surprised, ok := running.(controller.Surprised); ok {
		outcome.Unexpected = surprised.Surprises()
	}
	return outcome, err
}

func progress(duration time.Duration, tell func(share float64)) scan.Observer {
	var next time.Duration
	return scan.ObserverFunc(func(now time.Duration, _ tag.Image) error {
		if now >= next {
			tell(float64(now) / float64(duration))
			next = now + duration/progressSteps
		}
		return nil
	})
}

// Record is [Scenario.Run] that also returns the run's log.
func (s *Scenario) Record(ctx context.Context, c controller.Controller, opts Options) (*tag.Recording, Outcome, error) {
	rec := &tag.Recording{Name: s.Name, Tags: s.tags, Period: cmp.Or(opts.Recorder.Period, s.Scan)}
	tap := iolog.TapInto(rec)
	opts.Observers = append(slices.Clip(opts.Observers), tap)
	outcome, err := s.Run(ctx, c, opts)
	if err != nil {
		return nil, outcome, err
	}
	return rec, outcome, tap.Mark()
}
