package randprog

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// source gives an input its value in each scan. Times are in seconds.
type source func(now float64, outputs []tag.Value, rng *rand.Rand) tag.Value

// Record runs the program in its world from power-up. Each seed gives another
// run.
func (c *Case) Record(seed uint64, span time.Duration) (*tag.Recording, error) {
	machine, err := logic.Compile(c.Program)
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(seed, 1))
	var sources []source
	for _, start := range c.sources {
		sources = append(sources, start())
	}
	rec := &tag.Recording{Name: c.Program.Name, Tags: c.Program.Tags(), Period: c.Program.Period}
	image := rec.Tags.NewImage()
	for now := time.Duration(0); now <= span; now += rec.Period {
		for i, value := range sources {
			image.In[i] = value(now.Seconds(), image.Out, rng)
		}
		if err := machine.Scan(now, image); err != nil {
			return nil, err
		}
		if now == 0 || now+rec.Period > span || !image.Equal(rec.Rows[len(rec.Rows)-1].Image) {
			rec.Append(tag.Row{Time: now, Image: image})
		}
	}
	return rec, nil
}

func (a *author) input(start func() source) logic.Expr {
	n := len(a.sources)
	a.sources = append(a.sources, start)
	return a.Program.Add(logic.Slot{Name: fmt.Sprintf("i%d", n), Address: address("%%IX%d.%d", n/8, n%8)})
}

// contact is an input that is closed and open for those mean times, which vary
// either widely or within a band. It is open at power-up.
func (a *author) contact(closed, open float64) logic.Expr {
	wide := a.chance(0.6)
	return a.input(func() source {
		on, until := true, 0.0
		return func(now float64, _ []tag.Value, rng *rand.Rand) tag.Value {
			if now >= until {
				on = !on
				mean, spread := open, 0.3+1.4*rng.Float64()
				if on {
					mean = closed
				}
				if wide {
					spread = 0.1 + 0.9*rng.ExpFloat64()
				}
				until = now + mean*spread
			}
			return tag.Bool(on)
		}
	})
}

func (a *author) uniform(low, high float64) float64 { return low + (high-low)*a.rng.Float64() }

func (a *author) button() logic.Expr { return a.contact(a.uniform(0.2, 1.2), a.uniform(6, 25)) }
func (a *author) lever() logic.Expr  { return a.contact(a.uniform(5, 20), a.uniform(4, 20)) }
func (a *author) parts() logic.Expr  { return a.contact(a.uniform(0.2, 0.6), a.uniform(0.8, 2.5)) }

// permit is true most of the time, as a guard door or a motor protection is.
func (a *author) permit() logic.Expr {
	if a.chance(0.5) {
		return a.contact(a.uniform(20, 60), a.uniform(1, 8))
	}
	return logic.Not(a.contact(a.uniform(1, 8), a.uniform(20, 60)))
}

// seldom is a button that leaves time for about that many parts, or more.
func (a *author) seldom(parts int) logic.Expr {
	return a.contact(a.uniform(0.2, 1), float64(parts)*a.uniform(2.5, 5))
}

// feedback is a sensor that follows an output after a time of travel.
func (a *author) feedback(coil logic.Ref) logic.Expr {
	output, travel := slices.Index(a.Program.Located(tag.Output), coil), a.uniform(0.4, 3)
	return a.input(func() source {
		var value tag.Value
		var due float64
		return func(now float64, outputs []tag.Value, rng *rand.Rand) tag.Value {
			switch {
			case outputs[output] == value:
				due = 0
			case due == 0:
				due = now + travel*(0.7+0.6*rng.Float64())
			case now >= due:
				value, due = outputs[output], 0
			}
			return value
		}
	})
}

// analog is a measurement from 0 to top that drifts from one random level to
// the next, and is sampled a few times a second.
func (a *author) analog() (x logic.Expr, top int) {
	top = pick(a, 20, 100, 100, 250, 1000)
	every, sweep := pick(a, 0.1, 0.25, 0.5), a.uniform(10, 40)
	a.sources = append(a.sources, func() source {
		var level, aim, due float64
		return func(now float64, _ []tag.Value, rng *rand.Rand) tag.Value {
			if now >= due {
				due = now + every
				stride := float64(top) * every / sweep * (0.5 + rng.Float64())
				if level += max(-stride, min(stride, aim-level)); level == aim {
					aim = float64(top) * rng.Float64()
				}
			}
			return tag.Value(level)
		}
	})
	a.words++
	return a.Program.Add(logic.Slot{Name: fmt.Sprintf("w%d", a.words), Type: logic.Int, Address: address("%%IW%d", 100+a.words)}), top
}
