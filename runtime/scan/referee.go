package scan

import (
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// leadUpLength is how many changes a mismatch lists before it.
const leadUpLength = 8

// Agreement says how far a controller's outputs were the expected ones.
type Agreement struct {
	Scans     int64             `json:"scans"`
	Differing int64             `json:"differing_scans"`
	Share     float64           `json:"agreement"` // of the scans, from 0 to 1
	Outputs   []OutputAgreement `json:"outputs"`
	First     *Mismatch         `json:"first_mismatch,omitempty"`
}

// OutputAgreement counts the scans in which one output differed.
type OutputAgreement struct {
	Tag       string `json:"tag"`
	Differing int64  `json:"differing_scans"`
}

// Mismatch is a scan in which an output differed.
type Mismatch struct {
	Scan     int64       `json:"scan"` // counted from 0
	Time     tag.Seconds `json:"time"`
	Tag      string      `json:"tag"`
	Expected tag.Value   `json:"expected"`
	Got      tag.Value   `json:"got"`
	LeadUp   []Change    `json:"lead_up"` // the last changes on the expected side, oldest first
}

// Change is a tag's change to a value.
type Change struct {
	Time  tag.Seconds `json:"time"`
	Tag   string      `json:"tag"`
	Value tag.Value   `json:"value"`
}

// Referee compares outputs scan by scan, in constant memory.
type Referee struct {
	tags   []tag.Tag
	last   tag.Image
	leadUp []Change
	tally  Agreement
}

// NewReferee returns a referee for images of that table.
func NewReferee(tags tag.Table) *Referee {
	r := &Referee{tags: tags.All(), last: tags.NewImage(), leadUp: make([]Change, 0, leadUpLength)}
	r.tally.Outputs = make([]OutputAgreement, len(tags.Outputs))
	for i, t := range tags.Outputs {
		r.tally.Outputs[i].Tag = t.Name
	}
	return r
}

// Judge takes one scan, and reports whether got equals the expected outputs.
func (r *Referee) Judge(now time.Duration, expected tag.Image, got []tag.Value) bool {
	if r.tally.First == nil {
		r.remember(now, expected, got)
	}
	r.tally.Scans++
	if slices.Equal(expected.Out, got) {
		return true
	}
	agreed := true
	for i, want := range expected.Out {
		// A log may hold as unsigned what a program takes for signed.
		if (want^got[i])<<(64-width(r.tags[len(expected.In)+i])) == 0 {
			continue
		}
		agreed = false
		output := &r.tally.Outputs[i]
		output.Differing++
		if r.tally.First == nil {
			r.tally.First = &Mismatch{r.tally.Scans - 1, tag.Seconds(now), output.Tag, want, got[i], r.leadUp}
		}
	}
	if !agreed {
		r.tally.Differing++
	}
	return agreed
}

// remember notes the changes of a scan, but not those that are in dispute.
func (r *Referee) remember(now time.Duration, expected tag.Image, got []tag.Value) {
	if expected.Equal(r.last) {
		return
	}
	for i, t := range r.tags {
		v, output := expected.At(i), i-len(expected.In)
		if r.tally.Scans == 0 || v == r.last.At(i) || output >= 0 && v != got[output] {
			continue
		}
		if len(r.leadUp) == leadUpLength {
			r.leadUp = slices.Delete(r.leadUp, 0, 1)
		}
		r.leadUp = append(r.leadUp, Change{tag.Seconds(now), t.Name, v})
	}
	r.last.CopyFrom(expected)
}

// Agreement returns the tally so far.
func (r *Referee) Agreement() Agreement {
	a := r.tally
	a.Outputs = slices.Clone(a.Outputs)
	if a.Scans > 0 {
		a.Share = 1 - float64(a.Differing)/float64(a.Scans)
	}
	return a
}

// Print writes the tally for a person. The expected side is called source:
// "the log", "the reference".
func (a Agreement) Print(w io.Writer, source string) {
	if a.First == nil {
		fmt.Fprintf(w, "Every output agrees with %s in all %d scans.\n", source, a.Scans)
		return
	}
	// Rounded down, so that a mismatch never reads as 100%.
	fmt.Fprintf(w, "The outputs differ from %s in %d of %d scans (%.3f%% agreement).\n",
		source, a.Differing, a.Scans, math.Floor(a.Share*1e5)/1e3)
	for _, o := range a.Outputs {
		if o.Differing > 0 {
			fmt.Fprintf(w, "  %s differs in %d\n", o.Tag, o.Differing)
		}
	}
	m := a.First
	fmt.Fprintf(w, "First mismatch: scan %d, at %s s: %s is %d, but %s has %d.\n", m.Scan, m.Time, m.Tag, m.Got, source, m.Expected)
	if len(m.LeadUp) > 0 {
		fmt.Fprintln(w, "The changes that led up to it:")
	}
	for _, c := range m.LeadUp {
		fmt.Fprintf(w, "  %10s s  %s = %d\n", c.Time, c.Tag, c.Value)
	}
}
