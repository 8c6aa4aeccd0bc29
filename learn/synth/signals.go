package synth

import (
	"errors"
	"fmt"
	"iter"
	"math/bits"

	"github.com/understudy-plc/understudy/tag"
)

// maxSignals is the most Boolean inputs, and the most Boolean outputs.
const maxSignals = 64

// word holds a bit for each input, for each output or for each state.
type word uint64

func bit(i int) word { return 1 << i }

// lowest returns a word whose first n bits are set.
func lowest(n int) word { return bit(n) - 1 }

func (w word) has(i int) bool { return w&bit(i) != 0 }

func (w word) count() int { return bits.OnesCount64(uint64(w)) }

// each yields the positions of the bits that are set.
func (w word) each() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w != 0 && yield(bits.TrailingZeros64(uint64(w))) {
			w &= w - 1
		}
	}
}

// names returns the names of the tags whose bits are set.
func (w word) names(tags []tag.Tag) []string {
	var names []string
	for i := range w.each() {
		names = append(names, tags[i].Name)
	}
	return names
}

// columns says where each Boolean tag stands in one side of a log's images.
type columns []int

func (c columns) pack(values []tag.Value) word {
	var w word
	for i, at := range c {
		if values[at] != 0 {
			w |= bit(i)
		}
	}
	return w
}

func (c columns) unpack(w word, values []tag.Value) {
	for i, at := range c {
		values[at] = tag.Bool(w.has(i))
	}
}

// source is a log, seen through the Boolean tags that all logs share.
type source struct {
	*tag.Recording
	in, out columns
}

// booleans returns the Boolean tags of the logs, and the names of the others.
func booleans(logs []*tag.Recording) (table tag.Table, leftOut []string, err error) {
	if len(logs) == 0 {
		return table, nil, errors.New("there is no log to learn from")
	}
	keep := func(tags []tag.Tag) (kept []tag.Tag) {
		for _, t := range tags {
			if t.IsBool() {
				kept = append(kept, t)
			} else {
				leftOut = append(leftOut, t.Name)
			}
		}
		return kept
	}
	table = tag.Table{Inputs: keep(logs[0].Tags.Inputs), Outputs: keep(logs[0].Tags.Outputs)}
	switch {
	case len(table.Outputs) == 0:
		err = fmt.Errorf("%s: there is no Boolean output (%%QX) to learn", logs[0].Name)
	case len(table.Inputs) > maxSignals || len(table.Outputs) > maxSignals:
		err = fmt.Errorf("%s: %d Boolean inputs and %d outputs are more than the limit of %d each; learn one unit at a time",
			logs[0].Name, len(table.Inputs), len(table.Outputs), maxSignals)
	}
	return table, leftOut, err
}

// newSource finds the table's tags in a log, by name.
func newSource(log *tag.Recording, table tag.Table) (s source, err error) {
	if len(log.Rows) == 0 {
		return s, fmt.Errorf("%s: the log has no rows", log.Name)
	}
	find := func(side string, wanted, tags []tag.Tag) (c columns) {
		for _, t := range wanted {
			at := tag.Index(tags, t.Name)
			if at < 0 || !tags[at].IsBool() {
				err = fmt.Errorf("%s: there is no Boolean %s %q, which the first log has; give logs of one machine", log.Name, side, t.Name)
			}
			c = append(c, at)
		}
		for _, t := range tags {
			if t.IsBool() && tag.Index(wanted, t.Name) < 0 {
				err = fmt.Errorf("%s: the first log has no Boolean %s %q; give logs of one machine", log.Name, side, t.Name)
			}
		}
		return c
	}
	s = source{log, find("input", table.Inputs, log.Tags.Inputs), find("output", table.Outputs, log.Tags.Outputs)}
	return s, err
}
