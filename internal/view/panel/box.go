package panel

import (
	"fmt"
	"math"
	"strings"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/tag"
)

// ClosedBox draws a PLC of which nothing shows but the lamps of its terminals.
func ClosedBox(c canvas.Canvas, r canvas.Rect, title, note string, image tag.Image) {
	const width, height = 420, 220
	area := Titled(c, r, title, note)
	if area.H < 60 {
		padlock(canvas.Transform(c, pt(r.Right()-Pad-12, r.Centre().Y+3), 0.42), canvas.Ink, canvas.Panel)
		return
	}
	c = canvas.Fit(c, area.Inset(Pad), width, height)
	body := canvas.R(60, 0, width-120, height)
	for side, values := range [][]tag.Value{image.In, image.Out} {
		pitch := min((height-30)/float64(len(values)), 44)
		edge, outwards := pick(side == 0, body.X, body.Right()), pick(side == 0, -1, 1.0)
		colour := pick(side == 0, canvas.Input, canvas.Output)
		for i, v := range values {
			y := height/2 + (float64(i)-float64(len(values)-1)/2)*pitch
			c.Line(min(pick(v != 0, 4, 1.5), pitch/3), pick(v != 0, colour, canvas.Steel), pt(edge, y), pt(edge+outwards*40, y))
			lamp(c, pt(edge+outwards*50, y), min(pitch*0.4, 9), side == 1, v != 0, colour)
		}
	}
	c.FillRect(body, 14, canvas.Ink)
	for _, screw := range []canvas.Point{{X: 18, Y: 18}, {X: body.W - 18, Y: 18}, {X: 18, Y: height - 18}, {X: body.W - 18, Y: height - 18}} {
		c.FillCircle(screw.Add(pt(body.X, 0)), 5, canvas.Muted)
	}
	padlock(canvas.Transform(c, body.Centre().Sub(pt(0, 14)), 1.2), canvas.Panel, canvas.Ink)
	c.Text(body.Centre().Add(pt(0, 56)), "Program lost", canvas.Style{Size: 22, Color: canvas.Panel, Font: canvas.Bold, Align: canvas.Centre})
}

func padlock(c canvas.Canvas, colour, keyhole canvas.Color) {
	shackle := []canvas.Point{pt(-15, -8)}
	for i := range 13 {
		shackle = append(shackle, pt(0, -21).Polar(15, math.Pi*(1+float64(i)/12)))
	}
	c.Line(7, colour, append(shackle, pt(15, -8))...)
	c.FillRect(canvas.R(-26, -10, 52, 40), 6, colour)
	c.FillCircle(pt(0, 6), 5, keyhole)
	c.Line(4, keyhole, pt(0, 6), pt(0, 18))
}

// Log draws the last rows of a recording, under a bar of progress.
func Log(c canvas.Canvas, r canvas.Rect, log *tag.Recording, note string, share float64) {
	area := Titled(c, r, fmt.Sprintf("The log: %d rows", len(log.Rows)), note)
	Bar(c, canvas.R(area.X, area.Y, area.W, 8), share, canvas.Input)
	tags := log.Tags.All()
	named := float64(len(tags))*56 < area.W-90 // else there is room for the values only
	line := func(y float64, time string, cell func(int) string, style canvas.Style) {
		c.Text(pt(area.X+80, y), time, Aligned(style, canvas.Right))
		if !named {
			cells := make([]string, len(tags))
			for i := range cells {
				cells[i] = cell(i)
			}
			c.Text(pt(area.X+100, y), style.Shorten(strings.Join(cells, " "), area.W-100), style)
			return
		}
		pitch := (area.W - 90) / float64(len(tags))
		for i := range tags {
			c.Text(pt(area.X+90+pitch*(float64(i)+0.5), y), style.Shorten(cell(i), pitch-4), Aligned(style, canvas.Centre))
		}
	}
	line(area.Y+26, "time", func(i int) string { return tags[i].Name }, Note)
	fit := max(int((area.H-36)/lineHeight), 0)
	for n, row := range log.Rows[max(len(log.Rows)-fit, 0):] {
		line(area.Y+26+float64(n+1)*lineHeight, tag.Seconds(row.Time).String(), func(i int) string { return fmt.Sprint(row.At(i)) }, Code)
	}
}
