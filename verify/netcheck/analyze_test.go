package netcheck_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/nettest"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

func analyze(t testing.TB, net *petri.Net, limit int) *netcheck.Report {
	t.Helper()
	r, err := netcheck.Analyze(t.Context(), net, netcheck.Options{Limit: limit})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// plain is the obvious search, with a firing rule of its own.
type plain struct {
	markings []petri.Marking
	depth    []int
	next     []map[int]int // by transition
}

func step(net *petri.Net, m petri.Marking, t int) (petri.Marking, bool) {
	after := slices.Clone(m)
	for _, a := range net.Transitions[t].Inhibit {
		if m[a.Place] >= a.Weight {
			return nil, false
		}
	}
	for _, a := range net.Transitions[t].In {
		if after[a.Place] -= a.Weight; after[a.Place] < 0 {
			return nil, false
		}
	}
	for _, a := range net.Transitions[t].Out {
		if after[a.Place] += a.Weight; net.Places[a.Place].Capacity > 0 && after[a.Place] > net.Places[a.Place].Capacity {
			return nil, false
		}
	}
	return after, true
}

// plainSearch returns nil past the limit.
func plainSearch(net *petri.Net, limit int) *plain {
	g := &plain{markings: []petri.Marking{net.Initial()}, depth: []int{0}}
	seen := map[string]int{fmt.Sprint(net.Initial()): 0}
	for i := 0; i < len(g.markings); i++ {
		if i > limit {
			return nil
		}
		g.next = append(g.next, map[int]int{})
		for t := range net.Transitions {
			if m, ok := step(net, g.markings[i], t); ok {
				key := fmt.Sprint(m)
				if _, known := seen[key]; !known {
					seen[key] = len(g.markings)
					g.markings, g.depth = append(g.markings, m), append(g.depth, g.depth[i]+1)
				}
				g.next[i][t] = seen[key]
			}
		}
	}
	return g
}

// firable returns the transitions that can fire at some time after a marking.
func (g *plain) firable(from int) map[int]bool {
	can, seen := map[int]bool{}, map[int]bool{from: true}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for t, to := range g.next[queue[0]] {
			if can[t] = true; !seen[to] {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	return can
}

func (g *plain) deadlocks() (dead []int) {
	for i, next := range g.next {
		if len(next) == 0 {
			dead = append(dead, i)
		}
	}
	return dead
}

func play(t *testing.T, net *petri.Net, m petri.Marking, sequence []int) petri.Marking {
	t.Helper()
	for _, fired := range sequence {
		var ok bool
		if m, ok = step(net, m, fired); !ok {
			t.Fatalf("%+v: the sequence %v cannot fire", net, sequence)
		}
	}
	return m
}

func TestPublicNetsAgreeWithAPlainSearch(t *testing.T) {
	for _, name := range []string{
		"pipe-classic-gspn.xml", "pipe-producer-consumer.xml", "pm4py-roadtraffic.pnml",
		"prom-running-example.pnml", "woped-loan-application.pnml",
	} {
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile(testenv.Shared(t, "public/pnml/"+name))
			if err != nil {
				t.Fatal(err)
			}
			net, err := petri.ParsePNML(name, text)
			if err != nil {
				t.Fatal(err)
			}
			r, g := analyze(t, net, 0), plainSearch(net, 100_000)
			if !r.Complete || r.Markings != len(g.markings) || r.Deadlocks != len(g.deadlocks()) {
				t.Errorf("%d markings and %d deadlocks, want %d and %d", r.Markings, r.Deadlocks, len(g.markings), len(g.deadlocks()))
			}
			t.Logf("%d markings, %d dead, live %v, sound %v", r.Markings, r.Deadlocks, r.Live, r.Sound)
		})
	}
}

func TestRandomNetsAgreeWithAPlainSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	verdicts := map[string]int{}
	for range 1500 {
		net := nettest.Random(random)
		r := analyze(t, net, 300)
		verdicts[fmt.Sprint(r.Bounded, r.Live)]++
		checkInvariants(t, net, r)
		for _, trouble := range r.Troubles {
			if trouble.Marking != nil && !slices.Equal(play(t, net, net.Initial(), trouble.Sequence), trouble.Marking) {
				t.Fatalf("%+v: %+v does not lead to its marking", net, trouble)
			}
			if trouble.Kind == netcheck.Unbounded {
				if m := play(t, net, trouble.Marking, slices.Repeat(trouble.Repeat, 20)); slices.Max(m) < 20 {
					t.Fatalf("%+v: %+v does not pump", net, trouble)
				}
			}
		}
		if g := plainSearch(net, 299); g != nil {
			checkAgainst(t, net, r, g)
		} else if r.Complete {
			t.Fatalf("%+v: the search ended early", net)
		}
	}
	for _, verdict := range []string{"yes yes", "yes no", "no no", "no unknown"} {
		if verdicts[verdict] < 10 {
			t.Errorf("only %d nets had the verdicts %q on bounded and live", verdicts[verdict], verdict)
		}
	}
}

