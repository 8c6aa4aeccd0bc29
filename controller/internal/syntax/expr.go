package syntax

import (
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
)

type operator struct {
	text  string
	op    logic.Op
	level int
}

// A sign and NOT bind more tightly than any of these, as in matiec.
var operators = []operator{
	{"OR", logic.OpOr, 1}, {"OR_ELSE", logic.OpOr, 1},
	{"XOR", logic.OpXor, 2},
	{"AND", logic.OpAnd, 3}, {"&", logic.OpAnd, 3}, {"AND_THEN", logic.OpAnd, 3},
	{"=", logic.OpEq, 4}, {"<>", logic.OpNe, 4},
	{"<", logic.OpLt, 5}, {"<=", logic.OpLe, 5}, {">", logic.OpGt, 5}, {">=", logic.OpGe, 5},
	{"+", logic.OpAdd, 6}, {"-", logic.OpSub, 6},
	{"*", logic.OpMul, 7}, {"/", logic.OpDiv, 7}, {"MOD", logic.OpMod, 7},
	{"**", logic.OpPow, 8},
}

const tightest = 9

func operatorOf(op logic.Op) operator {
	return operators[slices.IndexFunc(operators, func(o operator) bool { return o.op == op })]
}

func (p *parser) expr() Expr {
	if !p.inExpr {
		p.inExpr, p.operators = true, 0
		defer func() { p.inExpr = false }()
	}
	return p.binary(1)
}

func (p *parser) binary(level int) Expr {
	x := p.unary()
	for {
		i := slices.IndexFunc(operators, func(o operator) bool { return o.text == p.key })
		if i < 0 || operators[i].level < level {
			return x
		}
		at := p.At()
		if p.operators++; p.operators > MaxChain {
			Fail(at, "this expression has more than the limit of %d operators", MaxChain)
		}
		p.advance()
		x = &Binary{at, operators[i].op, x, p.binary(operators[i].level + 1)}
	}
}

func (p *parser) unary() Expr {
	defer p.nest()()
	at := p.At()
	switch {
	case p.accept("+"):
		return p.unary()
	case p.accept("-"):
		return &Unary{at, logic.OpNeg, p.unary()}
	case p.is("NOT") && !p.namesArgument():
		p.advance()
		return &Unary{at, logic.OpNot, p.unary()}
	case p.accept("("):
		x := p.expr()
		p.expect(")")
		return x
	case p.is("TRUE", "FALSE"):
		return Bool(at, Key(p.take()) == "TRUE")
	case p.kind == literal:
		return parseLiteral(at, p.take())
	case p.kind == quoted:
		return &Unsupported{at, p.take(), "a string"}
	case p.kind == address:
		return &Name{at, p.take()}
	case !p.isName() || p.is("AND", "OR", "XOR", "MOD") && p.peek().key != "(":
		p.expected("a value")
	}
	return p.suffixes(&Name{at, p.take()})
}

// namesArgument reports whether the next token opens "(name :=".
func (p *parser) namesArgument() bool {
	ahead := *p
	ahead.advance()
	return ahead.opensRecord()
}

func (p *parser) opensRecord() bool {
	ahead := *p
	return ahead.accept("(") && ahead.kind == word && ahead.peek().key == ":="
}

func (p *parser) suffixes(x Expr) Expr {
	at := x.At()
	for range MaxNesting {
		switch {
		case p.accept("."):
			if p.kind == literal || p.kind == address {
				x = &Member{at, x, strings.TrimPrefix(Key(p.take()), "%X")}
			} else {
				x = &Member{at, x, p.name()}
			}
		case p.accept("["):
			x = &Index{at, x, separated(p, p.expr)}
			p.expect("]")
		case p.is("("):
			x = &Call{Place: at, Callee: x, Args: p.args(p.expr)}
		case p.accept("^"):
			x = &Unsupported{at, x.String() + "^", "a pointer"}
		default:
			return x
		}
	}
	Fail(at, "this name has more than the limit of %d parts", MaxNesting)
	return nil
}

// args parses a list in brackets. As in CODESYS, a named argument may have no
// value, and is then left out.
func (p *parser) args(value func() Expr) []Arg {
	p.expect("(")
	var args []Arg
	for !p.accept(")") {
		var a Arg
		if ahead := *p; ahead.accept("NOT") && ahead.peek().key == "=>" {
			*p, a.Negated = ahead, true
		}
		if next := p.peek().key; p.kind == word && (next == ":=" || next == "=>") {
			a.Name = p.take()
			a.Output = p.take() == "=>"
		}
		if a.Name == "" || !p.is(",", ")") {
			a.Value = value()
			args = append(args, a)
		}
		if !p.accept(",") && !p.is(")") {
			p.expected("a comma or )")
		}
	}
	return args
}

// initial parses the initial value of a variable.
func (p *parser) initial() Expr {
	defer p.nest()()
	at := p.At()
	switch {
	case p.opensRecord():
		return &Record{at, p.args(p.initial)}
	case p.accept("["):
		list := &List{at, separated(p, p.item)}
		p.expect("]")
		return list
	default:
		return p.expr()
	}
}

// item parses a value in a list, or "3(0)" for three of them.
func (p *parser) item() Item {
	if p.kind != literal || p.peek().key != "(" {
		return Item{Value: p.initial()}
	}
	item := Item{Repeat: p.unary()}
	p.expect("(")
	if !p.is(")") {
		item.Value = p.initial()
	}
	p.expect(")")
	return item
}

// valueRange parses "1..5", or a single value.
func (p *parser) valueRange() Range {
	low := p.expr()
	if p.accept("..") {
		return Range{low, p.expr()}
	}
	return Range{low, low}
}
