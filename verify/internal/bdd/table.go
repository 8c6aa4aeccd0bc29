package bdd

import (
	"context"
	"math"
)

// Node is a Boolean function. Two nodes of one table are the same function
// exactly when they are equal.
type Node int32

// The constant functions.
const (
	False Node = iota
	True
)

const (
	maxNodes   = 1 << 23 // about 250 MB with the buckets and the cache
	minNodes   = 1 << 10
	minGarbage = 1 << 16
	terminal   = math.MaxInt32
	freed      = -1
)

type node struct {
	variable        int32
	low, high, next Node
}

type memo struct{ a, b, c, result Node }

// Table holds diagrams. Its operations may only be used inside [Table.Do].
type Table struct {
	nodes   []node
	buckets []Node // chains of nodes by hash, ending in False
	memos   []memo
	free    Node
	used    int
	live    int // nodes in use after the last collection
	kept    []Node

	steps   int64
	stopped func() error
}

// New returns an empty table.
func New() *Table {
	t := &Table{nodes: []node{{variable: terminal}, {variable: terminal}}}
	t.rehash(minNodes)
	return t
}

// abort unwinds the recursion of an operation up to [Table.Do], so that no
// caller can take half a result for a whole one.
type abort struct{}

// Do runs work, and cuts it short once it has taken that many steps, the table
// is full, or ctx ends. The table stays usable.
func (t *Table) Do(ctx context.Context, steps int64, work func()) {
	t.steps, t.stopped = steps, ctx.Err
	defer func() {
		if r := recover(); r != nil && r != (abort{}) {
			panic(r)
		}
	}()
	work()
}

func (t *Table) step() {
	if t.steps--; t.steps&0xfff == 0 && (t.steps <= 0 || t.stopped() != nil) {
		panic(abort{})
	}
}

func hash(a, b, c Node) uint64 {
	return (uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0xd6e8feb86659fd93) >> 32
}

func (t *Table) bucket(variable int32, low, high Node) *Node {
	return &t.buckets[hash(Node(variable), low, high)&uint64(len(t.buckets)-1)]
}

func (t *Table) memo(a, b, c Node) *memo {
	return &t.memos[hash(a, b, c)&uint64(len(t.memos)-1)]
}

func (t *Table) make(variable int32, low, high Node) Node {
	if low == high {
		return low
	}
	if t.used >= len(t.buckets) {
		if t.used >= maxNodes {
			panic(abort{})
		}
		t.rehash(2 * len(t.buckets))
	}
	head := t.bucket(variable, low, high)
	for n := *head; n != False; n = t.nodes[n].next {
		if x := &t.nodes[n]; x.variable == variable && x.low == low && x.high == high {
			return n
		}
	}
	n := t.free
	if n == False {
		n = Node(len(t.nodes))
		t.nodes = append(t.nodes, node{})
	}
	t.free = t.nodes[n].next
	t.nodes[n] = node{variable, low, high, *head}
	*head = n
	t.used++
	return n
}

// rehash rebuilds the chains and the free list, and forgets every result.
func (t *Table) rehash(size int) {
	if size == len(t.buckets) {
		clear(t.buckets)
		clear(t.memos)
	} else {
		t.buckets, t.memos = make([]Node, size), make([]memo, size/2)
	}
	t.free, t.used = False, 0
	for n := Node(len(t.nodes) - 1); n > True; n-- {
		x, head := &t.nodes[n], &t.free
		if x.variable != freed {
			head = t.bucket(x.variable, x.low, x.high)
			t.used++
		}
		x.next, *head = *head, n
	}
}

// Keep protects f from every later [Table.Collect], and returns it.
func (t *Table) Keep(f Node) Node {
	t.kept = append(t.kept, f)
	return f
}

// Collect frees all but the kept nodes and the roots, if there is enough
// garbage to be worth it. Any other node is invalid afterwards.
func (t *Table) Collect(roots ...Node) {
	if t.used < 2*t.live+minGarbage {
		return
	}
	marked := make([]bool, len(t.nodes))
	var mark func(Node)
	mark = func(n Node) {
		if n > True && !marked[n] {
			marked[n] = true
			mark(t.nodes[n].low)
			mark(t.nodes[n].high)
		}
	}
	for _, n := range append(roots, t.kept...) {
		mark(n)
	}
	for n := int(True) + 1; n < len(t.nodes); n++ {
		if !marked[n] {
			t.nodes[n].variable = freed
		}
	}
	t.rehash(len(t.buckets))
	t.live = t.used
}
