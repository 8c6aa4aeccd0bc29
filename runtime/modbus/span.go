package modbus

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// The most bits and registers that one request carries, written or read.
const (
	maxBits  = 1968
	maxWords = 123
)

// span is a stretch of a table that one request covers.
type span struct {
	table        tagfile.Table
	first, count int
	members      []member
}

// member is an entry, with its place among the values.
type member struct {
	tagfile.Entry
	index int
}

func (s span) String() string {
	text := fmt.Sprintf("%s %d", s.table, s.first)
	if s.count > 1 {
		text += fmt.Sprintf(" to %d", s.first+s.count-1)
	}
	if len(s.members) > 0 {
		text += fmt.Sprintf(", where %q lies", s.members[len(s.members)-1].Name)
	}
	return text
}

// cover returns the fewest spans that hold the members. With holes, a span
// may include what lies between them.
func cover(members []member, holes bool) (spans []span) {
	members = slices.SortedStableFunc(slices.Values(members), func(a, b member) int {
		return cmp.Or(cmp.Compare(a.Register.Table, b.Register.Table), cmp.Compare(a.Register.Number, b.Register.Number))
	})
	for _, m := range members {
		table, from := m.Register.Table, int(m.Register.Number)
		to, most := from+width(m.Size()), maxBits
		if table.HoldsWords() {
			most = maxWords
		}
		n := len(spans) - 1
		if n < 0 || spans[n].table != table || to-spans[n].first > most || !holes && from > spans[n].first+spans[n].count {
			spans, n = append(spans, span{table: table, first: from}), n+1
		}
		spans[n].count = max(spans[n].count, to-spans[n].first)
		spans[n].members = append(spans[n].members, m)
	}
	return spans
}

// cell returns where in a span's words a member has its ith, high word first.
func (s span) cell(m member, i int) int {
	if m.Swap {
		i = width(m.Size()) - 1 - i
	}
	return int(m.Register.Number) - s.first + i
}

func (s span) decode(m member, words []uint16) (v tag.Value) {
	n := width(m.Size())
	for i := range n {
		v = withPart(v, i, n, words[s.cell(m, i)])
	}
	switch {
	case m.Type == tagfile.UInt || m.Type == tagfile.UDInt:
		return v & (1<<(16*n) - 1)
	case m.Scale != 0:
		scaled := math.Round(float64(math.Float32frombits(uint32(v))) * m.Scale)
		if !(math.Abs(scaled) <= math.MaxInt32) {
			return math.MaxInt64 // which fits no tag
		}
		return tag.Value(scaled)
	}
	return v
}

func (s span) encode(m member, v tag.Value, words []uint16) {
	if m.Scale != 0 {
		v = tag.Value(math.Float32bits(float32(float64(v) / m.Scale)))
	}
	n := width(m.Size())
	for i := range n {
		words[s.cell(m, i)] = part(v, i, n)
	}
}
