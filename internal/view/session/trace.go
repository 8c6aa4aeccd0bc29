package session

import (
	"slices"
	"sort"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Edge is a change to a value.
type Edge struct {
	Time  time.Duration
	Value tag.Value
}

// Lane is the changes of one signal, in order of time.
type Lane []Edge

// After returns the index of the first edge that is later than t.
func (l Lane) After(t time.Duration) int {
	return sort.Search(len(l), func(i int) bool { return l[i].Time > t })
}

// At returns the value at a time, which is 0 before the first edge.
func (l Lane) At(t time.Duration) tag.Value {
	if i := l.After(t); i > 0 {
		return l[i-1].Value
	}
	return 0
}

// liveEdges is how many edges of each lane a session without an end keeps.
const liveEdges = 1 << 14

// Trace is the history of every tag.
type Trace struct {
	Lanes       []Lane // in the order of [tag.Table.All]
	Differences []Lane // for each output, 1 while the rival writes another value
	Gap         Lane   // 1 while nothing is known

	keep int // the edges to keep in each lane, or 0 for all
}

func newTrace(tags tag.Table, keep int) *Trace {
	outputs := len(tags.Outputs)
	return &Trace{Lanes: make([]Lane, len(tags.Inputs)+outputs), Differences: make([]Lane, outputs), keep: keep}
}

// Start returns the time of the first scan.
func (t *Trace) Start() time.Duration {
	if len(t.Gap) == 0 {
		return 0
	}
	return t.Gap[0].Time
}

func (t *Trace) add(now time.Duration, image tag.Image) {
	for i := range t.Lanes {
		t.note(&t.Lanes[i], now, image.At(i))
	}
	t.note(&t.Gap, now, 0)
}

// addGap says that nothing is known from just after a time.
func (t *Trace) addGap(after time.Duration) { t.note(&t.Gap, after+1, 1) }

func (t *Trace) note(lane *Lane, now time.Duration, v tag.Value) {
	n := len(*lane)
	if n > 0 && ((*lane)[n-1].Value == v || now <= (*lane)[n-1].Time) {
		return
	}
	if t.keep > 0 && n == 2*t.keep {
		*lane = slices.Delete(*lane, 0, t.keep)
	}
	*lane = append(*lane, Edge{now, v})
}
