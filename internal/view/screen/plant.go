package screen

import (
	"fmt"
	"strconv"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/panel"
	"github.com/understudy-plc/understudy/internal/view/scene"
	"github.com/understudy-plc/understudy/tag"
)

// PanelKeys is how many of the panel's controls have a digit for a key.
const PanelKeys = 9

const panelWidth = 150

// plantHeight returns the height at which the scene fills a card of some width.
func (s *Screen) plantHeight(width float64) float64 {
	if buttons, actions := controls(s.state.Plant); len(buttons)+len(actions) > 0 {
		width -= panelWidth + gap
	}
	return width*scene.Height/scene.Width + gap
}

// drawPlant draws the scene, and beside it the operator's panel if there is one.
func (s *Screen) drawPlant(c canvas.Canvas, r canvas.Rect) {
	panel.Card(c, r)
	area := s.drawIncident(c, r.Inset(4))
	s.targets = append(s.targets, target{area: area, press: func(at canvas.Point, button Button) {
		if name, ok := s.scene.TagAt(at); ok {
			if i := tag.Index(s.state.Tags.All(), name); i >= 0 {
				s.clickTag(i, button)
			}
		}
	}})
	if buttons, actions := controls(s.state.Plant); len(buttons)+len(actions) > 0 {
		var side canvas.Rect
		area, side = cutLeft(area, area.W-panelWidth-gap)
		s.drawPanel(c, side)
	}
	s.scene.Draw(c, area, scene.Moment{Now: s.state.Now, Image: s.state.Image(), Gauges: s.state.Gauges})
}

// drawIncident tells of the latest incident at the foot of an area, if there has
// been one, and returns the rest.
func (s *Screen) drawIncident(c canvas.Canvas, area canvas.Rect) canvas.Rect {
	if s.state.Plant == nil || len(s.state.Plant.Incidents()) == 0 {
		return area
	}
	all := s.state.Plant.Incidents()
	last := all[len(all)-1]
	text := fmt.Sprintf("Incident %d, at %s: %s at %s: %s", len(all), panel.Clock(last.Time), last.Kind, last.Device, last.What)
	area, band := cutTop(area, area.H-26, 0)
	style := panel.In(panel.Body, canvas.Panel)
	c.FillRect(band, 6, canvas.Alarm)
	c.Text(canvas.Pt(band.X+8, band.Centre().Y), style.Shorten(text, band.W-16), style)
	return area
}

func (s *Screen) drawPanel(c canvas.Canvas, r canvas.Rect) {
	c.FillRect(r, 6, canvas.Paper)
	c.Text(canvas.Pt(r.X+8, r.Y+16), "Panel", panel.Heading)
	buttons, actions := controls(s.state.Plant)
	count := len(buttons) + len(actions)
	pitch := min((r.H-36)/float64(count), 40)
	for n := range count {
		box := canvas.R(r.X+8, r.Y+32+pitch*float64(n), r.W-16, pitch*0.85)
		var name string
		fill, style := canvas.Panel, panel.Body
		if n >= len(buttons) {
			name = actions[n-len(buttons)].Name
		} else if name = buttons[n].Name; buttons[n].Pressed() {
			fill, style.Color, style.Font = canvas.Ink, canvas.Panel, canvas.Bold
		}
		c.FillRect(box, 6, fill)
		c.StrokeRect(box, 6, 1.2, canvas.Muted)
		if n < PanelKeys && box.H >= 22 {
			drawKey(c, canvas.Pt(box.X+6, box.Centre().Y), strconv.Itoa(n+1))
		}
		style.Size = min(style.Size, box.H*0.8, max(style.Size*(box.W-38)/style.Width(name), 11))
		c.Text(canvas.Pt(box.X+33, box.Centre().Y), style.Shorten(name, box.W-37), style)
		s.targets = append(s.targets, target{
			area: box, press: func(canvas.Point, Button) { s.Hold(n, true) }, release: func() { s.Hold(n, false) },
		})
	}
}
