package monitor_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

// A made-up factory. A group's six devices take turns. In its turn a device
// switches each of its 10 to 17 signals on and off, 0.1 to 3 s apart, within
// the two changes of S0. One step of the cycle takes 8 s longer one time in four.

const shift = 7 * time.Hour

type move struct {
	symbol  string
	value   int
	seconds float64
}

type line struct {
	moves []move
	fork  int
}

// planted is a fault at one move of a line.
type planted struct {
	kind monitor.Kind
	move int
	from float64 // seconds
}

type change struct {
	seconds float64
	*move
}

func newFactory(groups int, random *rand.Rand) []line {
	factory := make([]line, groups)
	for g := range factory {
		l := &factory[g]
		for d := range 6 {
			var order []int
			for s := range 9 + random.IntN(8) {
				order = append(order, s+1, s+1)
			}
			random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
			values := make(map[int]int)
			for _, s := range slices.Concat([]int{0}, order, []int{0}) {
				values[s] = 1 - values[s]
				l.moves = append(l.moves, move{fmt.Sprintf("G%03d-D%d-S%d", g, d, s), values[s], 0.1 + 2.9*random.Float64()})
			}
		}
		l.fork = l.innerMove(random)
	}
	return factory
}

func (l *line) innerMove(random *rand.Rand) int {
	for {
		if i := random.IntN(len(l.moves)); !strings.HasSuffix(l.moves[i].symbol, "-S0") {
			return i
		}
	}
}

// run returns a shift's changes. A drift makes the fork three times as likely;
// a stall ends the shift; a time fault adds 14 s once; and with a transition
// fault a signal is heard of no more.
func (l *line) run(span time.Duration, random *rand.Rand, faults []planted) (changes []change) {
	faults = slices.Clone(faults)
	for now := 20 * random.Float64(); ; {
		for i := range l.moves {
			now += l.moves[i].seconds * (0.95 + 0.1*random.Float64())
			slow, heard := 0.25, true
			for k, f := range faults {
				switch struck := now > f.from; {
				case f.kind == monitor.KindDrift && struck:
					slow = 0.75
				case f.kind == monitor.KindStall && struck && f.move == i:
					return changes
				case f.kind == monitor.KindTime && struck && f.move == i:
					now, faults[k].kind = now+14, ""
				case f.kind == monitor.KindTransition && struck && l.moves[f.move].symbol == l.moves[i].symbol:
					heard = false
				}
			}
			if i == l.fork && random.Float64() < slow {
				now += 8
			}
			if now > span.Seconds() {
				return changes
			}
			if heard {
				changes = append(changes, change{now, &l.moves[i]})
			}
		}
	}
}

func runFactory(factory []line, span time.Duration, random *rand.Rand, faults map[int][]planted) (changes []change) {
	for g := range factory {
		changes = append(changes, factory[g].run(span, random, faults[g])...)
	}
	return sortedChanges(changes)
}

func sortedChanges(changes []change) []change {
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.seconds, b.seconds) })
	return changes
}

func longForm(changes []change) string {
	start := time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)
	text := []byte("time,symbol,value\n")
	for _, c := range changes {
		text = start.Add(time.Duration(c.seconds*1e9)).AppendFormat(text, "2006-01-02 15:04:05.000,")
		text = append(append(text, c.symbol...), ',', byte('0'+c.value), '\n')
	}
	return string(text)
}

var allKinds = []monitor.Kind{monitor.KindTransition, monitor.KindStall, monitor.KindTime, monitor.KindDrift}

// plantFaults puts a fault in every nth group, and returns the alarms that are due.
func plantFaults(factory []line, n int, random *rand.Rand) (faults map[int][]planted, want []string) {
	faults = make(map[int][]planted)
	for g := 0; g < len(factory); g += n {
		f := planted{allKinds[g/n%4], factory[g].innerMove(random), (0.2 + 0.6*random.Float64()) * shift.Seconds()}
		if f.kind == monitor.KindDrift {
			f.move, f.from = factory[g].fork, 0
		}
		faults[g], want = []planted{f}, append(want, fmt.Sprint(f.kind, " ", factory[g].moves[f.move].symbol))
	}
	return faults, want
}

