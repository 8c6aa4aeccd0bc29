package encode

import (
	"math"
	"math/bits"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// value is the number word*scale, or the IEEE 754 bits of a real.
//
// The scale keeps times small: a preset of an hour is one bit, and the time
// that a timer has run is its age in scans. Only TIME and LINT have one other
// than 1. A constant zero of those has the scale 0, which any other divides.
type value struct {
	word  circuit.Word
	scale int64
	table *lookup // for a real that is a known function of one small integer
}

func plain(w circuit.Word) value  { return value{word: w, scale: 1} }
func number(n int64) value        { return plain(circuit.Const(n)) }
func boolean(l circuit.Lit) value { return plain(circuit.Unsigned(l)) }

func (v value) truth() circuit.Lit { return v.word[0] }

func isScaled(t logic.Type) bool { return t == logic.Time || t == logic.LInt }
func isSigned(t logic.Type) bool { return t.IsSigned() || t.IsReal() }

// constant returns the value that the engine holds as n.
func constant(t logic.Type, n int64) value {
	switch {
	case t == logic.Real:
		return number(int64(int32(math.Float32bits(float32(math.Float64frombits(uint64(n)))))))
	case !isScaled(t) || n == math.MinInt64:
		return plain(circuit.Const(n).Wrap(t.Bits(), isSigned(t)))
	case n < 0:
		return value{word: circuit.Const(-1), scale: -n}
	default:
		return value{word: circuit.Const(min(n, 1)), scale: n}
	}
}

// fixed is the inverse of [constant], for a value that is one.
func (v value) fixed(t logic.Type) (n int64, ok bool) {
	if n, ok = v.word.Value(); t == logic.Real {
		return int64(math.Float64bits(float64(math.Float32frombits(uint32(n))))), ok
	}
	return n * v.scale, ok
}

// in returns v as a multiple of a scale that divides its own.
func (v value) in(c *circuit.Circuit, scale int64) circuit.Word {
	if v.scale == scale || v.scale == 0 {
		return v.word
	}
	return c.Mul(v.word, circuit.Const(v.scale/scale))
}

// align returns both values as multiples of one scale.
func align(c *circuit.Circuit, a, b value) (x, y circuit.Word, scale int64) {
	scale = a.scale
	for rest := b.scale; rest != 0; {
		scale, rest = rest, scale%rest
	}
	return a.in(c, scale), b.in(c, scale), scale
}

// fit returns what a slot of type t holds once v is stored in it.
func (s *scan) fit(v value, t logic.Type) value {
	if isScaled(t) && len(v.word)+bits.Len64(uint64(v.scale)) <= 64 {
		return v
	}
	return plain(v.in(s.Circuit, 1).Wrap(t.Bits(), isSigned(t)))
}

func (s *scan) choose(cond circuit.Lit, a, b value) value {
	switch {
	case cond == circuit.True || a.is(b) && a.table == b.table:
		return a
	case cond == circuit.False:
		return b
	}
	x, y, scale := align(s.Circuit, a, b)
	return value{word: s.Choose(cond, x, y), scale: scale}
}

func (s *scan) less(a, b value) circuit.Lit {
	x, y, _ := align(s.Circuit, a, b)
	return s.Less(x, y)
}

func (s *scan) equal(a, b value) circuit.Lit {
	x, y, _ := align(s.Circuit, a, b)
	return s.Equal(x, y)
}
