package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// Equal asks whether two programs write the same outputs in every scan of
// every run from power-up. [tag.Match] pairs their tags, and an input that only
// one has may do anything. A scan in which only one of them faults is a
// difference; one in which both do ends the run.
//
// The assumption may name the inputs of both, and any variable of the first.
func Equal(ctx context.Context, first, second *logic.Program, opts Options) (Result, error) {
	s, err := newSubject(first)
	if err != nil {
		return Result{}, err
	}
	inputs, err := s.share(second)
	if err != nil {
		return Result{}, err
	}
	pairs, err := pairOutputs(first, second, opts.Outputs)
	if err == nil {
		err = s.prepare(opts)
	}
	if err != nil {
		return Result{}, err
	}

	l := s.layout()
	a, b := l.Units[0], l.Add(second, inputs)
	outputs := [2][]logic.Ref{first.Located(tag.Output), second.Located(tag.Output)}
	var goals []*goal
	for _, pair := range pairs {
		goals = append(goals, &goal{Claim: encode.Claim{A: a.Cell(outputs[0][pair[0]]), B: b.Cell(outputs[1][pair[1]])}})
	}
	p, err := begin(ctx, l)
	if err != nil {
		return Result{}, err
	}
	result, err := p.answer(ctx, append(goals, &goal{Claim: encode.Claim{A: a.Fault, B: b.Fault}}))
	if c := result.Counterexample; c != nil {
		c.Faults = [2]error(p.faults)
		for i, pair := range pairs {
			if p.breaks(goals[i].Claim) {
				c.Differences = append(c.Differences, Difference{c.Log.Tags.Outputs[pair[0]].Name, p.images[0].Out[pair[0]], p.images[1].Out[pair[1]]})
			}
		}
	}
	return result, err
}

// share returns, for each input of another program, its place among the
// subject's, to which it adds those that are missing.
func (s *subject) share(other *logic.Program) ([]int, error) {
	if err := other.Check(); err != nil {
		return nil, err
	}
	own, refs := s.Tags().Inputs, s.Located(tag.Input)
	var places []int
	for _, r := range other.Located(tag.Input) {
		slot := other.Slots[r]
		at := tag.Match(own, tag.Tag{Name: slot.Name, Address: slot.Address})
		if at < 0 {
			at, refs = len(refs), append(refs, s.Add(slot))
		} else if t := s.Slots[refs[at]].Type; t.Bits() != slot.Type.Bits() {
			return nil, fmt.Errorf("the input %q is %s in the first controller and %s in the second; give it one size", slot.Name, t, slot.Type)
		}
		places = append(places, at)
	}
	return places, nil
}

// pairOutputs returns the places, in each program, of the outputs to compare.
func pairOutputs(first, second *logic.Program, only []string) ([][2]int, error) {
	a, b := first.Tags().Outputs, second.Tags().Outputs
	wanted := slices.Concat(a, b)
	if len(only) > 0 {
		all := wanted
		wanted = nil
		for _, name := range only {
			i := tag.Index(all, name)
			if i < 0 {
				return nil, fmt.Errorf("neither controller has an output named %q", name)
			}
			wanted = append(wanted, all[i])
		}
	}
	var pairs [][2]int
	for _, t := range wanted {
		pair := [2]int{tag.Match(a, t), tag.Match(b, t)}
		if side := slices.Index(pair[:], -1); side >= 0 {
			return nil, &UnpairedError{Output: t.Name, Second: side == 1}
		}
		x, y := first.Slots[first.Located(tag.Output)[pair[0]]].Type, second.Slots[second.Located(tag.Output)[pair[1]]].Type
		if x != y && (x.IsReal() || y.IsReal() || max(x.Bits(), y.Bits()) == 64 && x.IsSigned() != y.IsSigned()) {
			return nil, fmt.Errorf("the output %q is %s in the first controller and %s in the second; give it one type", t.Name, x, y)
		}
		if !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	if pairs == nil {
		return nil, errors.New("neither controller has an output, so there is nothing to compare")
	}
	return pairs, nil
}

// UnpairedError says that one of two programs lacks an output of the other.
type UnpairedError struct {
	Output string
	Second bool // it is the second that lacks it
}

func (e *UnpairedError) Error() string {
	which := "first"
	if e.Second {
		which = "second"
	}
	return fmt.Sprintf("the %s controller has no output %q", which, e.Output)
}
