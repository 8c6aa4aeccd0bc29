package decay_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/decay"
	"github.com/understudy-plc/understudy/internal/nettest"
)

// trace has an event a second, with a letter for each.
func trace(net *petri.Net, word string) (events []decay.Event) {
	for i, letter := range word {
		t := slices.IndexFunc(net.Transitions, func(t petri.Transition) bool { return t.ID == string(letter) })
		events = append(events, decay.Event{Transition: t, Time: time.Duration(i) * time.Second})
	}
	return events
}

func Example() {
	net := nettest.Parse("p0=1; a: p0 > p1; b: p1 > p2; c: p2 > p3")
	events := []decay.Event{{Transition: 0}, {Transition: 1, Time: 4 * time.Second}, {Transition: 2, Time: 10 * time.Second}}
	slopes := decay.Slopes(net, [][]decay.Event{events})

	replayer := decay.NewReplayer(net)
	state := replayer.Start()
	replayer.Fire(&state, events[0])
	replayer.Fire(&state, events[1])
	fmt.Println(state.Vector(slopes))
	// Output: [0 6 10 0 0 1 1 0 0 0 1 0]
}

func TestSlopes(t *testing.T) {
	net := nettest.Parse("p=1; a: p > q; b: q > p; c: q > r")
	got := decay.Slopes(net, [][]decay.Event{trace(net, "ab?ac"), trace(net, "abac")})
	if want := []float64{10.0 / 4, 10 / 2.5, 10.0 / 4}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	instant := []decay.Event{{Transition: 0}, {Transition: 1}, {Transition: 0}}
	if got := decay.Slopes(net, [][]decay.Event{instant}); slices.Max(got) != 0 {
		t.Errorf("a log that takes no time has the slopes %v", got)
	}
}

func TestReplay(t *testing.T) {
	// a, then b beside an optional c, then d.
	net := nettest.Parse("i=1; a: i > x; _split: x > l r; b: l > l2; c: r > r2; _skip: r > r2; _join: l2 r2 > y; d: y > o; o==1")
	for _, c := range []struct {
		word, activations, marking string
		fits                       bool
	}{
		{"ab", "[0 1 0 1 1 0 0 0]", "r, l2", false}, // l is only crossed, and r gains a token
		{"abd", "[0 1 0 1 1 0 0 1]", "o", true},
		{"acbd", "[0 1 1 0 1 1 0 1]", "o", true},
		{"ad", "[0 1 0 0 0 0 0 1]", "x, o", false}, // the stray token stays
		{"a?bd", "[0 1 0 1 1 0 0 1]", "o", false},
	} {
		r := decay.NewReplayer(net)
		s := r.Start()
		for _, e := range trace(net, c.word) {
			r.Fire(&s, e)
		}
		activations := fmt.Sprint(s.Vector(make([]float64, 8))[8:16])
		if fits := r.Fits(trace(net, c.word)); activations != c.activations || net.Format(s.Marking) != c.marking || fits != c.fits {
			t.Errorf("%s: activations %s, marking %s, fits %v", c.word, activations, net.Format(s.Marking), fits)
		}
	}
}

func TestManySkippedBranches(t *testing.T) {
	var text, before, after strings.Builder
	for i := range 40 {
		fmt.Fprintf(&text, "_skip%[1]d: l%[1]d > r%[1]d;", i)
		fmt.Fprint(&before, " l", i)
		fmt.Fprint(&after, " r", i)
	}
	net := nettest.Parse(fmt.Sprintf("i=1; o==1; a: i >%s; b:%s > o; %s", &before, &after, &text))
	if !decay.NewReplayer(net).Fits(trace(net, "ab")) {
		t.Error("forty branches could not all be skipped")
	}
}
