package rules

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

const (
	starter = `motor := (button_start OR motor) AND NOT button_stop;`
	delayed = starter + `ton1(IN := motor, PT := T#4s); pump := ton1.Q;`
)

// Each construct must come out as it was written, presets and all.
func TestConstructsReadAsWritten(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"gate":      {`lamp := switch_a XOR switch_b;`, []string{"lamp := switch_a XOR switch_b"}},
		"latch":     {starter, []string{"motor := (button_start OR motor) AND NOT button_stop"}},
		"edge":      {`press(CLK := switch_a); horn := (press.Q OR horn) AND NOT button_b;`, []string{"(rising(switch_a) OR horn)"}},
		"on-delay":  {delayed, []string{"TON(motor, 4 s)"}},
		"off-delay": {`tof1(IN := switch_a, PT := T#2500ms); fan := tof1.Q;`, []string{"TOF(switch_a, 2.5 s)"}},
		"pulse":     {`tp1(IN := parts_a, PT := T#3s); gate := tp1.Q;`, []string{"TP(parts_a, 3 s)"}},
		"flasher": {
			`IF switch_a THEN number := (number + 1) MOD 40; ELSE number := 39; END_IF; lamp := switch_a AND number < 15;`,
			[]string{"FLASH(switch_a, on 0.3 s, off 0.5 s)"},
		},
		"counter": {`ctu1(CU := parts_a, R := button_b, PV := 7); full := ctu1.Q;`, []string{"CTU(count parts_a, reset button_b, preset 7)"}},
		"hysteresis": {
			`heater := (analog_t < 30 OR heater) AND analog_t < 70;`,
			[]string{"heater := (analog_t < 30 OR heater) AND analog_t < 70"},
		},
		"modules": {
			starter + `lamp := switch_a AND switch_b; flag1 := parts_idle;`,
			[]string{"Module 1: motor\n", "Module 2: lamp\n", "No rule reads these inputs: parts_idle."},
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := learn(t, Options{}, operate(t, c.source, 1, 30*time.Minute)).Program
			got := text(t, p)
			for _, want := range c.want {
				if !strings.Contains(got, want) {
					t.Errorf("want %q in\n%s", want, got)
				}
			}
			for _, v := range p.Verdicts {
				if v.Grade != recovered.Exact {
					t.Errorf("%s is %v", v.Output, v)
				}
			}
		})
	}
}

func TestFlawedLogsGiveTheSameRules(t *testing.T) {
	clean, other := operate(t, delayed, 1, 30*time.Minute), operate(t, delayed, 2, 10*time.Minute)
	for _, flaw := range []string{"jitter", "off-grid", "mid-cycle", "missed-pulses", "several", "short"} {
		t.Run(flaw, func(t *testing.T) {
			p := learn(t, Options{}, flawed(t, flaw, clean)...).Program
			if got := text(t, p); !strings.Contains(got, " 4 s") || p.Size() > 9 || edgeF1(t, p, other, 0) < 1 {
				t.Error(got)
			}
		})
	}
}

func TestAGlitchIsListedAndGetsNoRule(t *testing.T) {
	log := operate(t, starter, 1, time.Hour)
	rises := slices.IndexFunc(log.Rows[100:], func(r tag.Row) bool { return r.Out[0] == 0 }) + 100
	rises += slices.IndexFunc(log.Rows[rises:], func(r tag.Row) bool { return r.Out[0] == 1 })
	missPulse(log, rises-1, 0)
	p := learn(t, Options{}, log).Program
	v := p.Verdicts[0]
	want := []recovered.Exception{{Time: tag.Seconds(log.Rows[rises].Time), Rising: true, Came: true}}
	if p.Size() != 4 || v.Grade != recovered.Approximate || !slices.Equal(v.Exceptions, want) {
		t.Errorf("want only %v in\n%s", want, text(t, p))
	}
}

func TestAnUnrecordedInputIsNotExplained(t *testing.T) {
	log := operate(t, `lamp := switch_secret;`+starter, 1, 10*time.Minute)
	log.Tags.Inputs = log.Tags.Inputs[1:]
	for i := range log.Rows {
		log.Rows[i].In = log.Rows[i].In[1:]
	}
	p := learn(t, Options{}, log).Program
	if p.Verdicts[0].Grade != recovered.Unexplained || p.Verdicts[1].Grade != recovered.Exact || p.Size() > 6 {
		t.Error(text(t, p))
	}
}

func TestACycleWithAnUnrecordedStartKeepsInStep(t *testing.T) {
	log := operate(t, `
		press(CLK := sensor_c); tp1(IN := press.Q, PT := T#1s);
		CASE state OF
		0: IF button_go THEN state := 1; END_IF;
		1: IF sensor_a THEN state := 2; END_IF;
		2: IF sensor_b THEN state := 3; END_IF;
		3: IF press.Q THEN state := 4; END_IF;
		4: IF NOT tp1.Q THEN state := 1; END_IF;
		END_CASE;
		a := state = 1; b := state = 2; c := state = 3;`, 1, 20*time.Minute)
	for _, row := range log.Rows {
		row.In[tag.Index(log.Tags.Inputs, "button_go")] = 0
	}
	if p := learn(t, Options{}, log).Program; edgeF1(t, p, log, time.Minute) < 1 {
		t.Error(text(t, p))
	}
}

