package syntax

func (p *parser) opensSection() bool {
	return p.is("VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_IN_OUT", "VAR_TEMP", "VAR_EXTERNAL", "VAR_GLOBAL",
		"VAR_STAT", "VAR_INST", "VAR_CONFIG", "VAR_ACCESS")
}

func (p *parser) sections() (vars []*Var) {
	for p.accept(";"); p.opensSection(); p.accept(";") {
		vars = append(vars, p.section()...)
	}
	return vars
}

// section parses VAR ... END_VAR and its like.
func (p *parser) section() []*Var {
	if p.is("VAR_STAT", "VAR_INST", "VAR_CONFIG", "VAR_ACCESS") {
		Fail(p, "%s is not supported", p.key)
	}
	section, constant := Section(Key(p.take())), false
	for p.is("CONSTANT", "RETAIN", "NON_RETAIN", "PERSISTENT") {
		constant = Key(p.take()) == "CONSTANT" || constant
	}
	vars := p.declarations("END_VAR")
	for _, v := range vars {
		// An input that is CONSTANT is only not to be written by its own block.
		v.Section, v.Constant = section, constant && (section == Local || section == Global)
	}
	return vars
}

// declarations parses variables, fields or types, and the keyword after them.
func (p *parser) declarations(closer string) []*Var {
	vars := []*Var{}
	for !p.closes() {
		if !p.accept(";") {
			vars = append(vars, p.declaration()...)
		}
	}
	p.expect(closer)
	return vars
}

func (p *parser) declaration() []*Var {
	shared := Var{Place: p.At()}
	var names []string
	if !p.is("AT") || p.peek().kind != address {
		names = separated(p, p.name)
	}
	if p.accept("AT") {
		if p.kind != address {
			p.expected("an address such as %IX0.0")
		}
		if shared.Address = p.take(); names == nil {
			names = []string{shared.Address}
		}
	}
	derived := p.accept("EXTENDS")
	if derived {
		p.name()
	}
	p.expect(":")
	shared.Type = p.typ()
	if derived {
		shared.Type = &Type{Place: shared.Place, Unsupported: "a structure that extends another"}
	}
	if p.accept("R_EDGE", "F_EDGE") {
		shared.Type = &Type{Place: shared.Place, Unsupported: "an input with R_EDGE or F_EDGE"}
	}
	if p.accept(":=") {
		shared.Init = p.initial()
	}
	if shared.Type.Fields == nil && !p.is("END_TYPE") {
		p.expect(";")
	}
	shared.Comment = p.lastComment
	vars := make([]*Var, len(names))
	for i, name := range names {
		v := shared
		v.Name, vars[i] = name, &v
	}
	return vars
}

func (p *parser) typ() *Type {
	defer p.nest()()
	t := &Type{Place: p.At()}
	switch {
	case p.accept("ARRAY"):
		p.expect("[")
		if p.accept("*") {
			t.Unsupported = "an array of variable length"
		} else {
			t.Bounds = separated(p, p.valueRange)
		}
		p.expect("]")
		p.expect("OF")
		t.Element = p.typ()
	case p.accept("STRUCT"):
		t.Fields = p.declarations("END_STRUCT")
	case p.accept("UNION"):
		t.Fields, t.Unsupported = p.declarations("END_UNION"), "a union"
	case p.accept("POINTER", "REFERENCE", "REF_TO"):
		p.accept("TO")
		p.typ()
		t.Unsupported = "a pointer or a reference"
	case p.accept("("):
		t.Values = separated(p, p.enumerated)
		if p.expect(")"); p.isName() {
			t.Name = p.take()
		}
	default:
		t.Name = p.name()
		for p.accept(".") {
			t.Name += "." + p.name()
		}
		// A string's length, or a subrange, which neither dialect enforces.
		if p.accept("(", "[") {
			p.valueRange()
			if !p.accept(")", "]") {
				p.expected("a closing bracket")
			}
		}
	}
	return t
}

func (p *parser) enumerated() Arg {
	value := Arg{Name: p.name()}
	if p.accept(":=") {
		value.Value = p.expr()
	}
	return value
}
