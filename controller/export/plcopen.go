package export

import (
	"errors"
	"io"
	"strconv"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/rungs"
)

// Language is the language of an exported body.
type Language string

// The languages.
const (
	LD Language = "LD"
	ST Language = "ST"
)

// undated is the creation time that the schema demands. It is fixed so that
// the same program gives the same file.
const undated = "1970-01-01T00:00:00"

// PLCopen writes the program as a PLCopen TC6 2.01 project with a task that
// runs it, and returns the language of its body: a ladder diagram, or
// Structured Text for a program with loops or arrays.
func PLCopen(w io.Writer, p *logic.Program) (Language, error) {
	p, names, err := prepare(p)
	if err != nil {
		return "", err
	}
	var body element
	switch ladder, err := rungs.Flatten(p, names); {
	case errors.Is(err, rungs.ErrNotLadder):
		text := stText{Program: p}
		text.body(p.Body)
		body = prose(string(ST), text.String())
	case err != nil:
		return "", err
	default:
		p, body = ladder.Program, ladderBody(ladder.Draw())
	}

	pou := el("pou", "name", p.Name, "pouType", "program").with(interfaceOf(p), el("body").with(body))
	if p.Comment != "" {
		pou = pou.with(prose("documentation", p.Comment))
	}
	scaling := el("scaling", "x", "10", "y", "10")
	c := configure(names)
	task := el("task", "name", c.task, "priority", "0", "interval", logic.TimeConst(p.Period).String()).
		with(el("pouInstance", "name", c.instance, "typeName", p.Name))
	return Language(body.name), writeXML(w, el("project",
		"xmlns", "http://www.plcopen.org/xml/tc6_0201", "xmlns:xhtml", "http://www.w3.org/1999/xhtml").with(
		el("fileHeader", "companyName", "Understudy", "productName", "Understudy", "productVersion", "1", "creationDateTime", undated),
		el("contentHeader", "name", p.Name).with(
			el("coordinateInfo").with(el("fbd").with(scaling), el("ld").with(scaling), el("sfc").with(scaling))),
		el("types").with(el("dataTypes"), el("pous").with(pou)),
		el("instances").with(el("configurations").with(
			el("configuration", "name", c.name).with(el("resource", "name", c.resource).with(task)))),
	))
}

func interfaceOf(p *logic.Program) element {
	sections := el("interface")
	for _, group := range declarations(p) {
		section := el("localVars")
		for _, v := range group.list {
			section.children = append(section.children, declaration(v))
		}
		sections = sections.with(section)
	}
	return sections
}

func declaration(v variable) element {
	e := el("variable", "name", v.name)
	if !v.address.IsZero() {
		e.attributes = append(e.attributes, "address", v.address.String())
	}
	kind := el(v.typeName)
	switch {
	case v.isBlock:
		kind = el("derived", "name", v.typeName)
	case v.length > 0:
		bounds := el("dimension", "lower", strconv.Itoa(v.low), "upper", strconv.Itoa(v.low+v.length-1))
		kind = el("array").with(bounds, el("baseType").with(kind))
	}
	e = e.with(el("type").with(kind))
	if len(v.initial) > 0 {
		e = e.with(el("initialValue").with(initialValueOf(v)))
	}
	if v.comment != "" {
		e = e.with(prose("documentation", v.comment))
	}
	return e
}

func initialValueOf(v variable) element {
	list := el("arrayValue")
	for _, init := range v.initial {
		simple, item := el("simpleValue", "value", init.value.String()), el("value")
		switch {
		case v.isBlock:
			list.name, item = "structValue", el("value", "member", string(init.pin))
		case v.length == 0:
			return simple
		}
		list.children = append(list.children, item.with(simple))
	}
	return list
}
