package monitor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

// followTick is how often the clock of a silent source is moved on.
const followTick = 100 * time.Millisecond

// Read checks a log to its end. The log's stamps are the only clock, so the
// result is the same however fast it is read.
//
// A read that is under way when the context ends is left to finish by itself.
func (c *Checker) Read(ctx context.Context, log *Log) error {
	return cmp.Or(c.run(ctx, log, nil), ctx.Err())
}

// Follow is [Checker.Read] for a log that is still being written. While nothing
// arrives, the log's clock is taken to run on with the wall clock, so that a
// stall is raised all the same. The end of the context is no error.
func (c *Checker) Follow(ctx context.Context, log *Log) error {
	ticker := time.NewTicker(followTick)
	defer ticker.Stop()
	return c.run(ctx, log, ticker.C)
}

// delivery is what one read brought.
type delivery struct {
	batch
	err error
}

// run checks a log, which is live if there are ticks.
func (c *Checker) run(ctx context.Context, log *Log, ticks <-chan time.Time) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	full, empty := c.startReading(ctx, log, ticks != nil)
	order := &sequencer{window: c.options.Reorder, counts: &c.counts}
	c.locked(func() {
		c.begun = never
		c.restart(0)
	})
	defer c.locked(func() {
		c.take(order.finish())
		c.conclude()
		c.lastLook()
	})
	for heard := time.Now(); ; {
		select {
		case <-ctx.Done():
			return c.fits(log)
		case d := <-full:
			c.takeBatch(order, &d.batch)
			if errors.Is(d.err, io.EOF) {
				return c.fits(log)
			} else if d.err != nil {
				return d.err
			}
			if len(d.records) > 0 {
				heard = time.Now()
			}
			empty <- d
		case <-ticks:
			if silence := time.Since(heard); silence >= order.window && len(full) == 0 {
				c.locked(func() {
					c.take(order.flush())
					c.advance(order.released + silence)
				})
			}
		}
	}
}

// startReading sends a few batches round, so that one is read while another
// is checked.
func (c *Checker) startReading(ctx context.Context, log *Log, live bool) (<-chan *delivery, chan<- *delivery) {
	const batches = 4
	full, empty := make(chan *delivery, batches), make(chan *delivery, batches)
	for range batches {
		empty <- &delivery{batch: batch{live: live}}
	}
	go func() {
		for err := error(nil); err == nil; {
			select {
			case d := <-empty:
				err = log.read(&d.batch, c.symbols)
				d.err = err
				full <- d
			case <-ctx.Done():
				return
			}
		}
	}()
	return full, empty
}

func (c *Checker) takeBatch(order *sequencer, b *batch) {
	c.locked(func() {
		if len(b.records) > 0 {
			c.notation = b.notation
		}
		c.counts.add(b.counts)
		c.take(order.sort(b))
	})
}

// fits refuses a log of another plant, which must not pass for a sound one.
func (c *Checker) fits(log *Log) error {
	if counts := c.Counts(); counts.Unknown > 0 && counts.Unknown == counts.Records {
		return fmt.Errorf("%s: none of its symbols, such as %q, is in the model", log.name, counts.UnknownSymbols[0])
	}
	return nil
}
