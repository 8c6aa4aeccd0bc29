package rules

import "github.com/understudy-plc/understudy/learn/rules/internal/wave"

// course is the way that the logs take through a chart.
type course struct {
	in     []wave.Wave         // by step: the scans that begin in it
	taken  map[arrow]wave.Wave // the scans in which each arrow is taken
	astray []stray
}

// stray is a change for which the chart has no arrow.
type stray struct {
	visit
	before pattern
}

func (c *chart) follow(tl *timeline, outputs []int) course {
	co := course{in: make([]wave.Wave, len(c.patterns)), taken: map[arrow]wave.Wave{}}
	visits := tl.visits(outputs)
	step := 0
	for i, v := range visits {
		run := tl.runAt(v.from)
		known := !v.first || run.powerUp
		if v.first && known {
			step, co.in[0] = 0, co.in[0].Add(v.from, v.from+1)
		}
		switch next := c.after(step, v.pattern); {
		case known && c.patterns[step] == v.pattern:
		case known && next >= 0:
			a := arrow{step, next}
			step, co.taken[a] = next, co.taken[a].Add(v.from, v.from+1)
		default:
			if known {
				co.astray = append(co.astray, stray{v, c.patterns[step]})
			}
			step = c.locate(visits[i:], step)
		}
		until := run.until(len(run.Rows) - 1)
		if i+1 < len(visits) && !visits[i+1].first {
			until = visits[i+1].from + 1
		}
		co.in[step] = co.in[step].Add(v.from+1, until)
	}
	return co
}

// after returns the step with that pattern to which an arrow leads, or -1.
func (c *chart) after(step int, p pattern) int {
	for _, a := range c.arrows {
		if a.from == step && c.patterns[a.to] == p {
			return a.to
		}
	}
	return -1
}

// locate returns the step from which the visits can be followed furthest, or
// the fallback if no step has the first one's pattern.
func (c *chart) locate(visits []visit, fallback int) int {
	best, furthest := fallback, 0
	for start, p := range c.patterns {
		n := 0
		for step := start; p == visits[0].pattern && step >= 0; step = c.after(step, visits[n].pattern) {
			if n++; n == len(visits) || n > len(c.patterns) {
				break
			}
		}
		if n > furthest {
			best, furthest = start, n
		}
	}
	return best
}
