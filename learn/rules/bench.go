package rules

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

// benchRows is how many changes of input the bench makes.
const benchRows = 3000

// bench returns the timeline of the program on a test bench: with no plant, and
// inputs that change at random. The pace varies from a scan to twice the longest
// preset, so that races and long waits both occur.
func (p *plan) bench(program *recovered.Program) (*timeline, error) {
	longest := tick(10)
	for _, e := range p.entries {
		for _, x := range blocksOf(e.conditions()...) {
			longest = max(longest, min(2*x.preset, maxTicks/benchRows/2))
		}
	}
	rng := rand.New(rand.NewPCG(1, 1))
	rec := &tag.Recording{Tags: p.table, Period: p.period}
	row := tag.Row{Image: p.table.NewImage()}
	for range benchRows {
		rec.Append(row)
		row.Time += time.Duration(math.Pow(float64(longest), rng.Float64())) * p.period
		for i, a := range p.analogs[:len(row.In)] {
			// With many inputs each must change more often, or it hardly would.
			switch {
			case rng.IntN(min(len(row.In)+1, 8)) > 0:
			case a != nil:
				row.In[i] = a.levels[rng.IntN(len(a.levels))].value
			default:
				row.In[i] ^= 1
			}
		}
	}
	bench, err := newTimeline([]run{{Recording: rec, powerUp: true}})
	if err != nil {
		return nil, err
	}
	written, err := bench.freeRun(program)
	for _, output := range bench.outputs() {
		if err == nil {
			bench.waves[output] = written[output]
		}
	}
	return bench, err
}
