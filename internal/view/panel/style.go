package panel

import (
	"fmt"
	"math"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// The styles of text.
var (
	Heading = canvas.Style{Size: 15, Color: canvas.Ink, Font: canvas.Bold}
	Body    = canvas.Style{Size: 14, Color: canvas.Ink}
	Note    = canvas.Style{Size: 12.5, Color: canvas.Muted}
	Code    = canvas.Style{Size: 13, Color: canvas.Ink, Font: canvas.Mono}
)

// Pad is the space inside a card's border.
const Pad = 12

var pt = canvas.Pt

// In returns a style in another colour.
func In(s canvas.Style, c canvas.Color) canvas.Style {
	s.Color = c
	return s
}

// Aligned returns a style with another alignment.
func Aligned(s canvas.Style, a canvas.Align) canvas.Style {
	s.Align = a
	return s
}

// Card draws an empty card.
func Card(c canvas.Canvas, r canvas.Rect) {
	c.FillRect(r, 8, canvas.Panel)
	c.StrokeRect(r, 8, 1, canvas.Rule)
}

// Titled draws a card with a title and a note, and returns the room below them.
func Titled(c canvas.Canvas, r canvas.Rect, title, note string) canvas.Rect {
	Card(c, r)
	title = Heading.Shorten(title, r.W*0.6)
	c.Text(pt(r.X+Pad, r.Y+19), title, Heading)
	c.Text(pt(r.X+2*Pad+Heading.Width(title), r.Y+20), Note.Shorten(note, r.W-3*Pad-Heading.Width(title)), Note)
	return canvas.R(r.X+Pad, r.Y+36, r.W-2*Pad, r.H-36-Pad/2)
}

// Badge draws a word on a strong colour, ending at a point, and returns its width.
func Badge(c canvas.Canvas, end canvas.Point, text string, colour canvas.Color) float64 {
	style := canvas.Style{Size: 11.5, Color: canvas.Panel, Font: canvas.Bold, Align: canvas.Centre}
	w := style.Width(text) + 12
	box := canvas.R(end.X-w, end.Y-8, w, 16)
	c.FillRect(box, 4, colour)
	c.Text(box.Centre(), text, style)
	return w
}

// Bar draws a bar that is filled to a share.
func Bar(c canvas.Canvas, r canvas.Rect, share float64, colour canvas.Color) {
	c.FillRect(r, r.H/2, canvas.Rule)
	r.W *= min(max(share, 0), 1)
	c.FillRect(r, r.H/2, colour)
}

// Clock writes a time as minutes and seconds, with hours if there are any.
func Clock(t time.Duration) string {
	if t < 0 {
		return "-" + Clock(-t)
	}
	s := int64(t / time.Second)
	if s >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60)
	}
	return fmt.Sprintf("%d:%02d", s/60, s%60)
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// arrowhead draws one whose tip is at to.
func arrowhead(c canvas.Canvas, from, to canvas.Point, size float64, colour canvas.Color) {
	back := math.Atan2(from.Y-to.Y, from.X-to.X)
	c.Polygon(colour, to, to.Polar(size, back-0.42), to.Polar(size, back+0.42))
}
