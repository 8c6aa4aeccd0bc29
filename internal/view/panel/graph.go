package panel

import (
	"math"
	"strings"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

const (
	// maxGraph is the most nodes and edges that are drawn. Of a larger net or
	// machine there is only the list of what can happen next.
	maxGraph = 600

	minGraphScale = 0.7
	maxGraphScale = 1.4
	choiceHeight  = 22
)

// choice is something that can happen next.
type choice struct {
	text string
	odds float64 // from 0 to 1, or negative if nothing gives them
}

// drawChoices lists choices under a title, beside a graph if there is room and
// else below it, and returns the rest of the area. The graph may be nil.
func drawChoices(c canvas.Canvas, area canvas.Rect, g *graph, title string, choices []choice) canvas.Rect {
	list := area
	if narrow := g != nil && g.size.X < area.W/2; narrow || area.W > 1.7*area.H {
		area.W *= pick(narrow, 0.45, 0.66)
		list.X, list.W = area.Right()+2*Pad, list.W-area.W-2*Pad
	} else {
		area.H -= 5 * choiceHeight
		list.Y, list.H = area.Bottom(), 5*choiceHeight
		c.FillRect(canvas.R(list.X, list.Y, list.W, 1), 0, canvas.Rule)
	}
	y := list.Y + choiceHeight/2 + 2
	c.Text(pt(list.X, y), Note.Shorten(title, list.W), Note)
	spare := int(list.H/choiceHeight) - 1 - len(choices) // lines, for the choices that need two
	for _, choice := range choices {
		if y += choiceHeight; y+choiceHeight/3 > list.Bottom() {
			break
		}
		width := list.W
		if choice.odds >= 0 {
			width *= 0.5
			Bar(c, canvas.R(list.X+width+6, y-4, list.W-width-52, 8), choice.odds, canvas.Input)
			c.Text(pt(list.Right(), y), percent(choice.odds), Aligned(Body, canvas.Right))
		}
		line, rest := choice.text, ""
		if cut := strings.LastIndexByte(Body.Shorten(line, width), ' '); spare > 0 && cut > 0 && Body.Width(line) > width {
			line, rest, spare = line[:cut], line[cut:], spare-1
		}
		c.Text(pt(list.X, y), Body.Shorten(line, width), Body)
		if rest != "" {
			y += lineHeight
			c.Text(pt(list.X+Pad, y), Body.Shorten(rest, width-Pad), Body)
		}
	}
	return area
}

// camera returns a canvas in the graph's coordinates: the whole graph if that
// is legible, and else the part around one node.
func (g *graph) camera(c canvas.Canvas, area canvas.Rect, focus int, view *scroll, still bool) canvas.Canvas {
	room := area.Inset(4)
	scale := min(room.W/g.size.X, room.H/g.size.Y, maxGraphScale)
	if scale < minGraphScale {
		scale = max(min(room.W/g.size.X, 1), minGraphScale)
	}
	box, size := g.boxes[focus], g.size.Mul(scale)
	view.follow(box.Y*scale-30, box.Bottom()*scale+70, area.H)
	view.settle(c, area, size.Y, still)
	x := room.X + (room.W-size.X)/2
	if size.X > room.W {
		x = room.X - min(max(box.Centre().X*scale-room.W/2, 0), size.X-room.W)
	}
	return canvas.Transform(clipped{c, area}, pt(x, area.Y+max(area.H-size.Y, 0)/2-view.top), scale)
}

// drawEdge draws an edge between the borders of two shapes. It ends in an arrow,
// or in a ring if it inhibits.
func (g *graph) drawEdge(c canvas.Canvas, edge int, from, to canvas.Rect, live, inhibits bool) {
	path := g.paths[edge]
	points := []canvas.Point{from.Centre()}
	for _, n := range path[1 : len(path)-1] {
		points = append(points, g.boxes[n].Centre())
	}
	switch {
	case from == to:
		return
	case to.Y < from.Y && len(path) == 2: // clear of an edge the other way
		points = append(points, from.Centre().Add(to.Centre()).Mul(0.5).Add(pt(16, 0)))
	}
	points = append(points, to.Centre())
	last := len(points) - 1
	points[0], points[last] = border(from, points[1]), border(to, points[last-1])
	colour := pick(live, canvas.Output, canvas.Steel)
	c.Line(pick(live, 2.5, 1.2), colour, points...)
	if inhibits {
		c.FillCircle(points[last], 3.5, canvas.Panel)
		c.StrokeCircle(points[last], 3.5, 1.2, canvas.Ink)
	} else {
		arrowhead(c, points[last-1], points[last], pick(live, 9, 7.0), pick(live, canvas.Output, canvas.Muted))
	}
}

// border returns where a ray from the middle of a box to a point leaves it.
func border(box canvas.Rect, towards canvas.Point) canvas.Point {
	d := towards.Sub(box.Centre())
	return box.Centre().Add(d.Mul(min(box.W/2/math.Abs(d.X), box.H/2/math.Abs(d.Y), 1)))
}
