package bdd

import (
	"math/rand/v2"
	"testing"
)

// truthTable returns the values of f for six variables, a bit for each row.
func truthTable(t *Table, f Node) (rows uint64) {
	for row := range 64 {
		point := t.Cube([]int{0, 1, 2, 3, 4, 5}, func(v int) bool { return row>>v&1 == 1 })
		if t.And(f, point) != False {
			rows |= 1 << row
		}
	}
	return rows
}

func TestOperationsMatchTruthTablesAcrossCollections(t *testing.T) {
	columns := []uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
	table, random, finished := New(), rand.New(rand.NewPCG(1, 1)), false
	table.Do(t.Context(), 1<<30, func() {
		nodes, rows := make([]Node, 12), make([]uint64, 12)
		for step := range 3000 {
			to, a, b, v := step%12, random.IntN(12), random.IntN(12), random.IntN(6)
			switch both := rows[a] & rows[b]; random.IntN(4) {
			case 0:
				nodes[to], rows[to] = table.If(table.Var(v), nodes[a], table.Not(nodes[b])), columns[v]&rows[a]|^columns[v]&^rows[b]
			case 1:
				nodes[to], rows[to] = table.Same(nodes[a], nodes[b]), ^(rows[a] ^ rows[b])
			case 2:
				nodes[to], rows[to] = table.Without(nodes[a], nodes[b]), rows[a]&^rows[b]
			default:
				nodes[to] = table.AndExists(nodes[a], nodes[b], table.Set([]int{v}))
				rows[to] = both | both&columns[v]>>(1<<v) | both&^columns[v]<<(1<<v)
			}
			if step%50 == 0 {
				table.live = -minGarbage // so that any garbage is enough
				table.Collect(nodes...)
			}
			if got := truthTable(table, nodes[to]); got != rows[to] {
				t.Fatalf("step %d gives %x, want %x", step, got, rows[to])
			}
		}
		finished = true
	})
	if !finished {
		t.Error("the budget ran out")
	}
}

func TestTheBudgetCutsWorkShort(t *testing.T) {
	table := New()
	table.Do(t.Context(), 10_000, func() {
		equal := True
		for i := range 30 { // the worst order for comparing two words
			equal = table.And(equal, table.Same(table.Var(i), table.Var(30+i)))
		}
		t.Error("a diagram of 2^30 nodes was built")
	})
}
