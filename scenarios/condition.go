package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// condition is something that the file says must hold.
type condition struct {
	name, rule string
	line       int
	form       form
	test       probe

	// For a response: test must be answered by then, within a time.
	then   probe
	within time.Duration
}

type form string

const (
	always     form = "always"
	never      form = "never"
	eventually form = "eventually"
	atEnd      form = "at_end"
	response   form = "when"
)

func readConditions(list yamldoc.Value, ps *probes) (conditions []condition) {
	forms := []string{string(always), string(never), string(eventually), string(atEnd), string(response)}
	for _, v := range list.List() {
		v.Keys(slices.Concat(forms, []string{"then", "within", "name"})...)
		word, test := v.OneOf(forms...)
		c := condition{line: v.Line(), form: form(word), test: ps.add(test), rule: word + " " + test.Text()}
		if c.form == response {
			then := v.Need("then", "motor")
			c.then, c.within = ps.add(then), v.Need("within", "2s").Duration(0)
			c.rule += fmt.Sprintf(" then %s within %v", then.Text(), c.within)
		} else if v.Get("then").Given() || v.Get("within").Given() {
			v.Failf(`"then" and "within" go with "when", not with %q`, word)
		}
		c.name = cmp.Or(v.Get("name").Text(), c.rule)
		conditions = append(conditions, c)
	}
	return conditions
}

func readAllowed(list yamldoc.Value, p *plant.Plant) (allowed []string) {
	possible := namesOf(p.Hazards(), func(h *plant.Hazard) string { return h.Kind })
	slices.Sort(possible)
	possible = slices.Compact(possible)
	for _, v := range list.List() {
		if i := v.Choice("kind of incident", possible); i >= 0 {
			allowed = append(allowed, possible[i])
		}
	}
	return allowed
}

// Status is what a run showed of a condition.
type Status string

// The statuses.
const (
	Held   Status = "held"
	Broken Status = "broken"

	// Untested is a response whose "when" never came, or came too late in the
	// run to be judged.
	Untested Status = "untested"
)

// Verdict is the result for one condition.
type Verdict struct {
	Name   string       `json:"name"` // the rule, if the file gives no name
	Rule   string       `json:"rule"`
	Line   int          `json:"line"`
	Status Status       `json:"status"`
	Time   *tag.Seconds `json:"time,omitempty"` // when it was first broken
}

// watch is a condition in one run.
type watch struct {
	condition
	status   Status
	brokenAt time.Duration

	waiting  bool // for an answer, until the deadline
	deadline time.Duration
}

// check judges one scan. The status is always that of a run which ends here.
func (w *watch) check(now time.Duration, seen readings) {
	holds := seen.holds(w.test)
	switch {
	case w.form == atEnd, w.form == eventually && w.status != Held:
		w.judge(now, holds)
	case w.form == eventually, w.status == Broken:
	case w.form == response:
		w.awaitAnswer(now, holds, seen.holds(w.then))
	default:
		w.judge(now, holds == (w.form == always))
	}
}

func (w *watch) awaitAnswer(now time.Duration, asked, answered bool) {
	if asked && !w.waiting {
		w.waiting, w.deadline = true, now+w.within
	}
	if w.waiting && (answered || now >= w.deadline) {
		w.waiting = false
		w.judge(now, answered && now <= w.deadline)
	}
}

func (w *watch) judge(now time.Duration, held bool) {
	if w.status = Held; !held {
		w.status, w.brokenAt = Broken, now
	}
}

func (w *watch) verdict() Verdict {
	v := Verdict{Name: w.name, Rule: w.rule, Line: w.line, Status: w.status}
	if w.status == Broken {
		v.Time = new(tag.Seconds(w.brokenAt))
	}
	return v
}
