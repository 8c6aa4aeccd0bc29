package logic

import (
	"errors"
	"fmt"
	"slices"
)

// Limits on a program.
const (
	MaxCells = 1 << 22 // slots, each element of an array counted
	MaxDepth = 20_000  // of statements and expressions within one another
)

// Check reports the first thing that makes the program unsound: an undeclared
// slot, a mismatch of types, an EXIT outside a loop, a size past the limits.
func (p *Program) Check() error {
	if p.Period <= 0 {
		return fmt.Errorf("the scan period is %v; it must be above zero", p.Period)
	}
	cells := 0
	for _, s := range p.Slots {
		if err := checkSlot(s); err != nil {
			return fmt.Errorf("variable %q %w", s.Name, err)
		}
		if cells += max(s.Len, 1); cells > MaxCells {
			return fmt.Errorf("the program has more than the limit of %d variables and array elements", MaxCells)
		}
	}
	next := Ref(0)
	for _, b := range p.Blocks {
		if b.Kind > FTrig || b.First < next || int(b.First)+len(b.Kind.Pins()) > len(p.Slots) {
			return fmt.Errorf("block %q has no slots of its own", b.Name)
		}
		next = b.First + Ref(len(b.Kind.Pins()))
	}
	if err := p.Tags().Check(); err != nil {
		return err
	}
	c := checker{Program: p}
	return c.stmts(p.Body)
}

func checkSlot(s Slot) error {
	switch {
	case s.Type > Time:
		return errors.New("has no known type")
	case s.Len < 0 || s.Len > MaxCells:
		return fmt.Errorf("has %d elements; the limit is %d", s.Len, MaxCells)
	case len(s.Init) > max(s.Len, 1):
		return errors.New("has more initial values than elements")
	case s.Len > 0 && !s.Address.IsZero():
		return errors.New("is an array, which cannot have an address")
	}
	return nil
}

type checker struct {
	*Program
	depth, loops int
}

var errTooDeep = fmt.Errorf("the program nests deeper than the limit of %d", MaxDepth)

func (c *checker) stmts(body []Stmt) error {
	if c.depth++; c.depth > MaxDepth {
		return errTooDeep
	}
	for _, s := range body {
		if err := c.stmt(s); err != nil {
			return err
		}
	}
	c.depth--
	return nil
}

func (c *checker) loop(body []Stmt) error {
	c.loops++
	defer func() { c.loops-- }()
	return c.stmts(body)
}

func (c *checker) stmt(s Stmt) error {
	switch s := s.(type) {
	case Assign:
		t, err := c.expr(s.To)
		if err != nil {
			return err
		}
		return c.want(t, s.Value)
	case If:
		if err := c.want(Bool, s.Cond); err != nil {
			return err
		}
		if err := c.stmts(s.Then); err != nil {
			return err
		}
		return c.stmts(s.Else)
	case Case:
		if _, err := c.integer(s.On); err != nil {
			return err
		}
		for _, arm := range s.Arms {
			if err := c.stmts(arm.Body); err != nil {
				return err
			}
		}
		return c.stmts(s.Else)
	case For:
		t, err := c.integer(s.Counter)
		if err == nil {
			err = c.want(t, s.From, s.To, s.By)
		}
		if err != nil {
			return err
		}
		return c.loop(s.Body)
	case While:
		if err := c.want(Bool, s.Cond); err != nil {
			return err
		}
		return c.loop(s.Body)
	case Exit:
		if c.loops == 0 {
			return errors.New("EXIT stands outside a loop")
		}
		return nil
	case Call:
		return c.call(s)
	case Rung:
		err := c.stmts(s.Body)
		if err != nil && s.Place != "" && !errors.As(err, new(*Fault)) {
			return &Fault{Place: s.Place, Cause: err.Error()}
		}
		return err
	default:
		return errors.New("a statement is missing")
	}
}

