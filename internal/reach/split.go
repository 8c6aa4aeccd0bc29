package reach

import (
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// sources holds, for each slot, the slots that its value is computed from.
type sources struct {
	program *logic.Program
	of      map[logic.Ref][]logic.Ref
}

func refsIn(exprs ...logic.Expr) (refs []logic.Ref) {
	for _, x := range exprs {
		logic.WalkExpr(x, func(x logic.Expr) {
			if r, ok := x.(logic.Ref); ok {
				refs = append(refs, r)
			}
		})
	}
	return refs
}

// collect notes what a body writes. guards decide whether it runs.
func (s sources) collect(body []logic.Stmt, guards []logic.Ref) {
	for _, stmt := range body {
		from := slices.Concat(guards, refsIn(logic.Reads(stmt)...))
		switch stmt := stmt.(type) {
		case logic.Assign:
			to := refsIn(stmt.To)[0] // of an element, the array
			s.of[to] = append(s.of[to], from...)
		case logic.Call:
			block := s.program.Blocks[stmt.Block]
			for i := range block.Kind.Pins() {
				pin := block.First + logic.Ref(i)
				s.of[pin], s.of[block.First] = append(s.of[pin], block.First), append(s.of[block.First], pin)
			}
			s.of[block.First] = append(s.of[block.First], from...)
		case logic.If:
			s.collect(slices.Concat(stmt.Then, stmt.Else), from)
		case logic.Case:
			for _, arm := range stmt.Arms {
				s.collect(arm.Body, from)
			}
			s.collect(stmt.Else, from)
		case logic.For:
			from = append(slices.Concat(from, conditionsIn(stmt.Body)), stmt.Counter)
			s.of[stmt.Counter] = append(s.of[stmt.Counter], from...)
			s.collect(stmt.Body, from)
		case logic.While:
			s.collect(stmt.Body, slices.Concat(from, conditionsIn(stmt.Body)))
		case logic.Rung:
			s.collect(stmt.Body, from)
		}
	}
}

// conditionsIn returns what a loop's body branches on, as any branch may leave it.
func conditionsIn(body []logic.Stmt) (refs []logic.Ref) {
	logic.Walk(body, func(stmt logic.Stmt) {
		switch stmt.(type) {
		case logic.If, logic.Case:
			refs = append(refs, refsIn(logic.Reads(stmt)...)...)
		}
	})
	return refs
}

// cone returns every slot that can bear on one.
func (s sources) cone(r logic.Ref) map[logic.Ref]bool {
	cone := map[logic.Ref]bool{r: true}
	for queue := []logic.Ref{r}; len(queue) > 0; queue = queue[1:] {
		for _, from := range s.of[queue[0]] {
			if !cone[from] {
				cone[from], queue = true, append(queue, from)
			}
		}
	}
	return cone
}

// split joins the outputs whose cones share a slot that the program writes.
// What bears on no output, such as a count for a display, is in no part.
func split(program *logic.Program) (parts []*part) {
	s := sources{program, map[logic.Ref][]logic.Ref{}}
	s.collect(program.Body, nil)
	type group struct {
		outputs []int
		slots   map[logic.Ref]bool
	}
	var groups []group
	for i, output := range program.Located(tag.Output) {
		joined := group{[]int{i}, s.cone(output)}
		groups = slices.DeleteFunc(groups, func(g group) bool {
			for r := range g.slots {
				if _, written := s.of[r]; written && joined.slots[r] {
					joined.outputs = append(joined.outputs, g.outputs...)
					maps.Copy(joined.slots, g.slots)
					return true
				}
			}
			return false
		})
		groups = append(groups, joined)
	}
	layout := newLayout(program)
	for _, g := range groups {
		parts = append(parts, layout.part(slices.Sorted(slices.Values(g.outputs)), g.slots))
	}
	return parts
}
