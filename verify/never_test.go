package verify

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/controller/logic"
)

func TestNever(t *testing.T) {
	const starDelta = `y1 := (a OR y1) AND NOT b; ton1(IN := y1, PT := T#5s); ton2(IN := y1, PT := T#5.1s);
		y2 := y1 AND NOT ton1.Q; y3 := ton2.Q;`
	for _, c := range []struct {
		body, never, assume string
		want                Verdict
	}{
		{starDelta, "y2 AND y3", "", Proved},
		{strings.Replace(starDelta, "5.1s", "4.98s", 1), "y2 AND y3", "", Refuted},
		{starDelta, "y2 AND ton2.ET > T#5s", "", Proved},
		{`y1 := a; y2 := b;`, "y1 AND y2", "", Refuted},
		{`y1 := a; y2 := b;`, "y1 AND y2", "NOT (a AND b)", Proved},
		// An output in the assumption is that of the scan before.
		{`y1 := a; y2 := b;`, "y1 AND y2", "NOT (b AND y1)", Refuted},
		// An input in the condition is what the scan read.
		{`q := a; a := FALSE;`, "a", "", Refuted},
		{`ctu1(CU := a, R := ctu1.Q, PV := 3000);`, "ctu1.CV > 3000", "", Proved},
		{`q := w1 > 900;`, "q", "w1 <= 900", Proved},
		{`q := w1 = -12345 AND w2 = w1 + 7;`, "q", "w1 < 0", Refuted},
		{`FOR n1 := 1 TO LIMIT(0, w1, 20) DO n2 := n1; END_FOR;`, "n2 > 20", "", Proved},
	} {
		got, err := Never(t.Context(), program(t, c.body), c.never, Options{Assume: c.assume})
		if err != nil || got.Verdict != c.want {
			t.Errorf("%s\nnever %s, assuming %q: got %+v, %v; want %s", c.body, c.never, c.assume, got, err, c.want)
		}
	}
}

// Each of these claims is false, but only beyond what the circuit covers.
func TestWhatIsBeyondTheCircuitIsNeverProved(t *testing.T) {
	for body, reason := range map[string]string{
		`n2 := 0; FOR n1 := 1 TO w1 DO n2 := n2 + 1; END_FOR; q := n2 = 200 AND w2 = w3 + 12345 AND w3 = w4 + 4321;`: "loop",
		`r1 := r1 + 0.25; q := r1 > 1000000.0;`: "reals",
	} {
		s, err := newSubject(program(t, body))
		if err != nil {
			t.Fatal(err)
		}
		x, _ := s.condition("q")
		l := s.layout()
		p, _ := newProver(l)
		g := never(l.Units[0].Cell(x.(logic.Ref)))
		p.goals, p.settled = []*goal{p.overruns[0], g}, func() bool { return false }
		if err := p.reason(t.Context(), 1<<20); err != nil {
			t.Fatal(err)
		}
		if why := p.obstacle(t.Context()); p.verdict(g) != Undecided || !strings.Contains(why, reason) {
			t.Errorf("%s\nis %s, because %s", body, p.verdict(g), why)
		}
	}
}

func TestAnEndedContextLeavesItUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := program(t, countTo200)
	if got, err := Equal(ctx, p, p, Options{}); err != nil || got.Verdict != Undecided || got.Bound != 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadQuestions(t *testing.T) {
	p := program(t, `q := w1 > 0;`)
	if _, err := Never(t.Context(), p, "q", Options{Assume: "w1 > 5 AND w1 < 3"}); !errors.Is(err, ErrVacuous) {
		t.Errorf("an assumption that nothing meets gives %v", err)
	}
	for condition, want := range map[string]string{"100 / w1 > 3": "divide by zero", "pump": "pump", "q AND": "column"} {
		if _, err := Never(t.Context(), p, condition, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", condition, err)
		}
	}
	more := program(t, `q := w1 > 0; y1 := a;`)
	if _, err := Equal(t.Context(), p, more, Options{}); !errors.As(err, new(*UnpairedError)) {
		t.Errorf("an output that one lacks gives %v", err)
	}
	if got, err := Equal(t.Context(), p, more, Options{Outputs: []string{"Q"}}); err != nil || got.Verdict != Proved {
		t.Errorf("the common output gives %+v, %v", got, err)
	}
}

func TestSurvey(t *testing.T) {
	got, err := Survey(t.Context(), program(t, `
		CASE n1 OF
		0: IF a THEN n1 := 1; END_IF;
		1: IF ton1.Q THEN n1 := 4; ELSIF ton2.Q THEN n1 := 2; END_IF;
		2: n1 := 0;
		3: m1 := TRUE;
		4: IF b THEN n1 := 5; ELSIF c THEN n1 := 0; END_IF;
		5: ;
		END_CASE;
		ton1(IN := n1 = 1, PT := T#1h); ton2(IN := n1 = 1, PT := T#1h20ms);
		y1 := n1 = 1; y2 := n1 = 4; y3 := NOT y1; q := m1 OR n1 = 2; out1 := 7 + 0 / w1;`), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(got.Fault, "division by zero") {
		t.Errorf("the fault is %q", got.Fault)
	}
	want := &Report{
		Constant:    []Constant{{"q", 0}, {"out1", 7}},
		Unreachable: []Step{{When: "m1"}, {When: "n1 = 2"}, {When: "n1 = 3"}},
		Inescapable: []Step{{When: "n1 = 5"}},
		Same:        [][]string{{"y1", "NOT y3"}},
		Invariants:  []Invariant{{"y1", []string{"NOT y2"}}},
		Fault:       got.Fault, Undecided: []string{},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// BenchmarkPreset proves a delay equal to two in a chain. The time should grow
// with the logarithm of the preset.
func BenchmarkPreset(b *testing.B) {
	for _, preset := range []time.Duration{time.Second, time.Minute, time.Hour, 1000 * time.Hour} {
		whole := program(b, "ton1(IN := a, PT := T#"+(2*preset).String()+"); q := ton1.Q;")
		halves := program(b, strings.ReplaceAll("ton1(IN := a, PT := T#$); ton2(IN := ton1.Q, PT := T#$); q := ton2.Q;", "$", preset.String()))
		b.Run((2 * preset).String(), func(b *testing.B) {
			for b.Loop() {
				if got, err := Equal(b.Context(), whole, halves, Options{}); err != nil || got.Verdict != Proved {
					b.Fatal(got, err)
				}
			}
		})
	}
}
