package syntax

import "strings"

// ParseFile parses a file of types, POUs and configurations.
func ParseFile(name, text string) *Project {
	project := &Project{Place: Place{File: name}}
	p := parser{scanner: newScanner(text, project.Place)}
	for p.kind != end {
		switch {
		case p.accept(";"):
		case p.accept("TYPE"):
			project.Types = append(project.Types, p.declarations("END_TYPE")...)
		case p.is("PROGRAM", "FUNCTION_BLOCK", "FUNCTION"):
			project.POUs = append(project.POUs, p.pou(project))
		case p.is("VAR_GLOBAL"):
			project.Globals = append(project.Globals, p.section()...)
		case p.accept("CONFIGURATION"):
			p.name()
			p.resource(project, "END_CONFIGURATION")
		default:
			p.expected("PROGRAM, FUNCTION_BLOCK, FUNCTION, TYPE or CONFIGURATION")
		}
	}
	return project
}

// pou parses a POU. A fault inside it is kept for when the POU is used.
func (p *parser) pou(project *Project) *POU {
	pou := &POU{Place: p.At(), Kind: Kind(strings.ToLower(strings.ReplaceAll(p.key, "_", " ")))}
	closer := "END_" + Key(p.take())
	pou.Name = p.name()
	pou.Within = string(pou.Kind) + " " + pou.Name

	inner := *p
	inner.origin.Within = pou.Within
	for !p.accept(closer) {
		if p.kind == end {
			Fail(pou, "the file ends before %s", closer)
		}
		p.advance()
	}
	pou.Refusal = Try(func() { inner.heading(pou) })
	if language := inner.otherLanguage(); pou.Refusal == nil && language != "" {
		pou.Body = Refuse(inner.At(), language)
		return pou
	}
	if pou.Refusal == nil {
		pou.Refusal = Try(func() { inner.body(pou, closer) })
	}
	if pou.Refusal != nil {
		project.Warn(pou, "it cannot be read, and does not run")
	}
	return pou
}

// Refuse returns a body in a language that is not supported.
func Refuse(at Place, language string) func() *Body {
	return func() *Body {
		Fail(at, "%s is not supported; only LD, FBD and ST bodies can run", language)
		return nil
	}
}

func (p *parser) heading(pou *POU) {
	if p.is("EXTENDS", "IMPLEMENTS") {
		Fail(p, "%s is not supported", p.key)
	}
	if pou.Kind == Function && p.accept(":") {
		pou.Result = p.typ()
	}
	pou.Vars = p.sections()
}

func (p *parser) body(pou *POU, closer string) {
	start := p.offset
	body := &Body{Language: "ST", Stmts: p.statements()}
	body.Text = p.text[strings.LastIndexFunc(p.text[:start], func(r rune) bool { return r != ' ' && r != '\t' })+1 : p.offset]
	p.expect(closer)
	pou.Body = func() *Body { return body }
}

// otherLanguage names the language of the body ahead, unless it is ST.
func (p *parser) otherLanguage() string {
	ahead := *p
	if ahead.kind == word && ahead.peek().key == ":" { // a label
		ahead.advance()
		ahead.advance()
	}
	if ahead.kind != word {
		return ""
	}
	// No statement of Structured Text opens with a name and then an operand.
	if next := ahead.peek(); next.kind == symbol && next.key != "-" {
		return ""
	}
	switch {
	case ahead.is("INITIAL_STEP", "STEP", "TRANSITION", "ACTION"):
		return "SFC"
	case ahead.is("LD", "LDN", "ST", "STN", "CAL", "JMP", "RET"):
		return "IL"
	case ahead.is("METHOD", "PROPERTY"):
		return ahead.key
	}
	return ""
}

// resource parses the content of a configuration or of a resource.
func (p *parser) resource(project *Project, closer string) {
	defer p.nest()()
	tasks := map[string]*Task{}
	for !p.accept(closer) {
		at := p.At()
		switch {
		case p.accept(";"):
		case p.is("VAR_GLOBAL", "VAR_CONFIG", "VAR_ACCESS"):
			project.Globals = append(project.Globals, p.section()...)
		case p.accept("RESOURCE"):
			p.name()
			p.expect("ON")
			p.name()
			p.resource(project, "END_RESOURCE")
		case p.accept("TASK"):
			task := p.task(at)
			tasks[Key(task.Name)] = task
		case p.accept("PROGRAM"):
			project.Instances = append(project.Instances, p.instance(at, tasks))
		default:
			p.expected("VAR_GLOBAL, TASK, PROGRAM or " + closer)
		}
	}
}

func (p *parser) task(at Place) *Task {
	task := &Task{Place: at, Name: p.name()}
	for _, a := range p.args(p.expr) {
		switch Key(a.Name) {
		case "INTERVAL":
			task.Interval = a.Value
		case "SINGLE":
			task.Single = a.Value
		case "PRIORITY": // matiec runs programs in the order of their declaration
		default:
			Fail(a.Value, "a task takes INTERVAL, SINGLE and PRIORITY, each by name")
		}
	}
	return task
}

func (p *parser) instance(at Place, tasks map[string]*Task) *Instance {
	p.accept("RETAIN", "NON_RETAIN")
	instance := &Instance{Place: at, Name: p.name()}
	if p.accept("WITH") {
		if instance.Task = tasks[p.key]; instance.Task == nil {
			p.expected("the name of a task")
		}
		p.advance()
	}
	p.expect(":")
	if instance.Program = p.name(); p.is("(") {
		instance.Args = p.args(p.expr)
	}
	return instance
}
