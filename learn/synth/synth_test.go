package synth

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/tag"
)

// latch is a log in which a sets x and b resets it.
const latch = "0 00 00, 1 10 10, 2 00 10, 3 01 00, 4 00 00"

func lines(corrections []Correction) (lines []string) {
	for _, c := range corrections {
		lines = append(lines, fmt.Sprintf("%s:%d %v late=%v", c.Log, c.Line, c.Outputs, c.Late))
	}
	return lines
}

func TestRecorderErrors(t *testing.T) {
	for name, test := range map[string]struct {
		log          string
		errors, lags []string
	}{
		"early": {
			log:    "0 00 00, 0.99 00 10, 1 10 10, 2 00 10, 3 01 00, 4 00 00",
			errors: []string{"2.csv:3 [x] late=false"},
		},
		"late": {
			log:  "0 00 00, 1 10 00, 1.01 10 10, 2 00 10, 3 01 00, 4 00 00",
			lags: []string{"2.csv:3 [x] late=true"},
		},
		"early, with another input": {
			log:    "0 00 00, 1 10 10, 1.99 00 00, 2 01 00, 3 00 00, 3.99 00 10, 4 10 10, 5 00 10",
			errors: []string{"2.csv:4 [x] late=false", "2.csv:7 [x] late=false"},
		},
		"late, with another input": {
			log:    "0 00 00, 1 10 00, 1.01 00 10, 3 01 10, 3.01 01 00, 4 00 00",
			errors: []string{"2.csv:3 [x] late=true"},
			lags:   []string{"2.csv:5 [x] late=true"},
		},
		"a row early, long before its cause": {
			log:    "0 00 00, 1 10 10, 2 00 00, 3 01 00, 4 00 00",
			errors: []string{"2.csv:4 [x] late=false"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			logs := written(t, latch, test.log)
			got := learn(t, logs, builtin)
			if !slices.Equal(lines(got.Errors), test.errors) || !slices.Equal(lines(got.Lags), test.lags) {
				t.Errorf("errors %v and lags %v", lines(got.Errors), lines(got.Lags))
			}
			if states, _ := got.Machine.Size(); states != 2 || differing(t, got.Machine, append(got.Mended(), logs[0])...) > 0 {
				t.Errorf("not the latch: %+v", got.Machine.Modules)
			}
			if _, err := Learn(t.Context(), logs, Options{Exact: true}); len(test.errors) > 0 && !errors.As(err, new(*ConflictError)) {
				t.Errorf("with every row trusted: %v", err)
			}
		})
	}
}

func TestConflicts(t *testing.T) {
	answered := slices.Repeat([]string{"0 00 00, 1 10 00, 3 10 10, 3.01 11 10, 4 00 00"}, habitCount)
	for name, test := range map[string]struct {
		logs          []string
		first, second string
	}{
		"timer":            {[]string{"0 00 00, 1 10 00, 3 10 10, 5 00 00"}, "1.csv:3", "1.csv:4"},
		"timer at the end": {[]string{"0 00 00, 1 10 00, 3 10 10"}, "1.csv:3", "1.csv:4"},
		"answered timer":   {answered, "1.csv:3", "1.csv:4"},
		"pulse":            {[]string{"0 00 00, 1 10 10, 2 10 00, 3 00 00"}, "1.csv:3", "1.csv:4"},
		"counter":          {[]string{"0 00 00, 1 10 00, 2 00 00, 3 10 10, 4 00 10"}, "1.csv:3", "1.csv:5"},
		"unrecorded input": {[]string{"0 00 00, 1 10 10, 2 11 10", "0 00 00, 1 10 01, 2 11 01"}, "1.csv:3", "2.csv:3"},
	} {
		_, err := Learn(t.Context(), written(t, test.logs...), builtin)
		if !errors.As(err, new(*ConflictError)) || !strings.Contains(err.Error(), test.first+" ") || !strings.Contains(err.Error(), "and "+test.second+" ") {
			t.Errorf("%s: got %v, want a conflict of %s and %s", name, err, test.first, test.second)
		}
	}
}

func TestNothingIsLearnedAcrossAGap(t *testing.T) {
	got := learn(t, written(t, latch+", gap, 9 00 10, 10 01 00, 11 00 00"), builtin)
	if states, transitions := got.Machine.Size(); states != 2 || transitions != 2 || len(got.Errors) > 0 {
		t.Errorf("not the latch: %+v", got.Machine.Modules)
	}
	if mended := got.Mended()[0]; len(mended.Segments()) != 2 {
		t.Errorf("the mended log lost its gap: %v", mended.Rows)
	}
}

