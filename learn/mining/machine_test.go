package mining_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/learn/mining"
	"github.com/understudy-plc/understudy/learn/splitminer"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

const period = 10 * time.Millisecond

// logOf writes a log of the inputs a to f and the outputs X to Z. A number in the
// script waits so many scans, and "a+" or "X-" is a change.
func logOf(script string) *tag.Recording {
	log := &tag.Recording{Name: "test.csv", Period: period}
	for i, name := range "abcdef" {
		log.Tags.Inputs = append(log.Tags.Inputs, tag.Tag{Name: string(name), Address: tag.BitAt(tag.Input, i)})
	}
	for i, name := range "XYZ" {
		log.Tags.Outputs = append(log.Tags.Outputs, tag.Tag{Name: string(name), Address: tag.BitAt(tag.Output, i)})
	}
	row := tag.Row{Image: log.Tags.NewImage()}
	for _, word := range strings.Fields(script) {
		var scans int
		if _, err := fmt.Sscanf(word, "%d", &scans); err == nil {
			log.Append(row)
			row.Time += time.Duration(scans) * period
		} else if on := tag.Bool(word[1] == '+'); word[0] >= 'a' {
			row.In[word[0]-'a'] = on
		} else {
			row.Out[word[0]-'X'] = on
		}
	}
	log.Append(row)
	return log
}

// cycles repeats what a function writes, with each "~" a random wait.
func cycles(seed uint64, n int, cycle func(*rand.Rand) string) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var script []string
	for range n {
		for _, word := range strings.Fields(cycle(random)) {
			if word == "~" {
				word = fmt.Sprint(5 + random.IntN(60))
			}
			script = append(script, word)
		}
	}
	return " " + strings.Join(script, " ") + " "
}

func always(script string) func(*rand.Rand) string { return func(*rand.Rand) string { return script } }

// replay returns the scans in which the outputs differ, and the surprises.
func replay(t *testing.T, c *dream.Controller, log *tag.Recording, observers ...scan.Observer) (differing int64, surprises int) {
	t.Helper()
	running, err := c.Start()
	if err != nil {
		t.Fatal(err)
	}
	r, err := scan.NewReplay(running, c.Tags(), c.Period(), log.Stream())
	if err != nil {
		t.Fatal(err)
	}
	r.Observers = observers
	result, err := r.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result.Differing, running.(*dream.Instance).Surprises()
}

// stroke extends a cylinder from sensor a to sensor b, waits a second, and
// retracts it. c is the start button.
const stroke = "~ c+ X+ ~ a- ~ c- ~ b+ 100 X- ~ b- ~ a+"

func TestMachines(t *testing.T) {
	selected := false
	for _, c := range []struct {
		name, reset, start string
		cycle              func(*rand.Rand) string
	}{
		{"a steady delay", "c=1", "a+", always(stroke)},
		{"a start that never recurs", "c=1", "a+ 30 f+ Z+ 12 f- 50 Y+", always(stroke)},
		{"a start while a timer runs", "c=1", "b+ X+ 37 X- 9 b- 9 a+", always(stroke)},
		{"a reset that is a delayed output", "X=1", "", always("50 X+ ~ a+ X- ~ a-")},
		{"a sequence of timers alone", "X=1", "Z+", always("40 Z- X+ 300 X- Y+ 1 Y- Z+")},
		{"an input while a timer runs", "a=1", "", func(r *rand.Rand) string {
			n := 1 + r.IntN(98)
			return fmt.Sprint("~ a+ ", n, " b+ ", 100-n, " X+ ~ a- X- ~ b-")
		}},
		{"an input that races a timer", "a=1", "", func(r *rand.Rand) string {
			return []string{"~ a+ X+ ~ b+ X- ~ b- a-", "~ a+ X+ 80 X- Y+ ~ a- Y-"}[r.IntN(2)]
		}},
		{"a sensor that is remembered", "a=1", "", func(r *rand.Rand) string {
			return []string{"~ a+ ~ b+ ~ b- ~ c+ X+ ~ c- X- ~ a-", "~ a+ ~ c+ Y+ ~ c- Y- ~ a-"}[r.IntN(2)]
		}},
		{"a switch that was set in an earlier cycle", "a=1", "", func(r *rand.Rand) string {
			script := map[bool]string{true: "~ a+ X+ ~ a- X-", false: "~ a+ Y+ ~ a- Y-"}[selected]
			if r.IntN(3) == 0 {
				selected = !selected
				script += map[bool]string{true: " ~ f+", false: " ~ f-"}[selected]
			}
			return script
		}},
		{"a choice by the length of a pulse", "a=1", "", func(r *rand.Rand) string {
			return []string{"~ a+ 30 b+ 40 b- X+ ~ a- X-", "~ a+ 30 b+ 55 b- Y+ ~ a- Y-"}[r.IntN(2)]
		}},
		{"concurrent sensors", "X=1", "", func(r *rand.Rand) string {
			return "50 X+ " + []string{"~ a+ ~ b+", "~ b+ ~ a+"}[r.IntN(2)] + " ~ c+ X- ~ a- b- c-"
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			model := learn(t, mining.Options{Reset: c.reset, Seed: 1}, logOf(c.start+cycles(1, 40, c.cycle)))
			selected = false
			if differing, surprises := replay(t, model, logOf(c.start+cycles(2, 100, c.cycle))); differing > 0 || surprises > 0 {
				t.Errorf("%d scans differ, with %d surprises", differing, surprises)
			}
		})
	}
}

