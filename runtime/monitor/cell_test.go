package monitor_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/monitor"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// recordCell runs the cell, with its settings changed by pairs of old and new text.
func recordCell(t testing.TB, seed uint64, d time.Duration, faults []string, changes ...string) *tag.Recording {
	t.Helper()
	s := must(scenarios.Open("cell"))
	reference := must(s.Reference(load.Options{}))
	if len(changes) > 0 {
		text := string(must(scenarios.Files("cell"))[0].Text)
		s = must(scenarios.Parse("cell.yaml", []byte(strings.NewReplacer(changes...).Replace(text))))
	}
	options := scenarios.Options{Setup: scenarios.Setup{Seed: seed}, Duration: d}
	for _, f := range faults {
		options.Faults = append(options.Faults, must(plant.ParseFault(f)))
	}
	recording, _, err := s.Record(t.Context(), reference, options)
	if err != nil {
		t.Fatal(err)
	}
	return recording
}

var cellModel struct {
	sync.Once
	*monitor.Model
}

// learnCell returns the model of four sound hours, with groups and devices as
// the learner proposes them.
func learnCell(t testing.TB) *monitor.Model {
	cellModel.Do(func() {
		cellModel.Model = learnLog(t, monitor.LearnOptions{}, rowsOf(recordCell(t, 1, 4*time.Hour, nil)))
	})
	return cellModel.Model
}

func rowsOf(r *tag.Recording) *monitor.Log { return monitor.NewRowLog(r.Stream(), "rows") }

func checkCell(t testing.TB, seed uint64, d time.Duration, faults ...string) []monitor.Alarm {
	t.Helper()
	return checkLog(t, learnCell(t), monitor.CheckOptions{}, rowsOf(recordCell(t, seed, d, faults))).Alarms()
}

func TestCellSoundRunsRaiseNothing(t *testing.T) {
	t.Parallel()
	for seed := uint64(2); seed < 12; seed++ {
		if alarms := checkCell(t, seed, scaled(20*time.Minute, 8*time.Hour)); len(alarms) > 0 {
			t.Errorf("seed %d: %v", seed, alarms)
		}
	}
}

// firstTime returns when a tag first takes a value after a given time.
func firstTime(r *tag.Recording, name string, value tag.Value, after time.Duration) time.Duration {
	at := tag.Index(r.Tags.All(), name)
	for i, row := range r.Rows[1:] {
		if row.Time > after && row.At(at) == value && r.Rows[i].At(at) != value {
			return row.Time
		}
	}
	panic(name + " never changes so")
}

// The rows of the paper's Table 4, but for the drift of row 6.
func TestCellPaperTable(t *testing.T) {
	t.Parallel()
	const seed = 5
	sound := recordCell(t, seed, 3*time.Minute, nil)
	for _, c := range []struct {
		row          int
		fault, after string // it begins a second after that tag comes on
		kind         monitor.Kind
		seen         string
	}{
		{1, "PrtLDR_PRT_CHK:stuck-on", "PrtLDR_BACKWARD", monitor.KindTransition, "ADV_OFF -> PRT_CHK_ON"},
		{2, "DCLAMP_OpSen1:stuck-on", "RBT1_PRT_PICK", monitor.KindTransition, "CLOSE_ON -> OpSen2_OFF"},
		{3, "DCLAMP_OPEN:slow=3", "DCHA_FORWARD", monitor.KindTime, " took "},
		{4, "RBT1_1ST_WORK_COMP:stuck-off", "RBT1_PRT_MOVE", monitor.KindTransition, "PRT_MOVE_ON -> 1ST_WORK_COMP_OFF"},
		{5, "PrtLDR_FORWARD:dead", "DCHA_BACKWARD", monitor.KindStall, "the last of PrtLDR was FORWARD_ON"},
		{7, "PrtLDR_RET:stuck-off", "RBT2_SEAL", monitor.KindTransition, "-> RET_OFF"},
		{8, "RBT1_HOME_POS:stuck-on", "RBT1_PRT_MOVE", monitor.KindTransition, "-> HOME_POS_ON"},
		{9, "PrtLDR_BACKWARD:slow=2", "PrtLDR_BACKWARD", monitor.KindTime, "ADV_OFF -> RET_ON took "},
		{10, "DCLAMP_ClsSen1:stuck-off", "PrtLDR_FORWARD", monitor.KindTransition, "OpSen2_OFF -> ClsSen2_ON"},
		{11, "RBT1_PRT_PICK:dead", "DCHA_BACKWARD", monitor.KindStall, "the last of RBT1 was PRT_PICK_ON"},
		{12, "RBT1_PRT_MOVE:slow=1.5", "RBT1_PRT_MOVE", monitor.KindTime, "PRT_MOVE_ON -> 2ND_WORK_COMP_ON took "},
	} {
		fault := fmt.Sprint(c.fault, "@", firstTime(sound, c.after, 1, 0)+time.Second)
		symbol, _, _ := strings.Cut(fault, ":")
		alarms := checkCell(t, seed, 8*time.Minute, fault)
		if len(alarms) != 1 || alarms[0].Kind != c.kind || alarms[0].Symbol != symbol || !strings.Contains(alarms[0].Seen, c.seen) {
			t.Errorf("row %d, %s: want one %s alarm that saw %q, got %v", c.row, fault, c.kind, c.seen, alarms)
		}
	}
}

