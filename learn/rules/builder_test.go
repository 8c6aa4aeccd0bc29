package rules

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
	"github.com/understudy-plc/understudy/tag"
)

// The search computes a condition over a whole log at once, the engine scan by
// scan, and the free run skips scans. All three must agree on any condition.
func TestSearchEngineAndFreeRunAgree(t *testing.T) {
	table := linktest.Table(t, "a AT %IX0.0", "b AT %IX0.1", "u AT %IW1", "v AT %ID1", "q AT %QX0.0")
	testenv.Property(t, func(r *rapid.T) {
		logs := []*tag.Recording{drawLog(r, table), drawLog(r, table)}
		tl, err := newTimeline(runsOf(logs, Options{}))
		if err != nil {
			r.Fatal(err)
		}
		b := &builder{timeline: tl}
		for range 10 {
			x := drawNode(r, b, 4)
			p := &recovered.Program{Table: table, Scan: tl.period, Modules: []recovered.Module{{Rungs: []recovered.Rung{
				{Coil: &recovered.Coil{Output: "q", Rule: recovered.Rule{When: tl.expr(x, nil)}}},
			}}}}
			var scanned wave.Wave
			for i, log := range logs {
				now := tl.all[2*i]
				replay(t, p, log, func(_ tag.Row, written []tag.Value) {
					scanned, now = scanned.Add(now, now+tick(written[0])), now+1
				})
			}
			skipped, err := tl.freeRun(p)
			if err != nil {
				r.Fatal(err)
			}
			if !slices.Equal(x.wave, scanned) || !slices.Equal(skipped[4], scanned) {
				r.Fatalf("%s\nengine   %v\nsearch   %v\nfree run %v", tl.text(x), scanned, x.wave, skipped[4])
			}
		}
	})
}

func drawLog(r *rapid.T, table tag.Table) *tag.Recording {
	log := &tag.Recording{Tags: table, Period: 20 * time.Millisecond}
	row := tag.Row{Image: table.NewImage()}
	for range rapid.IntRange(10, 40).Draw(r, "rows") {
		for i, top := range []int64{1, 1, 3, 3} {
			row.In[i] = rapid.Int64Range(0, top).Draw(r, "value")
		}
		log.Append(row)
		row.Time += time.Duration(rapid.IntRange(1, 9).Draw(r, "scans")) * log.Period
	}
	return log
}

func drawNode(r *rapid.T, b *builder, depth int) *node {
	leaves := []shape{{op: opTag}, {op: opTag, tag: 1}, {op: opAtLeast, tag: 2, n: 2}, {op: opAbove, tag: 2, other: 3}, {op: opTrue}, {op: opFalse}}
	if depth == 0 || rapid.IntRange(0, 5).Draw(r, "leaf") == 5 {
		return b.make(rapid.SampledFrom(leaves).Draw(r, "contact"))
	}
	small := func(low int) int { return rapid.IntRange(low, 6).Draw(r, "number") }
	s := shape{op: rapid.SampledFrom([]operator{
		opShift, opCount, opLatch, opFlash, opPulse, opOffDelay, opOnDelay, opFalling, opRising, opLast, opXor, opOr, opAnd, opNot,
	}).Draw(r, "op")}
	args := 1
	switch {
	case s.op == opCount:
		args, s.limit, s.wraps = 3, small(1), small(1) > 4
		s.n, s.start = int64(min(small(1), s.limit)), min(max(0, small(0)-3), s.limit)
	case s.op == opAnd || s.op == opOr || s.op == opXor || s.op == opLatch:
		args = 2
	case s.op == opShift:
		args, s.n = 2, int64(small(1))
	case s.op == opFlash:
		s.preset, s.pause = tick(small(1)), tick(small(1))
	case s.op.IsTimer():
		s.preset = tick(small(1))
	}
	nodes := make([]*node, args)
	for i := range nodes {
		nodes[i] = drawNode(r, b, depth-1)
	}
	return b.make(s, nodes...)
}

func TestRoundest(t *testing.T) {
	for _, c := range []struct{ low, high, unit, want int64 }{
		{71, 100, 1, 100},
		{61, 79, 1, 70},
		{73, 77, 1, 75},
		{71, 73, 1, 72},
		{-12, -8, 1, -10},
		{147, 151, 20_000, 150}, // scans of 20 ms: 3 s
		{5, 5, 7_000, 5},
	} {
		if got := roundest(c.low, c.high, c.unit); got != c.want {
			t.Errorf("roundest(%d, %d, %d) = %d, want %d", c.low, c.high, c.unit, got, c.want)
		}
	}
}
