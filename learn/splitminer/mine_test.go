package splitminer

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

// logOf makes traces with a letter for each activity.
func logOf(counts map[string]int) (traces [][]string) {
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		for range counts[word] {
			traces = append(traces, strings.Split(word, ""))
		}
	}
	return traces
}

var worked = logOf(map[string]int{"abce": 10, "acbe": 6, "acbefe": 4, "ade": 6, "adde": 2, "ae": 1})

func mine(t testing.TB, traces [][]string, opts Options) *petri.Net {
	t.Helper()
	net, err := Mine(t.Context(), traces, opts)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// markings is the set of markings that a word can lead to.
type markings map[string]petri.Marking

// after fires one activity, or none, and then hidden transitions in every way.
func (from markings) after(net *petri.Net, activity string) markings {
	to := markings{}
	var reach func(m petri.Marking, name string)
	reach = func(m petri.Marking, name string) {
		if name == "" {
			if to[fmt.Sprint(m)] != nil {
				return
			}
			to[fmt.Sprint(m)] = m
		}
		for t, transition := range net.Transitions {
			if transition.Name == name && net.Enabled(m, t) {
				next := slices.Clone(m)
				net.Fire(next, t)
				reach(next, "")
			}
		}
	}
	for _, m := range from {
		reach(m, activity)
	}
	return to
}

func accepts(net *petri.Net, trace []string) bool {
	set := markings{"": net.Initial()}.after(net, "")
	for _, activity := range trace {
		set = set.after(net, activity)
	}
	return set[fmt.Sprint(net.Final())] != nil
}

func sound(t *testing.T, net *petri.Net) bool {
	t.Helper()
	r, err := netcheck.Analyze(t.Context(), net, netcheck.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r.Sound == netcheck.Yes
}

// checkLanguage compares the net with a pattern on every word up to a length.
func checkLanguage(t *testing.T, net *petri.Net, pattern, letters string, length int) {
	t.Helper()
	want := regexp.MustCompile("^(" + pattern + ")$")
	var visit func(word string, set markings)
	visit = func(word string, set markings) {
		if got := set[fmt.Sprint(net.Final())] != nil; got != want.MatchString(word) {
			t.Fatalf("accepts %q: %v; the language should be %s", word, got, pattern)
		}
		for i := 0; i < len(letters) && len(word) < length; i++ {
			visit(word+letters[i:i+1], set.after(net, letters[i:i+1]))
		}
	}
	visit("", markings{"": net.Initial()}.after(net, ""))
	if !sound(t, net) {
		t.Error("the net is not sound")
	}
}

func TestWorkedExampleSteps(t *testing.T) {
	g := directlyFollows(worked)
	at := func(word string) pair { return pair{slices.Index(g.names, word[:1]), slices.Index(g.names, word[1:])} }
	for word, want := range map[string]int{"ab": 10, "ac": 10, "bc": 10, "cb": 10, "be": 10, "ce": 10, "ad": 8, "de": 8, "ef": 4, "fe": 4, "ae": 1} {
		if got := g.weight[at(word)]; got != want {
			t.Errorf("|%s| is %d, want %d", word, got, want)
		}
	}
	g.findConcurrency(0.1)
	if len(g.selfLoop) != 1 || !g.selfLoop[at("dd").to] || len(g.shortLoop) != 2 || !g.shortLoop[at("ef")] || len(g.concurrent) != 2 || !g.concurrent[at("bc")] {
		t.Errorf("self loops %v, short loops %v, concurrent %v", g.selfLoop, g.shortLoop, g.concurrent)
	}
	if got := g.threshold(g.edges(), 0.4); got != 10 {
		t.Errorf("the threshold is %d, want 10", got)
	}
	before := len(g.weight)
	if g.filter(0.4); len(g.weight) != before-1 || g.weight[at("ae")] != 0 {
		t.Errorf("filtering left %v; only a to e should go", g.weight)
	}
}

func TestWorkedExampleLanguage(t *testing.T) {
	net := mine(t, worked, Options{Epsilon: 0.1, Eta: 0.4})
	checkLanguage(t, net, "a(bc|cb|d+)e(fe)*", "abcdef", 6)
	if fitting := len(slices.DeleteFunc(slices.Clone(worked), func(trace []string) bool { return !accepts(net, trace) })); fitting != 28 {
		t.Errorf("%d traces fit, want 28", fitting)
	}
	checkLanguage(t, mine(t, worked, Options{Epsilon: 0.1}), "a(bc|cb|d+)?e(fe)*", "abcdef", 6)
}

func TestJoins(t *testing.T) {
	for _, c := range []struct{ name, words, pattern string }{
		{"a choice within a branch", "abde adbe acde adce", "a([bc]d|d[bc])e"},
		{"a branch that is also taken alone", "abcd acbd aecd", "a(bc|cb|ec)d"},
		{"concurrency within a loop", "abcd acbd abcdeacbd acbdeabcd", "a(bc|cb)d(ea(bc|cb)d)*"},
		{"a shared gateway", "abcd acbd abce acbe", "a(bc|cb)[de]"},
		{"concurrent from start to end", "ab ba", "ab|ba"},
		{"a loop's last way out is kept", "abcbd", "ab(cb)*d"},
	} {
		t.Run(c.name, func(t *testing.T) {
			counts := map[string]int{}
			for _, word := range strings.Fields(c.words) {
				counts[word]++
			}
			checkLanguage(t, mine(t, logOf(counts), Options{Epsilon: 0.1}), c.pattern, "abcde", 6)
		})
	}
}

// tree draws a trace of a process made of sequences, choices and concurrency.
type tree func(*rand.Rand) []string

// randomTree wraps each block in activities of its own, so that the
// directly-follows graph tells the process.
func randomTree(random *rand.Rand, depth int, inParallel bool, count *int) tree {
	leaf := func() []string { *count++; return []string{fmt.Sprint("a", *count)} }
	first := leaf()
	if depth == 0 {
		return func(*rand.Rand) []string { return first }
	}
	operator := random.IntN(4)
	if operator >= 2 && inParallel || operator == 3 && depth > 2 {
		operator = random.IntN(2)
	}
	if operator == 3 {
		depth = 1
	}
	x, y, last := randomTree(random, depth-1, operator == 3, count), randomTree(random, depth-1, operator == 3, count), leaf()
	return func(r *rand.Rand) []string {
		a, b := x(r), y(r)
		switch heads := r.IntN(2) == 0; {
		case operator == 1 && heads, operator == 2 && heads:
			b = nil
		case operator == 1:
			a = nil
		case operator == 2:
			b = append(slices.Clone(b), x(r)...)
		case operator == 3 && heads:
			a, b = b, a
		}
		return slices.Concat(first, a, b, last)
	}
}

func TestLargeStructuredProcessesAreRediscovered(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 8 {
		activities := 0
		process := randomTree(random, 5, false, &activities)
		traces := make([][]string, 1500)
		for i := range traces {
			traces[i] = process(random)
		}
		net := mine(t, traces, Options{Epsilon: 0.5})
		if !sound(t, net) {
			t.Fatalf("the net of %d activities is not sound", activities)
		}
		for range 20 {
			trace := process(random)
			if !accepts(net, trace) {
				t.Fatalf("the net refuses the new trace %v", trace)
			}
			if i := random.IntN(len(trace)); accepts(net, slices.Delete(slices.Clone(trace), i, i+1)) {
				t.Fatalf("the net accepts %v without its event %d", trace, i)
			}
		}
	}
}

func TestAnyLogGivesAWorkflowNet(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		traces, seen := make([][]string, 1+random.IntN(8)), map[string]int{}
		for i := range traces {
			for range random.IntN(8) {
				activity := string(rune('a' + random.IntN(7)))
				traces[i], seen[activity] = append(traces[i], activity), 1
			}
		}
		plain := mine(t, traces, Options{})
		if !sound(t, plain) || slices.ContainsFunc(traces, func(trace []string) bool { return !accepts(plain, trace) }) {
			t.Fatalf("with no thresholds, the net for %v is unsound or refuses a trace", traces)
		}
		opts := Options{Epsilon: random.Float64(), Eta: float64(random.IntN(3)) / 2}
		net, visible := mine(t, traces, opts), map[string]int{}
		for _, transition := range net.Transitions {
			if !transition.Hidden {
				visible[transition.Name]++
			}
		}
		if !maps.Equal(visible, seen) || !reflect.DeepEqual(net, mine(t, traces, opts)) {
			t.Fatalf("%v with %+v: the net has the activities %v, or differs from run to run", traces, opts, visible)
		}
	}
}

func TestRefusals(t *testing.T) {
	many := make([]string, MaxActivities+1)
	for i := range many {
		many[i] = fmt.Sprint(i)
	}
	for want, c := range map[string]struct {
		traces [][]string
		opts   Options
	}{"no traces": {}, "from 0 to 1": {worked, Options{Eta: 2}}, "the limit is": {traces: [][]string{many}}} {
		if _, err := Mine(t.Context(), c.traces, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkMine(b *testing.B) {
	random, activities := rand.New(rand.NewPCG(4, 4)), 0
	process := randomTree(random, 8, false, &activities)
	traces := make([][]string, 5000)
	for i := range traces {
		traces[i] = process(random)
	}
	for b.Loop() {
		mine(b, traces, Options{Epsilon: 0.5})
	}
	b.ReportMetric(float64(activities), "activities")
}

func ExampleMine() {
	traces := [][]string{{"load", "drill", "label", "eject"}, {"load", "label", "drill", "eject"}}
	net, _ := Mine(context.Background(), traces, Options{Epsilon: 0.1, Eta: 0.4})
	for _, t := range net.Transitions {
		fmt.Println(t.Name, "takes", len(t.In), "and gives", len(t.Out))
	}
	// Output:
	// load takes 1 and gives 2
	// drill takes 1 and gives 1
	// label takes 1 and gives 1
	// eject takes 2 and gives 1
}
