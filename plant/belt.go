package plant

import (
	"math"
	"slices"
	"time"
)

// acrossBelt is the share of its stroke from which a cylinder touches parts.
const acrossBelt = 0.5

// slack absorbs rounding in positions, as a share of a part's length.
const slack = 1e-6

// Sink is where parts go from a belt: a [Bin], or another [Belt].
type Sink interface {
	// Accept takes a part of that kind, unless there is no room for it.
	Accept(kind int) bool
}

// Bin counts the parts that it is given. It is never full.
type Bin struct {
	Name   string
	Counts []int // by kind
	Total  int
}

// Accept implements [Sink].
func (b *Bin) Accept(kind int) bool {
	b.Counts[kind]++
	b.Total++
	return true
}

// EndStop is the [Sink] that takes nothing, so that parts queue before it.
type EndStop struct{}

// Accept implements [Sink].
func (EndStop) Accept(int) bool { return false }

// Part is a workpiece on a belt.
type Part struct {
	Kind int
	At   float64 // its centre, from the start of the belt
}

// BeltSpec describes a conveyor. Lengths are in the unit of its drive.
type BeltSpec struct {
	Name               string
	Drive              *Drive
	Length, PartLength float64
}

// Belt carries parts, which slide on it when something is in their way. Run
// backwards, it gathers them against a stop at its start.
type Belt struct {
	spec  BeltSpec
	parts []Part // the furthest first
	tools []BeltTool
	end   Sink
	fell  *Hazard
	plant *Plant
}

// BeltTool is a cylinder that reaches across a belt: a gate, which holds
// parts back while it is extended, or a pusher, which shoves them off.
type BeltTool struct {
	Cylinder *Cylinder
	At       float64
	Width    float64 // 0 for a gate
	Into     Sink    // nil for a gate

	across          bool
	rammed, clipped *Hazard
	blocking        bool // it held a part back in this step
}

// AddBelt adds a belt. Add its drive and the cylinders of its tools first.
// Until [Belt.LeadTo] says otherwise, parts fall off its end.
func (p *Plant) AddBelt(spec BeltSpec) *Belt {
	b := &Belt{spec: spec, plant: p, parts: make([]Part, 0, int(spec.Length/spec.PartLength)+2)}
	b.fell = p.AddHazard("drop", spec.Name, "a part fell off the end of the belt")
	p.Add(b)
	return b
}

// LeadTo puts something at the end of the belt, so that nothing can fall off.
func (b *Belt) LeadTo(end Sink) {
	b.end = end
	b.plant.hazards = slices.DeleteFunc(b.plant.hazards, func(h *Hazard) bool { return h == b.fell })
}

// AddGate puts a gate across the belt.
func (b *Belt) AddGate(c *Cylinder, at float64) {
	b.tools = append(b.tools, BeltTool{Cylinder: c, At: at})
}

// AddPusher puts a pusher beside the belt. As it extends, it sends the parts
// whose centre is before its face to into, and knocks off those that it only
// clips. A part must not run into it while it is out.
func (b *Belt) AddPusher(c *Cylinder, at, width float64, into Sink) {
	b.tools = append(b.tools, BeltTool{
		Cylinder: c, At: at, Width: width, Into: into, across: c.Position() > acrossBelt,
		rammed:  b.plant.AddHazard("collision", c.Name(), "a part ran into the pusher while it was out"),
		clipped: b.plant.AddHazard("drop", c.Name(), "a part was pushed off by its edge, or to where there was no room"),
	})
}

// Accept implements [Sink]: it puts a part on the start of the belt.
func (b *Belt) Accept(kind int) bool {
	at := b.spec.PartLength / 2
	if n := len(b.parts); n > 0 && b.parts[n-1].At < at+b.spec.PartLength {
		return false
	}
	b.parts = append(b.parts, Part{kind, at})
	return true
}

// Step implements [Device].
func (b *Belt) Step(time.Duration) {
	for i := range b.tools {
		t := &b.tools[i]
		across := t.Cylinder.Position() > acrossBelt
		if across && !t.across && t.Into != nil {
			b.push(t)
		}
		t.across = across
	}
	moved := b.spec.Drive.Moved()
	if moved == 0 {
		return
	}
	b.carry(moved)
	for i := range b.tools {
		if t := &b.tools[i]; t.rammed != nil {
			t.rammed.Set(t.blocking)
			t.blocking = false
		}
	}
	if moved > 0 && len(b.parts) > 0 && b.parts[0].At >= b.spec.Length-b.spec.PartLength/2 {
		b.handOver()
	}
}

func (b *Belt) push(t *BeltTool) {
	b.parts = slices.DeleteFunc(b.parts, func(p Part) bool {
		off := math.Abs(p.At - t.At)
		if off >= (t.Width+b.spec.PartLength*(1-slack))/2 {
			return false
		}
		if off > t.Width/2 || !t.Into.Accept(p.Kind) {
			t.clipped.Strike()
		}
		return true
	})
}

// carry moves each part as far as the one before it and the tools let it. It
// works in the direction of travel: positions are multiplied by way.
func (b *Belt) carry(moved float64) {
	length := b.spec.PartLength
	way, limit := 1.0, b.spec.Length-length/2
	if moved < 0 {
		way, limit = -1, -length/2
	}
	for i := range b.parts {
		p := &b.parts[i]
		if moved < 0 {
			p = &b.parts[len(b.parts)-1-i]
		}
		from := way * p.At
		to := min(from+math.Abs(moved), limit)
		for j := range b.tools {
			t := &b.tools[j]
			if stop := way*t.At - (t.Width+length)/2; t.across && from <= stop+slack*length && to > stop {
				to, t.blocking = stop, true
			}
		}
		p.At, limit = way*to, to-length
	}
}

func (b *Belt) handOver() {
	if b.end == nil {
		b.fell.Strike()
	} else if !b.end.Accept(b.parts[0].Kind) {
		return
	}
	b.parts = slices.Delete(b.parts, 0, 1)
}

// PartAt returns the part that covers a position, if one does.
func (b *Belt) PartAt(position float64) (Part, bool) {
	for _, p := range b.parts {
		if math.Abs(p.At-position) <= b.spec.PartLength*(1+slack)/2 {
			return p, true
		}
	}
	return Part{}, false
}

// Spec returns what the belt was made from.
func (b *Belt) Spec() BeltSpec { return b.spec }

// Parts returns the parts, the furthest first. The next step changes them.
func (b *Belt) Parts() []Part { return b.parts }

// Tools returns the gates and the pushers.
func (b *Belt) Tools() []BeltTool { return b.tools }

// End returns what is at the end of the belt, or nil.
func (b *Belt) End() Sink { return b.end }
