package testbed

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/tag"
)

// Link reads a live PLC's tags, and writes its inputs.
type Link interface {
	Tags() tag.Table
	Read(ctx context.Context, image tag.Image) error
	Write(ctx context.Context, inputs []tag.Value) error
}

// Bench is a live PLC with no plant, whose inputs experiments write.
//
// An answer comes some scans after its cause, and a learner would take that for
// a timer. So an output that changes within Settle of a write is logged in the
// write's row.
type Bench struct {
	Link   Link
	Period time.Duration
	Settle time.Duration

	log    tag.Recording
	origin time.Time
	image  tag.Image
	first  []tag.Value   // the inputs as they were found
	cause  int           // the row of the latest write
	wrote  time.Duration // when that write had been made

	stop func() // ends the watch that follows a run
	lost error
}

// Traits implements [refine.Target].
func (b *Bench) Traits() refine.Traits {
	return refine.Traits{Tags: b.Link.Tags(), Period: b.Period, Settle: b.Settle}
}

// Run implements [refine.Target]. The PLC runs on while the learner thinks, so
// its outputs are logged from one run to the next as well.
func (b *Bench) Run(ctx context.Context, holds []refine.Hold) (*tag.Recording, error) {
	err := b.pause()
	if b.first == nil {
		if err := b.begin(ctx); err != nil {
			return nil, err
		}
	}
	for _, h := range holds {
		if err == nil {
			err = b.write(ctx, h.Inputs)
		}
		if err == nil {
			err = b.watch(ctx, b.now()+max(time.Duration(h.Scans)*b.Period, b.Settle))
		}
	}
	log := b.log
	log.Rows = nil
	for _, row := range b.log.Rows {
		log.Append(row)
	}
	if err == nil {
		log.Append(tag.Row{Time: b.stamp(), Image: log.Rows[len(log.Rows)-1].Image})
		b.idle(ctx)
	}
	return &log, err
}

// Close gives the inputs back the values that they had at first.
func (b *Bench) Close(ctx context.Context) error {
	_ = b.pause() // the write tells whether the link still works
	if b.first == nil {
		return nil
	}
	if err := b.Link.Write(ctx, b.first); err != nil {
		return fmt.Errorf("the PLC's inputs are as the last experiment left them: %w", err)
	}
	return nil
}

func (b *Bench) begin(ctx context.Context) error {
	b.log = tag.Recording{Tags: b.Link.Tags(), Period: b.Period, OffGrid: true}
	b.image = b.log.Tags.NewImage()
	if err := b.Link.Read(ctx, b.image); err != nil {
		return err
	}
	b.origin, b.first = time.Now(), append([]tag.Value{}, b.image.In...)
	b.log.Append(tag.Row{Image: b.image})
	return b.watch(ctx, b.Settle)
}

func (b *Bench) idle(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	b.stop = func() { cancel(); <-done }
	go func() {
		defer close(done)
		// A read that is cut short may cost the connection, so each is let finish.
		for ctx.Err() == nil && b.lost == nil {
			b.lost = b.watch(context.WithoutCancel(ctx), b.now()+b.Period)
		}
	}()
}

func (b *Bench) pause() error {
	if b.stop != nil {
		b.stop()
		b.stop = nil
	}
	return b.lost
}

func (b *Bench) now() time.Duration { return time.Since(b.origin) }

// stamp returns the time for a new row.
func (b *Bench) stamp() time.Duration {
	return max(b.now().Truncate(time.Millisecond), b.log.Rows[len(b.log.Rows)-1].Time+time.Millisecond)
}

func (b *Bench) write(ctx context.Context, inputs []tag.Value) error {
	last := b.log.Rows[len(b.log.Rows)-1]
	if slices.Equal(inputs, last.In) {
		return nil
	}
	if err := b.Link.Write(ctx, inputs); err != nil {
		return err
	}
	b.cause, b.wrote = len(b.log.Rows), b.now()
	b.log.Append(tag.Row{Time: b.stamp(), Image: tag.Image{In: inputs, Out: last.Out}})
	return nil
}

// watch samples the outputs twice a scan, and last at or after the time until.
func (b *Bench) watch(ctx context.Context, until time.Duration) error {
	for asked := time.Duration(-1); asked < until; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(b.Period / 2):
		}
		before := max(asked, b.wrote)
		asked = b.now()
		if err := b.Link.Read(ctx, b.image); err != nil {
			return err
		}
		b.note(before)
	}
	if !slices.Equal(b.image.In, b.log.Rows[len(b.log.Rows)-1].In) {
		return fmt.Errorf("the PLC does not keep the inputs that are written to it, or takes longer than %v to show them; disconnect whatever else drives them, or allow it more time to settle", b.Settle)
	}
	return nil
}

// note logs the outputs just read, which were still the old ones at time before.
func (b *Bench) note(before time.Duration) {
	last := b.log.Rows[len(b.log.Rows)-1]
	if slices.Equal(last.Out, b.image.Out) {
		return
	}
	if b.cause > 0 && b.cause == len(b.log.Rows)-1 && before < b.wrote+b.Settle {
		// An output that comes and goes again keeps a row for its going.
		earlier, returned := b.log.Rows[b.cause-1].Out, false
		for i, v := range b.image.Out {
			returned = returned || v != last.Out[i] && last.Out[i] != earlier[i]
		}
		if !returned {
			copy(last.Out, b.image.Out)
			return
		}
	}
	b.log.Append(tag.Row{Time: b.stamp(), Image: tag.Image{In: last.In, Out: b.image.Out}})
}
