package modbus

import (
	"fmt"
	"math"
	"sync"

	"github.com/simonvetter/modbus"

	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// cell is a bit or a register: the ith of the n that hold a point.
type cell struct{ point, i, n int }

// handler answers the library's calls.
type handler struct {
	rack  *rack.Rack
	tags  []tag.Tag
	homes []tagfile.Register
	cells map[tagfile.Register]cell
	sizes map[tagfile.Table]int

	mu       sync.Mutex
	snapshot []rack.Reading
}

func newHandler(r *rack.Rack) (*handler, error) {
	h := &handler{rack: r, tags: r.Layout().Tags.All(), cells: map[tagfile.Register]cell{}, sizes: map[tagfile.Table]int{}}
	for point, t := range h.tags {
		home, err := RegisterAt(t.Address)
		if err == nil {
			err = h.place(point, home.Table, int(home.Number))
		}
		if err == nil && r.Writable(point) && !home.Table.Writable() {
			err = h.place(point, tableFor(t.Address.Size, true), benchOffset+int(home.Number))
			home = tagfile.Register{Table: tableFor(t.Address.Size, true), Number: benchOffset + home.Number}
		}
		if err != nil {
			return nil, fmt.Errorf("%q cannot be served by Modbus: %w", t.Name, err)
		}
		h.homes = append(h.homes, home)
	}
	return h, nil
}

func (h *handler) place(point int, table tagfile.Table, number int) error {
	n := width(h.tags[point].Address.Size)
	if number+n-1 > math.MaxUint16 {
		return fmt.Errorf("there is no %s %d", table, number)
	}
	for i := range n {
		at := tagfile.Register{Table: table, Number: uint16(number + i)}
		if other, taken := h.cells[at]; taken {
			return fmt.Errorf("%q lies in %s too; give one another address", h.tags[other.point].Name, at)
		}
		h.cells[at] = cell{point, i, n}
	}
	h.sizes[table] = max(h.sizes[table], number+n)
	return nil
}

// exchange reads a stretch of a table, or writes it if values is not nil. A
// table ends with its last tag. A hole before that holds 0, and takes only 0,
// as part of a write to its neighbours.
func (h *handler) exchange(table tagfile.Table, first, count uint16, values []uint16) ([]uint16, error) {
	if int(first)+int(count) > h.sizes[table] {
		return nil, modbus.ErrIllegalDataAddress
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.snapshot, _ = h.rack.Snapshot(h.snapshot)
	if values != nil {
		return values, h.write(table, first, values)
	}
	values = make([]uint16, count)
	for i := range count {
		if c, ok := h.cells[tagfile.Register{Table: table, Number: first + i}]; ok {
			values[i] = part(h.snapshot[c.point].Value, c.i, c.n)
		}
	}
	return values, nil
}

func (h *handler) write(table tagfile.Table, first uint16, values []uint16) error {
	var writes []rack.Reading
	for i, word := range values {
		c, ok := h.cells[tagfile.Register{Table: table, Number: first + uint16(i)}]
		switch {
		case !ok && word == 0:
			continue
		case !ok || !h.rack.Writable(c.point):
			return modbus.ErrIllegalDataAddress
		case len(writes) == 0 || writes[len(writes)-1].Point != c.point:
			writes = append(writes, h.snapshot[c.point])
		}
		w := &writes[len(writes)-1]
		w.Value = withPart(w.Value, c.i, c.n, word)
		if h.tags[c.point].Address.Size == tag.Byte && (w.Value < math.MinInt8 || w.Value > math.MaxUint8) {
			return modbus.ErrIllegalDataValue
		}
	}
	if len(writes) == 0 {
		return modbus.ErrIllegalDataAddress
	}
	h.rack.Write(writes)
	return nil
}

func (h *handler) HandleCoils(r *modbus.CoilsRequest) ([]bool, error) {
	var values []uint16
	if r.IsWrite {
		values = toWords(r.Args)
	}
	values, err := h.exchange(tagfile.Coil, r.Addr, r.Quantity, values)
	return toBits(values), err
}

func (h *handler) HandleDiscreteInputs(r *modbus.DiscreteInputsRequest) ([]bool, error) {
	values, err := h.exchange(tagfile.Discrete, r.Addr, r.Quantity, nil)
	return toBits(values), err
}

func (h *handler) HandleHoldingRegisters(r *modbus.HoldingRegistersRequest) ([]uint16, error) {
	return h.exchange(tagfile.Holding, r.Addr, r.Quantity, r.Args)
}

func (h *handler) HandleInputRegisters(r *modbus.InputRegistersRequest) ([]uint16, error) {
	return h.exchange(tagfile.Input, r.Addr, r.Quantity, nil)
}

func toBits(words []uint16) []bool {
	bits := make([]bool, len(words))
	for i, w := range words {
		bits[i] = w != 0
	}
	return bits
}

func toWords(bits []bool) []uint16 {
	words := make([]uint16, len(bits))
	for i, b := range bits {
		words[i] = uint16(tag.Bool(b))
	}
	return words
}
