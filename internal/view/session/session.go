package session

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// Session is something to watch: a [*Run], a [*Lesson], a [*Playback] or a
// [*Follower]. None is safe for concurrent use.
type Session interface {
	// State returns what there is to show. The caller may work its clock.
	State() *State

	// Advance moves on by some time of the wall clock.
	Advance(elapsed time.Duration)
}

// State is the present moment of a session, and what led up to it.
type State struct {
	Title string
	Tags  tag.Table
	Now   time.Duration
	Trace *Trace
	Clock *Clock // nil where time cannot be stopped

	// Plant is nil unless it is simulated here. Gauges are then what a server
	// says of its own, if anything.
	Plant  *plant.Plant
	Gauges map[string]float64

	// Programs are the controllers at work. In a run, the first drives the plant.
	Programs []*Program

	// Rival names the program that is compared with the outputs, if one is.
	Rival string

	// Scans counts those that were compared, and Differing the mismatches.
	Scans, Differing int64

	// Err is what has stopped the session, or is holding it up.
	Err error
}

// Image returns the inputs and outputs at present.
func (s *State) Image() tag.Image {
	image := s.Tags.NewImage()
	for i := range image.In {
		image.In[i] = s.Trace.Lanes[i].At(s.Now)
	}
	for i := range image.Out {
		image.Out[i] = s.Trace.Lanes[len(image.In)+i].At(s.Now)
	}
	return image
}

// compare counts a scan in which the rival wrote some outputs.
func (s *State) compare(now time.Duration, written, rivals []tag.Value) {
	s.Scans++
	s.Differing += tag.Bool(!slices.Equal(written, rivals))
	for i, v := range written {
		s.Trace.note(&s.Trace.Differences[i], now, tag.Bool(v != rivals[i]))
	}
}

// The range of a clock's speed.
const (
	MinSpeed = 1.0 / 16
	MaxSpeed = 256
)

// maxFrame is the most time that one frame makes up for, so that a window that
// was held up does not answer with a long leap.
const maxFrame = 250 * time.Millisecond

// Clock turns the wall clock's time into the plant's.
type Clock struct {
	Paused bool
	Speed  float64 // the plant's seconds in a real one
}

// Scale multiplies the speed, within its range.
func (c *Clock) Scale(by float64) { c.Speed = min(max(c.Speed*by, MinSpeed), MaxSpeed) }

func (c *Clock) convert(elapsed time.Duration) time.Duration {
	if c.Paused {
		return 0
	}
	return time.Duration(float64(min(elapsed, maxFrame)) * c.Speed)
}

// Stepper is a session whose time can be moved by hand: any that has a [Clock].
type Stepper interface {
	// Step moves on by one scan.
	Step()

	// RunTo moves on to a time, however long that takes.
	RunTo(t time.Duration)
}
