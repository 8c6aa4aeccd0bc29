package logic

// Operands returns the expressions that x is directly made of. Those of an
// [Element] are the array and the index.
func Operands(x Expr) []Expr {
	switch x := x.(type) {
	case Element:
		return []Expr{x.Array, x.Index}
	case Unary:
		return []Expr{x.X}
	case Binary:
		return []Expr{x.X, x.Y}
	case Select:
		return []Expr{x.Cond, x.Then, x.Else}
	case Convert:
		return []Expr{x.X}
	default:
		return nil
	}
}

// WalkExpr visits x and every expression within it, outermost first.
func WalkExpr(x Expr, visit func(Expr)) {
	visit(x)
	for _, operand := range Operands(x) {
		WalkExpr(operand, visit)
	}
}

// Walk visits every statement of a body and those within them, in the order
// of the text.
func Walk(body []Stmt, visit func(Stmt)) {
	for _, s := range body {
		visit(s)
		switch s := s.(type) {
		case If:
			Walk(s.Then, visit)
			Walk(s.Else, visit)
		case Case:
			for _, arm := range s.Arms {
				Walk(arm.Body, visit)
			}
			Walk(s.Else, visit)
		case For:
			Walk(s.Body, visit)
		case While:
			Walk(s.Body, visit)
		case Rung:
			Walk(s.Body, visit)
		}
	}
}

// Reads returns the expressions that a statement evaluates itself, leaving out
// those of the statements within it.
func Reads(s Stmt) []Expr {
	switch s := s.(type) {
	case Assign:
		if element, ok := s.To.(Element); ok {
			return []Expr{element.Index, s.Value}
		}
		return []Expr{s.Value}
	case If:
		return []Expr{s.Cond}
	case Case:
		return []Expr{s.On}
	case For:
		return []Expr{s.From, s.To, s.By}
	case While:
		return []Expr{s.Cond}
	case Call:
		values := make([]Expr, len(s.Args))
		for i, arg := range s.Args {
			values[i] = arg.Value
		}
		return values
	default:
		return nil
	}
}
