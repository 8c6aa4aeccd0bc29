package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// doubtStep asks whether a step can be reached and left. The condition in holds
// while the program is in the step, and passed in a scan that goes through it.
func (s *surveyor) doubtStep(in, passed logic.Expr, comment string) {
	step, was := Step{s.Format(in), comment}, logic.Or(s.snapshot(in), passed)
	reached := s.doubt(logic.Or(was, in), fmt.Sprintf("whether %s can be reached", step.When), func() {
		s.Unreachable = append(s.Unreachable, step)
	})
	s.doubt(logic.And(was, logic.Not(in)), fmt.Sprintf("whether %s can be left", step.When), func() {
		s.Inescapable = append(s.Inescapable, step)
	}).unless = reached
}

// doubtArms returns the statements with each step's arm made to leave a mark,
// since a scan may pass through a step without ending in it.
func (s *surveyor) doubtArms(body []logic.Stmt) []logic.Stmt {
	body = slices.Clone(body)
	for i, stmt := range body {
		switch stmt := stmt.(type) {
		case logic.If:
			stmt.Then, stmt.Else = s.doubtArms(stmt.Then), s.doubtArms(stmt.Else)
			body[i] = stmt
		case logic.For:
			stmt.Body = s.doubtArms(stmt.Body)
			body[i] = stmt
		case logic.While:
			stmt.Body = s.doubtArms(stmt.Body)
			body[i] = stmt
		case logic.Rung:
			stmt.Body = s.doubtArms(stmt.Body)
			body[i] = stmt
		case logic.Case:
			body[i] = s.doubtCase(stmt)
		}
	}
	return body
}

func (s *surveyor) doubtCase(c logic.Case) logic.Case {
	c.Arms, c.Else = slices.Clone(c.Arms), s.doubtArms(c.Else)
	on, isSlot := c.On.(logic.Ref)
	for i := range c.Arms {
		arm := &c.Arms[i]
		if arm.Body = s.doubtArms(arm.Body); !isSlot || s.Slots[on].Address.Area == tag.Input {
			continue
		}
		in := arm.Matches(on, s.Slots[on].Type)
		passed, asked := s.passed[s.Format(in)]
		if !asked { // a program often has one CASE for the steps and one for the outputs
			passed = s.snapshot(logic.BoolConst(false))
			s.passed[s.Format(in)] = passed
			s.doubtStep(in, passed, arm.Comment)
		}
		arm.Body = slices.Insert(arm.Body, 0, logic.Stmt(logic.Assign{To: passed, Value: logic.BoolConst(true)}))
	}
	return c
}

// doubtBits takes for a step each Boolean that the program keeps from one scan
// to the next, which is how a ladder or a net keeps its sequence.
func (s *surveyor) doubtBits(ctx context.Context, p *prover) {
	enc, err := encode.New(ctx, p.Layout)
	var sys *encode.System
	if err == nil {
		sys, err = enc.System(ctx, nil, false)
	}
	if err != nil {
		s.Undecided = append(s.Undecided, "which Booleans are steps")
		return
	}
	unit, kept := p.Units[0], map[encode.Cell]bool{}
	var all []circuit.Lit
	for _, r := range sys.Registers {
		all = append(all, r.Next...)
	}
	for _, r := range sys.Cone(all...) {
		kept[r.Cell] = true
	}
	logic.Walk(s.Body, func(stmt logic.Stmt) {
		// A bit whose setting is plainly dead code is no register at all.
		if set, ok := stmt.(logic.Assign); ok && set.Value == logic.Expr(logic.BoolConst(true)) {
			if r, ok := set.To.(logic.Ref); ok && !slices.ContainsFunc(sys.Registers, func(reg *encode.Register) bool { return reg.Cell == unit.Cell(r) }) {
				kept[unit.Cell(r)] = true
			}
		}
	})
	for i, slot := range unit.Program.Slots {
		r := logic.Ref(i)
		if _, _, isPin := s.PinAt(r); kept[unit.Cell(r)] && !isPin && slot.Type == logic.Bool && slot.Len == 0 && slot.Address.Area != tag.Input {
			s.doubtStep(r, logic.BoolConst(false), slot.Comment)
		}
	}
}
