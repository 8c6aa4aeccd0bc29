package panel

import (
	"fmt"
	"strconv"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/plant"
)

// The least and the most height of a tag's row.
const (
	minRow = 15
	MaxRow = 30
)

// Signals is a lamp for each tag, with its lane of the timing chart beside it.
type Signals struct {
	Selected int           // the index of a tag, or -1
	Span     time.Duration // the width of the chart

	first int // the first tag in view
	rows  canvas.Rect
	row   float64
}

// Scroll moves the view by some rows, if there are more than fit.
func (s *Signals) Scroll(rows int) { s.first, s.Selected = s.first+rows, -1 }

// TagAt returns the index of the tag whose row was last drawn at a point.
func (s *Signals) TagAt(p canvas.Point) (int, bool) {
	if !s.rows.Contains(p) {
		return 0, false
	}
	return s.first + int((p.Y-s.rows.Y)/s.row), true
}

// Draw draws the card.
func (s *Signals) Draw(c canvas.Canvas, r canvas.Rect, state *session.State) {
	tags, inputs := state.Tags.All(), len(state.Tags.Inputs)
	area := Titled(c, r, "Signals", "")
	area.H -= 16 // for the times
	shown := min(len(tags), int(area.H/minRow))
	if shown <= 0 {
		return
	}
	if s.Selected >= 0 {
		s.first = min(max(s.first, s.Selected-shown+1), s.Selected)
	}
	s.first, s.row = max(0, min(s.first, len(tags)-shown)), min(area.H/float64(shown), 2*MaxRow)
	s.rows = canvas.R(area.X, area.Y, area.W, s.row*float64(shown))
	s.legend(c, r, state, shown)

	name := Body
	name.Size = min(name.Size, s.row*0.8)
	names := 40.0
	for _, t := range tags[s.first : s.first+shown] {
		names = max(names, min(name.Width(t.Name), area.W/3))
	}
	plot := Timeline{Canvas: c, Area: s.rows, To: state.Now, Span: s.Span}
	plot.Area.X, plot.Area.W = area.X+names+38, area.W-names-38
	// The chart fills from the left, and scrolls once it is full.
	if age := max(state.Now-state.Trace.Start(), time.Millisecond); age < s.Span {
		plot.Area.W, plot.Span = plot.Area.W*float64(age)/float64(s.Span), age
	}
	plot.grid()
	for i := s.first; i < s.first+shown; i++ {
		t, lane := tags[i], state.Trace.Lanes[i]
		row := canvas.R(area.X, area.Y+s.row*float64(i-s.first), area.W, s.row)
		y, colour := row.Centre().Y, pick(i < inputs, canvas.Input, canvas.Output)
		if i == s.Selected {
			c.StrokeRect(canvas.R(row.X-5, row.Y, row.W+10, row.H), 4, 1.5, canvas.Ink)
		}
		if i == inputs && i > s.first {
			c.FillRect(canvas.R(row.X, row.Y, row.W, 1), 0, canvas.Steel)
		}
		lamp(c, pt(row.X+9, y), min(s.row*0.36, 8), i >= inputs, lane.At(state.Now) != 0, colour)
		c.Text(pt(row.X+25, y), name.Shorten(t.Name, names+1), name)

		band := row.Inset(s.row * 0.2)
		plot.wave(lane, band, t.IsBool(), colour)
		if i >= inputs {
			plot.differences(state.Trace.Differences[i-inputs], row)
		}
		end := pt(row.Right(), y)
		if !t.IsBool() {
			end.X -= Badge(c, end, strconv.FormatInt(lane.At(state.Now), 10), colour) + 4
		}
		if f, ok := state.Fault(t.Name); ok {
			word, colour := describeFault(f)
			Badge(c, end, word, colour)
		}
	}
	plot.Spells(state.Trace.Gap, func(left, right float64) {
		gap := canvas.R(left, plot.Area.Y, max(right-left, 2), plot.Area.H)
		c.FillRect(gap, 0, canvas.Rule)
		if gap.W > Note.Width("no data") {
			c.Text(gap.Centre(), "no data", Aligned(In(Note, canvas.Ink), canvas.Centre))
		}
	})
}

// legend fills the card's heading.
func (s *Signals) legend(c canvas.Canvas, r canvas.Rect, state *session.State, shown int) {
	x, y := r.X+Pad+Heading.Width("Signals")+20, r.Y+19
	for i, side := range []string{"input", "output"} {
		lamp(c, pt(x, y), 5, i == 1, true, pick(i == 0, canvas.Input, canvas.Output))
		c.Text(pt(x+10, y+0.5), side, Note)
		x += Note.Width(side) + 28
	}
	end, all := pt(r.Right()-Pad, y), len(state.Trace.Lanes)
	switch {
	case state.Rival != "" && state.Differing == 0:
		Badge(c, end, fmt.Sprintf("= %s agrees in all %d scans", Note.Shorten(state.Rival, 110), state.Scans), canvas.Good)
	case state.Rival != "":
		Badge(c, end, fmt.Sprintf("≠ %s differs in %d of %d scans", Note.Shorten(state.Rival, 110), state.Differing, state.Scans), canvas.Alarm)
	}
	if shown < all {
		c.Text(pt(r.X+Pad, s.rows.Bottom()+11), fmt.Sprintf("%d–%d of %d", s.first+1, s.first+shown, all), Note)
	}
}

func describeFault(f plant.Fault) (string, canvas.Color) {
	switch f.Kind {
	case plant.StuckOn:
		return "FORCED ON", canvas.Forced
	case plant.StuckOff:
		return "FORCED OFF", canvas.Forced
	case plant.Stuck:
		return "FORCED", canvas.Forced
	default:
		return "FAULT: " + string(f.Kind), canvas.Alarm
	}
}

// lamp is round for an input and square for an output, and hollow while off.
func lamp(c canvas.Canvas, centre canvas.Point, radius float64, square, on bool, colour canvas.Color) {
	box, corner := canvas.Around(centre, 2*radius, 2*radius), pick(square, radius/4, radius)
	if on {
		c.FillRect(box, corner, colour)
	} else {
		c.StrokeRect(box.Inset(0.75), corner, 1.5, canvas.Steel)
	}
}
