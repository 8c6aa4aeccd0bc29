package logic

// value returns a cell that holds x.
func (c *compiler) value(x Expr) int32 {
	switch x := x.(type) {
	case Const:
		return c.constant(x.Value)
	case Ref:
		return c.cellOf[x]
	default:
		cell := c.temporary()
		c.into(cell, x)
		return cell
	}
}

// into computes x in the cell to. Only the last instruction on any path writes
// that cell, so x may read it.
func (c *compiler) into(to int32, x Expr) {
	defer func(used int) { c.used = used }(c.used)
	switch x := x.(type) {
	case Element:
		c.emit(instruction{code: doLoad, to: to, a: c.value(x.Index), b: int32(x.Array)})
	case Unary:
		in := instruction{code: doUnary, op: x.Op, typ: c.program.TypeOf(x.X), to: to, a: c.value(x.X)}
		if in.typ == Bool {
			in.code = doNot
		}
		c.emit(in)
	case Binary:
		c.binary(to, x)
	case Select:
		other := c.jumpUnless(x.Cond)
		c.into(to, x.Then)
		end := c.jump()
		c.land(other)
		c.into(to, x.Else)
		c.land(end)
	case Convert:
		c.emit(instruction{code: doConvert, typ: c.program.TypeOf(x.X), to: to, a: c.value(x.X), b: int32(x.To)})
	default:
		c.emit(instruction{code: doMove, to: to, a: c.value(x)})
	}
}

func (c *compiler) binary(to int32, x Binary) {
	// Unless it is a count, the right operand tells the type sooner, since
	// chains of operators lean left.
	typed := x.Y
	if x.Op.IsShift() {
		typed = x.X
	}
	in := instruction{code: doBinary, op: x.Op, typ: c.program.TypeOf(typed), to: to}
	switch {
	case in.typ == Bool && (x.Op == OpAnd || x.Op == OpOr):
		c.logical(to, x)
		return
	case x.Op == OpAdd && in.typ.IsSigned():
		in.code, in.spare = doAdd, uint8(64-in.typ.Bits())
	case x.Op == OpSub && in.typ.IsSigned():
		in.code, in.spare = doSub, uint8(64-in.typ.Bits())
	case x.Op == OpEq && !in.typ.IsReal():
		in.code = doEq
	case x.Op.IsComparison() && x.Op != OpNe && in.typ.IsSigned():
		in.code = doLess
		if x.Op == OpLe || x.Op == OpGe {
			in.code = doLessEq
		}
		if x.Op == OpGt || x.Op == OpGe {
			x.X, x.Y = x.Y, x.X
		}
	}
	in.a, in.b = c.value(x.X), c.value(x.Y)
	c.emit(in)
}

func (c *compiler) logical(to int32, x Binary) {
	// In "i <= n AND a[i]" the left operand guards the right one.
	if mayFault(x.Y) {
		if x.Op == OpAnd {
			c.into(to, Select{x.X, x.Y, BoolConst(false)})
		} else {
			c.into(to, Select{x.X, BoolConst(true), x.Y})
		}
		return
	}
	// A branch in series with something, as in a seal-in, is one instruction.
	for _, sides := range [][2]Expr{{x.X, x.Y}, {x.Y, x.X}} {
		if branch, ok := sides[0].(Binary); ok && x.Op == OpAnd && branch.Op == OpOr && !mayFault(branch.Y) {
			c.emit(instruction{code: doOrAnd, to: to, a: c.value(branch.X), b: c.value(branch.Y), c: c.value(sides[1])})
			return
		}
	}
	plain, inverted := doAnd, doAndNot
	if x.Op == OpOr {
		plain, inverted = doOr, doOrNot
	}
	if y, ok := negated(x.Y); ok {
		c.emit(instruction{code: inverted, to: to, a: c.value(x.X), b: c.value(y)})
	} else if y, ok := negated(x.X); ok {
		c.emit(instruction{code: inverted, to: to, a: c.value(x.Y), b: c.value(y)})
	} else {
		c.emit(instruction{code: plain, to: to, a: c.value(x.X), b: c.value(x.Y)})
	}
}

func negated(x Expr) (Expr, bool) {
	u, ok := x.(Unary)
	return u.X, ok && u.Op == OpNot
}

func mayFault(x Expr) (may bool) {
	WalkExpr(x, func(x Expr) {
		switch x := x.(type) {
		case Element:
			may = true
		case Binary:
			may = may || x.Op == OpDiv
		}
	})
	return may
}
