package monitor

import (
	"context"
	"errors"
	"io"
	"time"
)

// followTick is how often the clock of a silent source is moved on.
const followTick = 100 * time.Millisecond

// Follow checks a log that is still being written, until it ends or the
// context does; neither is an error. While nothing arrives, the log's clock is
// taken to run on with the wall clock, so that a stall is raised all the same.
//
// A read that is under way when the context ends is left to finish by itself.
func (c *Checker) Follow(ctx context.Context, log *Log) error {
	type delivery struct {
		batch
		err error
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// Two batches go round, so that one is read while the other is checked.
	full, empty := make(chan *delivery, 2), make(chan *delivery, 2)
	empty <- new(delivery)
	empty <- new(delivery)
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

	order := c.begin()
	defer c.end(order)
	c.locked(func() { c.restart(0) })
	ticker := time.NewTicker(followTick)
	defer ticker.Stop()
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
		case <-ticker.C:
			if silence := time.Since(heard); silence >= order.window && len(full) == 0 {
				c.locked(func() {
					c.take(order.flush())
					c.advance(order.released + silence)
				})
			}
		}
	}
}
