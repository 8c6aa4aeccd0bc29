package iolog_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

const header = "time,start AT %IX0.0,level AT %IW0,motor AT %QX0.0\n"

func ExampleWriter() {
	tags := tag.Table{Inputs: []tag.Tag{{Name: "start", Address: tag.BitAt(tag.Input, 0)}}}
	log, _ := iolog.NewWriter(os.Stdout, tags)
	for scan, start := range []tag.Value{0, 0, 1, 1, 1} {
		_ = log.Observe(time.Duration(scan)*20*time.Millisecond, tag.Image{In: []tag.Value{start}})
	}
	_ = log.Flush()
	// Output:
	// time,start AT %IX0.0
	// 0.000,0
	// 0.040,1
	// 0.080,1
}

func read(text string, opts iolog.Options) (*tag.Recording, error) {
	return iolog.Read(strings.NewReader(text), "a.csv", opts)
}

func TestMalformedLogs(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "a.csv: the log is empty",
		header:                                  "a.csv: the log has a header but no rows",
		"time,a AT %IX0.0,a AT %QX0.0\n0,0,0\n": `a.csv:1: two tags are named "a"`,
		"time,a AT %IX0.0,b AT %QZ0\n0,0,0\n":   `a.csv:1: column "%QZ0" is not an IEC address`,
		header + "0,0,0,0\n\n1,0,0,2\n":         `a.csv:4: column "motor" holds "2", which is not a Boolean; name it as %QW`,
		header + "0,0,x,0\n":                    `a.csv:2: column "level" holds "x", which is not an integer`,
		header + "0,0,70000,0\n":                `a.csv:2: column "level" holds 70000, which is too large for %IW0`,
		header + "0,0,0,0\n1,0,0\n2,0,0,0\n":    "a.csv:3: the row has 3 cells, but the header has 4",
		header + "0,0,0,0,0\n":                  "a.csv:2: the row has 5 cells",
		header + "2,0,0,0\n1,1,0,0\n":           "a.csv:3: the time 1 is not after 2",
		header + "NaN,0,0,0\n":                  `a.csv:2: column "time" holds "NaN", which is not a time`,
		header + "99999999999,0,0,0\n":          "a.csv:2: the time",
		header + strings.Repeat("0", 5<<20):     "a.csv:2: the line is longer than the limit",
	} {
		if _, err := read(text, iolog.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %s", text, err, want)
		}
	}
}

func TestALogCutAnywhereKeepsItsWholeRows(t *testing.T) {
	const first, last = header + "0.000,0,5,0\n", "12.340,1,-123,1\n"
	for n := 1; n < len(last)-1; n++ {
		warning := ""
		rec, err := read(first+last[:n], iolog.Options{Warn: func(s string) { warning = s }})
		if err != nil || len(rec.Rows) != 1 || !strings.HasPrefix(warning, "a.csv:3: the last line is cut short") {
			t.Errorf("cut to %q: %v, warning %q", last[:n], err, warning)
		}
	}
	if rec, err := read(first+strings.TrimSpace(last), iolog.Options{}); err != nil || len(rec.Rows) != 2 {
		t.Errorf("a whole last row without a line end is lost: %v", err)
	}
}

