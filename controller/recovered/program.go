package recovered

import (
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

// Kind names a recovered program in a model file.
const Kind model.Kind = "rules"

// Program is a recovered program. An output that no rung writes stays 0.
type Program struct {
	Table tag.Table     `json:"-"`
	Scan  time.Duration `json:"-"`

	// Unsigned names the integer inputs that go beyond the signed range of their
	// size.
	Unsigned []string `json:"unsigned,omitempty"`

	Modules  []Module  `json:"modules"`
	Verdicts []Verdict `json:"verdicts,omitempty"`

	// Notes are what a reader should know of the program as a whole.
	Notes []string `json:"notes,omitempty"`
}

// Module is a unit that reads no output of any other. Its rungs run in order.
type Module struct {
	Rungs []Rung `json:"rungs"`
}

// Rung holds just one of its fields.
type Rung struct {
	Coil     *Coil     `json:"coil,omitempty"`
	SetReset *SetReset `json:"set_reset,omitempty"`
	Sequence *Sequence `json:"sequence,omitempty"`
}

// Rule is a condition, and how the logs bear it out.
type Rule struct {
	When     Expr     `json:"when"`
	Evidence Evidence `json:"evidence"`
}

// Evidence counts changes in the logs, with the rule reading recorded values.
type Evidence struct {
	Right  int `json:"right"`            // that the rule calls for, and that came
	Wrong  int `json:"wrong,omitempty"`  // that it calls for, and that did not come
	Missed int `json:"missed,omitempty"` // that came, and that it should have called for
}

// Coil makes an output follow a condition.
type Coil struct {
	Output string `json:"output"`
	Rule
}

// SetReset switches an output that is off on any rule of Set, and one that is
// on on any rule of Reset.
type SetReset struct {
	Output string `json:"output"`
	Set    []Rule `json:"set,omitempty"`
	Reset  []Rule `json:"reset,omitempty"`
}

// Sequence drives some outputs from a step number, which starts at 0. In each
// scan it takes the first transition that holds, of Anywhere and then of the
// present step.
type Sequence struct {
	Outputs  []string     `json:"outputs"`
	Steps    []Stage      `json:"steps"`
	Anywhere []Transition `json:"anywhere,omitempty"`
}

// Stage is one step of a sequence.
type Stage struct {
	On   []string     `json:"on,omitempty"` // the outputs that are on in it
	Next []Transition `json:"next,omitempty"`
}

// Transition leads to a step.
type Transition struct {
	To int `json:"to"`
	Rule

	// CatchUp says that the machine was never seen to take it. It skips a step
	// whose start the rules do not always explain, once that step is over.
	CatchUp bool `json:"catch_up,omitempty"`
}

// Tags returns the program's inputs and outputs.
func (p *Program) Tags() tag.Table { return p.Table }

// Period returns the time from one scan to the next.
func (p *Program) Period() time.Duration { return p.Scan }

// Kind returns [Kind].
func (p *Program) Kind() model.Kind { return Kind }

// Start returns the program at power-up.
func (p *Program) Start() (controller.Instance, error) { return controller.StartLowered(p) }

// Outputs returns the outputs that the rung writes.
func (r Rung) Outputs() []string {
	switch {
	case r.Coil != nil:
		return []string{r.Coil.Output}
	case r.SetReset != nil:
		return []string{r.SetReset.Output}
	case r.Sequence != nil:
		return r.Sequence.Outputs
	}
	return nil
}

// conditions returns every condition of the rung.
func (r Rung) conditions() []Expr {
	var all []Expr
	switch {
	case r.Coil != nil:
		all = append(all, r.Coil.When)
	case r.SetReset != nil:
		for _, rules := range [][]Rule{r.SetReset.Set, r.SetReset.Reset} {
			for _, rule := range rules {
				all = append(all, rule.When)
			}
		}
	case r.Sequence != nil:
		for _, t := range r.Sequence.Anywhere {
			all = append(all, t.When)
		}
		for _, step := range r.Sequence.Steps {
			for _, t := range step.Next {
				all = append(all, t.When)
			}
		}
	}
	return all
}

// Size counts the program's contacts, blocks, coils and steps, as one would on
// a drawing of it. A block counts once, however often it is read.
func (p *Program) Size() int {
	size, names := 0, newNames(p)
	var count func(Expr)
	count = func(x Expr) {
		if x.Op.IsBlock() || len(x.Args) == 0 && x.Op != False {
			size++
		}
		if x.Op.IsBlock() {
			if _, fresh := names.block(x); !fresh {
				return
			}
		}
		for _, arg := range x.Args {
			count(arg)
		}
	}
	for _, m := range p.Modules {
		for _, r := range m.Rungs {
			size += len(r.Outputs())
			if r.Sequence != nil {
				names.beginSequence()
				size += len(r.Sequence.Steps)
			}
			for _, x := range r.conditions() {
				count(x)
			}
		}
	}
	return size
}
