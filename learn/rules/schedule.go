package rules

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// Sizes of a rung that fits, in bits.
const (
	plainRung = 32 // beyond which a latch or a counter might make it shorter
	longRung  = 75 // beyond which it is suspected of being a patchwork
)

// learner improves a plan in rounds. The searches of one round all see the plan
// as it was before the round, and their results go in in a fixed order, so the
// number of workers changes nothing but the time.
type learner struct {
	*plan
	ctx context.Context
	Options
	tried map[attempt]bool
}

func newLearner(ctx context.Context, p *plan, opts Options) *learner {
	return &learner{p, ctx, opts, map[attempt]bool{}}
}

// pass is one round's settings.
type pass struct {
	effort
	slack tick
	bold  bool // see [plan.scopeOf]

	// pick chooses the rungs to search for, and accept the results to keep.
	pick, accept func(*entry) bool
}

// among returns the pass for that many searches. Beyond a crowd they share one
// budget, so that a log with many hard outputs does not take many times as long.
func (p pass) among(searches int) pass {
	p.budget = p.budget * p.crowd / max(p.crowd, searches)
	return p
}

// improve tries the cheap explanations first, and spends more only on what is
// left. Each output that is solved, and each block of its rung, is a fact for
// the next round.
func (l *learner) improve() error {
	slack, solved := l.usualSlack(), (*entry).solved
	every := func(*entry) bool { return true }
	unsolved := func(e *entry) bool { return !e.solved() }
	// Longer picks the rungs that are not solved, or may be made shorter. Where
	// the log is not exact that is nearly all, so it is done only once.
	longer := func(bits float64, inexactToo bool) func(*entry) bool {
		return func(e *entry) bool { return !e.solved() || e.size > bits && (inexactToo || e.slack == 0) }
	}

	l.coils(pass{quick, slack, false, every, every}, 2)
	if slack == 0 && !l.faultless() {
		// A log on the grid is taken for exact, unless a rung shows that it is not.
		l.coils(pass{quick, l.slack(), false, unsolved, (*entry).jittersWidely}, 1)
		if slices.ContainsFunc(l.entries, (*entry).jittersWidely) {
			slack = l.slack()
		}
	}
	l.coils(pass{thorough, slack, false, longer(plainRung, true), every}, 1)
	l.coils(pass{thorough, slack, false, longer(plainRung, false), every}, 3)
	l.sequences(pass{thorough, slack, false, every, solved})
	l.coils(pass{dogged, slack, true, longer(longRung, false), every}, 2)
	if slack == 0 && !l.faultless() {
		l.coils(pass{thorough, l.slack(), true, unsolved, (*entry).jitters}, 1)
		l.sequences(pass{thorough, l.slack(), false, unsolved, (*entry).jitters})
	}
	l.sequences(pass{thorough, slack, false, unsolved, every})
	l.coils(pass{quick, slack, false, func(e *entry) bool { return e.solved() && e.slack == slack }, every}, 2)
	l.shiftRegisters()
	l.dropFlukes()
	return l.steady()
}

// dropFlukes takes out the coils that explain next to nothing. With enough
// tries some rule fits a few changes of any signal, and it should not move a
// machine.
func (l *learner) dropFlukes() {
	for _, e := range slices.Clone(l.entries) {
		if c, ok := e.rung.(*coil); ok && !e.frozen && 8*e.errors > 7*e.edges {
			s := l.examine(e)
			l.put(s.enter(&coil{c.output, []*node{s.constant(false)}}))
		}
	}
}

// proposal is a better rung.
type proposal struct {
	*entry
	gain float64
}

// inParallel returns the proposals for some jobs, in the order of the jobs.
func inParallel[Job any](l *learner, jobs []Job, search func(Job) *proposal) []*proposal {
	proposals := make([]*proposal, len(jobs))
	l.each(len(jobs), func(i int) { proposals[i] = search(jobs[i]) })
	return slices.DeleteFunc(proposals, func(p *proposal) bool { return p == nil })
}

// each runs n jobs on the workers, unless the context ends first.
func (l *learner) each(n int, job func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, l.Workers) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && l.ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				job(i)
			}
		})
	}
	workers.Wait()
}

func (l *learner) report() {
	if l.Progress == nil {
		return
	}
	solved := 0
	for _, e := range l.byTag {
		if e.solved() {
			solved++
		}
	}
	l.Progress(fmt.Sprintf("%d of %d outputs explained", solved, len(l.byTag)))
}
