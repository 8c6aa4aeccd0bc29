package wire

import (
	"math"
	"reflect"
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"
)

// Limits on a message from a peer.
const (
	maxDepth    = 16      // variants within variants
	maxElements = 1 << 20 // in all its arrays together
)

// decoder reads values in the binary encoding, and trusts no length. After
// the first error every read yields zero.
type decoder struct {
	b        []byte
	err      error
	depth    int
	elements int
	memo     memo // may be nil
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err, d.b = err, nil
	}
}

func (d *decoder) take(n int) []byte {
	if n > len(d.b) {
		d.fail(ua.StatusBadDecodingError)
		return nil
	}
	b := d.b[:n:n]
	d.b = d.b[n:]
	return b
}

func (d *decoder) integer(size int) uint64 {
	var b [8]byte
	copy(b[:], d.take(size))
	return le.Uint64(b[:])
}

func (d *decoder) uint32() uint32 { return uint32(d.integer(4)) }

// length reads the length of a string or an array. Each element takes a byte
// at least, so none is longer than the rest of the message.
func (d *decoder) length() int {
	n := int(int32(d.uint32()))
	if n > len(d.b) {
		d.fail(ua.StatusBadDecodingError)
		return 0
	}
	return max(n, 0)
}

func (d *decoder) count() int {
	n := d.length()
	if d.elements += n; d.elements > maxElements {
		d.fail(ua.StatusBadEncodingLimitsExceeded)
		return 0
	}
	return n
}

func (d *decoder) bytes() []byte {
	if n := d.length(); n > 0 {
		return d.take(n)
	}
	return nil
}

func (d *decoder) get(pointer any) { d.pointer(reflect.ValueOf(pointer)) }

func (d *decoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		d.pointer(v)
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[time.Time]() {
			v.Set(reflect.ValueOf(d.time()))
			return
		}
		for i := range v.NumField() {
			d.value(v.Field(i))
		}
	case reflect.String:
		v.SetString(string(d.bytes()))
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			v.SetBytes(d.bytes())
			return
		}
		n := d.count()
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		d.array(v)
	case reflect.Bool:
		v.SetBool(d.integer(1) != 0)
	case reflect.Float64:
		v.SetFloat(math.Float64frombits(d.integer(8)))
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		v.SetInt(int64(d.integer(int(v.Type().Size()))))
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		v.SetUint(d.integer(int(v.Type().Size())))
	default:
		d.fail(ua.StatusBadDecodingError)
	}
}

func (d *decoder) time() time.Time { return ua.NewBuffer(d.take(8)).ReadTime() }

func (d *decoder) pointer(v reflect.Value) {
	switch x := v.Interface().(type) {
	case *ua.ExtensionObject:
		d.extension(x)
	case *ua.Variant:
		d.variant(x)
	case *ua.DataValue:
		d.dataValue(x)
	case *ua.DiagnosticInfo:
		d.skipDiagnostics()
	case ua.BinaryDecoder:
		d.own(x)
	default:
		d.value(v.Elem())
	}
}

// own reads a built-in type that decodes itself and holds no other.
func (d *decoder) own(x ua.BinaryDecoder) {
	n, err := x.Decode(d.b)
	if err != nil {
		d.fail(ua.StatusBadDecodingError)
	}
	d.take(n)
}

// extension decodes the structures that a client or a server of ours looks
// into. Any other keeps its type id and has no value.
func (d *decoder) extension(x *ua.ExtensionObject) {
	x.TypeID = new(ua.ExpandedNodeID)
	d.own(x.TypeID)
	if x.EncodingMask = byte(d.integer(1)); x.EncodingMask == ua.ExtensionObjectEmpty {
		return
	}
	body := decoder{b: d.bytes()}
	if d.err != nil || x.EncodingMask != ua.ExtensionObjectBinary || x.TypeID.NodeID.Namespace() != 0 {
		return
	}
	switch x.TypeID.NodeID.IntID() {
	case id.AnonymousIdentityToken_Encoding_DefaultBinary:
		x.Value = new(ua.AnonymousIdentityToken)
	case id.UserNameIdentityToken_Encoding_DefaultBinary:
		x.Value = new(ua.UserNameIdentityToken)
	case id.DataChangeFilter_Encoding_DefaultBinary:
		x.Value = new(ua.DataChangeFilter)
	default:
		return
	}
	if body.get(x.Value); body.err != nil {
		d.fail(body.err)
	}
}

