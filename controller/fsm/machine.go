package fsm

import (
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

// Kind is the kind of a model file that holds a [Machine].
const Kind model.Kind = "fsm"

// Machine is a set of state machines over Boolean tags.
type Machine struct {
	Table tag.Table     `json:"-"`
	Scan  time.Duration `json:"-"`

	// Minimal says that the learner proved that no smaller machine explains
	// its logs.
	Minimal bool `json:"minimal"`

	Modules []Module `json:"modules"`
}

// Module is one state machine. Its first state is the initial one.
type Module struct {
	Name    string   `json:"name"`
	Outputs []string `json:"outputs"` // no other module drives them
	States  []State  `json:"states"`
}

// State is a state, with the action that runs when it is entered.
type State struct {
	Name        string       `json:"name"`
	Set         []string     `json:"set,omitempty"`
	Reset       []string     `json:"reset,omitempty"`
	Transitions []Transition `json:"transitions,omitempty"` // in order of priority
}

// Transition leads to the state named To when its guard holds.
type Transition struct {
	To   string `json:"to"`
	When Guard  `json:"when"`
	Seen int    `json:"seen"` // how often the logs took it
}

// Guard holds when one of its terms does.
type Guard []Term

// Term holds when the inputs in On are on and those in Off are off.
type Term struct {
	On  []string `json:"on,omitempty"`
	Off []string `json:"off,omitempty"`
}

// Kind implements [model.Learned].
func (m *Machine) Kind() model.Kind { return Kind }

// Tags implements [controller.Controller].
func (m *Machine) Tags() tag.Table { return m.Table }

// Period implements [controller.Controller].
func (m *Machine) Period() time.Duration { return m.Scan }

// Start implements [controller.Controller].
func (m *Machine) Start() (controller.Instance, error) { return controller.StartLowered(m) }

// Size returns the numbers of states and transitions in all modules.
func (m *Machine) Size() (states, transitions int) {
	for _, mod := range m.Modules {
		s, t := mod.Size()
		states, transitions = states+s, transitions+t
	}
	return states, transitions
}

// Size returns the numbers of states and transitions.
func (m Module) Size() (states, transitions int) {
	for _, s := range m.States {
		transitions += len(s.Transitions)
	}
	return len(m.States), transitions
}

// Reads returns those of the inputs that the module's guards name.
func (m Module) Reads(inputs []tag.Tag) []tag.Tag {
	named := map[string]bool{}
	for _, s := range m.States {
		for _, t := range s.Transitions {
			for _, term := range t.When {
				for _, name := range slices.Concat(term.On, term.Off) {
					named[name] = true
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(inputs), func(t tag.Tag) bool { return !named[t.Name] })
}

// String returns the guard in the notation of Structured Text.
func (g Guard) String() string { return strings.Join(g.lines(), " ") }

// lines returns a line for each term.
func (g Guard) lines() []string {
	lines := make([]string, len(g))
	for i, term := range g {
		literals := slices.Clone(term.On)
		for _, name := range term.Off {
			literals = append(literals, "NOT "+name)
		}
		lines[i] = strings.Join(literals, " AND ")
		switch {
		case len(literals) == 0:
			lines[i] = "TRUE"
		case len(literals) > 1 && len(g) > 1:
			lines[i] = "(" + lines[i] + ")"
		}
		if i > 0 {
			lines[i] = "OR " + lines[i]
		}
	}
	return lines
}

// action returns a line for the outputs that a state sets, and one for those
// that it resets.
func (s State) action() (lines []string) {
	if len(s.Set) > 0 {
		lines = append(lines, "set "+strings.Join(s.Set, ", "))
	}
	if len(s.Reset) > 0 {
		lines = append(lines, "reset "+strings.Join(s.Reset, ", "))
	}
	return lines
}
