package monitor

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// Kind is the way in which a plant left its model.
type Kind string

// The kinds of alarm.
const (
	KindTransition Kind = "transition" // a change came in an order never seen
	KindStall      Kind = "stall"      // a group or a device stopped
	KindTime       Kind = "time"       // a transition took too long
	KindDrift      Kind = "drift"      // a probability or a usual time has moved
)

var kinds = []Kind{KindTransition, KindStall, KindTime, KindDrift}

// Everything is the group, device and signal of a stall of the whole plant.
const Everything = "*"

// Alarm is one cause of trouble.
type Alarm struct {
	ID int `json:"id"` // counts from 1 in the order of raising

	// Time is when it first showed, written as the log writes times. Elapsed
	// is the same in seconds from the log's first record.
	Time    string  `json:"time"`
	Elapsed float64 `json:"elapsed"`

	Kind Kind `json:"kind"`

	// The signal that is most likely at fault, and its full name in the log.
	Group  string `json:"group"`
	Device string `json:"device"`
	Signal string `json:"signal"`
	Symbol string `json:"symbol"`

	// What happened, what the model allows, and what may explain it.
	Seen     string `json:"seen"`
	Expected string `json:"expected"`
	Cause    string `json:"cause"`

	// Count is how often it has shown, and Last when it last did.
	Count int    `json:"count"`
	Last  string `json:"last"`

	// Stopped says that it brought its device or its group to a stop.
	Stopped bool `json:"stopped"`

	// Path is the faulty transition, and then those that it brought about.
	Path []Step `json:"path,omitempty"`

	// Shares are the probabilities that drifted.
	Shares []Share `json:"shares,omitempty"`
}

// Link names a transition within a group.
type Link struct {
	Device string `json:"device,omitempty"` // empty in the group's own model
	From   State  `json:"from"`
	To     State  `json:"to"`
}

// Step is a transition as it happened.
type Step struct {
	Link
	Seconds float64 `json:"seconds"`

	// Awaited says that To never came, and Seconds is how long it was awaited.
	Awaited bool `json:"awaited,omitempty"`
}

// Share is the probability of a transition, or of one of its times.
type Share struct {
	Link
	Seconds *float64 `json:"seconds,omitempty"` // the mean of the cluster, if it is of a time

	Expected float64 `json:"expected"`
	Seen     float64 `json:"seen"`
	Passages int     `json:"passages"` // that Seen is a share of
}

// maxPath bounds the steps and the shares that an alarm keeps.
const maxPath = 100

// String writes the alarm for an operator, on several lines.
func (a Alarm) String() string {
	text := fmt.Sprintf("#%d %s %s: group %s, device %s, signal %s\n  seen      %s\n  expected  %s\n  cause     %s",
		a.ID, a.Time, a.Kind, a.Group, a.Device, a.Signal, a.Seen, a.Expected, a.Cause)
	if a.Count > 1 {
		text += fmt.Sprintf("\n  repeated  %d times in all, last at %s", a.Count, a.Last)
	}
	if a.Stopped && a.Kind != KindStall {
		text += "\n  since     work has come to a stop"
	}
	return text
}

func (a *Alarm) clone() Alarm {
	c := *a
	c.Path, c.Shares = slices.Clone(a.Path), slices.Clone(a.Shares)
	return c
}

// extend adds the steps that the path does not have yet in much the same form.
func (a *Alarm) extend(steps []Step) {
	for _, step := range steps {
		alike := func(s Step) bool {
			return s.Link == step.Link && s.Awaited == step.Awaited && math.Abs(s.Seconds-step.Seconds) < 1
		}
		if len(a.Path) < maxPath && !slices.ContainsFunc(a.Path, alike) {
			a.Path = append(a.Path, step)
		}
	}
}

// update takes in the latest shares of one choice.
func (a *Alarm) update(shares []Share) {
	for _, share := range shares {
		i := slices.IndexFunc(a.Shares, func(s Share) bool {
			return s.Link == share.Link && (s.Seconds == nil) == (share.Seconds == nil) && (s.Seconds == nil || *s.Seconds == *share.Seconds)
		})
		if i >= 0 {
			a.Shares[i] = share
		} else if len(a.Shares) < maxPath {
			a.Shares = append(a.Shares, share)
		}
	}
}

// inSeconds writes a time for a message.
func inSeconds(d time.Duration) string { return secondsText(d.Seconds()) }

func secondsText(seconds float64) string {
	return strconv.FormatFloat(math.Round(seconds*100)/100, 'f', -1, 64) + " s"
}
