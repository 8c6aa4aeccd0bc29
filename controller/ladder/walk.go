package ladder

import (
	"cmp"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

// walk is the evaluation of one input of one element.
type walk struct {
	consumer *element
	flows    map[*element]*flow
	onPath   map[*element]bool

	// ranked is set for the input of a block with an execution order, which
	// takes the outputs of other blocks as they are.
	ranked bool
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
	x, size := t.join(branches, pin.Place).since(nil, pin.Place)
	t.spend(pin, size)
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
		t.spend(n, 1+len(e.content)/256)
		flows = append(flows, t.power(e, c))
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
		// Its edges have one memory, whichever rung comes to it first.
		defer func(outer *element) { t.consumer = outer }(t.consumer)
		t.consumer = connectors[0]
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
	t.onPath[e], t.reached[e] = true, true
	defer delete(t.onPath, e)
	var term syntax.Expr
	if e.name == "contact" {
		term = t.modified(e, e.node, "", operand(e))
	}
	branches := t.branches(e.node)
	if len(branches) == 0 {
		syntax.Fail(e, "nothing is wired to its left side")
	}
	f := t.join(branches, e.Place)
	if e.name == "coil" && len(branches) > 1 && t.beremiz {
		f = t.inSeries(e, branches)
	}
	if f != nil && f.size > maxTerms {
		f = t.keep(e, f)
	}
	if term != nil {
		f = f.and(term, 1)
	}
	if t.latched[e] || f.level() > maxTerms {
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
