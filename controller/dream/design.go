package dream

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/tag"
)

// Design is all that was learned. It is the body of a model file.
type Design struct {
	// Reset is the change with which each cycle begins.
	Reset Change `json:"reset"`

	// Net describes one cycle. Its first transitions are the Activities, in
	// their order, and the rest are hidden.
	Net        petri.Net  `json:"net"`
	Activities []Activity `json:"activities"`
	Delays     []Delay    `json:"delays"`

	// Slopes are those of the places' decays, which the Predictor reads. It is
	// nil if the net left no choice in the log.
	Slopes    []float64  `json:"slopes"`
	Predictor *Predictor `json:"predictor,omitempty"`

	// Cycles are samples from the log, in which the controller looks for its place.
	Cycles   []Cycle   `json:"cycles"`
	Openings []Opening `json:"openings"`

	Evidence Evidence `json:"evidence"`
}

// Change is an edge of the Boolean at that position in [tag.Table.All].
type Change struct {
	Tag int  `json:"tag"`
	On  bool `json:"on"`
}

// Changes are those of the inputs in one scan, or those of the outputs.
type Changes []Change

// Format writes the changes as in "inv=0, outv=1". The tags are [tag.Table.All].
func (changes Changes) Format(tags []tag.Tag) string {
	parts := make([]string, len(changes))
	for i, c := range changes {
		parts[i] = fmt.Sprintf("%s=%d", tags[c.Tag].Name, tag.Bool(c.On))
	}
	return strings.Join(parts, ", ")
}

// Bits is a process image as a "0" or "1" for each tag of [tag.Table.All].
type Bits string

// After returns the image with the changes made.
func (b Bits) After(changes Changes) Bits {
	bits := []byte(b)
	for _, c := range changes {
		bits[c.Tag] = digit(c.On)
	}
	return Bits(bits)
}

// allows reports whether each of the changes would be one.
func (b Bits) allows(changes Changes) bool {
	return !slices.ContainsFunc(changes, b.has)
}

func (b Bits) has(c Change) bool { return b[c.Tag] == digit(c.On) }

func digit(on bool) byte { return '0' + byte(tag.Bool(on)) }

// Activity is what a visible transition stands for.
type Activity struct {
	Changes Changes `json:"changes"`
	Seen    int     `json:"seen"`
}

// Delay says when an output activity comes, where it directly follows another.
type Delay struct {
	Output int `json:"output"`
	After  int `json:"after"`

	// Time is counted from Cause, an earlier change, or without one from After.
	Time  tag.Seconds `json:"time"`
	Cause *Change     `json:"cause,omitempty"`

	// Least and Most are the extremes in the log. Time is the median.
	Least tag.Seconds `json:"least"`
	Most  tag.Seconds `json:"most"`
	Seen  int         `json:"seen"`

	// Steady says that the log kept the time, within a scan or two.
	Steady bool `json:"steady"`

	// Timeout says that the output always came unless something else came
	// first. It is then due even where an input was predicted.
	Timeout bool `json:"timeout,omitempty"`
}

// Cycle is a trace: the activities from one reset up to the next.
type Cycle struct {
	Before     Bits          `json:"before"`
	Activities []int         `json:"activities"`
	Times      []tag.Seconds `json:"times"` // since the first
}

// Opening is how a log began. Given the same inputs at power-up, the controller
// takes the same steps, and then stands after that Event of that Cycle.
type Opening struct {
	Image Bits   `json:"image"`
	Steps []Step `json:"steps,omitempty"`
	Cycle int    `json:"cycle"`
	Event int    `json:"event"`
}

// Step is a change that is awaited, or one that is written at a time after the
// step before.
type Step struct {
	Changes Changes     `json:"changes"`
	After   tag.Seconds `json:"after"`
}

// Evidence is what a person needs to judge the design. It plays no part in a run.
type Evidence struct {
	Traces  int     `json:"traces"`
	Fitting int     `json:"fitting_traces"`
	Epsilon float64 `json:"epsilon"`
	Eta     float64 `json:"eta"`

	Choices  []Choice  `json:"choices,omitempty"`
	Training *Training `json:"training,omitempty"`
}

