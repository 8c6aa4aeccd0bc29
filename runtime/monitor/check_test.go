package monitor_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

// script writes a log of one group, G. Its words are changes, such as "P-a+"
// and "P-a-", and the seconds between them.
func script(words ...string) string {
	var log strings.Builder
	now := 0.0
	for word := range strings.FieldsSeq(strings.Join(words, " ")) {
		var seconds float64
		if _, err := fmt.Sscanf(word, "%g", &seconds); err == nil {
			now += seconds
		} else {
			fmt.Fprintf(&log, "%.3f,G-%s,%d\n", now, word[:len(word)-1], strings.Count(word[len(word)-1:], "+"))
		}
	}
	return log.String()
}

// A press goes down and up, and then an ejector goes out and back.
const (
	press = " 5 P-go+ 1 P-top- 2 P-low+ 1 P-go- 1 P-low- 2 P-top+ "
	eject = " 1 E-go+ 1 E-out+ 1 E-go- 1 E-out- "
	cycle = press + eject
)

func cycles(n int) string { return strings.Repeat(cycle, n) }

func altered(from, to string) string { return strings.Replace(cycle, from, to, 1) }

func TestAlarms(t *testing.T) {
	m := learn(t, script(cycles(40)))
	const later = " 400 clock+"
	for name, c := range map[string]struct {
		middle string
		want   []string
	}{
		"sound":                    {cycle, nil},
		"just within the slack":    {altered("2 P-low+", "3.4 P-low+"), nil},
		"just past the slack":      {altered("2 P-low+", "3.6 P-low+"), []string{"time G-P-low"}},
		"late in every cycle":      {strings.Repeat(altered("1 E-out+", "9 E-out+"), 9), []string{"time G-E-out"}},
		"late in two small steps":  {altered("1 E-out+ 1 E-go-", "2.4 E-out+ 2.4 E-go-"), []string{"time G-E-out"}},
		"wearing":                  {strings.Repeat(altered("2 P-low+", "2.5 P-low+"), 25), []string{"drift G-P-low"}},
		"slow now and then":        {strings.Repeat(altered("2 P-low+", "2.5 P-low+")+cycle, 25), nil},
		"a pulse out of turn":      {altered("2 P-low+", "1 P-top+ 0.2 P-top- 0.8 P-low+"), []string{"transition G-P-top"}},
		"a stuck signal":           {strings.Repeat(" 5 P-go+ 1 P-top- 3 P-go- 3 P-top+"+eject, 9), []string{"transition G-P-low"}},
		"a stuck last signal":      {strings.Repeat(" 5 P-go+ 3 P-low+ 1 P-go- 1 P-low- 2"+eject, 9), []string{"transition G-P-top"}},
		"two changes swapped":      {altered("2 P-low+ 1 P-go-", "2 P-go- 1 P-low+"), []string{"transition G-P-go"}},
		"swapped within the skew":  {altered("2 P-low+ 1 P-go-", "2 P-go- 0.05 P-low+ 1"), nil},
		"devices out of turn":      {eject + cycle, []string{"transition G-E-go"}},
		"a stop, and on again":     {altered("2 P-low+", "400 P-low+"), []string{"stall G-P-low"}},
		"two stops":                {strings.Repeat(altered("2 P-low+", "400 P-low+")+cycles(3), 2), []string{"stall G-P-low", "stall G-P-low"}},
		"one device stops":         {press + "1 E-go+ 3" + strings.Repeat(press+"4", 20) + " 1 E-out+ 1 E-go- 1 E-out-", []string{"stall G-E-out"}},
		"the same a shift later":   {altered("2 P-low+", "9 P-low+") + cycles(1900) + altered("2 P-low+", "9 P-low+"), []string{"time G-P-low", "time G-P-low"}},
		"a stop at the end":        {" 5 P-go+ 1 P-top-" + later, []string{"stall G-P-low"}},
		"a stop after a fault":     {" 5 P-go+ 3 P-low+" + later, []string{"transition G-P-top"}},
		"a silence short of stall": {" 5 P-go+ 1 P-top- 170 clock+", nil},
	} {
		t.Run(name, func(t *testing.T) {
			if !strings.HasSuffix(c.middle, "clock+") {
				c.middle += cycles(3)
			}
			wantVerdicts(t, check(t, m, script(cycles(3), c.middle)), c.want...)
		})
	}
}

