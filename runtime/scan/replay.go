package scan

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// MaxScansBetweenRows bounds the work that one row of a log can ask for. At
// 20 ms it is more than three weeks without a change.
const MaxScansBetweenRows = 100_000_000

// Replay runs a controller on the inputs of a log, in constant memory.
//
// It scans at each row's time, and once a period from there to the next row,
// so a log whose stamps lie on no grid loses no change. It does not scan across
// a gap.
type Replay struct {
	// Observers see each scan as an image of [Replay.Tags].
	Observers []Observer

	log     tag.Stream
	period  time.Duration
	decider wired
	tags    tag.Table
	image   tag.Image

	referee        *Referee
	inLog, inImage []int // where each compared output lies
	expected       tag.Image
	got            []tag.Value
	agreed         bool
	result         Replayed
}

// Replayed is the result of a replay. Its agreement covers the outputs that
// both the log and the controller have, which may be none.
type Replayed struct {
	Agreement
	Rows        int64    `json:"rows"`
	Gaps        int      `json:"gaps"`
	NotCompared []string `json:"not_compared"` // the log's outputs that the controller lacks
}

// NewReplay prepares to run a decider, which has its own tags and period.
func NewReplay(d Decider, own tag.Table, period time.Duration, log tag.Stream) (*Replay, error) {
	if period <= 0 {
		return nil, errors.New("the scan period must be above zero")
	}
	logged := log.Tags()
	in, err := locate(own.Inputs, logged.Inputs, "input", "log")
	if err != nil {
		return nil, err
	}
	r := &Replay{
		log: log, period: period,
		decider: wired{inner: d, image: own.NewImage(), in: in},
		tags:    tag.Table{Inputs: logged.Inputs, Outputs: slices.Clone(own.Outputs)},
		result:  Replayed{NotCompared: []string{}},
	}
	compared := tag.Table{Inputs: logged.Inputs}
	for i, t := range own.Outputs {
		if at := tag.Match(logged.Outputs, t); at >= 0 {
			r.tags.Outputs[i] = logged.Outputs[at]
			compared.Outputs = append(compared.Outputs, logged.Outputs[at])
			r.inLog, r.inImage = append(r.inLog, at), append(r.inImage, i)
		}
	}
	for i, t := range logged.Outputs {
		if !slices.Contains(r.inLog, i) {
			r.result.NotCompared = append(r.result.NotCompared, t.Name)
		}
	}
	if len(logged.Outputs) > 0 && len(compared.Outputs) == 0 {
		return nil, fmt.Errorf("the controller's tags do not fit the log: it writes %s, and the log has %s", listed(own.Outputs), listed(logged.Outputs))
	}
	r.referee, r.expected, r.got = NewReferee(compared), compared.NewImage(), make([]tag.Value, len(compared.Outputs))
	r.image = tag.Image{In: r.expected.In, Out: r.decider.image.Out}
	return r, nil
}

// Tags returns the log's inputs and the controller's outputs.
func (r *Replay) Tags() tag.Table { return r.tags }

// Agreed tells an observer whether the present scan's outputs are the log's.
func (r *Replay) Agreed() bool { return r.agreed }

// Run replays the log from its first row to its last.
func (r *Replay) Run(ctx context.Context) (Replayed, error) {
	var last time.Duration
	for {
		row, err := r.log.Next()
		if errors.Is(err, io.EOF) {
			r.result.Agreement = r.referee.Agreement()
			return r.result, nil
		}
		if err == nil && r.result.Rows > 0 {
			err = r.bridge(ctx, last, row)
		}
		if err != nil {
			return Replayed{}, err
		}
		copy(r.expected.In, row.In)
		for i, from := range r.inLog {
			r.expected.Out[i] = row.Out[from]
		}
		if err := r.scan(ctx, row.Time); err != nil {
			return Replayed{}, err
		}
		r.result.Rows++
		last = row.Time
	}
}

// bridge runs the scans between the row at last and the next one.
func (r *Replay) bridge(ctx context.Context, last time.Duration, next tag.Row) error {
	if next.AfterGap {
		r.result.Gaps++
		for _, o := range r.Observers {
			if log, ok := o.(interface{ Gap() error }); ok {
				if err := log.Gap(); err != nil {
					return err
				}
			}
		}
		return nil
	}
	if (next.Time-last)/r.period > MaxScansBetweenRows {
		return fmt.Errorf("line %d of the log lies more than the limit of %d scans of %v after the row before; check its time, or mark a gap with the line \"# gap\"",
			next.Line, MaxScansBetweenRows, r.period)
	}
	for now := last + r.period; now < next.Time; now += r.period {
		if err := r.scan(ctx, now); err != nil {
			return err
		}
	}
	return nil
}

func (r *Replay) scan(ctx context.Context, now time.Duration) error {
	if r.referee.tally.Scans%scansPerCheck == 0 && ctx.Err() != nil {
		return ctx.Err()
	}
	if err := r.decider.Scan(now, r.image); err != nil {
		return stopped(now, err)
	}
	for i, from := range r.inImage {
		r.got[i] = r.image.Out[from]
	}
	r.agreed = r.referee.Judge(now, r.expected, r.got)
	for _, o := range r.Observers {
		if err := o.Observe(now, r.image); err != nil {
			return err
		}
	}
	return nil
}
