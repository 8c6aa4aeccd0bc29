package rules

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// flawed returns a clean log as a real logger might have taken it.
func flawed(t testing.TB, flaw string, clean *tag.Recording) []*tag.Recording {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, uint64(len(clean.Rows))))
	log := *clean
	log.Rows = nil
	for _, row := range clean.Rows {
		log.Append(row)
	}
	switch n := len(log.Rows); flaw {
	case "":
	case "jitter":
		jitter(&log, rng, log.Period)
	case "off-grid":
		jitter(&log, rng, time.Millisecond)
		log.Period, log.OffGrid = 10*time.Millisecond, true
	case "mid-cycle":
		return []*tag.Recording{log.Slice(n/10, n)}
	case "missed-pulses":
		for i := range 3 {
			missPulse(&log, n*(2*i+1)/6, rng.IntN(len(log.Tags.Inputs)))
		}
	case "several":
		return []*tag.Recording{log.Slice(0, n/4), log.Slice(n/3, n/2), log.Slice(n*3/5, n)}
	case "short":
		return []*tag.Recording{log.Slice(0, n/12)}
	default:
		t.Fatalf("no flaw is called %q", flaw)
	}
	return []*tag.Recording{&log}
}

// jitter delays each row by up to three scans, in whole units.
func jitter(log *tag.Recording, rng *rand.Rand, unit time.Duration) {
	for i := 1; i < len(log.Rows); i++ {
		late := time.Duration(rng.Int64N(int64(3*log.Period/unit)+1)) * unit
		log.Rows[i].Time = max(log.Rows[i].Time+late, log.Rows[i-1].Time+log.Period)
	}
}

// missPulse takes out an input's first pulse after some row.
func missPulse(log *tag.Recording, from, input int) {
	rows := log.Rows[from:]
	before := rows[0].In[input]
	start := slices.IndexFunc(rows, func(r tag.Row) bool { return r.In[input] != before })
	for i := start; start > 0 && i < len(rows) && rows[i].In[input] != before && log.Tags.Inputs[input].IsBool(); i++ {
		rows[i].In[input] = before
	}
}
