package recovered

import (
	"fmt"
	"math"

	"github.com/understudy-plc/understudy/tag"
)

// Grade says how far an output's rule can be trusted.
type Grade string

// The grades. Each rests on free running, in which the program reads its own
// outputs and not the recorded ones.
const (
	// Exact is right in every scan of the logs, including a part that the rule
	// was not fitted to and in which the output goes both on and off.
	Exact Grade = "exact"

	// Unconfirmed is right in every scan, but has passed no such test.
	Unconfirmed Grade = "unconfirmed"

	// Approximate makes most of the output's changes, at about the right time.
	Approximate Grade = "approximate"

	// Unexplained does not, or the output is an integer and was left out.
	Unexplained Grade = "not explained"
)

// Verdict is what is known of one output's rule.
type Verdict struct {
	Output string `json:"output"`
	Grade  Grade  `json:"grade"`

	// LeftOut says that the output is an integer, and has no rule.
	LeftOut bool `json:"left_out,omitempty"`

	// HeldOut is the test on the last part of the logs, made before the
	// learner saw that part. Refitted says that the rule, or one that it reads,
	// was mended on that part afterwards.
	HeldOut  Score `json:"held_out"`
	Refitted bool  `json:"refitted,omitempty"`

	// Whole is the final rule's run over all of the logs.
	Whole Score `json:"whole"`

	// Exceptions are the first few places where the rule and the logs differ,
	// and ExceptionCount says how many there are.
	Exceptions     []Exception `json:"exceptions,omitempty"`
	ExceptionCount int         `json:"exception_count,omitempty"`

	// Doubts are other readings that fit the logs as well.
	Doubts []Doubt `json:"doubts,omitempty"`
}

// Score compares an output in free running with the recorded one.
type Score struct {
	Agreement float64 `json:"agreement"` // the share of scans in which they are equal
	Changes   int     `json:"changes"`   // recorded
	Made      int     `json:"made"`      // by the program
	Matched   int     `json:"matched"`   // pairs of them at about the same time
}

// F1 is the share of all changes, recorded or made, that found a partner.
func (s Score) F1() float64 {
	if s.Changes+s.Made == 0 {
		return 1
	}
	return 2 * float64(s.Matched) / float64(s.Changes+s.Made)
}

// String rounds down, so that only a perfect score reads as one.
func (s Score) String() string {
	text := fmt.Sprintf("%.2f%% of scans, %d of %d changes", math.Floor(s.Agreement*1e4)/100, s.Matched, s.Changes)
	if extra := s.Made - s.Matched; extra > 0 {
		text += fmt.Sprintf(", %d extra", extra)
	}
	return text
}

// Exception is a change that no rule calls for, or one that a rule calls for
// and that did not come.
type Exception struct {
	Log    string      `json:"log,omitempty"`
	Time   tag.Seconds `json:"time"`
	Rising bool        `json:"rising"`
	Came   bool        `json:"came"`
}

func (e Exception) String() string {
	what := "should go %s at %s, and does not"
	if e.Came {
		what = "goes %s at %s, for no known reason"
	}
	state, place := "off", string(e.Time.Append(nil))+" s"
	if e.Rising {
		state = "on"
	}
	if e.Log != "" {
		place += " of " + e.Log
	}
	return fmt.Sprintf(what, state, place)
}

// Doubt is a second reading of a rule, and the way to tell which is right.
type Doubt struct {
	Reading    string `json:"reading"`
	Experiment string `json:"experiment"`
}

// String gives the grade and what it rests on.
func (v Verdict) String() string {
	switch {
	case v.LeftOut:
		return "not explained: integer outputs are left out"
	case v.Grade == Exact:
		return fmt.Sprintf("exact, on %s that it was not fitted to", plural(v.HeldOut.Changes, "change"))
	case v.Grade == Unconfirmed && v.Whole.Changes == 0:
		return "unconfirmed: it never changes in the logs"
	case v.Grade == Unconfirmed && v.Refitted:
		return "unconfirmed: it fits every scan, but only after mending on the part kept for the test"
	case v.Grade == Unconfirmed:
		return "unconfirmed: it fits every scan, but hardly changes in the part kept for the test"
	case v.HeldOut.Changes == 0:
		return fmt.Sprintf("%s: %v, all fitted to", v.Grade, v.Whole)
	case v.HeldOut.Agreement == 1:
		return fmt.Sprintf("%s: right in the part not fitted to; in all, %v", v.Grade, v.Whole)
	case v.Refitted:
		return fmt.Sprintf("%s: %v in the part not fitted to, and mended since", v.Grade, v.HeldOut)
	default:
		return fmt.Sprintf("%s: %v in the part not fitted to", v.Grade, v.HeldOut)
	}
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
