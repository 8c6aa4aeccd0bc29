package session

import (
	"context"
	"errors"
	"time"

	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/tag"
)

const (
	samplePeriod = 20 * time.Millisecond
	gaugePeriod  = 100 * time.Millisecond
	backlog      = 1024            // samples that can wait for a frame
	silence      = 2 * time.Second // without a sample, after which the link counts as down
)

var errSilent = errors.New("the link is down, and this is the last that was seen; trying to connect again")

// Follower shows a live system, to which it never writes.
type Follower struct {
	state   State
	samples chan sample
	quiet   time.Duration // since the last sample
	stop    context.CancelFunc
}

type sample struct {
	tag.Row
	gauges map[string]float64
}

// Follow connects to a URL and waits for the first sample.
func Follow(ctx context.Context, url string, options link.Options) (*Follower, error) {
	l, err := link.Open(ctx, url, options)
	if err != nil {
		return nil, err
	}
	f := &Follower{samples: make(chan sample, backlog)}
	f.state = State{Title: url, Tags: l.Tags(), Trace: newTrace(l.Tags(), liveEdges)}
	served, err := l.Plant(ctx)
	gauged := err == nil
	if gauged {
		f.state.Title = served.Name + " at " + url
	}
	ctx, f.stop = context.WithCancel(ctx)
	go f.sample(ctx, l, gauged)
	first, ok := <-f.samples
	if !ok {
		return nil, ctx.Err()
	}
	f.take(first)
	return f, nil
}

// sample owns the link, until the context ends.
func (f *Follower) sample(ctx context.Context, l *link.Link, gauged bool) {
	defer close(f.samples)
	defer l.Close() //nolint:errcheck // it is only read
	tap := l.Tap(ctx, link.Sampling{Period: samplePeriod, GapAfter: silence})
	var gaugesDue time.Duration
	for row, err := tap.Next(); err == nil; row, err = tap.Next() {
		s := sample{Row: row}
		if s.Image = row.Clone(); gauged && row.Time >= gaugesDue {
			served, _ := l.Plant(ctx) // the tap will notice a broken link
			s.gauges, gaugesDue = served.Gauges, row.Time+gaugePeriod
		}
		select {
		case f.samples <- s:
		case <-ctx.Done():
		}
	}
}

// Close ends the connection.
func (f *Follower) Close() {
	f.stop()
	for range f.samples { // until the sampler has closed the link
	}
}

// State implements [Session].
func (f *Follower) State() *State { return &f.state }

// Advance implements [Session]. It takes in the samples that have come.
func (f *Follower) Advance(elapsed time.Duration) {
	if f.quiet += elapsed; f.quiet > silence {
		f.state.Err = errSilent
	}
	for range len(f.samples) {
		f.take(<-f.samples)
	}
}

func (f *Follower) take(s sample) {
	if s.AfterGap {
		f.state.Trace.addGap(f.state.Now)
	}
	f.state.Now, f.state.Err, f.quiet = s.Time, nil, 0
	f.state.Trace.add(s.Time, s.Image)
	if s.gauges != nil {
		f.state.Gauges = s.gauges
	}
}
