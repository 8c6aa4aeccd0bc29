package rack

import (
	"sync"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Layout says what a rack holds. Its points are numbered through the inputs,
// the outputs and the gauges, in that order.
type Layout struct {
	Name   string // of the scenario or the controller that is served
	Tags   tag.Table
	Gauges []Gauge

	// Writable is the side that clients may write: the outputs of a plant, or
	// the inputs of a controller on a bench.
	Writable tag.Area
}

// Gauge is a piece of plant state that no controller senses.
type Gauge struct{ Name, Unit string }

// Reading is a point's value, and when it took that value.
type Reading struct {
	Point int
	Value tag.Value // of a tag
	Level float64   // of a gauge
	Time  time.Time
}

// journalLength is how many changes a rack remembers.
const journalLength = 1 << 16

// Rack is safe for concurrent use.
type Rack struct {
	layout   Layout
	from, to int // the writable points

	mu      sync.RWMutex
	points  []Reading
	written time.Time // when a client last wrote
	journal []Reading // a ring
	changes uint64
}

// New returns a rack with every value 0.
func New(layout Layout) *Rack {
	inputs, tags := len(layout.Tags.Inputs), len(layout.Tags.Inputs)+len(layout.Tags.Outputs)
	r := &Rack{layout: layout, points: make([]Reading, tags+len(layout.Gauges))}
	switch layout.Writable {
	case tag.Input:
		r.to = inputs
	case tag.Output:
		r.from, r.to = inputs, tags
	}
	now := time.Now()
	for i := range r.points {
		r.points[i] = Reading{Point: i, Time: now}
	}
	return r
}

// Layout returns what the rack holds.
func (r *Rack) Layout() Layout { return r.layout }

// Writable reports whether clients may write a point.
func (r *Rack) Writable(point int) bool { return r.from <= point && point < r.to }

// Publish shows clients the values of one scan, all at once. From a client's
// first write on, the writable side is the clients' and is left as it is.
func (r *Rack) Publish(at time.Time, image tag.Image, gauges []float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	tags := len(image.In) + len(image.Out)
	for i := range tags {
		if r.written.IsZero() || !r.Writable(i) {
			r.set(Reading{Point: i, Value: image.At(i), Time: at})
		}
	}
	for i, level := range gauges {
		r.set(Reading{Point: tags + i, Level: level, Time: at})
	}
}

// Take copies the writable side to values if a client has ever written, and
// reports whether one has.
func (r *Rack) Take(values []tag.Value) bool {
	r.mu.RLock()
	defer r.mu.RUnlock()
	if r.written.IsZero() {
		return false
	}
	for i, p := range r.points[r.from:r.to] {
		values[i] = p.Value
	}
	return true
}

// Expire sets the writable side to 0 if no client has written since a time.
// It reports whether that changed a value.
func (r *Rack) Expire(since time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.written.IsZero() || r.written.After(since) {
		return false
	}
	before, now := r.changes, time.Now()
	for i := r.from; i < r.to; i++ {
		r.set(Reading{Point: i, Time: now})
	}
	return r.changes != before
}

// Write sets the points and values of a client's request, all at once. The
// caller has checked that each is [Rack.Writable].
func (r *Rack) Write(values []Reading) {
	if len(values) == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.written = time.Now()
	for _, v := range values {
		r.set(Reading{Point: v.Point, Value: v.Value, Time: r.written})
	}
}

func (r *Rack) set(to Reading) {
	if p := r.points[to.Point]; p.Value == to.Value && p.Level == to.Level {
		return
	}
	r.points[to.Point] = to
	if len(r.journal) < journalLength {
		r.journal = append(r.journal, to)
	} else {
		r.journal[r.changes%journalLength] = to
	}
	r.changes++
}

// Cursor is a place in a rack's history.
type Cursor uint64

// Snapshot returns every point as it is now, reusing buffer's memory.
func (r *Rack) Snapshot(buffer []Reading) ([]Reading, Cursor) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return append(buffer[:0], r.points...), Cursor(r.changes)
}

// Changes returns the changes between two places, oldest first, unless the
// rack no longer remembers them all.
func (r *Rack) Changes(from, to Cursor) (changes []Reading, ok bool) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	if r.changes-uint64(from) > journalLength {
		return nil, false
	}
	for n := from; n < to; n++ {
		changes = append(changes, r.journal[n%journalLength])
	}
	return changes, true
}
