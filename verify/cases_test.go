package verify

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
)

// program declares, by their initials, the variables that a body uses: Boolean
// inputs a, b, c and x1, x2, ...; outputs q and y1, ...; and so on.
func program(t testing.TB, body string) *logic.Program {
	t.Helper()
	p := &logic.Program{Period: testPeriod}
	declared := map[string]bool{}
	for i, name := range regexp.MustCompile(`\b([abcq]|(x|y|m|n|w|out|r|ton|tof|tp|ctu|ctd|edge)\d+)\b`).FindAllString("a b c q "+body, -1) {
		if declared[name] {
			continue
		}
		declared[name] = true
		switch initial := strings.TrimRight(name, "0123456789"); initial {
		case "a", "b", "c", "x":
			located(p, name, fmt.Sprintf("%%IX%d.0", i), logic.Bool)
		case "q", "y":
			located(p, name, fmt.Sprintf("%%QX%d.0", i), logic.Bool)
		case "w":
			located(p, name, fmt.Sprint("%IW", i), logic.Int)
		case "out":
			located(p, name, fmt.Sprint("%QW", i), logic.Int)
		case "m", "n", "r":
			p.Add(logic.Slot{Name: name, Type: map[string]logic.Type{"n": logic.DInt, "r": logic.Real}[initial]})
		default:
			kind, _ := logic.KindNamed(strings.Replace(initial, "edge", "R_TRIG", 1))
			p.AddBlock(name, kind)
		}
	}
	var err error
	if p.Body, err = st.ParseStatements(p, body); err != nil {
		t.Fatal(err)
	}
	return p
}

// times repeats a text with $ standing for 1, 2, ... n.
func times(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(text, "$", fmt.Sprint(i+1)))
	}
	return all.String()
}

const (
	flasher = `ton8(IN := a AND NOT ton9.Q, PT := T#500ms); ton9(IN := ton8.Q, PT := T#500ms); m9 := ton8.Q;`
	// The same flashes, from one timer and its elapsed time.
	flasherByET = `ton8(IN := a AND NOT ton8.Q, PT := T#1s); m9 := ton8.ET >= T#500ms;`
	countTo200  = `ctu1(CU := a, R := b, PV := 200); q := ctu1.Q;`
)

