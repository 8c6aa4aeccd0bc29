package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// body writes a list of statements, which the grammar does not allow to be
// empty.
func (t *stText) body(stmts []logic.Stmt) {
	t.stmts(stmts)
	if isEmpty(stmts) {
		t.doNothing()
	}
}

// doNothing stands in for the empty statement, which matiec refuses.
func (t *stText) doNothing() {
	for _, s := range t.Slots {
		if s.Len == 0 && s.Address.Area != tag.Input && !strings.Contains(s.Name, ".") {
			t.line("%s := %[1]s; (* nothing to do *)", s.Name)
			return
		}
	}
	t.line(";")
}

func isEmpty(stmts []logic.Stmt) bool {
	return !slices.ContainsFunc(stmts, func(s logic.Stmt) bool {
		switch s := s.(type) {
		case logic.Rung:
			return !isEmpty(s.Body)
		case logic.If:
			return !isEmpty(s.Then) || !isEmpty(s.Else)
		default:
			return true
		}
	})
}

func (t *stText) nested(stmts []logic.Stmt) { t.indented(func() { t.body(stmts) }) }

func (t *stText) stmts(stmts []logic.Stmt) {
	for i, s := range stmts {
		if rung, ok := s.(logic.Rung); ok && i > 0 && (t.depth <= 1 || rung.Comment != "") {
			t.blank()
		}
		t.stmt(s)
	}
}

func (t *stText) stmt(s logic.Stmt) {
	switch s := s.(type) {
	case logic.Assign:
		t.line("%s := %s;", t.Format(s.To), t.expr(s.Value))
	case logic.If:
		if !isEmpty([]logic.Stmt{s}) {
			t.conditional(s)
		}
	case logic.Case:
		t.selection(s)
	case logic.For:
		by := ""
		if step, fixed := s.By.(logic.Const); !fixed || step.Value != 1 {
			by = " BY " + t.Format(s.By)
		}
		t.line("FOR %s := %s TO %s%s DO", t.Format(s.Counter), t.Format(s.From), t.Format(s.To), by)
		t.nested(s.Body)
		t.line("END_FOR;")
	case logic.While:
		t.line("WHILE %s DO", t.expr(s.Cond))
		t.nested(s.Body)
		t.line("END_WHILE;")
	case logic.Exit:
		t.line("EXIT;")
	case logic.Call:
		args := make([]string, len(s.Args))
		for i, arg := range s.Args {
			args[i] = string(arg.Pin) + " := " + t.expr(arg.Value)
		}
		name, separator := t.Blocks[s.Block].Name, ", "
		if len(strings.Join(args, separator))+len(name) > lineWidth-2*t.depth {
			separator = ",\n" + strings.Repeat(" ", len(name)+1)
		}
		t.line("%s(%s);", name, strings.Join(args, separator))
	case logic.Rung:
		t.comment(s.Comment)
		t.stmts(s.Body)
	}
}

func (t *stText) conditional(s logic.If) {
	for keyword := "IF"; ; keyword = "ELSIF" {
		if isEmpty(s.Then) && !isEmpty(s.Else) {
			s = logic.If{Cond: logic.Not(s.Cond), Then: s.Else}
		}
		t.line("%s %s THEN", keyword, t.expr(s.Cond))
		t.nested(s.Then)
		if len(s.Else) != 1 || isEmpty(s.Else) {
			break
		}
		next, chained := s.Else[0].(logic.If)
		if !chained {
			break
		}
		s = next
	}
	t.otherwise(s.Else)
	t.line("END_IF;")
}

func (t *stText) otherwise(stmts []logic.Stmt) {
	if !isEmpty(stmts) {
		t.line("ELSE")
		t.nested(stmts)
	}
}

func (t *stText) selection(s logic.Case) {
	s.Arms = slices.DeleteFunc(slices.Clone(s.Arms), func(arm logic.Arm) bool { return len(arm.Ranges) == 0 })
	if len(s.Arms) == 0 {
		t.body(s.Else)
		return
	}
	t.line("CASE %s OF", t.Format(s.On))
	t.indented(func() {
		for _, arm := range s.Arms {
			labels := make([]string, len(arm.Ranges))
			for i, r := range arm.Ranges {
				if labels[i] = fmt.Sprint(r.Low); r.High != r.Low {
					labels[i] += fmt.Sprint("..", r.High)
				}
			}
			t.line("%s:%s", strings.Join(labels, ", "), remark(arm.Comment))
			t.nested(arm.Body)
		}
	})
	t.otherwise(s.Else)
	t.line("END_CASE;")
}

// expr formats an expression, with a line for each term if it is long.
func (t *stText) expr(x logic.Expr) string {
	text := t.Format(x)
	chain, ok := x.(logic.Binary)
	if !ok || len(text) <= lineWidth-30 || chain.Op != logic.OpAnd && chain.Op != logic.OpOr {
		return text
	}
	// Names are identifiers by now, so brackets and operators are only that.
	var broken strings.Builder
	depth, operator := 0, " "+chain.Op.String()+" "
	for i := range len(text) {
		switch {
		case text[i] == '(' || text[i] == '[':
			depth++
		case text[i] == ')' || text[i] == ']':
			depth--
		case depth == 0 && strings.HasPrefix(text[i:], operator):
			broken.WriteString("\n   ")
		}
		broken.WriteByte(text[i])
	}
	return broken.String()
}
