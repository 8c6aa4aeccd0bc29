package control

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// An output that does not read back as written for this long, this often, is
// being written by something else too.
const (
	readBackDelay = 250 * time.Millisecond
	readBackDoubt = 5
)

// machine is the process of a scan loop, and watches over each scan.
type machine struct {
	Options
	link       Link
	controller scan.Decider
	loop       scan.Loop
	result     Result

	// unhurried lets a request finish, so that the connection is still there for
	// the safe values when the caller's context ends.
	unhurried context.Context

	origin   time.Time     // of Start
	lost     time.Duration // by the controller's clock, while suspended
	resuming bool
	found    tag.Image

	began, lastBegan time.Time // of this scan and the one before
	late             time.Duration
	overruns         int // in a row

	heartbeats []time.Duration
	beats      []beat

	written   []tag.Value
	writtenAt time.Time
	doubts    int
}

// beat is an input's last change.
type beat struct {
	value tag.Value
	at    time.Time
}

func newMachine(ctx context.Context, link Link, controller scan.Decider, options Options) *machine {
	m := &machine{
		Options: options, link: link, controller: controller, unhurried: context.WithoutCancel(ctx),
		origin: time.Now(), found: link.Tags().NewImage(), heartbeats: link.Heartbeats(),
	}
	m.beats = slices.Repeat([]beat{{at: m.origin}}, len(m.heartbeats))
	m.loop = scan.Loop{Tags: link.Tags(), Period: options.Period, Process: m, Decider: m, Pace: scan.Live}
	copy(m.loop.Image().Out, link.Safe())
	copy(m.loop.Image().Out, options.Outputs)
	m.loop.Late = func(by time.Duration) error {
		m.late = by
		return nil
	}
	return m
}

func (m *machine) tell(message string) {
	if m.Tell != nil {
		m.Tell(m.Start+time.Since(m.origin).Round(time.Millisecond), message)
	}
}

// run scans until there is a reason to stop.
func (m *machine) run(ctx context.Context) *tripError {
	if m.resuming = m.result.Resumes > 0; m.resuming {
		m.lost = (time.Since(m.origin) - m.loop.Next()).Truncate(m.Period)
		m.lost = max(m.lost, 0)
	}
	m.began, m.overruns, m.written = time.Now(), 0, nil
	err := m.loop.Run(ctx, scan.Forever)
	if stop, ok := errors.AsType[*tripError](err); ok {
		return stop
	}
	switch {
	case errors.Is(context.Cause(ctx), errFinished):
		return &tripError{Finished, errFinished}
	case ctx.Err() != nil:
		return trip(Interrupted, "control was interrupted")
	}
	return &tripError{Fault, err}
}

// failure tells a lost link from a machine that answers.
func (m *machine) failure(answered Reason, err error) error {
	if m.link.Connected() {
		return &tripError{answered, err}
	}
	return trip(LinkLost, "the link is lost: %w", err)
}

func (m *machine) read() error {
	if err := m.link.Read(m.unhurried, m.found); err != nil {
		return m.failure(BadInputs, err)
	}
	now := time.Now()
	for i, limit := range m.heartbeats {
		switch b := &m.beats[i]; {
		case limit == 0:
		case m.found.In[i] != b.value:
			*b = beat{m.found.In[i], now}
		case now.Sub(b.at) > limit:
			return trip(StaleInputs, "the inputs are stale: the heartbeat %q has stood still for more than %v", m.link.Tags().Inputs[i].Name, limit)
		}
	}
	return nil
}

func (m *machine) Sense(_ time.Duration, in []tag.Value) error {
	m.lastBegan, m.began = m.began, time.Now()
	if err := m.read(); err != nil {
		return err
	}
	copy(in, m.found.In)
	m.checkReadBack()
	return nil
}

// Scan turns a panic into a fault, so that the safe values are still written.
func (m *machine) Scan(now time.Duration, image tag.Image) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return m.controller.Scan(m.Start+now, image)
}

func (m *machine) Actuate(now time.Duration, out []tag.Value) error {
	if blind := time.Since(m.lastBegan); blind > m.Period+m.StaleAfter {
		return trip(StaleInputs, "the inputs are stale: the scan was held up for %v", blind.Round(time.Millisecond))
	}
	if err := m.link.Write(m.unhurried, out); err != nil {
		// A gateway that has lost its machine refuses too, but then cannot be read.
		if m.link.Connected() {
			if unread := m.read(); unread != nil {
				return unread
			}
		}
		return m.failure(Refused, err)
	}
	took := time.Since(m.began)
	if !slices.Equal(out, m.written) {
		m.written, m.writtenAt = append(m.written[:0], out...), time.Now()
	}
	if m.result.Scans++; m.Observe != nil {
		m.Observe(tag.Row{Time: m.Start + m.lost + now, Image: m.loop.Image(), AfterGap: m.resuming})
	}
	if m.resuming = false; m.late < m.Period && took <= m.Period {
		m.overruns = 0
		return nil
	}
	m.result.Overruns++
	if m.overruns++; m.overruns >= m.MaxOverruns {
		return trip(Overruns, "%d scans in a row overran the period of %v; the last started %v late and took %v",
			m.overruns, m.Period, m.late.Round(100*time.Microsecond), took.Round(100*time.Microsecond))
	}
	return nil
}

func (m *machine) checkReadBack() {
	if m.written == nil || time.Since(m.writtenAt) < readBackDelay {
		return
	}
	for i, v := range m.written {
		if m.found.Out[i] != v {
			if m.doubts++; m.doubts == readBackDoubt {
				m.tell(fmt.Sprintf("%q does not keep the value that is written to it; is the old PLC still running?", m.link.Tags().Outputs[i].Name))
			}
			return
		}
	}
}