func TestPeriod(t *testing.T) {
	const ms = time.Millisecond
	for _, c := range []struct {
		times         string
		given, period time.Duration
		off           bool
	}{
		{"0 0.060 0.100", 0, 20 * ms, false},
		{"5.007 5.037 5.097", 0, 30 * ms, false},
		{"0 0.0005 0.002", 0, ms / 2, false},
		{"0 0.008 0.111 0.300", 0, 8 * ms, true},
		{"0 0.401 1.300", 0, 10 * ms, true},
		{"0 0.100 0.300", 20 * ms, 20 * ms, false},
		{"0 0.100 0.310", 20 * ms, 20 * ms, true},
		{"0 0.040 gap 1.003 1.023", 0, 20 * ms, false},
	} {
		text := header + strings.ReplaceAll(strings.ReplaceAll(c.times+" ", " ", ",0,0,0\n"), "gap,0,0,0", "# gap")
		rec, err := read(text, iolog.Options{Period: c.given})
		if err != nil {
			t.Fatal(err)
		}
		if rec.Period != c.period || rec.OffGrid != c.off {
			t.Errorf("%s: period %v, off the grid %t; want %v, %t", c.times, rec.Period, rec.OffGrid, c.period, c.off)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	names := rapid.SampledFrom([]string{"a", "=1+1", "'=x", "'", `say "hi", twice`, "50% AT home", "#5", "@x", "ß<b>"})
	testenv.Property(t, func(t *rapid.T) {
		picked := rapid.SliceOfNDistinct(names, 3, 3, rapid.ID).Draw(t, "names")
		rec := &tag.Recording{Tags: tag.Table{
			Inputs:  []tag.Tag{{Name: picked[0], Address: tag.BitAt(tag.Input, 9)}, {Name: picked[1], Address: tag.WordAt(tag.Input, 2)}},
			Outputs: []tag.Tag{{Name: picked[2], Address: tag.BitAt(tag.Output, 0)}},
		}}
		var file bytes.Buffer
		log, err := iolog.NewWriter(&file, rec.Tags)
		if err != nil {
			t.Fatal(err)
		}
		image, now, kept := rec.Tags.NewImage(), time.Duration(0), iolog.TapInto(rec)
		for range rapid.IntRange(1, 30).Draw(t, "scans") {
			now += time.Duration(rapid.Int64Range(1, 1e10).Draw(t, "wait"))
			image.In[1], image.Out[0] = rapid.Int64Range(-1, 1).Draw(t, "level")*32767, rapid.Int64Range(0, 1).Draw(t, "motor")
			gap := rapid.IntRange(0, 9).Draw(t, "gap") == 9
			for _, tap := range []*iolog.Tap{log.Tap, kept} {
				if gap {
					_ = tap.Gap()
				}
				_ = tap.Observe(now, image)
			}
		}
		_, _ = kept.Mark(), log.Flush()
		if text := file.String(); strings.Contains(text, ",=") || strings.Contains(text, ",@") {
			t.Errorf("a spreadsheet would see a formula in %s", text)
		}
		back, err := iolog.Read(&file, "a.csv", iolog.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(rec.Tags, back.Tags) + cmp.Diff(flat(rec), flat(back), cmpopts.EquateEmpty()); diff != "" {
			t.Error(diff)
		}
	})
}

func flat(rec *tag.Recording) (rows []string) {
	for _, row := range rec.Rows {
		rows = append(rows, fmt.Sprint(row.Time, row.Image, row.AfterGap))
	}
	return rows
}

func TestSeveralLogsShareOneTable(t *testing.T) {
	paths := []string{}
	for i, text := range []string{
		header + "0,1,7,0\n0.1,0,7,0\n",
		"time,MOTOR AT %QX0.0,level AT %IW0,start AT %IX0.0\n0,1,9,0\n0.04,1,9,1\n",
		"time,start AT %IX0.0,motor AT %QX0.0\n0,1,0\n",
	} {
		paths = append(paths, filepath.Join(t.TempDir(), fmt.Sprint(i, ".csv")))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	recs, err := iolog.ReadFiles(paths[:2], iolog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(recs[1].Rows[0].Image, recs[0].Period); got != "{[0 9] [1]} 20ms" {
		t.Errorf("the second log starts with %s", got)
	}
	if _, err := iolog.ReadFiles(paths, iolog.Options{}); err == nil || !strings.Contains(err.Error(), `it lacks "level AT %IW0"`) {
		t.Errorf("a log of another machine gives %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(header + "0.000,0,5,0\n# gap\n1.5,1,-3,1\n")
	f.Add("time,\"a,b AT %QX0.0\"\r\n-1,1")
	f.Fuzz(func(t *testing.T, text string) {
		rec, err := read(text, iolog.Options{})
		if err != nil {
			return
		}
		checkSurvivesWriting(t, rec)
	})
}
