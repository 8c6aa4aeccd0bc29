package rules

import (
	"math"
	"slices"
	"time"
)

// bits returns the length of the expressions in a code that is short for what
// people write: few contacts, plain levels, round presets. A block is paid for
// once; after that, or if another rung has it, it costs what a contact does.
func (s *search) bits(roots ...*node) float64 {
	var buffer [16]uint64
	paid, total := buffer[:0], 0.0
	for _, x := range roots {
		var bits float64
		bits, paid = s.bitsOf(x, paid)
		total += bits
	}
	return total
}

func (s *search) bitsOf(x *node, paid []uint64) (float64, []uint64) {
	if isBlock(x) {
		memory := x.memory()
		if s.shared[memory] || slices.Contains(paid, memory) {
			return s.contactBits() + 1 + thresholdBits(x), paid
		}
		paid = append(paid, memory)
	}
	total := s.ownBits(x)
	for _, a := range x.args {
		var bits float64
		bits, paid = s.bitsOf(a, paid)
		total += bits
	}
	return total, paid
}

// contactBits names one tag and joins it to a rung.
func (s *search) contactBits() float64 { return 3 + math.Log2(float64(len(s.tags))) }

func (s *search) ownBits(x *node) float64 {
	switch x.op {
	case opTrue:
		// A step that lasts one scan is more likely to wait for a quick sensor.
		return s.contactBits() + 1
	case opTag:
		switch {
		case !s.isOutput(x.tag):
			return s.contactBits()
		case !s.scope.solved(x.tag):
			// A rule that reads an output inherits that output's errors.
			return s.contactBits() + 3
		}
		return s.contactBits() + 0.25
	case opAtLeast:
		return s.contactBits() + min(numberBits(x.n), numberBits(x.n-1)+0.5)
	case opAbove:
		return 2 * s.contactBits()
	case opStep:
		return 4
	case opNot:
		return 0.5
	case opOr:
		return 0.5
	case opLast:
		if x.args[0].op == opTag && s.isOutput(x.args[0].tag) {
			return 1
		}
		return 4
	case opRising, opFalling:
		return 2.5
	case opXor:
		return 5
	case opOnDelay, opDwell:
		return s.timerBits(x)
	case opOffDelay, opPulse:
		return 0.25 + s.timerBits(x)
	case opFlash:
		return s.timerBits(x) + s.presetBits(x.pause)/2
	case opLatch:
		return 4
	case opShift:
		return 8 + math.Log2(float64(x.n))
	case opCount:
		return counterBits(x)
	default:
		return 0
	}
}

func counterBits(x *node) float64 {
	bits := 5 + 2*math.Log2(float64(x.limit)) + thresholdBits(x)
	if !x.wraps && x.args[1].op == opFalse && x.args[2].op == opFalse {
		bits += 12 // it acts once and never again, as any glitch does
	}
	switch x.start {
	case 0:
	case x.limit: // a down counter that has not been loaded yet
		bits += 6
	default: // more than one exception costs, lest a start in mid-cycle be kept
		bits += 30
		if x.wraps && x.args[2].op == opFalse {
			bits -= 24
		}
	}
	return bits
}

// thresholdBits is nothing for a counter that is read when empty or full.
func thresholdBits(x *node) float64 {
	if x.op != opCount || x.n == 1 || x.n == int64(x.limit) {
		return 0
	}
	return 2
}

// timerBits makes a timer dearer than a contact or two, and much dearer where it
// may only mimic a sensor. With slack a timer fits by chance more easily, the
// more so the longer it is.
func (s *search) timerBits(x *node) float64 {
	bits := 7 + s.presetBits(x.preset)
	if s.prompted || x.mimics {
		bits += 24
	}
	if s.slack > 0 {
		bits += 4 + 3*math.Log2(1+float64(x.preset)/float64(8*s.slack))
		if x.args[0].has(isBlock) {
			bits += 12
		}
	}
	return bits
}

func (s *search) presetBits(preset tick) float64 {
	return numberBits(int64(time.Duration(preset) * s.period / time.Microsecond))
}

// numberBits charges for each significant digit, and less for a final 5.
func numberBits(n int64) float64 {
	n = max(n, -n)
	for n > 0 && n%10 == 0 {
		n /= 10
	}
	bits := 0.0
	if n%10 == 5 {
		bits--
	}
	for ; n > 0; n /= 10 {
		bits += 2
	}
	return bits
}

// roundest returns the number from low to high that has the fewest digits when
// multiplied by unit, and of those the nearest to the middle.
func roundest(low, high, unit int64) int64 {
	middle := low + (high-low)/2
	for step := int64(1e15); step > unit; {
		if step%unit == 0 {
			stride := step / unit
			n := int64(math.Round(float64(middle)/float64(stride))) * stride
			if low <= n && n <= high {
				return n
			}
		}
		if step /= 2; numberBits(step) > 1 { // 10, 5, 1, 0.5, ...
			step = step * 2 / 5
		}
	}
	return middle
}

func (tl *timeline) roundPreset(low, high tick) tick {
	return tick(roundest(int64(max(low, 1)), int64(max(high, 1)), max(1, int64(tl.period/time.Microsecond))))
}
