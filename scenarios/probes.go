package scenarios

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// probes gathers a file's expressions into one scan program, which has a slot
// for each tag and gauge, and one for the value of each expression.
type probes struct {
	program      logic.Program
	tags, gauges []logic.Ref
}

// probe is the slot of an expression's value.
type probe = logic.Ref

// absent is the probe of an expression that was left out. It always holds.
const absent probe = -1

func newProbes(p *plant.Plant) *probes {
	ps := &probes{program: logic.Program{Name: "scenario", Period: defaultScan}}
	for _, t := range p.Tags().All() {
		ps.tags = append(ps.tags, ps.program.Add(logic.Slot{Name: t.Name, Type: logic.TypeAt(t.Address)}))
	}
	for _, g := range p.Gauges() {
		ps.gauges = append(ps.gauges, ps.program.Add(logic.Slot{Name: g.Name, Type: logic.LReal}))
	}
	return ps
}

// add compiles a Boolean expression of the file.
func (ps *probes) add(v yamldoc.Value) probe {
	text := v.Text()
	if text == "" || v.Err() != nil {
		return absent
	}
	visible := ps.program
	visible.Slots = slices.Clip(visible.Slots[:len(ps.tags)+len(ps.gauges)])
	x, err := st.ParseExpr(&visible, text, logic.Bool)
	if err != nil {
		v.Failf("in %.200q: %w", text, err)
		return absent
	}
	result := ps.program.Add(logic.Slot{Name: fmt.Sprint("expression ", len(ps.program.Body)), Type: logic.Bool})
	ps.program.Body = append(ps.program.Body, logic.Assign{To: result, Value: x})
	return result
}

// readings holds the values of the expressions in one run.
type readings struct {
	*probes
	machine *logic.Machine
	sources []plant.Gauge
}

func (ps *probes) start(p *plant.Plant) (readings, error) {
	machine, err := logic.Compile(&ps.program)
	return readings{ps, machine, p.Gauges()}, err
}

// take evaluates every expression on the image of a scan.
func (r readings) take(now time.Duration, image tag.Image) error {
	for i, slot := range r.tags {
		r.machine.Set(slot, image.At(i))
	}
	for i, slot := range r.gauges {
		r.machine.Set(slot, logic.RealConst(logic.LReal, r.sources[i].Read()).Value)
	}
	return r.machine.Scan(now, tag.Image{})
}

func (r readings) holds(p probe) bool { return p == absent || r.machine.Get(p) != 0 }
