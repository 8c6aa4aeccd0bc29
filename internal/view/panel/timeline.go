package panel

import (
	"math"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/tag"
)

// Timeline maps a span of time on to the width of an area.
type Timeline struct {
	canvas.Canvas
	Area     canvas.Rect
	To, Span time.Duration
}

func (c Timeline) x(t time.Duration) float64 {
	return c.Area.Right() - c.Area.W*float64(c.To-t)/float64(c.Span)
}

func (c Timeline) grid() {
	step := time.Second
	for _, next := range []int{2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 3600, 7200} {
		if c.Area.W*float64(step)/float64(c.Span) < 64 {
			step = time.Duration(next) * time.Second
		}
	}
	for t := c.To.Truncate(step); t >= max(c.To-c.Span, 0); t -= step {
		x := c.x(t)
		c.FillRect(canvas.R(x-0.5, c.Area.Y, 1, c.Area.H), 0, canvas.Fade(canvas.Rule, 0.7))
		if half := Note.Width(Clock(t)) / 2; x+half < c.Area.Right()+Pad/2 && x-half > c.Area.X-2*Pad {
			c.Text(pt(x, c.Area.Bottom()+11), Clock(t), Aligned(Note, canvas.Centre))
		}
	}
}

// stretches visits what is in view of a lane, from left to right. Changes that
// crowd into less than two units come as one stretch that is busy, so the work
// is bounded by the chart's width.
func (c Timeline) stretches(lane session.Lane, visit func(from, to time.Duration, v tag.Value, busy bool)) {
	if len(lane) == 0 {
		return
	}
	grain := max(time.Duration(2*float64(c.Span)/c.Area.W), 1)
	for t := max(c.To-c.Span, lane[0].Time); t <= c.To; {
		next, end := lane.After(t), c.To+1
		if next < len(lane) {
			end = min(end, lane[next].Time)
		}
		busy := next+1 < len(lane) && lane[next+1].Time <= min(t+grain, c.To)
		if busy {
			end = t + grain
		}
		visit(t, min(end, c.To), lane[next-1].Value, busy)
		t = end
	}
}

// Spells visits the stretches in which a lane is not 0.
func (c Timeline) Spells(lane session.Lane, visit func(left, right float64)) {
	c.stretches(lane, func(from, to time.Duration, v tag.Value, busy bool) {
		if v != 0 || busy {
			visit(c.x(from), c.x(to))
		}
	})
}

// wave draws a lane in a band. An integer is scaled to the values in view.
func (c Timeline) wave(lane session.Lane, band canvas.Rect, boolean bool, colour canvas.Color) {
	const stroke = 1.6
	low, high := 0.0, 1.0
	if !boolean {
		c.stretches(lane, func(_, _ time.Duration, v tag.Value, _ bool) { low, high = min(low, float64(v)), max(high, float64(v)) })
	}
	before := math.NaN()
	c.stretches(lane, func(from, to time.Duration, v tag.Value, busy bool) {
		x, y := c.x(from), band.Bottom()-band.H*(float64(v)-low)/(high-low)
		w := c.x(to) - x
		if busy && boolean {
			c.FillRect(canvas.R(x, band.Y-stroke/2, w, band.H+stroke), 0, colour)
			return
		}
		c.FillRect(canvas.R(x, y, w, band.Bottom()-y), 0, canvas.Fade(colour, 0.16))
		c.FillRect(canvas.R(x, y-stroke/2, w, stroke), 0, colour)
		if !math.IsNaN(before) && before != y {
			c.FillRect(canvas.R(x-stroke/2, min(y, before)-stroke/2, stroke, math.Abs(y-before)+stroke), 0, colour)
		}
		before = y
	})
}

// differences marks the spells of a lane in a row, each with a bar and a cross.
func (c Timeline) differences(lane session.Lane, row canvas.Rect) {
	c.Spells(lane, func(left, right float64) {
		c.FillRect(canvas.R(left, row.Y+1, max(right-left, 2), row.H-2), 0, canvas.Fade(canvas.Alarm, 0.35))
	})
	crossed, y := math.Inf(-1), row.Centre().Y
	c.Spells(lane, func(x, _ float64) {
		if x > crossed+16 {
			crossed = x
			c.FillCircle(pt(x, y), 7, canvas.Alarm)
			c.Line(1.8, canvas.Panel, pt(x-3, y-3), pt(x+3, y+3))
			c.Line(1.8, canvas.Panel, pt(x-3, y+3), pt(x+3, y-3))
		}
	})
}
