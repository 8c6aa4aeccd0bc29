package foreign

import (
	"math"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// valueKind is what a format declares a signal to hold.
type valueKind uint8

const (
	undeclared valueKind = iota
	integerKind
	realKind
)

// A real for which the tag file gives no scale is held in thousandths. Its
// name says so, so that no log can be taken for one in another unit.
const (
	realScale  = 1000
	realSuffix = "_x1000"
)

// change is a tag's new value.
type change struct {
	time  time.Duration
	value tag.Value
	line  int
}

// Fits reports whether a value has that size, signed or unsigned.
func Fits(size tag.Size, v tag.Value) bool {
	switch size {
	case tag.Bit:
		return v&^1 == 0
	case tag.Byte:
		return math.MinInt8 <= v && v <= math.MaxUint8
	case tag.Word:
		return math.MinInt16 <= v && v <= math.MaxUint16
	case tag.Double:
		return math.MinInt32 <= v && v <= math.MaxUint32
	default:
		return true
	}
}

// values reads a signal's texts, and settles the tag's name and size.
func (f *file) values(t *trace, c *choice) ([]change, error) {
	samples := c.from.samples
	if len(samples) == 0 {
		return nil, f.errorf(0, "column %q has no values", c.from.name)
	}
	numbers := make([]number, len(samples))
	for i, s := range samples {
		var ok bool
		if numbers[i], ok = parseValue(s.text, t.mark); !ok {
			return nil, f.notANumber(s.line, c.Name, s.text, "a Boolean or a number")
		}
	}
	declared := !c.Address.IsZero() || c.Type != "" || c.Packed
	fractions := slices.ContainsFunc(numbers, func(n number) bool { return !n.isWhole })
	if c.Scale == 0 && (c.from.kind == realKind && !c.Packed || c.Type == tagfile.Real || fractions && !declared) {
		c.Name, c.Scale, c.inThousandths = c.Name+realSuffix, realScale, true
	}
	changes := make([]change, 0, len(samples))
	for i, n := range numbers {
		if c.Scale != 0 {
			product := math.Round(n.real * c.Scale)
			n = number{whole: int64(product), isWhole: math.Abs(product) < 1<<62}
		}
		v := c.Decode(n.whole)
		if !n.isWhole || declared && !Fits(c.Size(), v) || !c.Packed && c.Invert && !Fits(tag.Bit, n.whole) {
			return nil, f.errorf(samples[i].line, "column %q holds %.40q, which does not fit %s; give it another address or type, or a scale in a tag file",
				c.from.name, samples[i].text, map[bool]string{true: "a Boolean", false: "its integer"}[c.Size() == tag.Bit])
		}
		if len(changes) == 0 || changes[len(changes)-1].value != v {
			changes = append(changes, change{samples[i].time, v, samples[i].line})
		}
	}
	if c.Address.Size = c.Size(); !declared {
		c.Address.Size = leastSize(changes, c.from.kind == undeclared && c.Scale == 0)
	}
	return changes, nil
}

func leastSize(changes []change, mayBeBit bool) tag.Size {
	low, high := changes[0].value, changes[0].value
	for _, c := range changes {
		low, high = min(low, c.value), max(high, c.value)
	}
	switch {
	case mayBeBit && low >= 0 && high <= 1:
		return tag.Bit
	case low >= math.MinInt16 && high <= math.MaxInt16:
		return tag.Word
	case low >= math.MinInt32 && high <= math.MaxInt32:
		return tag.Double
	default:
		return tag.Long
	}
}

// debounced replaces each burst of changes less than limit apart by its
// outcome, at the time of its first change, which is when the PLC saw it.
func debounced(changes []change, limit time.Duration) []change {
	kept := changes[:1:1]
	for i := 1; i < len(changes); i++ {
		burst := changes[i]
		for i+1 < len(changes) && changes[i+1].time-changes[i].time < limit {
			i++
		}
		if burst.value = changes[i].value; burst.value != kept[len(kept)-1].value {
			kept = append(kept, burst)
		}
	}
	return kept
}
