package wire

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/gopcua/opcua/ua"
)

var le = binary.LittleEndian

// null is the length of an absent string or array.
const null = math.MaxUint32

// encoder appends values in the binary encoding. A nil pointer stands for its
// type's zero value, so that a message need only name the fields that matter.
type encoder struct {
	b   []byte
	err error
}

func (e *encoder) put(v any) { e.value(reflect.ValueOf(v)) }

func (e *encoder) uint32(n uint32) { e.b = le.AppendUint32(e.b, n) }

func (e *encoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		e.pointer(v)
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[time.Time]() {
			buf := ua.NewBuffer(e.b)
			buf.WriteTime(v.Interface().(time.Time))
			e.b = buf.Bytes()
			return
		}
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case reflect.String:
		if v.Len() == 0 {
			e.uint32(null)
			return
		}
		e.uint32(uint32(v.Len()))
		e.b = append(e.b, v.String()...)
	case reflect.Slice:
		e.slice(v)
	case reflect.Bool:
		e.bool(v.Bool())
	case reflect.Float64:
		e.b = le.AppendUint64(e.b, math.Float64bits(v.Float()))
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		e.integer(uint64(v.Int()), v.Type())
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		e.integer(v.Uint(), v.Type())
	default:
		e.err = fmt.Errorf("a %s has no OPC UA encoding", v.Type())
	}
}

func (e *encoder) integer(n uint64, t reflect.Type) {
	end := len(e.b) + int(t.Size())
	e.b = le.AppendUint64(e.b, n)[:end]
}

func (e *encoder) slice(v reflect.Value) {
	if v.IsNil() {
		e.uint32(null)
		return
	}
	e.uint32(uint32(v.Len()))
	if v.Type().Elem().Kind() == reflect.Uint8 {
		e.b = append(e.b, v.Bytes()...)
		return
	}
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

func (e *encoder) pointer(v reflect.Value) {
	if v.IsNil() {
		v = reflect.New(v.Type().Elem())
	}
	switch x := v.Interface().(type) {
	case *ua.ExtensionObject:
		e.extension(x)
	case *ua.ExpandedNodeID:
		if x.NodeID == nil {
			x = ua.NewTwoByteExpandedNodeID(0)
		}
		e.own(x)
	case *ua.NodeID:
		e.nodeID(x)
	case *ua.DataValue:
		e.dataValue(x)
	case ua.BinaryEncoder:
		e.own(x)
	default:
		e.value(v.Elem())
	}
}

// nodeID and dataValue spare the forms that a scan sends by the thousand the
// library's allocations.
func (e *encoder) nodeID(x *ua.NodeID) {
	if x.EncodingMask() != ua.NodeIDTypeString {
		e.own(x)
		return
	}
	name := x.StringID()
	e.b = append(le.AppendUint32(le.AppendUint16(append(e.b, byte(ua.NodeIDTypeString)), x.Namespace()), uint32(len(name))), name...)
}

func (e *encoder) dataValue(x *ua.DataValue) {
	if x.EncodingMask != ua.DataValueValue || x.Value.EncodingMask() != byte(ua.TypeIDBoolean) {
		e.own(x)
		return
	}
	e.b = append(e.b, ua.DataValueValue, byte(ua.TypeIDBoolean))
	e.bool(x.Value.Bool())
}

func (e *encoder) bool(on bool) {
	if e.b = append(e.b, 0); on {
		e.b[len(e.b)-1] = 1
	}
}

// own appends a built-in type that encodes itself.
func (e *encoder) own(x ua.BinaryEncoder) {
	b, err := x.Encode()
	if err != nil {
		e.err = err
	}
	e.b = append(e.b, b...)
}

func (e *encoder) extension(x *ua.ExtensionObject) {
	e.put(x.TypeID)
	if x.Value == nil {
		e.b = append(e.b, ua.ExtensionObjectEmpty)
		return
	}
	e.b = append(e.b, ua.ExtensionObjectBinary, 0, 0, 0, 0)
	start := len(e.b)
	e.put(x.Value)
	le.PutUint32(e.b[start-4:], uint32(len(e.b)-start))
}

// encodeMessage returns a request or a response with its type id before it.
func encodeMessage(buf []byte, message any) ([]byte, error) {
	e := encoder{b: buf[:0]}
	e.put(ua.NewFourByteNodeID(0, ua.ServiceTypeID(message)))
	e.put(message)
	return e.b, e.err
}
