package screen

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/panel"
	"github.com/understudy-plc/understudy/internal/view/session"
)

var (
	titleStyle = canvas.Style{Size: 21, Color: canvas.Ink, Font: canvas.Bold}
	keyStyle   = canvas.Style{Size: 12, Color: canvas.Ink, Font: canvas.Bold, Align: canvas.Centre}
)

func (s *Screen) drawHeader(c canvas.Canvas, r canvas.Rect) {
	y, x := r.Centre().Y+1, r.X+4
	c.Text(canvas.Pt(x, y), "Understudy", titleStyle)
	x += titleStyle.Width("Understudy") + 12
	name, room := canvas.Style{Size: 17, Color: canvas.Muted}, r.W-440
	if lesson, ok := s.session.(*session.Lesson); ok {
		room = 130
		drawStages(c, canvas.Pt(x+room+10, y), lesson.Stage)
	}
	c.Text(canvas.Pt(x, y+1), name.Shorten(s.state.Title, room), name)

	now := fmt.Sprintf("%s.%03d", panel.Clock(s.state.Now), s.state.Now.Abs()/time.Millisecond%1000)
	digits := canvas.Style{Size: 19, Color: canvas.Ink, Font: canvas.Mono, Align: canvas.Right}
	c.Text(canvas.Pt(r.Right()-4, y), now, digits)
	end := canvas.Pt(r.Right()-16-digits.Width(now), y)
	switch clock := s.state.Clock; {
	case clock == nil:
		panel.Badge(c, end, "LIVE, READ-ONLY", canvas.Good)
	case clock.Paused:
		panel.Badge(c, end, "PAUSED", canvas.Forced)
	case clock.Speed < 1:
		panel.Badge(c, end, fmt.Sprintf("speed 1/%g", 1/clock.Speed), canvas.Muted)
	default:
		panel.Badge(c, end, fmt.Sprintf("speed ×%g", clock.Speed), canvas.Muted)
	}
}

// drawKeys shows every command, smaller if there is no room otherwise.
func (s *Screen) drawKeys(c canvas.Canvas, r canvas.Rect) {
	const space = 14
	commands, help, width := s.commands(), panel.In(panel.Note, canvas.Ink), 0.0
	for _, command := range commands {
		for _, b := range command.keys {
			width += keyWidth(b.label) + 3
		}
		width += 2 + help.Width(command.help) + space
	}
	scale := min(r.W/width, 1.1)
	origin := canvas.Pt(r.X+2, r.Centre().Y)
	c, x := canvas.Transform(c, origin, scale), 0.0
	for _, command := range commands {
		for i, b := range command.keys {
			from := x
			if x += drawKey(c, canvas.Pt(x, 0), b.label) + 3; i == len(command.keys)-1 {
				c.Text(canvas.Pt(x+2, 0), command.help, help)
				x += 2 + help.Width(command.help) + space
			}
			s.clickable(canvas.R(origin.X+from*scale, r.Y, (x-from)*scale, r.H), b.do)
		}
	}
}

func keyWidth(label string) float64 { return max(keyStyle.Width(label)+10, 20) }

// drawKey draws a key's cap from a point to the right, and returns its width.
func drawKey(c canvas.Canvas, left canvas.Point, label string) float64 {
	box := canvas.R(left.X, left.Y-10, keyWidth(label), 20)
	c.FillRect(box, 4, canvas.Panel)
	c.StrokeRect(box, 4, 1, canvas.Steel)
	c.Text(box.Centre(), label, keyStyle)
	return box.W
}

// drawScrubber draws the whole of a log as a track, with its gaps below and the
// mismatches that have been found so far above.
func (s *Screen) drawScrubber(c canvas.Canvas, r canvas.Rect, p *session.Playback) {
	panel.Card(c, r)
	y, length := r.Centre().Y, max(p.To-p.From, 1)
	c.Text(canvas.Pt(r.X+panel.Pad, y), panel.Clock(p.From), panel.Body)
	c.Text(canvas.Pt(r.Right()-panel.Pad, y), panel.Clock(p.To), panel.Aligned(panel.Body, canvas.Right))
	margin := panel.Body.Width(panel.Clock(p.To)) + 2.5*panel.Pad
	track := canvas.R(r.X+margin, y-4, r.W-2*margin, 8)
	share := float64(s.state.Now-p.From) / float64(length)
	panel.Bar(c, track, share, canvas.Input)
	whole := panel.Timeline{Canvas: c, Area: track, To: p.To, Span: length}
	mark := func(top float64, colour canvas.Color) func(left, right float64) {
		return func(left, right float64) { c.FillRect(canvas.R(left, top, max(right-left, 2), 8), 0, colour) }
	}
	whole.Spells(s.state.Trace.Gap, mark(y+7, canvas.Muted))
	whole.To, whole.Span, whole.Area.W = s.state.Now, max(s.state.Now-p.From, 1), max(track.W*share, 1e-6)
	for _, lane := range s.state.Trace.Differences {
		whole.Spells(lane, mark(y-15, canvas.Alarm))
	}
	knob := canvas.Pt(track.X+track.W*share, y)
	c.FillCircle(knob, 10, canvas.Panel)
	c.StrokeCircle(knob, 9, 3, canvas.Input)

	seek := func(at canvas.Point) { p.Seek(p.From + time.Duration((at.X-track.X)/track.W*float64(length))) }
	s.targets = append(s.targets, target{area: r, press: func(at canvas.Point, _ Button) { seek(at) }, drag: seek})
}
