package export

import (
	"image"
	"slices"
	"strconv"

	"github.com/understudy-plc/understudy/internal/rungs"
)

var elementNames = map[rungs.Shape]string{
	rungs.Comment: "comment", rungs.LeftRail: "leftPowerRail", rungs.RightRail: "rightPowerRail",
	rungs.Contact: "contact", rungs.Coil: "coil", rungs.Box: "block",
	rungs.Source: "inVariable", rungs.Target: "outVariable",
}

// ladderBody lists the elements in running order, which is also the order of
// their positions, so that editors of either habit run them alike.
func ladderBody(d *rungs.Drawing) element {
	body := el(string(LD))
	for i, e := range d.Elements {
		body.children = append(body.children, ladderElement(i, e))
	}
	return body
}

func localID(index int) string { return strconv.Itoa(index + 1) }

func point(name string, p image.Point) element {
	return el(name, "x", strconv.Itoa(p.X), "y", strconv.Itoa(p.Y))
}

func ladderElement(index int, e rungs.Element) element {
	x := el(elementNames[e.Shape], "localId", localID(index)).with(point("position", e.Bounds.Min))
	set := func(name, value string) { x.attributes = append(x.attributes, name, value) }
	var ins, outs []element
	for _, t := range e.Inputs {
		ins = append(ins, connectionPoint("connectionPointIn", e, t))
	}
	for _, t := range e.Outputs {
		outs = append(outs, connectionPoint("connectionPointOut", e, t))
	}

	switch e.Shape {
	case rungs.Comment:
		x = x.with(prose("content", e.Text))
	case rungs.LeftRail, rungs.RightRail:
		for i := range outs {
			outs[i].attributes = []string{"formalParameter", ""}
		}
		x = x.with(ins...).with(outs...)
	case rungs.Contact, rungs.Coil:
		set("negated", strconv.FormatBool(e.Negated))
		if e.Mode != rungs.Plain {
			set("storage", map[rungs.CoilMode]string{rungs.Set: "set", rungs.Reset: "reset"}[e.Mode])
		}
		x = x.with(ins...).with(outs...).with(el("variable").saying(e.Text))
	case rungs.Source, rungs.Target:
		set("negated", "false")
		x = x.with(ins...).with(outs...).with(el("expression").saying(e.Text))
	case rungs.Box:
		set("typeName", e.Text)
		if e.Instance != "" {
			set("instanceName", e.Instance)
		}
		x = x.with(pins("inputVariables", e.Inputs, ins), el("inOutVariables"), pins("outputVariables", e.Outputs, outs))
	}
	set("height", strconv.Itoa(e.Bounds.Dy()))
	set("width", strconv.Itoa(e.Bounds.Dx()))
	return x
}

func pins(name string, terminals []rungs.Terminal, points []element) element {
	list := el(name)
	for i, t := range terminals {
		list = list.with(el("variable", "formalParameter", t.Pin).with(points[i]))
	}
	return list
}

func connectionPoint(name string, e rungs.Element, t rungs.Terminal) element {
	x := el(name).with(point("relPosition", t.At.Sub(e.Bounds.Min)))
	for _, wire := range t.Wires {
		connection := el("connection", "refLocalId", localID(wire.From))
		if wire.Pin != "" {
			connection.attributes = append(connection.attributes, "formalParameter", wire.Pin)
		}
		for _, p := range slices.Backward(wire.Path) { // the format runs from the input back
			connection = connection.with(point("position", p))
		}
		x = x.with(connection)
	}
	return x
}
