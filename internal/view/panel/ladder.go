package panel

import (
	"image"
	"math"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/rungs"
	"github.com/understudy-plc/understudy/internal/view/canvas"
)

const (
	maxLadderScale = 1.15
	commentHeight  = 18
	rungGap        = 6
)

// ladder draws rungs with the power that flows through them. As in a PLC's
// editor, a contact shows its variable as the latest scan left it.
type ladder struct {
	elements []rungs.Element
	relays   *logic.Machine
	rungs    []rung
	slots    map[string]logic.Ref
	powered  []bool // the output of each element
	lit      []bool // each coil, at the last look
}

// rung is a rung's place in the drawing. The bare wire that ends at fork is as
// long as the widest rung needs, so a narrow panel can take it in to head.
type rung struct {
	from, to   int // of the elements
	comment    string
	bounds     image.Rectangle
	head, fork int
}

func newLadder(d *rungs.Drawing, relays *logic.Machine) *ladder {
	n := len(d.Elements)
	l := &ladder{elements: d.Elements, relays: relays, slots: map[string]logic.Ref{}, powered: make([]bool, n), lit: make([]bool, n)}
	for i, s := range relays.Program().Slots {
		l.slots[s.Name] = logic.Ref(i)
	}
	for from, to := 0, 0; from < n; from = to {
		for to < n && d.Elements[to].Rung == d.Elements[from].Rung {
			to++
		}
		l.rungs = append(l.rungs, measureRung(d.Elements, from, to))
	}
	return l
}

func measureRung(all []rungs.Element, from, to int) rung {
	const gutter = 20
	r := rung{from: from, to: to}
	right := all[to-1].Bounds.Min.X
	for _, e := range all[from:to] {
		switch b := e.Bounds; e.Shape {
		case rungs.Comment:
			r.comment = joinLines(e.Text)
			continue
		case rungs.Coil:
			r.fork = b.Min.X + b.Max.X - right - gutter
		case rungs.Target:
			r.fork = b.Min.X - gutter
		case rungs.Contact:
			r.head = max(r.head, b.Max.X+len(e.Text)*rungs.CharWidth/2)
		case rungs.Box:
			r.head = max(r.head, b.Max.X+2*gutter) // with room for a value
		case rungs.Source:
			r.head = max(r.head, b.Max.X)
		}
		r.bounds = r.bounds.Union(e.Bounds)
	}
	for _, e := range all[from:to] {
		for _, in := range e.Inputs {
			for _, w := range in.Wires {
				for _, p := range w.Path {
					if p.X < r.fork {
						r.head = max(r.head, p.X+gutter/2)
					}
				}
			}
		}
	}
	r.head = min(r.head, r.fork)
	return r
}

// joinLines puts a comment on one line. A line that ends short of the others'
// width was broken by its writer, and keeps a mark.
func joinLines(comment string) (joined string) {
	const wrapped = 70
	lines := strings.Split(comment, "\n")
	for _, line := range lines[:len(lines)-1] {
		joined += line + pick(len(line) < wrapped && !strings.HasSuffix(line, "."), " · ", " ")
	}
	return joined + lines[len(lines)-1]
}

func (r rung) scale(width float64) float64 {
	return min(width/float64(r.bounds.Dx()-(r.fork-r.head)), maxLadderScale)
}

func (r rung) height(scale float64) float64 {
	return pick(r.comment != "", commentHeight, 0.0) + scale*float64(r.bounds.Dy()) + rungGap
}

func (l *ladder) draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool) {
	// A ladder that nearly fits is made to.
	shrink := 1.0
	for shrink > 0.64 && l.height(area.W, shrink) > area.H {
		shrink -= 0.02
	}
	if l.height(area.W, shrink) > area.H {
		shrink = 0.78
	}
	y := 0.0
	for _, r := range l.rungs {
		h := r.height(min(r.scale(area.W), shrink*maxLadderScale))
		if l.flow(r) {
			view.follow(y, y+h, area.H)
		}
		y += h
	}
	view.settle(c, area, y, still)
	c, y = clipped{c, area}, area.Y-view.top
	for _, r := range l.rungs {
		scale := min(r.scale(area.W), shrink*maxLadderScale)
		if h := r.height(scale); y+h > area.Y && y < area.Bottom() {
			top := y
			if r.comment != "" {
				c.Text(pt(area.X, y+commentHeight/2), Note.Shorten(r.comment, area.W), Note)
				top += commentHeight
			}
			origin := pt(area.X, top).Sub(pt(float64(r.bounds.Min.X), float64(r.bounds.Min.Y)).Mul(scale))
			pen := rungPen{canvas.Transform(c, origin, scale), l, r.fork, area.W/scale - float64(r.bounds.Dx())}
			pen.rung(r)
		}
		y += r.height(scale)
	}
}

func (l *ladder) height(width, shrink float64) (h float64) {
	for _, r := range l.rungs {
		h += r.height(min(r.scale(width), shrink*maxLadderScale))
	}
	return h
}

func (l *ladder) on(e *rungs.Element) bool { return e.Slot >= 0 && l.relays.Get(e.Slot) != 0 }

func (l *ladder) fed(e *rungs.Element) bool {
	for _, in := range e.Inputs {
		for _, w := range in.Wires {
			if l.powered[w.From] {
				return true
			}
		}
	}
	return false
}

