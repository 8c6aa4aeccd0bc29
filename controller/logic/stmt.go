package logic

// Stmt is a statement.
type Stmt interface{ isStmt() }

// Assign stores a value of the target's type.
type Assign struct {
	To    Target
	Value Expr
}

// If runs Then or Else. An Else that holds one If alone is an ELSIF.
type If struct {
	Cond       Expr
	Then, Else []Stmt
}

// Case runs the first arm that has a range holding the integer On, or Else.
type Case struct {
	On   Expr
	Arms []Arm
	Else []Stmt
}

// Arm is one branch of a [Case].
type Arm struct {
	Ranges  []Range
	Comment string
	Body    []Stmt
}

// Range is the integers from Low to High, both included.
type Range struct {
	Low, High int64
}

// For counts the integer slot Counter from From to To in steps of By. To and
// By are evaluated anew in each round.
type For struct {
	Counter      Ref
	From, To, By Expr
	Body         []Stmt
}

// While runs Body for as long as Cond holds. Loops that go round more than
// [WatchdogRounds] times in one scan are a [Fault].
type While struct {
	Cond Expr
	Body []Stmt
}

// Exit leaves the innermost loop.
type Exit struct{}

// Call stores each argument in its pin, in order, and then runs a standard
// block. A pin without an argument keeps its value.
type Call struct {
	Block BlockID
	Args  []Arg
}

// Arg is the value for an input pin of a block.
type Arg struct {
	Pin   Pin
	Value Expr
}

// Rung groups statements that belong together, and changes nothing in how
// they run.
type Rung struct {
	Comment string // for the reader of an export; may have several lines
	Place   string // where it stands in its source, for messages: "tank.st:12"
	Body    []Stmt
}

func (Assign) isStmt() {}
func (If) isStmt()     {}
func (Case) isStmt()   {}
func (For) isStmt()    {}
func (While) isStmt()  {}
func (Exit) isStmt()   {}
func (Call) isStmt()   {}
func (Rung) isStmt()   {}
