package opcua

import (
	"math"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/tag"
)

// isSignal reports whether a value of that type can be a tag's.
func isSignal(t ua.TypeID) bool { return ua.TypeIDBoolean <= t && t <= ua.TypeIDDouble }

func isReal(t ua.TypeID) bool { return t == ua.TypeIDFloat || t == ua.TypeIDDouble }

// fromVariant returns a Boolean or a number as a tag's value. A real is
// multiplied by scale and rounded, or with no scale given as a REAL's bits.
func fromVariant(v *ua.Variant, scale float64) (tag.Value, bool) {
	switch x := v.Value().(type) {
	case bool:
		return tag.Bool(x), true
	case int8, int16, int32, int64:
		return v.Int(), true
	case uint8, uint16, uint32, uint64:
		return tag.Value(v.Uint()), true
	case float32, float64:
		if scale == 0 {
			return tag.Value(int32(math.Float32bits(float32(v.Float())))), true
		}
		scaled := math.Round(v.Float() * scale)
		return tag.Value(scaled), math.Abs(scaled) <= math.MaxInt32
	}
	return 0, false
}

// toVariant undoes fromVariant. An integer wraps to its type's width, as it
// does in a PLC.
func toVariant(t ua.TypeID, v tag.Value, scale float64) *ua.Variant {
	switch t {
	case ua.TypeIDBoolean:
		return booleans[tag.Bool(v != 0)]
	case ua.TypeIDSByte:
		return ua.MustVariant(int8(v))
	case ua.TypeIDByte:
		return ua.MustVariant(uint8(v))
	case ua.TypeIDInt16:
		return ua.MustVariant(int16(v))
	case ua.TypeIDUint16:
		return ua.MustVariant(uint16(v))
	case ua.TypeIDInt32:
		return ua.MustVariant(int32(v))
	case ua.TypeIDUint32:
		return ua.MustVariant(uint32(v))
	case ua.TypeIDUint64:
		return ua.MustVariant(uint64(v))
	case ua.TypeIDFloat:
		return ua.MustVariant(float32(toReal(v, scale)))
	case ua.TypeIDDouble:
		return ua.MustVariant(toReal(v, scale))
	default:
		return ua.MustVariant(v)
	}
}

func toReal(v tag.Value, scale float64) float64 {
	if scale == 0 {
		return float64(math.Float32frombits(uint32(v)))
	}
	return float64(v) / scale
}

// booleans spares a scan of a thousand tags a thousand allocations.
var booleans = [2]*ua.Variant{ua.MustVariant(false), ua.MustVariant(true)}