func TestUnexpectedInputs(t *testing.T) {
	model := learn(t, mining.Options{Reset: "c=1"}, logOf("a+"+cycles(1, 10, always(stroke))))
	for _, c := range []struct {
		name, cycle string
		surprises   int
	}{
		{"two changes in one scan", "9 c+ X+ 9 a- c- 9 b+ 100 X- 9 b- 9 a+", 0},
		{"two changes in the other order", "9 c+ X+ 9 c- 9 a- 9 b+ 100 X- 9 b- 9 a+", 1},
		{"a dropout while a timer runs", "9 c+ X+ 9 a- 9 c- 9 b+ 30 b- 1 b+ 69 X- 9 b- 9 a+", 1},
		{"a contact that bounces as it closes", "9 c+ X+ 9 a- 9 c- 9 b+ 1 b- 1 b+ 100 X- 9 b- 9 a+", 1},
		{"a pulse on an input that never changed", "9 c+ X+ 9 a- 9 f+ 9 c- 9 b+ 50 f- 50 X- 9 b- 9 a+", 1},
		{"such an input stays on", "9 f+ 9 c+ X+ 9 a- 9 c- 9 b+ 100 X- 9 b- 9 a+", 1},
		{"a button that is pressed early, and held", "9 c+ X+ 9 a- 9 c- 9 b+ 100 X- 9 c+ 9 b- 9 a+ X+ 9 a- 9 c- 9 b+ 100 X- 9 b- 9 a+", 1},
		{"a sensor misses its pulse", "9 c+ X+ 18 c- 9 b+ 100 X- 9 b-", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			log := logOf("a+" + cycles(2, 1, always(stroke)) + c.cycle + cycles(3, 3, always(stroke)))
			if differing, surprises := replay(t, model, log); differing > 0 || surprises != c.surprises {
				t.Errorf("%d scans differ, with %d surprises; want 0 and %d", differing, surprises, c.surprises)
			}
		})
	}
}

func TestDeadSensorDoesNotOverflowTheTank(t *testing.T) {
	b := open(t, "tank-1")
	fault, err := plant.ParseFault("MLS:stuck-off@30s")
	if err != nil {
		t.Fatal(err)
	}
	got, err := b.Compare(t.Context(), b.reference, learn(t, mining.Options{}, b.record(t, 1)), scenarios.Options{Setup: scenarios.Setup{Faults: []plant.Fault{fault}}})
	if err != nil || got.First != nil || got.Run.Unexpected == 0 {
		t.Errorf("mismatch %+v, %d surprises, %v", got.First, got.Run.Unexpected, err)
	}
}

// TestStartAnywhere replays the tank's log from each row of a cycle. The
// controller cannot know how often the tank has filled, but it must by the next reset.
func TestStartAnywhere(t *testing.T) {
	log := open(t, "tank-3").record(t, 1)
	model := learn(t, mining.Options{Seed: 1}, log)
	for from := 20; from < 36; from++ {
		running, err := model.Start()
		if err != nil {
			t.Fatal(err)
		}
		image := log.Tags.NewImage()
		for i, row := range log.Rows[from : from+60] {
			copy(image.In, row.In)
			if err := running.Scan(row.Time, image); err != nil {
				t.Fatal(err)
			}
			if i >= 16 && !slices.Equal(image.Out, row.Out) {
				t.Fatalf("started at row %d, the outputs are still wrong %d rows later", from, i)
			}
		}
	}
}

func TestChosenReset(t *testing.T) {
	// b is pulsed ten times a cycle, and f now and then.
	log := logOf(cycles(1, 30, func(r *rand.Rand) string {
		return strings.Repeat("~ b+ Y+ ~ b- Y- ", 10) + "~ a+ ~ a- X+ ~ c+ X- ~ c-" + []string{" ~ f+ ~ f-", "", "", "", "", "", "", ""}[r.IntN(8)]
	}))
	c := learn(t, mining.Options{Epochs: 1}, log)
	if traces := c.Design().Evidence.Traces; traces != 29 {
		t.Errorf("the reset %v cuts %d traces, not one a cycle", c.Design().Reset, traces)
	}
}