func (c *checker) call(s Call) error {
	if s.Block < 0 || int(s.Block) >= len(c.Blocks) {
		return fmt.Errorf("block %d is not declared", s.Block)
	}
	b := c.Blocks[s.Block]
	for _, arg := range s.Args {
		if !slices.Contains(kinds[b.Kind].inputs, arg.Pin) {
			return fmt.Errorf("%s %q has no input %s", b.Kind, b.Name, arg.Pin)
		}
		if err := c.want(c.Slots[c.Pin(s.Block, arg.Pin)].Type, arg.Value); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) want(t Type, xs ...Expr) error {
	for _, x := range xs {
		got, err := c.expr(x)
		if err != nil {
			return err
		}
		if got != t {
			return fmt.Errorf("%.80s is %s where %s is needed", c.Format(x), got, t)
		}
	}
	return nil
}

func (c *checker) integer(x Expr) (Type, error) {
	t, err := c.expr(x)
	if err == nil && !t.IsInteger() {
		err = fmt.Errorf("%.80s is %s where an integer is needed", c.Format(x), t)
	}
	return t, err
}

func (c *checker) slot(r Ref, array bool) (Type, error) {
	if r < 0 || int(r) >= len(c.Slots) {
		return 0, fmt.Errorf("slot %d is not declared", r)
	}
	switch s := c.Slots[r]; {
	case array && s.Len == 0:
		return 0, fmt.Errorf("%q is not an array", s.Name)
	case !array && s.Len > 0:
		return 0, fmt.Errorf("the array %q needs an index", s.Name)
	default:
		return s.Type, nil
	}
}

func (c *checker) expr(x Expr) (t Type, err error) {
	if c.depth++; c.depth > MaxDepth {
		return 0, errTooDeep
	}
	defer func() { c.depth-- }()
	switch x := x.(type) {
	case Const:
		if x.Type > Time || x.Type.Wrap(x.Value) != x.Value {
			return 0, fmt.Errorf("%d is not a value of %s", x.Value, x.Type)
		}
		return x.Type, nil
	case Ref:
		return c.slot(x, false)
	case Element:
		if _, err := c.integer(x.Index); err != nil {
			return 0, err
		}
		return c.slot(x.Array, true)
	case Unary:
		return c.operand(x.Op, x.X, x.Op < OpAnd)
	case Binary:
		return c.binary(x)
	case Select:
		if t, err = c.expr(x.Then); err == nil {
			err = c.want(t, x.Else)
		}
		if err == nil {
			err = c.want(Bool, x.Cond)
		}
		return t, err
	case Convert:
		if _, err = c.expr(x.X); x.To > Time {
			err = fmt.Errorf("a conversion to %s is not known", x.To)
		}
		return x.To, err
	default:
		return 0, errors.New("an expression is missing")
	}
}

func (c *checker) binary(x Binary) (Type, error) {
	t, err := c.operand(x.Op, x.X, OpAnd <= x.Op && x.Op <= OpRor)
	switch {
	case err != nil:
	case x.Op.IsShift():
		_, err = c.integer(x.Y)
	default:
		err = c.want(t, x.Y)
	}
	if x.Op.IsComparison() {
		t = Bool
	}
	return t, err
}

func (c *checker) operand(op Op, x Expr, arityFits bool) (Type, error) {
	t, err := c.expr(x)
	if err == nil && (!arityFits || !op.Takes(t)) {
		err = fmt.Errorf("%s cannot be applied to the %s %.80s", op, t, c.Format(x))
	}
	return t, err
}

// Takes reports whether the operator is defined on operands of type t.
func (op Op) Takes(t Type) bool {
	switch {
	case op == OpNot || op == OpAnd || op == OpOr || op == OpXor:
		return t == Bool || t.IsInteger()
	case OpTrunc <= op && op <= OpAtan || op == OpPow:
		return t.IsReal()
	case op.IsComparison() || op == OpMin || op == OpMax:
		return true
	case op.IsShift() || op == OpMod:
		return t.IsInteger()
	default:
		return t != Bool
	}
}
