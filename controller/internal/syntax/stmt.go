package syntax

func (p *parser) statements() []Stmt { return p.statementsUntil(p.closes) }

func (p *parser) statementsUntil(done func() bool) []Stmt {
	defer p.nest()()
	var stmts []Stmt
	for !done() {
		if !p.accept(";") {
			stmts = append(stmts, p.statement())
		}
	}
	return stmts
}

// statement needs no semicolon after END_IF and its like, as CODESYS does not.
func (p *parser) statement() Stmt {
	at := p.At()
	switch {
	case p.accept("IF"):
		return p.ifStatement(at)
	case p.accept("CASE"):
		return p.caseStatement(at)
	case p.accept("FOR"):
		return p.forStatement(at)
	case p.accept("WHILE"):
		return &Loop{Place: at, While: p.before("DO"), Body: p.block("END_WHILE")}
	case p.accept("REPEAT"):
		s := &Loop{Place: at, Body: p.block("UNTIL"), Until: p.expr()}
		p.accept(";")
		p.expect("END_REPEAT")
		return s
	case p.is("EXIT", "CONTINUE", "RETURN") && p.peek().key == ";":
		return &Leave{at, Key(p.take())}
	case p.is("JMP") && p.peek().kind == word:
		Fail(at, "JMP in Structured Text is not supported")
	case !p.isName() && p.kind != address:
		p.expected("a statement")
	}
	s := p.simpleStatement(at)
	p.expect(";")
	return s
}

func (p *parser) simpleStatement(at Place) Stmt {
	x := p.unary()
	if call, ok := x.(*Call); ok {
		return call
	}
	switch {
	case p.is("S", "R") && p.peek().key == "=": // CODESYS's set and reset
		value := Bool(at, Key(p.take()) == "S")
		p.advance()
		return When(p.expr(), &Assign{at, x, value})
	case p.is("REF"):
		Fail(at, "a reference is not supported")
	case p.is(";"): // CODESYS calls an action so
		return &Call{Place: at, Callee: x}
	}
	p.expect(":=")
	return &Assign{at, x, p.expr()}
}

// before parses an expression and the keyword after it.
func (p *parser) before(keyword string) Expr {
	x := p.expr()
	p.expect(keyword)
	return x
}

// block parses statements and the keyword that closes them.
func (p *parser) block(closer string) []Stmt {
	stmts := p.statements()
	p.expect(closer)
	return stmts
}

func (p *parser) otherwise(closer string) []Stmt {
	if p.accept("ELSE") {
		return p.block(closer)
	}
	p.expect(closer)
	return nil
}

func (p *parser) ifStatement(at Place) Stmt {
	s := &If{Place: at}
	for more := true; more; more = p.accept("ELSIF") {
		if len(s.Branches) == MaxChain {
			Fail(at, "this IF has more than the limit of %d branches", MaxChain)
		}
		s.Branches = append(s.Branches, Branch{p.before("THEN"), p.statements()})
	}
	s.Else = p.otherwise("END_IF")
	return s
}

func (p *parser) caseStatement(at Place) Stmt {
	s := &Case{Place: at, On: p.before("OF")}
	for !p.closes() {
		ranges := separated(p, p.valueRange)
		p.expect(":")
		s.Arms = append(s.Arms, Arm{ranges, p.statementsUntil(func() bool { return p.closes() || p.opensArm() })})
	}
	s.Else = p.otherwise("END_CASE")
	return s
}

// opensArm tells the label of an arm from the start of a statement.
func (p *parser) opensArm() bool {
	if p.kind == literal || p.is("-", "+") {
		return true
	}
	ahead := *p
	for ahead.isName() {
		if ahead.advance(); !ahead.accept(".") {
			return ahead.is(":", ",", "..", "+", "-")
		}
	}
	return false
}

func (p *parser) forStatement(at Place) Stmt {
	s := &For{Place: at, Counter: p.before(":="), From: p.before("TO"), To: p.expr()}
	if p.accept("BY") {
		s.By = p.expr()
	}
	p.expect("DO")
	s.Body = p.block("END_FOR")
	return s
}
