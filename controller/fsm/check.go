package fsm

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

// Read returns the machine in a model file.
func Read(file *model.File) (*Machine, error) {
	m := &Machine{Table: file.Tags, Scan: time.Duration(file.Scan)}
	if err := model.Decode(file, m); err != nil {
		return nil, err
	}
	if err := m.Check(); err != nil {
		return nil, file.Damaged(err)
	}
	return m, nil
}

// Check reports the first name that stands for nothing or for two things, and
// any output that is not driven by exactly one module.
func (m *Machine) Check() error {
	for _, t := range m.Table.All() {
		if !t.IsBool() {
			return fmt.Errorf("a state machine has Boolean tags only, and %s is not one", t)
		}
	}
	inputs, undriven := setOf(tag.Names(m.Table.Inputs)), setOf(tag.Names(m.Table.Outputs))
	modules := names{}
	for _, mod := range m.Modules {
		if err := modules.add("module", mod.Name); err != nil {
			return err
		}
		for _, out := range mod.Outputs {
			if !undriven[out] {
				return fmt.Errorf("module %s: %q is no output, or is listed twice", mod.Name, out)
			}
			delete(undriven, out)
		}
		if err := mod.check(inputs); err != nil {
			return fmt.Errorf("module %s: %w", mod.Name, err)
		}
	}
	for _, out := range m.Table.Outputs {
		if undriven[out.Name] {
			return fmt.Errorf("no module drives the output %q", out.Name)
		}
	}
	return nil
}

func (m Module) check(inputs names) error {
	switch {
	case len(m.Outputs) == 0:
		return errors.New("it drives no output")
	case len(m.States) == 0 || len(m.States) > math.MaxInt16:
		return fmt.Errorf("it needs from 1 to %d states, not %d", math.MaxInt16, len(m.States))
	case len(m.States[0].Set) > 0:
		return fmt.Errorf("the initial state %s sets an output, but all are off at power-up", m.States[0].Name)
	}
	states, outputs := names{}, setOf(m.Outputs)
	for _, s := range m.States {
		if err := states.add("state", s.Name); err != nil {
			return err
		}
	}
	for _, s := range m.States {
		if err := s.check(states, inputs, outputs); err != nil {
			return fmt.Errorf("state %s: %w", s.Name, err)
		}
	}
	return nil
}

func (s State) check(states, inputs, outputs names) error {
	if err := outputs.haveOnce("output of this module", s.Set, s.Reset); err != nil {
		return err
	}
	for _, t := range s.Transitions {
		if err := states.haveOnce("state", []string{t.To}); err != nil {
			return err
		}
		if len(t.When) == 0 {
			return fmt.Errorf("the transition to %s has no guard", t.To)
		}
		for _, term := range t.When {
			if err := inputs.haveOnce("input", term.On, term.Off); err != nil {
				return err
			}
		}
	}
	return nil
}

type names map[string]bool

func setOf(list []string) names {
	set := names{}
	for _, name := range list {
		set[name] = true
	}
	return set
}

func (n names) add(what, name string) error {
	switch {
	case strings.TrimSpace(name) == "" || len(name) > tag.MaxNameLength || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("%.40q cannot name a %s", name, what)
	case n[name]:
		return fmt.Errorf("two %ss are named %q", what, name)
	}
	n[name] = true
	return nil
}

// haveOnce checks that the lists hold known names, and none of them twice.
func (n names) haveOnce(what string, lists ...[]string) error {
	seen := names{}
	for _, name := range slices.Concat(lists...) {
		switch {
		case !n[name]:
			return fmt.Errorf("%q is no %s", name, what)
		case seen[name]:
			return fmt.Errorf("%q is named twice in one action or term", name)
		}
		seen[name] = true
	}
	return nil
}
