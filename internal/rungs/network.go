package rungs

import (
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
)

// knownValue is a Boolean that a relay holds, until a slot that it read changes.
type knownValue struct {
	value logic.Expr
	relay logic.Ref
	reads []logic.Ref
}

// contacts returns a Boolean, or its negation, in terms of AND, OR and negated
// slots alone. What needs a box, such as a comparison, gets a rung and a relay.
func (f *flattener) contacts(x logic.Expr, negate bool) logic.Expr {
	if f.needsBox(x) {
		x = f.hold(x, f.store)
	}
	switch x := x.(type) {
	case logic.Unary:
		return f.contacts(x.X, !negate)
	case logic.Select:
		cond := f.single(x.Cond)
		return logic.Or(logic.And(cond, f.contacts(x.Then, negate)), logic.And(logic.Not(cond), f.contacts(x.Else, negate)))
	case logic.Binary:
		if x.Op == logic.OpAnd || x.Op == logic.OpOr {
			a, b := f.contacts(x.X, negate), f.contacts(x.Y, negate)
			if (x.Op == logic.OpAnd) != negate {
				return logic.And(a, b)
			}
			return logic.Or(a, b)
		}
		a, b := f.single(x.X), f.single(x.Y)
		if (x.Op == logic.OpEq) != negate {
			b = logic.Not(b)
		}
		return logic.Or(logic.And(a, logic.Not(b)), logic.And(logic.Not(a), b))
	case logic.Ref:
		if relay, ok := f.mirrors[x]; ok {
			return f.contacts(relay, negate)
		}
	}
	if negate {
		return logic.Not(x)
	}
	return x
}

// needsBox reports whether the outermost part of a Boolean is none that
// contacts can make.
func (f *flattener) needsBox(x logic.Expr) bool {
	switch x := x.(type) {
	case logic.Convert:
		return true
	case logic.Binary:
		byContacts := x.Op == logic.OpAnd || x.Op == logic.OpOr || x.Op == logic.OpXor || x.Op == logic.OpEq || x.Op == logic.OpNe
		return !byContacts || f.Program.TypeOf(x.Y) != logic.Bool
	default:
		return false
	}
}

// single returns a Boolean as one contact, for a place that needs it twice.
func (f *flattener) single(x logic.Expr) logic.Expr {
	power := f.contacts(x, false)
	if _, several := power.(logic.Binary); !several {
		return power
	}
	return f.hold(x, func(relay logic.Ref, _ logic.Expr) { f.coil(power, sink{relay, Plain}) })
}

var relayWords = strings.NewReplacer(
	" >= ", " at least ", " <= ", " at most ", " <> ", " is not ", " = ", " is ", " > ", " above ", " < ", " below ",
	" + ", " plus ", " * ", " times ", " / ", " over ", "-", " minus ", "T#", "",
	" AND ", " and ", " OR ", " or ", " XOR ", " xor ", "NOT ", "not ")

// hold returns a relay with the present value of x, emitting its rung if there
// is none.
func (f *flattener) hold(x logic.Expr, emit func(logic.Ref, logic.Expr)) logic.Ref {
	for _, k := range f.known {
		if k.value == x {
			return k.relay
		}
	}
	relay := f.relay(relayWords.Replace(f.Program.Format(x)))
	emit(relay, x)
	f.known = append(f.known, knownValue{x, relay, slotsOf(x)})
	return relay
}

// network returns the nodes for a result of [flattener.contacts].
func (f *flattener) network(power logic.Expr) node {
	switch x := power.(type) {
	case logic.Ref:
		return contact{slot: x}
	case logic.Unary:
		return contact{slot: x.X.(logic.Ref), negated: true}
	case logic.Binary:
		if x.Op == logic.OpAnd {
			return joined[series](f.network(x.X), f.network(x.Y))
		}
		return joined[parallel](f.network(x.X), f.network(x.Y))
	default:
		return series{}
	}
}

func joined[Group interface {
	~[]node
	node
}](parts ...node) (group Group) {
	for _, part := range parts {
		if same, ok := part.(Group); ok {
			group = append(group, same...)
		} else {
			group = append(group, part)
		}
	}
	return group
}

// feed returns what is wired to a box's input.
func (f *flattener) feed(x logic.Expr) node {
	if f.Program.TypeOf(x) != logic.Bool || f.needsBox(x) {
		return f.function(x)
	}
	power := f.contacts(x, false)
	if fixed, ok := power.(logic.Const); ok {
		return operand{fixed.String()}
	}
	return f.network(power)
}

var functionNames = map[logic.Op]string{
	logic.OpEq: "EQ", logic.OpNe: "NE", logic.OpLt: "LT", logic.OpLe: "LE", logic.OpGt: "GT", logic.OpGe: "GE",
	logic.OpAdd: "ADD", logic.OpSub: "SUB", logic.OpMul: "MUL", logic.OpDiv: "DIV",
}

// function returns the boxes that compute a value.
func (f *flattener) function(x logic.Expr) node {
	call := func(name string, pins string, args ...logic.Expr) node {
		b := box{kind: name, outputs: []string{"OUT"}, slot: -1}
		for i, pin := range strings.Fields(pins) {
			b.inputs = append(b.inputs, input{pin, f.feed(args[i])})
		}
		return b
	}
	switch x := x.(type) {
	case logic.Unary:
		if x.Op == logic.OpNeg {
			return call("SUB", "IN1 IN2", logic.Const{Type: f.Program.TypeOf(x)}, x.X)
		}
		return call(x.Op.String(), "IN", x.X)
	case logic.Binary:
		name, ok := functionNames[x.Op]
		if !ok {
			name = x.Op.String()
		}
		if _, fixed := x.Y.(logic.Const); x.Op == logic.OpDiv && !fixed {
			f.divides = true
		}
		if x.Op.IsShift() {
			return call(name, "IN N", x.X, x.Y)
		}
		return call(name, "IN1 IN2", x.X, x.Y)
	case logic.Select:
		return call("SEL", "G IN0 IN1", x.Cond, x.Else, x.Then)
	case logic.Convert:
		if u, ok := x.X.(logic.Unary); ok && u.Op == logic.OpTrunc {
			return f.function(u) // which gives an integer by itself
		}
		return call(f.Program.TypeOf(x.X).String()+"_TO_"+x.To.String(), "IN", x.X)
	default:
		return operand{f.Program.Format(x)}
	}
}
