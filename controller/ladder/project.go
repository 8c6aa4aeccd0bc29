package ladder

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

// reader turns the XML of a project into its declarations and code.
type reader struct {
	project *syntax.Project
	order   Order
	pous    map[string]*syntax.POU

	// beremiz is set for a file that was saved by Beremiz or OpenPLC Editor.
	beremiz bool
}

func readProject(root *node, order Order) *syntax.Project {
	r := &reader{project: &syntax.Project{Place: syntax.Place{File: root.File}}, order: order, pous: map[string]*syntax.POU{}}
	r.beremiz = root.attr("ns1") != ""
	product := strings.ToUpper(root.first("fileHeader").attr("productName"))
	if strings.Contains(product, "CODESYS") || strings.Contains(product, "TWINCAT") || root.hasCodesysData() {
		r.project.Dialect, r.beremiz = syntax.Codesys, false
	}
	r.project.Extensible = r.beremiz
	for _, n := range root.all("types", "*", "*") {
		r.declaration(n)
	}
	r.scope(root)
	configurations := root.all("instances", "configurations", "configuration")
	for _, c := range configurations {
		before := len(r.project.Instances)
		r.scope(c)
		if before > 0 && len(r.project.Instances) > before {
			r.project.Warn(c, "the configuration %s is for a second PLC; it runs here in the same scan as the first", c.attr("name"))
		}
	}
	return r.project
}

// scope reads a project, a configuration or a resource. CODESYS keeps POUs,
// types and globals in their addData.
func (r *reader) scope(n *node) {
	for _, c := range slices.Concat(n.children, n.all("addData", "data", "*")) {
		r.declaration(c)
	}
	for _, resource := range n.all("resource") {
		r.scope(resource)
	}
	tasks := n.all("task")
	if r.project.Dialect == syntax.Codesys {
		slices.SortStableFunc(tasks, func(a, b *node) int { return cmp.Compare(a.number("priority"), b.number("priority")) })
	}
	for _, t := range tasks {
		r.instances(t, readTask(t))
	}
	r.instances(n, nil)
}

func (r *reader) declaration(n *node) {
	switch n.name {
	case "pou":
		pou := r.pou(n)
		r.project.POUs = append(r.project.POUs, pou)
		r.pous[syntax.Key(pou.Name)] = pou
	case "dataType":
		r.project.Types = append(r.project.Types, readVar(n, "baseType"))
	case "globalVars":
		// A list that mixes constants and variables is given again in parts.
		parts := n.vendorData("mixedattrsvarlist").all("*", "globalVars")
		if parts == nil {
			parts = []*node{n}
		}
		for _, part := range parts {
			r.project.Globals = append(r.project.Globals, readVars(part, syntax.Global)...)
		}
	}
}

func (r *reader) instances(n *node, task *syntax.Task) {
	for _, in := range n.all("pouInstance") {
		name := in.attr("name")
		r.project.Instances = append(r.project.Instances, &syntax.Instance{
			Place: in.Place, Name: name, Program: cmp.Or(in.attr("typeName"), name), Task: task,
		})
	}
}

// isoDuration matches an interval as CODESYS writes it: PT0.05S.
var isoDuration = regexp.MustCompile(`^PT([\d.]+[HMS])+$`)

func readTask(n *node) *syntax.Task {
	task := &syntax.Task{Place: n.Place, Name: n.attr("name")}
	n.Within = "task " + task.Name
	if interval := n.attr("interval"); isoDuration.MatchString(interval) {
		task.Interval = syntax.ParseExpr("T#"+interval[len("PT"):], n.Place)
	} else if interval != "" {
		task.Interval = syntax.ParseExpr(interval, n.Place)
	}
	if single := n.attr("single"); single != "" {
		task.Single = syntax.ParseExpr(single, n.Place)
	}
	switch kind := n.vendorData("tasksettings").first("TaskSettings").attr("KindOfTask"); {
	case kind == "Freewheeling":
		task.Interval = nil
	case kind != "" && kind != "Cyclic" && (kind != "Event" || task.Single == nil) && n.first("pouInstance") != nil:
		syntax.Fail(n, "a task of the kind %s is not supported", kind)
	}
	return task
}

var (
	pouKinds = map[string]syntax.Kind{"program": syntax.Program, "functionBlock": syntax.FunctionBlock, "function": syntax.Function}
	sections = map[string]syntax.Section{
		"localVars": syntax.Local, "tempVars": syntax.Temp, "inputVars": syntax.Input, "outputVars": syntax.Output,
		"inOutVars": syntax.InOut, "externalVars": syntax.External, "globalVars": syntax.Local,
	}
)

func (r *reader) pou(n *node) *syntax.POU {
	pou := &syntax.POU{Name: n.attr("name"), Kind: pouKinds[n.attr("pouType")], Comment: n.first("documentation").text()}
	if pou.Name == "" || pou.Kind == "" {
		syntax.Fail(n, "a <pou> needs a name, and a pouType of program, functionBlock or function")
	}
	n.label(string(pou.Kind) + " " + pou.Name)
	pou.Place = n.Place
	face := n.first("interface")
	pou.Refusal = syntax.Try(func() {
		if base := face.vendorData("pouinheritance").first("*", "Extends"); base != nil {
			syntax.Fail(base, "EXTENDS %s is not supported", base.text())
		}
		for _, list := range face.all("*") {
			if section, ok := sections[list.name]; ok {
				pou.Vars = append(pou.Vars, readVars(list, section)...)
			} else if list.name == "returnType" && pou.Kind == syntax.Function {
				pou.Result = readType(list)
			}
		}
		if code := n.first("body", "ST"); code != nil {
			pou.Vars = append(pou.Vars, syntax.ParseVars(code.source())...)
		}
	})
	pou.Body = r.body(pou, n)
	pou.Actions = map[string]func() *syntax.Body{}
	for _, action := range n.all("actions", "action") {
		action.label(pou.Within + "." + action.attr("name"))
		pou.Actions[syntax.Key(action.attr("name"))] = r.body(pou, action)
	}
	return pou
}

func (r *reader) body(pou *syntax.POU, owner *node) func() *syntax.Body {
	return func() *syntax.Body {
		bodies := owner.all("body")
		if len(bodies) != 1 {
			syntax.Fail(owner, "it has %d bodies, and must have one", len(bodies))
		}
		if cfc := bodies[0].vendorData("cfc"); cfc != nil {
			return syntax.Refuse(cfc.Place, "CFC")()
		}
		var languages []*node
		for _, code := range bodies[0].children {
			if code.name != "addData" && code.name != "documentation" {
				languages = append(languages, code)
			}
		}
		if len(languages) != 1 {
			syntax.Fail(bodies[0], "its body is in %d languages that PLCopen XML knows, and must be in one", len(languages))
		}
		switch code := languages[0]; code.name {
		case "LD", "FBD":
			return r.diagramBody(pou, code)
		case "ST":
			return syntax.ParseBody(code.source())
		default:
			return syntax.Refuse(code.Place, code.name)()
		}
	}
}
