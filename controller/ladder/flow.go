package ladder

import (
	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// flow is the condition for power at a point of a rung: power before it, and
// one more term. The nil flow is the left rail.
//
// Branches that part share the flow before them, so that joining them again
// gives a AND (b OR c), of the size of the drawing. The sum of all paths would
// double with each pair of branches.
type flow struct {
	before *flow
	term   syntax.Expr
	depth  int
	size   int // of the term
}

func (f *flow) and(term syntax.Expr, size int) *flow {
	return &flow{f, term, f.level() + 1, size}
}

func (f *flow) level() int {
	if f == nil {
		return 0
	}
	return f.depth
}

// since returns the terms that follow the flow start, and their size.
func (f *flow) since(start *flow, at syntax.Place) (syntax.Expr, int) {
	switch {
	case f == start:
		return syntax.Bool(at, true), 1
	case f.before == start:
		return f.term, f.size
	}
	x, size := f.before.since(start, at)
	return &syntax.Binary{Place: at, Op: logic.OpAnd, X: x, Y: f.term}, size + f.size
}

// common returns the flow at which two parted.
func common(a, b *flow) *flow {
	for a != b {
		if a.level() < b.level() {
			a, b = b, a
		}
		a = a.before
	}
	return a
}

// join returns the flow where branches meet.
func (t *translation) join(branches []*flow, at syntax.Place) *flow {
	start := branches[0]
	for _, b := range branches[1:] {
		start = common(start, b)
	}
	// Branches that share their first step after start are joined first.
	var firsts []*flow
	groups := map[*flow][]*flow{}
	for _, b := range branches {
		if b == start {
			return start // a bare wire shorts the others
		}
		t.spend(at, 1+(b.level()-start.level())/16)
		first := b
		for first.before != start {
			first = first.before
		}
		if groups[first] == nil {
			firsts = append(firsts, first)
		}
		groups[first] = append(groups[first], b)
	}
	var either syntax.Expr
	total := 0
	for _, first := range firsts {
		x, size := t.join(groups[first], at).since(start, at)
		if total += size; either != nil {
			x = &syntax.Binary{Place: at, Op: logic.OpOr, X: either, Y: x}
		}
		either = x
	}
	return start.and(either, total)
}
