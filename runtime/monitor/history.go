package monitor

import (
	"cmp"
	"context"
	"slices"
	"time"
)

const (
	// maxUnits bounds the devices or lone signals that are compared in pairs.
	maxUnits = 2000

	// lagSamples is how many changes of a signal, from all over the log, are
	// used to tell whether it follows another, and minChanges the fewest that do.
	lagSamples = 32
	minChanges = 4

	// maxOrderChanges bounds the changes from which devices are proposed.
	maxOrderChanges = 20_000
)

// history is what signals did, for proposing which of them belong together.
type history struct {
	changes []record
	times   [][2][]time.Duration // for each signal, when it took each value
}

// newHistory takes the longest unbroken stretch of the changes.
func newHistory(changes []record, signals int) *history {
	h := &history{times: make([][2][]time.Duration, signals)}
	from := 0
	for i := 0; i <= len(changes); i++ {
		if i == len(changes) || changes[i].kind == restart {
			if i-from > len(h.changes) {
				h.changes = changes[from:i]
			}
			from = i + 1
		}
	}
	for _, r := range h.changes {
		h.times[r.signal][r.value] = append(h.times[r.signal][r.value], r.time)
	}
	return h
}

// groups joins the units of which one follows another, and returns each
// group's signals. Units that hardly change join the largest group.
func (h *history) groups(ctx context.Context, units [][]int32) ([][]int32, error) {
	var groups [][]int32
	var still []int32
	for _, unit := range units {
		if !slices.ContainsFunc(unit, func(n int32) bool { return len(h.times[n][1]) >= minChanges }) {
			still = append(still, unit...)
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var joined []int32
		groups = slices.DeleteFunc(groups, func(group []int32) bool {
			linked := h.linked(group, unit)
			if linked {
				joined = append(joined, group...)
			}
			return linked
		})
		groups = append(groups, append(joined, unit...))
	}
	slices.SortStableFunc(groups, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	if len(groups) == 0 && len(still) > 0 {
		groups = append(groups, nil)
	}
	if len(still) > 0 {
		groups[0] = append(groups[0], still...)
	}
	return groups, nil
}

func (h *history) linked(these, those []int32) bool {
	for _, a := range these {
		for _, b := range those {
			for _, x := range h.times[a] {
				for _, y := range h.times[b] {
					if follows(x, y) || follows(y, x) {
						return true
					}
				}
			}
		}
	}
	return false
}

// follows reports whether three in four effects come a steady while after a
// cause, and so soon that it is no accident.
func follows(effects, causes []time.Duration) bool {
	if len(effects) < minChanges || len(causes) < minChanges {
		return false
	}
	period := (causes[len(causes)-1] - causes[0]) / time.Duration(len(causes)-1)
	samples := min(lagSamples, len(effects))
	needed := max(minChanges, samples-samples/4)
	var room [lagSamples]time.Duration
	lags := room[:0]
	for i := 0; i < samples && len(lags)+samples-i >= needed; i++ {
		effect := effects[i*len(effects)/samples]
		if at, _ := slices.BinarySearch(causes, effect+1); at > 0 && effect-causes[at-1] < period/4 {
			lags = append(lags, effect-causes[at-1])
		}
	}
	slices.Sort(lags)
	for i := 0; i+needed <= len(lags); i++ {
		if lags[i+needed-1]-lags[i] <= min(lags[i]/8+period/100, period/40) {
			return true
		}
	}
	return false
}

// devices splits one group's signals into sets that each change in a settled
// order. A signal joins the set in which it brings the fewest new choices.
func (h *history) devices(signals []int32) [][]int32 {
	const maxNewChoices = 2
	member := make(map[int32]bool)
	for _, n := range signals {
		member[n] = true
	}
	var changes []record
	for _, r := range h.changes {
		if member[r.signal] && len(changes) < maxOrderChanges {
			changes = append(changes, r)
		}
	}
	var devices [][]int32
	for _, n := range signals {
		best, least := len(devices), maxNewChoices+1
		for i, device := range devices {
			more := h.disorder(changes, append(slices.Clip(device), n)) - h.disorder(changes, device)
			if more < least {
				best, least = i, more
			}
		}
		if best == len(devices) {
			devices = append(devices, nil)
		}
		devices[best] = append(devices[best], n)
	}
	return devices
}

// disorder counts the transitions among some signals beyond one for each
// state. A transition that was seen only once or twice counts double, since
// it speaks of others that were not seen at all.
func (h *history) disorder(changes []record, signals []int32) int {
	member := make([]bool, len(h.times))
	for _, n := range signals {
		member[n] = true
	}
	seen := make(map[[2]int32]int)
	left := make(map[int32]int)
	at := int32(-1)
	for _, r := range changes {
		if state := 2*r.signal + int32(r.value); member[r.signal] {
			if at >= 0 {
				seen[[2]int32{at, state}]++
				left[at]++
			}
			at = state
		}
	}
	disorder := len(seen) - len(left)
	for transition, n := range seen {
		if n <= 2 && left[transition[0]] > 2*n {
			disorder++
		}
	}
	return disorder
}
