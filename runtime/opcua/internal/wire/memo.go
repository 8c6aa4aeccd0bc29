package wire

import (
	"bytes"
	"reflect"

	"github.com/gopcua/opcua/ua"
)

// memo keeps the last array of each kind that a scan exchanges. From one scan to
// the next nearly every element has the same bytes, and is not decoded again.
// Messages therefore share elements, which nobody may change.
type memo map[reflect.Type][]element

// maxRemembered is the size in bytes of the largest element that is kept.
const maxRemembered = 512

type element struct {
	raw     []byte
	pointer reflect.Value
}

func newMemo() memo {
	return memo{reflect.TypeFor[[]*ua.ReadValueID](): nil, reflect.TypeFor[[]*ua.WriteValue](): nil, reflect.TypeFor[[]*ua.DataValue](): nil}
}

// array decodes the elements of a slice.
func (d *decoder) array(v reflect.Value) {
	last, kept := d.memo[v.Type()]
	for i := 0; i < v.Len() && d.err == nil; i++ {
		start, item := d.b, v.Index(i)
		if i < len(last) && bytes.HasPrefix(start, last[i].raw) {
			item.Set(last[i].pointer)
			d.take(len(last[i].raw))
			continue
		}
		d.value(item)
		if raw := start[:len(start)-len(d.b)]; kept && d.err == nil && len(raw) <= maxRemembered && i <= len(last) {
			if i == len(last) {
				last = append(last, element{})
			}
			// It is decoded again from a copy, or it would hold on to the whole message.
			last[i] = element{bytes.Clone(raw), reflect.New(item.Type().Elem())}
			(&decoder{b: last[i].raw}).pointer(last[i].pointer)
		}
	}
	if kept {
		d.memo[v.Type()] = last
	}
}
