package tag

import "slices"

// Value is the value of a tag: 0 or 1 for a Boolean, or else an integer.
type Value = int64

// Bool returns 1 for true and 0 for false.
func Bool(b bool) Value {
	if b {
		return 1
	}
	return 0
}

// Image is a process image: the inputs that a scan read and the outputs that
// it wrote, in the order of a [Table]. Copies of an Image share their values.
type Image struct {
	In, Out []Value
}

// Clone returns an image with values of its own.
func (m Image) Clone() Image {
	n := len(m.In)
	values := slices.Concat(m.In, m.Out)
	return Image{In: values[:n:n], Out: values[n:]}
}

// CopyFrom sets m's values to those of another image of the same table.
func (m Image) CopyFrom(from Image) {
	copy(m.In, from.In)
	copy(m.Out, from.Out)
}

// Equal reports whether both images hold the same values.
func (m Image) Equal(other Image) bool {
	return slices.Equal(m.In, other.In) && slices.Equal(m.Out, other.Out)
}

// At returns the value of the ith tag of [Table.All].
func (m Image) At(i int) Value {
	if i < len(m.In) {
		return m.In[i]
	}
	return m.Out[i-len(m.In)]
}
