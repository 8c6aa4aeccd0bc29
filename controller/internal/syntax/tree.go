package syntax

import "github.com/understudy-plc/understudy/controller/logic"

// Expr is an expression.
type Expr interface {
	Node
	String() string
}

// The expressions.
type (
	// Name is an identifier, or an address such as %IX0.1.
	Name struct {
		Place
		Name string
	}

	// Literal is a number, a duration or a truth value. One without a type
	// of its own is held as a LINT or an LREAL.
	Literal struct {
		Place
		Text    string
		Value   logic.Const
		Untyped bool
	}

	// Unsupported is an expression that fails if the running program uses it.
	Unsupported struct {
		Place
		Text, What string
	}

	// Member is a field, a pin, a bit, or a value of an enumeration.
	Member struct {
		Place
		X    Expr
		Name string
	}

	// Index is an element of an array.
	Index struct {
		Place
		X       Expr
		Indexes []Expr
	}

	// Unary is NOT or a minus sign.
	Unary struct {
		Place
		Op logic.Op
		X  Expr
	}

	// Binary is an operator between two operands.
	Binary struct {
		Place
		Op   logic.Op
		X, Y Expr
	}

	// Call calls a function, a block's instance or an action. It is a
	// statement too.
	Call struct {
		Place
		Callee Expr
		Args   []Arg
		Type   string // the name on a diagram's block; empty in Structured Text
	}

	// List is the initial value of an array.
	List struct {
		Place
		Items []Item
	}

	// Record is the initial value of a structure or of a block's instance.
	Record struct {
		Place
		Fields []Arg
	}

	// Implicit is a variable that a diagram needs and does not declare: the
	// R_TRIG behind an edge contact.
	Implicit struct {
		*Var
	}

	// Wire is what a [Box] last gave at one of its outputs.
	Wire struct {
		Place
		Box *Box
		Pin string // ENO, an output of a user's function, or "" for the result
	}
)

// Arg is an argument of a call. Its name is empty if it is given by position.
type Arg struct {
	Name    string
	Value   Expr
	Output  bool // written with =>
	Negated bool // NOT Q => x
}

// Item is one value in a [List]. Either field may be nil.
type Item struct {
	Repeat, Value Expr
}

// Range is the integers from Low to High.
type Range struct {
	Low, High Expr
}

// Stmt is a statement.
type Stmt interface{ Node }

// The statements.
type (
	// Assign stores a value.
	Assign struct {
		Place
		To, Value Expr
	}

	// If runs the first branch whose condition holds, or Else.
	If struct {
		Place
		Branches []Branch
		Else     []Stmt
	}

	// Case runs the first arm that matches, or Else.
	Case struct {
		Place
		On   Expr
		Arms []Arm
		Else []Stmt
	}

	// For is a counted loop. By may be nil.
	For struct {
		Place
		Counter, From, To, By Expr
		Body                  []Stmt
	}

	// Loop is WHILE or REPEAT: one of its conditions is nil.
	Loop struct {
		Place
		While, Until Expr
		Body         []Stmt
	}

	// Leave is EXIT, CONTINUE or RETURN.
	Leave struct {
		Place
		Keyword string
	}

	// Jump skips the rungs up to the one with that label.
	Jump struct {
		Place
		Label string
	}

	// Box evaluates a function of a diagram, and keeps its outputs for the
	// wires that leave it.
	Box struct {
		Place
		Name  string
		Value Expr
		Pins  []string // the outputs that wires read
	}

	// Script is Structured Text in a box of a diagram.
	Script struct {
		Place
		*Body
	}

	// Rung is the statements of a diagram that lead to one coil or output.
	Rung struct {
		Place
		Label   string
		Comment string
		Body    []Stmt
	}
)

// Branch is a condition and what runs if it holds.
type Branch struct {
	Cond Expr
	Body []Stmt
}

// Arm is a branch of a [Case].
type Arm struct {
	Ranges []Range
	Body   []Stmt
}

// Bool returns TRUE or FALSE.
func Bool(at Place, b bool) *Literal {
	text := "FALSE"
	if b {
		text = "TRUE"
	}
	return &Literal{Place: at, Text: text, Value: logic.BoolConst(b)}
}

// When returns IF cond THEN body END_IF.
func When(cond Expr, body ...Stmt) *If {
	return &If{Place: cond.At(), Branches: []Branch{{cond, body}}}
}
