package synth

import (
	"flag"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/tag"
)

var every = flag.Int("every", 101, "move one in this many changes of output in TestMovedRowIsNamed")

func TestPickAndPlace(t *testing.T) {
	for pattern, want := range map[string]int{"plain/01.csv": 6, "plain/*": 8, "*/*": 8} {
		logs := pickAndPlace(t, pattern)
		got := learn(t, logs, builtin)
		if states, _ := got.Machine.Size(); states != want || !got.Machine.Minimal || len(got.Errors) > 0 {
			t.Errorf("%s: %d states, want %d; minimal %v; errors %v", pattern, states, want, got.Machine.Minimal, got.Errors)
		}
		if wrong := differing(t, got.Machine, logs...); wrong > 0 {
			t.Errorf("%s: wrong in %d scans", pattern, wrong)
		}
	}
}

func TestPickAndPlaceModules(t *testing.T) {
	logs := pickAndPlace(t, "plain/*")
	m := must(LearnModules(t.Context(), logs, Split{}, builtin))(t).Candidates[0].Machine
	if len(m.Modules) != 2 || len(m.Modules[0].States) > 4 || len(m.Modules[1].States) > 4 || differing(t, m, logs...) > 0 {
		t.Errorf("want two modules of four states that reproduce the logs, got %+v", m.Modules)
	}
}

func TestMovedRowIsNamed(t *testing.T) {
	logs := pickAndPlace(t, "plain/*")
	changes, tried, named := 0, 0, 0
	for _, log := range logs {
		for i := range len(log.Rows) - 1 {
			row := &log.Rows[i]
			if slices.Equal(row.Out, log.Rows[i+1].Out) {
				continue
			}
			if changes++; changes%*every != 0 {
				continue
			}
			tried++
			truth := row.Out
			row.Out = log.Rows[i+1].Out
			result, err := Learn(t.Context(), logs, builtin)
			if row.Out = truth; err != nil {
				t.Errorf("%s:%d: %v", log.Name, row.Line, err)
				continue
			}
			got := result.Candidates[0]
			states, _ := got.Machine.Size()
			if states != 8 || len(got.Errors) != 1 || got.Errors[0].Place != (Place{log.Name, row.Line, row.Time}) || differing(t, got.Machine, logs...) > 0 {
				t.Errorf("%s:%d: %d states, errors %v", log.Name, row.Line, states, got.Errors)
				continue
			}
			if !slices.EqualFunc(got.Mended(), logs, sameRows) {
				t.Errorf("%s:%d: the mended logs are not the original ones", log.Name, row.Line)
			}
			named++
		}
	}
	t.Logf("named %d of %d moved rows", named, tried)
}

func sameRows(a, b *tag.Recording) bool {
	return slices.EqualFunc(a.Rows, b.Rows, func(x, y tag.Row) bool { return x.Time == y.Time && x.Equal(y.Image) })
}
