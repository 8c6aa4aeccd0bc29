package coverage

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

// MaxSituations is the most that [Unseen] returns. The most general come first.
const MaxSituations = 1000

// gap is facts that never held together: at most one of the state, and up to
// two inputs, of which the last is the one to change last.
type gap struct {
	state  *fact
	inputs []*fact
}

// Unseen runs a program on the inputs of its logs, each from power-up, and
// returns the situations in which no scan began:
//
//   - an input at a value, or two inputs at once;
//   - a state: an output on or off, a step, a timer running, a counter at its
//     end, a latch set;
//   - a state with an input at a value;
//   - a state with an input that the outputs respond to in it, and one more.
//
// It leaves out a situation that a more general one covers. Integer inputs are
// in none. It cannot tell which of them the plant is able to get into.
func Unseen(ctx context.Context, p *logic.Program, logs []*tag.Recording) ([]model.Situation, error) {
	r := newRecord(p)
	for _, log := range logs {
		if err := r.follow(ctx, log); err != nil {
			return nil, err
		}
	}
	var gaps []gap
	for _, f := range r.inputs {
		if !together(f) {
			gaps = append(gaps, gap{inputs: []*fact{f}})
		}
	}
	for _, f := range r.states {
		if !together(f) {
			gaps = append(gaps, gap{state: f})
		}
	}
	gaps = slices.Concat(gaps, r.pairs(), r.inStates())

	situations := make([]model.Situation, min(len(gaps), MaxSituations))
	for i := range situations {
		situations[i] = r.describe(gaps[i])
	}
	return situations, nil
}

// rare reports whether an input spends less time at f's value than at the other.
func (r *record) rare(f *fact) bool { return f.time < r.inputs[slices.Index(r.inputs, f)^1].time }

// pairs returns the values of two inputs that were seen only apart, first those
// that the outputs respond to.
func (r *record) pairs() []gap {
	var gaps []gap
	for i, a := range r.inputs {
		for _, b := range r.inputs[i|1+1:] {
			if len(gaps) < MaxSituations && !together(a, b) && together(a) && together(b) {
				pair := []*fact{b, a}
				slices.SortStableFunc(pair, func(x, y *fact) int {
					return cmp.Or(cmp.Compare(tag.Bool(r.rare(x)), tag.Bool(r.rare(y))), cmp.Compare(x.starts, y.starts))
				})
				gaps = append(gaps, gap{inputs: pair})
			}
		}
	}
	heeded := func(g gap) (n int64) {
		for _, f := range g.inputs {
			n += tag.Bool(slices.ContainsFunc(r.states, func(s *fact) bool { return s.answers[f] }))
		}
		return n
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(heeded(b), heeded(a)) })
	return gaps
}

// inStates returns the inputs that were seen, but not in some state.
func (r *record) inStates() []gap {
	// Nobody can act in a state that is over in a scan or two.
	states := slices.DeleteFunc(slices.Clone(r.states), func(s *fact) bool { return int(s.time/r.Period) <= 2*s.spells })
	slices.SortStableFunc(states, func(a, b *fact) int { return b.seen.size() - a.seen.size() })

	var gaps []gap
	add := func(state *fact, inputs ...*fact) {
		covers := func(g gap) bool { return slices.Equal(g.inputs, inputs) && state.seen.within(g.state.seen) }
		if len(gaps) < MaxSituations && together(inputs...) && !together(append(inputs, state)...) && !slices.ContainsFunc(gaps, covers) {
			gaps = append(gaps, gap{state, inputs})
		}
	}
	for _, state := range states {
		for _, f := range r.inputs {
			add(state, f)
		}
	}
	for _, state := range states {
		for i, cause := range r.inputs {
			if !state.answers[cause] {
				continue
			}
			for j, other := range r.inputs {
				if asked := j < i && state.answers[other]; !asked && other.input != cause.input && together(state, other) {
					add(state, other, cause)
				}
			}
		}
	}
	return gaps
}

func (r *record) describe(g gap) model.Situation {
	var s model.Situation
	var steps []string
	for i, f := range g.inputs {
		s.When = append(s.When, model.Fact{Slot: r.Slots[f.slot].Name, Value: f.value})
		steps = append(steps, r.action(f, i == len(g.inputs)-1))
	}
	s.Instruction = strings.Join(steps, ", then ")
	if g.state == nil {
		return s
	}
	s.When = slices.Insert(s.When, 0, model.Fact{Slot: r.Slots[g.state.slot].Name, Value: g.state.value})
	if steps == nil {
		s.Instruction = "run the machine until " + g.state.state
	} else {
		s.Instruction = fmt.Sprintf("while %s, %s", g.state.state, s.Instruction)
	}
	return s
}

// action words an input that is mostly off as a button or a limit switch.
func (r *record) action(f *fact, last bool) string {
	name, level := r.Slots[f.slot].Name, []string{"off", "on"}[f.value]
	switch pressed := f.value == 1 && r.rare(f); {
	case pressed && last:
		return "press " + name
	case pressed:
		return "hold " + name
	case last:
		return fmt.Sprintf("turn %s %s", name, level)
	default:
		return fmt.Sprintf("keep %s %s", name, level)
	}
}
