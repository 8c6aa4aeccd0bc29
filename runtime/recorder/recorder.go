package recorder

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

const (
	// MinPeriod is the shortest period that a recorder may have.
	MinPeriod = 100 * time.Microsecond

	// MaxListed is how many causality errors [Errors] lists by time.
	MaxListed = 1000

	// wander is the share by which the recorder's cycles differ from their
	// period, which keeps it out of step with the PLC.
	wander = 0.05

	// periodsPerSkew sets the default skew.
	periodsPerSkew = 25
)

// Clock describes a recorder's timing.
type Clock struct {
	// Period is the time from one sample to the next.
	Period time.Duration

	// Skew is the longest time by which a sample's outputs are read before or
	// after its inputs. A share Skew/(4·Period) of the output changes comes
	// early, and as many late. If it is 0, that share is 1%.
	Skew time.Duration
}

// Errors counts the output changes that were logged apart from the input
// change of their own scan.
type Errors struct {
	Early   int           `json:"early"` // the causality errors
	Late    int           `json:"late"`
	EarlyAt []tag.Seconds `json:"early_at"` // the times of the first early rows
}

// Recorder is a [scan.Observer] that passes on its own samples in place of the
// scans. They are stamped by its own clock.
type Recorder struct {
	clock Clock
	rand  *rand.Rand
	to    []scan.Observer

	terminals tag.Image // as the latest scan left them
	started   bool

	// The sample being taken. Each reading takes the whole image, so that the
	// two can be compared.
	stamp           time.Duration
	inputs, outputs reading
	errors          Errors
}

type reading struct {
	at    time.Duration // by the PLC's clock
	taken bool
	image tag.Image
}

// New returns a recorder that hands its samples to the given observers.
func New(tags tag.Table, clock Clock, seed uint64, to ...scan.Observer) (*Recorder, error) {
	if clock.Period < MinPeriod {
		return nil, fmt.Errorf("the recorder's period must be at least %v", MinPeriod)
	}
	if clock.Skew < 0 || clock.Skew > clock.Period/3 {
		return nil, errors.New("the recorder's skew can be at most a third of its period")
	}
	clock.Skew = cmp.Or(clock.Skew, clock.Period/periodsPerSkew)
	return &Recorder{
		clock: clock, rand: rand.New(rand.NewPCG(seed, uint64(clock.Period))), to: to,
		terminals: tags.NewImage(),
		inputs:    reading{image: tags.NewImage()},
		outputs:   reading{image: tags.NewImage()},
		errors:    Errors{EarlyAt: make([]tag.Seconds, 0, MaxListed)},
	}, nil
}

// Observe takes the samples that fell due since the last scan.
func (r *Recorder) Observe(now time.Duration, image tag.Image) error {
	for r.started {
		r.inputs.take(now, r.terminals)
		r.outputs.take(now, r.terminals)
		if !r.inputs.taken || !r.outputs.taken {
			break
		}
		if err := r.emit(); err != nil {
			return err
		}
	}
	r.terminals.CopyFrom(image)
	r.started = true
	return nil
}

func (s *reading) take(now time.Duration, terminals tag.Image) {
	if !s.taken && s.at < now {
		s.image.CopyFrom(terminals)
		s.taken = true
	}
}

// emit passes on the finished sample, and times the next.
func (r *Recorder) emit() error {
	in, out := &r.inputs, &r.outputs
	switch {
	case slices.Equal(in.image.In, out.image.In) || slices.Equal(in.image.Out, out.image.Out):
	case out.at < in.at:
		r.errors.Late++
	default:
		if r.errors.Early++; len(r.errors.EarlyAt) < MaxListed {
			r.errors.EarlyAt = append(r.errors.EarlyAt, tag.Seconds(r.stamp))
		}
	}
	for _, o := range r.to {
		if err := o.Observe(r.stamp, tag.Image{In: in.image.In, Out: out.image.Out}); err != nil {
			return err
		}
	}
	r.stamp += r.clock.Period
	in.at += r.clock.Period + r.within(time.Duration(wander*float64(r.clock.Period)))
	out.at = in.at + r.within(r.clock.Skew)
	in.taken, out.taken = false, false
	return nil
}

// within draws a time evenly from -limit to limit.
func (r *Recorder) within(limit time.Duration) time.Duration {
	return time.Duration(r.rand.Int64N(2*int64(limit)+1)) - limit
}

// Errors returns the errors made so far.
func (r *Recorder) Errors() Errors {
	e := r.errors
	e.EarlyAt = slices.Clone(e.EarlyAt)
	return e
}