func TestNothingIsLearnedAcrossAGap(t *testing.T) {
	log := logOf("a+" + cycles(1, 3, always(stroke)) + "9 c+ X+ 500 a- c- b+ X- 9 b- 9 a+" + cycles(2, 3, always(stroke)))
	log.Rows[3*7+2].AfterGap = true
	if d := learn(t, mining.Options{Reset: "c=1"}, log).Design(); d.Evidence.Traces != 5 || len(d.Activities) != 8 {
		t.Errorf("%d traces with %d activities, want 5 and 8", d.Evidence.Traces, len(d.Activities))
	}
}

func TestWarnings(t *testing.T) {
	chance := func(r *rand.Rand) string { return []string{"9 a+ X+ 9 a- X-", "9 a+ Y+ 9 a- Y-"}[r.IntN(2)] }
	for want, c := range map[string]struct {
		script     string
		thresholds *splitminer.Options
	}{
		"only 2 complete cycles":     {script: cycles(1, 3, always("9 a+ X+ 9 a- X-"))},
		"1 of the outputs' 2 delays": {script: cycles(1, 9, always("9 a+ ~ X+ 9 a- X-"))},
		"choices wrong":              {script: cycles(1, 9, chance)},
		"only 9 of 10 traces fit":    {cycles(1, 9, always("9 a+ X+ 9 b+ 9 b- 9 a- X-")) + "9 a+ X+ 9 a- X- 9 a+", &splitminer.Options{Eta: 1}},
	} {
		var warnings string
		learn(t, mining.Options{Reset: "a=1", Thresholds: c.thresholds, Epochs: 2, Warn: func(m string) { warnings += m + "\n" }}, logOf(c.script))
		if !strings.Contains(warnings, want) {
			t.Errorf("no warning %q in:\n%s", want, warnings)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ reset, script, want string }{
		{"a", "", `the reset "a" is not a tag and the value`},
		{"a=2", "", "is not a tag and the value"},
		{"q=1", "", `the reset names "q", which is not a Boolean tag`},
		{"%IX0.1=true", "9 a+ 9 a-", "test.csv: the reset b=1 never occurs in the log"},
		{"a=1", "9 a+ 9 a-", "no cycle is complete"},
		{"", "9 a+ 9 a-", "no change occurs twice"},
		{"", "9 a+ 9 a- 9 a+", "no output changes within a cycle"},
	} {
		if _, err := mining.Learn(t.Context(), []*tag.Recording{logOf(c.script)}, mining.Options{Reset: c.reset}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestEndOfContext(t *testing.T) {
	logs := []*tag.Recording{open(t, "tank-2").record(t, 1)}
	for at, wantErr := range map[string]error{"mining": context.Canceled, "training: epoch 2": nil} {
		ctx, cancel := context.WithCancel(t.Context())
		var warning string
		c, err := mining.Learn(ctx, logs, mining.Options{Warn: func(message string) { warning += message }, Progress: func(message string) {
			if strings.HasPrefix(message, at) {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, wantErr) || err == nil && c.Design().Evidence.Training.Epochs > 2 || strings.Contains(warning, "stopped early") != (err == nil) {
			t.Errorf("stopped at %q: %v, with the warning %q", at, err, warning)
		}
	}
}

// TestAnyLog learns from noise, which must give a controller that runs.
func TestAnyLog(t *testing.T) {
	noise := func(r *rand.Rand) string {
		return fmt.Sprintf("%d %c%c %c%c", 1+r.IntN(3), "abcX"[r.IntN(4)], "+-"[r.IntN(2)], "aXY"[r.IntN(3)], "+-"[r.IntN(2)])
	}
	for seed := range uint64(30) {
		model := learn(t, mining.Options{Epochs: 1}, logOf(cycles(seed, 50, noise)), logOf("d+"+cycles(seed+100, 20, noise)))
		if _, surprises := replay(t, model, logOf(cycles(seed+200, 200, noise))); surprises == 0 {
			t.Error("other noise was no surprise")
		}
	}
}

func ExampleLearn() {
	// A cylinder goes out when c is pressed, and back a second after it reaches b.
	log := logOf("a+" + strings.Repeat(" 90 c+ X+ 5 a- 9 c- 30 b+ 100 X- 5 b- 40 a+", 5))
	c, _ := mining.Learn(context.Background(), []*tag.Recording{log}, mining.Options{Reset: "c=1"})
	for _, d := range c.Design().Delays {
		fmt.Println(c.Net().Transitions[d.Output].Name, "comes", time.Duration(d.Time), "after", c.Net().Transitions[d.After].Name)
	}
	// Output:
	// X=1 comes 0s after c=1
	// X=0 comes 1s after b=1
}
