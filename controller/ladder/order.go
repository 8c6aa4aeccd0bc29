package ladder

import (
	"cmp"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/tag"
)

// step is a statement of a translation.
type step struct {
	stepKey
	syntax.Stmt
}

// stepKey is the same for a statement in either order.
type stepKey struct {
	element, consumer *element
}

// access is a way of using a variable. Two of one kind commute, but for writes.
type access uint8

const (
	reads access = iota
	sets
	resets
	writes
)

// warnOfOrder warns of the first two statements that share a variable, do not
// commute, and change places with the order. If there are none, the order
// cannot matter.
func warnOfOrder(project *syntax.Project, chosen, other *translation) {
	rank := map[stepKey]int{}
	for i, s := range other.steps {
		rank[s.stepKey] = i
	}
	// For each variable and access, the step so far that the other order runs last.
	latest := map[string]*[writes + 1]stepKey{}
	addresses := chosen.addresses()
	for _, s := range chosen.steps {
		mine, matched := rank[s.stepKey]
		var clash *element
		var shared string
		chosen.accesses(s.Stmt, func(name string, how access) {
			key := syntax.Key(name)
			if address, ok := addresses[key]; ok {
				key = address
			}
			if latest[key] == nil {
				latest[key] = new([writes + 1]stepKey)
			}
			for kind, earlier := range latest[key] {
				if matched && earlier.element != nil && rank[earlier] > mine && (access(kind) != how || how == writes) {
					clash, shared = earlier.element, name
				}
			}
			if last := latest[key][how]; matched && (last.element == nil || rank[last] < mine) {
				latest[key][how] = s.stepKey
			}
		})
		if clash != nil {
			names := [...]string{Position: "position", Document: "document"}
			project.Warn(s.element, "rung order can change what this program does: this and %s (line %d) both use %s, and change places. "+
				"It runs in %s order; if the PLC behaves otherwise, try --order %s",
				clash.title, clash.Line, shared, names[chosen.order], names[other.order])
			return
		}
	}
}

// addresses maps names to addresses, for two names may share one.
func (t *translation) addresses() map[string]string {
	addresses := map[string]string{}
	for _, vars := range [][]*syntax.Var{t.project.Globals, t.pou.Vars} {
		for _, v := range vars {
			if a, err := tag.ParseAddress(v.Address); err == nil {
				addresses[syntax.Key(v.Name)] = a.String()
			}
		}
	}
	return addresses
}

// control stands for whether the rest of the diagram runs.
const control = "the flow of control"

func (t *translation) accesses(s syntax.Stmt, visit func(name string, how access)) {
	visit(control, reads)
	switch s := s.(type) {
	case *syntax.Assign:
		t.uses(s.Value, reads, visit)
		t.uses(s.To, writes, visit)
	case *syntax.If:
		t.uses(s.Branches[0].Cond, reads, visit)
		body := s.Branches[0].Body[0]
		if a, ok := body.(*syntax.Assign); ok && a.Value.String() == "TRUE" {
			t.uses(a.To, sets, visit)
		} else if ok && a.Value.String() == "FALSE" {
			t.uses(a.To, resets, visit)
		} else {
			t.accesses(body, visit)
		}
	case *syntax.Box:
		t.uses(s.Value, reads, visit)
		visit(s.Name, writes)
	case *syntax.Call:
		t.uses(s, reads, visit)
		t.uses(s.Callee, writes, visit)
	default:
		visit(control, writes)
	}
}

// uses visits the variables in x. An array or an instance counts as one.
func (t *translation) uses(x syntax.Expr, how access, visit func(name string, how access)) {
	switch x := x.(type) {
	case *syntax.Name:
		visit(x.Name, how)
	case *syntax.Wire:
		visit(x.Box.Name, how)
	case *syntax.Member:
		t.uses(x.X, how, visit)
	case *syntax.Index:
		t.uses(x.X, how, visit)
		for _, i := range x.Indexes {
			t.uses(i, reads, visit)
		}
	case *syntax.Unary:
		t.uses(x.X, how, visit)
	case *syntax.Binary:
		t.uses(x.X, how, visit)
		t.uses(x.Y, how, visit)
	case *syntax.Call:
		t.callUses(x, visit)
	}
}

// callUses takes a user's POU to write its externals and its VAR_IN_OUT.
func (t *translation) callUses(c *syntax.Call, visit func(name string, how access)) {
	name := cmp.Or(c.Type, c.Callee.String())
	t.externals(name, map[*syntax.POU]bool{}, visit)
	written := map[string]bool{}
	if pou := t.pous[syntax.Key(name)]; pou != nil {
		for _, v := range pou.Vars {
			written[syntax.Key(v.Name)] = v.Section == syntax.InOut
		}
	}
	for _, a := range c.Args {
		how := reads
		if a.Output || written[syntax.Key(a.Name)] {
			how = writes
		}
		t.uses(a.Value, how, visit)
	}
}

// externals visits those of a POU and of the instances within it.
func (t *translation) externals(name string, seen map[*syntax.POU]bool, visit func(name string, how access)) {
	pou := t.pous[syntax.Key(name)]
	if pou == nil || seen[pou] {
		return
	}
	seen[pou] = true
	t.spend(pou, len(pou.Vars)/16)
	for _, v := range pou.Vars {
		if v.Section == syntax.External {
			visit(v.Name, writes)
		}
		t.externals(v.Type.Name, seen, visit)
	}
}
