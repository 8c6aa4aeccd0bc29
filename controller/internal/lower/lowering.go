package lower

import (
	"fmt"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
	"github.com/understudy-plc/understudy/controller/logic"
)

// Limits on a program once its calls are inlined.
const (
	maxWork   = 2_000_000 // operands and statements
	callWork  = 60        // what a call counts as
	maxValues = 1 << 20   // variables and elements of arrays
)

type lowering struct {
	project *syntax.Project
	prog    *logic.Program

	// What the project declares, by the Key of its name.
	pous     map[string]*syntax.POU
	types    map[string]*syntax.Var
	enums    map[string][]*syntax.Type // the enumerations that have a value of that name
	programs map[string]*variable

	globals   *variable
	functions map[*syntax.POU]*variable
	units     []unit
	bodies    map[unitKey]*syntax.Body
	unread    []error // why bodies could not be read
	io        wiring
	names     map[string]int

	// host is set when text is lowered against a finished program.
	host *host

	frame   *frame
	out     []logic.Stmt
	risky   bool // the statement being lowered can fault
	probing map[*syntax.Box]bool

	work, values, depth int
}

// frame is one inlined call of a POU or of one of its actions.
type frame struct {
	outer *frame
	unit  unitKey
	self  place
	bound map[string]place // the arguments for VAR_IN_OUT

	flow
}

func newLowering(project *syntax.Project, prog *logic.Program) *lowering {
	l := &lowering{
		project: project, prog: prog,
		pous: map[string]*syntax.POU{}, types: map[string]*syntax.Var{}, enums: map[string][]*syntax.Type{},
		programs: map[string]*variable{}, functions: map[*syntax.POU]*variable{},
		bodies: map[unitKey]*syntax.Body{}, names: map[string]int{}, probing: map[*syntax.Box]bool{},
		io: wiring{slots: map[string]logic.Ref{}},
	}
	for _, s := range prog.Slots {
		l.names[syntax.Key(s.Name)]++
	}
	for _, pou := range project.POUs {
		if old := l.pous[syntax.Key(pou.Name)]; old != nil {
			twice := *old
			twice.Refusal = syntax.Errorf(pou, "%s is declared on line %d as well", pou.Name, old.Line)
			pou = &twice
		}
		l.pous[syntax.Key(pou.Name)] = pou
		l.indexEnums(pou.Vars)
	}
	for _, t := range project.Types {
		l.types[syntax.Key(t.Name)] = t
	}
	l.indexEnums(project.Types)
	l.indexEnums(project.Globals)
	l.globals = &variable{record: newRecord("the project", project.Globals)}
	l.frame = &frame{self: place{v: l.globals}}
	return l
}

func (l *lowering) codesys() bool { return l.project.Dialect == syntax.Codesys }

// spend counts work, so that a small source cannot inline to a huge program.
func (l *lowering) spend(at syntax.Node, work int) {
	if l.work += work; l.work > maxWork {
		syntax.Fail(at, "with its calls inlined, the program is larger than the limit of %d operations", maxWork)
	}
}

// nest counts a level of nesting, until the function that it returns is called.
func (l *lowering) nest(at syntax.Node) (leave func()) {
	if l.depth == syntax.MaxNesting {
		syntax.Fail(at, "calls, statements and types are nested more deeply here than the limit of %d levels", syntax.MaxNesting)
	}
	l.depth++
	return func() { l.depth-- }
}

func (l *lowering) emit(stmts ...logic.Stmt) { l.out = append(l.out, stmts...) }

// capture returns the statements that work emits, and does not emit them.
func (l *lowering) capture(work func()) []logic.Stmt {
	outer := l.out
	defer func() { l.out = outer }()
	l.out = nil
	work()
	return l.out
}

// when emits statements that run only if cond holds.
func (l *lowering) when(cond logic.Expr, then []logic.Stmt) {
	switch {
	case cond == logic.BoolConst(true):
		l.emit(then...)
	case len(then) > 0:
		l.emit(logic.If{Cond: cond, Then: then})
	}
}

// within runs work with names resolved in a frame.
func (l *lowering) within(f *frame, work func()) {
	outer := l.frame
	defer func() { l.frame = outer }()
	l.frame = f
	work()
}

// unique returns name, with a number if a slot has it already.
func (l *lowering) unique(name string) string {
	for base := name; ; name = fmt.Sprintf("%s_%d", base, l.names[syntax.Key(base)]) {
		taken := l.names[syntax.Key(name)] > 0
		if !taken {
			l.names[syntax.Key(name)]++
			return name
		}
		l.names[syntax.Key(base)]++
	}
}

// temporary declares a slot that the source does not name.
func (l *lowering) temporary(name string, t logic.Type) logic.Ref {
	return l.prog.Add(logic.Slot{Name: l.unique(name), Type: t})
}

// hold evaluates x now, and returns an expression for that value.
func (l *lowering) hold(x logic.Expr, t logic.Type) logic.Expr {
	if _, constant := x.(logic.Const); constant {
		return x
	}
	r := l.temporary("held", t)
	l.emit(logic.Assign{To: r, Value: x})
	return r
}

// share returns an expression for x that is cheap to use more than once.
func (l *lowering) share(at syntax.Node, x logic.Expr, t logic.Type) logic.Expr {
	if _, slot := x.(logic.Ref); slot {
		return x
	}
	if l.host != nil {
		// There is nowhere to keep it, so nested uses multiply.
		l.spend(at, l.work)
		return x
	}
	return l.hold(x, t)
}
