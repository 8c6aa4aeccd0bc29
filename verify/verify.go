package verify

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Options narrow a question. With the zero value it is about all inputs and
// all outputs.
type Options struct {
	// Assume is a Boolean expression in Structured Text, and limits the
	// question to runs in which it holds as each scan begins. An input in it is
	// what that scan reads; any other variable is as the scan before left it.
	Assume string

	// Outputs names the outputs that [Equal] compares. If it is empty, both
	// programs must have the same ones.
	Outputs []string

	// Period is the time from one scan to the next. If it is 0, it is that of
	// the first program.
	Period time.Duration
}

// Verdict is the answer to a question.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
)

// Result is a verdict with its evidence. When the context ends before one is
// reached, the verdict is [Undecided], which is no error.
type Result struct {
	Verdict        Verdict
	Counterexample *Counterexample // if it is Refuted

	// If it is Undecided, Reason says why, and no run of up to Bound scans is a
	// counterexample.
	Reason string
	Bound  int64
}

// Counterexample is a run that the engine has been seen to make.
type Counterexample struct {
	// Log holds the inputs of both programs and the outputs of the first, from
	// power-up to the scan that refutes the claim.
	Log *tag.Recording

	// Differences lists the outputs that two programs write differently in that
	// scan. If instead one of them faults in it, Faults holds the error at that
	// program's place.
	Differences []Difference
	Faults      [2]error
}

// Difference is an output, and what each of two programs writes to it.
type Difference struct {
	Output string    `json:"output"`
	First  tag.Value `json:"first"`
	Second tag.Value `json:"second"`
}

// Never asks whether a condition is false after every scan of every run. It is
// a Boolean expression in Structured Text over the program's variables. A run
// ends with a fault, such as a division by zero.
func Never(ctx context.Context, p *logic.Program, condition string, opts Options) (Result, error) {
	s, err := newSubject(p)
	if err == nil {
		err = s.prepare(opts)
	}
	if err != nil {
		return Result{}, err
	}
	x, err := s.condition(condition)
	if err != nil {
		return Result{}, err
	}
	holds := s.watch(x)
	l := s.layout()
	prover, err := begin(ctx, l)
	if err != nil {
		return Result{}, err
	}
	return prover.answer(ctx, []*goal{never(l.Units[0].Cell(holds))})
}

// answer settles whether all the goals hold. After a counterexample, the rig
// stands at its last scan.
func (p *prover) answer(ctx context.Context, goals []*goal) (Result, error) {
	p.refute(ctx, goals)
	broken := func() bool { return slices.ContainsFunc(goals, func(g *goal) bool { return p.breaks(g.Claim) }) }
	for _, g := range goals {
		if g.broken != nil {
			c, err := p.record(context.WithoutCancel(ctx), p.shrink(ctx, g.broken, broken), broken)
			return Result{Verdict: Refuted, Counterexample: c}, err
		}
	}
	if slices.ContainsFunc(goals, func(g *goal) bool { return p.verdict(g) != Proved }) {
		return Result{Verdict: Undecided, Reason: p.obstacle(ctx), Bound: p.bound(goals)}, nil
	}
	return Result{Verdict: Proved}, nil
}

// longestFullRun is the number of scans up to which a counterexample is run
// with none left out.
const longestFullRun = 1 << 22

// record runs a counterexample for the last time, and logs it.
func (r *rig) record(ctx context.Context, t trace, breaks func() bool) (*Counterexample, error) {
	log := &tag.Recording{Name: "counterexample", Tags: r.Units[0].Program.Tags(), Period: r.Period}
	image, scans, broken := r.images[0], t.scans(), false
	clear(image.Out)
	r.play(ctx, t, pace(scans > longestFullRun), func() bool {
		broken = breaks()
		if n := len(log.Rows); n == 0 || broken || !log.Rows[n-1].Equal(image) {
			log.Append(tag.Row{Time: r.now(), Image: image})
		}
		return !broken
	})
	if !broken {
		return nil, errors.New("a counterexample did not run the same way twice; this is a bug in Understudy")
	}
	return &Counterexample{Log: log}, nil
}
