package plant

import (
	"fmt"

	"github.com/understudy-plc/understudy/tag"
)

// input is the sensor behind an input tag. Exactly one of its fields is set.
type input struct {
	bit  func() bool
	word func() tag.Value
}

// AddSensor declares a Boolean input at the next free address.
func (p *Plant) AddSensor(name string, read func() bool) {
	p.tags.Inputs = appendTag(p.tags.Inputs, name, tag.Input, tag.Bit)
	p.inputs = append(p.inputs, input{bit: read})
}

// AddTransmitter declares an integer input at the next free word.
func (p *Plant) AddTransmitter(name string, read func() tag.Value) {
	p.tags.Inputs = appendTag(p.tags.Inputs, name, tag.Input, tag.Word)
	p.inputs = append(p.inputs, input{word: read})
}

// Output is an output tag as the machinery feels it, faults included. A nil
// *Output is a terminal that is not wired: it is never on.
type Output struct {
	written tag.Value // by the controller
	value   tag.Value // after faults
	speed   float64
	lamp    bool
}

// AddActuator declares a Boolean output at the next free address.
func (p *Plant) AddActuator(name string) *Output {
	o := &Output{speed: 1}
	p.tags.Outputs = appendTag(p.tags.Outputs, name, tag.Output, tag.Bit)
	p.outputs = append(p.outputs, o)
	return o
}

// AddLamp declares a Boolean output that moves nothing.
func (p *Plant) AddLamp(name string) *Output {
	o := p.AddActuator(name)
	o.lamp = true
	return o
}

// Outputs returns the outputs, in the order of [Plant.Tags].
func (p *Plant) Outputs() []*Output { return p.outputs }

// On reports whether the actuator is driven.
func (o *Output) On() bool { return o != nil && o.value != 0 }

// IsLamp reports whether the output only shows something to the operator.
func (o *Output) IsLamp() bool { return o.lamp }

// Speed returns the share of its usual speed that the actuator works at:
// 1, unless it is slowed by a fault. A device multiplies its rate by it.
func (o *Output) Speed() float64 {
	if o == nil {
		return 1
	}
	return o.speed
}

// Effort returns [Output.Speed] while the actuator is driven, and otherwise 0.
func (o *Output) Effort() float64 {
	if !o.On() {
		return 0
	}
	return o.speed
}

func appendTag(tags []tag.Tag, name string, area tag.Area, size tag.Size) []tag.Tag {
	next := 0
	for _, t := range tags {
		if t.Address.Size == size {
			next = max(next, t.Address.Number()+1)
		}
	}
	address := tag.BitAt(area, next)
	if size == tag.Word {
		address = tag.WordAt(area, next)
	}
	return append(tags, tag.Tag{Name: name, Address: address})
}

// Locate moves a tag to another address of the same area and size.
func (p *Plant) Locate(name string, address tag.Address) error {
	for _, tags := range [][]tag.Tag{p.tags.Inputs, p.tags.Outputs} {
		i := tag.Index(tags, name)
		if i < 0 {
			continue
		}
		if old := tags[i].Address; old.Area != address.Area || old.Size != address.Size {
			return fmt.Errorf("%s needs an address like %v, not %v", name, old, address)
		}
		tags[i].Address = address
		return nil
	}
	return p.noSuchTag(name)
}
