package netcheck

import (
	"math/bits"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

// field is where a place's tokens lie in a packed marking.
type field struct {
	word  int
	shift uint
	most  int // all ones
}

// store is a set of markings, each packed into as few words as its places
// need, and numbered in the order of their arrival.
type store struct {
	fields []field
	stride int      // words in a marking
	words  []uint64 // the markings, end to end
	table  []int32  // open addressing: a marking's number plus one

	fetched []uint64 // scratch for prefetch
}

// newStore makes room for most[p] tokens on place p.
func newStore(most []int) *store {
	s := &store{stride: 1, table: make([]int32, 1024)}
	used := 0
	for _, tokens := range most {
		width := bits.Len(uint(tokens))
		if used+width > 64 {
			s.stride, used = s.stride+1, 0
		}
		s.fields = append(s.fields, field{s.stride - 1, uint(used), 1<<width - 1})
		used += width
	}
	return s
}

func (s *store) len() int { return len(s.words) / s.stride }

func (s *store) packed(i int32) []uint64 {
	return s.words[int(i)*s.stride:][:s.stride]
}

func (s *store) pack(m petri.Marking) []uint64 {
	key := make([]uint64, s.stride)
	for p, f := range s.fields {
		key[f.word] |= uint64(m[p]) << f.shift
	}
	return key
}

func (s *store) unpack(i int32, m petri.Marking) {
	key := s.packed(i)
	for p, f := range s.fields {
		m[p] = int(key[f.word]>>f.shift) & f.most
	}
}

// add returns the number of a marking, and whether it is new.
func (s *store) add(key []uint64) (int32, bool) {
	at := s.find(key)
	if s.table[at] != 0 {
		return s.table[at] - 1, false
	}
	s.words = append(s.words, key...)
	n := int32(s.len())
	s.table[at] = n
	if int(n) > len(s.table)/2 {
		s.table = make([]int32, 4*len(s.table))
		for i := range n {
			s.table[s.find(s.packed(i))] = i + 1
		}
	}
	return n - 1, true
}

// find returns the entry of the table that holds key, or the free one for it.
func (s *store) find(key []uint64) int {
	at := s.home(key)
	for s.table[at] != 0 && !slices.Equal(s.packed(s.table[at]-1), key) {
		at = (at + 1) & (len(s.table) - 1)
	}
	return at
}

// home returns the entry at which the search for key begins.
func (s *store) home(key []uint64) int {
	const golden = 0x9e3779b97f4a7c15
	hash := uint64(golden)
	for _, w := range key {
		high, low := bits.Mul64(hash^w, golden)
		hash = high ^ low
	}
	return int(hash*golden>>32) & (len(s.table) - 1)
}

// prefetch reads what adding some keys, which lie end to end, will read. These
// loads do not wait for each other, so their cache misses overlap.
func (s *store) prefetch(keys []uint64) {
	s.fetched = s.fetched[:0]
	for ; len(keys) > 0; keys = keys[s.stride:] {
		s.fetched = append(s.fetched, uint64(s.table[s.home(keys[:s.stride])]))
	}
	for i, entry := range s.fetched {
		s.fetched[i] = s.words[max(int(entry)-1, 0)*s.stride]
	}
}
