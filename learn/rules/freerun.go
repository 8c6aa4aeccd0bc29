package rules

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// freeRun runs a program on the inputs alone, as it would run in service, and
// returns what it writes to each output, by tag. It uses the engine that every
// controller runs on and none of the search's arithmetic, so a verdict does not
// rest on the code that it judges.
func (tl *timeline) freeRun(p *recovered.Program) ([]wave.Wave, error) {
	lowered, err := p.Lower()
	if err != nil {
		return nil, err
	}
	machine, err := logic.Compile(lowered)
	if err != nil {
		return nil, err
	}
	idle := newIdler(machine)
	written, image := make([]wave.Wave, len(tl.tags)), tl.table.NewImage()
	for _, r := range tl.runs {
		machine.Reset()
		for i, row := range r.Rows {
			copy(image.In, row.In)
			for t, end := r.ticks[i], r.until(i); t < end; {
				now := row.Time + time.Duration(t-r.ticks[i])*tl.period
				if err := machine.Scan(now, image); err != nil {
					return nil, err
				}
				next := t + idle.scans(now, end-t)
				for j, value := range image.Out {
					if at := len(image.In) + j; value != 0 {
						written[at] = written[at].Add(t, next)
					}
				}
				t = next
			}
		}
	}
	return written, nil
}

// idler finds the scans that can be skipped. Once a scan has changed nothing but
// elapsed times, which no recovered program reads, nothing will change until an
// input does or a timer ends.
type idler struct {
	machine *logic.Machine
	timers  []timerPins
	before  []int64
}

type timerPins struct{ phase, start, preset, elapsed logic.Ref }

func newIdler(m *logic.Machine) *idler {
	d, p := &idler{machine: m}, m.Program()
	for i, b := range p.Blocks {
		if id := logic.BlockID(i); b.Kind.IsTimer() {
			d.timers = append(d.timers, timerPins{p.Pin(id, logic.Phase), p.Pin(id, logic.Start), p.Pin(id, logic.PT), p.Pin(id, logic.ET)})
		}
	}
	return d
}

// scans returns for how many scans, up to a limit, the one just run will stand.
func (d *idler) scans(now time.Duration, limit tick) tick {
	m, n := d.machine, int64(limit)
	period := int64(m.Program().Period)
	for _, t := range d.timers {
		m.Set(t.elapsed, 0)
		if m.Get(t.phase) == logic.Running {
			n = min(n, (m.Get(t.start)+m.Get(t.preset)-int64(now)+period-1)/period)
		}
	}
	if !slices.Equal(d.before, m.State()) {
		d.before = append(d.before[:0], m.State()...)
		return 1
	}
	return tick(max(n, 1))
}
