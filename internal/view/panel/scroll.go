package panel

import "github.com/understudy-plc/understudy/internal/view/canvas"

// scroll is the part of something tall that is in view. It follows what goes on
// there, until the user takes it in hand.
type scroll struct {
	top, goal float64
	manual    bool
}

func (s *scroll) move(by float64) { s.goal, s.manual = s.goal+by, true }

// follow brings a stretch into a view of some height.
func (s *scroll) follow(from, to, view float64) {
	if !s.manual && (from < s.goal || to > s.goal+view) {
		s.goal = min(from, (from+to-view)/2)
	}
}

// settle moves towards the goal, or there at once if still is set, and draws a
// scroll bar beside the area if there is more than fits.
func (s *scroll) settle(c canvas.Canvas, area canvas.Rect, height float64, still bool) {
	s.goal = max(0, min(s.goal, height-area.H))
	s.top += (s.goal - s.top) * pick(still, 1, 0.2)
	if height > area.H+1 {
		thumb := max(area.H*area.H/height, 16)
		c.FillRect(canvas.R(area.Right()+4, area.Y+(area.H-thumb)*min(s.top/(height-area.H), 1), 4, thumb), 2, canvas.Steel)
	}
}

// clipped is a canvas that keeps within an area. Rectangles and lines are cut
// at its edge, and anything else that would cross it is left out.
type clipped struct {
	canvas.Canvas
	area canvas.Rect
}

func (c clipped) holds(r canvas.Rect) bool {
	a := c.area.Inset(-1)
	return r.X >= a.X && r.Y >= a.Y && r.Right() <= a.Right() && r.Bottom() <= a.Bottom()
}

func (c clipped) cut(r canvas.Rect) canvas.Rect {
	x, y := max(r.X, c.area.X), max(r.Y, c.area.Y)
	return canvas.R(x, y, min(r.Right(), c.area.Right())-x, min(r.Bottom(), c.area.Bottom())-y)
}

func (c clipped) FillRect(r canvas.Rect, radius float64, colour canvas.Color) {
	if r = c.cut(r); r.W > 0 && r.H > 0 {
		c.Canvas.FillRect(r, radius, colour)
	}
}

func (c clipped) StrokeRect(r canvas.Rect, radius, width float64, colour canvas.Color) {
	if c.holds(r) {
		c.Canvas.StrokeRect(r, radius, width, colour)
		return
	}
	c.Line(width, colour, pt(r.X, r.Y), pt(r.Right(), r.Y), pt(r.Right(), r.Bottom()), pt(r.X, r.Bottom()), pt(r.X, r.Y))
}

func (c clipped) FillCircle(centre canvas.Point, radius float64, colour canvas.Color) {
	if c.holds(canvas.Around(centre, 2*radius, 2*radius)) {
		c.Canvas.FillCircle(centre, radius, colour)
	}
}

func (c clipped) StrokeCircle(centre canvas.Point, radius, width float64, colour canvas.Color) {
	if c.holds(canvas.Around(centre, 2*radius, 2*radius)) {
		c.Canvas.StrokeCircle(centre, radius, width, colour)
	}
}

// Line cuts each segment by the method of Liang and Barsky.
func (c clipped) Line(width float64, colour canvas.Color, points ...canvas.Point) {
	for i := 1; i < len(points); i++ {
		p, d := points[i-1], points[i].Sub(points[i-1])
		enter, leave := 0.0, 1.0
		for _, edge := range [...]struct{ towards, room float64 }{
			{-d.X, p.X - c.area.X}, {d.X, c.area.Right() - p.X}, {-d.Y, p.Y - c.area.Y}, {d.Y, c.area.Bottom() - p.Y},
		} {
			switch {
			case edge.towards < 0:
				enter = max(enter, edge.room/edge.towards)
			case edge.towards > 0:
				leave = min(leave, edge.room/edge.towards)
			case edge.room < 0:
				leave = -1
			}
		}
		if enter < leave {
			c.Canvas.Line(width, colour, p.Add(d.Mul(enter)), p.Add(d.Mul(leave)))
		}
	}
}

func (c clipped) Polygon(colour canvas.Color, points ...canvas.Point) {
	for _, p := range points {
		if !c.area.Contains(p) {
			return
		}
	}
	c.Canvas.Polygon(colour, points...)
}

func (c clipped) Text(at canvas.Point, text string, style canvas.Style) {
	if at.Y-style.Size/2 < c.area.Y || at.Y+style.Size/2 > c.area.Bottom() {
		return
	}
	if x := style.Origin(at, text).X; x >= c.area.X-Pad && x+style.Width(text) <= c.area.Right()+Pad {
		c.Canvas.Text(at, text, style)
	}
}
