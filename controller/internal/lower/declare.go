package lower

import (
	"cmp"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// declare gives v the storage and the initial value of a declaration. What is
// not supported fails at use, the code that needs the variable.
func (l *lowering) declare(use syntax.Node, v *variable, d *syntax.Var) {
	defer l.nest(d)()
	t, inits := l.resolve(d)
	elementary, isElementary := logic.TypeNamed(t.Name)
	if t.Name == "LTIME" {
		elementary, isElementary = logic.Time, true
	}
	switch {
	case t.Unsupported != "":
		syntax.Fail(use, "%s is %s, which is not supported", v.name, t.Unsupported)
	case t.Values != nil:
		if !isElementary {
			elementary = logic.Int
		}
		inits = append([]syntax.Expr{&syntax.Literal{Place: t.Place, Value: l.enumValue(t, 0).x.(logic.Const), Untyped: true}}, inits...)
		fallthrough
	case isElementary:
		v.typ = elementary
		if d.Constant && d.Address == "" {
			v.fixed = &logic.Const{Type: v.typ}
		} else {
			v.ref = l.slot(v, d)
		}
	case d.Address != "" && inImage(d.Address):
		syntax.Fail(use, "%s at %s is not of an elementary type, which is not supported", v.name, d.Address)
	case t.Element != nil:
		l.declareArray(use, v, t)
	case t.Fields != nil:
		l.spend(d, len(t.Fields))
		v.record = newRecord(cmp.Or(d.Type.Name, "structure"), t.Fields)
	default:
		l.instantiate(use, v, d, t.Name)
	}
	for outer := v.parent; v.record != nil && outer != nil; outer = outer.parent {
		if outer.record != nil && len(outer.decls) > 0 && len(v.decls) > 0 && outer.decls[0] == v.decls[0] {
			syntax.Fail(d, "%s contains itself; recursion is not allowed", v.typeName)
		}
	}
	for _, init := range inits {
		for i := range max(v.copies.n, 1) {
			l.initialise(v, v.copies.low+i, init)
		}
	}
}

// resolve follows the names of types, and returns the initial values that it
// meets in the order in which they apply.
func (l *lowering) resolve(d *syntax.Var) (*syntax.Type, []syntax.Expr) {
	var inits []syntax.Expr
	for range syntax.MaxNesting {
		if d.Refusal != nil {
			panic(d.Refusal)
		}
		if d.Init != nil {
			inits = append([]syntax.Expr{d.Init}, inits...)
		}
		next := l.types[syntax.Key(d.Type.Name)]
		if next == nil {
			return d.Type, inits
		}
		d = next
	}
	syntax.Fail(d, "the type %s is defined in terms of itself", d.Name)
	return nil, nil
}

func (l *lowering) slot(v *variable, d *syntax.Var) logic.Ref {
	if d.Address != "" && v.copies.n == 0 {
		return l.locate(d, d.Address, v.name, v.typ, d.Comment)
	}
	l.reserve(d, v.copies.n)
	return l.prog.Add(logic.Slot{Name: l.unique(v.name), Type: v.typ, Comment: d.Comment, Len: int(v.copies.n), Low: int(v.copies.low)})
}

func (l *lowering) reserve(at syntax.Node, values int64) {
	if l.values += int(max(values, 1)); l.values > maxValues {
		syntax.Fail(at, "the program holds more than the limit of %d values", maxValues)
	}
}

func (l *lowering) declareArray(use syntax.Node, v *variable, t *syntax.Type) {
	copies := v.copies
	for _, r := range t.Bounds {
		low, high := l.integer(r.Low), l.integer(r.High)
		if low > high || logic.DInt.Wrap(low) != low || logic.DInt.Wrap(high) != high {
			syntax.Fail(t, "%d..%d are not the bounds of an array", low, high)
		}
		bound := extent{low, high - low + 1}
		if copies = copies.times(bound); copies.n > maxValues {
			syntax.Fail(t, "%s has more than the limit of %d elements", v.name, maxValues)
		}
		v.bounds = append(v.bounds, bound)
	}
	v.element = &variable{name: v.name, parent: v, copies: copies, constant: v.constant}
	l.declare(use, v.element, &syntax.Var{Place: t.Place, Name: v.name, Type: t.Element})
}

var textsAndDates = strings.Fields("STRING WSTRING CHAR WCHAR DATE DT DATE_AND_TIME TOD TIME_OF_DAY")

func (l *lowering) instantiate(use syntax.Node, v *variable, d *syntax.Var, typeName string) {
	pou := l.pou(typeName)
	switch {
	case pou != nil && pou.Kind == syntax.FunctionBlock:
		l.instantiatePOU(v, pou)
	case pou != nil:
		syntax.Fail(d, "%s is a %s, so no variable can be of that type", pou.Name, pou.Kind)
	case l.instantiateBlock(v, d, typeName):
	case slices.Contains(textsAndDates, syntax.Key(typeName)):
		syntax.Fail(use, "%s is a %s, a type that is not supported", v.name, syntax.Key(typeName))
	default:
		syntax.Fail(use, "%s is %s, which is neither a standard block nor defined in this file; vendors' blocks and libraries are not supported", v.name, an(typeName))
	}
}

func (l *lowering) instantiatePOU(v *variable, pou *syntax.POU) {
	if pou.Refusal != nil {
		panic(pou.Refusal)
	}
	decls := pou.Vars
	if pou.Result != nil {
		decls = append([]*syntax.Var{{Place: pou.Place, Name: pou.Name, Section: syntax.Local, Type: pou.Result}}, decls...)
	}
	l.spend(pou, len(decls))
	v.record = newRecord(pou.Name, decls)
	v.pou = pou
}
