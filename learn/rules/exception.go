package rules

import (
	"path/filepath"
	"slices"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
	"github.com/understudy-plc/understudy/tag"
)

// exceptions returns, by output, where its rung is wrong even though all that
// it reads is as recorded. They are the roots of the errors in free running.
func (p *plan) exceptions() map[int][]recovered.Exception {
	all := map[int][]recovered.Exception{}
	for _, e := range p.entries {
		faults := e.on(p.examine(e)).faults(e.conditions())
		slices.SortStableFunc(faults, func(a, b fault) int { return int(a.at - b.at) })
		for _, f := range faults {
			_, at := p.rowAt(f.at)
			x := recovered.Exception{Time: tag.Seconds(at), Rising: f.rising, Came: f.came}
			if name := p.runAt(f.at).Name; name != p.runs[0].Name || name != p.runs[len(p.runs)-1].Name {
				x.Log = filepath.Base(name)
			}
			all[f.output] = append(all[f.output], x)
		}
	}
	return all
}

// fault is a change that came without a rule, or a rule without its change.
type fault struct {
	output       int
	at           tick
	rising, came bool
	step         int // in which it happens, or -1
}

func (c check) faultsOf(output int, rising bool) []fault {
	var faults []fault
	missed, wrong := c.faults(c.guard)
	for _, at := range missed {
		faults = append(faults, fault{output, at, rising, true, -1})
	}
	for _, at := range wrong {
		faults = append(faults, fault{output, at, rising, false, -1})
	}
	return faults
}

func (cs *coilSearch) faults(roots []*node) []fault {
	checks := cs.checks(roots)
	return append(checks[0].faultsOf(cs.output, true), checks[1].faultsOf(cs.output, false)...)
}

func (ss *sequenceSearch) faults(guards []*node) []fault {
	var faults []fault
	patterns := ss.q.chart.patterns
	each := func(from, to pattern, add func(output int, rising bool)) {
		for bit, output := range ss.q.group {
			if (from^to)>>bit&1 == 1 {
				add(output, to>>bit&1 == 1)
			}
		}
	}
	for i, c := range ss.checks(guards) {
		a := ss.q.transitions[i]
		for _, f := range c.faultsOf(0, false) {
			from := slices.IndexFunc(ss.in, func(in wave.Wave) bool { return in.At(f.at) })
			each(patterns[max(from, 0)], patterns[a.to], func(output int, rising bool) {
				faults = append(faults, fault{output, f.at, rising, f.came, from})
			})
		}
	}
	for _, stray := range ss.astray {
		each(stray.before, stray.pattern, func(output int, rising bool) {
			faults = append(faults, fault{output, stray.from, rising, true, -1})
		})
	}
	return faults
}
