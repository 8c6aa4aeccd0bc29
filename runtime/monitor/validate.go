package monitor

import (
	"cmp"
	"errors"
	"fmt"
)

// Limits on a model.
const (
	maxSeconds  = 1e9 // keeps sums of times within a Duration
	maxCount    = 1 << 40
	maxOutcomes = 255 // of a choice, and so the clusters of a transition
)

// validate reports the first thing in the model that a checker cannot follow.
func (m *Model) validate() error {
	valid := newValidator()
	for i := range m.Groups {
		if err := valid.group(&m.Groups[i]); err != nil {
			return err
		}
	}
	return valid.end()
}

// validator holds the names that a model's groups have taken so far.
type validator struct{ groups, symbols map[string]bool }

func newValidator() validator { return validator{make(map[string]bool), make(map[string]bool)} }

func (v validator) group(g *Group) error {
	if err := cmp.Or(claim(v.groups, "group", g.Name), g.validate(v.symbols)); err != nil {
		return fmt.Errorf("group %q: %w", g.Name, err)
	}
	return nil
}

func (v validator) end() error {
	if len(v.groups) == 0 {
		return errors.New("the model has no groups")
	}
	return nil
}

func (g *Group) validate(symbols map[string]bool) error {
	if !(g.Silence >= 0 && g.Silence <= maxSeconds) {
		return fmt.Errorf("a silence of %g s is out of range", g.Silence)
	}
	if len(g.Devices) == 0 {
		return errors.New("it has no devices")
	}
	names, starts := make(map[string]bool), make(map[State]bool)
	for _, d := range g.Devices {
		if err := cmp.Or(claim(names, "device", d.Name), d.validate(symbols)); err != nil {
			return fmt.Errorf("device %q: %w", d.Name, err)
		}
		if d.Start != "" {
			starts[groupState(d.Name, d.Start, false)], starts[groupState(d.Name, d.Start, true)] = true, true
		}
	}
	return validateChain(g.Transitions, starts)
}

func (d *Device) validate(symbols map[string]bool) error {
	if len(d.Signals) == 0 {
		return errors.New("it has no signals")
	}
	names, states := make(map[string]bool, len(d.Signals)), make(map[State]bool, 2*len(d.Signals))
	for _, s := range d.Signals {
		if err := cmp.Or(claim(names, "signal", s.Name), claim(symbols, "symbol", s.Symbol)); err != nil {
			return err
		}
		if s.Role != "" && s.Role != Sensor && s.Role != Actuator {
			return fmt.Errorf("signal %q has the role %q, not %q or %q", s.Name, s.Role, Sensor, Actuator)
		}
		states[stateOf(s.Name, false)], states[stateOf(s.Name, true)] = true, true
	}
	if d.Start != "" && !names[d.Start] {
		return fmt.Errorf("the starting signal %q is not one of its signals", d.Start)
	}
	return validateChain(d.Transitions, states)
}

func validateChain(transitions []Transition, states map[State]bool) error {
	for _, t := range transitions {
		if !states[t.From] || !states[t.To] {
			return fmt.Errorf("the transition %s -> %s names a state that it does not have", t.From, t.To)
		}
		if len(t.Times) == 0 || len(t.Times) > maxOutcomes {
			return fmt.Errorf("the transition %s -> %s needs 1 to %d clusters of times", t.From, t.To, maxOutcomes)
		}
		floor := 0.0
		for _, c := range t.Times {
			inOrder := floor <= c.Min && c.Min <= c.Mean && c.Mean <= c.Max
			if !inOrder || c.Count < 1 || int64(c.Count) > maxCount || c.Scatter < 0 || c.Max+c.Scatter > maxSeconds {
				return fmt.Errorf("the times of %s -> %s need a count above 0, and min, mean and max in rising order", t.From, t.To)
			}
			floor = c.Max
		}
	}
	return nil
}

// claim adds a name to those taken.
func claim(taken map[string]bool, what, name string) error {
	switch {
	case name == "":
		return fmt.Errorf("a %s has no name", what)
	case taken[name]:
		return fmt.Errorf("the %s %q is there twice", what, name)
	}
	taken[name] = true
	return nil
}
