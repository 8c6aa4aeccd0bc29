package plant

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/tag"
)

// injected is a fault bound to its terminal.
type injected struct {
	Fault
	input  int     // the sensor's index, if output is nil
	output *Output // the actuator

	// Chatter alternates between wrong and right, and turns next at turn.
	rand  *rand.Rand
	wrong bool
	turn  time.Duration
}

// Inject gives the plant a fault, before or during a run. Of two faults that
// hold one tag to a value, the later one wins. Forcing a sensor is injecting
// [StuckOn] or [StuckOff], and [Plant.Repair] ends it.
func (p *Plant) Inject(f Fault) error {
	in, err := p.bind(f)
	if err != nil {
		return fmt.Errorf("fault %q: %w", f, err)
	}
	p.faults = append(p.faults, in)
	return nil
}

func (p *Plant) bind(f Fault) (injected, error) {
	if err := f.check(); err != nil {
		return injected{}, err
	}
	all := p.tags.All()
	i := tag.Index(all, f.Tag)
	if i < 0 {
		return injected{}, p.noSuchTag(f.Tag)
	}
	f.Tag = all[i].Name
	in := injected{Fault: f, input: i, turn: max(f.From, p.now)}
	if i >= len(p.inputs) {
		in.output = p.outputs[i-len(p.inputs)]
	}
	if f.Kind == Chatter {
		in.rand = p.Rand("chatter of " + f.Tag)
	}

	what, kinds := "a sensor", []FaultKind{StuckOn, StuckOff, Chatter}
	switch {
	case in.output != nil && in.output.lamp:
		what, kinds = "a lamp", []FaultKind{Dead, StuckOn, StuckOff}
	case in.output != nil:
		what, kinds = "an actuator", []FaultKind{Dead, Slow, StuckOn, StuckOff}
	case !all[i].IsBool():
		what, kinds = "an integer sensor", []FaultKind{Stuck, StuckOff}
	}
	if !slices.Contains(kinds, f.Kind) {
		return injected{}, fmt.Errorf("%s is %s; its faults are %s", f.Tag, what, suggest.List(kinds))
	}
	if f.Value < math.MinInt16 || f.Value > math.MaxInt16 {
		return injected{}, fmt.Errorf("%s is a word, from %d to %d", f.Tag, math.MinInt16, math.MaxInt16)
	}
	return in, nil
}

func (p *Plant) noSuchTag(name string) error {
	return fmt.Errorf("the plant has no tag %q; %s", name, suggest.Remedy(name, tag.Names(p.tags.All())))
}

// Repair removes every fault of a tag, present or still to come.
func (p *Plant) Repair(name string) {
	all := p.tags.All()
	if i := tag.Index(all, name); i >= 0 {
		p.faults = slices.DeleteFunc(p.faults, func(f injected) bool { return f.Tag == all[i].Name })
	}
	for _, o := range p.outputs {
		o.value, o.speed = o.written, 1
	}
	p.impairActuators()
}

// Faults returns the faults that were injected and not repaired.
func (p *Plant) Faults() []Fault {
	faults := make([]Fault, len(p.faults))
	for i, f := range p.faults {
		faults[i] = f.Fault
	}
	return faults
}

func (p *Plant) impairSensors(in []tag.Value) {
	for i := range p.faults {
		f := &p.faults[i]
		if f.output != nil || !f.ActiveAt(p.now) {
			continue
		}
		switch f.Kind {
		case StuckOn:
			in[f.input] = 1
		case StuckOff:
			in[f.input] = 0
		case Stuck:
			in[f.input] = f.Value
		case Chatter:
			for f.turn <= p.now {
				f.wrong = !f.wrong
				f.turn += time.Duration(float64(cmp.Or(f.Spell, DefaultSpell)) * Vary(f.rand, 0.5))
			}
			in[f.input] ^= tag.Bool(f.wrong)
		}
	}
}

func (p *Plant) impairActuators() {
	for i := range p.faults {
		if o := p.faults[i].output; o != nil {
			o.value, o.speed = o.written, 1
		}
	}
	for i := range p.faults {
		f := &p.faults[i]
		if f.output == nil || !f.ActiveAt(p.now) {
			continue
		}
		if f.Kind == Slow {
			f.output.speed /= cmp.Or(f.Factor, DefaultFactor)
		} else {
			f.output.value = tag.Bool(f.Kind == StuckOn)
		}
	}
}
