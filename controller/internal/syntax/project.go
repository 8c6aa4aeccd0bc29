package syntax

import "slices"

// Dialect is a family of compilers that agree on what the standard leaves open.
type Dialect uint8

// The dialects.
const (
	Matiec  Dialect = iota // OpenPLC and Beremiz
	Codesys                // CODESYS and what is built on it
)

// Project is the content of one file.
type Project struct {
	Place
	Dialect   Dialect
	Types     []*Var // a named type reads like a variable
	POUs      []*POU
	Globals   []*Var
	Instances []*Instance // in the order in which they run
	Warnings  []*Error

	// Extensible is set if the editor may add globals that the file lacks.
	Extensible bool
}

// Warn notes something that the user should know.
func (p *Project) Warn(at Node, format string, args ...any) {
	const most = 100
	w := Errorf(at, format, args...)
	switch {
	case len(p.Warnings) > most || slices.ContainsFunc(p.Warnings, func(old *Error) bool { return *old == *w }):
	case len(p.Warnings) == most:
		p.Warnings = append(p.Warnings, Errorf(p, "further warnings are left out"))
	default:
		p.Warnings = append(p.Warnings, w)
	}
}

// Kind is a kind of program organisation unit.
type Kind string

// The kinds of POU.
const (
	Program       Kind = "program"
	FunctionBlock Kind = "function block"
	Function      Kind = "function"
)

// POU is a program organisation unit.
type POU struct {
	Place
	Name    string
	Kind    Kind
	Comment string
	Result  *Type // of a function
	Vars    []*Var

	// Body reads the code, or fails. It is called only for a POU that runs,
	// so that a project may hold others in languages that are not supported.
	Body func() *Body

	// Actions are the named pieces of code that share the POU's variables,
	// by the [Key] of their names.
	Actions map[string]func() *Body

	// Refusal is why the POU's declarations could not be read.
	Refusal error
}

// Body is the code of a POU.
type Body struct {
	Language string // ST, LD or FBD
	Stmts    []Stmt // for a diagram, its rungs in running order
	Text     string // of Structured Text, as it was written
}

// Section is the keyword that opens a list of variables.
type Section string

// The sections.
const (
	Local    Section = "VAR"
	Input    Section = "VAR_INPUT"
	Output   Section = "VAR_OUTPUT"
	InOut    Section = "VAR_IN_OUT"
	Temp     Section = "VAR_TEMP"
	External Section = "VAR_EXTERNAL"
	Global   Section = "VAR_GLOBAL"
)

// Var declares a variable, a field of a structure or a named type.
type Var struct {
	Place
	Name     string
	Section  Section
	List     string // the name of a global's list, if it has one
	Constant bool
	Address  string
	Type     *Type
	Init     Expr
	Comment  string
	Refusal  error // why the declaration could not be read
}

// Type is the type in a declaration: a name, an array, a structure, an
// enumeration, or something that is not supported.
type Type struct {
	Place
	Name        string // for an enumeration, its base type if it has one
	Bounds      []Range
	Element     *Type
	Fields      []*Var
	Values      []Arg // of an enumeration; Value may be nil
	Unsupported string
}

// Task says when programs run.
type Task struct {
	Place
	Name     string
	Interval Expr // nil for a task that runs in every scan
	Single   Expr // if not nil, the task runs on its rising edge
}

// Instance is a program in a configuration.
type Instance struct {
	Place
	Name    string
	Program string
	Task    *Task // nil to run in every scan
	Args    []Arg
}
