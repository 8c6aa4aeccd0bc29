package encode

import (
	"fmt"
	"math"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// maxIndexBits is the width of the widest integer whose every value is tried:
// that of an analogue input.
const maxIndexBits = 16

// The slots from which an operation on reals reads its operands.
const (
	first logic.Ref = iota
	second
)

type operand struct {
	value
	typ logic.Type
}

// lookup gives a value for each value of the bits of index.
type lookup struct {
	index  []circuit.Lit
	name   string  // of the function, for finding it again
	values []int64 // as the engine holds them
}

// tables remembers functions that have been worked out, by name.
type tables map[string][]int64

// real returns the result of an operation that takes or gives a real.
func (s *scan) real(op logic.Expr, result logic.Type, operands ...operand) value {
	table := s.tabulated(op, result, operands)
	switch {
	case table != nil && len(table.index) == 0:
		return constant(result, table.values[0])
	case table != nil && !result.IsReal():
		w := s.selection(table.index, table.values, result)
		if result == logic.Bool {
			return boolean(s.Outcome(w[0]))
		}
		return plain(w)
	}
	if x, ok := op.(logic.Binary); ok && x.Op.IsComparison() {
		return boolean(s.compareReals(x.Op, operands[0], operands[1]))
	}
	// Whatever the operation does, it does the same to the same operands.
	key := fmt.Sprintf("%#v", op)
	var bits []circuit.Lit
	for _, o := range operands {
		key += fmt.Sprint(o.typ, o.word, o.scale)
		bits = append(bits, o.word...)
	}
	if _, ok := s.unknowns[key]; !ok {
		unknown := s.Variable(result.Bits())
		s.operands[s.Nodes[unknown[0].Node()].A] = bits
		s.unknowns[key] = circuit.Word(unknown).Wrap(result.Bits(), isSigned(result))
	}
	return value{word: s.unknowns[key], scale: 1, table: table}
}

// lookupOf returns the operand as a table, or nil.
func (s *scan) lookupOf(o operand) *lookup {
	if n, ok := o.fixed(o.typ); ok {
		return &lookup{name: fmt.Sprint(n), values: []int64{n}}
	}
	index, signed := o.word, o.word.Sign() != circuit.False
	if !signed {
		index = index[:len(index)-1]
	}
	if !s.tabulate || o.typ.IsReal() || len(index) > maxIndexBits {
		return o.table
	}
	values := make([]int64, 1<<len(index))
	for i := range values {
		if values[i] = int64(i); signed && i >= len(values)/2 {
			values[i] -= int64(len(values))
		}
		values[i] *= o.scale
	}
	return &lookup{index, fmt.Sprintf("%d bits %t by %d", len(index), signed, o.scale), values}
}

// tabulated has the engine work out the operation for each value of the one
// integer on which its operands depend. It returns nil if there is no such.
func (s *scan) tabulated(op logic.Expr, result logic.Type, operands []operand) *lookup {
	table, p := &lookup{name: fmt.Sprintf("%#v", op)}, &logic.Program{Period: s.encoder.Period}
	var columns []*lookup
	for i, o := range operands {
		column := s.lookupOf(o)
		switch {
		case column == nil:
			return nil
		case table.index == nil:
			table.index = column.index
		case column.index != nil && !slices.Equal(column.index, table.index):
			return nil
		}
		table.name += fmt.Sprintf("(%v %s)", o.typ, column.name)
		columns = append(columns, column)
		p.Add(logic.Slot{Name: fmt.Sprint("operand", i), Type: o.typ})
	}
	const longestName = 1 << 12 // a formula that feeds on itself doubles its name
	if len(table.name) > longestName {
		return nil
	}
	if table.values = s.encoder.tables[table.name]; table.values != nil {
		return table
	}
	out := p.Add(logic.Slot{Name: "result", Type: result})
	p.Body = []logic.Stmt{logic.Assign{To: out, Value: op}}
	m, err := logic.Compile(p)
	for i := 0; i < 1<<len(table.index) && err == nil; i++ {
		for r, column := range columns {
			m.Set(logic.Ref(r), column.values[i%len(column.values)])
		}
		err = m.Scan(0, tag.Image{})
		table.values = append(table.values, m.Get(out))
	}
	if err != nil {
		return nil
	}
	s.encoder.tables[table.name] = table.values
	return table
}

// selection returns the entry of a table of integers that index selects.
func (s *scan) selection(index []circuit.Lit, values []int64, t logic.Type) circuit.Word {
	if !slices.ContainsFunc(values, func(v int64) bool { return v != values[0] }) {
		return circuit.Const(values[0]).Wrap(t.Bits(), isSigned(t))
	}
	top, half := len(index)-1, len(values)/2
	return s.Choose(index[top], s.selection(index[:top], values[half:], t), s.selection(index[:top], values[:half], t))
}

// compareReals compares by the bits: apart from NaN, reals are ordered as
// their signs and magnitudes are.
func (s *scan) compareReals(op logic.Op, a, b operand) circuit.Lit {
	width := a.typ.Bits()
	infinity := constant(a.typ, int64(math.Float64bits(math.Inf(1))))
	ordered := circuit.True
	rank := func(o operand) value {
		magnitude := o.word.Wrap(width-1, false)
		ordered = s.And(ordered, s.Less(infinity.word, magnitude).Not())
		return plain(s.NegateIf(o.word.Sign(), magnitude))
	}
	outcome := s.compare(op, rank(a), rank(b))
	return s.If(ordered, outcome, circuit.Const(tag.Bool(op == logic.OpNe))[0])
}
