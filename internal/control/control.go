package control

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Link is the way to the machine. Each call is bounded in time, and connects
// again if the last one lost the connection.
type Link interface {
	Tags() tag.Table
	Read(ctx context.Context, image tag.Image) error
	Write(ctx context.Context, outputs []tag.Value) error
	Connected() bool

	// Safe returns the safe value of each output.
	Safe() []tag.Value

	// Heartbeats returns for each input how long it may stand still, or 0.
	Heartbeats() []time.Duration
}

// The defaults of [Options].
const (
	DefaultMaxOverruns = 10
	DefaultStaleAfter  = time.Second
)

// retryInterval is the pause between attempts to reach the machine, and the
// least time for which it gets its safe values before control resumes. It is
// out of step with a PLC's clock bits, which would else seem to stand still.
const retryInterval = 230 * time.Millisecond

// Options say how to control. Only the period is required.
type Options struct {
	Period time.Duration

	// Start is the time of the first scan, and Duration how long to go on from
	// then; 0 is until the context ends.
	Start, Duration time.Duration

	// Outputs are those in force at the start; nil is the safe values.
	Outputs []tag.Value

	// MaxOverruns is how many scans in a row may miss their time.
	MaxOverruns int

	// StaleAfter is how much later than a period after the last scan's inputs
	// were read the next outputs may be written.
	StaleAfter time.Duration

	// Resume lets control go on from where it was, once a lost link or bad or
	// stale inputs have come right.
	Resume bool

	// Observe, if set, gets each scan after its outputs are written. It must
	// not block; see [Aside].
	Observe func(row tag.Row)

	// Tell, if set, hears of what happens. It must not block.
	Tell func(now time.Duration, message string)
}

// Reason is why control ended.
type Reason string

// The reasons. After the first two, nothing was wrong.
const (
	Finished    Reason = "finished"
	Interrupted Reason = "interrupted"
	LinkLost    Reason = "link_lost"
	BadInputs   Reason = "bad_inputs"
	StaleInputs Reason = "stale_inputs"
	Refused     Reason = "write_refused"
	Overruns    Reason = "overruns"
	Unknown     Reason = "unknown_situation"
	Fault       Reason = "controller_fault"
)

// Result is how control went.
type Result struct {
	Reason Reason `json:"reason"`
	Cause  string `json:"cause"`

	// Safe says that the machine confirmed the safe values at the end.
	Safe bool `json:"safe_values_written"`

	Scans    int `json:"scans"`
	Overruns int `json:"overruns"`
	Resumes  int `json:"resumes"`
}

// Sound reports whether control ended as asked, with the machine safe.
func (r Result) Sound() bool { return r.Safe && (r.Reason == Finished || r.Reason == Interrupted) }

// tripError ends the scans.
type tripError struct {
	reason Reason
	cause  error
}

func (e *tripError) Error() string { return e.cause.Error() }

func trip(reason Reason, format string, args ...any) *tripError {
	return &tripError{reason, fmt.Errorf(format, args...)}
}

var errFinished = errors.New("the time is up")

// Run scans until the time is up, ctx ends or something is wrong, and then
// writes the safe values. If the link is down, it first waits for it, for as
// long as ctx and the duration allow.
//
// The controller has the link's tags, and finds the outputs in force in its
// image. Its time stands still while control is suspended.
func Run(ctx context.Context, link Link, controller scan.Decider, options Options) Result {
	options.MaxOverruns = cmp.Or(options.MaxOverruns, DefaultMaxOverruns)
	options.StaleAfter = cmp.Or(options.StaleAfter, DefaultStaleAfter)
	if options.Duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, options.Duration, errFinished)
		defer cancel()
	}
	m := newMachine(ctx, link, controller, options)
	for {
		stop := m.run(ctx)
		m.result.Reason, m.result.Cause = stop.reason, stop.Error()
		m.result.Safe = m.makeSafe(ctx, stop)
		passing := stop.reason == LinkLost || stop.reason == BadInputs || stop.reason == StaleInputs
		if !options.Resume || !passing || !m.result.Safe || !m.awaitInputs(ctx) {
			return m.result
		}
		m.result.Resumes++
		copy(m.loop.Image().Out, m.link.Safe())
		m.tell("the inputs are sound again, and control resumes")
	}
}

// makeSafe writes the safe values, and only then says why.
func (m *machine) makeSafe(ctx context.Context, why *tripError) bool {
	err := why.cause
	if m.link.Connected() {
		if err = m.link.Write(m.unhurried, m.link.Safe()); err == nil {
			m.tell(fmt.Sprintf("%v; the outputs are at their safe values", why))
			return true
		}
	}
	m.tell(fmt.Sprintf("%v; the outputs are as they were until the safe values can be written", why))
	// A machine that can be read and still refuses will not change its mind.
	for refusals := 0; refusals < 2 && err != nil && ctx.Err() == nil; {
		if err = m.link.Write(ctx, m.link.Safe()); err != nil && m.link.Connected() && m.link.Read(ctx, m.found) == nil {
			refusals++
		}
		if err != nil {
			pause(ctx)
		}
	}
	if err != nil {
		last, cancel := context.WithTimeout(m.unhurried, max(2*m.StaleAfter, 2*time.Second))
		defer cancel()
		err = m.link.Write(last, m.link.Safe())
	}
	if err != nil {
		m.tell(fmt.Sprintf("THE SAFE VALUES WERE NOT WRITTEN: %v", err))
		return false
	}
	// A write of the old connection may have lain in the device, and come last.
	time.Sleep(retryInterval)
	if m.link.Connected() {
		_ = m.link.Write(m.unhurried, m.link.Safe()) // they have been confirmed once
	}
	m.tell("the link is back, and the outputs are at their safe values")
	return true
}

// awaitInputs keeps the outputs safe until the inputs are sound, and reports
// whether they are. The machine may restart meanwhile, so it writes anew.
func (m *machine) awaitInputs(ctx context.Context) bool {
	for pause(ctx) {
		call := ctx
		if m.link.Connected() {
			call = m.unhurried
		}
		if m.result.Safe = m.link.Write(call, m.link.Safe()) == nil; m.result.Safe && m.read() == nil {
			return true
		}
	}
	return false
}

// pause waits before another attempt, and reports whether to make one.
func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryInterval):
		return true
	}
}
