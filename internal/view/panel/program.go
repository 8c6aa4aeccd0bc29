package panel

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/textwrap"
	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/session"
)

// Program is the card of a controller at work.
type Program struct {
	program *session.Program
	inside  inside
	machine machine // nil for a controller that is no scan program
	meters  []meter
	view    scroll
	drawn   bool
}

// inside draws one form of controller. With still set, it does not glide.
type inside interface {
	draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool)
}

// machine is a running scan program, or an instance that is built on one.
type machine interface {
	Program() *logic.Program
	Get(logic.Ref) int64
}

// meter is a timer, a counter or a number that the program keeps.
type meter struct {
	name          string
	value, preset logic.Ref // preset is negative if there is none
}

// NewProgram returns the card of a program, in the form that suits it.
func NewProgram(p *session.Program) *Program {
	v := &Program{program: p}
	v.machine, _ = p.Instance.(machine)
	model, isChart := p.Controller.(*fsm.Machine)
	marked, isNet := p.Instance.(petri.Marked)
	switch {
	case isNet:
		v.inside = newNet(marked)
	case isChart:
		v.inside = newStates(model, v.machine)
	case p.Ladder != nil:
		v.inside = newLadder(p.Ladder, p.Relays)
	case v.machine != nil:
		v.inside = variables{v.machine}
	default:
		v.inside = describe(p.Controller)
	}
	if v.machine != nil {
		v.meters = metersOf(v.machine.Program(), p.Ladder != nil)
	}
	return v
}

// NewListing returns a card that holds a controller's description.
func NewListing(name string, c controller.Controller) *Program {
	return &Program{program: &session.Program{Name: name}, inside: describe(c)}
}

func metersOf(p *logic.Program, numbers bool) (meters []meter) {
	for i, s := range p.Slots {
		if _, _, pin := p.PinAt(logic.Ref(i)); numbers && !pin && s.Type != logic.Bool && s.Address.IsZero() {
			meters = append(meters, meter{s.Name, logic.Ref(i), -1})
		}
	}
	for i, b := range p.Blocks {
		switch id := logic.BlockID(i); {
		case b.Kind.IsTimer():
			meters = append(meters, meter{b.Name, p.Pin(id, logic.ET), p.Pin(id, logic.PT)})
		case b.Kind.IsCounter():
			meters = append(meters, meter{b.Name, p.Pin(id, logic.CV), p.Pin(id, logic.PV)})
		}
	}
	return meters
}

// Scroll moves the view, which from then on stays where it is put.
func (v *Program) Scroll(by float64) { v.view.move(by) }

// Draw draws the card, with a note on the program's part.
func (v *Program) Draw(c canvas.Canvas, r canvas.Rect, note string) {
	if s, ok := v.program.Instance.(controller.Surprised); ok && s.Surprises() > 0 {
		note += fmt.Sprintf(" · unexpected inputs: %d", s.Surprises())
	}
	area := v.drawMeters(c, Titled(c, r, v.program.Name, note))
	v.inside.draw(c, area, &v.view, !v.drawn)
	v.drawn = true
}

// drawMeters fills the foot of an area, and returns the rest. If there are more
// meters than fit, those that stand at 0 give way.
func (v *Program) drawMeters(c canvas.Canvas, area canvas.Rect) canvas.Rect {
	const leastWidth, height = 180, 32
	if len(v.meters) == 0 {
		return area
	}
	columns := max(int(area.W/leastWidth), 1)
	rows := min((len(v.meters)+columns-1)/columns, pick(area.H > 400, 2, 1))
	shown := slices.Clone(v.meters)
	for i := len(shown) - 1; i >= 0 && len(shown) > rows*columns; i-- {
		if v.machine.Get(shown[i].value) == 0 {
			shown = slices.Delete(shown, i, i+1)
		}
	}
	area.H -= float64(rows)*height + 6
	c.FillRect(canvas.R(area.X, area.Bottom()+2, area.W, 1), 0, canvas.Rule)
	width := (area.W + 16) / float64(columns)
	for i, m := range shown[:min(len(shown), rows*columns)] {
		cell := canvas.R(area.X+width*float64(i%columns), area.Bottom()+6+height*float64(i/columns), width-16, height)
		text := reading(v.machine, m.value)
		if m.preset < 0 {
			c.Text(pt(cell.X, cell.Centre().Y), Heading.Shorten(m.name+" = "+text, cell.W), Heading)
			continue
		}
		text = strings.TrimSuffix(text, " s") + " / " + reading(v.machine, m.preset)
		Bar(c, canvas.R(cell.X, cell.Y+22, cell.W, 6), float64(v.machine.Get(m.value))/float64(max(v.machine.Get(m.preset), 1)), canvas.Output)
		c.Text(pt(cell.X, cell.Y+11), Note.Shorten(m.name, cell.W-Body.Width(text)-6), Note)
		c.Text(pt(cell.Right(), cell.Y+11), text, Aligned(Body, canvas.Right))
	}
	return area
}

// reading returns the value of a slot as text.
func reading(m machine, r logic.Ref) string {
	switch t, v := m.Program().Slots[r].Type, m.Get(r); {
	case t == logic.Time:
		return fmt.Sprintf("%.2f s", time.Duration(v).Seconds())
	case t.IsReal():
		return strconv.FormatFloat(math.Float64frombits(uint64(v)), 'g', 5, 64)
	default:
		return strconv.FormatInt(v, 10)
	}
}

const lineHeight = 18

// drawLines draws those of a number of lines that are in view.
func drawLines(c canvas.Canvas, area canvas.Rect, view *scroll, still bool, lines int, line func(int) string) {
	view.settle(c, area, float64(lines)*lineHeight, still)
	for i := int(view.top / lineHeight); i < min(lines, int((view.top+area.H)/lineHeight)+1); i++ {
		clipped{c, area}.Text(pt(area.X, area.Y+(float64(i)+0.5)*lineHeight-view.top), Code.Shorten(line(i), area.W), Code)
	}
}

// variables lists the values of a program that has no diagram.
type variables struct{ machine }

func (v variables) draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool) {
	slots := v.Program().Slots
	drawLines(c, area, view, still, len(slots), func(i int) string {
		name := slots[i].Name
		if slots[i].Len > 0 {
			name += fmt.Sprintf("[%d]", slots[i].Low)
		}
		return fmt.Sprintf("%-32s %s", name, reading(v, logic.Ref(i)))
	})
}

// listing is a controller's description, a line at a time.
type listing []string

func describe(c controller.Controller) listing {
	var text strings.Builder
	if err := c.Describe(&text); err != nil {
		return listing{err.Error()}
	}
	return strings.Split(strings.TrimSpace(text.String()), "\n")
}

func (l listing) draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool) {
	var lines []string
	for _, line := range l {
		indent := line[:len(line)-len(strings.TrimLeft(line, " "))]
		if Code.Width(line) <= area.W {
			lines = append(lines, line)
			continue
		}
		// A comment that does not fit goes on a line of its own.
		line = strings.Replace(line, " (* ", "\n(* ", 1)
		for i, part := range textwrap.Lines(line, int(area.W/Code.Width("0"))-len(indent)-2) {
			lines = append(lines, indent+pick(i > 0, "  ", "")+part)
		}
	}
	drawLines(c, area, view, still, len(lines), func(i int) string { return lines[i] })
}
