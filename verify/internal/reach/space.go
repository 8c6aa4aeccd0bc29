package reach

import (
	"context"
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/bdd"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// space is the variables of a view, and its functions as diagrams.
type space struct {
	*bdd.Table
	sys       *encode.System
	registers []*encode.Register
	cuts      []int                    // the tests that have variables of their own
	variable  map[int]int              // by node
	runs      map[*encode.Register]int // for a clock, the variable that says it runs in a leap
	functions map[int]bdd.Node         // by node; valid until the first collection
}

func newSpace(sys *encode.System, view View, roots []circuit.Lit) *space {
	o := newOrder(sys, view, roots)
	s := &space{
		Table: bdd.New(), sys: sys, registers: o.registers, cuts: o.cuts(),
		variable: map[int]int{}, runs: map[*encode.Register]int{}, functions: map[int]bdd.Node{},
	}
	next := func() int { return 2 * (len(s.variable) + len(s.runs)) }
	upper, lower := o.sorted(roots)
	for _, i := range upper {
		s.variable[i] = next()
	}
	for _, r := range s.registers {
		if r.Tick != 0 && len(r.Bits) > 2 {
			s.runs[r] = next()
		}
	}
	for _, i := range lower {
		s.variable[i] = next()
	}
	return s
}

// bits returns the variables of the registers.
func (s *space) bits(registers ...*encode.Register) []int {
	var vars []int
	for _, r := range registers {
		for _, l := range r.Bits {
			vars = append(vars, s.variable[l.Node()])
		}
	}
	return vars
}

func (s *space) function(l circuit.Lit) bdd.Node {
	f, done := s.functions[l.Node()]
	if !done {
		v, isVariable := s.variable[l.Node()]
		switch n := s.sys.Nodes[l.Node()]; {
		case isVariable:
			f = s.Var(v)
		case n.Kind == circuit.Gate:
			f = s.And(s.function(n.A), s.function(n.B))
		case n.Kind != circuit.Zero:
			f = s.function(n.A)
		}
		s.functions[l.Node()] = f
	}
	if l.Negated() {
		return s.Not(f)
	}
	return f
}

// becomes returns the relation that each bit of r's next value is as given.
func (s *space) becomes(r *encode.Register, bit func(i int) bdd.Node) bdd.Node {
	relation := bdd.True
	for i, l := range r.Next {
		relation = s.And(relation, s.Same(bit(i), s.function(l)))
	}
	return s.Keep(relation)
}

// Fingerprints gives each row of literals a text that is the same for two rows
// only if they are equal in every scan that is assumed. It mostly is then, but
// a row that takes more steps than the budget is known by its gates alone.
func Fingerprints(ctx context.Context, sys *encode.System, rows [][]circuit.Lit, budget int64) []string {
	prints := make([]string, len(rows))
	if !slices.ContainsFunc(rows, func(row []circuit.Lit) bool { return !slices.Equal(row, rows[0]) }) {
		return prints
	}
	s := newSpace(sys, View{Hides: func(*encode.Register) bool { return true }}, append(slices.Concat(rows...), sys.Assumed))
	known := map[string]string{}
	for i, row := range rows {
		gates := fmt.Sprint("gates", row)
		if _, ok := known[gates]; !ok {
			known[gates] = gates
			s.Do(ctx, budget, func() {
				var functions []bdd.Node
				for _, l := range row {
					functions = append(functions, s.And(s.function(l), s.function(sys.Assumed)))
				}
				known[gates] = fmt.Sprint(functions)
			})
		}
		prints[i] = known[gates]
	}
	return prints
}
