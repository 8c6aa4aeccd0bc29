package scene

import (
	"slices"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/scenarios"
)

// A card is the drawing of one part of a plant, with the room that it needs.
type card struct {
	size  canvas.Point
	paint painter
	at    canvas.Point // where pack has put it
}

// A survey is a plant of standard parts, being sorted into cards.
type survey struct {
	*Scene
	layout scenarios.Layout
}

// layOut returns a plain drawing of the scene's plant: a card for each of its
// parts. Buttons and lamps are left to the panel.
func (s *Scene) layOut() painter {
	v := &survey{Scene: s}
	if layout, ok := plant.Find[*scenarios.Layout](s.plant); ok {
		v.layout = *layout
	}
	var cards []card
	var onBelts []plant.Device
	for _, belt := range devices[*plant.Belt](s.plant) {
		cards = append(cards, v.belt(belt))
		onBelts = append(onBelts, belt.Spec().Drive)
		for _, tool := range belt.Tools() {
			onBelts = append(onBelts, tool.Cylinder)
		}
	}
	for _, vessel := range s.plant.Vessels() {
		cards = append(cards, v.vessel(vessel))
	}
	for _, device := range s.plant.Devices() {
		if slices.Contains(onBelts, device) {
			continue
		}
		switch d := device.(type) {
		case *plant.Pipe:
			cards = append(cards, v.pipe(d))
		case *plant.Cylinder:
			cards = append(cards, v.cylinder(d))
		case *plant.Drive:
			cards = append(cards, v.drive(d))
		}
	}
	if len(cards) == 0 {
		return paintBoard
	}

	area := canvas.R(0, 0, Width, Height).Inset(12)
	size := pack(cards, area)
	return func(f *frame) {
		f = f.fit(area, size.X, size.Y)
		for _, c := range cards {
			c.paint(f.shift(c.at, 1))
		}
	}
}

func devices[D plant.Device](p *plant.Plant) (found []D) {
	for _, device := range p.Devices() {
		if d, ok := device.(D); ok {
			found = append(found, d)
		}
	}
	return found
}

// pack sets cards in rows, at whichever width lets them be drawn largest in an
// area, and returns the size of them all.
func pack(cards []card, area canvas.Rect) canvas.Point {
	const gap, mostZoom = 14, 1.4
	flow := func(width float64) canvas.Point {
		var pen, size canvas.Point
		for i := range cards {
			c := &cards[i]
			if pen.X > 0 && pen.X+c.size.X > width {
				pen = pt(0, size.Y+gap)
			}
			c.at = pen
			size = pt(max(size.X, pen.X+c.size.X), max(size.Y, pen.Y+c.size.Y))
			pen.X += c.size.X + gap
		}
		return pt(max(size.X, area.W/mostZoom), max(size.Y, 1))
	}
	var best, zoom float64
	for width := area.W / mostZoom; width < 50*area.W; width *= 1.1 {
		size := flow(width)
		if z := min(area.W/size.X, area.H/size.Y); z > zoom {
			best, zoom = width, z
		}
	}
	return flow(best)
}

// outputs returns the tags of those terminals that are wired.
func (v *survey) outputs(terminals ...*plant.Output) (names []string) {
	for _, terminal := range terminals {
		if i := slices.Index(v.plant.Outputs(), terminal); i >= 0 {
			names = append(names, v.tags.Outputs[i].Name)
		}
	}
	return names
}

// mounts returns the sensors on a device.
func (v *survey) mounts(section, device string) (mounts []scenarios.Mount) {
	for _, m := range v.layout.Sensors {
		if m.Section == section && m.Device == device {
			mounts = append(mounts, m)
		}
	}
	return mounts
}

// sensors is mounts for a drawing that only lists them.
func (v *survey) sensors(section, device string) (names []string) {
	for _, m := range v.mounts(section, device) {
		names = append(names, m.Tag)
	}
	return names
}

func (v *survey) cylinderTags(c *plant.Cylinder) []string {
	return append(v.outputs(c.Spec().Extend, c.Spec().Retract), v.sensors("cylinder", c.Name())...)
}

func (v *survey) driveTags(d *plant.Drive) []string {
	return append(v.outputs(d.Spec().Forward, d.Spec().Reverse), v.sensors("drive", d.Name())...)
}

// widest returns the width of the widest of some tags' labels.
func (s *Scene) widest(names []string) (width float64) {
	for _, name := range names {
		width = max(width, s.labelWidth(name))
	}
	return width
}