func TestARuleMendedOnTheHeldOutPartIsNotCalledExact(t *testing.T) {
	const guarded = `motor := (button_start OR motor) AND NOT button_stop AND NOT switch_door;`
	early, late := operate(t, starter+`flag1 := switch_door;`, 1, time.Hour), operate(t, guarded, 2, 5*time.Minute)
	early.Tags = late.Tags // the same names, at other addresses
	for _, row := range early.Rows {
		row.In[2] = 0 // the door is first opened in the last log
	}
	p := learn(t, Options{}, early, late).Program
	if v := p.Verdicts[0]; v.Grade != recovered.Unconfirmed || !v.Refitted || v.HeldOut.Agreement == 1 {
		t.Errorf("%+v", v)
	}
	if wrong := wrongOutputs(t, p, operate(t, guarded, 3, 10*time.Minute)); wrong != nil {
		t.Error(text(t, p))
	}
}

func TestLearningGoesOnFromAResult(t *testing.T) {
	const source = starter + `lamp := switch_a AND NOT button_rare;`
	early, late := operate(t, source, 1, 10*time.Minute), operate(t, source, 2, 10*time.Minute)
	for _, row := range early.Rows {
		row.In[3], row.Out[1] = 0, row.In[2]
	}
	first := learn(t, Options{Faultless: true}, early)
	p := learn(t, Options{Faultless: true, From: first}, early, late).Program
	// All of the new log is a test of the old rules.
	if v := p.Verdicts; v[0].Grade != recovered.Exact || v[0].HeldOut.Changes < 40 || v[1].Grade != recovered.Unconfirmed {
		t.Error(text(t, p))
	}
	if _, err := Learn(t.Context(), []*tag.Recording{late}, Options{From: first}); err == nil {
		t.Error("a result for other logs was taken")
	}
}

func TestRivalsFitTheLogAndDifferOffIt(t *testing.T) {
	log := operate(t, starter, 1, 10*time.Minute)
	// An operator who never presses both buttons leaves open which one wins.
	for _, row := range log.Rows {
		row.In[0] &^= row.In[1]
	}
	result := learn(t, Options{}, log)
	if len(result.Rivals) == 0 || len(result.Program.Verdicts[0].Doubts) != len(result.Rivals) {
		t.Fatal(text(t, result.Program))
	}
	unruly := operate(t, starter, 2, 2*time.Hour)
	for _, rival := range result.Rivals {
		if wrong := wrongOutputs(t, rival.Program, log); wrong != nil {
			t.Errorf("%s does not fit the log", rival.Reading)
		}
		if wrongOutputs(t, rival.Program, unruly) == nil && wrongOutputs(t, result.Program, unruly) == nil {
			t.Errorf("%s is the same program", rival.Reading)
		}
		if !strings.Contains(rival.Experiment, "button_start on") {
			t.Errorf("%s: the experiment is %q", rival.Reading, rival.Experiment)
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	log := operate(t, delayed+`ctu1(CU := pump, R := button_c, PV := 2); worn := ctu1.Q; fit := NOT worn;`, 1, 20*time.Minute)
	var models []string
	for _, workers := range []int{1, 5} {
		model, err := json.Marshal(learn(t, Options{Workers: workers}, log).Program)
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, string(model))
	}
	if models[0] != models[1] {
		t.Errorf("one worker:\n%s\nfive:\n%s", models[0], models[1])
	}
}

func TestAnEndedContextKeepsTheBestSoFar(t *testing.T) {
	log := operate(t, starter+`ctu1(CU := parts_a, R := button_c, PV := 4); full := ctu1.Q;`, 1, 20*time.Minute)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, err := Learn(ctx, []*tag.Recording{log}, Options{Progress: func(string) { stop() }})
	if err != nil {
		t.Fatal(err)
	}
	// The first round finds latches, but not counters.
	if v := result.Program.Verdicts; !result.Stopped || v[0].Grade != recovered.Exact || v[1].Grade == recovered.Exact {
		t.Error(text(t, result.Program))
	}
}

func TestAWordMayBeUnsigned(t *testing.T) {
	log := operate(t, `high := analog_level >= 70;`, 1, 10*time.Minute)
	for _, row := range log.Rows {
		row.In[0] *= 600
	}
	if p := learn(t, Options{}, log).Program; p.Verdicts[0].Grade != recovered.Exact {
		t.Error(text(t, p))
	}
}

func TestTinyLogs(t *testing.T) {
	log := operate(t, delayed, 1, 2*time.Minute)
	for rows := 1; rows < 12; rows++ {
		head := log.Slice(0, rows)
		if p := learn(t, Options{}, head).Program; wrongOutputs(t, p, head) != nil {
			t.Errorf("%d rows:\n%s", rows, text(t, p))
		}
	}
}

func TestBadLogsAreRefused(t *testing.T) {
	good := operate(t, starter, 1, time.Minute)
	slower, endless := *good, good.Slice(0, 1)
	slower.Period *= 2
	endless.Append(tag.Row{Time: 300 * 24 * time.Hour, Image: good.Rows[0].Image})
	for want, logs := range map[string][]*tag.Recording{
		"no log":              nil,
		"no rows":             {good.Slice(0, 0)},
		"another scan period": {good, &slower},
		"the limit of":        {endless},
	} {
		if _, err := Learn(t.Context(), logs, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkRows learns one program from a log, and from one ten times as long.
func BenchmarkRows(b *testing.B) {
	const source = delayed + `ctu1(CU := parts_a AND pump, R := button_c, PV := 4); full := ctu1.Q;`
	for _, hours := range []int{1, 10, 100} {
		b.Run(fmt.Sprintf("%dh", hours), func(b *testing.B) {
			log := operate(b, source, 1, time.Duration(hours)*time.Hour)
			for b.Loop() {
				learn(b, Options{Workers: 1}, log)
			}
			b.ReportMetric(float64(len(log.Rows)), "rows")
		})
	}
}
