package iolog

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Summary says what a recording holds.
type Summary struct {
	Format   string       `json:"format"` // as [Reader.Format] gives it
	Rows     int          `json:"rows"`
	Span     tag.Seconds  `json:"span"`
	Scan     tag.Seconds  `json:"scan"`
	OffGrid  bool         `json:"off_grid"`
	Tags     []TagSummary `json:"tags"`
	Constant []string     `json:"constant"`
	Gaps     []Gap        `json:"gaps"`
}

// TagSummary says what one tag did.
type TagSummary struct {
	tag.Tag
	Changes int       `json:"changes"`
	Min     tag.Value `json:"min"`
	Max     tag.Value `json:"max"`
}

// Gap is the time between two rows of which nothing is known.
type Gap struct {
	From tag.Seconds `json:"from"`
	To   tag.Seconds `json:"to"`
}

// Examine is [ReadFile] that also says what it understood.
func Examine(path string, opts Options) (*tag.Recording, Summary, error) {
	log, rec, err := readFile(path, opts)
	if err != nil {
		return nil, Summary{}, err
	}
	setPeriod(opts, rec)
	s := Summary{
		Format: log.Format(), Rows: len(rec.Rows), Span: tag.Seconds(rec.Span()), Scan: tag.Seconds(rec.Period), OffGrid: rec.OffGrid,
		Constant: []string{}, Gaps: []Gap{},
	}
	for i, t := range rec.Tags.All() {
		first := rec.Rows[0].At(i)
		s.Tags = append(s.Tags, TagSummary{Tag: t, Min: first, Max: first})
	}
	for n, row := range rec.Rows[1:] {
		if row.AfterGap {
			s.Gaps = append(s.Gaps, Gap{tag.Seconds(rec.Rows[n].Time), tag.Seconds(row.Time)})
		}
		for i := range s.Tags {
			if t, v := &s.Tags[i], row.At(i); v != rec.Rows[n].At(i) {
				t.Changes, t.Min, t.Max = t.Changes+1, min(t.Min, v), max(t.Max, v)
			}
		}
	}
	for _, t := range s.Tags {
		if t.Changes == 0 {
			s.Constant = append(s.Constant, t.Name)
		}
	}
	return rec, s, nil
}

// Print writes the summary for a person.
func (s Summary) Print(w io.Writer) {
	const gapsShown = 10
	scan := fmt.Sprint(time.Duration(s.Scan))
	if s.OffGrid {
		scan = "taken as " + scan + ", as the times lie on no grid"
	}
	fmt.Fprintf(w, "Format:   %s\nRows:     %d\nSpan:     %s s\nScan:     %s\n", s.Format, s.Rows, s.Span, scan)
	fmt.Fprintf(w, "Constant: %s\nGaps:     %d\n", cmp.Or(strings.Join(s.Constant, ", "), "none"), len(s.Gaps))
	for _, g := range s.Gaps[:min(len(s.Gaps), gapsShown)] {
		fmt.Fprintf(w, "  from %s s to %s s\n", g.From, g.To)
	}
	if more := len(s.Gaps) - gapsShown; more > 0 {
		fmt.Fprintf(w, "  and %d more\n", more)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nTag\tAddress\tChanges\tValues")
	for _, t := range s.Tags {
		values := fmt.Sprint(t.Min)
		if t.Max > t.Min {
			values += fmt.Sprint(" to ", t.Max)
		}
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\n", t.Name, t.Address, t.Changes, values)
	}
	_ = table.Flush() // as with Fprintf, the caller's writer keeps the failure
}
