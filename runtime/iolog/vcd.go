package iolog

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// WriteVCD writes a recording as a value change dump (IEEE 1364), with the
// scopes "inputs" and "outputs". The format has no addresses, no spaces in
// names and no times below 0, so an earlier start is moved to 0.
func WriteVCD(w io.Writer, rec *tag.Recording) error {
	out := bufio.NewWriter(w)
	tick, unit := time.Millisecond, 0
	for slices.ContainsFunc(rec.Rows, func(row tag.Row) bool { return row.Time%tick != 0 }) {
		tick, unit = tick/1000, unit+1
	}
	fmt.Fprintf(out, "$version Understudy $end\n$timescale 1 %s $end\n", [...]string{"ms", "us", "ns"}[unit])
	declareVCD(out, "inputs", rec.Tags.Inputs, 0)
	declareVCD(out, "outputs", rec.Tags.Outputs, len(rec.Tags.Inputs))
	fmt.Fprintln(out, "$enddefinitions $end")

	tags, origin := rec.Tags.All(), min(rec.Rows[0].Time, 0)
	for n, row := range rec.Rows {
		if row.AfterGap {
			fmt.Fprintln(out, "$dumpoff")
			for i, t := range tags {
				writeVCD(out, t, i, "x")
			}
			fmt.Fprintln(out, "$end")
		}
		fmt.Fprintf(out, "#%d\n", (row.Time-origin)/tick)
		whole := n == 0 || row.AfterGap
		if whole {
			fmt.Fprintln(out, map[bool]string{false: "$dumpvars", true: "$dumpon"}[row.AfterGap])
		}
		for i, t := range tags {
			if whole || row.At(i) != rec.Rows[n-1].At(i) {
				writeVCD(out, t, i, fmt.Sprintf("%b", uint64(row.At(i))))
			}
		}
		if whole {
			fmt.Fprintln(out, "$end")
		}
	}
	return out.Flush()
}

var vcdName = strings.NewReplacer(" ", "_", "$", "_")

func declareVCD(w io.Writer, scope string, tags []tag.Tag, first int) {
	fmt.Fprintf(w, "$scope module %s $end\n", scope)
	for i, t := range tags {
		kind := "integer 64"
		if t.IsBool() {
			kind = "wire 1"
		}
		fmt.Fprintf(w, "$var %s t%d %s $end\n", kind, first+i, vcdName.Replace(t.Name))
	}
	fmt.Fprintln(w, "$upscope $end")
}

func writeVCD(w io.Writer, t tag.Tag, i int, bits string) {
	if t.IsBool() {
		fmt.Fprintf(w, "%st%d\n", bits, i)
	} else {
		fmt.Fprintf(w, "b%s t%d\n", bits, i)
	}
}
