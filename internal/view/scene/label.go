package scene

import (
	"fmt"
	"strconv"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// The measures of a tag's label.
const (
	labelHeight = 30
	labelPitch  = 36 // from one to the next below it
	labelLead   = 30 // before the text, for the lamp
	labelTail   = 12
	longestName = 190
)

var labelStyle = canvas.Style{Size: 18, Font: canvas.Bold, Color: canvas.Ink}

// label draws a tag with its value. A sensor's label is round and an actuator's
// square; either is solid while the tag is on and hollow while it is off. A
// line leads from it to each place where the tag is mounted.
func (f *frame) label(name string, at canvas.Point, align canvas.Align, mounts ...canvas.Point) {
	width := f.labelWidth(name)
	box := canvas.R(at.X-width*float64(align)/2, at.Y-labelHeight/2, width, labelHeight)
	for _, mount := range mounts {
		f.Line(1.5, canvas.Muted, pt(clamp(mount.X, box.X+labelHeight/2, box.Right()-labelHeight/2), at.Y), mount)
		f.FillCircle(mount, 3.5, canvas.Muted)
	}
	text := labelStyle.Shorten(name, longestName)
	if f.isWord(name) {
		text += " " + strconv.FormatInt(f.value(name), 10)
	}
	f.labelIn(box, name, text)
}

// labelWidth leaves room for a word's value, so that a layout holds as it changes.
func (s *Scene) labelWidth(name string) float64 {
	width := labelLead + min(labelStyle.Width(name), longestName) + labelTail
	if s.isWord(name) {
		width += labelStyle.Width(" -32768")
	}
	return width
}

// labelIn draws a tag's label to fill a box.
func (f *frame) labelIn(box canvas.Rect, name, text string) {
	on, colour, round := f.on(name), canvas.Input, 0.5
	if f.isOutput(name) {
		colour, round = canvas.Output, 0.12
	}
	style, fill, edge := labelStyle, canvas.Panel, canvas.Steel
	if on {
		style.Color, fill, edge = canvas.Panel, colour, colour
	}
	f.FillRect(box, box.H*round, fill)
	f.StrokeRect(box, box.H*round, 1.5, edge)
	lamp := canvas.Around(pt(box.X+16, box.Centre().Y), 12, 12)
	if on {
		f.FillRect(lamp, lamp.H*round, canvas.Panel)
	} else {
		f.StrokeRect(lamp, lamp.H*round, 2, colour)
	}
	f.Text(pt(box.X+labelLead, box.Centre().Y), text, style)

	corner := f.origin.Add(pt(box.X, box.Y).Mul(f.scale))
	f.spots = append(f.spots, spot{name, canvas.R(corner.X, corner.Y, box.W*f.scale, box.H*f.scale)})
	if f.faulty(name) {
		f.StrokeRect(box.Inset(-3), (box.H+6)*round, 3, canvas.Alarm)
		f.warning(pt(box.Right()+1, box.Y+5))
	}
}

// caption names a piece of machinery, or says what it does.
func (f *frame) caption(at canvas.Point, align canvas.Align, text string) {
	f.Text(at, text, canvas.Style{Size: 18, Color: canvas.Muted, Align: align})
}

// tally draws a count in large figures, over what it counts, if it is known.
func (f *frame) tally(at canvas.Point, gauge string, n int) {
	if f.knows(gauge) {
		f.figure(at, 30, fmt.Sprint(n))
		f.caption(at.Add(pt(0, 26)), canvas.Centre, gauge)
	}
}

func (f *frame) figure(at canvas.Point, size float64, text string) {
	f.Text(at, text, canvas.Style{Size: size, Font: canvas.Bold, Color: canvas.Ink, Align: canvas.Centre})
}
