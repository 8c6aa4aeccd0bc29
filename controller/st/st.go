package st

import (
	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/internal/lower"
	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// Options adjust how a file is read. The zero value is the default.
type Options struct {
	// Warn, if set, is told of what is doubtful but no error.
	Warn func(message string)
}

// Read reads a file of types, POUs and a configuration. Its name serves in
// messages.
func Read(name string, data []byte, opts Options) (controller.Controller, error) {
	text, err := syntax.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return lower.Project(func() *syntax.Project { return syntax.ParseFile(name, text) }, opts.Warn)
}

// ParseExpr reads an expression of the type want over the slots of p, which it
// does not change.
//
// The text names a slot in any letter case (level, T1.Q), by its address
// (%IX0.1), or in double quotes if its name is no identifier ("Motor 1"). An
// error starts with the column of the fault.
func ParseExpr(p *logic.Program, text string, want logic.Type) (x logic.Expr, err error) {
	err = syntax.Try(func() { x = lower.Expr(p, syntax.ParseExpr(text, syntax.Place{}), want) })
	return x, err
}

// ParseStatements reads statements over the slots and blocks of p, named as for
// [ParseExpr]. It may add slots to p, for values that the statements hold.
func ParseStatements(p *logic.Program, text string) (stmts []logic.Stmt, err error) {
	// The last semicolon may be left out.
	err = syntax.Try(func() { stmts = lower.Statements(p, syntax.ParseBody(text+"\n;", syntax.Place{}).Stmts) })
	return stmts, err
}
