package verify

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// The prover takes turns at random runs, searches and unrolling, and each turn may
// cost four times the one before. So an easy question is answered at once,
// whichever way it is easy.
const (
	turns       = 7
	firstWander = 1 << 13 // scans
	firstSearch = 1 << 17 // steps of a decision diagram
	firstUnroll = 60 * time.Millisecond
)

// goal is a claim, and what is known of it.
type goal struct {
	encode.Claim
	proved bool
	broken trace // a run that breaks it, tried on the engine
	clear  int64 // no run of up to this many scans breaks it

	misleading map[string]bool // the views that gave a trace that the engine did not bear out
	beyond     bool            // the fullest view was one of them
}

func (g *goal) open() bool { return !g.proved && g.broken == nil }

// never returns the goal that a Boolean is false after every scan.
func never(c encode.Cell) *goal { return &goal{Claim: encode.Claim{A: c, B: encode.Fixed}} }

// prover settles goals about the programs of a layout.
type prover struct {
	*wanderer
	goals   []*goal
	settled func() bool // whether enough is known to stop
	likeness

	encoder *encode.Encoder
	system  *encode.System
	merges  encode.Merges // proved
	events  int           // to unroll next

	// The system is true to the programs only while no loop overruns, so
	// nothing is proved until these are.
	overruns []*goal
	tooLarge bool
	trouble  error // with the SAT solver
}

func newProver(l *encode.Layout) (*prover, error) {
	r, err := newRig(l)
	if err != nil {
		return nil, err
	}
	p := &prover{wanderer: newWanderer(r), likeness: newLikeness(r), events: 1}
	for _, u := range l.Units {
		p.overruns = append(p.overruns, never(u.Overrun))
	}
	return p, nil
}

func anyBroken(goals []*goal) bool {
	return slices.ContainsFunc(goals, func(g *goal) bool { return g.broken != nil })
}

func (p *prover) openGoals() []*goal {
	return slices.DeleteFunc(slices.Clone(p.goals), func(g *goal) bool { return !g.open() })
}

// refute works until one goal is broken or all are proved.
func (p *prover) refute(ctx context.Context, goals []*goal) {
	p.settle(ctx, goals, func() bool { return anyBroken(goals) })
}

// settle goes on until each goal is settled, enough says so, or ctx ends.
func (p *prover) settle(ctx context.Context, goals []*goal, enough func() bool) {
	p.goals = slices.Concat(p.overruns, goals)
	p.settled = func() bool {
		return ctx.Err() != nil || enough() || !slices.ContainsFunc(goals, func(g *goal) bool { return p.verdict(g) == Undecided })
	}
	for turn := 0; turn < turns && !p.settled(); turn++ {
		p.wander(ctx, firstWander<<(2*turn), func() bool { return !p.observe(p.run) || !p.settled() })
		if p.settled() || p.tooLarge {
			continue
		}
		err := p.reason(ctx, firstSearch<<(2*turn))
		if err == nil && turn > 0 {
			err = p.unroll(ctx, firstUnroll<<(2*turn))
		}
		if p.tooLarge = errors.Is(err, encode.ErrTooLarge); err != nil && !p.tooLarge && ctx.Err() == nil {
			p.trouble = err
		}
	}
}

// reason is one turn of work on the circuit.
func (p *prover) reason(ctx context.Context, budget int64) (err error) {
	if p.system == nil {
		if p.encoder, err = encode.New(ctx, p.Layout); err != nil {
			return err
		}
		if err := p.induct(ctx); err != nil {
			return err
		}
		p.search(ctx, p.system, p.goals, budget/4)
	}
	// Merging may make a hard search easy, so it comes before any but a short one.
	err = p.speculate(ctx, budget)
	p.search(ctx, p.system, p.goals, budget)
	return err
}

// observe looks at the latest scan of a run, and reports whether it broke a
// goal.
func (p *prover) observe(run trace) (news bool) {
	if !p.faulted() {
		p.note(p.cells)
	}
	for _, g := range p.goals {
		if g.broken == nil && p.breaks(g.Claim) {
			g.broken, news = run.upTo(p.scans), true
		}
	}
	return news
}

func (p *prover) verdict(g *goal) Verdict {
	switch {
	case g.broken != nil:
		return Refuted
	case g.proved && !slices.ContainsFunc(p.overruns, (*goal).open):
		return Proved
	default:
		return Undecided
	}
}

// bound returns the length up to which no run breaks any of the goals.
func (p *prover) bound(goals []*goal) int64 {
	var bounds []int64
	for _, g := range slices.Concat(p.overruns, goals) {
		if !g.proved {
			bounds = append(bounds, g.clear)
		}
	}
	return slices.Min(bounds)
}

// obstacle says why goals are left open.
func (p *prover) obstacle(ctx context.Context) string {
	beyond := func(g *goal) bool { return g.open() && g.beyond }
	switch {
	case p.tooLarge:
		return encode.ErrTooLarge.Error()
	case slices.ContainsFunc(p.overruns, beyond):
		return encode.Overrun
	case slices.ContainsFunc(p.goals, beyond) && p.system.Approximates():
		return "it depends on arithmetic with reals, which is followed exactly only where all of it stems from one integer of up to 16 bits"
	case p.trouble != nil:
		return "the search did not finish, and the SAT solver failed: " + p.trouble.Error()
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return "the time ran out"
	case ctx.Err() != nil:
		return "the search was interrupted"
	default:
		return "there are too many states to search"
	}
}
