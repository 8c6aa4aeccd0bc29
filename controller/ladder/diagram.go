package ladder

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

// element is one thing drawn in a diagram.
type element struct {
	*node
	id    string
	index int // in the document
	at    point
	title string // for messages: "coil 12"
}

// diagram is an LD or FBD body.
type diagram struct {
	*reader
	pou        *syntax.POU
	elements   []*element
	byID       map[string]*element
	connectors map[string][]*element
}

func (r *reader) diagramBody(pou *syntax.POU, code *node) *syntax.Body {
	d := &diagram{reader: r, pou: pou, byID: map[string]*element{}, connectors: map[string][]*element{}}
	for i, n := range code.children {
		e := &element{node: n, id: n.attr("localId"), index: i, title: strings.TrimSpace(n.name + " " + n.attr("localId"))}
		n.label(n.Within + ", " + e.title)
		e.at = n.first("position").point()
		d.add(e)
	}
	chosen, other := d.translate(r.order), d.translate(1-r.order)
	chosen.warnOfIdleContacts()
	warnOfOrder(r.project, chosen, other)
	return &syntax.Body{Language: code.name, Stmts: chosen.commented()}
}

func (d *diagram) add(e *element) {
	switch e.name {
	case "connector":
		key := syntax.Key(e.attr("name"))
		d.connectors[key] = append(d.connectors[key], e)
	case "vendorElement":
		d.vendorElement(e)
	case "leftPowerRail", "rightPowerRail", "contact", "coil", "block", "inVariable", "outVariable", "inOutVariable",
		"continuation", "jump", "label", "return", "comment":
	default:
		syntax.Fail(e, "<%s> is not supported in a diagram", e.name)
	}
	if old := d.byID[e.id]; old != nil && e.id != "" {
		syntax.Fail(e, "the %s on line %d has the same localId", old.name, old.Line)
	}
	d.byID[e.id] = e
	d.elements = append(d.elements, e)
}

// vendorElement lets pass those of CODESYS that add nothing to the wires.
func (d *diagram) vendorElement(e *element) {
	kind := e.vendorData("fbdelementtype").text()
	switch branch := e.vendorData("ldparallelbranch"); {
	case branch.first("*").attr("mode") == "sce":
		d.project.Warn(e, "CODESYS skips the block in this branch while a branch beside it conducts; here it always runs")
	case branch == nil && kind != "networktitle" && e.vendorData("implementationattributes") == nil:
		name := cmp.Or(kind, e.first("alternativeText").text(), e.first("addData", "data").attr("name"))
		syntax.Fail(e, "the vendor's element %q is not supported", name)
	}
}

func (d *diagram) codesys() bool { return d.project.Dialect == syntax.Codesys }

// source returns the element at the other end of a connection.
func (d *diagram) source(connection *node) *element {
	id := connection.attr("refLocalId")
	e := d.byID[id]
	if e == nil || id == "" {
		syntax.Fail(connection, "it is wired to the element %q, which does not exist", id)
	}
	return e
}

// rank returns a block's or a variable's number in the execution order, or 0.
// The editors take no notice of a coil's.
func (e *element) rank() float64 {
	if e.name == "block" || e.name == "outVariable" || e.name == "inOutVariable" {
		return e.number("executionOrderId")
	}
	return 0
}

// sequence returns the elements that start a rung, in running order: those
// with an execution order, then coils and outputs, then the remaining blocks.
// A block runs sooner than that when something needs its output.
func (d *diagram) sequence(order Order) []*element {
	var ranked, outputs, blocks []*element
	for _, e := range d.elements {
		switch e.name {
		case "coil", "outVariable", "inOutVariable", "jump", "label", "return", "block":
		default:
			continue
		}
		switch {
		case d.codesys(): // which lists everything as it runs
			outputs = append(outputs, e)
		case e.rank() > 0:
			ranked = append(ranked, e)
		case e.name == "block":
			blocks = append(blocks, e)
		default:
			outputs = append(outputs, e)
		}
	}
	slices.SortStableFunc(ranked, func(a, b *element) int { return cmp.Compare(a.rank(), b.rank()) })
	if order == Position {
		slices.SortStableFunc(outputs, byPosition)
		slices.SortStableFunc(blocks, byPosition)
	}
	return slices.Concat(ranked, outputs, blocks)
}

// byPosition takes elements less than a grid step apart in height to be level.
func byPosition(a, b *element) int {
	const gridStep = 10
	if math.Abs(a.at.y-b.at.y) < gridStep {
		return cmp.Compare(a.at.x, b.at.x)
	}
	return cmp.Compare(a.at.y, b.at.y)
}

// branchPoints returns the contacts and coils at which power parts to go to
// several rungs.
func (d *diagram) branchPoints() map[*element]bool {
	const several = -1
	feeds := map[*element]int{} // the index of the one input that it feeds
	points := map[*element]bool{}
	inputs := 0
	var mark func(input *node, depth int)
	mark = func(input *node, depth int) {
		for _, c := range input.all("connectionPointIn", "connection") {
			e := d.source(c)
			switch first, seen := feeds[e]; {
			case e.name != "contact" && e.name != "coil" || depth > syntax.MaxChain:
			case !seen:
				feeds[e] = inputs
				mark(e.node, depth+1)
			case first != inputs:
				feeds[e], points[e] = several, true
			}
		}
	}
	for _, e := range d.sequence(Document) {
		for _, input := range append(e.all("inputVariables", "variable"), e.node) {
			inputs++
			mark(input, 0)
		}
	}
	return points
}

// comment returns the text of a comment or of a network's title.
func (e *element) comment() string {
	switch {
	case e.name == "comment":
		return e.first("content").text()
	case e.vendorData("fbdelementtype") != nil:
		return e.first("alternativeText").text()
	}
	return ""
}
