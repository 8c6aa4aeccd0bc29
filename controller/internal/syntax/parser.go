package syntax

import (
	"slices"
	"strings"
)

type parser struct {
	scanner
	depth int

	inExpr    bool
	operators int // in the outermost expression so far
}

// ParseExpr parses a text that holds one expression or initial value.
func ParseExpr(text string, origin Place) Expr {
	p := parser{scanner: newScanner(text, origin)}
	x := p.initial()
	if p.kind != end {
		p.expected("an operator or the end of the expression")
	}
	return x
}

// ParseVars parses the declarations with which a text opens, if any. Beremiz
// pastes a body after the POU's own declarations, so it may hold more.
func ParseVars(text string, origin Place) []*Var {
	p := parser{scanner: newScanner(text, origin)}
	return p.sections()
}

// ParseBody parses the statements of a text, after what [ParseVars] reads.
func ParseBody(text string, origin Place) *Body {
	p := parser{scanner: newScanner(text, origin)}
	p.sections()
	stmts := p.statements()
	if p.kind != end {
		p.expected("a statement")
	}
	return &Body{Language: "ST", Stmts: stmts, Text: text}
}

func (p *parser) is(keys ...string) bool { return slices.Contains(keys, p.key) }

func (p *parser) accept(keys ...string) bool {
	ok := p.is(keys...)
	if ok {
		p.advance()
	}
	return ok
}

func (p *parser) expect(key string) {
	if !p.accept(key) {
		p.expected(key)
	}
}

func (p *parser) expected(what string) {
	switch p.kind {
	case end:
		Fail(p, "the text ends where %s is expected", what)
	case pragma:
		Fail(p, "the pragma %.40q is not supported", p.token.text)
	default:
		Fail(p, "expected %s but found %.40q", what, p.token.text)
	}
}

// peek returns the token after the current one.
func (p *parser) peek() token {
	ahead := p.scanner
	ahead.advance()
	return ahead.token
}

func (p *parser) take() string {
	text := p.token.text
	p.advance()
	return text
}

// isName reports whether the token can be an identifier. Only the words that
// shape statements are reserved: editors differ on the rest.
func (p *parser) isName() bool {
	return p.kind == word && !p.closes() &&
		!p.is("IF", "THEN", "CASE", "OF", "FOR", "TO", "BY", "DO", "WHILE", "REPEAT", "TRUE", "FALSE")
}

// closes reports whether the token ends a list of statements or declarations.
func (p *parser) closes() bool {
	if rest, ok := strings.CutPrefix(p.key, "END_"); ok {
		return slices.Contains(closed, rest)
	}
	return p.kind == end || p.is("ELSE", "ELSIF", "UNTIL")
}

var closed = strings.Fields(`IF CASE FOR WHILE REPEAT VAR TYPE STRUCT UNION PROGRAM FUNCTION
	FUNCTION_BLOCK ACTION METHOD PROPERTY RESOURCE CONFIGURATION`)

func (p *parser) name() string {
	if !p.isName() {
		p.expected("a name")
	}
	return p.take()
}

// nest counts a level of nesting, until the function that it returns is called.
func (p *parser) nest() (leave func()) {
	if p.depth++; p.depth > MaxNesting {
		Fail(p, "this is nested more deeply than the limit of %d levels", MaxNesting)
	}
	return func() { p.depth-- }
}

// separated parses one or more items with commas between them.
func separated[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}