func TestFactory(t *testing.T) {
	t.Parallel()
	for seed := range uint64(scaled(1, 3)) {
		random := rand.New(rand.NewPCG(seed, 0))
		factory := newFactory(scaled(12, 270), random)
		m := learn(t, longForm(runFactory(factory, shift, random, nil)))
		wantVerdicts(t, check(t, m, longForm(runFactory(factory, shift, random, nil))))
		faults, want := plantFaults(factory, scaled(1, 5), random)
		wantVerdicts(t, check(t, m, longForm(runFactory(factory, shift, random, faults))), want...)
	}
}

// One fault must not hide another in the same group.
func TestFaultsSideBySide(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(7, 0))
	factory := newFactory(scaled(4, 100), random)
	m := learn(t, longForm(runFactory(factory, 2*shift, random, nil)))
	faults := make(map[int][]planted)
	var want []string
	for g, l := range factory {
		used := make(map[string]bool)
		add := func(kind monitor.Kind, move int, from float64) {
			for used[l.moves[move].symbol[:7]] {
				move = l.innerMove(random)
			}
			used[l.moves[move].symbol[:7]] = true
			faults[g], want = append(faults[g], planted{kind, move, from}), append(want, fmt.Sprint(kind, " ", l.moves[move].symbol))
		}
		add(monitor.KindDrift, l.fork, 8000)
		add(monitor.KindTransition, l.innerMove(random), 5000)
		add(monitor.KindTransition, l.innerMove(random), 5000)
		add(monitor.KindTime, l.innerMove(random), 9000)
		if g%2 == 0 {
			add(monitor.KindStall, l.innerMove(random), 45000)
		}
	}
	wantVerdicts(t, check(t, m, longForm(runFactory(factory, 2*shift, random, faults))), want...)
}

// The same factory, as another program writes it.
func TestFactoryOfAnIndependentGenerator(t *testing.T) {
	t.Parallel()
	script, python, folder := testenv.Shared(t, "tools/factory.py"), testenv.Tool(t, "python3"), t.TempDir()
	if out, err := exec.CommandContext(t.Context(), python, script, folder, "20", "3").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	read := func(name string) string { return string(must(os.ReadFile(filepath.Join(folder, name)))) }
	m := learn(t, read("nominal.csv"))
	wantVerdicts(t, check(t, m, read("healthy.csv")))
	var got []string
	for _, a := range check(t, m, read("faulty.csv")) {
		got = append(got, fmt.Sprintf("%s,%s,%s", a.Kind, a.Group, a.Device))
	}
	want := strings.Fields(read("faults.csv"))[1:]
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUntidyFactoryLog(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 0))
	factory := newFactory(4, random)
	untidy := func(changes []change) string {
		var out []change
		for _, c := range changes {
			switch out = append(out, c); random.IntN(50) {
			case 0:
				out = append(out, c)
			case 1:
				out = append(out, change{c.seconds, &move{symbol: "G999-D0-S0", value: 7}})
			case 2:
				if n := len(out); n > 1 && c.seconds-out[n-2].seconds < 1.5 {
					out[n-2], out[n-1] = out[n-1], out[n-2]
				}
			}
		}
		return longForm(out) + "2026-03-02 13:00:0"
	}
	sound := runFactory(factory, shift, random, nil)
	m := learn(t, untidy(sound))
	if got, want := m.Size(), learn(t, longForm(sound)).Size(); got != want {
		t.Errorf("learned %+v, but from the tidy log %+v", got, want)
	}
	faults, want := plantFaults(factory, 1, random)
	checker := checkLog(t, m, monitor.CheckOptions{}, textLog(untidy(runFactory(factory, shift, random, faults))))
	wantVerdicts(t, checker.Alarms(), want...)
	if c := checker.Counts(); min(c.Repeated, c.Unknown, c.OutOfOrder) < 500 || c.Torn != 1 || c.Malformed+c.Stray+c.Gaps > 0 {
		t.Errorf("counted %+v", c)
	}
}

