package ladder

import (
	"cmp"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

func readVars(list *node, section syntax.Section) []*syntax.Var {
	vars := []*syntax.Var{}
	constant := list.flag("constant") && (section == syntax.Local || section == syntax.Global)
	for _, n := range list.all("variable") {
		v := readVar(n, "type")
		v.Section, v.Constant, v.List = section, constant, list.attr("name")
		vars = append(vars, v)
	}
	return vars
}

// readVar reads a variable or a named type. A fault in it is kept for when it
// is used.
func readVar(n *node, typeElement string) *syntax.Var {
	v := &syntax.Var{Place: n.Place, Name: n.attr("name"), Address: n.attr("address"), Comment: n.first("documentation").text()}
	v.Refusal = syntax.Try(func() {
		if n.first(typeElement) == nil {
			syntax.Fail(n, "%s has no type", v.Name)
		}
		if n.vendorData("datatypeinheritance") != nil {
			syntax.Fail(n, "%s extends another structure, which is not supported", v.Name)
		}
		v.Type, v.Init = readType(n.first(typeElement)), readValue(n.first("initialValue"))
	})
	if v.Refusal != nil {
		v.Type = &syntax.Type{Place: n.Place}
	}
	return v
}

// hmiTypes are the aliases by which Beremiz marks what its HMI may show.
var hmiTypes = map[string]string{"HMI_BOOL": "BOOL", "HMI_NODE": "BOOL", "HMI_INT": "INT", "HMI_REAL": "REAL", "HMI_STRING": "STRING"}

// readType reads the type that a node holds.
func readType(holder *node) *syntax.Type {
	n := holder.first("*")
	if n == nil {
		syntax.Fail(holder, "<%s> names no type", holder.name)
	}
	t := &syntax.Type{Place: n.Place}
	base := func() *syntax.Type {
		if n.first("baseType") == nil {
			syntax.Fail(n, "<%s> has no <baseType>", n.name)
		}
		return readType(n.first("baseType"))
	}
	switch n.name {
	case "derived":
		t.Name = cmp.Or(hmiTypes[n.attr("name")], n.attr("name"))
	case "array":
		for _, d := range n.all("dimension") {
			t.Bounds = append(t.Bounds, syntax.Range{Low: syntax.ParseExpr(d.attr("lower"), d.Place), High: syntax.ParseExpr(d.attr("upper"), d.Place)})
		}
		if t.Element = base(); t.Bounds == nil {
			syntax.Fail(n, "<array> has no <dimension>")
		}
	case "struct":
		t.Fields = readVars(n, "")
	case "enum":
		for _, v := range n.all("values", "value") {
			value := syntax.Arg{Name: v.attr("name")}
			if text := v.attr("value"); text != "" {
				value.Value = syntax.ParseExpr(text, v.Place)
			}
			t.Values = append(t.Values, value)
		}
		if n.first("baseType") != nil {
			t.Name = base().Name
		}
	case "subrangeSigned", "subrangeUnsigned":
		return base()
	case "pointer":
		t.Unsupported = "a pointer"
	default:
		t.Name = strings.ToUpper(n.name)
	}
	return t
}

// readValue reads the value that a node holds, or returns nil.
func readValue(holder *node) syntax.Expr {
	n := holder.first("*")
	switch {
	case n == nil:
	case n.name == "arrayValue":
		list := &syntax.List{Place: n.Place}
		for _, v := range n.all("value") {
			item := syntax.Item{Value: readValue(v)}
			if times := v.attr("repetitionValue"); times != "" {
				item.Repeat = syntax.ParseExpr(times, v.Place)
			}
			list.Items = append(list.Items, item)
		}
		return list
	case n.name == "structValue":
		record := &syntax.Record{Place: n.Place}
		for _, v := range n.all("value") {
			if value := readValue(v); value != nil {
				record.Fields = append(record.Fields, syntax.Arg{Name: v.attr("member"), Value: value})
			}
		}
		return record
	case n.attr("value") != "":
		return syntax.ParseExpr(n.attr("value"), n.Place)
	}
	return nil
}
