package ladder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// Limits on the translation of one diagram.
const (
	maxSteps = 2_000_000 // wires followed

	// A rung with wires that cross between its branches repeats terms. Past
	// this many, a join is kept in a variable.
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
	serial     map[string]int
	work, deep int

	*walk
}

// walk is the evaluation of one input of one element.
type walk struct {
	consumer *element
	flows    map[*element]*flow
	onPath   map[*element]bool

	// ranked is set for the input of a block with an execution order, which
	// takes the outputs of other blocks as they are.
	ranked bool
}

func (d *diagram) translate(order Order) *translation {
	t := &translation{diagram: d, order: order, blocks: map[*element]*block{}, continued: map[*element]*flow{}, serial: map[string]int{}}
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

// input returns what reaches an element or one of its pins, or nil.
func (t *translation) input(e *element, pin *node) syntax.Expr {
	outer := t.walk
	defer func() { t.walk = outer }()
	t.walk = &walk{consumer: e, flows: map[*element]*flow{}, onPath: map[*element]bool{}, ranked: e.name == "block" && e.rank() > 0}
	if written := pin.first("connectionPointIn", "expression"); written.text() != "" {
		return parse(written)
	}
	branches := t.branches(pin)
	if len(branches) == 0 {
		return nil
	}
	x, _ := join(branches, pin.Place).since(nil, pin.Place)
	return x
}

func parse(n *node) syntax.Expr { return syntax.ParseExpr(n.text(), n.Place) }

// operand returns the variable of a contact or a coil, or the like.
func operand(e *element) syntax.Expr {
	n := cmp.Or(e.first("variable"), e.first("expression"))
	if n.text() == "" {
		syntax.Fail(e, "it names no variable")
	}
	return parse(n)
}

// branches returns the flows of the wires that end at an element or a pin.
func (t *translation) branches(n *node) []*flow {
	var flows []*flow
	connections := n.all("connectionPointIn", "connection")
	if t.deep++; t.deep > syntax.MaxChain || len(connections) > syntax.MaxChain {
		syntax.Fail(n, "more than the limit of %d elements are in series or in parallel here", syntax.MaxChain)
	}
	defer func() { t.deep-- }()
	for _, c := range connections {
		e := t.source(c)
		if e.name == "inVariable" && e.first("expression").text() == "" {
			continue // how CODESYS draws a pin that is not used
		}
		f := t.power(e, c)
		if t.work += 1 + f.level()/64; t.work > maxSteps {
			syntax.Fail(n, "the diagram has more than the limit of %d paths", maxSteps)
		}
		flows = append(flows, f)
	}
	return flows
}

// power returns the flow that leaves an element by a connection.
func (t *translation) power(e *element, connection *node) *flow {
	var rail *flow
	switch e.name {
	case "leftPowerRail":
		return rail
	case "inVariable":
		return rail.and(t.modified(e, e.node, "", operand(e)), 1)
	case "inOutVariable":
		return rail.and(t.modified(e, e.node, "Out", operand(e)), 1)
	case "block":
		return rail.and(t.output(e, connection), 1)
	case "continuation":
		connectors := t.connectors[syntax.Key(e.attr("name"))]
		if len(connectors) != 1 {
			syntax.Fail(e, "%d connectors are named %q, and there must be one", len(connectors), e.attr("name"))
		}
		return t.through(connectors[0], t.continued)
	case "contact", "coil":
		if t.latched[e] {
			return t.through(e, t.continued)
		}
		return t.through(e, t.flows)
	}
	syntax.Fail(connection, "it is wired to %s, which has no output", e.title)
	return nil
}

// through returns the flow after a contact, a coil or a connector, which is
// worked out once for as long as known is kept.
func (t *translation) through(e *element, known map[*element]*flow) *flow {
	if f, ok := known[e]; ok {
		return f
	}
	if t.onPath[e] {
		syntax.Fail(e, "its wires form a loop that leads back to it")
	}
	t.onPath[e] = true
	defer delete(t.onPath, e)
	var term syntax.Expr
	if e.name == "contact" {
		term = t.modified(e, e.node, "", operand(e))
	}
	branches := t.branches(e.node)
	if len(branches) == 0 {
		syntax.Fail(e, "nothing is wired to its left side")
	}
	f := join(branches, e.Place)
	if e.name == "coil" && len(branches) > 1 && t.beremiz {
		f = t.inSeries(e, branches)
	}
	if f != nil && f.size > maxTerms {
		f = t.keep(e, f)
	}
	if term != nil {
		f = f.and(term, 1)
	}
	if t.latched[e] {
		f = t.keep(e, f)
	}
	known[e] = f
	return f
}

// inSeries repeats a fault of Beremiz's generator, since that is what the PLC runs.
func (t *translation) inSeries(coil *element, branches []*flow) (f *flow) {
	t.project.Warn(coil, "parallel branches end at this coil and the rung goes on after it; OpenPLC Editor and Beremiz "+
		"join them with AND there, not OR, and so it runs here; draw the coils in parallel")
	for _, b := range branches {
		f = f.and(b.since(nil, coil.Place))
	}
	return f
}

// keep stores a flow in a variable.
func (t *translation) keep(e *element, f *flow) *flow {
	x, _ := f.since(nil, e.Place)
	box := &syntax.Box{Place: e.Place, Name: t.name("power", e), Value: x, Pins: []string{""}}
	t.emit(e, box)
	return (*flow)(nil).and(&syntax.Wire{Place: e.Place, Box: box}, 1)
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

// commented returns the rungs, each with the comments that stand above it.
func (t *translation) commented() []syntax.Stmt {
	stmts := make([]syntax.Stmt, len(t.rungs))
	rungOf := map[*element]*syntax.Rung{}
	for i, rung := range t.rungs {
		stmts[i], rungOf[t.owners[i]] = rung, rung
	}
	var waiting []string
	for _, e := range slices.SortedStableFunc(slices.Values(t.elements), func(a, b *element) int { return cmp.Compare(a.at.y, b.at.y) }) {
		if text := e.comment(); text != "" {
			waiting = append(waiting, text)
		} else if rung := rungOf[e]; rung != nil {
			rung.Comment, waiting = strings.Join(waiting, "\n"), nil
		}
	}
	return stmts
}
