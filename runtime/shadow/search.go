package shadow

import (
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Search knows the states that a controller can be in.
type Search interface {
	// Parts cuts the controller into parts that share no memory, so that their
	// states can be found one by one and not in every combination.
	Parts() []Part

	// Join returns the controller with each part in a candidate's state.
	Join(candidates []Candidate) scan.Decider
}

// Part is a piece of a controller with a memory of its own.
type Part interface {
	// Outputs returns the positions of the outputs that the part writes.
	Outputs() []int

	// Seed returns the part in each state that it could be in beside a PLC with
	// that image, the likeliest first. last, if not nil, is the candidate that
	// fitted longest before.
	Seed(now time.Duration, plc tag.Image, last Candidate) []Candidate

	// Complete reports whether Seed leaves out no state that is known of.
	Complete() bool
}

// Candidate is a running controller whose state may be the PLC's.
type Candidate interface {
	scan.Decider

	// AppendState adds bytes that two candidates share only if their parts will
	// do the same from now on.
	AppendState(b []byte) []byte

	// Guessing reports whether a timer runs whose start was not seen. Such a
	// timer runs for as long as it can, unless Hasten ends it.
	Guessing() bool

	// Hasten returns the candidates in which such a timer has just ended, where
	// that changes an output to the PLC's value.
	Hasten(now time.Duration, plc tag.Image) []Candidate

	// Raced returns the last time at which an input changed within two scans of
	// a timer's end, or 0.
	Raced() time.Duration

	// Align moves the timers that started from one time to another by a lag.
	Align(from, to, lag time.Duration)
}
