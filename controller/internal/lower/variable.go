package lower

import (
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// variable is the storage of a declaration: an array, a record, or else a
// single value. An array of records is held as a record of arrays, so every
// slot below an array is an array slot, with one element for each copy.
type variable struct {
	name     string
	parent   *variable
	copies   extent
	constant bool

	bounds  []extent
	element *variable

	*record

	typ     logic.Type
	ref     logic.Ref
	fixed   *logic.Const // the value of a constant that needs no slot
	untyped bool         // a wire that carries numbers without a type

	read, written bool
}

// extent is a run of indexes. The zero extent means "not in an array".
type extent struct{ low, n int64 }

// times returns the flat indexes of an array that lies within e.
func (e extent) times(inner extent) extent {
	if e.n == 0 {
		return inner
	}
	return extent{e.low * inner.n, e.n * inner.n}
}

// record is a structure, or an instance of a POU or of a standard block.
type record struct {
	typeName string
	decls    []*syntax.Var
	byName   map[string][]*syntax.Var
	fields   map[*syntax.Var]*variable // those that have been used; nil while being declared
	order    []*syntax.Var             // of their first use

	pou    *syntax.POU
	blocks []logic.BlockID // of a standard block: one for each copy
	wires  map[wireKey]*variable
}

func newRecord(typeName string, decls []*syntax.Var) *record {
	r := &record{typeName: typeName, decls: decls, byName: map[string][]*syntax.Var{}, fields: map[*syntax.Var]*variable{}}
	for _, d := range decls {
		r.byName[syntax.Key(d.Name)] = append(r.byName[syntax.Key(d.Name)], d)
	}
	return r
}

// Every POU has these without declaring them.
var (
	enDecl  = &syntax.Var{Name: "EN", Section: syntax.Input, Type: named(logic.Bool), Init: syntax.Bool(syntax.Place{}, true)}
	enoDecl = &syntax.Var{Name: "ENO", Section: syntax.Output, Type: named(logic.Bool), Init: syntax.Bool(syntax.Place{}, true)}
)

func named(t logic.Type) *syntax.Type { return &syntax.Type{Name: t.String()} }

// decl returns the declaration of a field, or nil.
func (r *record) decl(at syntax.Node, name string) *syntax.Var {
	key := syntax.Key(name)
	switch decls := r.byName[key]; {
	case len(decls) > 1:
		syntax.Fail(at, "%s is declared twice, on lines %d and %d", name, decls[0].Line, decls[1].Line)
	case len(decls) == 1:
		return decls[0]
	case !r.callable():
	case key == "EN":
		return enDecl
	case key == "ENO":
		return enoDecl
	case r.blocks != nil && codesysPins[key] != "":
		return r.decl(at, codesysPins[key])
	}
	return nil
}

func (r *record) callable() bool { return r.pou != nil || r.blocks != nil }

func (v *variable) single() bool { return v.element == nil && v.record == nil }

// describe names the variable's type for a message.
func (v *variable) describe() string {
	switch {
	case v.element != nil:
		return "an array"
	case v.record != nil:
		return "a " + v.typeName
	default:
		return "a " + v.typ.String()
	}
}

// field returns the storage of a record's field, and declares it if this, at
// the node use, is its first use.
func (l *lowering) field(use syntax.Node, owner *variable, d *syntax.Var) *variable {
	if v, seen := owner.fields[d]; seen {
		if v == nil {
			syntax.Fail(d, "%s is defined in terms of itself", d.Name)
		}
		return v
	}
	owner.fields[d] = nil
	v := &variable{name: l.fieldName(owner, d), parent: owner, copies: owner.copies, constant: d.Constant || owner.constant}
	scope := owner
	if owner.pou == nil {
		scope = l.globals
	}
	l.within(&frame{self: place{v: scope}}, func() { l.declare(use, v, d) })
	owner.fields[d] = v
	owner.order = append(owner.order, d)
	return v
}

// fieldName names the variables of programs as the source does, unless that
// would be ambiguous.
func (l *lowering) fieldName(owner *variable, d *syntax.Var) string {
	if owner == l.globals {
		return d.Name
	}
	key := syntax.Key(d.Name)
	if owner.pou != nil && owner.pou.Kind == syntax.Program && (l.io.declared[key] <= 1 || d.Address != "" && l.names[key] == 0) {
		return d.Name
	}
	return owner.name + "." + d.Name
}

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
		v.record = newRecord(d.Type.Name, t.Fields)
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

func (l *lowering) instantiate(use syntax.Node, v *variable, d *syntax.Var, typeName string) {
	pou := l.pou(typeName)
	switch {
	case pou != nil && pou.Kind == syntax.FunctionBlock:
		l.instantiatePOU(v, pou)
	case pou != nil:
		syntax.Fail(d, "%s is a %s, so no variable can be of that type", pou.Name, pou.Kind)
	case l.instantiateBlock(v, d, typeName):
	case strings.Contains(" STRING WSTRING CHAR WCHAR DATE DT DATE_AND_TIME TOD TIME_OF_DAY ", " "+syntax.Key(typeName)+" "):
		syntax.Fail(use, "%s is a %s, a type that is not supported", v.name, syntax.Key(typeName))
	default:
		syntax.Fail(use, "%s is a %s, which is neither standard nor defined in this file; vendors' blocks and libraries are not supported", v.name, typeName)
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
