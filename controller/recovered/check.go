package recovered

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Limits on the nesting of an expression, and on a shift register.
const (
	maxDepth  = 64
	maxStages = 256
)

// Check reports the first thing that would keep the program from running.
func (p *Program) Check() error {
	if p.Scan <= 0 {
		return errors.New("the scan period must be above zero")
	}
	if err := p.Table.Check(); err != nil {
		return err
	}
	c := checker{scan: p.Scan, tags: map[string]tag.Tag{}, written: map[string]bool{}}
	for _, t := range p.Table.All() {
		c.tags[t.Name] = t
	}
	for _, name := range p.Unsigned {
		if !c.isInteger(name) {
			return fmt.Errorf("%q is listed as unsigned, but is not an integer input", name)
		}
	}
	for i, m := range p.Modules {
		for j, r := range m.Rungs {
			if err := c.rung(r); err != nil {
				return fmt.Errorf("module %d, rung %d: %w", i+1, j+1, err)
			}
		}
	}
	return nil
}

type checker struct {
	scan    time.Duration
	tags    map[string]tag.Tag
	written map[string]bool
	steps   int // of the rung in hand
}

func (c *checker) rung(r Rung) error {
	if tag.Bool(r.Coil != nil)+tag.Bool(r.SetReset != nil)+tag.Bool(r.Sequence != nil) != 1 {
		return errors.New("a rung must be just one of coil, set_reset and sequence")
	}
	c.steps = 0
	if r.Sequence != nil {
		if err := checkSequence(r.Sequence); err != nil {
			return err
		}
		c.steps = len(r.Sequence.Steps)
	}
	for _, x := range r.conditions() {
		if err := c.expr(x, 0, false); err != nil {
			return err
		}
	}
	for _, name := range r.Outputs() {
		if t := c.tags[name]; t.Address.Area != tag.Output || !t.IsBool() {
			return fmt.Errorf("%q is not a Boolean output", name)
		}
		if c.written[name] {
			return fmt.Errorf("%q is written twice", name)
		}
		c.written[name] = true
	}
	return nil
}

func checkSequence(s *Sequence) error {
	if len(s.Steps) == 0 || len(s.Steps) > math.MaxInt16 {
		return fmt.Errorf("a sequence needs from 1 to %d steps", math.MaxInt16)
	}
	transitions := slices.Clone(s.Anywhere)
	for i, step := range s.Steps {
		transitions = append(transitions, step.Next...)
		for _, name := range step.On {
			if !slices.Contains(s.Outputs, name) {
				return fmt.Errorf("step %d switches %q, which is not among the sequence's outputs", i, name)
			}
		}
	}
	for _, t := range transitions {
		if t.To < 0 || t.To >= len(s.Steps) {
			return fmt.Errorf("a transition leads to step %d, which does not exist", t.To)
		}
	}
	return nil
}

// expr checks x. Within a Last, it is computed when all outputs are written.
func (c *checker) expr(x Expr, depth int, late bool) error {
	switch {
	case depth > maxDepth:
		return fmt.Errorf("a condition is nested deeper than the limit of %d", maxDepth)
	case x.Op > Shift:
		return fmt.Errorf("%v is not an operator", x.Op)
	}
	if arity := ops[x.Op].arity; arity != len(x.Args) && (arity != many || len(x.Args) < 2) {
		return fmt.Errorf("%v cannot take %d arguments", x.Op, len(x.Args))
	}
	if err := c.operands(x, late); err != nil {
		return err
	}
	for _, arg := range x.Args {
		if err := c.expr(arg, depth+1, late || x.Op == Last); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) operands(x Expr, late bool) error {
	t, known := c.tags[x.Tag]
	scan := Duration(c.scan)
	switch {
	case x.Op == Tag && (!known || !t.IsBool()):
		return fmt.Errorf("%q is not a Boolean tag", x.Tag)
	case x.Op == Tag && t.Address.Area == tag.Output && !late && !c.written[x.Tag]:
		return fmt.Errorf("%q is read before it is written; read its last value, or move the rung down", x.Tag)
	case (x.Op == AtLeast || x.Op == Above) && !c.isInteger(x.Tag):
		return fmt.Errorf("%q is not an integer input", x.Tag)
	case x.Op == Above && !c.isInteger(x.Other):
		return fmt.Errorf("%q is not an integer input", x.Other)
	case x.Op == Step && (x.N < 0 || x.N >= int64(c.steps)):
		return fmt.Errorf("there is no step %d here", x.N)
	case x.Op == Shift && (x.N < 1 || x.N > maxStages):
		return fmt.Errorf("a shift register has from 1 to %d stages", maxStages)
	case x.Op == Dwell && (x.Args[0].Op != Step || x.Preset < 2*scan):
		return errors.New("a dwell needs a step, and a preset of at least two scans")
	case x.Op.IsTimer() && x.Preset < scan, x.Op == Flash && x.Pause < scan:
		return fmt.Errorf("%v needs a time of at least one scan", x.Op)
	case x.Op == Count && (x.Limit < 1 || x.Limit > math.MaxInt16 || x.Start < 0 || x.Start > x.Limit || x.N < 1 || x.N > int64(x.Limit)):
		return fmt.Errorf("a counter needs a limit from 1 to %d, and a start and a threshold within it", math.MaxInt16)
	}
	return nil
}

func (c *checker) isInteger(name string) bool {
	t := c.tags[name]
	return t.Address.Area == tag.Input && !t.IsBool()
}
