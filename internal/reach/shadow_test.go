package reach_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/reach"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

const (
	period    = 20 * time.Millisecond
	tolerance = 100 * time.Millisecond
)

func program(t *testing.T, body string) controller.Controller {
	t.Helper()
	text := `PROGRAM p VAR a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; x AT %QX0.0 : BOOL; y AT %QX0.1 : BOOL; END_VAR
		VAR t1 : TON; t2 : TON; off : TOF; c : CTU; c2 : CTU; edge : R_TRIG; m : BOOL; n : INT; END_VAR ` + body + ` END_PROGRAM`
	loaded, err := load.File("p.st", load.Options{FS: fstest.MapFS{"p.st": {Data: []byte(text)}}})
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// plc scans a controller every 20 ms under inputs that change by chance.
func plc(t *testing.T, c controller.Controller, seed uint64, span time.Duration) (scans []tag.Image) {
	t.Helper()
	running, err := c.Start()
	random, image := rand.New(rand.NewPCG(seed, 0)), c.Tags().NewImage()
	for now := time.Duration(0); now <= span && err == nil; now += period {
		for i := range image.In {
			if now%(3*period) == 0 && random.IntN(25) == 0 {
				image.In[i] ^= 1
			}
		}
		err = running.Scan(now, image)
		scans = append(scans, image.Clone())
	}
	if err != nil {
		t.Fatal(err)
	}
	return scans
}

// follow samples the scans about every 10 ms, on a clock that starts at from,
// for as long as each says to go on.
func follow(t *testing.T, c controller.Controller, scans []tag.Image, from time.Duration, each func(*shadow.Tracker, tag.Row) bool) (*shadow.Tracker, []shadow.Disagreement) {
	t.Helper()
	search, err := reach.Explore(c)
	if err != nil {
		t.Fatal(err)
	}
	tracker, random := shadow.NewTracker(search, c.Tags(), period, tolerance), rand.New(rand.NewPCG(uint64(from), 0))
	var found []shadow.Disagreement
	for now := time.Duration(0); int((from+now)/period) < len(scans); now += time.Duration(8+random.IntN(5)) * time.Millisecond {
		row := tag.Row{Time: now, Image: scans[(from+now)/period]}
		if found = append(found, tracker.Observe(row)...); each != nil && !each(tracker, row) {
			break
		}
	}
	return tracker, found
}

var programs = map[string]string{
	"latch":         `x := (a OR x) AND NOT b; y := NOT x;`,
	"hidden toggle": `edge(CLK := a); m := m XOR edge.Q; x := m AND b; y := a;`,
	"counter":       `c(CU := a, R := c.Q AND b, PV := 12); x := c.Q; y := b;`,
	"two counters":  `c(CU := a, R := c.Q AND NOT a, PV := 7); x := c.Q; c2(CU := b, R := c2.Q AND NOT b, PV := 9); y := c2.Q;`,
	"delays":        `m := (a OR m) AND NOT t1.Q; t1(IN := m, PT := T#7s); x := m; off(IN := b, PT := T#1s); y := off.Q;`,
	"flasher":       `t1(IN := NOT t2.Q, PT := T#510ms); t2(IN := t1.Q, PT := T#730ms); x := t1.Q; y := x AND a;`,
	"hidden timer":  `t1(IN := NOT (x AND b), PT := T#3s); t2(IN := t1.Q, PT := T#4s); x := t2.Q; y := a;`,
	"idle count":    `edge(CLK := a); IF edge.Q THEN n := n + 1; END_IF; x := a; y := b;`,
}

// Whenever the tracker says that it has found the state, a controller in that
// state must do what the PLC goes on to do.
func TestFindsTheStateInMidCycle(t *testing.T) {
	for name, body := range programs {
		t.Run(name, func(t *testing.T) {
			c := program(t, body)
			for seed := range uint64(6) {
				scans, from := plc(t, c, seed, 120*time.Second), time.Duration(5000+3331*seed)*time.Millisecond
				tracker, wrong := follow(t, c, scans, from, nil)
				if s := tracker.Status(); len(wrong) > 0 || !s.Found || s.Restarts > 1 {
					t.Fatalf("seed %d: %+v %+v", seed, s, wrong)
				}

				var at time.Duration
				tracker, _ = follow(t, c, scans, from, func(tracker *shadow.Tracker, row tag.Row) bool {
					_, level := tracker.Controller()
					at = row.Time
					return !level || !tracker.Status().Found
				})
				running, _ := tracker.Controller()
				first, apart := int((from+at)/period), 0
				for i, want := range scans[first:min(first+250, len(scans))] {
					got := want.Clone()
					if err := running.Scan(at+time.Duration(i)*period+1, got); err != nil {
						t.Fatal(err)
					}
					if apart++; got.Equal(want) {
						apart = 0
					}
					if apart > int(tolerance/period) {
						t.Fatalf("seed %d: %d scans after the takeover it writes %v, not %v", seed, i, got.Out, want.Out)
					}
				}
			}
		})
	}
}

func TestReportsAWrongController(t *testing.T) {
	for _, test := range []struct{ name, old, new, output string }{
		{"latch", "AND NOT b", "AND NOT (b AND NOT a)", "x"},
		{"counter", "PV := 12", "PV := 11", "x"},
		{"counter", "PV := 12", "PV := 13", "x"},
		{"delays", "T#7s", "T#7.3s", "x"},
		{"delays", "T#7s", "T#6.7s", "x"},
		{"flasher", "T#730ms", "T#900ms", "x"},
		{"idle count", "y := b", "y := b OR edge.Q", "y"}, // a pulse far shorter than the tolerance
		{"idle count", "y := b", "y := FALSE", "y"},
	} {
		scans := plc(t, program(t, programs[test.name]), 1, 200*time.Second)
		tracker, found := follow(t, program(t, strings.Replace(programs[test.name], test.old, test.new, 1)), scans, 9*time.Second, nil)
		if len(found) == 0 || found[0].Output != test.output || tracker.Status().Disagreements != len(found) {
			t.Errorf("%s with %s: %+v", test.name, test.new, found)
		}
	}
}

// script returns scans of a, b, x and y, with each image held for a second.
func script(images ...[4]tag.Value) (scans []tag.Image) {
	for _, v := range images {
		scans = append(scans, slices.Repeat([]tag.Image{{In: v[:2], Out: v[2:]}}, 50)...)
	}
	return scans
}

func TestALastingDisagreementCountsOnce(t *testing.T) {
	tracker, found := follow(t, program(t, `x := a; y := b;`), script([4]tag.Value{}, [4]tag.Value{1, 0, 0, 0}, [4]tag.Value{1, 0, 0, 0}), 0, nil)
	if len(found) != 1 || found[0].ByPLC || found[0].Value != 1 || !slices.Equal(found[0].Inputs, []string{"a=1"}) {
		t.Errorf("got %+v", found)
	}
	if _, level := tracker.Controller(); level || tracker.Status().Agreeing != 0 {
		t.Errorf("it offers to take over: %+v", tracker.Status())
	}
}

func TestAgreementAloneIsNotAState(t *testing.T) {
	tracker, _ := follow(t, program(t, programs["counter"]), script([4]tag.Value{}, [4]tag.Value{1, 0, 0, 0}), 0, nil)
	if s := tracker.Status(); s.Found || !slices.Equal(s.Open, []string{"x"}) || s.Agreeing < tag.Seconds(time.Second) {
		t.Errorf("got %+v", s)
	}
}

func TestAGapStartsTheSearchAgain(t *testing.T) {
	c := program(t, programs["counter"])
	scans := plc(t, c, 2, 200*time.Second)
	tracker, _ := follow(t, c, scans[:3000], 0, nil)
	for i, image := range scans[4000:] {
		if found := tracker.Observe(tag.Row{Time: time.Duration(4000+i) * period, Image: image, AfterGap: i == 0}); found != nil {
			t.Fatal(found)
		}
	}
	if s := tracker.Status(); !s.Found || s.Agreeing != tag.Seconds(120*time.Second) {
		t.Errorf("got %+v", s)
	}
}

func TestAFaultIsADisagreement(t *testing.T) {
	_, found := follow(t, program(t, `IF a THEN x := 1 / n = 0; END_IF; y := x;`), script([4]tag.Value{}, [4]tag.Value{1, 0, 0, 0}), 0, nil)
	if len(found) != 1 || !strings.Contains(found[0].Fault, "division by zero") {
		t.Errorf("got %+v", found)
	}
}

type sealed struct{ controller.Controller }

func (sealed) Lower() (*logic.Program, error) { return nil, errors.New("it has no scan program") }

func TestAControllerWithNoProgramIsBelievedLater(t *testing.T) {
	c := sealed{program(t, programs["latch"])}
	changes := 0
	tracker, wrong := follow(t, c, plc(t, c, 1, 120*time.Second), 7*time.Second, func(tracker *shadow.Tracker, _ tag.Row) bool {
		changes = tracker.Status().Changes
		return !tracker.Status().Found
	})
	if len(wrong) > 0 || !tracker.Status().Found || changes < 16 {
		t.Errorf("%+v %+v", tracker.Status(), wrong)
	}
}