// flow works out the power in a rung, and reports whether it has just switched
// a coil on.
func (l *ladder) flow(r rung) (switched bool) {
	for i := r.from; i < r.to; i++ {
		switch e := &l.elements[i]; e.Shape {
		case rungs.LeftRail:
			l.powered[i] = true
		case rungs.Contact:
			l.powered[i] = l.fed(e) && l.on(e) != e.Negated
		case rungs.Box:
			l.powered[i] = l.on(e)
		case rungs.Coil:
			// A function keeps no result, but the coil that it feeds does.
			if from := e.Inputs[0].Wires[0].From; l.elements[from].Shape == rungs.Box {
				l.powered[from] = l.on(e)
			}
			l.powered[i] = l.fed(e)
			switched = switched || l.powered[i] && !l.lit[i]
			l.lit[i] = l.powered[i]
		}
	}
	return switched
}

// rungPen draws a rung with what lies from its fork on moved sideways.
type rungPen struct {
	canvas.Canvas
	*ladder
	fork  int
	shift float64
}

func (p rungPen) at(q image.Point) canvas.Point {
	return pt(float64(q.X)+pick(q.X >= p.fork, p.shift, 0), float64(q.Y))
}

// A live wire is thicker as well as coloured.
func power(live bool) (width float64, colour canvas.Color) {
	return pick(live, 4, 1.5), pick(live, canvas.Output, canvas.Steel)
}

func (p rungPen) rung(r rung) {
	var path []canvas.Point
	for _, live := range []bool{false, true} {
		width, colour := power(live)
		for _, e := range p.elements[r.from:r.to] {
			for _, in := range e.Inputs {
				for _, w := range in.Wires {
					if path = path[:0]; p.powered[w.From] == live {
						for _, q := range w.Path {
							path = append(path, p.at(q))
						}
						p.Line(width, colour, path...)
					}
				}
			}
		}
	}
	for i := r.from; i < r.to; i++ {
		p.element(&p.elements[i])
	}
}

func (p rungPen) element(e *rungs.Element) {
	corner := p.at(e.Bounds.Min)
	b := canvas.R(corner.X, corner.Y, float64(e.Bounds.Dx()), float64(e.Bounds.Dy()))
	mid, label := b.Centre(), Aligned(Body, canvas.Centre)
	switch e.Shape {
	case rungs.LeftRail, rungs.RightRail:
		p.FillRect(b, 0, canvas.Ink)
	case rungs.Contact:
		closed := p.on(e) != e.Negated
		p.FillRect(b, 0, pick(closed, canvas.Output, canvas.Panel))
		p.Line(2.5, canvas.Ink, pt(b.X, b.Y), pt(b.X, b.Bottom()))
		p.Line(2.5, canvas.Ink, pt(b.Right(), b.Y), pt(b.Right(), b.Bottom()))
		if e.Negated {
			p.Line(2.2, pick(closed, canvas.Panel, canvas.Ink), pt(b.X+5, b.Bottom()-3), pt(b.Right()-5, b.Y+3))
		}
		p.Text(pt(mid.X, b.Y-10), e.Text, label)
	case rungs.Coil:
		p.coil(e, mid)
		p.Text(pt(mid.X, b.Y-11), e.Text, label)
	case rungs.Box:
		p.box(e, b)
	case rungs.Source, rungs.Target:
		p.FillRect(b, 4, canvas.Paper)
		p.StrokeRect(b, 4, 1, canvas.Steel)
		label.Size = 13
		p.Text(mid, e.Text, label)
	}
}

func (p rungPen) coil(e *rungs.Element, mid canvas.Point) {
	on := p.on(e)
	p.FillCircle(mid, 11, pick(on, canvas.Output, canvas.Panel))
	for _, side := range []float64{0, math.Pi} {
		var bow [7]canvas.Point
		for i := range bow {
			bow[i] = mid.Polar(12, side+float64(i-3)*0.33)
		}
		p.Line(2.5, canvas.Ink, bow[:]...)
	}
	if e.Mode != rungs.Plain {
		p.Text(mid, pick(e.Mode == rungs.Set, "S", "R"), Aligned(In(Heading, pick(on, canvas.Panel, canvas.Ink)), canvas.Centre))
	}
}

func (p rungPen) box(e *rungs.Element, b canvas.Rect) {
	p.FillRect(b, 4, pick(p.on(e), canvas.Tint(canvas.Output), canvas.Paper))
	p.StrokeRect(b, 4, 1.5, canvas.Ink)
	p.Text(pt(b.Centre().X, b.Y-10), e.Instance, Aligned(Body, canvas.Centre))
	p.Text(pt(b.Centre().X, b.Y+12), e.Text, Aligned(Heading, canvas.Centre))
	for _, in := range e.Inputs {
		p.Text(p.at(in.At).Add(pt(6, 0)), in.Pin, Note)
	}
	for i, out := range e.Outputs {
		p.Text(p.at(out.At).Sub(pt(6, 0)), out.Pin, Aligned(Note, canvas.Right))
		if slot, ok := p.slots[e.Instance+"."+out.Pin]; ok && i > 0 {
			p.Text(p.at(out.At).Add(pt(6, 0)), reading(p.relays, slot), In(Heading, canvas.Output))
		}
	}
}
