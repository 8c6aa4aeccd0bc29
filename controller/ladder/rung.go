package ladder

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// Limits on the translation of one diagram.
const (
	maxSteps = 2_000_000

	// Wires that cross between branches repeat terms. Past this many, the
	// power at that point is kept in a variable.
	maxTerms = 2000
)

// translation is a diagram turned to statements in one order. It works back
// from each coil along the wires, as the editors' generators do.
type translation struct {
	*diagram
	order  Order
	rungs  []*syntax.Rung
	owners []*element // what each rung leads to
	steps  []step

	blocks     map[*element]*block
	continued  map[*element]*flow // by connector
	latched    map[*element]bool  // where power is kept for later rungs
	reached    map[*element]bool
	serial     map[string]int
	work, deep int

	*walk
}

func (d *diagram) translate(order Order) *translation {
	t := &translation{
		diagram: d, order: order, blocks: map[*element]*block{}, continued: map[*element]*flow{},
		reached: map[*element]bool{}, serial: map[string]int{},
	}
	if d.codesys() {
		t.latched = d.branchPoints()
	}
	for _, e := range d.sequence(order) {
		rung := &syntax.Rung{Place: e.Place}
		t.rungs, t.owners = append(t.rungs, rung), append(t.owners, e)
		switch e.name {
		case "block":
			t.run(e)
		case "label":
			rung.Label = e.attr("label")
		case "jump":
			t.conditional(e, &syntax.Jump{Place: e.Place, Label: e.attr("label")})
		case "return":
			t.conditional(e, &syntax.Leave{Place: e.Place, Keyword: "RETURN"})
		default:
			t.store(e)
		}
		if last := len(t.rungs) - 1; rung.Body == nil && rung.Label == "" {
			t.rungs, t.owners = t.rungs[:last], t.owners[:last]
		}
	}
	return t
}

func (t *translation) spend(at syntax.Node, steps int) {
	if t.work += steps; t.work > maxSteps {
		syntax.Fail(at, "following the diagram's wires takes more than the limit of %d steps", maxSteps)
	}
}

// emit adds a statement, which the element e stands for, to the current rung.
func (t *translation) emit(e *element, s syntax.Stmt) {
	rung := t.rungs[len(t.rungs)-1]
	rung.Body = append(rung.Body, s)
	key := stepKey{element: e}
	if t.walk != nil {
		key.consumer = t.consumer
	}
	t.steps = append(t.steps, step{key, s})
}

// name names something that the element e needs.
func (t *translation) name(what string, e *element) string {
	name := what + "_" + e.id
	if t.serial[name]++; t.serial[name] > 1 {
		return fmt.Sprintf("%s_%d", name, t.serial[name])
	}
	return name
}

// modified applies the negation or the edge of n. Each use of an edge contact
// has a memory of its own.
func (t *translation) modified(e *element, n *node, side string, x syntax.Expr) syntax.Expr {
	if n.flag("negated" + side) {
		return &syntax.Unary{Place: n.Place, Op: logic.OpNot, X: x}
	}
	var kind logic.Kind
	switch edge := n.attr("edge" + side); edge {
	case "", "none":
		return x
	case "rising":
		kind = logic.RTrig
	case "falling":
		kind = logic.FTrig
	default:
		syntax.Fail(n, "edge=%q is not none, rising or falling", edge)
	}
	trigger := &syntax.Implicit{Var: &syntax.Var{Place: n.Place, Name: t.name(kind.String(), e), Type: &syntax.Type{Name: kind.String()}}}
	t.emit(e, &syntax.Call{Place: n.Place, Callee: trigger, Args: []syntax.Arg{{Name: "CLK", Value: x}}})
	return &syntax.Member{Place: n.Place, X: trigger, Name: "Q"}
}

// store translates a coil or an output variable.
func (t *translation) store(e *element) {
	if e.name == "outVariable" && e.first("expression").text() == "" && t.codesys() {
		return
	}
	x := t.input(e, e.node)
	if x == nil {
		if e.name != "inOutVariable" {
			t.project.Warn(e, "nothing is wired to it, so it does not write %s", cmp.Or(e.first("variable"), e.first("expression")).text())
		}
		return
	}
	side := ""
	if e.name == "inOutVariable" {
		side = "In"
	}
	s := t.assignment(e, e.node, side, operand(e), x)
	if connections := e.all("connectionPointIn", "connection"); e.name != "coil" && len(connections) == 1 {
		s = t.ifEnabled(t.source(connections[0]), connections[0], s)
	}
	t.emit(e, s)
}

func (t *translation) assignment(e *element, n *node, side string, to, x syntax.Expr) syntax.Stmt {
	switch storage := n.attr("storage" + side); {
	case storage == "" || storage == "none" || n.flag("negated"+side) && !t.codesys():
		t.walk = &walk{consumer: e}
		defer func() { t.walk = nil }()
		return &syntax.Assign{Place: n.Place, To: to, Value: t.modified(e, n, side, x)}
	case storage != "set" && storage != "reset":
		syntax.Fail(n, "storage=%q is not none, set or reset", storage)
	case n.flag("negated" + side):
		x = &syntax.Unary{Place: n.Place, Op: logic.OpNot, X: x}
	}
	return syntax.When(x, &syntax.Assign{Place: n.Place, To: to, Value: syntax.Bool(n.Place, n.attr("storage"+side) == "set")})
}

// conditional translates a jump or a return.
func (t *translation) conditional(e *element, s syntax.Stmt) {
	if x := t.input(e, e.node); x != nil {
		s = syntax.When(x, s)
	}
	t.emit(e, s)
}

func (t *translation) warnOfIdleContacts() {
	var idle []*element
	for _, e := range t.elements {
		if e.name == "contact" && !t.reached[e] {
			idle = append(idle, e)
		}
	}
	if len(idle) > 0 {
		t.project.Warn(idle[0], "it leads to no coil or block, and has no effect (contacts like that in this diagram: %d)", len(idle))
	}
}

// commented returns the rungs, each with the comments that stand just above it.
func (t *translation) commented() []syntax.Stmt {
	for _, e := range t.elements {
		text := e.comment()
		if text == "" || len(t.owners)*len(t.elements) > 100*maxSteps {
			continue
		}
		var nearest *syntax.Rung
		least := math.Inf(1)
		for i, owner := range t.owners {
			// A rung is far wider than high, and another may stand beside it.
			right, down := owner.at.x-e.at.x, owner.at.y-e.at.y
			if distance := down + math.Abs(right)/4; (down > 0 || down == 0 && owner.index > e.index) && distance < least {
				nearest, least = t.rungs[i], distance
			}
		}
		if nearest != nil {
			nearest.Comment = strings.TrimSpace(nearest.Comment + "\n" + text)
		}
	}
	stmts := make([]syntax.Stmt, len(t.rungs))
	for i, rung := range t.rungs {
		stmts[i] = rung
	}
	return stmts
}
