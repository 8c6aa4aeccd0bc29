package lower

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// initialise sets the value at power-up of one copy of a variable.
func (l *lowering) initialise(v *variable, index int64, init syntax.Expr) {
	l.spend(init, 1)
	list, isList := init.(*syntax.List)
	record, isRecord := init.(*syntax.Record)
	switch {
	case isList && v.element != nil:
		l.initialiseArray(v, index, list)
	case isRecord && v.record != nil:
		for _, f := range record.Fields {
			d := v.decl(f.Value, f.Name)
			if d == nil {
				syntax.Fail(f.Value, "%s has no field %s", v.typeName, f.Name)
			}
			l.initialise(l.field(f.Value, v, d), index, f.Value)
		}
	case !v.single():
		syntax.Fail(init, "%s is %s, and cannot start as %s", v.name, v.describe(), init)
	case v.fixed != nil:
		*v.fixed = l.constant(init, v.typ)
	default:
		c := l.constant(init, v.typ)
		s, i := &l.prog.Slots[v.ref], int(index-v.copies.low)
		if c.Value != 0 && i >= len(s.Init) {
			s.Init = append(s.Init, make([]int64, i+1-len(s.Init))...)
		}
		if i < len(s.Init) {
			s.Init[i] = s.Type.Wrap(c.Value)
		}
	}
}

// run returns the flat indexes of the elements of one copy of an array.
func (v *variable) run(index int64) extent {
	if v.copies.n == 0 {
		return v.element.copies
	}
	n := v.element.copies.n / v.copies.n
	return extent{index * n, n}
}

func (l *lowering) initialiseArray(v *variable, index int64, list *syntax.List) {
	run, done := v.run(index), int64(0)
	for _, item := range list.Items {
		times := int64(1)
		if item.Repeat != nil {
			times = l.integer(item.Repeat)
		}
		if times < 0 || times > run.n-done {
			syntax.Fail(list, "%s has %d elements, and more initial values than that", v.name, run.n)
		}
		for i := int64(0); i < times && item.Value != nil; i++ {
			l.initialise(v.element, run.low+done+i, item.Value)
		}
		done += times
	}
}

// restart emits what gives one copy of a variable its initial value again.
func (l *lowering) restart(at syntax.Node, p place) {
	v := p.v
	switch {
	case v.constant:
	case v.element != nil:
		for _, element := range l.elements(at, p) {
			l.restart(at, element)
		}
	case v.record != nil:
		for _, d := range v.order {
			l.restart(at, place{v: v.fields[d], index: p.index})
		}
	default:
		c := logic.Const{Type: v.typ}
		init := l.prog.Slots[v.ref].Init
		if i := l.anyCopy(p) - v.copies.low; i < int64(len(init)) {
			c.Value = init[i]
		}
		l.write(at, p, c)
	}
}

// anyCopy returns the index of p, or one whose initial value is the same.
func (l *lowering) anyCopy(p place) int64 {
	if c, ok := p.index.(logic.Const); ok {
		return c.Value
	}
	if sum, ok := p.index.(logic.Binary); ok && sum.Op == logic.OpAdd {
		if offset, ok := sum.Y.(logic.Const); ok {
			return p.v.copies.low + offset.Value
		}
	}
	return p.v.copies.low
}

func (l *lowering) constant(x syntax.Expr, t logic.Type) logic.Const {
	var c logic.Const
	var ok bool
	l.capture(func() { c, ok = l.typed(x, t).(logic.Const) })
	if !ok {
		syntax.Fail(x, "%s is not a constant", x)
	}
	return c
}

func (l *lowering) integer(x syntax.Expr) int64 { return l.constant(x, logic.LInt).Value }

func (l *lowering) indexEnums(decls []*syntax.Var) {
	for _, d := range decls {
		for _, v := range d.Type.Values {
			key := syntax.Key(v.Name)
			l.enums[key] = append(l.enums[key], d.Type)
		}
	}
}

// enumValue returns the number of an enumeration's ith value.
func (l *lowering) enumValue(t *syntax.Type, i int) value {
	defer l.nest(t)()
	n := int64(i)
	for j, v := range slices.Backward(t.Values[:i+1]) {
		if v.Value != nil {
			n = l.integer(v.Value) + int64(i-j)
			break
		}
	}
	return number(n)
}

// enumNamed returns the value of that name in one of the enumerations.
func (l *lowering) enumNamed(at syntax.Node, name string, among []*syntax.Type) (found value, ok bool) {
	for _, t := range among {
		l.spend(at, len(t.Values)/16)
		i := slices.IndexFunc(t.Values, func(v syntax.Arg) bool { return syntax.Key(v.Name) == syntax.Key(name) })
		if i < 0 {
			continue
		}
		v := l.enumValue(t, i)
		if ok && v != found {
			syntax.Fail(at, "%s is a value of several enumerations; write Type#%[1]s", name)
		}
		found, ok = v, true
	}
	return found, ok
}