func TestAlarmSaysWhatHappened(t *testing.T) {
	alarms := check(t, learn(t, script(cycles(5))), script(cycle, " 5 P-go+ 3 P-low+ 1 P-go- 400 clock+"))
	const want = `#1 24.000 transition: group G, device P, signal top
  seen      go_ON -> low_ON after 3 s
  expected  go_ON -> top_OFF within 1 s
  cause     top did not go off; it may be stuck on
  since     work has come to a stop`
	if len(alarms) != 1 || alarms[0].String() != want || alarms[0].Elapsed != 19 {
		t.Errorf("got %+v\nwant %s", alarms, want)
	}
}

// The slack of the paper's Table 4.
func TestSlackGrowsWithTheTime(t *testing.T) {
	for longest, slack := range map[float64]float64{15: 1.5, 16: 3, 30: 3, 31: 4} {
		m := learn(t, script(strings.Repeat(fmt.Sprint(" 1 P-a+ ", longest, " P-a-"), 5)))
		wantVerdicts(t, check(t, m, script(fmt.Sprint("P-a+ ", longest+slack-0.01, " P-a-"))))
		wantVerdicts(t, check(t, m, script(fmt.Sprint("P-a+ ", longest+slack+0.01, " P-a-"))), "time G-P-a")
	}
}

func TestOptions(t *testing.T) {
	m := learn(t, script(cycles(5)))
	with := func(options monitor.CheckOptions, log string) []monitor.Alarm {
		return checkLog(t, m, options, textLog(script(cycle, log))).Alarms()
	}
	wantVerdicts(t, with(monitor.CheckOptions{Slack: 50 * time.Millisecond}, altered("2 P-low+", "2.07 P-low+")), "time G-P-low")
	wantVerdicts(t, with(monitor.CheckOptions{Stall: 10 * time.Second}, "5 P-go+ 11 clock+"), "stall G-P-top")
	if _, err := monitor.NewChecker(m, monitor.CheckOptions{Drift: 2}); err == nil {
		t.Error("a drift of 2 was taken")
	}
}

func TestAWaitAsLongAsInLearningIsNoStall(t *testing.T) {
	m := learn(t, script(cycles(20), "900", cycles(20)))
	wantVerdicts(t, check(t, m, script(cycles(2), "901", cycle)))
	wantVerdicts(t, check(t, m, script(cycles(2), "100", cycle)), "time G-P-go")
	wantVerdicts(t, check(t, m, script(cycles(2), "1000", cycle)), "stall G-P-go")
}

func TestWaitsForAPersonRaiseFewAlarms(t *testing.T) {
	random, alarms := rand.New(rand.NewPCG(1, 0)), 0
	run := func(n int) string {
		var words []string
		for range n {
			words = append(words, fmt.Sprintf("%.3f", 20*random.ExpFloat64()), cycle)
		}
		return script(words...)
	}
	const trials = 40
	for range trials {
		alarms += len(check(t, learn(t, run(100)), run(100)))
	}
	if alarms > trials/5 {
		t.Errorf("%d alarms in %d sound runs", alarms, trials)
	}
}

func TestASignalThatNeverMovedInLearning(t *testing.T) {
	const listing = "P-go- P-top+ P-low- P-hot- "
	m := learn(t, script(listing, cycles(5)))
	wantVerdicts(t, check(t, m, script(listing, cycles(2))))
	wantVerdicts(t, check(t, m, script(listing, "1 P-hot+", cycles(2))), "transition G-P-hot")
}

func TestBranchDrifts(t *testing.T) {
	run := func(n, every int) string {
		var words []string
		for i := range n {
			bin := "S-good"
			if i%every == 0 {
				bin = "S-scrap"
			}
			words = append(words, "4 S-part+ 1", bin+"+ 1", bin+"- 1 S-part-")
		}
		return script(words...)
	}
	m := learn(t, run(2000, 10))
	wantVerdicts(t, check(t, m, run(2000, 5))) // beyond chance, but within 0.15
	wantVerdicts(t, check(t, m, run(30, 3)))   // beyond 0.15, but within chance
	alarms := check(t, m, run(600, 3))
	wantVerdicts(t, alarms, "drift G-S-scrap")
	if err := m.Accept(alarms[0]); err != nil {
		t.Fatal(err)
	}
	wantVerdicts(t, check(t, m, run(600, 3)))
}

