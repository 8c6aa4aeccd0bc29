package dream

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// plan decides, after an event, which output comes next and when.
func (in *Instance) plan(now time.Duration) {
	in.planned, in.odds = nil, nil
	if in.opening != nil && in.step == len(in.opening.Steps) {
		in.moveTo(now, in.opening.Cycle, in.opening.Event)
	}
	if in.opening != nil {
		if step := in.opening.Steps[in.step]; in.c.writes(step.Changes) {
			in.planned, in.due = step.Changes, now+time.Duration(step.After)
		}
		return
	}
	if in.lost {
		return
	}
	options := in.Options()
	if options.IsChoice() {
		in.odds = in.predict()
		in.lastOptions, in.lastOdds = options, in.odds
	}
	chosen := options.Decide(in.odds)
	for _, a := range options.Outputs {
		due, timeout := in.timing(now, a)
		if (a == chosen || timeout) && (in.planned == nil || due < in.due) {
			in.next, in.planned, in.due = a, in.c.design.Activities[a].Changes, due
		}
	}
	// An input that came too early, and has stayed, is not waited for.
	if i := slices.IndexFunc(options.Inputs, in.happened); i >= 0 && chosen == Wait {
		in.Cursor = in.Fire(options.Inputs[i], now)
		in.plan(now)
	}
}

// happened reports whether the inputs are as an activity leaves them.
func (in *Instance) happened(activity int) bool {
	return every(in.c.design.Activities[activity].Changes, in.read.has)
}

// predict falls back on how often each activity was seen, at a choice in a net
// whose log had none.
func (in *Instance) predict() []float64 {
	if p := in.c.design.Predictor; p != nil {
		return p.Predict(in.Vector())
	}
	odds := make([]float64, len(in.c.design.Activities))
	for a, activity := range in.c.design.Activities {
		odds[a] = float64(activity.Seen)
	}
	return odds
}

func (in *Instance) timing(now time.Duration, output int) (due time.Duration, timeout bool) {
	d, known := in.c.delays[[2]int{in.last, output}]
	if !known {
		if d = in.c.delays[[2]int{anyActivity, output}]; d == nil {
			return now, false
		}
	}
	if d.Cause != nil {
		now = in.changed[d.Cause.Tag][tag.Bool(d.Cause.On)]
	}
	return now + time.Duration(d.Time), known && d.Timeout
}