func TestCandidatesComeInOrderOfErrors(t *testing.T) {
	// Either input may have set x, and either may have reset it.
	logs := written(t, "0 00 00, 1 10 10, 2 11 10, 3 01 00, 4 00 00")
	result := must(Learn(t.Context(), logs, Options{Solver: builtin.Solver, MaxErrors: 2, Candidates: 10}))(t)
	var counts []int
	for _, c := range result.Candidates {
		counts = append(counts, len(c.Errors))
		if wrong := differing(t, c.Machine, c.Mended()...); wrong > 0 {
			t.Errorf("the candidate with %v is wrong in %d scans of its own log", lines(c.Errors), wrong)
		}
	}
	if !slices.Equal(counts, []int{0, 1, 1, 2}) {
		t.Errorf("the candidates have %v errors", counts)
	}
}

func TestStoppedSearchKeepsAMachine(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 7))
	logs := []*tag.Recording{record(r, 60, randomToy(r, 8, 3, 3, false))}
	for name, run := range map[string]func(context.Context, Options) (*Result, error){
		"fsm":     func(ctx context.Context, o Options) (*Result, error) { return Learn(ctx, logs, o) },
		"modular": func(ctx context.Context, o Options) (*Result, error) { return LearnModules(ctx, logs, Split{}, o) },
	} {
		for stages, stopped := 0, true; stopped; stages += 3 {
			ctx, cancel := context.WithCancel(t.Context())
			left := stages
			result := must(run(ctx, Options{Solver: builtin.Solver, Exact: true, Progress: func(string) {
				if left--; left < 0 {
					cancel()
				}
			}}))(t)
			cancel()
			m := result.Candidates[0].Machine
			if stopped = result.Stopped; stopped == m.Minimal || stages == 0 && !stopped || differing(t, m, logs...) > 0 {
				t.Fatalf("%s after %d stages: stopped %v, minimal %v, %+v", name, stages, stopped, m.Minimal, m.Modules)
			}
		}
	}
}

func TestStoppedSearchKeepsAMachineBeyondTheSolversLimit(t *testing.T) {
	logs := []*tag.Recording{record(rand.New(rand.NewPCG(3, 9)), 1500, cycle, cycle, cycle, cycle)}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := must(Learn(ctx, logs, builtin))(t).Candidates[0].Machine
	if states, _ := m.Size(); states <= MaxStates || m.Minimal || differing(t, m, logs...) > 0 {
		t.Errorf("%d states, minimal %v, or it is wrong", states, m.Minimal)
	}
}

// cycle steps through three states.
var cycle = toy{inputs: 2, outputs: 2, set: []word{0, 1, 2}, reset: []word{3, 2, 1}, next: [][]int{{0, 1, 0, 0}, {1, 1, 2, 1}, {2, 2, 2, 0}}}

func TestIndependentUnitsBecomeModules(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 8))
	units := []toy{cycle, cycle, cycle}
	logs := []*tag.Recording{record(r, 1000, units...)}
	for _, split := range []Split{{Modules: 3}, {Modules: 3, Pinned: []Pin{{Name: "first", Outputs: []string{"OUT0", "out1"}}}}} {
		m := must(LearnModules(t.Context(), logs, split, builtin))(t).Candidates[0].Machine
		if wrong := differing(t, m, logs[0], record(r, 1000, units...)); wrong > 0 {
			t.Errorf("%+v: wrong in %d scans", split, wrong)
		}
		for i, mod := range m.Modules {
			if want := tag.Names(m.Table.Outputs[2*i : 2*i+2]); !slices.Equal(mod.Outputs, want) {
				t.Errorf("%+v: module %s drives %v, want %v", split, mod.Name, mod.Outputs, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	logs := written(t, latch)
	other := written(t, latch)[0]
	other.Tags.Inputs[1].Name = "c"
	modular := func(split Split) error {
		_, err := LearnModules(t.Context(), logs, split, builtin)
		return err
	}
	single := func(opts Options, logs ...*tag.Recording) error {
		_, err := Learn(t.Context(), logs, opts)
		return err
	}
	x := []string{"x"}
	for want, err := range map[string]error{
		"no log":                         single(builtin),
		`no Boolean input "c"`:           single(builtin, logs[0], other),
		"has no rows":                    single(builtin, logs[0].Slice(0, 0)),
		"no machine of up to 1":          single(Options{MaxStates: 1}, logs...),
		"from 1 to 64":                   single(Options{MaxStates: 65}, logs...),
		"not installed":                  single(Options{Solver: "no-such-solver"}, logs...),
		"more than the 1 errors allowed": single(Options{MaxErrors: 1}, written(t, "0 00 00, 0.99 00 10, 1 10 10, 1.99 10 00, 2 01 00, 3 00 00")...),
		"from 1 to 2, not 3":             modular(Split{Modules: 3}),
		`no Boolean output "a"`:          modular(Split{Pinned: []Pin{{Outputs: []string{"a"}}}}),
		"both drive x":                   modular(Split{Pinned: []Pin{{Outputs: x}, {Outputs: x}}}),
		"needs an output":                modular(Split{Pinned: []Pin{{}}}),
		"cannot tell":                    modular(Split{Pinned: []Pin{{Outputs: x, Inputs: []string{"b"}}}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
