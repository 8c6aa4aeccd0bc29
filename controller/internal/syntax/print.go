package syntax

import (
	"fmt"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
)

func (x *Name) String() string        { return x.Name }
func (x *Implicit) String() string    { return x.Name }
func (x *Literal) String() string     { return x.Text }
func (x *Unsupported) String() string { return x.Text }
func (x *Member) String() string      { return x.X.String() + "." + x.Name }
func (x *Index) String() string       { return x.X.String() + "[" + commas(x.Indexes) + "]" }
func (x *Call) String() string        { return x.Callee.String() + "(" + commas(x.Args) + ")" }
func (x *List) String() string        { return "[...]" }
func (x *Record) String() string      { return "(" + commas(x.Fields) + ")" }
func (x *Wire) String() string        { return strings.TrimSuffix(x.Box.Name+"."+x.Pin, ".") }

func (x *Unary) String() string {
	if x.Op == logic.OpNot {
		return "NOT " + operand(x.X, tightest)
	}
	return "-" + operand(x.X, tightest)
}

func (x *Binary) String() string {
	op := operatorOf(x.Op)
	return operand(x.X, op.level) + " " + op.text + " " + operand(x.Y, op.level+1)
}

func (a Arg) String() string {
	switch {
	case a.Name == "":
		return a.Value.String()
	case a.Negated:
		return "NOT " + a.Name + " => " + a.Value.String()
	case a.Output:
		return a.Name + " => " + a.Value.String()
	default:
		return a.Name + " := " + a.Value.String()
	}
}

// Operator returns the way in which Structured Text writes a binary operator.
func Operator(op logic.Op) string { return operatorOf(op).text }

// operand puts x in brackets if it binds more loosely than level.
func operand(x Expr, level int) string {
	if b, ok := x.(*Binary); ok && operatorOf(b.Op).level < level {
		return "(" + b.String() + ")"
	}
	return x.String()
}

func commas[T fmt.Stringer](xs []T) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = x.String()
	}
	return strings.Join(texts, ", ")
}

// Line returns a statement of a [Rung] as a line of Structured Text.
func Line(s Stmt) string {
	switch s := s.(type) {
	case *Assign:
		return fmt.Sprintf("%s := %s;", s.To, s.Value)
	case *Box:
		return fmt.Sprintf("%s := %s;", s.Name, s.Value)
	case *If:
		return fmt.Sprintf("IF %s THEN %s END_IF;", s.Branches[0].Cond, Line(s.Branches[0].Body[0]))
	case *Script:
		return strings.Join(strings.Fields(s.Text), " ")
	case *Leave:
		return s.Keyword + ";"
	case *Jump:
		return "JMP " + s.Label + ";"
	default:
		return fmt.Sprintf("%s;", s)
	}
}
