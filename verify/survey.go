package verify

import (
	"context"
	"fmt"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Report is what is proved of a program with no question asked. Conditions in
// it are Structured Text.
type Report struct {
	// Constant lists the outputs that are the same in every scan of every run.
	Constant []Constant `json:"constant_outputs"`

	// A step is an arm of a CASE on a variable of the program's own, or a
	// Boolean that it keeps from scan to scan.
	Unreachable []Step `json:"unreachable_steps"`
	Inescapable []Step `json:"inescapable_steps"`

	// Same lists groups of Boolean tags, or their negations, that are equal after
	// every scan. The invariants name only the first of a group.
	Same       [][]string  `json:"same"`
	Invariants []Invariant `json:"invariants"`

	// Fault is a fault, such as a division by zero, that some run ends in.
	Fault string `json:"fault,omitempty"`

	// Undecided lists the questions about outputs and steps that are left open.
	// An invariant that is left open is only left out.
	Undecided []string `json:"undecided"`
}

// Constant is an output that never changes.
type Constant struct {
	Output string    `json:"output"`
	Value  tag.Value `json:"value"`
}

// Step is a step of a sequence.
type Step struct {
	When    string `json:"when"` // such as "step = 3"
	Comment string `json:"comment,omitempty"`
}

// doubt is a goal of a survey, with what its proof would add to the report.
type doubt struct {
	watched  logic.Ref
	question string
	report   func()
	unless   *doubt // if that is proved, this goes without saying
	*goal
}

type surveyor struct {
	*subject
	Report
	doubts []*doubt
	passed map[string]logic.Ref // by step, whether the scan went through it
}

// Survey finds the outputs that never change, the steps that cannot be reached
// or left, and the invariants that tie a Boolean output to another tag.
func Survey(ctx context.Context, p *logic.Program, opts Options) (*Report, error) {
	sub, err := newSubject(p)
	if err == nil {
		err = sub.prepare(opts)
	}
	if err != nil {
		return nil, err
	}
	s := &surveyor{subject: sub, passed: map[string]logic.Ref{}, Report: Report{
		Constant: []Constant{}, Unreachable: []Step{}, Inescapable: []Step{},
		Same: [][]string{}, Invariants: []Invariant{}, Undecided: []string{},
	}}
	first, err := begin(ctx, s.layout())
	if err != nil {
		return nil, err
	}
	pairs := s.glance(ctx, first)
	s.doubtOutputs(pairs)
	s.doubtBits(ctx, first)
	s.Body = s.doubtArms(s.Body)
	s.doubtInvariants(pairs)

	l := s.layout()
	prover, err := newProver(l)
	if err != nil {
		return nil, err
	}
	fault := never(l.Units[0].Fault)
	goals := []*goal{fault}
	for _, d := range s.doubts {
		d.goal = never(l.Units[0].Cell(d.watched))
		goals = append(goals, d.goal)
	}
	prover.settle(ctx, goals, func() bool { return false })
	s.conclude(prover)
	switch prover.verdict(fault) {
	case Refuted:
		prover.play(context.WithoutCancel(ctx), fault.broken, skipping, func() bool { return true })
		s.Fault = prover.faults[0].Error()
	case Undecided:
		s.Undecided = append(s.Undecided, "whether it can fault")
	}
	return &s.Report, nil
}

func (s *surveyor) conclude(p *prover) {
	for _, d := range s.doubts {
		switch verdict := p.verdict(d.goal); {
		case d.unless != nil && p.verdict(d.unless.goal) == Proved:
		case verdict == Proved:
			d.report()
		case verdict == Undecided && d.question != "":
			s.Undecided = append(s.Undecided, d.question)
		}
	}
}

// doubt asks whether x can ever hold.
func (s *surveyor) doubt(x logic.Expr, question string, report func()) *doubt {
	d := &doubt{watched: s.watch(x), question: question, report: report}
	s.doubts = append(s.doubts, d)
	return d
}

// doubtOutputs asks of each output whether it can differ from a value that it
// was seen to have.
func (s *surveyor) doubtOutputs(seen *sightings) {
	for i, r := range s.Located(tag.Output) {
		name := s.Slots[r].Name
		s.doubt(logic.Binary{Op: logic.OpNe, X: r, Y: seen.outputs[i]}, fmt.Sprintf("whether %s changes", name), func() {
			s.Constant = append(s.Constant, Constant{name, seen.logged[i]})
		})
	}
}
