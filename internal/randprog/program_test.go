package randprog

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestEveryConstructIsDrawnAndRuns(t *testing.T) {
	var drawn []string
	for seed := range uint64(100) {
		c := New(seed)
		if _, err := c.Record(seed, 10*time.Second); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		drawn = append(drawn, c.Units...)
	}
	all := " " + strings.ReplaceAll(strings.Join(drawn, " "), ">", " ") + " "
	for _, c := range constructs {
		if !strings.Contains(all, " "+c.name+" ") {
			t.Errorf("no program has a %s", c.name)
		}
	}
}

func TestSeedsDecideTheRun(t *testing.T) {
	run := func(seed uint64) []time.Duration {
		rec, err := New(3).Record(seed, time.Minute)
		if err != nil {
			t.Fatal(err)
		}
		var times []time.Duration
		for _, row := range rec.Rows {
			times = append(times, row.Time)
		}
		return times
	}
	if !cmp.Equal(run(1), run(1)) || cmp.Equal(run(1), run(2)) {
		t.Error("a seed must give one run, and another seed another")
	}
}
