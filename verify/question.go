package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// subject is a copy of a program, with statements around its own that work
// out what a question asks.
type subject struct {
	logic.Program
	before, after []logic.Stmt
	assume        logic.Ref // negative if nothing is assumed
}

func newSubject(p *logic.Program) (*subject, error) {
	s := &subject{Program: *p, assume: -1}
	s.Slots = slices.Clone(p.Slots)
	return s, p.Check()
}

// snapshot returns a slot that holds the value of x as the scan begins.
func (s *subject) snapshot(x logic.Expr) logic.Ref {
	r := s.Add(logic.Slot{Type: s.TypeOf(x)})
	s.before = append(s.before, logic.Assign{To: r, Value: x})
	return r
}

// watch returns a slot that holds the value of x as the scan ends.
func (s *subject) watch(x logic.Expr) logic.Ref {
	r := s.Add(logic.Slot{Type: s.TypeOf(x)})
	s.after = append(s.after, logic.Assign{To: r, Value: x})
	return r
}

// condition parses a Boolean expression. One that could fault is refused: the
// fault would end the very runs that the question is about.
func (s *subject) condition(text string) (logic.Expr, error) {
	x, err := st.ParseExpr(&s.Program, text, logic.Bool)
	if err != nil {
		return nil, fmt.Errorf("in the condition %q: %w", text, err)
	}
	logic.WalkExpr(x, func(x logic.Expr) {
		if cause := s.unfit(x); cause != "" {
			err = fmt.Errorf("the condition %q %s", text, cause)
		}
	})
	return x, err
}

func (s *subject) unfit(x logic.Expr) string {
	switch x := x.(type) {
	case logic.Ref:
		if _, pin, _ := s.PinAt(x); pin == logic.Start {
			return "reads when a timer started; use its ET"
		}
	case logic.Element:
		array := s.Slots[x.Array]
		if i, fixed := x.Index.(logic.Const); !fixed || i.Value < int64(array.Low) || i.Value >= int64(array.Low+array.Len) {
			return "may read outside an array; use a constant index within it"
		}
	case logic.Binary:
		if y, fixed := x.Y.(logic.Const); x.Op == logic.OpDiv && !s.TypeOf(x.Y).IsReal() && (!fixed || y.Value == 0) {
			return "may divide by zero; divide by a constant, or multiply the other side"
		}
	}
	return ""
}

// prepare adds the assumption, and gives the inputs back the values that the
// scan read, in case the program writes to them.
func (s *subject) prepare(opts Options) error {
	s.Period = cmp.Or(opts.Period, s.Period)
	for _, r := range s.Located(tag.Input) {
		s.after = append(s.after, logic.Assign{To: r, Value: s.snapshot(r)})
	}
	if opts.Assume == "" {
		return nil
	}
	x, err := s.condition(opts.Assume)
	if err == nil {
		s.assume = s.snapshot(x)
	}
	return err
}

// layout returns a layout whose first program is the subject, and whose inputs
// are the subject's.
func (s *subject) layout() *encode.Layout {
	p := s.Program
	p.Body = slices.Concat(s.before, s.Body, s.after)
	l := &encode.Layout{Period: p.Period, Assume: encode.Fixed}
	var inputs []int
	for i, r := range p.Located(tag.Input) {
		l.Inputs, inputs = append(l.Inputs, p.Slots[r].Type), append(inputs, i)
	}
	if u := l.Add(&p, inputs); s.assume >= 0 {
		l.Assume = u.Cell(s.assume)
	}
	return l
}

// asTag returns the bits of an input as a log holds them.
func asTag(t logic.Type, bits int64) tag.Value {
	switch t {
	case logic.Real:
		return logic.DInt.Wrap(bits)
	case logic.LReal:
		return bits
	default:
		return t.Wrap(bits)
	}
}

// ErrVacuous says that no run at all meets the assumption, so that anything
// could be proved.
var ErrVacuous = errors.New("no inputs meet the assumption in the first scan, so there is nothing to prove")

// begin returns a prover for a layout in which there is a run.
func begin(ctx context.Context, l *encode.Layout) (*prover, error) {
	p, err := newProver(l)
	if err != nil || l.Assume == encode.Fixed {
		return p, err
	}
	unmet := never(l.Assume)
	if p.refute(ctx, []*goal{unmet}); p.verdict(unmet) == Proved {
		return nil, ErrVacuous
	}
	// What this prover learned came from too few runs to be worth keeping.
	return newProver(l)
}
