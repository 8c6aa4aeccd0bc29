package lower

import (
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
		return an(v.typeName)
	default:
		return an(v.typ.String())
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
