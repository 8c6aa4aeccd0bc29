package monitor

import (
	"cmp"
	"math/bits"
	"slices"
	"time"
)

// The paper's settings for clustering.
const (
	seedClusters = 5                // k
	gapDamping   = 20 * time.Second // ε
	minSupport   = 0.08             // the share below which a cluster is rare

	// DefaultMerge is the distance below which two clusters' means are one.
	DefaultMerge = 3 * time.Second
)

// bin sums up times that lie together.
type bin struct {
	count    int
	min, max time.Duration

	// Sums in seconds: of the times, and of the silence in the group with
	// which each ended.
	sum, silence float64
}

func (b *bin) absorb(other bin) {
	b.count += other.count
	b.min, b.max = min(b.min, other.min), max(b.max, other.max)
	b.sum += other.sum
	b.silence += other.silence
}

func (b bin) mean() float64 { return b.sum / float64(b.count) }

// histogram holds any number of times in rising bins. A bin is 17 ms wide, or
// under 1% of its times, so its memory is bounded however long the log is.
type histogram []bin

// binStart returns the least time of the bin that holds d.
func binStart(d time.Duration) time.Duration {
	const finestBit, precision = 24, 8
	drop := max(finestBit, bits.Len64(uint64(d))-precision)
	return d >> drop << drop
}

func (h *histogram) add(d, silence time.Duration) {
	one := bin{count: 1, min: d, max: d, sum: d.Seconds(), silence: silence.Seconds()}
	start := binStart(d)
	i, _ := slices.BinarySearchFunc(*h, start, func(b bin, t time.Duration) int { return cmp.Compare(b.max, t) })
	if i < len(*h) && binStart((*h)[i].min) == start {
		(*h)[i].absorb(one)
	} else {
		*h = slices.Insert(*h, i, one)
	}
}

func (h histogram) total() bin {
	all := h[0]
	for _, b := range h[1:] {
		all.absorb(b)
	}
	return all
}

// scatter is twice the distance from the 80th percentile to the longest time.
// That is little where times have a firm bound, and much where they tail off.
func (h histogram) scatter() time.Duration {
	all := h.total()
	for below, i := 0, 0; ; i++ {
		if below += h[i].count; 5*below >= 4*all.count-4 {
			return 2 * (all.max - h[i].max)
		}
	}
}

// cluster cuts the times into clusters by the paper's Algorithm 1: k-means,
// seeded at the widest gaps, and then single-linkage merging.
func (h histogram) cluster(merge time.Duration) []histogram {
	if h[len(h)-1].max-h[0].min < merge {
		return []histogram{h}
	}
	cuts := h.kMeans(h.widestGaps(seedClusters - 1))
	parts := h.cut(cuts)
	for i := len(cuts) - 1; i >= 0; i-- {
		if parts[i+1].total().mean()-parts[i].total().mean() < merge.Seconds() {
			cuts = slices.Delete(cuts, i, i+1)
		}
	}
	// k-means also cuts up one wide spread of times, which is no set of choices.
	for i := 0; i < len(cuts); i++ {
		parts = h.cut(cuts)
		low, high := parts[i].total(), parts[i+1].total()
		if 2*(high.min-low.max) < max(low.max-low.min, high.max-high.min) {
			cuts, i = slices.Delete(cuts, i, i+1), -1
		}
	}
	return h.cut(cuts)
}

// cut returns the parts that begin at the given bins.
func (h histogram) cut(cuts []int) []histogram {
	parts, from := make([]histogram, 0, len(cuts)+1), 0
	for _, to := range cuts {
		parts, from = append(parts, h[from:to]), to
	}
	return append(parts, h[from:])
}

// widestGaps returns, in order, the bins that follow the n widest gaps.
func (h histogram) widestGaps(n int) []int {
	gap := func(i int) float64 { return float64(h[i].min-h[i-1].max) / float64(h[i-1].max+gapDamping) }
	var cuts []int
	for i := 1; i < len(h); i++ {
		cuts = append(cuts, i)
	}
	slices.SortStableFunc(cuts, func(a, b int) int { return cmp.Compare(gap(b), gap(a)) })
	cuts = cuts[:min(n, len(cuts))]
	slices.Sort(cuts)
	return cuts
}

// kMeans moves the cuts until each bin lies with its nearest mean.
func (h histogram) kMeans(cuts []int) []int {
	const maxRounds = 100
	for range maxRounds {
		parts := h.cut(cuts)
		var moved []int
		for i := range cuts {
			midway := (parts[i].total().mean() + parts[i+1].total().mean()) / 2
			if at := slices.IndexFunc(h, func(b bin) bool { return b.mean() > midway }); at > 0 {
				moved = append(moved, at)
			}
		}
		if moved = slices.Compact(moved); slices.Equal(moved, cuts) {
			break
		}
		cuts = moved
	}
	return cuts
}

// timing describes the times as a model does.
func (h histogram) timing(merge time.Duration) Timing {
	parts, all := h.cluster(merge), h.total()
	var t Timing
	lone := 0
	for _, part := range parts {
		b := part.total()
		if b.count <= 2 {
			lone++
		}
		c := Cluster{Count: b.count, Min: rounded(b.min), Max: rounded(b.max), Scatter: notable(part.scatter())}
		c.Mean = min(max(rounded(duration(b.mean())), c.Min), c.Max)
		t.Times = append(t.Times, c)
	}
	if len(parts) == 1 {
		return t
	}
	// One lone time among many is an outlier, such as a break. More of them
	// say that the next time may well be another that was never seen.
	if t.Irregular = lone >= 2 || float64(lone) >= minSupport*float64(all.count); t.Irregular {
		t.Times[len(t.Times)-1].Scatter = notable(h.scatter())
	}
	low, high := parts[0].total(), parts[len(parts)-1].total()
	stood := high.silence/float64(high.count) - low.silence/float64(low.count)
	t.Leads = high.mean()-low.mean() < 2*stood
	return t
}

// notable returns a scatter in seconds, or 0 if it is too small to keep.
func notable(scatter time.Duration) float64 {
	if scatter < time.Second/2 {
		return 0
	}
	return rounded(scatter)
}
