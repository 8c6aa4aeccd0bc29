package report

import (
	"fmt"
	"strings"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/internal/plural"
)

// Outcome is a verdict in one word.
type Outcome string

// The outcomes.
const (
	Agrees    Outcome = "agrees"    // nothing was found in what was checked
	Differs   Outcome = "differs"   // an output differs from a log
	Alarmed   Outcome = "alarms"    // the monitor raised an alarm
	Unchecked Outcome = "unchecked" // there was nothing to compare with
)

// Verdict is what the page says first.
type Verdict struct {
	Outcome  Outcome  `json:"verdict"`
	Headline string   `json:"headline"`
	Remarks  []string `json:"remarks"`
}

// Verdict sums up what was checked, and what was not.
func (r *Report) Verdict() Verdict {
	var scans, differing int64
	var leftOut []string
	for _, t := range r.Trials {
		if len(t.Outputs) > 0 {
			scans, differing = scans+t.Scans, differing+t.Differing
			leftOut = t.NotCompared
		}
	}
	v := Verdict{Remarks: []string{}}
	remark := func(format string, args ...any) { v.Remarks = append(v.Remarks, fmt.Sprintf(format, args...)) }
	switch {
	case differing > 0:
		v.Outcome, v.Headline = Differs, fmt.Sprintf("The controller differs from the logs in %d of %d scans.", differing, scans)
	case len(r.Alarms) > 0:
		v.Outcome, v.Headline = Alarmed, fmt.Sprintf("The monitor raised %s.", plural.Of(len(r.Alarms), "alarm"))
	case scans > 0:
		v.Outcome, v.Headline = Agrees, fmt.Sprintf("The controller agrees with the logs in all %d scans.", scans)
	case r.Controller == nil:
		v.Outcome, v.Headline = Agrees, "The monitor raised no alarm."
	default:
		v.Outcome, v.Headline = Unchecked, "The controller was not compared with any log."
	}
	if scans > 0 && differing == 0 {
		remark("Agreement with a log is no proof: it covers only what happened in that log, and counts for little if the controller was learned from it.")
	}
	if len(leftOut) > 0 {
		remark("Not compared, as the controller does not write them: %s.", strings.Join(leftOut, ", "))
	}
	if outputs := r.outputs(); len(outputs) > 0 {
		exact := 0
		for _, o := range outputs {
			if o.Grade == recovered.Exact {
				exact++
			}
		}
		remark("The learner found %d of %s exact on a part of its logs that it had not fitted to.", exact, plural.Of(len(outputs), "output"))
	}
	if len(r.Unseen) > 0 {
		remark("The logs that it was learned from never showed %s; what it does there is a guess.", plural.Of(len(r.Unseen), "situation"))
	}
	if v.Outcome == Differs && len(r.Alarms) > 0 {
		remark("The monitor raised %s.", plural.Of(len(r.Alarms), "alarm"))
	}
	return v
}