// Row 6: seven parts in thirty come after the short wait, not one in two.
func TestCellDrift(t *testing.T) {
	t.Parallel()
	log := recordCell(t, 2, 5*time.Hour, nil, "short_share: 0.5", "short_share: 0.23")
	alarms := checkLog(t, learnCell(t), monitor.CheckOptions{}, rowsOf(log)).Alarms()
	if len(alarms) != 1 || alarms[0].Kind != monitor.KindDrift || alarms[0].Symbol != "PrtLDR_PRT_CHK" {
		t.Fatalf("want one drift of PrtLDR_PRT_CHK, got %v", alarms)
	}
	t.Log(alarms[0])
}

// tally is how a set of faults fared.
type tally struct{ faults, found, device, signal, single int }

func (s *tally) add(t *testing.T, fault string, alarms []monitor.Alarm) {
	symbol, _, _ := strings.Cut(fault, ":")
	device, _, _ := strings.Cut(symbol, "_")
	count := func(n *int, ok bool) {
		if ok {
			*n++
		}
	}
	rightDevice := len(alarms) > 0
	for _, a := range alarms {
		rightDevice = rightDevice && a.Device == device
	}
	s.faults++
	count(&s.found, len(alarms) > 0)
	count(&s.device, rightDevice)
	count(&s.signal, len(alarms) > 0 && alarms[0].Symbol == symbol)
	count(&s.single, len(alarms) == 1)
	if !rightDevice {
		t.Errorf("%s: want alarms for %s alone, got %v", fault, device, alarms)
	} else if len(alarms) > 1 || alarms[0].Symbol != symbol {
		t.Logf("%s: %v", fault, alarms)
	}
}

func (s tally) String() string {
	return fmt.Sprintf("%d faults: %d found, %d on the right device, %d on the right signal, %d with one alarm",
		s.faults, s.found, s.device, s.signal, s.single)
}

// Every sensor is stuck on, stuck off and made to chatter, and every actuator
// is killed, each from a moment drawn at random.
func TestCellFaults(t *testing.T) {
	t.Parallel()
	tags := must(scenarios.Open("cell")).Tags()
	var faults []string
	for _, sensor := range tags.Inputs {
		faults = append(faults, sensor.Name+":stuck-on", sensor.Name+":stuck-off", sensor.Name+":chatter")
	}
	for _, actuator := range tags.Outputs {
		faults = append(faults, actuator.Name+":dead")
	}
	var score tally
	random := rand.New(rand.NewPCG(1, 1))
	for round := range scaled(1, 10) {
		for _, fault := range faults {
			from := time.Duration(1+random.IntN(120_000)) * time.Millisecond
			fault = fmt.Sprint(fault, "@", from)
			score.add(t, fault, checkCell(t, uint64(100+round), from+scaled(7*time.Minute, 20*time.Minute), fault))
		}
	}
	t.Log(score)
}

// A fault that is there before the log begins shows in no transition.
func TestCellFaultsFromTheStart(t *testing.T) {
	t.Parallel()
	var score tally
	for _, sensor := range must(scenarios.Open("cell")).Tags().Inputs {
		for _, fault := range []string{sensor.Name + ":stuck-on", sensor.Name + ":stuck-off"} {
			score.add(t, fault, checkCell(t, 2, 5*time.Minute, fault))
		}
	}
	t.Log(score)
}

// strokes are the actuators that move something, with the seconds that it takes.
var strokes = []struct {
	actuator string
	seconds  float64
}{
	{"PrtLDR_FORWARD", 4}, {"PrtLDR_BACKWARD", 4}, {"RBT1_PRT_PICK", 5}, {"RBT1_PRT_MOVE", 16}, {"RBT1_RET_HOME", 4},
	{"DCLAMP_CLOSE", 1.5}, {"DCLAMP_OPEN", 1.5}, {"RBT2_APPROACH", 3}, {"RBT2_SEAL", 8}, {"RBT2_RET_HOME", 4},
	{"DCHA_FORWARD", 5}, {"DCHA_BACKWARD", 5},
}

// Each stroke is made longer, and then is either late at once or found to drift.
func TestCellSlowdowns(t *testing.T) {
	t.Parallel()
	for _, band := range []struct {
		least, most float64 // seconds longer
		run         time.Duration
		strokes     int
	}{{3.7, 40, 6 * time.Minute, len(strokes)}, {1, 2.5, 45 * time.Minute, scaled(4, len(strokes))}} {
		var score tally
		late, random := 0, rand.New(rand.NewPCG(2, 2))
		for round := range scaled(1, 15) {
			for _, s := range strokes[:band.strokes] {
				longer := band.least + random.Float64()*(band.most-band.least)
				fault := fmt.Sprintf("%s:slow=%.3f@%ds", s.actuator, 1+longer/s.seconds, random.IntN(100))
				alarms := checkCell(t, uint64(200+round), band.run, fault)
				score.add(t, fault, alarms)
				if len(alarms) > 0 && alarms[0].Kind == monitor.KindTime {
					late++
				}
			}
		}
		t.Logf("%g to %g s longer: %v, %d as a time alarm", band.least, band.most, score, late)
	}
}