// Each pair is either equal, or first differs after that many scans at best.
var pairs = []struct {
	name, a, b string
	scans      int64
}{
	{"a count of 200 and of 201", countTo200, `ctu1(CU := a, R := b, PV := 201); q := ctu1.Q;`, 399},
	{"a counter and arithmetic", countTo200,
		`IF b THEN n1 := 0; ELSIF a AND NOT m1 AND n1 < 200 THEN n1 := n1 + 1; END_IF; m1 := a; q := n1 = 200;`, 0},
	{"counting up and counting down", countTo200,
		`IF b THEN n1 := 0; ELSIF a AND NOT m1 THEN n1 := MAX(n1 - 1, -200); END_IF; m1 := a; q := n1 + 200 = 0;`, 0},
	{"a count and nested counts", `ctu1(CU := a, R := b, PV := 600); q := ctu1.Q;`,
		`edge1(CLK := a); IF edge1.Q AND n2 < 25 THEN n1 := n1 + 1; END_IF; IF n1 = 24 THEN n1 := 0; n2 := n2 + 1; END_IF;
		 IF b THEN n1 := 0; n2 := 0; END_IF; q := n2 = 25;`, 0},
	{"30 s and 30.02 s", `ton1(IN := a, PT := T#30s); q := ton1.Q;`, `ton1(IN := a, PT := T#30.02s); q := ton1.Q;`, 1501},
	{"presets within one scan", `ton1(IN := a, PT := T#30.001s); q := ton1.Q;`, `ton1(IN := a, PT := T#30.02s); q := ton1.Q;`, 0},
	{"2 h and a scan more", `tof1(IN := a, PT := T#2h); q := tof1.Q;`, `tof1(IN := a, PT := T#2h20ms); q := tof1.Q;`, 360002},
	{"a delay and two in a chain", `ton1(IN := a, PT := T#24h); q := ton1.Q;`,
		`ton1(IN := a, PT := T#7h); ton2(IN := ton1.Q, PT := T#17h); q := ton2.Q;`, 0},
	{"a delay and counted scans", `ton1(IN := a, PT := T#2h); q := ton1.Q;`,
		`IF NOT a THEN n1 := 0; ELSIF n1 <= 360000 THEN n1 := n1 + 1; END_IF; q := n1 > 360000;`, 0},
	{"an off-delay and an on-delay", `tof1(IN := a, PT := T#10m); q := tof1.Q;`,
		`ton1(IN := NOT a, PT := T#10m); q := (a OR q) AND NOT ton1.Q;`, 0},
	{"a pulse and a latch", `tp1(IN := a, PT := T#1h); q := tp1.Q;`,
		`q := q OR a AND NOT m1; m1 := a; ton1(IN := q, PT := T#1h); q := q AND NOT ton1.Q;`, 180002},
	{"a delay and an elapsed time", `ton1(IN := a, PT := T#20m); q := ton1.Q;`, `ton1(IN := a, PT := T#1h); q := ton1.ET >= T#20m;`, 0},
	{"two flashers", flasher + `q := m9;`, flasherByET + `q := m9;`, 0},
	{"a flasher beside hours", flasher + `ton1(IN := b, PT := T#3h); q := m9 AND ton1.Q;`,
		flasherByET + `ton1(IN := b, PT := T#1h); ton2(IN := ton1.Q, PT := T#2h); q := m9 AND ton2.Q;`, 0},
	{"a flasher beside a wrong hour", flasher + `ton1(IN := b, PT := T#1h); q := m9 AND ton1.Q;`,
		flasher + `ton1(IN := b, PT := T#1h20ms); q := m9 AND ton1.Q;`, 180001},
	{"six timers at once, reworded", times(6, `ton$(IN := x$, PT := T#$h);`) + `q := TRUE` + times(6, ` AND ton$.Q`) + `;`,
		times(6, `ton$(IN := x$, PT := T#$m); ton1$(IN := ton$.Q, PT := T#$h - T#$m);`) + `q := TRUE` + times(6, ` AND ton1$.Q`) + `;`, 0},
	{"three timers that must end together", times(3, `ton$(IN := x$, PT := T#$m); edge$(CLK := ton$.Q);`) + `q := edge1.Q AND edge2.Q AND edge3.Q;`,
		times(3, `m1 := x$;`), 9001},
	{"forty units", times(40, `ton$(IN := x$ OR y$, PT := T#$s); y$ := (x$ OR y$) AND NOT ton$.Q AND a;`),
		times(40, `m$ := y$ OR x$; ton$(IN := m$, PT := T#$s); IF ton$.Q OR NOT a THEN y$ := FALSE; ELSE y$ := m$; END_IF;`), 0},
	{"one pattern of sixty inputs", `q := a` + times(30, ` AND x$ AND NOT x10$`) + `;`, times(30, `m1 := x$ AND x10$;`), 1},
	{"a threshold", `q := w1 > 1000 OR q AND w1 > 400;`, `IF w1 >= 1001 THEN q := TRUE; ELSIF w1 < 400 THEN q := FALSE; END_IF;`, 2},
	{"twelve analogue inputs", `q := FALSE` + times(12, ` OR w$ > $00 AND w$ < $50`) + `;`, `q := NOT (TRUE` + times(12, ` AND (w$ <= $00 OR w$ >= $50)`) + `);`, 0},
	{"a sum that wraps", `out1 := w1 + w2; q := out1 > w1;`, `out1 := w1 + w2; q := w2 > 0;`, 1},
	{"arithmetic", `out1 := 3 * w1 + w2 - w1;`, `out1 := w2 + w1 * 2;`, 0},
	{"a product", `out1 := w1 * w2;`, `out1 := w2 * w1;`, 0},
	{"a preset from an input", `ton1(IN := a, PT := INT_TO_TIME(w1)); q := ton1.Q;`, `n1 := w1; ton1(PT := DINT_TO_TIME(n1), IN := a); q := ton1.Q AND a;`, 0},
	{"a scaled reading", `r1 := INT_TO_REAL(w1) * 0.25; q := r1 > 80.0;`, `q := w1 > 320;`, 0},
	{"reals that feed on themselves", `r1 := r1 * 0.9 + INT_TO_REAL(w1); q := r1 > 5.0;`, `r2 := r2 * 0.9 + INT_TO_REAL(w1); q := NOT NOT (r2 > 5.0);`, 0},
	{"a division by zero in one", `IF w1 = 0 THEN out1 := 0; ELSE out1 := 100 / w1; END_IF;`, `out1 := 100 / w1;`, 1},
	{"a division by zero in both", `out1 := 100 / w1;`, `out1 := (99 + 1) / w1;`, 0},
}

func TestPairs(t *testing.T) {
	for _, c := range pairs {
		t.Run(c.name, func(t *testing.T) {
			a, b := program(t, c.a), program(t, c.b)
			got, err := Equal(t.Context(), a, b, Options{})
			switch {
			case err != nil:
				t.Fatal(err)
			case c.scans == 0 && got.Verdict != Proved, c.scans != 0 && got.Verdict != Refuted:
				t.Fatalf("got %+v", got)
			case c.scans != 0:
				log := got.Counterexample.Log
				if scans := int64(log.Span()/testPeriod) + 1; scans != c.scans {
					t.Errorf("the counterexample takes %d scans, want %d", scans, c.scans)
				}
				if len(log.Rows) < 1000 && len(a.Tags().Inputs) == len(b.Tags().Inputs) && replays(t, b, log) != log.Span() {
					t.Error("the second program does not contradict the log's last row")
				}
			}
		})
	}
}
