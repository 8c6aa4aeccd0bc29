package monitor

import (
	"fmt"
	"slices"
	"time"
)

// record is one thing that a log says.
type record struct {
	time   time.Duration
	signal int32 // as the log's reader was told to number it
	kind   recordKind
	value  int8
	moved  bool // it came after a record with a later stamp
}

type recordKind uint8

const (
	change  recordKind = iota // a signal took a value, unless it had it already
	level                     // a signal was found to have a value
	number                    // a signal took a value that is not a bit
	tick                      // time has passed
	restart                   // nothing is known of the time before
)

// batch is the records that one read yields, and what was passed over.
type batch struct {
	records  []record
	counts   Counts
	notation notation
	live     bool // the source is not to wait for more while it has any
	sorted   bool // the log's times are known to rise
}

// Counts says how many records were read, and what was odd about them.
type Counts struct {
	Records int64 `json:"records"`

	// Unknown records name a symbol that is not in the model, or that the
	// layout leaves out. UnknownSymbols lists the first few such symbols.
	Unknown        int64    `json:"unknown"`
	UnknownSymbols []string `json:"unknown_symbols,omitempty"`

	Words      int64 `json:"words"`        // integer tags, which are not watched
	NotBinary  int64 `json:"not_binary"`   // values other than off and on
	Repeated   int64 `json:"repeated"`     // values that the signal had already
	OutOfOrder int64 `json:"out_of_order"` // stamps earlier than the one before
	Stray      int64 `json:"stray"`        // records dropped for a stamp far from its neighbours'
	Swapped    int64 `json:"swapped"`      // changes too close in time for their order to count
	Gaps       int64 `json:"gaps"`         // marked gaps, and times that the clock went back
	Torn       int64 `json:"torn"`         // last lines that were cut short

	// Malformed lines could not be read. FirstMalformed says where and why.
	Malformed      int64  `json:"malformed"`
	FirstMalformed string `json:"first_malformed,omitempty"`
}

const maxUnknownSymbols = 5

func (c *Counts) noteUnknown(symbol []byte) {
	c.Unknown++
	if len(c.UnknownSymbols) < maxUnknownSymbols {
		c.listUnknown(string(symbol))
	}
}

func (c *Counts) listUnknown(symbol string) {
	if len(c.UnknownSymbols) < maxUnknownSymbols && !slices.Contains(c.UnknownSymbols, symbol) {
		c.UnknownSymbols = append(c.UnknownSymbols, symbol)
	}
}

// oddity is one of the counts.
type oddity struct {
	name  string
	count *int64
	what  string
}

func (c *Counts) oddities() []oddity {
	unknown := listed(c.UnknownSymbols, func(s string) string { return fmt.Sprintf("%q", s) })
	return []oddity{
		{"unknown", &c.Unknown, "records of unknown symbols, passed over (such as " + unknown + ")"},
		{"words", &c.Words, "integer tags, which are not watched"},
		{"not_binary", &c.NotBinary, "values that are not off or on, passed over"},
		{"repeated", &c.Repeated, "repeated values, passed over"},
		{"out_of_order", &c.OutOfOrder, "stamps out of order"},
		{"stray", &c.Stray, "records dropped for a stamp far from its neighbours'"},
		{"swapped", &c.Swapped, "swaps of changes that came at almost the same time, allowed"},
		{"gaps", &c.Gaps, "gaps in the log or steps back of its clock"},
		{"torn", &c.Torn, "torn last lines, passed over"},
		{"malformed", &c.Malformed, "unreadable lines, passed over (the first is " + c.FirstMalformed + ")"},
	}
}

// Warnings returns a line for each kind of oddity that was met.
func (c Counts) Warnings() []string {
	var lines []string
	for _, o := range c.oddities() {
		if *o.count > 0 {
			lines = append(lines, fmt.Sprintf("%s: %d", o.what, *o.count))
		}
	}
	return lines
}

// add takes in what a log's reader counted.
func (c *Counts) add(more Counts) {
	c.Records += more.Records
	c.Unknown += more.Unknown
	c.NotBinary += more.NotBinary
	c.Words += more.Words
	c.Gaps += more.Gaps
	c.Torn += more.Torn
	c.Malformed += more.Malformed
	for _, symbol := range more.UnknownSymbols {
		c.listUnknown(symbol)
	}
	if c.FirstMalformed == "" {
		c.FirstMalformed = more.FirstMalformed
	}
}
