package session

import (
	"fmt"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/verify"
)

// Caption says what the stage is about, and how it stands.
func (l *Lesson) Caption() string {
	if l.failure != nil {
		return fmt.Sprintf("This step cannot be done: %v.", l.failure)
	}
	switch l.Stage {
	case Watch:
		return "A PLC runs this plant, and its program is lost. All that anyone can see are its inputs and outputs."
	case Record:
		if l.Busy() {
			return "Recording every change of an input or an output, from power-up. Stop early to see what a short log costs."
		}
		return fmt.Sprintf("Recorded %d rows in %v of plant time. They are all that the learner will get.", len(l.Log.Rows), l.Log.Span().Round(time.Second))
	case Learn:
		return l.learningCaption()
	case Compare:
		return "A new run. The old PLC drives the plant, and the learned program reads the same inputs. Any disagreement is marked in the chart."
	case Swap:
		return "The learned program now drives the plant, and the old PLC only watches. Force a sensor to try what the log never showed."
	default:
		return l.proofCaption()
	}
}

// Prompt says what [Lesson.Next] would do.
func (l *Lesson) Prompt() string {
	switch {
	case l.Stage == Open || l.failure != nil:
		return "Start again"
	case l.Stage == Learn && l.Busy():
		return "Stop learning"
	default:
		return (l.Stage + 1).String()
	}
}

// Progress returns the learner's latest word on its search.
func (l *Lesson) Progress() string {
	if status := l.progress.Load(); status != nil {
		return *status
	}
	return ""
}

// Learned returns the recovered program, or nil before there is one.
func (l *Lesson) Learned() controller.Controller {
	if l.learned == nil {
		return nil
	}
	return l.learned.Program
}

func (l *Lesson) learningCaption() string {
	switch {
	case l.Busy():
		return fmt.Sprintf("Searching for a small program that explains the %d rows of the log. The plant runs on meanwhile.", len(l.Log.Rows))
	case l.learned.Stopped:
		return "Learned a program, but the search was stopped early: it may be longer than it needs to be, or wrong."
	default:
		return "Learned a program from the log alone. Each rule comes with its evidence, and has yet to meet a new run."
	}
}

func (l *Lesson) proofCaption() string {
	switch {
	case l.Busy():
		return "Here is the lost program beside the learned one. Checking whether any inputs at all can tell them apart…"
	case l.proof.Verdict == verify.Proved:
		return "Proved: the two programs write the same outputs for any inputs, in runs of any length."
	case l.proof.Verdict == verify.Undecided:
		return fmt.Sprintf("Undecided: no inputs tell the two programs apart within %d scans, and longer runs were not proved.", l.proof.Bound)
	}
	found, what := l.proof.Counterexample, "one of them faults"
	if len(found.Differences) > 0 {
		what = "they differ on " + found.Differences[0].Output
	}
	var on []string
	for i, v := range found.Log.Rows[len(found.Log.Rows)-1].In {
		if v != 0 {
			on = append(on, found.Log.Tags.Inputs[i].Name)
		}
	}
	inputs := "every input off"
	if on != nil {
		inputs = "only " + strings.Join(on, " and ") + " on"
	}
	return fmt.Sprintf("Not the same program: %s in scan %d of a made-up run, with %s. A log shows only what the plant did.",
		what, found.Log.Span()/l.scenario.Scan+1, inputs)
}
