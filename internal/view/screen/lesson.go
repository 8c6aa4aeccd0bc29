package screen

import (
	"slices"
	"strconv"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/panel"
	"github.com/understudy-plc/understudy/internal/view/session"
)

// drawStages draws the lesson's stages from a point to the right.
func drawStages(c canvas.Canvas, at canvas.Point, present session.Stage) {
	for stage := session.Watch; stage <= session.Open; stage++ {
		name, number := panel.In(panel.Body, canvas.Muted), panel.In(keyStyle, canvas.Muted)
		width := panel.Heading.Width(stage.String()) + 42
		dot := at.Add(canvas.Pt(15, 0))
		switch {
		case stage == present:
			name, number.Color = panel.In(panel.Heading, canvas.Panel), canvas.Input
			c.FillRect(canvas.R(at.X, at.Y-15, width, 30), 15, canvas.Input)
			c.FillCircle(dot, 10, canvas.Panel)
		case stage < present:
			number.Color = canvas.Panel
			c.FillCircle(dot, 10, canvas.Muted)
		default:
			c.StrokeCircle(dot, 9.5, 1.2, canvas.Steel)
		}
		c.Text(dot, strconv.Itoa(int(stage)+1), number)
		c.Text(at.Add(canvas.Pt(31, 0)), stage.String(), name)
		at.X += width + 6
	}
}

func (s *Screen) drawCaption(c canvas.Canvas, r canvas.Rect, l *session.Lesson) {
	c.FillRect(r, 8, canvas.Tint(canvas.Input))
	label := panel.In(panel.Heading, canvas.Panel)
	width := keyWidth("Enter") + label.Width(l.Prompt()) + 28
	next := canvas.R(r.Right()-width-7, r.Y+7, width, r.H-14)
	c.FillRect(next, 6, canvas.Input)
	drawKey(c, canvas.Pt(next.X+8, next.Centre().Y), "Enter")
	c.Text(canvas.Pt(next.X+keyWidth("Enter")+16, next.Centre().Y), l.Prompt(), label)
	s.clickable(next, l.Next)

	caption, room := l.Caption(), next.X-r.X-2*panel.Pad
	style := canvas.Style{Size: 18, Color: canvas.Ink}
	style.Size *= min(max(room/style.Width(caption), 0.75), 1) * 0.999
	c.Text(canvas.Pt(r.X+panel.Pad, r.Centre().Y), style.Shorten(caption, room), style)
}

// drawLesson draws what stands in the controller's place. The old program
// stays out of sight until the last stage.
func (s *Screen) drawLesson(c canvas.Canvas, r canvas.Rect, l *session.Lesson) {
	const shut = 40 // the height of the box when it is only a title
	program := func(name string) *session.Program {
		if i := slices.IndexFunc(s.state.Programs, func(p *session.Program) bool { return p.Name == name }); i >= 0 {
			return s.state.Programs[i]
		}
		return nil
	}
	old, learned := program(session.OldName), program(session.LearnedName)
	if l.Stage == session.Open {
		left, right := cutLeft(r, (r.W-gap)/2)
		s.drawProgram(c, left, old)
		s.drawProgram(c, right, learned)
		return
	}
	box, rest := cutTop(r, shut, gap)
	switch {
	case l.Stage == session.Watch:
		box = r
	case learned != nil:
		s.drawProgram(c, rest, learned)
	case l.Learned() != nil:
		if s.listing == nil {
			s.listing = panel.NewListing(session.LearnedName, l.Learned())
		}
		s.drawCard(c, rest, s.listing, "was learned from the log")
	default:
		if r.H > 400 {
			box, rest = cutTop(r, r.H*0.45, gap)
		}
		panel.Log(c, rest, l.Log, l.Progress(), l.Recorded())
	}
	panel.ClosedBox(c, box, old.Name, s.role(old), s.state.Image())
}
