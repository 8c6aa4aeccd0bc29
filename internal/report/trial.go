package report

import (
	"context"
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Trial is a controller's replay of one log, with every change kept.
type Trial struct {
	Name string
	scan.Replayed

	log      tap
	period   time.Duration
	written  []tag.Tag // the controller's outputs
	model    []wave    // for each of them
	mismatch wave      // 1 where any output differs
}

// tap passes a log on, and keeps its changes.
type tap struct {
	tag.Stream
	waves        []wave // in the order of [tag.Table.All]
	gaps         wave
	origin, last time.Duration
	started      bool
}

// Next notes a row as the replay takes it.
func (t *tap) Next() (tag.Row, error) {
	row, err := t.Stream.Next()
	if err != nil {
		return row, err
	}
	if !t.started {
		t.origin, t.started = row.Time, true
	}
	if row.AfterGap {
		t.gaps.set(t.last-t.origin, 1)
	}
	t.gaps.set(row.Time-t.origin, 0)
	for i := range t.waves {
		t.waves[i].set(row.Time-t.origin, row.At(i))
	}
	t.last = row.Time
	return row, nil
}

// Try replays a log. Messages and the page call it name.
func Try(ctx context.Context, c controller.Controller, period time.Duration, log tag.Stream, name string) (*Trial, error) {
	running, err := c.Start()
	if err != nil {
		return nil, err
	}
	t := &Trial{Name: name, period: period, log: tap{Stream: log, waves: make([]wave, len(log.Tags().All()))}}
	replay, err := scan.NewReplay(running, c.Tags(), period, &t.log)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t.written = replay.Tags().Outputs
	t.model = make([]wave, len(t.written))
	replay.Observers = []scan.Observer{scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		now -= t.log.origin
		for i, v := range image.Out {
			t.model[i].set(now, v)
		}
		t.mismatch.set(now, tag.Bool(!replay.Agreed()))
		return nil
	})}
	t.Replayed, err = replay.Run(ctx)
	return t, err
}

// Span returns the time from the log's first row to its last.
func (t *Trial) Span() tag.Seconds { return tag.Seconds(t.log.last - t.log.origin) }
