// Package iecname gives a program's variables and operations names that an
// IEC 61131-3 compiler takes.
package iecname

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Scope hands out identifiers that differ in more than letter case, and are
// not reserved. The zero value is an empty scope.
type Scope struct {
	taken map[string]bool
}

// Claim returns a free identifier that is as close to name as can be, in the
// form that [tag.Match] knows.
func (s *Scope) Claim(name string) string {
	base := tag.Identifier(name)
	id := base
	for n := 1; !s.free(id); n++ {
		id = base + "_" + strconv.Itoa(n)
	}
	if s.taken == nil {
		s.taken = map[string]bool{}
	}
	s.taken[strings.ToUpper(id)] = true
	return id
}

func (s *Scope) free(id string) bool {
	id = strings.ToUpper(id)
	return !s.taken[id] && !reserved(id)
}

// Legalize returns a copy of a sound program with legal names, and the scope
// that holds them. Tags choose first, and among them those that are legal
// already. A tag that had to change keeps its old name in its comment.
func Legalize(p *logic.Program) (*logic.Program, *Scope) {
	q, scope := *p, &Scope{}
	q.Slots, q.Blocks = slices.Clone(p.Slots), slices.Clone(p.Blocks)
	named := make([]bool, len(q.Slots))
	for _, b := range q.Blocks {
		for i := range b.Kind.Pins() {
			named[int(b.First)+i] = true
		}
	}
	located := func(s *logic.Slot) bool { return !s.Address.IsZero() }
	for _, turn := range []func(*logic.Slot) bool{
		func(s *logic.Slot) bool { return located(s) && tag.Identifier(s.Name) == s.Name && scope.free(s.Name) },
		located,
		func(*logic.Slot) bool { return true },
	} {
		for i := range q.Slots {
			s := &q.Slots[i]
			if named[i] || !turn(s) {
				continue
			}
			old := s.Name
			if old == "step" && !located(s) {
				old = "step_no" // STEP is a keyword, and step_1 would read as one step
			}
			if s.Name, named[i] = scope.Claim(old), true; s.Name != old && located(s) {
				s.Comment = strings.TrimSuffix(`"`+old+`"; `+s.Comment, "; ")
			}
		}
	}
	for i := range q.Blocks {
		b := &q.Blocks[i]
		b.Name = scope.Claim(b.Name)
		for j, pin := range b.Kind.Pins() {
			q.Slots[int(b.First)+j].Name = b.Name + "." + string(pin)
		}
	}
	// matiec refuses a program named like any variable of its own library.
	q.Name = scope.Claim(strings.TrimSuffix(cmp.Or(p.Name, "plc"), "_program") + "_program")
	return &q, scope
}
