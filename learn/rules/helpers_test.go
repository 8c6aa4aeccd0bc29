package rules

import (
	"slices"
	"strings"
	"testing"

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
