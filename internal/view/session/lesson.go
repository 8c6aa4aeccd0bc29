package session

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

// Stage is a step of the lesson.
type Stage int

// The stages, in order.
const (
	Watch Stage = iota
	Record
	Learn
	Compare
	Swap
	Open
)

func (s Stage) String() string {
	return [...]string{"Watch", "Record", "Learn", "Compare", "Swap", "Open the box"}[s]
}

// What the lesson calls its two controllers.
const (
	OldName     = "Old PLC"
	LearnedName = "Understudy"
)

const (
	recordingSpeed = 64
	comparingSpeed = 2
	learningLimit  = time.Minute
	provingLimit   = time.Minute
)

// Lesson is the recovery of a program, stage by stage. Learning and proving
// run in the background, and the plant goes on meanwhile.
type Lesson struct {
	*Run
	Stage Stage

	// Log is the recording so far.
	Log *tag.Recording

	// Tell, if set, hears the caption as each stage begins or gets its result.
	Tell func(caption string)

	ctx      context.Context
	scenario *scenarios.Scenario
	setup    scenarios.Setup
	old      controller.Controller

	tap      *iolog.Tap // nil unless it is recording
	progress atomic.Pointer[string]
	finished chan func() // brings the result of the work in hand; nil without any
	stop     context.CancelFunc
	learned  *rules.Result
	proof    *verify.Result
	failure  error // of the work in the background
}

// NewLesson starts the lesson with a controller in the closed box. The context
// ends any work in the background.
func NewLesson(ctx context.Context, s *scenarios.Scenario, setup scenarios.Setup, old controller.Controller) (*Lesson, error) {
	l := &Lesson{ctx: ctx, scenario: s, setup: setup, old: old, stop: func() {}}
	var err error
	l.Run, err = NewRun(s, setup, Named{OldName, old})
	return l, err
}

// Advance implements [Session].
func (l *Lesson) Advance(elapsed time.Duration) {
	l.Run.Advance(elapsed)
	select {
	case finish := <-l.finished:
		l.conclude(finish)
	default:
	}
}

func (l *Lesson) conclude(finish func()) {
	l.finished = nil
	finish()
	l.tell()
}

// SkipTo goes through the lesson up to a stage, and waits for its result.
func (l *Lesson) SkipTo(stage Stage) error {
	for l.Stage < stage && l.failure == nil {
		if l.Next(); l.Stage == Record {
			l.RunTo(l.scenario.Duration)
		}
		if l.finished != nil {
			l.conclude(<-l.finished)
		}
	}
	return l.failure
}

// Busy reports whether the stage is still recording, learning or proving.
func (l *Lesson) Busy() bool { return l.tap != nil || l.finished != nil }

// Recorded returns the share of the recording that is done.
func (l *Lesson) Recorded() float64 {
	if l.tap == nil {
		return 1
	}
	return float64(l.state.Now) / float64(l.scenario.Duration)
}

// Next goes on to the next stage, or after the last to the first. It cuts a
// recording short, and makes a learner settle for what it has.
func (l *Lesson) Next() {
	switch {
	case l.Stage == Learn && l.Busy():
		l.stop()
		return
	case l.Stage == Open || l.failure != nil:
		l.stop()
		l.Stage, l.Log, l.finished, l.learned, l.proof, l.failure = Watch, nil, nil, nil, nil, nil
	default:
		l.Stage++
	}
	switch l.Stage {
	case Watch:
		l.restart(l.setup, 1, nil)
	case Record:
		l.record()
	case Learn:
		l.learn()
	case Compare:
		unseen := l.setup
		unseen.Seed++
		l.restart(unseen, comparingSpeed, nil, Named{LearnedName, l.learned.Program})
	case Swap:
		l.swap()
	case Open:
		l.prove()
	}
	l.tell()
}

// restart powers the plant up anew under the old controller.
func (l *Lesson) restart(setup scenarios.Setup, speed float64, observers []scan.Observer, beside ...Named) {
	run, err := newRun(l.scenario, setup, observers, append([]Named{{OldName, l.old}}, beside...)...)
	if l.failure = err; err == nil {
		l.Run, run.state.Clock.Speed = run, speed
	}
}

func (l *Lesson) record() {
	l.Log = &tag.Recording{Name: l.scenario.Name, Tags: l.scenario.Tags(), Period: l.scenario.Scan}
	l.tap = iolog.TapInto(l.Log)
	l.progress.Store(nil)
	l.restart(l.setup, recordingSpeed, []scan.Observer{scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		if l.tap == nil {
			return nil
		}
		err := l.tap.Observe(now, image)
		if now+l.scenario.Scan > l.scenario.Duration {
			l.endRecording()
			l.tell()
		}
		return err
	})})
}

func (l *Lesson) endRecording() {
	if l.tap != nil {
		l.failure, l.tap = l.tap.Mark(), nil
		l.state.Clock.Speed = 1
	}
}

// learn gives the learner the log, and nothing else.
func (l *Lesson) learn() {
	l.endRecording()
	logs := []*tag.Recording{l.Log}
	l.begin(learningLimit, func(ctx context.Context) func() {
		// One worker leaves the other cores to the window.
		found, err := rules.Learn(ctx, logs, rules.Options{Workers: 1, Progress: func(status string) { l.progress.Store(&status) }})
		return func() { l.learned, l.failure = found, err }
	})
}

func (l *Lesson) prove() {
	old, err := l.old.Lower()
	if l.failure = err; err != nil {
		return
	}
	learned, err := l.learned.Program.Lower()
	if l.failure = err; err != nil {
		return
	}
	opts := verify.Options{Period: l.scenario.Scan}
	l.begin(provingLimit, func(ctx context.Context) func() {
		proof, err := verify.Equal(ctx, old, learned, opts)
		return func() { l.proof, l.failure = &proof, err }
	})
}

// begin runs work in the background. The function that it returns is called by
// a later Advance, so only that may touch the lesson.
func (l *Lesson) begin(limit time.Duration, work func(context.Context) func()) {
	ctx, stop := context.WithTimeout(l.ctx, limit)
	finished := make(chan func(), 1)
	l.finished, l.stop = finished, stop
	go func() {
		defer stop()
		finished <- work(ctx)
	}()
}

func (l *Lesson) tell() {
	if l.Tell != nil {
		l.Tell(l.Stage.String() + ": " + l.Caption())
	}
}
