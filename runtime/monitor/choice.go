package monitor

import (
	"slices"
)

const (
	// lookEvery is the paper's number of cycles between two looks at a choice.
	// A look goes back over that many, and over twice as many, up to maxWindow.
	lookEvery = 30
	maxWindow = 16 * lookEvery

	// falseAlarms is the most that chance may raise, over all of a model's
	// choices, in one look at fullWindow cycles. A shorter window, which is
	// looked at afresh more often, gets less of it. A model with fewer than
	// minChoices is no more lenient for that.
	falseAlarms = 0.02
	fullWindow  = 100
	minChoices  = 250

	// echoShare is the part of falseAlarms that is left to the choices that
	// probably only echo another.
	echoShare = 0.02
)

// rank orders choices by how likely each is to be a cause, not an echo.
type rank int

const (
	leadingTime  rank = iota // the group stands still for it
	deviceBranch             // a device goes one way or another
	deviceTime
	groupChoice
)

// choice is a state with several transitions, or a transition with several
// clusters, and the ways that it has lately gone.
type choice struct {
	chain   *chain
	from    *node
	timed   *edge // the transition, if the choice is among its clusters
	learned []int
	rank    rank
	chance  float64 // its part of falseAlarms

	latest []uint8 // the last maxWindow outcomes or more
	unseen int     // how many of them no look has covered
}

// newBranch returns the choice among a state's transitions, or nil.
func newBranch(ch *chain, from *node) *choice {
	ways := from.edges
	if len(ways) < 2 || len(ways) > maxOutcomes || slices.ContainsFunc(ways, func(e edge) bool { return e.Accepted }) {
		return nil
	}
	x := &choice{chain: ch, from: from, rank: deviceBranch}
	for _, e := range ways {
		x.learned = append(x.learned, e.Count())
	}
	return x.enrol()
}

// newTiming returns the choice among a transition's clusters, or nil.
func newTiming(ch *chain, from *node, e *edge) *choice {
	if len(e.Times) < 2 || e.Accepted {
		return nil
	}
	x := &choice{chain: ch, from: from, timed: e, rank: deviceTime}
	if e.Leads {
		x.rank = leadingTime
	}
	for _, c := range e.Times {
		x.learned = append(x.learned, c.Count)
	}
	return x.enrol()
}

func (x *choice) enrol() *choice {
	if !x.chain.isDevice() {
		x.rank = groupChoice
	}
	x.chain.group.choices = append(x.chain.group.choices, x)
	return x
}

func (x *choice) isEcho() bool { return x.rank > deviceBranch }

// shareOutChance divides the allowance of false alarms among the choices. One
// that nearly always goes the same way cannot use its share, so is not counted.
func (c *Checker) shareOutChance() {
	counted := make(map[bool]int)
	for _, g := range c.groups {
		for _, x := range g.choices {
			if float64(slices.Max(x.learned)) <= (1-minSupport)*float64(sum(x.learned)) {
				counted[x.isEcho()]++
			}
		}
	}
	for _, g := range c.groups {
		for _, x := range g.choices {
			x.chance = falseAlarms / float64(max(minChoices, counted[x.isEcho()]))
			if x.isEcho() {
				x.chance *= echoShare
			}
		}
	}
}

func sum(counts []int) int {
	total := 0
	for _, n := range counts {
		total += n
	}
	return total
}

// count notes the way that a choice went: to a state, or in a cluster.
func (c *Checker) count(x *choice, to *node, cluster int) {
	if x == nil {
		return
	}
	outcome := cluster
	if x.timed == nil {
		outcome = slices.IndexFunc(x.from.edges, func(e edge) bool { return e.to == to })
	}
	x.latest = append(x.latest, uint8(outcome))
	if x.unseen++; x.unseen == lookEvery {
		c.look(x)
		x.latest = slices.Delete(x.latest, 0, max(0, len(x.latest)-maxWindow))
	}
}

// lastLook covers the outcomes since each choice's last look.
func (c *Checker) lastLook() {
	for _, g := range c.groups {
		for _, x := range g.choices {
			if x.unseen > 0 && len(x.latest) >= lookEvery {
				c.look(x)
			}
		}
	}
}
