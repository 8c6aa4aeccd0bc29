package circuit

import "slices"

// Word is an integer in two's complement, lowest bit first, whose last bit is
// its sign. It is as wide as it needs to be: arithmetic on words never
// overflows. Words are not changed once made.
type Word []Lit

// Const returns the word for v.
func Const(v int64) Word {
	return build(64, func(i int) Lit { return Lit(v >> i & 1) })
}

// Unsigned returns the number that the bits spell without a sign.
func Unsigned(bits ...Lit) Word { return Word(append(slices.Clip(bits), False)).trim() }

func build(width int, bit func(i int) Lit) Word {
	w := make(Word, width)
	for i := range w {
		w[i] = bit(i)
	}
	return w.trim()
}

func (w Word) trim() Word {
	for len(w) > 1 && w[len(w)-1] == w[len(w)-2] {
		w = w[:len(w)-1]
	}
	return w
}

// Bit returns bit i, which beyond the word's width is its sign.
func (w Word) Bit(i int) Lit { return w[min(i, len(w)-1)] }

// Sign returns whether w is negative.
func (w Word) Sign() Lit { return w[len(w)-1] }

// Value returns the lowest 64 bits of w, if all of it is constant.
func (w Word) Value() (v int64, ok bool) {
	if slices.ContainsFunc(w, func(l Lit) bool { return !l.IsConst() }) {
		return 0, false
	}
	for i := range 64 {
		v |= int64(w.Bit(i)) << i
	}
	return v, true
}

// Wrap returns the number that the lowest bits of w spell.
func (w Word) Wrap(width int, signed bool) Word {
	if signed {
		return build(width, w.Bit)
	}
	return build(width+1, func(i int) Lit {
		if i == width {
			return False
		}
		return w.Bit(i)
	})
}

// Shift returns w times two to the power of n, rounded down.
func (w Word) Shift(n int) Word {
	return build(max(len(w)+n, 1), func(i int) Lit {
		if i < n {
			return False
		}
		return w.Bit(i - n)
	})
}

// Invert returns w with each bit negated.
func (w Word) Invert() Word { return build(len(w), func(i int) Lit { return w[i].Not() }) }

// Bitwise applies op to each pair of bits.
func Bitwise(op func(a, b Lit) Lit, x, y Word) Word {
	return build(max(len(x), len(y)), func(i int) Lit { return op(x.Bit(i), y.Bit(i)) })
}

// Choose returns x where cond holds, and y elsewhere.
func (c *Circuit) Choose(cond Lit, x, y Word) Word {
	return Bitwise(func(a, b Lit) Lit { return c.If(cond, a, b) }, x, y)
}

func (c *Circuit) majority(a, b, carry Lit) Lit {
	return c.Or(c.And(a, b), c.And(carry, c.Or(a, b)))
}

func (c *Circuit) sum(x, y Word, carry Lit) Word {
	return build(max(len(x), len(y))+1, func(i int) Lit {
		a, b := x.Bit(i), y.Bit(i)
		bit := c.Xor(c.Xor(a, b), carry)
		carry = c.majority(a, b, carry)
		return bit
	})
}

// Add returns x plus y.
func (c *Circuit) Add(x, y Word) Word { return c.sum(x, y, False) }

// Sub returns x minus y.
func (c *Circuit) Sub(x, y Word) Word { return c.sum(x, y.Invert(), True) }

// NegateIf returns minus x where cond holds, and x elsewhere.
func (c *Circuit) NegateIf(cond Lit, x Word) Word {
	return c.sum(Bitwise(c.Xor, x, Word{cond}), Word{False}, cond)
}

// Mul returns x times y.
func (c *Circuit) Mul(x, y Word) Word {
	// A constant goes second, and other factors in an order of their own, so
	// that x*y and y*x are one circuit.
	_, first := x.Value()
	_, second := y.Value()
	if !second && (first || slices.Compare(x, y) < 0) {
		x, y = y, x
	}
	product := Word{False}
	for i, bit := range y {
		if bit == False {
			continue
		}
		term := Bitwise(c.And, x, Word{bit}).Shift(i)
		if i == len(y)-1 {
			product = c.Sub(product, term)
		} else {
			product = c.Add(product, term)
		}
	}
	if first || second {
		return product
	}
	return c.markProduct(product)
}

func (c *Circuit) markProduct(w Word) Word {
	return build(len(w), func(i int) Lit { return c.mark(Product, w[i], i) })
}

// DivMod returns x divided by y, rounded toward zero, and the remainder. Both
// mean nothing where y is zero.
func (c *Circuit) DivMod(x, y Word) (quotient, remainder Word) {
	if slices.Equal(y, Const(1)) {
		return x, Const(0)
	}
	dividend, divisor := c.NegateIf(x.Sign(), x), c.NegateIf(y.Sign(), y)
	bits, remainder := make([]Lit, len(x)), Word{False}
	for i := len(x) - 1; i >= 0; i-- {
		remainder = append(Word{dividend.Bit(i)}, remainder...)
		less := c.Sub(remainder, divisor)
		bits[i] = less.Sign().Not()
		remainder = c.Choose(bits[i], less, remainder).Wrap(len(y), false)
	}
	quotient = c.NegateIf(c.Xor(x.Sign(), y.Sign()), Unsigned(bits...))
	remainder = c.NegateIf(x.Sign(), remainder)
	if _, constant := y.Value(); constant {
		return quotient, remainder
	}
	return c.markProduct(quotient), c.markProduct(remainder)
}

// Equal returns whether x and y are the same number.
func (c *Circuit) Equal(x, y Word) Lit {
	equal := True
	for _, differs := range Bitwise(c.Xor, x, y) {
		equal = c.And(equal, differs.Not())
	}
	return c.test(equal, x, y)
}

// Less returns whether x is below y.
func (c *Circuit) Less(x, y Word) Lit {
	less := False
	for i := range max(len(x), len(y)) - 1 {
		less = c.majority(x.Bit(i).Not(), y.Bit(i), less)
	}
	return c.test(c.majority(x.Sign(), y.Sign().Not(), less), x, y)
}

func (c *Circuit) test(outcome Lit, x, y Word) Lit {
	if len(x) <= 2 && len(y) <= 2 {
		return outcome
	}
	return c.Outcome(outcome)
}

// Outcome marks l as the outcome of a [Test].
func (c *Circuit) Outcome(l Lit) Lit { return c.mark(Test, l, 0) }
