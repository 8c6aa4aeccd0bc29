package synth

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/internal/sat"
	"github.com/understudy-plc/understudy/tag"
)

// plainFormula is the encoding of the paper's Section IV for logs without
// errors: a colour for every row, and breadth-first symmetry breaking alone.
func plainFormula(g *graph, states int) *sat.Formula {
	f := new(sat.Formula)
	grid := func(columns int) (rows [][]sat.Lit) {
		for range states {
			rows = append(rows, f.Vars(columns))
		}
		return rows
	}
	d0, d1 := grid(len(g.tags.Outputs)), grid(len(g.tags.Outputs))
	f.AtMost(0, d1[0]...)
	y := map[word][][]sat.Lit{}
	var ys [][][]sat.Lit
	var u []sat.Lit
	r := g.recorded()
	for i, s := range g.steps {
		if y[s.in] == nil {
			y[s.in] = grid(states)
			ys = append(ys, y[s.in])
			for _, from := range y[s.in] {
				f.AtMostOne(from...)
			}
		}
		if s.start == powerUp {
			u = f.OneOf(states)
			f.Add(u[0])
		}
		v, before := f.OneOf(states), g.before(r, i)
		for a := range states {
			if before == s.out {
				f.Add(-u[a], v[a])
			}
			for b := range states {
				if before == s.out || s.held {
					f.Add(-v[a], -y[s.in][a][b])
				}
				if before == s.out {
					continue
				}
				f.Add(-u[a], -v[b], y[s.in][a][b])
				for _, l := range action(d0[b], d1[b], before, s.out) {
					f.Add(-u[a], -v[b], -y[s.in][a][b], l)
				}
			}
		}
		u = v
	}
	breadthFirst(f, ys, states)
	return f
}

// action returns what a change of outputs demands of the state that it enters.
func action(d0, d1 []sat.Lit, before, after word) (lits []sat.Lit) {
	for j := range d0 {
		towards, away := d1[j], d0[j]
		if !after.has(j) {
			towards, away = away, towards
		}
		if lits = append(lits, -away); (before ^ after).has(j) {
			lits = append(lits, towards)
		}
	}
	return lits
}

// breadthFirst numbers the states as a breadth-first search would: each has a
// first parent before it, and parents come in order.
func breadthFirst(f *sat.Formula, ys [][][]sat.Lit, states int) {
	var earlier []sat.Lit
	for b := 1; b < states; b++ {
		var parents, none []sat.Lit
		for a := range b {
			var edges []sat.Lit
			for _, y := range ys {
				edges = append(edges, y[a][b])
			}
			edge := f.Or(edges...)
			parents, none = append(parents, f.And(append(slices.Clone(none), edge)...)), append(none, -edge)
		}
		f.Add(parents...)
		for a, was := range earlier {
			for _, parent := range parents[:a] {
				f.Add(-was, -parent)
			}
		}
		earlier = parents
	}
}

func plainStates(t testing.TB, logs []*tag.Recording) int {
	g, solver := must(newGraph(logs, Options{Exact: true}))(t), must(sat.Find(sat.Builtin))(t)
	for n := 1; ; n++ {
		if must(solver.Solve(t.Context(), plainFormula(g, n)))(t) != nil {
			return n
		}
	}
}

func TestAsFewStatesAsThePlainEncoding(t *testing.T) {
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 5))
		truth := randomToy(r, 7, 3, 3, false)
		logs := []*tag.Recording{record(r, 25, truth), record(r, 25, truth)}
		got, _ := learn(t, logs, Options{Solver: sat.Builtin, Exact: true}).Machine.Size()
		if want := plainStates(t, logs); got != want {
			t.Errorf("seed %d: %d states, want %d", seed, got, want)
		}
	}
}

// BenchmarkEncoding sets the whole search, guards included, beside the plain
// encoding's search for the number of states alone.
func BenchmarkEncoding(b *testing.B) {
	logs := pickAndPlace(b, "plain/*")
	b.Run("paper", func(b *testing.B) {
		for b.Loop() {
			plainStates(b, logs)
		}
	})
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			learn(b, logs, builtin)
		}
	})
}

// BenchmarkRows learns one random machine from ever longer logs.
func BenchmarkRows(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 6))
	truth := randomToy(r, 10, 4, 5, false)
	for _, size := range []struct {
		name string
		rows int
	}{{"2k", 2_000}, {"20k", 20_000}, {"200k", 200_000}} {
		logs := []*tag.Recording{record(r, size.rows*11/10, truth).Slice(0, size.rows)}
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				learn(b, logs, builtin)
			}
		})
	}
}
