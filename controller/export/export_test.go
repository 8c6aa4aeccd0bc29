package export_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/internal/rungs"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

const randomPrograms = 200

func ExampleStructuredText() {
	p := &logic.Program{Name: "fan", Period: 20 * time.Millisecond}
	door := p.Add(logic.Slot{Name: "door open", Address: tag.BitAt(tag.Input, 0)})
	fan := p.Add(logic.Slot{Name: "fan", Address: tag.BitAt(tag.Output, 0)})
	runOn := p.AddBlock("run_on", logic.TOF)
	p.Body = []logic.Stmt{logic.Rung{Comment: "The fan runs on.", Body: []logic.Stmt{
		logic.Call{Block: runOn, Args: []logic.Arg{{Pin: logic.IN, Value: door}, {Pin: logic.PT, Value: logic.TimeConst(90 * time.Second)}}},
		logic.Assign{To: fan, Value: p.Pin(runOn, logic.Q)},
	}}}
	_ = export.StructuredText(os.Stdout, p)
	// Output:
	// PROGRAM fan_program
	//   VAR (* inputs *)
	//     door_open AT %IX0.0 : BOOL; (* "door open" *)
	//   END_VAR
	//   VAR (* outputs *)
	//     fan AT %QX0.0 : BOOL;
	//   END_VAR
	//   VAR (* timers, counters and other blocks *)
	//     run_on : TOF;
	//   END_VAR
	//
	//   (* The fan runs on. *)
	//   run_on(IN := door_open, PT := T#1m30s);
	//   fan := run_on.Q;
	// END_PROGRAM
	//
	// CONFIGURATION Config0
	//   RESOURCE Res0 ON PLC
	//     TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
	//     PROGRAM instance0 WITH task0 : fan_program;
	//   END_RESOURCE
	// END_CONFIGURATION
}

func lowered(t *testing.T, name string, text []byte, documentOrder bool) *logic.Program {
	t.Helper()
	c, err := load.File(name, load.Options{FS: fstest.MapFS{name: {Data: text}}, DocumentOrder: documentOrder})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	p, err := c.Lower()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// difference runs two programs on the same random inputs. It pairs their tags
// by position, and checks that a log of the first would do for the second.
func difference(a, b *logic.Program) error {
	first, errA := logic.Compile(a)
	second, errB := logic.Compile(b)
	_, errWire := scan.Wire(second, b.Tags(), a.Tags())
	if err := errors.Join(errA, errB, errWire); err != nil {
		return err
	}
	if a.Period != b.Period || !slices.EqualFunc(a.Tags().All(), b.Tags().All(), func(x, y tag.Tag) bool { return x.Address == y.Address }) {
		return fmt.Errorf("%v at %v became %v at %v", a.Tags(), a.Period, b.Tags(), b.Period)
	}
	random, want, got := rand.New(rand.NewPCG(1, 2)), a.Tags().NewImage(), a.Tags().NewImage()
	for n := range 400 {
		i := random.IntN(len(want.In))
		if want.In[i] = random.Int64N(5) - 1; a.Tags().Inputs[i].IsBool() {
			want.In[i] &= 1
		}
		copy(got.In, want.In)
		now := time.Duration(n) * a.Period
		if err := errors.Join(first.Scan(now, want), second.Scan(now, got)); err != nil {
			return err
		}
		if !got.Equal(want) {
			return fmt.Errorf("scan %d gives %v, want %v", n, got, want)
		}
	}
	return nil
}

// checkReadsBack exports p in both forms, and returns the language of the XML.
func checkReadsBack(t *testing.T, p *logic.Program) export.Language {
	t.Helper()
	var text, project bytes.Buffer
	language, err := export.PLCopen(&project, p)
	if err = errors.Join(err, export.StructuredText(&text, p)); err != nil {
		t.Fatal(err)
	}
	for form, back := range map[string]*logic.Program{
		"text":               lowered(t, "a.st", text.Bytes(), false),
		"ladder by position": lowered(t, "a.xml", project.Bytes(), false),
		"ladder by document": lowered(t, "a.xml", project.Bytes(), true),
	} {
		if err := difference(p, back); err != nil {
			t.Fatalf("the %s differs: %v\n%s", form, err, &text)
		}
	}
	return language
}

func TestRandomProgramsReadBack(t *testing.T) {
	for seed := range uint64(randomPrograms) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if language := checkReadsBack(t, randomProgram(seed)); language != export.LD {
				t.Errorf("the body is %s, want a ladder", language)
			}
		})
	}
}

