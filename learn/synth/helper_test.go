package synth

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/internal/sat"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// builtin gives the same machines wherever the tests run.
var builtin = Options{Solver: sat.Builtin}

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func learn(t testing.TB, logs []*tag.Recording, opts Options) Candidate {
	t.Helper()
	return must(Learn(t.Context(), logs, opts))(t).Candidates[0]
}

// differing counts the scans of the logs in which the machine is wrong.
func differing(t testing.TB, m *fsm.Machine, logs ...*tag.Recording) (scans int64) {
	t.Helper()
	for _, log := range logs {
		replay := must(scan.NewReplay(must(m.Start())(t), m.Table, m.Scan, log.Stream()))(t)
		scans += must(replay.Run(t.Context()))(t).Differing
	}
	return scans
}

// written reads logs of the inputs a and b and the outputs x and y. Each row is
// like "1.50 10 01", and the rows are divided by commas.
func written(t testing.TB, texts ...string) (logs []*tag.Recording) {
	t.Helper()
	for i, text := range texts {
		csv := "time,a AT %IX0.0,b AT %IX0.1,x AT %QX0.0,y AT %QX0.1\n"
		for row := range strings.SplitSeq(text, ",") {
			if f := strings.Fields(row); len(f) == 3 {
				csv += fmt.Sprintf("%s,%s\n", f[0], strings.Join(strings.Split(f[1]+f[2], ""), ","))
			} else {
				csv += "# gap\n"
			}
		}
		logs = append(logs, must(iolog.Read(strings.NewReader(csv), fmt.Sprintf("%d.csv", i+1), iolog.Options{Period: period}))(t))
	}
	return logs
}

func pickAndPlace(t testing.TB, pattern string) []*tag.Recording {
	t.Helper()
	paths := must(filepath.Glob(filepath.Join(testenv.Shared(t, "public/pick-and-place"), pattern)))(t)
	return must(iolog.ReadFiles(paths, iolog.Options{}))(t)
}

const period = 10 * time.Millisecond

// toy is a machine in the plainest form: a next state for each state and input.
type toy struct {
	inputs, outputs int
	set, reset      []word
	next            [][]int
}

// randomToy makes a machine in which every transition changes an output, and
// ends in a state that stays, unless it is restless.
func randomToy(r *rand.Rand, states, inputs, outputs int, restless bool) toy {
	m := toy{inputs: inputs, outputs: outputs, set: []word{0}, reset: []word{lowest(outputs)}}
	for range states - 1 {
		touched, value := word(r.Uint64()|r.Uint64())&lowest(outputs)|bit(r.IntN(outputs)), word(r.Uint64())
		m.set, m.reset = append(m.set, touched&value), append(m.reset, touched&^value)
	}
	for a := range states {
		m.next = append(m.next, make([]int, 1<<inputs))
		for in := range m.next[a] {
			m.next[a][in] = a
		}
	}
	for in := range 1 << inputs {
		entered := map[int]bool{}
		for _, a := range r.Perm(states) {
			b := r.IntN(states)
			visible := m.set[a]&m.reset[b]|m.reset[a]&m.set[b] != 0
			if visible && (restless || !entered[a] && m.next[b][in] == b) {
				m.next[a][in], entered[b] = b, true
			}
		}
	}
	return m
}

func boolTags(prefix string, area tag.Area, n int) (tags []tag.Tag) {
	for i := range n {
		tags = append(tags, tag.Tag{Name: fmt.Sprint(prefix, i), Address: tag.BitAt(area, i)})
	}
	return tags
}

// record runs the machines side by side on random inputs, each of which lasts
// for some scans. Each has inputs and outputs of its own.
func record(r *rand.Rand, changes int, machines ...toy) *tag.Recording {
	var inputs, outputs int
	for _, m := range machines {
		inputs, outputs = inputs+m.inputs, outputs+m.outputs
	}
	log := &tag.Recording{Name: "random", Period: period, Tags: tag.Table{
		Inputs: boolTags("in", tag.Input, inputs), Outputs: boolTags("out", tag.Output, outputs),
	}}
	tap, image := iolog.TapInto(log), log.Tags.NewImage()
	states, outs := make([]int, len(machines)), make([]word, len(machines))
	var now time.Duration
	for range changes {
		all := word(r.Uint64())
		for range 1 + r.IntN(12) {
			in, out := image.In[:0], image.Out[:0]
			for k, m := range machines {
				own := all >> len(in) & lowest(m.inputs)
				states[k] = m.next[states[k]][own]
				outs[k] = (outs[k] | m.set[states[k]]) &^ m.reset[states[k]]
				in, out = appendBits(in, own, m.inputs), appendBits(out, outs[k], m.outputs)
			}
			_ = tap.Observe(now, image) // appending cannot fail
			now += period
		}
	}
	_ = tap.Mark()
	return log
}

func appendBits(values []tag.Value, w word, n int) []tag.Value {
	for i := range n {
		values = append(values, tag.Bool(w.has(i)))
	}
	return values
}
