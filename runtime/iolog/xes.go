package iolog

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/runtime/iolog/internal/foreign"
	"github.com/understudy-plc/understudy/tag"
)

// WriteXES writes a recording as an event log (IEEE 1849), which reads back
// whole. As in Theis, Mokhtarian and Darabi (2019), the changes of the inputs
// in a scan are one event, named like "LLS=0 & MLS=0", and those of the outputs
// another. A new trace begins after each gap, and in each scan with the change
// reset, such as "LLS=0", unless that is empty. Time 0 is the start of 1970.
func WriteXES(w io.Writer, rec *tag.Recording, reset string) error {
	x := xesWriter{Writer: bufio.NewWriter(w), rec: rec, tags: rec.Tags.All()}
	x.head()
	cut, resets := true, 0
	for i := 1; i < len(rec.Rows); i++ {
		before, row := rec.Rows[i-1], rec.Rows[i]
		var sides [2][]int
		cut = cut || row.AfterGap
		for j := range x.tags {
			if row.At(j) == before.At(j) {
				continue
			}
			side := tag.Bool(j >= len(row.In))
			sides[side] = append(sides[side], j)
			if strings.EqualFold(x.activity(row, j), reset) {
				cut, resets = true, resets+1
			}
		}
		for side, changed := range sides {
			if len(changed) > 0 {
				x.event(row, changed, [...]string{"%I", "%Q"}[side], cut)
				cut = false
			}
		}
	}
	if reset != "" && resets == 0 {
		return fmt.Errorf("%s: the reset %s never occurs; give a change such as %s=0", rec.Name, reset, x.tags[0].Name)
	}
	if x.traces > 0 {
		fmt.Fprintln(x, "  </trace>")
	}
	fmt.Fprintln(x, "</log>")
	return x.Flush()
}

type xesWriter struct {
	*bufio.Writer
	rec    *tag.Recording
	tags   []tag.Tag
	traces int
}

func (x *xesWriter) attribute(depth int, kind, key, value string) {
	fmt.Fprintf(x, `%s<%s key="`, strings.Repeat("  ", depth), kind)
	_ = xml.EscapeText(x, []byte(key)) // Flush reports a failed write
	fmt.Fprint(x, `" value="`)
	_ = xml.EscapeText(x, []byte(value))
	fmt.Fprintln(x, `"/>`)
}

func (x *xesWriter) date(depth int, key string, at time.Duration) {
	x.attribute(depth, "date", key, time.Unix(0, int64(at)).UTC().Format("2006-01-02T15:04:05.999999999-07:00"))
}

// nest writes an attribute with others within it, which every version of the
// standard allows.
func (x *xesWriter) nest(depth int, key string, within func()) {
	indent := strings.Repeat("  ", depth)
	fmt.Fprintf(x, "%s<string key=%q value=\"\">\n", indent, key)
	within()
	fmt.Fprintf(x, "%s</string>\n", indent)
}

func (x *xesWriter) head() {
	fmt.Fprint(x, xml.Header+`<log xes.version="1.0" xes.features="nested-attributes" xmlns="http://www.xes-standard.org/">
  <extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
  <extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
  <classifier name="Activity" keys="concept:name"/>
`)
	rows := x.rec.Rows
	x.date(1, foreign.XESStart, rows[0].Time)
	x.date(1, foreign.XESEnd, rows[len(rows)-1].Time)
	x.nest(1, foreign.XESTags, func() {
		for i, t := range x.tags {
			x.attribute(2, "int", t.String(), fmt.Sprint(rows[0].At(i)))
		}
	})
	x.nest(1, foreign.XESGap, func() {
		for i := 1; i < len(rows); i++ {
			if rows[i].AfterGap {
				x.date(2, fmt.Sprint("from ", i), rows[i-1].Time)
				x.date(2, fmt.Sprint("to ", i), rows[i].Time)
			}
		}
	})
}

func (x *xesWriter) activity(row tag.Row, i int) string {
	return fmt.Sprint(x.tags[i].Name, "=", row.At(i))
}

func (x *xesWriter) event(row tag.Row, changed []int, class string, newTrace bool) {
	if newTrace {
		if x.traces++; x.traces > 1 {
			fmt.Fprintln(x, "  </trace>")
		}
		fmt.Fprintln(x, "  <trace>")
		x.attribute(2, "string", "concept:name", fmt.Sprint(x.traces))
	}
	names := make([]string, len(changed))
	for n, i := range changed {
		names[n] = x.activity(row, i)
	}
	fmt.Fprintln(x, "    <event>")
	x.attribute(3, "string", "concept:name", strings.Join(names, " & "))
	x.attribute(3, "string", "class", class)
	x.date(3, "time:timestamp", row.Time)
	x.nest(3, foreign.XESChanges, func() {
		for _, i := range changed {
			x.attribute(4, "int", x.tags[i].Name, fmt.Sprint(row.At(i)))
		}
	})
	fmt.Fprintln(x, "    </event>")
}
