package lower

import (
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// unitKey names a piece of code: the body of a POU, or one of its actions.
type unitKey struct {
	pou    *syntax.POU
	action string
}

func (k unitKey) String() string { return strings.TrimSuffix(k.pou.Name+"."+k.action, ".") }

// unit is a piece of code that runs.
type unit struct {
	unitKey
	*syntax.Body
}

// outputs are what a function gives, by the Key of each pin.
type outputs map[string]value

const resultPin = ""

// call lowers a call that stands as a statement.
func (l *lowering) call(c *syntax.Call) {
	owner, name := l.frame.self, c.Callee.String()
	if m, ok := c.Callee.(*syntax.Member); ok {
		if p, ok := l.find(m.X); ok && p.v.record != nil {
			owner, name = p, m.Name
		}
	}
	if pou := owner.v.pou; pou != nil && pou.Actions[syntax.Key(name)] != nil {
		l.invoke(c, l.pinned(owner), syntax.Key(name))
		return
	}
	p, found := l.find(c.Callee)
	if found && p.v.record != nil && p.v.callable() {
		l.invoke(c, l.pinned(p), "")
		return
	}
	if !found && c.Type != "" {
		syntax.Fail(c, "%s, an instance of %s, is not declared", name, c.Type)
	}
	if found && l.pou(name) == nil && !IsStandardFunction(name) {
		syntax.Fail(c, "%s is %s, and cannot be called", c.Callee, p.v.describe())
	}
	l.function(c)
}

// function lowers a call of a function.
func (l *lowering) function(c *syntax.Call) outputs {
	name := c.Callee.String()
	pou := l.pou(name)
	if pou != nil && pou.Kind == syntax.Function {
		return l.userFunction(c, pou)
	}
	if f, ok := standard(name); ok {
		return l.standardFunction(c, f)
	}
	if _, _, isBlock := blockNamed(name); pou != nil || isBlock {
		syntax.Fail(c, "%s is not a function: declare an instance of it, and call that", name)
	}
	if p, ok := l.find(c.Callee); ok {
		syntax.Fail(c, "%s is %s, not a function", name, p.v.describe())
	}
	syntax.Fail(c, "%s is neither declared in this file nor a standard function that is supported", name)
	return nil
}

// argument is an argument with the parameter that takes it.
type argument struct {
	syntax.Arg
	decl  *syntax.Var
	value value
}

// arguments matches a call's arguments to the parameters of v, and evaluates
// the inputs. The argument for EN is returned apart, and is TRUE if not given.
func (l *lowering) arguments(c *syntax.Call, v *variable) (args []argument, enabled logic.Expr) {
	enabled = logic.BoolConst(true)
	positional := v.decls
	for _, a := range c.Args {
		var d *syntax.Var
		if a.Name != "" {
			d = v.decl(a.Value, a.Name)
		} else if i := slices.IndexFunc(positional, isParameter); i >= 0 {
			d, positional = positional[i], positional[i+1:]
			a.Output = d.Section == syntax.Output
		} else {
			syntax.Fail(a.Value, "%s takes no more arguments", v.typeName)
		}
		switch {
		case a.Output && (d == nil || d.Section != syntax.Output):
			syntax.Fail(a.Value, "%s has no output %s", v.typeName, a.Name)
		case !a.Output && (d == nil || d.Section != syntax.Input && d.Section != syntax.InOut):
			syntax.Fail(a.Value, "%s has no input %s", v.typeName, a.Name)
		case slices.ContainsFunc(args, func(old argument) bool { return old.decl == d && !a.Output }):
			syntax.Fail(a.Value, "%s is given twice", d.Name)
		}
		arg := argument{Arg: a, decl: d}
		switch {
		case d == enDecl:
			enabled = l.typed(a.Value, logic.Bool)
			continue
		case d.Section == syntax.Input:
			arg.value = l.expr(a.Value)
		case d.Section == syntax.InOut:
			p := l.pinned(l.place(a.Value))
			arg.value.whole = &p
		}
		args = append(args, arg)
	}
	return args, enabled
}

func isParameter(d *syntax.Var) bool {
	return d.Section == syntax.Input || d.Section == syntax.InOut || d.Section == syntax.Output
}

// invoke calls an instance of a block or of a program, or one of its actions.
func (l *lowering) invoke(c *syntax.Call, self place, action string) {
	v := self.v
	args, enabled := l.arguments(c, v)
	var store, run []logic.Stmt
	if v.blocks != nil {
		store, run = l.callBlock(c, self, args)
	} else {
		store = l.capture(func() { l.storeInputs(self, args) })
		run = l.capture(func() { l.inline(c, self, action, args) })
	}
	l.emit(store...)
	if enabled != logic.BoolConst(true) || v.fields[enoDecl] != nil {
		eno := l.member(c, self, "ENO")
		l.write(c, eno, enabled)
		if enabled != logic.BoolConst(true) {
			enabled = l.read(eno).x
		}
	}
	l.when(enabled, run)
	for _, a := range args {
		if a.Output {
			l.deliver(a.Arg, l.read(l.member(c, self, a.decl.Name)))
		}
	}
}

func (l *lowering) storeInputs(self place, args []argument) {
	for _, a := range args {
		if a.decl.Section == syntax.Input {
			l.assign(a.Value, l.member(a.Value, self, a.decl.Name), a.value)
		}
	}
}

// deliver stores an output in the variable after =>.
func (l *lowering) deliver(a syntax.Arg, v value) {
	if a.Negated {
		v = boolean(logic.Not(l.as(a.Value, v, logic.Bool)))
	}
	l.assign(a.Value, l.place(a.Value), v)
}

// inline emits the code of a POU or of one of its actions.
func (l *lowering) inline(at syntax.Node, self place, action string, args []argument) {
	l.spend(at, callWork)
	v := self.v
	f := &frame{outer: l.frame, unit: unitKey{v.pou, action}, self: self, bound: map[string]place{}}
	chain := []string{f.unit.String()}
	for caller := f.outer; caller != nil && caller.unit.pou != nil; caller = caller.outer {
		if chain = append(chain, caller.unit.String()); caller.unit == f.unit {
			slices.Reverse(chain)
			syntax.Fail(at, "%s; recursion is not allowed", strings.Join(chain, " calls "))
		}
	}
	if l.frame.self.v == v {
		f.bound = l.frame.bound // an action, called by its own POU
	}
	for _, a := range args {
		if a.decl.Section != syntax.InOut {
			continue
		}
		actual, formal := *a.value.whole, l.member(a.Value, self, a.decl.Name).v
		if actual.v.single() != formal.single() || formal.single() && actual.typ() != formal.typ {
			syntax.Fail(a.Value, "%s needs a variable that is %s", a.decl.Name, formal.describe())
		}
		f.bound[syntax.Key(a.decl.Name)] = actual
	}
	code := l.code(f.unit)
	stmts := l.capture(func() { l.within(f, func() { l.body(code.Stmts) }) })
	for _, d := range v.order {
		if d.Section == syntax.Temp && action == "" {
			l.restart(at, place{v: v.fields[d], index: self.index})
		}
	}
	l.emit(stmts...)
}

// code reads a body when it is first needed.
func (l *lowering) code(key unitKey) *syntax.Body {
	if l.bodies[key] == nil {
		read := key.pou.Body
		if key.action != "" {
			read = key.pou.Actions[key.action]
		}
		// Going on without a body finds all else that the project lacks.
		if err := syntax.Try(func() { l.bodies[key] = read() }); err != nil {
			l.bodies[key], l.unread = new(syntax.Body), append(l.unread, err)
		}
		l.units = append(l.units, unit{key, l.bodies[key]})
	}
	return l.bodies[key]
}

// userFunction inlines a function. All its calls share its variables, for none
// can begin before another has ended; each copies out what it gives.
func (l *lowering) userFunction(c *syntax.Call, pou *syntax.POU) outputs {
	if l.functions[pou] == nil {
		l.functions[pou] = &variable{name: pou.Name}
		l.instantiatePOU(l.functions[pou], pou)
	}
	v := l.functions[pou]
	self := place{v: v}
	args, enabled := l.arguments(c, v)
	store := l.capture(func() { l.storeInputs(self, args) })
	run := l.capture(func() { l.inline(c, self, "", args) })

	out := outputs{}
	collect := l.capture(func() {
		for _, d := range v.decls {
			if d.Type == pou.Result {
				out[resultPin] = l.copyOf(c, self, d)
			} else if d.Section == syntax.Output {
				out[syntax.Key(d.Name)] = l.copyOf(c, self, d)
			}
		}
	})
	restart := l.capture(func() {
		for _, d := range v.order {
			given := slices.ContainsFunc(args, func(a argument) bool { return a.decl == d && !a.Output })
			if !given && d.Section != syntax.Temp {
				l.restart(c, place{v: v.fields[d]})
			}
		}
	})
	// A call that is not enabled gives the initial values.
	enabled = l.hold(enabled, logic.Bool)
	l.emit(restart...)
	l.when(enabled, slices.Concat(store, run))
	l.emit(collect...)
	if _, declared := out["ENO"]; !declared {
		if v.fields[enoDecl] != nil {
			enabled = l.hold(logic.And(enabled, l.read(place{v: v.fields[enoDecl]}).x), logic.Bool)
		}
		out["ENO"] = boolean(enabled)
	}
	for _, a := range args {
		if a.decl == enoDecl {
			l.deliver(a.Arg, out["ENO"])
		} else if a.Output {
			l.when(enabled, l.capture(func() { l.deliver(a.Arg, out[syntax.Key(a.decl.Name)]) }))
		}
	}
	return out
}

// copyOf copies a function's variable to one that the next call leaves alone.
func (l *lowering) copyOf(at syntax.Node, self place, d *syntax.Var) value {
	kept := place{v: &variable{name: self.v.name + "_" + d.Name}}
	if d.Type == self.v.pou.Result {
		kept.v.name = d.Name + "_result"
	}
	l.within(&frame{self: self}, func() { l.declare(at, kept.v, &syntax.Var{Place: d.Place, Type: d.Type}) })
	l.assign(at, kept, l.read(l.member(at, self, d.Name)))
	return l.read(kept)
}
