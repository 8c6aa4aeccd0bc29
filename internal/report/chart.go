package report

import (
	"cmp"
	"encoding/binary"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// maxLanes is how many tags a chart shows.
const maxLanes = 120

// wave is a signal's changes in a few bytes each, which chart.js unpacks: the
// microseconds since the change before as a varint, and then the step in value
// as a signed one.
type wave struct {
	packed  []byte
	at      int64
	value   tag.Value
	changes int
}

func (w *wave) set(now time.Duration, v tag.Value) {
	if w.changes > 0 && v == w.value {
		return
	}
	w.packed = binary.AppendUvarint(w.packed, uint64(now.Microseconds()-w.at))
	w.packed = binary.AppendVarint(w.packed, v-w.value)
	w.at, w.value = now.Microseconds(), v
	w.changes++
}

// chart is a trial as chart.js takes it. Times are in seconds.
type chart struct {
	Origin   tag.Seconds `json:"origin"`
	Span     tag.Seconds `json:"span"`
	Period   tag.Seconds `json:"period"`
	Lanes    []lane      `json:"lanes"`
	LeftOut  int         `json:"leftOut"`
	Mismatch []byte      `json:"mismatch"`
	Gaps     []byte      `json:"gaps"`
}

// lane is one tag. An output may have a wave from either side, or from both.
type lane struct {
	Name   string `json:"name"`
	Output bool   `json:"output"`
	Log    []byte `json:"log"`
	Model  []byte `json:"model"`

	worth int // to the reader, when not all lanes fit
	order int
}

func (t *Trial) chart() chart {
	tags := t.log.Tags()
	var lanes []lane
	for i, tg := range tags.All() {
		w := t.log.waves[i]
		lanes = append(lanes, lane{Name: tg.Name, Output: i >= len(tags.Inputs), Log: w.packed, worth: min(w.changes, 2)})
	}
	for i, tg := range t.written {
		at := slices.IndexFunc(lanes, func(l lane) bool { return l.Output && l.Name == tg.Name })
		if at < 0 {
			at, lanes = len(lanes), append(lanes, lane{Name: tg.Name, Output: true})
		}
		l := &lanes[at]
		if l.Model = t.model[i].packed; l.Log != nil && !slices.Equal(l.Log, l.Model) {
			l.worth = 3
		}
	}
	for i := range lanes {
		lanes[i].order = i
	}
	slices.SortStableFunc(lanes, func(a, b lane) int { return cmp.Compare(b.worth, a.worth) })
	shown := lanes[:min(len(lanes), maxLanes)]
	slices.SortFunc(shown, func(a, b lane) int { return cmp.Compare(a.order, b.order) })
	return chart{
		Origin: tag.Seconds(t.log.origin), Span: t.Span(), Period: tag.Seconds(t.period),
		Lanes: shown, LeftOut: len(lanes) - len(shown), Mismatch: t.mismatch.packed, Gaps: t.log.gaps.packed,
	}
}
