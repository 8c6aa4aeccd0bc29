package scene

import (
	"math"
	"slices"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// A frame is one picture being drawn: where to, and of what.
type frame struct {
	canvas.Canvas
	*Scene
	Moment
	faults []plant.Fault // those that are present

	// Where this frame's coordinates lie in those that Draw was given.
	origin canvas.Point
	scale  float64
}

// shift returns the frame with another origin and unit.
func (f frame) shift(origin canvas.Point, scale float64) *frame {
	f.Canvas = canvas.Transform(f.Canvas, origin, scale)
	f.origin, f.scale = f.origin.Add(origin.Mul(f.scale)), f.scale*scale
	return &f
}

// fit is [canvas.Fit] for a frame.
func (f frame) fit(area canvas.Rect, width, height float64) *frame {
	scale := min(area.W/width, area.H/height)
	return f.shift(area.Centre().Sub(pt(width, height).Mul(scale/2)), scale)
}

// value returns a tag's value in the image.
func (f *frame) value(name string) tag.Value {
	i, ok := f.index[name]
	values := f.Image.In
	if f.isOutput(name) {
		i, values = i-len(f.tags.Inputs), f.Image.Out
	}
	if !ok || i >= len(values) {
		return 0
	}
	return values[i]
}

func (f *frame) on(name string) bool { return f.value(name) != 0 }

// driven reports whether an actuator works. With a fault, that may not be what
// the controller asks.
func (f *frame) driven(name string) bool {
	if f.plant == nil || !f.isOutput(name) {
		return f.on(name)
	}
	return f.plant.Outputs()[f.index[name]-len(f.tags.Inputs)].On()
}

func (s *Scene) isOutput(name string) bool { return s.index[name] >= len(s.tags.Inputs) }

func (s *Scene) isWord(name string) bool {
	if s.isOutput(name) {
		return !s.tags.Outputs[s.index[name]-len(s.tags.Inputs)].IsBool()
	}
	return !s.tags.Inputs[s.index[name]].IsBool()
}

func (f *frame) faulty(name string) bool {
	return slices.ContainsFunc(f.faults, func(fault plant.Fault) bool { return fault.Tag == name })
}

// knows reports whether a gauge's reading is known, so that it may be shown.
func (f *frame) knows(gauge string) bool {
	_, ok := f.Gauges[gauge]
	return ok || f.plant != nil
}

// count returns a gauge that came with the tags, as a whole number.
func (f *frame) count(gauge string) int { return int(f.Gauges[gauge]) }

// between estimates a position from 0 to 1 by the switches at its ends.
func (f *frame) between(near, far string) float64 {
	return float64(1+tag.Bool(f.on(far))-tag.Bool(f.on(near))) / 2
}

// phase runs from 0 to 1 so many times a second, for what moves in a loop.
func (f *frame) phase(hertz float64) float64 { return fraction(f.Now.Seconds() * hertz) }

func fraction(x float64) float64 { return x - math.Floor(x) }

func clamp(x, least, most float64) float64 { return min(max(x, least), most) }

func lerp(a, b canvas.Point, t float64) canvas.Point { return a.Add(b.Sub(a).Mul(t)) }

func pt(x, y float64) canvas.Point { return canvas.Pt(x, y) }

func distance(a, b canvas.Point) float64 { return math.Hypot(b.X-a.X, b.Y-a.Y) }

func heading(from, to canvas.Point) float64 { return math.Atan2(to.Y-from.Y, to.X-from.X) }
