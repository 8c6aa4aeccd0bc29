package console

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// The timing chart has a character for each tick, and remembers so many.
const (
	tick     = 250 * time.Millisecond
	maxTicks = 400
)

// The characters of a trace. A word is high while it is not 0.
const (
	low     = '_'
	high    = '▇'
	changed = '▄' // within the tick, so that no pulse is too short to show
)

// A history holds the recent past of each tag, inputs first.
type history struct {
	values []tag.Value
	traces [][]rune
	ticks  int // begun so far
}

func newHistory(tags int) *history {
	return &history{values: make([]tag.Value, tags), traces: make([][]rune, tags)}
}

func (h *history) add(now time.Duration, image tag.Image) {
	ticks := int(now/tick) + 1
	for i, before := range h.values {
		value := valueOf(image, i)
		if h.ticks == 0 {
			before = value
		}
		trace, level := h.traces[i], low
		if before != 0 {
			level = high
		}
		for range min(ticks-h.ticks, maxTicks) {
			trace = append(trace, level)
		}
		if value != before {
			trace[len(trace)-1] = changed
		}
		h.values[i], h.traces[i] = value, trace[max(0, len(trace)-maxTicks):]
	}
	h.ticks = ticks
}

// trace returns a tag's last ticks, with the present at the right.
func (h *history) trace(i, width int) string {
	trace := h.traces[i][max(0, len(h.traces[i])-width):]
	return string(append(slices.Repeat([]rune{' '}, width-len(trace)), trace...))
}

// valueOf returns the value of a tag, counting the inputs first.
func valueOf(image tag.Image, i int) tag.Value {
	if i < len(image.In) {
		return image.In[i]
	}
	return image.Out[i-len(image.In)]
}
