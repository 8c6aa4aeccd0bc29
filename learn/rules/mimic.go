package rules

import (
	"fmt"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// In a plant that keeps its pace, a timer can stand in for any sensor. It fits
// the logs as well, and is wrong on the day that a cylinder sticks. This file
// tells such timers from real ones, as far as a log can.

// reaction is how many scans after an input's change a program may act on it.
const reaction = 3

// isPrompted reports whether some outputs hardly ever change but with an input.
func (s *search) isPrompted(outputs []int) bool {
	changes, alone := 0, 0
	for _, output := range outputs {
		for _, t := range s.waves[output] {
			if changes++; s.all.At(t) && s.prompts.Changes(t) == s.prompts.Changes(t-1-s.slack/3) {
				alone++
			}
		}
	}
	return alone <= changes/100
}

// endsWith reports whether a timer mostly ends just as one of some changes
// comes, where they are too few for that to be a matter of course. It looks at a
// few of the ends.
func (tl *timeline) endsWith(timer *node, changes wave.Wave) bool {
	const looks = 8
	ends := len(timer.wave) / 2
	if ends < 2 || len(changes)*(reaction+1) > int(tl.end())/5 {
		return false
	}
	side, together := 1, 0
	if timer.op == opOnDelay || timer.op == opDwell {
		side = 0
	}
	for i := range looks {
		t := timer.wave[i*ends/looks*2+side]
		if changes.Changes(t) > changes.Changes(t-1-reaction) {
			together++
		}
	}
	return 2*together > looks
}

// mimicDoubts returns, by output, the timers of the plan that end with an input.
func (p *plan) mimicDoubts() map[int][]recovered.Doubt {
	doubts := map[int][]recovered.Doubt{}
	for _, e := range p.entries {
		for _, x := range blocksOf(e.conditions()...) {
			for i, input := range p.table.Inputs {
				if output := e.outputs()[0]; x.mimics && p.endsWith(x, p.waves[i]) {
					doubts[output] = append(doubts[output], recovered.Doubt{
						Reading:    fmt.Sprintf("%s: a wait for %s, in place of %s, which ends as it changes", p.tags[output].Name, input.Name, p.text(x)),
						Experiment: fmt.Sprintf("slow down the motion that %s reports, and see whether the machine waits for it", input.Name),
					})
					break
				}
			}
		}
	}
	return doubts
}
