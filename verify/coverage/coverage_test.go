package coverage_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/coverage"
)

const period = 20 * time.Millisecond

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func starter(body string) *logic.Program {
	return must(must(st.Read("starter.st", []byte(`PROGRAM starter
		VAR start AT %IX0.0 : BOOL; stop AT %IX0.1 : BOOL; overload AT %IX0.2 : BOOL; motor AT %QX0.0 : BOOL; END_VAR
		VAR run_on : TOF; state : INT; END_VAR `+body+` END_PROGRAM`), st.Options{})).Lower())
}

// logOf returns a log with a row each second, whose inputs are like "100".
func logOf(p *logic.Program, rows string) *tag.Recording {
	log := &tag.Recording{Tags: tag.Table{Inputs: p.Tags().Inputs}, Period: period}
	for i, row := range strings.Fields(rows) {
		in := []tag.Value{int64(row[0] - '0'), int64(row[1] - '0'), int64(row[2] - '0')}
		log.Append(tag.Row{Time: time.Duration(i) * time.Second, Image: tag.Image{In: in}})
	}
	return log
}

func ExampleUnseen() {
	p := starter(`motor := (start OR motor) AND NOT stop;`)
	log := logOf(p, "000 100 000 000 010 000") // start, stop and overload, each second
	unseen, _ := coverage.Unseen(context.Background(), p, []*tag.Recording{log})
	for _, s := range unseen {
		fmt.Println(s.Instruction)
	}
	// Output:
	// press overload
	// hold stop, then press start
}

func TestAnInputThatWasOnlyTriedAtRest(t *testing.T) {
	p := starter(`motor := (start OR motor) AND NOT stop;`)
	unseen := must(coverage.Unseen(t.Context(), p, []*tag.Recording{logOf(p, "000 001 101 111 011 010 110 010 000 100 000 010 000")}))
	if fmt.Sprint(unseen) != "[]" {
		t.Errorf("a log that tries everything leaves %v", unseen)
	}
	unseen = must(coverage.Unseen(t.Context(), p, []*tag.Recording{logOf(p, "010 011 111 110 010 000 100 000 000 010 000 000")}))
	if want := "{[{motor 1} {overload 1}] while motor is on, press overload}"; !strings.Contains(fmt.Sprint(unseen), want) {
		t.Errorf("%v lacks %s", unseen, want)
	}
}

// met runs every scan of a log under a watcher, and returns what it meets.
func met(p *logic.Program, unseen []model.Situation, log *tag.Recording) *model.Situation {
	w, m, image := must(coverage.NewWatcher(p, unseen)), must(logic.Compile(p)), p.Tags().NewImage()
	for now := time.Duration(0); now <= log.Span(); now += period {
		image.In = log.Rows[now/time.Second].In
		if s := w.Check(m, image.In); s != nil {
			return s
		}
		_ = m.Scan(now, image)
	}
	return nil
}

func TestWatcherIsSilentOnTheLogsThemselves(t *testing.T) {
	p := starter(`CASE state OF 0: IF start THEN state := 1; END_IF; 1: IF stop THEN state := 2; END_IF;
		2: IF NOT run_on.Q THEN state := 0; END_IF; END_CASE;
		run_on(IN := state = 1 AND NOT overload, PT := T#1.5s); motor := run_on.Q;`)
	random, alarms := rand.New(rand.NewPCG(1, 1)), 0
	some := func(rows int) *tag.Recording {
		var text strings.Builder
		for range rows {
			fmt.Fprintf(&text, "%03b ", random.IntN(8)&random.IntN(8))
		}
		return logOf(p, text.String())
	}
	for range 50 {
		log := some(12)
		unseen := must(coverage.Unseen(t.Context(), p, []*tag.Recording{log}))
		if s := met(p, unseen, log); s != nil {
			t.Fatalf("%v is called unseen, but the log has it", s)
		}
		if met(p, unseen, some(300)) != nil {
			alarms++
		}
	}
	if alarms < 45 {
		t.Errorf("only %d of 50 long logs met a situation that a short one lacked", alarms)
	}
}

func TestWatcher(t *testing.T) {
	p := starter(`motor := start;`)
	w := must(coverage.NewWatcher(p, []model.Situation{{When: []model.Fact{{Slot: "motor", Value: 1}, {Slot: "stop", Value: 1}}}}))
	m, inputs := must(logic.Compile(p)), []tag.Value{0, 1, 0}
	if n := testing.AllocsPerRun(10, func() { w.Check(m, inputs) }); n > 0 {
		t.Errorf("a check allocates %v times", n)
	}
	for _, when := range [][]model.Fact{nil, {{Slot: "pump"}}} {
		if _, err := coverage.NewWatcher(p, []model.Situation{{When: when}}); err == nil {
			t.Errorf("%v is accepted", when)
		}
	}
}
