package logic

import (
	"slices"

	"github.com/understudy-plc/understudy/tag"
)

// object is a compiled program, shared by the machines that run it.
type object struct {
	program         *Program
	code            []instruction
	places          []string // for each instruction
	cellOf          []int32  // for each slot
	stateLen        int
	powerUp         []int64
	inputs, outputs []port
}

type port struct {
	cell int32
	typ  Type
}

// Compile checks a program and returns a machine at power-up.
func Compile(p *Program) (*Machine, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	c := compiler{object: &object{program: p}, constants: map[int64]int32{}}
	for _, s := range p.Slots {
		first := len(c.powerUp)
		c.cellOf = append(c.cellOf, int32(first))
		c.powerUp = append(c.powerUp, make([]int64, max(s.Len, 1))...)
		for i, v := range s.Init {
			c.powerUp[first+i] = s.Type.Wrap(v)
		}
	}
	c.stateLen = len(c.powerUp)
	c.inputs, c.outputs = c.ports(tag.Input), c.ports(tag.Output)
	c.stmts(p.Body)
	return &Machine{c.object, slices.Clone(c.powerUp)}, nil
}

type compiler struct {
	*object
	constants map[int64]int32
	scratch   []int32 // cells for values within a statement
	used      int     // how many of them hold one
	exits     []int   // the jumps of EXIT in the loops being compiled
	place     string
}

func (c *compiler) ports(area tag.Area) (ports []port) {
	for _, r := range c.program.Located(area) {
		ports = append(ports, port{c.cellOf[r], c.program.Slots[r].Type})
	}
	return ports
}

func (c *compiler) newCell(v int64) int32 {
	c.powerUp = append(c.powerUp, v)
	return int32(len(c.powerUp) - 1)
}

func (c *compiler) constant(v int64) int32 {
	if _, ok := c.constants[v]; !ok {
		c.constants[v] = c.newCell(v)
	}
	return c.constants[v]
}

func (c *compiler) temporary() int32 {
	if c.used == len(c.scratch) {
		c.scratch = append(c.scratch, c.newCell(0))
	}
	c.used++
	return c.scratch[c.used-1]
}

func (c *compiler) emit(in instruction) int {
	c.code, c.places = append(c.code, in), append(c.places, c.place)
	return len(c.code) - 1
}

// land points jumps at the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, at := range jumps {
		c.code[at].to = int32(len(c.code))
	}
}

func (c *compiler) jump() int { return c.emit(instruction{code: doJump}) }

func (c *compiler) jumpUnless(cond Expr) int {
	if x, ok := negated(cond); ok {
		return c.emit(instruction{code: doJumpIf, a: c.value(x)})
	}
	return c.emit(instruction{code: doJumpUnless, a: c.value(cond)})
}

func (c *compiler) stmts(body []Stmt) {
	for _, s := range body {
		used := c.used
		c.stmt(s)
		c.used = used
	}
}

func (c *compiler) stmt(s Stmt) {
	switch s := s.(type) {
	case Assign:
		if e, ok := s.To.(Element); ok {
			c.emit(instruction{code: doStore, to: c.value(s.Value), a: c.value(e.Index), b: int32(e.Array)})
		} else {
			c.into(c.cellOf[s.To.(Ref)], s.Value)
		}
	case If:
		skip := c.jumpUnless(s.Cond)
		c.stmts(s.Then)
		if len(s.Else) > 0 {
			over := c.jump()
			c.land(skip)
			c.stmts(s.Else)
			skip = over
		}
		c.land(skip)
	case Case:
		c.choose(s)
	case For:
		c.into(c.cellOf[s.Counter], s.From)
		c.loop(s.Continues(c.program.Slots[s.Counter].Type), s.Body, Assign{s.Counter, Binary{OpAdd, s.Counter, s.By}})
	case While:
		c.loop(s.Cond, s.Body)
	case Exit:
		c.exits = append(c.exits, c.jump())
	case Call:
		for _, arg := range s.Args {
			c.into(c.cellOf[c.program.Pin(s.Block, arg.Pin)], arg.Value)
		}
		b := c.program.Blocks[s.Block]
		c.emit(instruction{code: doBlock + opcode(b.Kind), to: c.cellOf[b.First]})
	case Rung:
		outer := c.place
		if s.Place != "" {
			c.place = s.Place
		}
		c.stmts(s.Body)
		c.place = outer
	}
}

func (c *compiler) choose(s Case) {
	var ends []int
	t := c.program.TypeOf(s.On)
	for _, arm := range s.Arms {
		used := c.used
		next := c.jumpUnless(arm.Matches(s.On, t))
		c.used = used
		c.stmts(arm.Body)
		ends = append(ends, c.jump())
		c.land(next)
	}
	c.stmts(s.Else)
	c.land(ends...)
}

func (c *compiler) loop(cond Expr, body []Stmt, step ...Stmt) {
	outer, top := len(c.exits), len(c.code)
	done := c.jumpUnless(cond)
	c.stmts(body)
	c.stmts(step)
	c.emit(instruction{code: doLoop, to: int32(top)})
	c.land(done)
	c.land(c.exits[outer:]...)
	c.exits = c.exits[:outer]
}

// Matches returns the condition that the integer on, of type t, lies in one of
// the arm's ranges.
func (a Arm) Matches(on Expr, t Type) Expr {
	tests := make([]Expr, len(a.Ranges))
	for i, r := range a.Ranges {
		if r.Low == r.High {
			tests[i] = Binary{OpEq, on, Const{t, r.Low}}
		} else {
			tests[i] = And(Binary{OpGe, on, Const{t, r.Low}}, Binary{OpLe, on, Const{t, r.High}})
		}
	}
	return Or(tests...)
}

// Continues returns the condition for another round, given the counter's type.
func (s For) Continues(t Type) Expr {
	up, down := Binary{OpLe, s.Counter, s.To}, Binary{OpGe, s.Counter, s.To}
	switch by, fixed := s.By.(Const); {
	case fixed && by.Value < 0:
		return down
	case fixed:
		return up
	default:
		return Select{Binary{OpLt, s.By, Const{t, 0}}, down, up}
	}
}
