package link

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// The defaults of [Sampling].
const (
	DefaultPeriod   = 10 * time.Millisecond
	DefaultGapAfter = 250 * time.Millisecond
)

// retryInterval is the pause between attempts to connect again.
const retryInterval = 200 * time.Millisecond

// Sampling says how a link is tapped. The zero value takes the defaults, and
// goes on until the context ends.
type Sampling struct {
	Period   time.Duration
	Duration time.Duration

	// GapAfter is how late a sample may come before the time that was not seen
	// counts as a gap.
	GapAfter time.Duration

	// GapIfUncaused marks a gap also where a sample was left out and an output
	// has changed with no Boolean input, as the cause may be a pulse of that time.
	GapIfUncaused bool
}

// Tap samples a link, as a [tag.Stream] with a row for every sample, changed
// or not. While the link is down or a heartbeat stands still it waits, and the
// row that follows has AfterGap set. It tells the link's Warn of each loss and recovery.
type Tap struct {
	link     *Link
	ctx      context.Context
	sampling Sampling

	origin time.Time
	due    time.Duration // of the next sample
	seen   time.Duration // when the last one was asked for
	pace   time.Duration // the usual time from then to the next one's answer
	row    tag.Row
	down   bool
	stats  Stats
	runs   []run // of each tag
	beats  heartbeats
}

// run is how long a tag has held its value.
type run struct {
	value  tag.Value
	single bool // it changed in the last sample
	warned bool
}

// Stats counts what a tap has done.
type Stats struct {
	Samples int `json:"samples"`
	Missed  int `json:"missed_samples"` // outside gaps
	Gaps    int `json:"gaps"`

	// TooFast names the Booleans that held a value for one sample only. Shorter
	// pulses of theirs may have been missed.
	TooFast []string `json:"too_fast"`
}

// Tap starts sampling. Its stream ends with [io.EOF] when ctx does.
func (l *Link) Tap(ctx context.Context, s Sampling) *Tap {
	s.Period, s.GapAfter = cmp.Or(s.Period, DefaultPeriod), cmp.Or(s.GapAfter, DefaultGapAfter)
	return &Tap{
		link: l, ctx: ctx, sampling: s, origin: time.Now(),
		row: tag.Row{Image: l.table.NewImage()}, runs: make([]run, len(l.entries)), stats: Stats{TooFast: []string{}},
		beats: watchHeartbeats(l.file.Inputs, time.Now()),
	}
}

// Tags returns the link's tags.
func (t *Tap) Tags() tag.Table { return t.link.table }

// Stats returns the counts so far.
func (t *Tap) Stats() Stats { return t.stats }

// Down reports whether the last attempt to sample failed.
func (t *Tap) Down() bool { return t.down }

// Next waits for the next sample.
func (t *Tap) Next() (tag.Row, error) {
	for {
		if limit := t.sampling.Duration; limit > 0 && t.due > limit || !t.wait() {
			return tag.Row{}, io.EOF
		}
		asked := time.Since(t.origin)
		err := t.read()
		if err == nil {
			err = t.beats.check(t.row.In, time.Now())
		}
		switch {
		case err == nil:
			return t.accept(asked), nil
		case t.ctx.Err() != nil:
			return tag.Row{}, io.EOF
		case !t.down:
			t.link.options.Warn(fmt.Sprintf("a gap starts at %s s: %v", tag.Seconds(t.row.Time), err))
		}
		pause := retryInterval
		if t.link.Connected() {
			pause = t.sampling.Period // a slower pace could keep step with a heartbeat
		}
		t.down, t.due = true, time.Since(t.origin)+pause
	}
}

func (t *Tap) wait() bool {
	timer := time.NewTimer(time.Until(t.origin.Add(t.due)))
	defer timer.Stop()
	select {
	case <-t.ctx.Done():
		return false
	case <-timer.C:
		return true
	}
}

// read lets a request on a sound connection finish, so that the session can be
// closed in good order, but cuts a reconnection short when the time is up.
func (t *Tap) read() error {
	ctx := t.ctx
	if t.link.Connected() {
		ctx = context.WithoutCancel(ctx)
	} else if limit := t.sampling.Duration; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, t.origin.Add(limit))
		defer cancel()
	}
	return t.link.Read(ctx, t.row.Image)
}

// accept stamps a sample with the period in which its answer came. Every stamp
// but the first lies a millisecond past that grid, by which a reader of the log
// knows that these are not the PLC's own scans, and that delays in it jitter.
func (t *Tap) accept(asked time.Duration) tag.Row {
	now, period := time.Since(t.origin), t.sampling.Period
	if t.stats.Samples == 0 {
		t.origin, now, asked = t.origin.Add(now), 0, 0
	} else {
		t.row.AfterGap = t.down || t.missedTooMuch(now-t.seen)
		t.row.Time = now.Truncate(period) + min(time.Millisecond, period/2)
	}
	switch {
	case t.row.AfterGap && t.down:
		t.link.options.Warn(fmt.Sprintf("the link is back at %s s", tag.Seconds(t.row.Time)))
		t.stats.Gaps++
	case t.row.AfterGap:
		t.link.options.Warn(fmt.Sprintf("a gap ends at %s s: there was no sample for %v", tag.Seconds(t.row.Time), (now - t.seen).Round(time.Millisecond)))
		t.stats.Gaps++
	default:
		t.stats.Missed += int(max(now-t.due, 0) / period)
	}
	t.watchPulses(t.stats.Samples > 0 && !t.row.AfterGap)
	t.stats.Samples++
	t.down, t.seen, t.due = false, asked, now.Truncate(period)+period
	return t.row
}

// missedTooMuch reports whether the time for which the tap was blind before
// the new sample is a gap.
func (t *Tap) missedTooMuch(blind time.Duration) bool {
	const smoothing = 16
	if blind > t.sampling.Period+t.sampling.GapAfter {
		return true
	}
	usual := cmp.Or(t.pace, blind)
	t.pace = usual + (blind-usual)/smoothing
	if !t.sampling.GapIfUncaused || blind < usual+t.sampling.Period {
		return false
	}
	for i, r := range t.runs { // the inputs come first
		if output := i >= len(t.row.In); t.row.At(i) != r.value && (output || t.link.entries[i].Size() == tag.Bit) {
			return output
		}
	}
	return false
}

func (t *Tap) watchPulses(continuous bool) {
	const mostWarnings = 10
	for i := range t.runs {
		r, v := &t.runs[i], t.row.At(i)
		changed := continuous && v != r.value
		if e := &t.link.entries[i]; changed && r.single && !r.warned && e.Size() == tag.Bit {
			r.warned, t.stats.TooFast = true, append(t.stats.TooFast, e.Name)
			if len(t.stats.TooFast) <= mostWarnings {
				t.link.options.Warn(fmt.Sprintf("%q changes too fast for a sample every %v: at %s s it held a value for one sample only, and may have had pulses that none saw",
					e.Name, t.sampling.Period, tag.Seconds(t.row.Time)))
			}
		}
		r.value, r.single = v, changed
	}
}
