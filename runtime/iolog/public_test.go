package iolog_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

func public(t *testing.T, name string, opts iolog.Options) []*tag.Recording {
	recs, err := iolog.ReadFiles([]string{testenv.Shared(t, "public/"+name)}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return recs
}

// changes lists the rows in which a value changes.
func changes(rec *tag.Recording) []string {
	rows := slices.CompactFunc(slices.Clone(rec.Rows), func(a, b tag.Row) bool { return a.Equal(b.Image) })
	return flat(&tag.Recording{Rows: rows})
}

func TestRawFilesHoldTheChangesOfTheirCleanCopies(t *testing.T) {
	sorting := public(t, "recordings/sorting-unit.csv", iolog.Options{})[0]
	packed := tagfile.FromTable("tags.yaml", sorting.Tags)
	bit := 0
	for _, side := range [][]tagfile.Entry{packed.Inputs, packed.Outputs} {
		for i := range side {
			side[i].Column, side[i].Packed, side[i].Bit = "IOvector", true, bit
			bit++
		}
	}
	cubeOutputs := strings.Split("21,22,23,24,25,26,27,28,29,49,5?,6?", ",")
	for name, pair := range map[string][2]*tag.Recording{
		"sorting unit":  {sorting, public(t, "raw/s7-sorting-unit.csv", iolog.Options{Tags: packed})[0]},
		"cube assembly": {public(t, "recordings/cube-assembly.csv", iolog.Options{})[0], public(t, "raw/s7-cube-assembly.csv", iolog.Options{Outputs: cubeOutputs})[0]},
		"fbSAT":         {public(t, "pick-and-place/plain/01.csv", iolog.Options{})[0], public(t, "raw/fbsat-tests-4.gz", iolog.Options{})[0]},
	} {
		if diff := cmp.Diff(changes(pair[0]), changes(pair[1])); diff != "" {
			t.Errorf("%s: %.600s", name, diff)
		}
	}
}

// The expected values are read off each file's last lines.
func TestEachPublicSample(t *testing.T) {
	for _, c := range []struct {
		file, tag string
		end       tag.Seconds
		last      tag.Value
	}{
		{"raw/codesys-ms.trace.csv", "PLC_PRG.lrSetSpeed_x1000", 8525e6, 200_000},
		{"raw/genesis-normal.csv.gz", "MotorData.ActCurrent", (679079 - 348721) * 1e6, 348},
		{"raw/genesis-pressure-fault.csv.gz", "MotorData.ActCurrent", (675730 - 278295) * 1e6, 325},
		{"raw/saleae-digital-iso.csv", "CLK", 211260550 - 197352115, 1},
		{"raw/sigrok.vcd", "TDO", 2213166625, 1},
		{"raw/twincat-scope.csv", "var_INT8", 999e6, -25},
		{"raw/wincc-archive.csv", "IO_SENSOR1_DATA_RCEa", 132120201e6, 0},
	} {
		rec := public(t, c.file, iolog.Options{AnySide: true})[0]
		last, i := rec.Rows[len(rec.Rows)-1], tag.Index(rec.Tags.Inputs, c.tag)
		if i < 0 || tag.Seconds(last.Time) != c.end || last.In[i] != c.last {
			t.Errorf("%s ends at %v with %v %v, want %v s with %s = %d", c.file, last.Time, rec.Tags, last.In, c.end, c.tag, c.last)
		}
	}
	for file, want := range map[string][2]int{"xes/running-example.xes": {6, 42}, "xes/helpdesk.csv": {3804, 13_710}} {
		rec, events := public(t, file, iolog.Options{AnySide: true})[0], 0
		for _, row := range rec.Rows {
			events += int(slices.Max(row.In))
		}
		if got := [2]int{len(rec.Segments()), events}; got != want {
			t.Errorf("%s has %v cases and events, want %v", file, got, want)
		}
	}
}

// BenchmarkRead compares reading our own format with only splitting the same
// text into cells with encoding/csv. It takes the best run of each, which other
// work on the machine disturbs least.
func BenchmarkRead(b *testing.B) {
	text := []byte("time")
	for i := range 16 {
		text = fmt.Appendf(text, ",x%d AT %s", i, tag.BitAt(tag.Input, i))
	}
	for row := range 5000 {
		text = tag.Seconds(time.Duration(row) * 20 * time.Millisecond).Append(append(text, '\n'))
		for i := range 16 {
			text = append(text, ',', byte('0'+row>>i&1))
		}
	}
	drain := func(next func() error) time.Duration {
		began, err := time.Now(), next()
		for err == nil {
			err = next()
		}
		if !errors.Is(err, io.EOF) {
			b.Fatal(err)
		}
		return time.Since(began)
	}
	ours, plain := time.Hour, time.Hour
	for b.Loop() {
		log, _ := iolog.NewReader(bytes.NewReader(text), "a.csv", iolog.Options{})
		ours = min(ours, drain(func() error { _, err := log.Next(); return err }))
		cells := csv.NewReader(bytes.NewReader(text))
		cells.ReuseRecord = true
		plain = min(plain, drain(func() error { _, err := cells.Read(); return err }))
	}
	b.ReportMetric(float64(ours)/5000, "ns/row")
	b.ReportMetric(float64(ours)/float64(plain), "x-encoding/csv")
}
