package scene

import (
	"math"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// The colours of materials.
var (
	metal     = canvas.RGB(0xdfe4eb)
	darkMetal = canvas.RGB(0x465365)
	water     = canvas.RGB(0x8fcdf2)
	deepWater = canvas.RGB(0x2f8fd0)
	workpiece = canvas.RGB(0x4cc3a5)
)

// outline is the width of the line around a solid.
const outline = 2.5

// block draws a solid with its outline.
func (f *frame) block(r canvas.Rect, radius float64, fill canvas.Color) {
	f.FillRect(r, radius, fill)
	f.StrokeRect(r, radius, outline, canvas.Ink)
}

func (f *frame) disc(centre canvas.Point, radius float64, fill canvas.Color) {
	f.FillCircle(centre, radius, fill)
	f.StrokeCircle(centre, radius, outline, canvas.Ink)
}

func (f *frame) shape(fill canvas.Color, points ...canvas.Point) {
	f.Polygon(fill, points...)
	f.Line(outline, canvas.Ink, append(points, points[0])...)
}

// bar draws a link or a pipe along a path.
func (f *frame) bar(width float64, fill canvas.Color, path ...canvas.Point) {
	f.Line(width+outline, canvas.Ink, path...)
	f.Line(width-outline, fill, path...)
}

// chevron draws an arrowhead that points along an angle.
func (f *frame) chevron(tip canvas.Point, angle, size float64, colour canvas.Color) {
	f.Line(3, colour, tip.Polar(size, angle+0.75*math.Pi), tip, tip.Polar(size, angle-0.75*math.Pi))
}

// arrow draws a way to move: bold while something is driven that way.
func (f *frame) arrow(driven bool, path ...canvas.Point) {
	width, colour := 2.0, canvas.Steel
	if driven {
		width, colour = 6, canvas.Output
	}
	f.Line(width, colour, path...)
	end := path[len(path)-1]
	angle, size := heading(path[len(path)-2], end), 5+1.4*width
	f.Polygon(colour, end.Polar(size*1.3, angle), end.Polar(size, angle+1.9), end.Polar(size, angle-1.9))
}

// ellipse returns points on an ellipse, from one angle to another.
func ellipse(centre canvas.Point, rx, ry, from, to float64) []canvas.Point {
	chords := 2 + int(math.Abs(to-from)*math.Sqrt(math.Abs(rx))*0.7)
	points := make([]canvas.Point, chords+1)
	for i := range points {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/float64(chords))
		points[i] = centre.Add(pt(rx*cos, ry*sin))
	}
	return points
}

// cylinder draws a pneumatic cylinder cut open, from its closed end to its
// mouth, level or upright. Its piston is out by a share from 0 to 1. It returns
// the end of the rod.
func (f *frame) cylinder(base, mouth canvas.Point, out float64) canvas.Point {
	const bore, rim = 26, 10
	length, angle := distance(base, mouth), heading(base, mouth)
	across := func(centre canvas.Point, along, wide float64) canvas.Rect {
		if base.X == mouth.X {
			return canvas.Around(centre, wide, along)
		}
		return canvas.Around(centre, along, wide)
	}
	piston := base.Polar(rim+out*(length-2*rim), angle)
	end := piston.Polar(length, angle)
	f.block(across(lerp(base, mouth, 0.5), length, bore), 4, metal)
	f.Line(7, darkMetal, piston, end)
	f.FillRect(across(piston, 9, bore-5), 2, darkMetal)
	return end
}
