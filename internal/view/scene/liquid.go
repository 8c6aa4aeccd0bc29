package scene

import (
	"math"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// pipe draws a pipe, with arrowheads that run along it while it flows.
func (f *frame) pipe(flowing bool, path ...canvas.Point) {
	if !flowing {
		f.bar(22, metal, path...)
		return
	}
	f.bar(22, water, path...)
	const pitch = 32
	along := pitch * f.phase(2)
	for i := 1; i < len(path); i++ {
		from, length, angle := path[i-1], distance(path[i-1], path[i]), heading(path[i-1], path[i])
		for ; along < length; along += pitch {
			f.chevron(from.Polar(along, angle), angle, 7, canvas.Input)
		}
		along -= length
	}
}

// valve draws a valve in a level pipe: its gate is raised while it is open.
func (f *frame) valve(at canvas.Point, open bool) {
	fill, lift := canvas.Panel, 0.0
	if open {
		fill, lift = water, 26
	}
	f.block(canvas.R(at.X-11, at.Y-46, 22, 30), 3, metal)
	f.block(canvas.Around(at, 46, 40), 7, fill)
	f.FillRect(canvas.Around(at.Sub(pt(0, lift)), 12, 34), 2, darkMetal)
}

// vessel draws an open vessel that is full to a share from 0 to 1, and returns
// the y of the surface.
func (f *frame) vessel(r canvas.Rect, share float64) (surface float64) {
	surface = r.Bottom() - r.H*clamp(share, 0, 1)
	f.FillRect(r, 0, canvas.Paper)
	if share > 0 {
		f.FillRect(canvas.R(r.X, surface, r.W, r.Bottom()-surface), 0, water)
		f.Line(3, deepWater, pt(r.X, surface), pt(r.Right(), surface))
	}
	f.Line(5, canvas.Ink, pt(r.X, r.Y), pt(r.X, r.Bottom()), pt(r.Right(), r.Bottom()), pt(r.Right(), r.Y))
	return surface
}

// stream draws liquid that falls from a point down to a y.
func (f *frame) stream(from canvas.Point, to, width float64) {
	f.FillRect(canvas.R(from.X-width/2, from.Y, width, to-from.Y), 0, water)
	const pitch = 44
	for y := from.Y + pitch*f.phase(4); y < to-12; y += pitch {
		x := from.X + width/5*math.Cos(y/30)
		f.Line(2, deepWater, pt(x, y), pt(x, y+10))
	}
}