func checkAgainst(t *testing.T, net *petri.Net, r *netcheck.Report, g *plain) {
	t.Helper()
	dead, ever := g.deadlocks(), len(g.firable(0))
	firstLoss := -1
	for i := len(g.markings) - 1; i >= 0; i-- {
		if len(g.firable(i)) < ever {
			firstLoss = i
		}
	}
	live := firstLoss < 0 && ever == len(net.Transitions)
	if r.Bounded != netcheck.Yes || r.Markings != len(g.markings) || r.Deadlocks != len(dead) ||
		(r.Live == netcheck.Yes) != live || len(r.Dead) != len(net.Transitions)-ever {
		t.Fatalf("%+v:\ngot %+v\nwant %d markings, %d dead, live %v", net, r, len(g.markings), len(dead), live)
	}
	for _, trouble := range r.Troubles {
		if trouble.Kind == netcheck.Deadlock && len(trouble.Sequence) != g.depth[dead[0]] ||
			trouble.Kind == netcheck.NotLive && len(trouble.Sequence) != g.depth[firstLoss] {
			t.Fatalf("%+v: %+v is not the shortest", net, trouble)
		}
	}
}

// checkInvariants compares with all vectors of weights up to 2.
func checkInvariants(t *testing.T, net *petri.Net, r *netcheck.Report) {
	t.Helper()
	c := net.Matrix(petri.Transition.Effect)
	holds := func(weights []int) bool {
		for column := range net.Transitions {
			sum := 0
			for p, w := range weights {
				sum += w * c[p][column]
			}
			if sum != 0 {
				return false
			}
		}
		return true
	}
	within := func(invariant []netcheck.Term, weights []int) bool {
		return !slices.ContainsFunc(invariant, func(term netcheck.Term) bool { return weights[term.Index] == 0 })
	}
	for i, invariant := range r.PlaceInvariants.List {
		weights := make([]int, len(net.Places))
		for _, term := range invariant {
			weights[term.Index] = term.Weight
		}
		for j, other := range r.PlaceInvariants.List {
			if !holds(weights) || i != j && within(other, weights) {
				t.Fatalf("%+v: %v is not a minimal invariant", net, invariant)
			}
		}
	}
	for weights := make([]int, len(net.Places)); ; {
		i := slices.IndexFunc(weights, func(w int) bool { return w < 2 })
		if i < 0 {
			return
		}
		weights[i]++
		clear(weights[:i])
		if holds(weights) && !slices.ContainsFunc(r.PlaceInvariants.List, func(v []netcheck.Term) bool { return within(v, weights) }) {
			t.Fatalf("%+v: no invariant lies within %v", net, weights)
		}
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		name, net string
		limit     int
		want      string // bounded, live, free of deadlock, sound, troubles
	}{
		{"cycle", "a=1; t: a > b; u: b > a", 0, "yes yes yes unknown []"},
		{"producer without a limit", "a=1; t: a > a buffer; u: buffer >", 0, "no yes yes unknown [unbounded]"},
		{"producer that can stop", "a=1; t: a > a buffer; stop: a >", 0, "no no no unknown [unbounded deadlock]"},
		{"unbounded with a dead transition", "a=1; t: a > a buffer; u: never >", 0, "no no unknown unknown [unbounded dead_transition]"},
		{"unbounded after a first step", "s=1; first: s > a; t: a > a buffer", 0, "no no unknown unknown [unbounded not_live]"},
		{"an inhibitor arc bounds it", "a=1; t: a !3*b > a b; u: b >", 0, "yes yes yes unknown []"},
		{"a capacity bounds it", "b<=3; t: > b; u: b >", 0, "yes yes yes unknown []"},
		{"workflow", "i=1; o==1; t: i > a b; u: a b > o", 0, "yes no yes yes []"},
		{"workflow that spins", "i=1; o==1; t: i > o; u: i > a; v: a > a", 0, "yes no yes no [cannot_finish]"},
		{"past the limit", "t: !5000*b > b; u: b >", 100, "unknown unknown unknown unknown []"},
		{"past the limit, with an invariant", "a=5000; t: a > b; u: a > b; v: b > a", 100, "yes unknown unknown unknown []"},
		{"a deep net", "t: !100000*b > b; u: b >", 0, "yes yes yes unknown []"},
		{"growth that starts late", "a=3000; t: a > b; u: 3000*b > 3000*b c", 0, "no no unknown unknown [unbounded not_live]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := analyze(t, nettest.Parse(c.net), c.limit)
			var kinds []netcheck.Kind
			for _, trouble := range r.Troubles {
				kinds = append(kinds, trouble.Kind)
			}
			if got := fmt.Sprint(r.Bounded, r.Live, r.DeadlockFree, r.Sound, kinds); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestTransitionInvariants(t *testing.T) {
	r := analyze(t, nettest.Parse("a=2; split: 2*a > b; back: b > c c2; one: c > a; two: c2 > a; make: > d; use: 3*d >"), 100)
	if got, want := fmt.Sprint(r.TransitionInvariants.List), "[[{0 1} {1 1} {2 1} {3 1}] [{4 3} {5 1}]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := netcheck.Analyze(ctx, switches(20), netcheck.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// switches has 2 to the n markings, each with n successors.
func switches(n int) *petri.Net {
	text := ""
	for i := range n {
		text += fmt.Sprintf("off%[1]d=1; set%[1]d: off%[1]d > on%[1]d; reset%[1]d: on%[1]d > off%[1]d;", i)
	}
	return nettest.Parse(text)
}

func BenchmarkMillionMarkings(b *testing.B) {
	net := switches(20)
	for b.Loop() {
		if r := analyze(b, net, 0); r.Markings != 1<<20 || r.Live != netcheck.Yes {
			b.Fatalf("%d markings, live %v", r.Markings, r.Live)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}

// BenchmarkAgainstPlain is the baseline: both search the same 16,384 markings.
func BenchmarkAgainstPlain(b *testing.B) {
	net := switches(14)
	b.Run("packed", func(b *testing.B) {
		for b.Loop() {
			analyze(b, net, 0)
		}
	})
	b.Run("plain", func(b *testing.B) {
		for b.Loop() {
			plainSearch(net, 1<<14)
		}
	})
}

func ExampleAnalyze() {
	// Two jobs take the same two tools in opposite orders.
	net := nettest.Parse(`drill=1; clamp=1;
		a1: drill > a; a2: a clamp > drill clamp;
		b1: clamp > b; b2: b drill > drill clamp`)
	report, _ := netcheck.Analyze(context.Background(), net, netcheck.Options{})
	fmt.Println(report.Markings, "markings; live:", report.Live)
	fmt.Println(report.Troubles[0].Kind, "in", net.Format(report.Troubles[0].Marking))
	// Output:
	// 4 markings; live: no
	// deadlock in a, b
}
