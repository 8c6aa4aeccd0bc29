package rungs

import (
	"image"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/textwrap"
)

const (
	margin       = 20
	railWidth    = 4
	railX        = margin + railWidth
	symbolSize   = 20 // of a contact or a coil
	gutter       = 20 // the least wire between two things
	above, below = 30, 15
	boxHead      = 30 // from a box's top to its first pin
	pinPitch     = 30
	leastWidth   = 640
)

// extent is the room that a node needs around the line of its output.
type extent struct{ width, up, down int }

type layout struct {
	Drawing
	slots []logic.Slot
	rung  int
	rail  int // the present rung's left rail
}

// Draw lays the rungs out from top to bottom, with the coils in one column.
func (l *Ladder) Draw() *Drawing {
	d := layout{slots: l.Program.Slots}
	sources, sinks := 0, 0
	for _, r := range l.rungs {
		sources = max(sources, d.measure(r.source).width)
		for _, s := range r.sinks {
			sinks = max(sinks, cell(d.slots[s.slot].Name))
		}
	}
	right := max(railX+sources+2*gutter+sinks, leastWidth)
	y := margin
	for i, r := range l.rungs {
		d.rung = i
		y = d.placeRung(r, d.placeComment(r.comment, y, right), right-sinks, right) + gutter
	}
	d.Size = image.Pt(right+railWidth+margin, y)
	return &d.Drawing
}

// cell is the width of a contact or a coil with its name, on a grid of 20.
func cell(name string) int { return max(80, roundUp(len(name)*CharWidth+gutter)) }

func roundUp(n int) int { return (n + 19) / 20 * 20 }

func (d *layout) add(e Element) int {
	e.Rung = d.rung
	d.Elements = append(d.Elements, e)
	return len(d.Elements) - 1
}

func (d *layout) placeComment(text string, y, right int) int {
	lines := textwrap.Lines(text, (right-margin-gutter)/(CharWidth-1))
	if len(lines) == 0 {
		return y
	}
	bottom := y + len(lines)*LineHeight + LineHeight
	d.add(Element{Shape: Comment, Slot: -1, Text: strings.Join(lines, "\n"), Bounds: image.Rect(margin, y, right+railWidth, bottom)})
	return bottom + gutter/4
}

// placeRung draws a rung from top down, and returns its bottom.
func (d *layout) placeRung(r rung, top, sinkX, right int) int {
	room := d.measure(r.source)
	y := top + max(room.up, above)
	bottom := y + max(room.down, (len(r.sinks)-1)*(above+below)+below)
	d.rail = d.add(Element{Shape: LeftRail, Slot: -1, Bounds: image.Rect(margin, top, railX, bottom)})

	fork := image.Pt(sinkX-gutter, y)
	power := extend(d.start(r.source, y, fork.X), fork)
	end := Element{Shape: RightRail, Slot: -1, Bounds: image.Rect(right, top, right+railWidth, bottom)}
	for i, s := range r.sinks {
		line := y + i*(above+below)
		e := Element{Shape: Coil, Text: d.slots[s.slot].Name, Slot: s.slot, Mode: s.mode}
		branch := extend(power, image.Pt(fork.X, line))
		if d.slots[s.slot].Type != logic.Bool {
			e.Shape, e.Bounds = Target, image.Rect(sinkX, line-below, right-gutter/2, line+below)
			e.Inputs = []Terminal{terminal("", branch, image.Pt(sinkX, line))}
			d.add(e)
			continue
		}
		end.Inputs = append(end.Inputs, terminal("", d.placeSymbol(e, branch, (sinkX+right)/2, line), image.Pt(right, line)))
	}
	d.add(end)
	return bottom
}

func (d *layout) measure(n node) extent {
	e := extent{up: below, down: below}
	switch n := n.(type) {
	case contact:
		e.width, e.up = cell(d.slots[n.slot].Name), above
	case operand:
		e.width = operandWidth(n) + gutter
	case series:
		for _, part := range n {
			p := d.measure(part)
			e = extent{e.width + p.width, max(e.up, p.up), max(e.down, p.down)}
		}
	case parallel:
		e, _ = d.stack(n)
		e.width += 2 * gutter
	case box:
		e, _ = d.stack(n.feeds())
		e.width += boxWidth(n) + 2*gutter
		e.up = max(e.up, boxHead+gutter)
		e.down = max(e.down, (len(n.outputs)-1)*pinPitch+below) + gutter/4
	}
	return e
}

