package lower

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// function is a standard function.
type function struct {
	params     []string
	extensible bool // it takes further inputs, numbered on from its last
	apply      func(*invocation) value
}

var (
	oneInput  = []string{"IN"}
	twoInputs = []string{"IN1", "IN2"}
)

// IsStandardFunction reports whether name is that of a standard function.
func IsStandardFunction(name string) bool {
	_, ok := standard(name)
	return ok
}

var operatorNamed = map[string]logic.Op{
	"ADD": logic.OpAdd, "SUB": logic.OpSub, "MUL": logic.OpMul, "DIV": logic.OpDiv, "MOD": logic.OpMod, "EXPT": logic.OpPow,
	"MULTIME": logic.OpMul, "DIVTIME": logic.OpDiv,
	"AND": logic.OpAnd, "OR": logic.OpOr, "XOR": logic.OpXor, "NOT": logic.OpNot, "ABS": logic.OpAbs,
	"EQ": logic.OpEq, "NE": logic.OpNe, "LT": logic.OpLt, "LE": logic.OpLe, "GT": logic.OpGt, "GE": logic.OpGe,
	"MIN": logic.OpMin, "MAX": logic.OpMax,
	"SHL": logic.OpShl, "SHR": logic.OpShr, "ROL": logic.OpRol, "ROR": logic.OpRor,
	"TRUNC": logic.OpTrunc, "SQRT": logic.OpSqrt, "LN": logic.OpLn, "LOG": logic.OpLog, "EXP": logic.OpExp,
	"SIN": logic.OpSin, "COS": logic.OpCos, "TAN": logic.OpTan, "ASIN": logic.OpAsin, "ACOS": logic.OpAcos, "ATAN": logic.OpAtan,
}

func standard(name string) (function, bool) {
	name = syntax.Key(name)
	if f, ok := conversion(name); ok {
		return f, true
	}
	// ADD_INT is ADD, and ADD_TIME too.
	if generic, suffix, ok := strings.Cut(name, "_"); ok {
		if _, typed := logic.TypeNamed(suffix); typed {
			name = generic
		}
	}
	switch name {
	case "MOVE":
		return function{oneInput, false, func(c *invocation) value { return c.args[0] }}, true
	case "SEL":
		return function{[]string{"G", "IN0", "IN1"}, false, (*invocation).sel}, true
	case "MUX":
		return function{[]string{"K", "IN0", "IN1"}, true, (*invocation).mux}, true
	case "LIMIT":
		return function{[]string{"MN", "IN", "MX"}, false, (*invocation).limit}, true
	}
	o, ok := operatorNamed[name]
	with := func(params []string, extensible bool, apply func(*invocation, logic.Op) value) (function, bool) {
		return function{params, extensible, func(c *invocation) value { return apply(c, o) }}, ok
	}
	switch {
	case o == logic.OpNot || o == logic.OpAbs:
		return with(oneInput, false, (*invocation).invert)
	case o < logic.OpAnd:
		return with(oneInput, false, (*invocation).realFunction)
	case o.IsComparison():
		return with(twoInputs, o != logic.OpNe, (*invocation).compare)
	case o.IsShift():
		return with([]string{"IN", "N"}, false, (*invocation).shift)
	case o == logic.OpMin || o == logic.OpMax:
		return with(twoInputs, true, (*invocation).extreme)
	case o == logic.OpDiv:
		return with(twoInputs, false, (*invocation).divide)
	default:
		return with(twoInputs, o != logic.OpSub && o != logic.OpMod && o != logic.OpPow, (*invocation).reduce)
	}
}

// position returns the number of a named input, or -1.
func (f function) position(name string) int {
	key := syntax.Key(name)
	if i := slices.Index(f.params, key); i >= 0 || !f.extensible {
		return i
	}
	last := len(f.params) - 1
	lastNumber, _ := strconv.Atoi(f.params[last][len("IN"):])
	if n, err := strconv.Atoi(strings.TrimPrefix(key, "IN")); err == nil && n > lastNumber {
		return last + n - lastNumber
	}
	return -1
}

// standardFunction lowers a call. As in matiec, an input that is left out is
// zero, and so is the result of a call that is not enabled.
func (l *lowering) standardFunction(call *syntax.Call, f function) outputs {
	enabled := logic.Expr(logic.BoolConst(true))
	given, byName := map[int]value{}, call.Type != ""
	var eno []syntax.Arg
	for _, a := range call.Args {
		i := len(given)
		byName = byName || a.Name != ""
		switch key := syntax.Key(a.Name); {
		case key == "EN" && !a.Output:
			enabled = l.share(call, l.typed(a.Value, logic.Bool), logic.Bool)
			continue
		case key == "ENO" && a.Output:
			eno = append(eno, a)
			continue
		case key != "":
			i = f.position(key)
		}
		if _, twice := given[i]; i < 0 || twice || a.Output {
			syntax.Fail(a.Value, "%s cannot take %s here; its inputs are %s", call.Callee, a.Name, strings.Join(f.params, ", "))
		}
		given[i] = l.scalar(a.Value)
		if v := given[i]; v.wide != nil && !l.codesys() {
			given[i] = value{x: v.x, typ: v.typ}
		}
	}
	if n := len(given); n < len(f.params) && !byName || n > len(f.params) && !f.extensible || n > syntax.MaxChain {
		syntax.Fail(call, "%s cannot take %d inputs; its inputs are %s", call.Callee, n, strings.Join(f.params, ", "))
	}
	for i := range f.params {
		if _, ok := given[i]; !ok {
			given[i] = blank
		}
	}
	c := &invocation{lowering: l, at: call, ok: logic.BoolConst(true)}
	for _, i := range slices.Sorted(maps.Keys(given)) {
		c.args = append(c.args, given[i])
	}
	v := f.apply(c)
	done := logic.And(enabled, c.ok)
	out := outputs{
		resultPin: {x: choose(done, v.x, logic.Const{Type: v.typ}), typ: v.typ, untyped: v.untyped, blank: v.blank},
		"ENO":     boolean(done),
	}
	for _, a := range eno {
		result := out[resultPin]
		result.x = l.hold(result.x, result.typ)
		out[resultPin] = result
		l.deliver(a, out["ENO"])
	}
	return out
}
