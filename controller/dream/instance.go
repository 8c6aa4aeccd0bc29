package dream

import (
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/tag"
)

// Instance is a running [Controller]. A scan in which nothing changes or falls
// due costs one comparison of the inputs.
type Instance struct {
	c       *Controller
	powered bool
	place
	bounce *place        // before the latest change of inputs, unless an output has changed since
	sensed time.Duration // when that change came

	changed   [][2]time.Duration // when each tag last fell and rose
	surprises int

	lastOptions Options // at the latest choice
	lastOdds    []float64
}

// place is all that the controller believes of where it is.
type place struct {
	// The cursor's image has the outputs that are written, and the inputs as
	// the net expects them. An input that fits nowhere differs from it.
	Cursor

	read      Bits  // the inputs as they are
	edges     []int // of each tag, in this cycle
	surprised bool  // by the latest change of inputs
	lost      bool  // no place is known yet

	opening *Opening // that is being followed, or nil
	step    int

	planned Changes // the next change of the outputs, or nil
	next    int     // its activity, outside an opening
	due     time.Duration
	odds    []float64
}

// Start returns an [*Instance] at power-up.
func (c *Controller) Start() (controller.Instance, error) {
	n := len(c.tags.Inputs) + len(c.tags.Outputs)
	in := &Instance{c: c, changed: make([][2]time.Duration, n)}
	off := Bits(strings.Repeat("0", n))
	in.place = place{Cursor: c.Cursor(off), read: off[:len(c.tags.Inputs)], edges: make([]int, n), lost: true}
	return in, nil
}

// Net implements [petri.Based].
func (in *Instance) Net() *petri.Net { return in.c.Net() }

// Marking implements [petri.Marked].
func (in *Instance) Marking() petri.Marking { return slices.Clone(in.state.Marking) }

// Odds returns the probability that each transition comes next, by its index in
// the net, or nil if the net leaves no choice at present.
func (in *Instance) Odds() []float64 {
	return in.shares(in.Options(), in.odds)
}

// LastOdds returns the odds at the latest choice, or nil before the first. A
// choice that is acted on at once never shows in [Instance.Odds].
func (in *Instance) LastOdds() []float64 { return in.shares(in.lastOptions, in.lastOdds) }

// shares scales the predictor's odds so that the options add up to 1.
func (in *Instance) shares(options Options, predicted []float64) []float64 {
	if predicted == nil {
		return nil
	}
	odds, total := make([]float64, len(in.c.design.Net.Transitions)), 0.0
	for _, a := range slices.Concat(options.Inputs, options.Outputs) {
		odds[a] = predicted[a]
		total += odds[a]
	}
	for a := 0; a < len(odds) && total > 0; a++ {
		odds[a] /= total
	}
	return odds
}

// Surprises implements [controller.Surprised].
func (in *Instance) Surprises() int { return in.surprises }

// Scan takes in any change of the inputs, and then writes at most one activity.
func (in *Instance) Scan(now time.Duration, image tag.Image) error {
	if !in.powered {
		in.powerUp(now, image.In)
	}
	var fresh Changes
	for i, v := range image.In {
		if c := (Change{i, v != 0}); !in.read.has(c) {
			fresh = append(fresh, c)
		}
	}
	if fresh != nil {
		in.sense(now, fresh)
	}
	if in.planned != nil && now >= in.due {
		in.write(now)
	}
	for i := range image.Out {
		image.Out[i] = tag.Value(in.image[len(image.In)+i] - '0')
	}
	return nil
}

// powerUp begins as a log did if the inputs are the same, and else wherever in
// the cycle they fit.
func (in *Instance) powerUp(now time.Duration, inputs []tag.Value) {
	in.powered = true
	for i, v := range inputs {
		in.read = in.read.After(Changes{{i, v != 0}})
	}
	for i := range in.changed {
		in.changed[i] = [2]time.Duration{now, now}
	}
	openings := in.c.design.Openings
	if i := slices.IndexFunc(openings, func(o Opening) bool { return o.Image[:len(inputs)] == in.read }); i >= 0 {
		in.opening, in.image, in.lost = &openings[i], openings[i].Image, false
	} else if !in.locate(now, nil) {
		in.surprises++
	}
	in.plan(now)
}

// maxBounce is the longest pulse that can be taken for a contact's bounce.
const maxBounce = 200 * time.Millisecond

// sense takes in the inputs that have just changed. If they undo the change just
// before, and either of the two is a surprise, it is as if neither had been.
func (in *Instance) sense(now time.Duration, fresh Changes) {
	before, undo := in.place, in.bounce
	in.bounce, in.read = &before, in.read.After(fresh)
	in.note(now, fresh)
	undone := undo != nil && undo.read == in.read && now-in.sensed <= max(maxBounce, 3*in.c.period)
	in.sensed = now
	if undone && in.surprised {
		in.place, in.bounce = *undo, nil
		return
	}
	// An input that returns to what the net expects is no news to it.
	if fresh = slices.DeleteFunc(fresh, in.image.has); len(fresh) == 0 && !in.lost {
		in.surprised = false
		return
	}
	if in.surprised = !in.follow(now, fresh); in.surprised {
		if in.surprises++; undone {
			in.place, in.bounce = *undo, nil
			return
		}
		if !in.locate(now, fresh) {
			return
		}
		if in.c.resets(fresh) {
			in.bounce = nil // however short, it is the one sure sign of the place
		}
	}
	in.plan(now)
}

// note keeps the count and the time of real changes.
func (in *Instance) note(now time.Duration, changes Changes) {
	if in.edges = slices.Clone(in.edges); in.c.resets(changes) {
		clear(in.edges)
	}
	for _, c := range changes {
		in.edges[c.Tag]++
		in.changed[c.Tag][tag.Bool(c.On)] = now
	}
}

// follow moves on by changes of the inputs, if they are expected.
func (in *Instance) follow(now time.Duration, fresh Changes) bool {
	if in.opening != nil {
		expected := slices.Equal(fresh, in.opening.Steps[in.step].Changes)
		if expected {
			in.image = in.image.After(fresh)
			in.step++
		}
		return expected
	}
	tries := maxTries
	after, ok := in.explain(in.Cursor, now, fresh, &tries)
	if ok = ok && !in.lost; ok {
		in.Cursor = after
	}
	return ok
}

// maxTries bounds the search for an order of simultaneous changes.
const maxTries = 200

// explain finds input activities that together make the fresh changes. Whether
// two sensors change in one scan or in two is chance, so a scan may hold several
// activities, and an activity may be completed by changes that came before.
func (in *Instance) explain(from Cursor, now time.Duration, fresh Changes, tries *int) (Cursor, bool) {
	if !slices.ContainsFunc(fresh, func(c Change) bool { return !from.image.has(c) }) {
		return from, true
	}
	for _, a := range in.c.widestInputs {
		if *tries <= 0 || !in.happened(a) || !from.allows(a) {
			continue
		}
		*tries--
		if after, ok := in.explain(from.Fire(a, now), now, fresh, tries); ok {
			return after, true
		}
	}
	return from, false
}

func (in *Instance) write(now time.Duration) {
	in.note(now, in.planned)
	if in.bounce = nil; in.opening != nil {
		in.image = in.image.After(in.planned)
		in.step++
	} else {
		in.Cursor = in.Fire(in.next, now)
	}
	in.plan(now)
}
