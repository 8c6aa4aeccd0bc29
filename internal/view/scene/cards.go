package scene

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/scenarios"
)

// titled returns a framed card with a device's name, under it a picture of
// some size, and under that the device's tags.
func (v *survey) titled(name string, size canvas.Point, tags []string, picture painter) card {
	const margin, title = 14, 38
	width := max(size.X, v.widest(tags)) + 2*margin
	box := canvas.R(0, 0, width, title+size.Y+labelPitch*float64(len(tags))+margin)
	return card{size: pt(box.W, box.H), paint: func(f *frame) {
		f.StrokeRect(box, 10, 1.5, canvas.Rule)
		f.Text(pt(margin, 20), labelStyle.Shorten(name, width-2*margin), labelStyle)
		picture(f.shift(pt((width-size.X)/2, title), 1))
		for i, tag := range tags {
			f.label(tag, pt(margin, title+size.Y+labelPitch*(float64(i)+0.6)), canvas.Left)
		}
		f.harm(name, pt(width-22, 22))
	}}
}

func (v *survey) cylinder(c *plant.Cylinder) card {
	return v.titled(c.Name(), pt(190, 44), v.cylinderTags(c), func(f *frame) {
		f.block(canvas.Around(f.cylinder(pt(2, 20), pt(98, 20), c.Position()), 9, 30), 2, darkMetal)
	})
}

// drive draws a carriage on a rail if the drive has stops, and else a wheel.
func (v *survey) drive(d *plant.Drive) card {
	return v.titled(d.Name(), pt(190, 100), v.driveTags(d), func(f *frame) {
		if d.Length() > 0 && !d.Rotary() {
			f.block(canvas.R(2, 46, 186, 10), 2, metal)
			f.block(canvas.R(2+146*d.Position()/d.Length(), 18, 40, 28), 4, canvas.Steel)
		} else {
			turn := d.Length()
			if turn == 0 {
				turn = 2 * d.Spec().Speed // a turn in two seconds
			}
			hub := pt(95, 36)
			f.disc(hub, 34, metal)
			f.Line(6, darkMetal, hub, hub.Polar(26, 2*math.Pi*d.Position()/turn-math.Pi/2))
			f.FillCircle(hub, 8, darkMetal)
		}
		f.caption(pt(95, 88), canvas.Centre, fmt.Sprintf("at %.2f", d.Position()))
	})
}

func (v *survey) pipe(p *plant.Pipe) card {
	spec := p.Spec()
	from, to := "supply", "drain"
	if spec.From != nil {
		from = spec.From.Spec().Name
	}
	if spec.To != nil {
		to = spec.To.Spec().Name
	}
	return v.titled(spec.Name, pt(190, 106), v.outputs(spec.Valve), func(f *frame) {
		f.pipe(p.Flow() > 0 && (spec.Valve == nil || spec.Valve.On()), pt(12, 48), pt(178, 48))
		if spec.Valve != nil {
			f.valve(pt(95, 48), spec.Valve.On())
		}
		f.caption(pt(95, 88), canvas.Centre, labelStyle.Shorten(from, 86)+" → "+labelStyle.Shorten(to, 86))
	})
}

// vessel draws its switches beside it, as near to their levels as there is room.
func (v *survey) vessel(vessel *plant.Vessel) card {
	spec := vessel.Spec()
	mounts := v.mounts("vessel", spec.Name)
	slices.SortStableFunc(mounts, func(a, b scenarios.Mount) int { return cmp.Compare(a.At, b.At) })
	body := canvas.R(4, 4, 130, max(170, labelPitch*float64(len(mounts))))
	width := body.Right() + 24 + v.widest(v.sensors("vessel", spec.Name))
	return v.titled(spec.Name, pt(width, body.H+36), nil, func(f *frame) {
		f.vessel(body, vessel.Level()/spec.Capacity)
		y := body.Bottom() + labelPitch - labelHeight/2
		for i, m := range mounts {
			level := body.Bottom() - body.H*m.At/spec.Capacity
			y = max(min(level, y-labelPitch), body.Y+labelHeight/2+labelPitch*float64(len(mounts)-1-i))
			f.label(m.Tag, pt(body.Right()+20, y), canvas.Left, pt(body.Right(), level))
		}
		f.caption(pt(body.Centre().X, body.Bottom()+22), canvas.Centre, strings.TrimSpace(fmt.Sprintf("%.1f %s", vessel.Level(), spec.Unit)))
	})
}