// stack measures nodes one below the other, and gives each one's offset.
func (d *layout) stack(nodes []node) (all extent, offsets []int) {
	for i, n := range nodes {
		e, offset := d.measure(n), 0
		if i == 0 {
			all.up = e.up
		} else {
			offset = all.down + e.up
		}
		all.width, all.down, offsets = max(all.width, e.width), offset+e.down, append(offsets, offset)
	}
	return all, offsets
}

func (b box) feeds() []node {
	nodes := make([]node, len(b.inputs))
	for i, in := range b.inputs {
		nodes[i] = in.from
	}
	return nodes
}

func operandWidth(o operand) int { return roundUp(len(o.text)*CharWidth + gutter/2) }
func boxWidth(b box) int         { return max(cell(b.kind), roundUp(len(b.instance)*CharWidth)) }

// start draws a node that begins a line, and must end before x.
func (d *layout) start(n node, y, x int) []Wire {
	switch n := n.(type) {
	case nil:
		return nil
	case operand:
		out := image.Pt(x-gutter, y)
		bounds := image.Rect(out.X-operandWidth(n), y-below+3, out.X, y+below-3)
		return leads(d.add(Element{Shape: Source, Slot: -1, Text: n.text, Bounds: bounds, Outputs: []Terminal{{At: out}}}), "", out)
	case box:
		return d.placeBox(n, y)
	default:
		out, rail := image.Pt(railX, y), &d.Elements[d.rail]
		rail.Outputs = append(rail.Outputs, Terminal{At: out})
		return d.place(n, leads(d.rail, "", out), railX, y)
	}
}

// place draws contacts from x on, and returns the wires that leave them.
func (d *layout) place(n node, power []Wire, x, y int) []Wire {
	switch n := n.(type) {
	case contact:
		name := d.slots[n.slot].Name
		return d.placeSymbol(Element{Shape: Contact, Text: name, Slot: n.slot, Negated: n.negated}, power, x+cell(name)/2, y)
	case series:
		for _, part := range n {
			power = d.place(part, power, x, y)
			x += d.measure(part).width
		}
	case parallel:
		room, offsets := d.stack(n)
		fork, join := x+gutter, x+gutter+room.width
		var joined []Wire
		for i, branch := range n {
			line := y + offsets[i]
			out := d.place(branch, extend(power, image.Pt(fork, y), image.Pt(fork, line)), fork, line)
			joined = append(joined, extend(out, image.Pt(join, line), image.Pt(join, y))...)
		}
		return joined
	}
	return power
}

func (d *layout) placeSymbol(e Element, power []Wire, centre, y int) []Wire {
	const half = symbolSize / 2
	out := image.Pt(centre+half, y)
	e.Bounds = image.Rect(centre-half, y-half, centre+half, y+half)
	e.Inputs, e.Outputs = []Terminal{terminal("", power, image.Pt(centre-half, y))}, []Terminal{{At: out}}
	return leads(d.add(e), "", out)
}

func (d *layout) placeBox(b box, y int) []Wire {
	room, offsets := d.stack(b.feeds())
	left := railX + room.width + gutter
	e := Element{Shape: Box, Text: b.kind, Instance: b.instance, Slot: b.slot}
	e.Bounds = image.Rect(left, y-boxHead, left+boxWidth(b), y+max(slices.Max(offsets), (len(b.outputs)-1)*pinPitch)+below)
	for i, in := range b.inputs {
		line := y + offsets[i]
		e.Inputs = append(e.Inputs, terminal(in.pin, d.start(in.from, line, left), image.Pt(left, line)))
	}
	for i, pin := range b.outputs {
		e.Outputs = append(e.Outputs, Terminal{Pin: pin, At: image.Pt(e.Bounds.Max.X, y+i*pinPitch)})
	}
	return leads(d.add(e), b.outputs[0], e.Outputs[0].At)
}

func leads(from int, pin string, at image.Point) []Wire {
	return []Wire{{From: from, Pin: pin, Path: []image.Point{at}}}
}

func terminal(pin string, wires []Wire, at image.Point) Terminal {
	return Terminal{Pin: pin, At: at, Wires: extend(wires, at)}
}

// extend returns copies of wires that go on through points, keeping only their
// corners.
func extend(wires []Wire, points ...image.Point) []Wire {
	longer := slices.Clone(wires)
	for i := range longer {
		path := slices.Clone(longer[i].Path)
		for _, p := range points {
			if n := len(path); n >= 2 && (path[n-2].X == p.X || path[n-2].Y == p.Y) {
				path = path[:n-1]
			}
			if path[len(path)-1] != p {
				path = append(path, p)
			}
		}
		longer[i].Path = path
	}
	return longer
}