// Each of 270 groups has a wait that is long one time in four, and about 100
// cycles a shift. In 13 of them it becomes three in four.
func TestDriftErrorRates(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(9, 0))
	factory := make([]line, 270)
	faults := make(map[int][]planted)
	for g := range factory {
		symbol := fmt.Sprintf("G%d-D-S", g)
		factory[g].moves = []move{{symbol, 1, 1}, {symbol, 0, 1}}
		if g < 13 {
			faults[g] = []planted{{kind: monitor.KindDrift}}
		}
	}
	const span, driftedSpan = 410 * time.Second, 810 * time.Second
	shifts, wrong, missed := scaled(2, 250), 0, 0
	for range shifts {
		m := learn(t, longForm(runFactory(factory, span, random, nil)))
		wrong += len(check(t, m, longForm(runFactory(factory, span, random, nil))))
		missed += len(faults)
		for _, a := range check(t, m, longForm(runFactory(factory[:len(faults)], driftedSpan, random, faults))) {
			if a.Kind == monitor.KindDrift {
				missed--
			}
		}
	}
	t.Logf("in %d shifts: %d false alarms, and %d of %d drifts missed", shifts, wrong, missed, shifts*len(faults))
	if wrong > shifts/50 || missed > shifts/50 {
		t.Error("that is more than one in fifty shifts")
	}
}

func TestAccept(t *testing.T) {
	const listing = "P-go- P-top+ P-low- P-cool- "
	for name, odd := range map[string]string{
		"a rare path":     altered("1 P-go-", "1 P-cool+ 20 P-cool- 1 P-go-"),
		"a long time":     altered("2 P-low+", "12 P-low+"),
		"a long stop":     altered("2 P-low+", "500 P-low+"),
		"slower for good": strings.Repeat(altered("2 P-low+", "2.5 P-low+"), 25),
	} {
		t.Run(name, func(t *testing.T) {
			m, log := learn(t, script(listing, cycles(20))), script(listing, cycles(2), odd, cycles(2))
			alarms := check(t, m, log)
			if len(alarms) != 1 {
				t.Fatalf("got %v", alarms)
			}
			var file strings.Builder
			if err := monitor.WriteAlarms(&file, alarms...); err != nil {
				t.Fatal(err)
			}
			if err := m.Accept(must(monitor.ReadAlarms(strings.NewReader(file.String()), "alarms"))[0]); err != nil {
				t.Fatal(err)
			}
			wantVerdicts(t, check(t, m, log))
			wantVerdicts(t, check(t, m, script(listing, cycle, altered("1 E-out+", "9 E-out+"))), "time G-E-out")
		})
	}
}

func TestAcceptRefuses(t *testing.T) {
	m := learn(t, script(cycles(5)))
	step := func(device string, to monitor.State, seconds float64) []monitor.Step {
		return []monitor.Step{{Link: monitor.Link{Device: device, From: "go_ON", To: to}, Seconds: seconds}}
	}
	for want, a := range map[string]monitor.Alarm{
		"no path":           check(t, m, script(cycle, "5 P-go+ 400 clock+"))[0],
		"no group":          {Group: "H", Path: step("P", "go_OFF", 1)},
		"no device":         {Group: "G", Path: step("Q", "go_OFF", 1)},
		"not of this model": {Group: "G", Path: step("P", "other_ON", 1)},
		"rising order":      {Group: "G", Path: step("P", "go_OFF", -1)},
	} {
		if err := learn(t, script(cycles(5))).Accept(a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// randomLog is any changes at all, of two devices.
func randomLog(t *rapid.T) string {
	symbols := rapid.SampledFrom([]string{"P-a", "P-b", "P-c", "E-a", "E-b"})
	waits := rapid.SampledFrom([]string{"0", "0.05", "0.2", "1", "1.1", "6", "40", "300"})
	words := []string{"P-a+ 1 P-a- 1 P-a+"}
	for range rapid.IntRange(0, 28).Draw(t, "length") {
		words = append(words, waits.Draw(t, "wait"), symbols.Draw(t, "symbol")+rapid.SampledFrom([]string{"+", "-"}).Draw(t, "value"))
	}
	return script(words...)
}

func TestALogShowsNothingUnknownToItsOwnModel(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		log := randomLog(r)
		for _, a := range check(t, learn(t, log), log) {
			// A device may well have stopped for good before the log ended.
			if a.Kind != monitor.KindStall {
				r.Fatalf("%v\n%s", a, log)
			}
		}
	})
}

func TestAnyAlarmCanBeAccepted(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		m := learn(t, randomLog(r))
		for _, a := range check(t, m, randomLog(r)) {
			if err := m.Accept(a); a.Acceptable() && err != nil {
				r.Fatalf("%v: %v", a, err)
			}
		}
	})
}
