package refine

import (
	"slices"

	"github.com/understudy-plc/understudy/tag"
)

const (
	sweepInputBits = 11      // with more inputs, as many patterns are drawn at random
	sweepMoves     = 1 << 15 // in all
	sweepLength    = 400     // moves in one experiment
)

// station is a state of the model, as a sweep knows it.
type station struct {
	untried []int // indexes of the patterns
	exits   []exit
}

type exit struct {
	pattern int
	to      *station
}

// sweep tries every pattern of the inputs in every state of the model that takes
// no waiting to reach, for one scan each. If the target has no state that the
// model lacks, that leaves it nowhere to differ.
func (p *planner) sweep() [][]Hold {
	patterns := p.patterns()
	stations := map[feature]*station{}
	stationAt := func(at place) *station {
		key := p.stateOf(at)
		if stations[key] == nil {
			stations[key] = &station{untried: p.rand.Perm(len(patterns))}
		}
		return stations[key]
	}
	var plans [][]Hold
	for moves, news := 0, true; news && moves < sweepMoves; {
		var holds []Hold
		news = false
		for at := p.origin; len(holds) < sweepLength; moves++ {
			here := stationAt(at)
			pattern, found := here.wayOn()
			if !found {
				break
			}
			holds = append(holds, Hold{patterns[pattern], 1})
			at = p.after(at, holds[len(holds)-1])
			if there := stationAt(at); !slices.ContainsFunc(here.exits, func(e exit) bool { return e.to == there }) {
				here.exits = append(here.exits, exit{pattern, there})
			}
			if len(here.untried) > 0 {
				here.untried, news = here.untried[1:], true
			}
		}
		if news {
			plans = append(plans, holds)
		}
	}
	return plans
}

// wayOn returns an untried pattern, or else the first on the shortest known way
// to a station that has one.
func (s *station) wayOn() (pattern int, found bool) {
	if len(s.untried) > 0 {
		return s.untried[0], true
	}
	seen := map[*station]bool{s: true}
	for queue := slices.Clone(s.exits); len(queue) > 0; queue = queue[1:] {
		way := queue[0]
		if len(way.to.untried) > 0 {
			return way.pattern, true
		}
		if !seen[way.to] {
			seen[way.to] = true
			for _, e := range way.to.exits {
				queue = append(queue, exit{way.pattern, e.to})
			}
		}
	}
	return 0, false
}

func (p *planner) patterns() [][]tag.Value {
	const most = 1 << sweepInputBits
	count := 1
	for _, values := range p.levels {
		count = min(count*len(values), most+1)
	}
	patterns := make([][]tag.Value, min(count, most))
	for i := range patterns {
		rest := i
		for _, values := range p.levels {
			if count > most {
				rest = p.rand.Int()
			}
			patterns[i], rest = append(patterns[i], values[rest%len(values)]), rest/len(values)
		}
	}
	return patterns
}
