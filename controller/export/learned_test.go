package export_test

import (
	"bytes"
	"errors"
	"flag"
	"path/filepath"
	"testing"

	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

var all = flag.Bool("all", false, "export the models of all the recorded programs, not only of the quickest to learn")

// TestLearnedModelsReadBack runs a model and its exports side by side, on
// random inputs and on a recording that it was not learned from.
func TestLearnedModelsReadBack(t *testing.T) {
	names := []string{"car-park", "extractor-fan", "motor-starter", "star-delta"}
	if *all {
		names = append(names, "annunciator", "busy-cabinet", "case-packer", "crossing", "drill", "duty-pumps", "four-shuttles", "palletiser")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			dir := testenv.Shared(t, "blackboxes/"+name)
			logs, err := iolog.ReadFiles([]string{filepath.Join(dir, "train.csv"), filepath.Join(dir, "test.csv")}, iolog.Options{})
			if err != nil {
				t.Fatal(err)
			}
			learned, err := rules.Learn(t.Context(), logs[:1], rules.Options{})
			if err != nil {
				t.Fatal(err)
			}
			p, err := learned.Program.Lower()
			if err != nil {
				t.Fatal(err)
			}
			if language := checkReadsBack(t, p); language != export.LD {
				t.Errorf("the body is %s, want a ladder", language)
			}
			var text, project bytes.Buffer
			_, err = export.PLCopen(&project, p)
			if err = errors.Join(err, export.StructuredText(&text, p)); err != nil {
				t.Fatal(err)
			}
			checkAlikeOn(t, logs[1], p, lowered(t, "a.st", text.Bytes(), false))
			checkAlikeOn(t, logs[1], p, lowered(t, "a.xml", project.Bytes(), false))
		})
	}
}

func checkAlikeOn(t *testing.T, log *tag.Recording, a, b *logic.Program) {
	t.Helper()
	first, errA := logic.Compile(a)
	second, errB := logic.Compile(b)
	if err := errors.Join(errA, errB); err != nil {
		t.Fatal(err)
	}
	want, got := log.Tags.NewImage(), log.Tags.NewImage()
	for now, rows := log.Rows[0].Time, log.Rows; len(rows) > 0; now += a.Period {
		if rows[0].Time <= now {
			want.In, got.In, rows = rows[0].In, rows[0].In, rows[1:]
		}
		if err := errors.Join(first.Scan(now, want), second.Scan(now, got)); err != nil || !got.Equal(want) {
			t.Fatalf("at %v the export gives %v, want %v (%v)", now, got.Out, want.Out, err)
		}
	}
}
