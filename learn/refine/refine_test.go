package refine_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func plc(body string) controller.Controller {
	return must(st.Read("plc.st", []byte(`PROGRAM plc
		VAR start AT %IX0.0 : BOOL; stop AT %IX0.1 : BOOL; motor AT %QX0.0 : BOOL; END_VAR
		VAR run : BOOL; delay : TON; starts : CTU; END_VAR `+body+` END_PROGRAM`), st.Options{}))
}

// normalRun starts and stops the machine a few times, a second at a time.
func normalRun(c controller.Controller) []*tag.Recording {
	var holds []refine.Hold
	for i := range int64(5) {
		for _, in := range [][]tag.Value{{0, 0}, {1, 0}, {0, 0}, {0, 1}} {
			holds = append(holds, refine.Hold{Inputs: in, Scans: 40 + 7*i})
		}
	}
	return []*tag.Recording{must(refine.Blackbox(c).Run(context.Background(), holds))}
}

func equal(a, b controller.Controller) verify.Verdict {
	return must(verify.Equal(context.Background(), must(a.Lower()), must(b.Lower()), verify.Options{})).Verdict
}

const starter = `motor := (start OR motor) AND NOT stop;`

func ExampleRun() {
	lost := plc(starter)
	result, _ := refine.Run(context.Background(), refine.Blackbox(lost), nil, refine.Options{})
	fmt.Println(result.Ending, equal(result.Model, lost))
	// Output: agrees proved
}

// Each of these looks like a plain starter in its normal run.
func TestFindsWhatTheLogHides(t *testing.T) {
	for name, body := range map[string]string{
		"stop wins":     starter,
		"start wins":    `motor := start OR motor AND NOT stop;`,
		"a time limit":  `run := (start OR run) AND NOT stop; delay(IN := run, PT := T#45s); motor := run AND NOT delay.Q;`,
		"a start limit": `starts(CU := start, PV := 12); motor := (start OR motor) AND NOT stop AND NOT starts.Q;`,
	} {
		t.Run(name, func(t *testing.T) {
			lost := plc(body)
			got, err := refine.Run(t.Context(), refine.Blackbox(lost), normalRun(lost), refine.Options{})
			if err != nil || got.Ending != refine.Agrees || equal(got.Model, lost) != verify.Proved {
				t.Fatalf("%s after %d rounds, %v", got.Ending, len(got.Rounds), err)
			}
		})
	}
}

func TestALogThatTheTargetContradictsIsReplaced(t *testing.T) {
	lost := plc(starter)
	logs := normalRun(lost)
	logs[0].Name = "glitch.csv"
	logs[0].Rows[6].Out[0] ^= 1
	got, err := refine.Run(t.Context(), refine.Blackbox(lost), logs, refine.Options{})
	if err != nil || got.Ending != refine.Agrees || equal(got.Model, lost) != verify.Proved {
		t.Fatalf("%s after %d rounds, %v", got.Ending, len(got.Rounds), err)
	}
}

func TestTheBudgetIsKept(t *testing.T) {
	lost := plc(starter)
	got, err := refine.Run(t.Context(), refine.Blackbox(lost), normalRun(lost), refine.Options{Budget: 30 * time.Second})
	if err != nil || got.Ending != refine.Spent || got.PlantTime != 30*time.Second {
		t.Errorf("%s after %v, %v", got.Ending, got.PlantTime, err)
	}
}

func TestAnInterruptKeepsTheBestModel(t *testing.T) {
	lost := plc(starter)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	logs, saves := 0, 0
	got, err := refine.Run(ctx, refine.Blackbox(lost), normalRun(lost), refine.Options{
		OnLog:   func(*tag.Recording) error { logs++; interrupt(); return nil },
		OnRound: func(refine.Round, *refine.Result) error { saves++; return nil },
	})
	if !errors.Is(err, context.Canceled) || got.Ending != refine.Stopped || got.Model == nil || logs == 0 || saves == 0 {
		t.Errorf("%s with %d logs and %d saves, %v", got.Ending, logs, saves, err)
	}
}

func TestALogOfAnotherMachineIsRefused(t *testing.T) {
	logs := normalRun(plc(starter))
	logs[0].Tags.Inputs = []tag.Tag{logs[0].Tags.Inputs[0], must(tag.Parse("halt AT %IX0.1"))}
	if _, err := refine.Run(t.Context(), refine.Blackbox(plc(starter)), logs, refine.Options{}); err == nil || !strings.Contains(err.Error(), `"stop AT %IX0.1"`) {
		t.Errorf("got %v", err)
	}
}
