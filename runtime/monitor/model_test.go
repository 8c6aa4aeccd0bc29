package monitor_test

import (
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

func written(m *monitor.Model) string {
	var text strings.Builder
	must(0, m.Write(&text))
	return text.String()
}

func readModel(text string) (*monitor.Model, error) {
	return monitor.ReadModel(strings.NewReader(text), "m.json")
}

// clustersOf learns one transition's times.
func clustersOf(t *testing.T, times ...float64) []monitor.Cluster {
	var words []string
	for _, seconds := range times {
		words = append(words, fmt.Sprintf("1 P-a+ %.3f P-a-", seconds))
	}
	return learn(t, script(words...)).Groups[0].Devices[0].Transitions[1].Times
}

// The last row of the paper's Table 2.
func TestClustersOfThePaper(t *testing.T) {
	got := clustersOf(t, 60.15, 20.39, 59.89, 60.02, 20.51, 60.02, 60.02, 20.45, 60.02, 60.02)
	want := []monitor.Cluster{{Count: 3, Min: 20.39, Mean: 20.45, Max: 20.51}, {Count: 7, Min: 59.89, Mean: 60.02, Max: 60.15}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestClustersAreThoseThatTheTimesCameFrom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, c := range []struct {
		centres []float64
		width   float64
		want    int
	}{
		{[]float64{1, 9}, 0.2, 2},
		{[]float64{210, 218}, 2, 2},
		{[]float64{5, 12, 40, 300}, 1, 4},
		{[]float64{5, 7}, 0.2, 1}, // closer than the 3 s at which clusters merge
		{[]float64{40}, 40, 1},    // one wide spread
	} {
		var times []float64
		for i := range 200 {
			times = append(times, c.centres[i%len(c.centres)]+c.width*(random.Float64()-0.5))
		}
		got := clustersOf(t, times...)
		if len(got) != c.want || slices.ContainsFunc(got, func(k monitor.Cluster) bool { return k.Count != 200/c.want }) {
			t.Errorf("%v: got %+v", c, got)
		}
	}
}

func TestModelFile(t *testing.T) {
	m := learn(t, strings.ReplaceAll(script(cycles(3)), "G-E", `G-<É\&>`))
	text := written(m)
	if diff := cmp.Diff(m, must(readModel(text))); diff != "" || !json.Valid([]byte(text)) {
		t.Error(diff, text)
	}
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 2`, "newer release"},
		{`"monitor"`, `"fsm"`, "not a monitor's model"},
		{`"to":"go_ON"`, `"to":"gone_ON"`, "names a state"},
		{`"count":3`, `"count":0`, "count above 0"},
		{`"max":1}`, `"max":1e300}`, "rising order"},
		{`"symbol":"G-P-low"`, `"symbol":"G-P-top"`, "there twice"},
		{`"start": "go"`, `"start": "stop"`, "starting signal"},
		{`"silence"`, `"quiet"`, "unknown field"},
		{text[len(text)/2:], "", "cut short"},
		{text, "time,a\n", "not a monitor's model"},
	} {
		if _, err := readModel(strings.Replace(text, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %.30s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func FuzzModel(f *testing.F) {
	f.Add(written(learn(f, script(cycles(2), "9", cycle))))
	log := script(cycle, altered("P-top-", ""), "P-low+ 900 clock+")
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := readModel(text); err == nil {
			checker := must(monitor.NewChecker(m, monitor.CheckOptions{}))
			_ = checker.Read(t.Context(), textLog(log))
			must(0, m.WriteDOT(io.Discard, m.Groups[0].Name, "", checker.Alarms()))
		}
	})
}

// places lists each symbol as group/device/signal.
func places(m *monitor.Model) string {
	var all []string
	for _, g := range m.Groups {
		for _, d := range g.Devices {
			for _, s := range d.Signals {
				all = append(all, g.Name+"/"+d.Name+"/"+s.Name)
			}
		}
	}
	return strings.Join(all, " ")
}

// inTurn has each signal pulse in turn, ten times over.
func inTurn(symbols ...string) string {
	var log strings.Builder
	for i := range 20 * len(symbols) {
		fmt.Fprintf(&log, "%d,%s,%d\n", 1+i, symbols[i/2%len(symbols)], 1-i%2)
	}
	return log.String()
}

func TestPlaces(t *testing.T) {
	for _, c := range []struct{ pattern, symbols, want string }{
		{"", "A-P-up A-P-dn-2 B-Q-up", "A/P/dn-2 A/P/up B/Q/up"},
		{"", "L1.P.up L1.P.dn L1.Q.up L1.Q.dn", "L1/P/dn L1/P/up L1/Q/dn L1/Q/up"},
		{"", "P_up_ok P_dn Q_up Q_dn", "group1/P/dn group1/P/up_ok group1/Q/dn group1/Q/up"},
		{"", "up dn out", "group1/device1/dn group1/device1/out group1/device1/up"},
		{"{signal}@{device}.{group}", "up@P.A dn@P.A spare", "A/P/dn A/P/up"},
		{"*/{device}_{signal}", "x/P_up y/P_up x/Q_a_b", "group1/P/up group1/P/y/P_up group1/Q/a_b"},
		{`(?P<group>\D+)(?P<device>\d)\d`, "A11 A12 A21", "A/1/A11 A/1/A12 A/2/A21"},
	} {
		var options monitor.LearnOptions
		if c.pattern != "" {
			options.Layout = must(monitor.ParsePattern(c.pattern))
		}
		if got := places(learnLog(t, options, textLog(inTurn(strings.Fields(c.symbols)...)))); got != c.want {
			t.Errorf("%q on %s: got %s, want %s", c.pattern, c.symbols, got, c.want)
		}
	}
	for _, bad := range []string{"{group}-{signal}", "{device}-{name}", "(?P<device>["} {
		if _, err := monitor.ParsePattern(bad); err == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}

func TestSignalsThatRaceAreProposedAsSeparateDevices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var changes []change
	for cycle := range 60 {
		for _, side := range []string{"left", "right"} {
			now := 1 + 40*float64(cycle)
			for i, signal := range []string{"A", "B", "A", "B"} {
				now += 0.5 + 0.5*random.Float64()
				changes = append(changes, change{now, &move{symbol: side + signal, value: 1 - i/2}})
			}
		}
	}
	got := places(learn(t, longForm(sortedChanges(changes))))
	if want := "group1/device1/rightA group1/device1/rightB group1/device2/leftA group1/device2/leftB"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDOTMarksTheFaultyTransition(t *testing.T) {
	m := learn(t, script(cycles(3), altered("5 P-go+", "15 P-go+")))
	alarms := check(t, m, script(cycle, altered("1 P-top- 2", "3"), cycle, altered("1 E-out+", "9 E-out+")))
	var out strings.Builder
	must(0, m.WriteDOT(&out, "G", "", alarms))
	for _, want := range []string{
		`[label="ALARM 1, transition\nafter 3 s", style=dashed`,
		`[label="1.00 [1 s]\nALARM 2, time\nafter 9 s", color`,
		`1.00 [9 s, 0.67;\n19 s, 0.33]`,
		`"P-go_ON"`,
	} {
		if !strings.Contains(strings.ReplaceAll(out.String(), "   ", ""), want) {
			t.Errorf("no %s in\n%s", want, &out)
		}
	}
}

func TestMetrics(t *testing.T) {
	rename := strings.NewReplacer("G-", `G"\-`).Replace
	log := script(cycle, altered("2 P-low+", "9 P-low+"), altered("2 P-low+", "9 P-low+"), "400 clock+")
	var out strings.Builder
	must(0, checkLog(t, learn(t, rename(script(cycles(3)))), monitor.CheckOptions{}, textLog(rename(log))).WriteMetrics(&out))
	for _, want := range []string{
		"records_total counter\nunderstudy_monitor_records_total 31\n",
		`oddities_total{reason="unknown"} 1`,
		`alarms_total{kind="drift"} 0`,
		`alarms_total{kind="time"} 1`,
		`faults_total{kind="time",group="G\"\\",device="P",signal="low"} 2`,
		`stalled{group="G\"\\"} 1`,
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %s in\n%s", want, &out)
		}
	}
}

// genesis returns the changes of a run of the Genesis demonstrator's Booleans.
func genesis(t *testing.T, run string) []string {
	file := must(os.Open(testenv.Shared(t, "public/raw/genesis-"+run+".csv.gz")))
	t.Cleanup(func() { _ = file.Close() })
	table := must(csv.NewReader(must(gzip.NewReader(file))).ReadAll())
	names, rows := table[0], table[1:]
	var bits []int
	for i := range names {
		if !slices.ContainsFunc(rows, func(row []string) bool { return row[i] != "0" && row[i] != "1" }) {
			bits = append(bits, i)
		}
	}
	var lines []string
	for n, row := range rows {
		for _, i := range bits {
			if n == 0 || row[i] != rows[n-1][i] {
				lines = append(lines, row[0]+","+names[i]+","+row[i]+"\n")
			}
		}
	}
	return lines
}

func TestGenesis(t *testing.T) {
	sound := genesis(t, "normal")
	m := learn(t, strings.Join(sound, ""))
	wantVerdicts(t, check(t, m, strings.Join(sound, "")))
	alarms := check(t, m, strings.Join(genesis(t, "pressure-fault"), ""))
	t.Log(alarms)
	if !slices.Contains(verdicts(alarms), "time NVL_Recv_Storage.GL_I_Slider_IN") || len(alarms) > 4 {
		t.Errorf("want the slow slider among a few alarms, got %v", alarms)
	}
	half := len(sound) / 2
	t.Log(check(t, learn(t, strings.Join(sound[:half], "")), strings.Join(sound[half:], "")))
}