func TestWhatIsNoContactReadsBack(t *testing.T) {
	for body, want := range map[string]export.Language{
		"t(IN := go, PT := T#20ms * n); q := BOOL_TO_INT(t.Q);":                       export.LD,
		"t(IN := go, PT := T#1s / (ABS(n) + 9)); q := BOOL_TO_INT(t.Q);":              export.LD,
		"t(IN := go, PT := INT_TO_TIME(n) / 50); q := BOOL_TO_INT(t.Q);":              export.LD,
		"t(IN := go, PT := REAL_TO_TIME(r / 25.0)); q := BOOL_TO_INT(t.Q);":           export.LD,
		"t(IN := TRUE, PT := T#5s); q := TIME_TO_INT(t.ET);":                          export.LD,
		"t(IN := TRUE, PT := T#5s); q := REAL_TO_INT(TIME_TO_REAL(t.ET) * 100.0);":    export.LD,
		"q := TRUNC(INT_TO_REAL(n) * r) - (-n);":                                      export.LD,
		"IF n <> 0 THEN q := 100 / n; END_IF;":                                        export.LD,
		"IF n <> 0 THEN IF 7 / n > 2 THEN q := 7 MOD n; ELSE q := 0; END_IF; END_IF;": export.LD,
		"q := BOOL_TO_INT(n <> 0 AND 7 / n > 2);":                                     export.LD,
		"q := WORD_TO_INT(SHL(INT_TO_WORD(n), 2) AND 16#FF);":                         export.LD,
		"q := 0; WHILE q < n DO q := q + 2; IF go THEN EXIT; END_IF; END_WHILE;":      export.ST,
		"q := 0; REPEAT q := q + 2; UNTIL q > n END_REPEAT;":                          export.ST,
		"a[1] := n; FOR i := 3 TO 1 BY -1 DO q := (q + a[i]) MOD 7; END_FOR;":         export.ST,
		"c(CU := go, R := n = 3, PV := 70000); q := DINT_TO_INT(c.CV); u(IN := go); ": export.LD,
	} {
		array := ""
		if strings.Contains(body, "a[") {
			array = "a : ARRAY [1..3] OF INT := [4, 5, 6];"
		}
		source := `PROGRAM sample VAR go AT %IX0.0 : BOOL; n AT %IW0 : INT; q AT %QW0 : INT; END_VAR
			VAR t : TON; u : TP := (PT := T#1s); c : CTU_DINT; r : REAL := 1.5; i : INT; ` + array + " END_VAR " + body + " END_PROGRAM"
		t.Run(body, func(t *testing.T) {
			if got := checkReadsBack(t, lowered(t, "sample.st", []byte(source), false)); got != want {
				t.Errorf("the body is %s, want %s", got, want)
			}
		})
	}
}

func TestALadderSaysWhatItMakesOfADivisorOfZero(t *testing.T) {
	for divisor, want := range map[string]bool{"r": true, "2.0": false} {
		source := "PROGRAM p VAR r AT %ID0 : REAL; q AT %QD0 : REAL; END_VAR q := r / " + divisor + "; END_PROGRAM"
		var project strings.Builder
		_, err := export.PLCopen(&project, lowered(t, "p.st", []byte(source), false))
		if got := strings.Contains(project.String(), "Where a divisor is 0"); err != nil || got != want {
			t.Errorf("dividing by %s: the remark is there: %t (%v)", divisor, got, err)
		}
	}
}

func TestLaddersAreDrawnClearly(t *testing.T) {
	for seed := range uint64(randomPrograms) {
		p := randomProgram(seed)
		ladder, err := rungs.Flatten(iecname.Legalize(p))
		if err == nil {
			err = difference(p, ladder.Program)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		elements := ladder.Draw().Elements
		for i, e := range elements {
			if slices.ContainsFunc(elements[:i], func(other rungs.Element) bool { return other.Bounds.Overlaps(e.Bounds) }) {
				t.Fatalf("seed %d: %q at %v lies on another element", seed, e.Text, e.Bounds)
			}
			for _, in := range e.Inputs {
				for _, wire := range in.Wires {
					checkWire(t, wire, elements)
				}
			}
		}
	}
}

func checkWire(t *testing.T, wire rungs.Wire, elements []rungs.Element) {
	for i := 1; i < len(wire.Path); i++ {
		a, b := wire.Path[i-1], wire.Path[i]
		if a.X != b.X && a.Y != b.Y || b.X < a.X {
			t.Fatalf("the wire %v is not made of steps to the right, up and down", wire.Path)
		}
		for _, e := range elements {
			if r := e.Bounds; a.X < r.Max.X && b.X > r.Min.X && min(a.Y, b.Y) < r.Max.Y && max(a.Y, b.Y) > r.Min.Y {
				t.Fatalf("the wire %v runs through %q", wire.Path, e.Text)
			}
		}
	}
}

func TestUsersTextStaysTextInThePicture(t *testing.T) {
	p := randomProgram(1)
	p.Body = []logic.Stmt{logic.Rung{Comment: `<script>"a&b"</script>`, Body: p.Body}}
	var svg bytes.Buffer
	if err := export.LadderSVG(&svg, p); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &picture); err != nil || picture.Texts[0] != `<script>"a&b"</script>` {
		t.Errorf("the picture says %q (%v)", picture.Texts, err)
	}

	p.Body = []logic.Stmt{logic.While{Cond: logic.BoolConst(false)}}
	if err := export.LadderSVG(io.Discard, p); !errors.Is(err, rungs.ErrNotLadder) {
		t.Errorf("a loop gives %v", err)
	}
}