func (d *decoder) dataValue(x *ua.DataValue) {
	x.EncodingMask = byte(d.integer(1))
	x.Value = new(ua.Variant)
	if x.Has(ua.DataValueValue) {
		d.variant(x.Value)
	}
	if x.Has(ua.DataValueStatusCode) {
		x.Status = ua.StatusCode(d.uint32())
	}
	if x.Has(ua.DataValueSourceTimestamp) {
		x.SourceTimestamp = d.time()
	}
	if x.Has(ua.DataValueSourcePicoseconds) {
		d.take(2)
	}
	if x.Has(ua.DataValueServerTimestamp) {
		x.ServerTimestamp = d.time()
	}
	if x.Has(ua.DataValueServerPicoseconds) {
		d.take(2)
	}
}

// variant decodes a plain value or a list of strings. Any other array, and
// any value that nests, is passed over and given as its bytes.
func (d *decoder) variant(x *ua.Variant) {
	if len(d.b) > 0 && ua.TypeID(d.b[0]) < ua.TypeIDExtensionObject {
		d.own(x)
		return
	}
	if d.depth++; d.depth > maxDepth {
		d.fail(ua.StatusBadEncodingLimitsExceeded)
		return
	}
	defer func() { d.depth-- }()

	start := d.b
	mask := byte(d.integer(1))
	if mask == ua.VariantArrayValues|byte(ua.TypeIDString) {
		var list []string
		d.get(&list)
		*x = *ua.MustVariant(list)
		return
	}
	n := 1
	if mask&ua.VariantArrayValues != 0 {
		n = d.count()
	}
	for ; n > 0 && d.err == nil; n-- {
		d.skip(ua.TypeID(mask &^ (ua.VariantArrayValues | ua.VariantArrayDimensions)))
	}
	if mask&ua.VariantArrayDimensions != 0 {
		d.get(new([]int32))
	}
	*x = *ua.MustVariant(start[:len(start)-len(d.b)])
}

func (d *decoder) skip(t ua.TypeID) {
	switch t {
	case ua.TypeIDBoolean, ua.TypeIDSByte, ua.TypeIDByte:
		d.take(1)
	case ua.TypeIDInt16, ua.TypeIDUint16:
		d.take(2)
	case ua.TypeIDInt32, ua.TypeIDUint32, ua.TypeIDFloat, ua.TypeIDStatusCode:
		d.take(4)
	case ua.TypeIDInt64, ua.TypeIDUint64, ua.TypeIDDouble, ua.TypeIDDateTime:
		d.take(8)
	case ua.TypeIDGUID:
		d.take(16)
	case ua.TypeIDString, ua.TypeIDByteString, ua.TypeIDXMLElement:
		d.bytes()
	case ua.TypeIDNodeID, ua.TypeIDExpandedNodeID:
		d.get(new(ua.ExpandedNodeID))
	case ua.TypeIDQualifiedName:
		d.get(new(ua.QualifiedName))
	case ua.TypeIDLocalizedText:
		d.get(new(ua.LocalizedText))
	case ua.TypeIDExtensionObject:
		d.get(new(ua.ExtensionObject))
	case ua.TypeIDDataValue:
		d.get(new(ua.DataValue))
	case ua.TypeIDVariant:
		d.get(new(ua.Variant))
	case ua.TypeIDDiagnosticInfo:
		d.skipDiagnostics()
	default:
		d.fail(ua.StatusBadDecodingError)
	}
}

func (d *decoder) skipDiagnostics() {
	for more := true; more; {
		mask := byte(d.integer(1))
		for _, field := range [...]byte{ua.DiagnosticInfoSymbolicID, ua.DiagnosticInfoNamespaceURI, ua.DiagnosticInfoLocale, ua.DiagnosticInfoLocalizedText} {
			if mask&field != 0 {
				d.take(4)
			}
		}
		if mask&ua.DiagnosticInfoAdditionalInfo != 0 {
			d.bytes()
		}
		if mask&ua.DiagnosticInfoInnerStatusCode != 0 {
			d.take(4)
		}
		more = mask&ua.DiagnosticInfoInnerDiagnosticInfo != 0
	}
}

// decodeMessage returns the request or response in b, which it keeps. With an
// error, it returns as much as was read, or nil if the type is unknown.
func decodeMessage(b []byte, memo memo) (any, error) {
	d := decoder{b: b, memo: memo}
	if d.own(new(ua.ExpandedNodeID)); d.err != nil {
		return nil, d.err
	}
	// Given the type id alone, the library makes the struct and reads no further.
	_, message, _ := ua.DecodeService(b[:len(b)-len(d.b)])
	if message == nil {
		return nil, ua.StatusBadServiceUnsupported
	}
	d.get(message)
	return message, d.err
}
