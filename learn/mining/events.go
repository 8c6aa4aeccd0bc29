package mining

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/tag"
)

// event is the changes of the inputs in one scan, or those of the outputs.
type event struct {
	time    time.Duration
	changes dream.Changes
	output  bool

	// activity numbers the distinct changes of the complete traces. It is -1
	// for changes that none of those has.
	activity int
}

// stretch is a part of a log without a gap.
type stretch struct {
	start  time.Duration
	image  dream.Bits // at the start
	events []event
	opens  bool // it is the first of its log
}

// booleans returns the table's Boolean tags, and their positions in its images.
func booleans(table tag.Table) (kept tag.Table, positions []int) {
	for i, t := range table.All() {
		if !t.IsBool() {
			continue
		}
		if positions = append(positions, i); i < len(table.Inputs) {
			kept.Inputs = append(kept.Inputs, t)
		} else {
			kept.Outputs = append(kept.Outputs, t)
		}
	}
	return kept, positions
}

// stretchesOf turns logs into events. In a scan, the inputs come first.
func stretchesOf(logs []*tag.Recording) (stretches []*stretch) {
	tags, positions := booleans(logs[0].Tags)
	for _, log := range logs {
		for i, segment := range log.Segments() {
			first := segment.Rows[0]
			var image []byte
			for _, at := range positions {
				image = append(image, '0'+byte(tag.Bool(first.At(at) != 0)))
			}
			s := &stretch{start: first.Time, image: dream.Bits(image), opens: i == 0}
			for _, row := range segment.Rows[1:] {
				var sides [2]dream.Changes
				for t, at := range positions {
					if on := row.At(at) != 0; on != (image[t] == '1') {
						side := tag.Bool(t >= len(tags.Inputs))
						sides[side], image[t] = append(sides[side], dream.Change{Tag: t, On: on}), '0'+byte(tag.Bool(on))
					}
				}
				for side, changes := range sides {
					if changes != nil {
						s.events = append(s.events, event{time: row.Time, changes: changes, output: side == 1})
					}
				}
			}
			stretches = append(stretches, s)
		}
	}
	return stretches
}

// trace is a complete cycle: the events from one reset up to the next.
type trace struct {
	before dream.Bits
	events []event
	next   *event // the reset that ends it
	of     *stretch
}

// cut returns the complete traces. What comes before a stretch's first reset and
// after its last is not a cycle, and would teach the net false starts and ends.
func cut(stretches []*stretch, reset dream.Change) (traces []trace) {
	for _, s := range stretches {
		image, from := s.image, -1
		var before dream.Bits
		for i, e := range s.events {
			if slices.Contains(e.changes, reset) {
				if from >= 0 {
					traces = append(traces, trace{before, s.events[from:i], &s.events[i], s})
				}
				from, before = i, image
			}
			image = image.After(e.changes)
		}
	}
	return traces
}

// following returns the event after the trace's ith.
func (t trace) following(i int) event {
	if i+1 < len(t.events) {
		return t.events[i+1]
	}
	return *t.next
}

// variant is the same for traces with the same activities in the same order.
func (t trace) variant() string {
	var key []byte
	for _, e := range t.events {
		key = binary.AppendUvarint(key, uint64(e.activity))
	}
	return string(key)
}

// number sets the activity of every event, and returns the activities in the
// order of their first appearance.
func number(stretches []*stretch, traces []trace) (activities []dream.Activity) {
	key := func(changes dream.Changes) string {
		var text []byte
		for _, c := range changes {
			text = binary.AppendUvarint(text, uint64(edge(c)))
		}
		return string(text)
	}
	numbers := map[string]int{} // an activity's number plus one
	for _, t := range traces {
		for _, e := range t.events {
			k := key(e.changes)
			if numbers[k] == 0 {
				activities = append(activities, dream.Activity{Changes: e.changes})
				numbers[k] = len(activities)
			}
			activities[numbers[k]-1].Seen++
		}
	}
	for _, s := range stretches {
		for i, e := range s.events {
			s.events[i].activity = numbers[key(e.changes)] - 1
		}
	}
	return activities
}

// edge numbers the changes, with two for each tag.
func edge(c dream.Change) int { return 2*c.Tag + int(tag.Bool(c.On)) }

func changeAt(edge int) dream.Change { return dream.Change{Tag: edge / 2, On: edge%2 == 1} }
