package rules

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

func learn(t testing.TB, opts Options, logs ...*tag.Recording) *Result {
	t.Helper()
	result, err := Learn(t.Context(), logs, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func text(t testing.TB, p *recovered.Program) string {
	t.Helper()
	var b strings.Builder
	if err := p.Describe(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// replay runs a program on a log's inputs in the slow and obvious way, scan by
// scan, and reports the outputs that it writes beside the recorded row.
func replay(t testing.TB, p *recovered.Program, log *tag.Recording, visit func(recorded tag.Row, written []tag.Value)) {
	t.Helper()
	instance, err := p.Start()
	if err != nil {
		t.Fatal(err)
	}
	image := log.Tags.NewImage()
	for i, row := range log.Rows {
		end := row.Time + 1
		if i+1 < len(log.Rows) {
			end = log.Rows[i+1].Time
		}
		for copy(image.In, row.In); row.Time < end; row.Time += p.Period() {
			if err := instance.Scan(row.Time, image); err != nil {
				t.Fatal(err)
			}
			visit(row, image.Out)
		}
	}
}

// wrongOutputs returns the Boolean outputs that are wrong in any scan.
func wrongOutputs(t testing.TB, p *recovered.Program, log *tag.Recording) []string {
	t.Helper()
	var wrong []string
	replay(t, p, log, func(recorded tag.Row, written []tag.Value) {
		for i, out := range log.Tags.Outputs {
			if written[i] != recorded.Out[i] && out.IsBool() && !slices.Contains(wrong, out.Name) {
				wrong = append(wrong, out.Name)
			}
		}
	})
	return wrong
}

// edgeF1 is the share of the recorded and the written changes, from some time
// on, that pair up within 200 ms.
func edgeF1(t testing.TB, p *recovered.Program, log *tag.Recording, from time.Duration) float64 {
	t.Helper()
	type edge struct {
		output int
		to     tag.Value
	}
	var times [2]map[edge][]time.Duration
	var before [2][]tag.Value
	times[0], times[1] = map[edge][]time.Duration{}, map[edge][]time.Duration{}
	total, paired := 0, 0
	replay(t, p, log, func(recorded tag.Row, written []tag.Value) {
		for side, values := range [2][]tag.Value{recorded.Out, written} {
			for i, was := range before[side] {
				if e := (edge{i, values[i]}); e.to != was && recorded.Time >= from && log.Tags.Outputs[i].IsBool() {
					times[side][e] = append(times[side][e], recorded.Time)
					total++
				}
			}
			before[side] = append(before[side][:0], values...)
		}
	})
	for e, a := range times[0] {
		for b := times[1][e]; len(a) > 0 && len(b) > 0; {
			switch {
			case (a[0] - b[0]).Abs() <= 200*time.Millisecond:
				a, b, paired = a[1:], b[1:], paired+2
			case a[0] < b[0]:
				a = a[1:]
			default:
				b = b[1:]
			}
		}
	}
	if total == 0 {
		return 1
	}
	return float64(paired) / float64(total)
}

// agreement is the share of scans in which every Boolean output is right.
func agreement(t testing.TB, p *recovered.Program, log *tag.Recording) float64 {
	t.Helper()
	scans, wrong := 0, 0
	replay(t, p, log, func(recorded tag.Row, written []tag.Value) {
		scans++
		for i, out := range log.Tags.Outputs {
			if written[i] != recorded.Out[i] && out.IsBool() {
				wrong++
				return
			}
		}
	})
	return 1 - float64(wrong)/float64(scans)
}