// Choice counts what followed an activity where the net left a choice.
type Choice struct {
	After   int         `json:"after"`
	Waited  int         `json:"waited"`
	Outputs map[int]int `json:"outputs"` // by activity
}

// Training tells how the predictor was trained and tested.
type Training struct {
	Epochs      int `json:"epochs"`
	TrainTraces int `json:"train_traces"`
	TestTraces  int `json:"test_traces"`

	// Next counts the events of the test traces that the predictor named.
	// TestChoices counts those at which the net left a choice, and the
	// controller would have done as the PLC did.
	Next        Score `json:"next_activity"`
	TestChoices Score `json:"test_choices"`

	// Retrained says that the test went wrong, and that the predictor was then
	// trained anew on the traces of both sets.
	Retrained bool `json:"retrained,omitempty"`

	// AllChoices scores the final predictor on both sets.
	AllChoices Score `json:"all_choices"`
}

// Score is a number of right answers.
type Score struct {
	Right int `json:"right"`
	Of    int `json:"of"`
}

// Add counts an answer.
func (s *Score) Add(right bool) {
	s.Right += int(tag.Bool(right))
	s.Of++
}

func (s Score) String() string { return fmt.Sprintf("%d of %d", s.Right, s.Of) }

// check makes sure that no index of the design leads astray.
func (d *Design) check(tags tag.Table) error {
	all := tags.All()
	if err := d.Net.Check(); err != nil {
		return err
	}
	sound := func(changes ...Change) bool {
		return len(changes) > 0 && !slices.ContainsFunc(changes, func(c Change) bool {
			return !within(c.Tag, all) || c.Tag < len(tags.Inputs) != (changes[0].Tag < len(tags.Inputs))
		})
	}
	image := func(b Bits) bool { return len(b) == len(all) && strings.Trim(string(b), "01") == "" }
	activity := func(a int) bool { return within(a, d.Activities) }
	switch {
	case !every(all, tag.Tag.IsBool):
		return errors.New("a tag is not a Boolean")
	case d.Net.Final() == nil || len(d.Activities) > len(d.Net.Transitions) || len(d.Slopes) != len(d.Net.Places):
		return errors.New("the net has no final marking, or does not match the activities or the slopes")
	case !sound(d.Reset) || !every(d.Activities, func(a Activity) bool { return sound(a.Changes...) }):
		return errors.New("the reset or an activity is not a change of the model's inputs or of its outputs")
	case !every(d.Delays, func(x Delay) bool {
		return activity(x.Output) && activity(x.After) && (x.Cause == nil || sound(*x.Cause))
	}):
		return errors.New("a delay names an activity or a tag that the model lacks")
	case len(d.Cycles) == 0 || !every(d.Cycles, func(c Cycle) bool {
		return image(c.Before) && len(c.Times) > 0 && len(c.Times) == len(c.Activities) && every(c.Activities, activity)
	}):
		return errors.New("the cycles are missing, or one does not match the tags or the activities")
	case !every(d.Openings, func(o Opening) bool {
		return image(o.Image) && within(o.Cycle, d.Cycles) && within(o.Event, d.Cycles[o.Cycle].Activities) &&
			every(o.Steps, func(s Step) bool { return sound(s.Changes...) })
	}):
		return errors.New("an opening does not match the tags or the cycles")
	case !every(d.Evidence.Choices, func(c Choice) bool { return activity(c.After) && every(slices.Collect(maps.Keys(c.Outputs)), activity) }):
		return errors.New("a choice names an activity that the model lacks")
	case d.Predictor != nil:
		return d.Predictor.check(3*len(d.Net.Places)+len(all), len(d.Activities))
	}
	return nil
}

func within[T any](i int, list []T) bool { return 0 <= i && i < len(list) }

func every[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !holds(item) })
}