// Here the lines are in the true order, and it is the stamps that are wrong.
func TestJitteredStamps(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 0))
	factory := newFactory(3, random)
	m := learn(t, longForm(runFactory(factory, shift, random, nil)))
	changes := runFactory(factory, shift, random, nil)
	for i := range changes {
		changes[i].seconds += 0.4 * random.Float64()
	}
	checker := checkLog(t, m, monitor.CheckOptions{}, textLog(longForm(changes)))
	if wantVerdicts(t, checker.Alarms()); checker.Counts().Swapped == 0 {
		t.Error("no changes were swapped, so the test shows nothing")
	}
}

func TestOneAlarmWhenEverythingFallsSilent(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 0))
	factory := newFactory(11, random)
	changes := runFactory(factory, 3*time.Hour, random, nil)
	m := learn(t, longForm(changes))
	changes = slices.DeleteFunc(changes, func(c change) bool { return c.seconds > 1000 && c.seconds < 2000 })
	wantVerdicts(t, check(t, m, longForm(changes)), "stall *")
}

func TestGroupsAreProposedFromBehaviour(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(6, 0))
	factory := newFactory(3, random)
	truth := make(map[string]int)
	for g := range factory {
		for i := range factory[g].moves {
			move := &factory[g].moves[i]
			move.symbol = strings.ReplaceAll(move.symbol, "-", "")
			truth[move.symbol] = g
		}
	}
	m := learn(t, longForm(runFactory(factory, shift/2, random, nil)))
	if len(m.Groups) != len(factory) {
		t.Fatalf("proposed %d groups", len(m.Groups))
	}
	for _, g := range m.Groups {
		for _, d := range g.Devices {
			for _, s := range d.Signals {
				if first := g.Devices[0].Signals[0].Symbol; truth[s.Symbol] != truth[first] {
					t.Errorf("%s is grouped with %s", s.Symbol, first)
				}
			}
		}
	}
	stuck := factory[1].innerMove(random)
	faulty := runFactory(factory, time.Hour, random, map[int][]planted{1: {{monitor.KindTransition, stuck, 900}}})
	wantVerdicts(t, check(t, m, longForm(faulty)), "transition "+factory[1].moves[stuck].symbol)
}

// BenchmarkFactory takes the time of learning and of checking a shift of 270
// groups as a ratio to awk's for counting the symbols of the same file, and the
// heap that a check holds after that shift and after ten.
func BenchmarkFactory(b *testing.B) {
	awk, path := testenv.Tool(b, "awk"), filepath.Join(b.TempDir(), "shift.csv")
	random := rand.New(rand.NewPCG(1, 0))
	factory := newFactory(270, random)
	if err := os.WriteFile(path, []byte(longForm(runFactory(factory, shift, random, nil))), 0o600); err != nil {
		b.Fatal(err)
	}
	open := func(shifts int) *monitor.Log {
		var files []io.Reader
		for range shifts {
			file := must(os.Open(path))
			b.Cleanup(func() { _ = file.Close() })
			files = append(files, file)
		}
		return monitor.NewLog(io.MultiReader(files...), path, iolog.Options{})
	}
	var (
		model   bytes.Buffer
		checker *monitor.Checker
		spent   [3]time.Duration
	)
	checkShifts := func(n int) error {
		checker = must(monitor.LoadChecker(bytes.NewReader(model.Bytes()), "model", monitor.CheckOptions{}))
		return checker.Read(b.Context(), open(n))
	}
	for b.Loop() {
		model.Reset()
		for i, work := range []func() error{
			func() error { return exec.CommandContext(b.Context(), awk, "-F,", "{n[$2]++}", path).Run() },
			func() error { return learnLog(b, monitor.LearnOptions{}, open(1)).Write(&model) },
			func() error { return checkShifts(1) },
		} {
			runtime.GC()
			start := time.Now()
			if err := work(); err != nil {
				b.Fatal(err)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "learn/awk")
	b.ReportMetric(spent[2].Seconds()/spent[0].Seconds(), "check/awk")
	b.ReportMetric(float64(b.N)*float64(checker.Counts().Records)/spent[2].Seconds(), "records/s")
	for _, shifts := range []int{1, 10} {
		checker = nil
		before := heapMB()
		if err := checkShifts(shifts); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(heapMB()-before, fmt.Sprintf("MB-after-%d", shifts))
		runtime.KeepAlive(checker)
	}
	runtime.KeepAlive(&model)
}

func heapMB() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}
