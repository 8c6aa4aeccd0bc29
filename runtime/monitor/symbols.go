package monitor

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// noSignal is the number of a symbol that is not to be followed.
const noSignal = -1

// symbolTable numbers the symbols of a log.
//
// A factory's symbols do not fit the processor's cache, and with a map most of
// a check is spent waiting for memory, one record at a time. This table is a
// third of the size, and looks up a batch in passes whose waits overlap.
type symbolTable struct {
	seed    maphash.Seed
	slots   []uint32 // offsets into entries, or 0; at most half are in use
	entries []byte   // each is a number, a length, and the symbol
	count   int

	// meet, if not nil, numbers a symbol that is not in the table, and says
	// whether to remember that. Without it the table never changes.
	meet func(symbol []byte, role Role) (n int32, remember bool)
}

const entryHead = 8

func newSymbolTable() *symbolTable {
	return &symbolTable{seed: maphash.MakeSeed(), slots: make([]uint32, 64), entries: make([]byte, 1)}
}

func (t *symbolTable) home(symbol []byte) uint32 {
	return uint32(maphash.Bytes(t.seed, symbol)) & uint32(len(t.slots)-1)
}

func (t *symbolTable) entry(offset uint32) (n int32, symbol []byte) {
	head := t.entries[offset : offset+entryHead]
	size := binary.LittleEndian.Uint32(head[4:])
	return int32(binary.LittleEndian.Uint32(head)), t.entries[offset+entryHead:][:size]
}

// find returns the slot that holds a symbol, or the empty one where it belongs.
func (t *symbolTable) find(symbol []byte) *uint32 {
	for i := t.home(symbol); ; i = (i + 1) & uint32(len(t.slots)-1) {
		if t.slots[i] == 0 {
			return &t.slots[i]
		}
		if _, held := t.entry(t.slots[i]); bytes.Equal(held, symbol) {
			return &t.slots[i]
		}
	}
}

func (t *symbolTable) add(symbol []byte, n int32) {
	if t.count++; 2*t.count > len(t.slots) {
		old := t.slots
		t.slots = make([]uint32, 2*len(old))
		for _, offset := range old {
			if offset != 0 {
				_, held := t.entry(offset)
				*t.find(held) = offset
			}
		}
	}
	*t.find(symbol) = uint32(len(t.entries))
	t.entries = binary.LittleEndian.AppendUint32(t.entries, uint32(n))
	t.entries = binary.LittleEndian.AppendUint32(t.entries, uint32(len(symbol)))
	t.entries = append(t.entries, symbol...)
}

// number returns a symbol's number, or noSignal.
func (t *symbolTable) number(symbol []byte, role Role) int32 {
	if offset := *t.find(symbol); offset != 0 {
		n, _ := t.entry(offset)
		return n
	}
	if t.meet == nil {
		return noSignal
	}
	n, remember := t.meet(symbol, role)
	if remember {
		t.add(symbol, n)
	}
	return n
}

// numberAll gives each record the number of its symbol. Until the last pass a
// record's signal holds its slot, and then its entry.
func (t *symbolTable) numberAll(records []record, symbols [][]byte) {
	for i, symbol := range symbols {
		records[i].signal = int32(t.home(symbol))
	}
	for i := range records {
		records[i].signal = int32(t.slots[records[i].signal])
	}
	for i, symbol := range symbols {
		if offset := uint32(records[i].signal); offset != 0 {
			if n, held := t.entry(offset); bytes.Equal(held, symbol) {
				records[i].signal = n
				continue
			}
		}
		records[i].signal = t.number(symbol, "")
	}
}
