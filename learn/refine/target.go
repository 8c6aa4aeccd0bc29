package refine

import (
	"context"
	"math"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/tag"
)

// Target is a controller that can be experimented on.
type Target interface {
	Traits() Traits

	// Run sets the inputs as the holds say, and returns the log, which has the
	// target's tags and period. If ctx ends it returns what it has, which may be
	// nil, with the error.
	Run(ctx context.Context, holds []Hold) (*tag.Recording, error)
}

// Traits say what a target is like.
type Traits struct {
	Tags   tag.Table
	Period time.Duration

	// Plant says that the inputs come from a plant, to which [Free] leaves them.
	// Sensed then marks, by position, the inputs that must always be left to it.
	Plant  bool
	Sensed []bool

	// Settle is above 0 for a live target, and is the longest that it takes to
	// answer. Such a target cannot be restarted, so each run goes on from the one
	// before and returns the log of them all, and no hold is shorter than this.
	Settle time.Duration
}

// Hold is a stretch of an experiment in which the inputs stay as they are.
type Hold struct {
	Inputs []tag.Value
	Scans  int64
}

// Free leaves an input to the plant.
const Free tag.Value = math.MinInt64

func scansOf(holds []Hold) (n int64) {
	for _, h := range holds {
		n += h.Scans
	}
	return n
}

// within returns the start of an experiment that takes up to that many scans.
func within(holds []Hold, scans int64) (start []Hold) {
	for _, h := range holds {
		if h.Scans = min(h.Scans, scans); h.Scans > 0 {
			start, scans = append(start, h), scans-h.Scans
		}
	}
	return start
}

// Blackbox returns a target that runs a controller from power-up, and looks at
// nothing but its inputs and outputs. A fault of the controller ends a run.
func Blackbox(c controller.Controller) Target { return blackbox{c} }

type blackbox struct{ controller controller.Controller }

func (b blackbox) Traits() Traits {
	return Traits{Tags: b.controller.Tags(), Period: b.controller.Period()}
}

func (b blackbox) Run(ctx context.Context, holds []Hold) (*tag.Recording, error) {
	running, err := b.controller.Start()
	if err != nil {
		return nil, err
	}
	log := &tag.Recording{Tags: b.controller.Tags(), Period: b.controller.Period()}
	image, scan, last := log.Tags.NewImage(), int64(0), scansOf(holds)-1
	for _, h := range holds {
		copy(image.In, h.Inputs)
		for end := scan + h.Scans; scan < end; scan++ {
			now, n := time.Duration(scan)*log.Period, len(log.Rows)
			if scan%4096 == 0 && ctx.Err() != nil {
				return log, ctx.Err()
			}
			if fault := running.Scan(now, image); fault != nil {
				return log, nil //nolint:nilerr // the log up to the fault is all that the run shows
			}
			if n == 0 || scan == last || !image.Equal(log.Rows[n-1].Image) {
				log.Append(tag.Row{Time: now, Image: image})
			}
		}
	}
	return log, nil
}
