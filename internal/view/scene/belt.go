package scene

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
)

// A belt's card, seen from above. Its tools and their tags are on the far
// side; its sensors' tags and its bins are on the near side.
const (
	beltCard   = 776
	beltStart  = 24
	beltLength = 630
	beltWidth  = 54
	toolBody   = 72
	binWidth   = 124
)

// A pin is a label, or a stack of them, that points at an x on a belt.
type pin struct {
	x    float64
	tags []string
	left float64 // of its labels
	rise float64 // from the belt's far edge to what it points at
	row  int     // of its first label
}

// arrange gives each pin the first rows in which its labels touch no others,
// and returns how many rows there are.
func (v *survey) arrange(pins []pin) int {
	slices.SortStableFunc(pins, func(a, b pin) int { return cmp.Compare(a.x, b.x) })
	var ends []float64 // where the last label of each row ends
	for i := range pins {
		p, width := &pins[i], v.widest(pins[i].tags)
		p.left = clamp(p.left, 0, beltCard-width)
		for ; ; p.row++ {
			for len(ends) < p.row+len(p.tags) {
				ends = append(ends, math.Inf(-1))
			}
			if !slices.ContainsFunc(ends[p.row:p.row+len(p.tags)], func(end float64) bool { return end+8 > p.left }) {
				break
			}
		}
		for row := range p.tags {
			ends[p.row+row] = p.left + width
		}
	}
	return len(ends)
}

// A conveyor is a belt with the measures of its card.
type conveyor struct {
	*plant.Belt
	kinds     []string
	far, near []pin
	lane      canvas.Rect
	bins      float64 // the y of their tops
}

func (c *conveyor) x(at float64) float64 { return beltStart + beltLength*at/c.Spec().Length }

func (v *survey) belt(belt *plant.Belt) card {
	c := &conveyor{Belt: belt, kinds: v.layout.PartKinds}
	c.far = []pin{{x: beltStart + 16, rise: 36, tags: v.driveTags(belt.Spec().Drive)}}
	for _, tool := range belt.Tools() {
		tags := v.cylinderTags(tool.Cylinder)
		c.far = append(c.far, pin{x: c.x(tool.At), rise: toolBody + 20, tags: tags, left: c.x(tool.At) - v.widest(tags)/2})
	}
	for _, m := range v.mounts("belt", belt.Spec().Name) {
		c.near = append(c.near, pin{x: c.x(m.At), tags: []string{m.Tag}, left: c.x(m.At) - 26 - v.labelWidth(m.Tag)})
	}
	c.lane = canvas.R(beltStart, labelPitch*float64(v.arrange(c.far))+toolBody+28, beltLength, beltWidth)
	c.bins = c.lane.Bottom() + labelPitch*float64(v.arrange(c.near)) + 26
	return card{size: pt(beltCard, c.bins+c.depth()+2), paint: c.paint}
}

func (c *conveyor) binHeight() float64 { return 42 + 26*float64(len(c.kinds)) }

// depth returns the room that the belt's sinks need under its labels.
func (c *conveyor) depth() (depth float64) {
	sinks := []plant.Sink{c.End()}
	for _, tool := range c.Tools() {
		sinks = append(sinks, tool.Into)
	}
	for _, sink := range sinks {
		switch sink.(type) {
		case *plant.Bin:
			return c.binHeight()
		case *plant.Belt:
			depth = 32
		}
	}
	return depth
}

func (c *conveyor) paint(f *frame) {
	spec, lane, mid := c.Spec(), c.lane, c.lane.Centre().Y
	for _, tool := range c.Tools() {
		if tool.Into != nil {
			c.paintSink(f, tool.Into, pt(c.x(tool.At), lane.Bottom()))
		}
	}
	end := pt(beltCard-binWidth/2-2, mid)
	switch c.End().(type) {
	case nil:
	case plant.EndStop:
		f.block(canvas.R(lane.Right()+4, lane.Y-6, 12, lane.H+12), 2, darkMetal)
	default:
		c.paintSink(f, c.End(), pt(lane.Right(), mid), end)
	}

	f.block(canvas.R(beltStart-4, lane.Y-36, 40, 36), 5, canvas.Steel)
	f.figure(pt(beltStart+16, lane.Y-19), 18, "M")
	f.block(lane.Inset(-3), 8, metal)
	const slat = 30
	for x := lane.X + slat*fraction(c.x(spec.Drive.Position())/slat); x < lane.Right(); x += slat {
		f.Line(2, canvas.Mix(metal, canvas.Steel, 0.6), pt(x, lane.Y+3), pt(x, lane.Bottom()-3))
	}
	style := canvas.Style{Size: 18, Color: canvas.Muted, Align: canvas.Right}
	f.Text(pt(lane.Right(), lane.Y-18), style.Shorten(spec.Name, 120), style)
	for _, p := range c.near {
		f.Line(2, canvas.Input, pt(p.x, lane.Y), pt(p.x, lane.Bottom()))
		f.label(p.tags[0], pt(p.left, lane.Bottom()+32+labelPitch*float64(p.row)), canvas.Left, pt(p.x, lane.Bottom()+3))
	}
	size := clamp(beltLength*spec.PartLength/spec.Length, 4, beltLength)
	for _, part := range c.Parts() {
		paintKind(f, canvas.Around(pt(c.x(part.At), mid), size, clamp(size*1.6, 24, 40)), part.Kind, c.kinds)
	}
	for _, p := range c.far {
		for i, name := range p.tags {
			at := pt(p.left, lane.Y-toolBody-28-labelPitch*(float64(p.row+len(p.tags)-i)-0.5))
			if i < len(p.tags)-1 {
				f.label(name, at, canvas.Left)
			} else {
				f.label(name, at, canvas.Left, pt(p.x, lane.Y-p.rise))
			}
		}
	}
	for _, tool := range c.Tools() {
		x := c.x(tool.At)
		tip := f.cylinder(pt(x, lane.Y-toolBody-20), pt(x, lane.Y-20), tool.Cylinder.Position())
		if tool.Into != nil {
			f.block(canvas.Around(tip, max(beltLength*tool.Width/spec.Length, 14), 9), 2, darkMetal)
		}
		f.harm(tool.Cylinder.Name(), pt(x, mid))
	}
	f.harm(spec.Name, pt(lane.Right(), mid))
	f.harm(spec.Drive.Name(), pt(beltStart+16, lane.Y-19))
}

// paintSink draws a chute along a path and on down to a bin, or to the name of
// the next belt.
func (c *conveyor) paintSink(f *frame, sink plant.Sink, path ...canvas.Point) {
	mouth := pt(clamp(path[len(path)-1].X, binWidth/2, beltCard-binWidth/2), c.bins)
	f.Line(34, canvas.Mix(canvas.Paper, metal, 0.5), append(path, mouth.Sub(pt(0, 10)))...)
	f.chevron(mouth.Sub(pt(0, 10)), math.Pi/2, 10, canvas.Steel)
	switch s := sink.(type) {
	case *plant.Belt:
		f.caption(mouth.Add(pt(0, 20)), canvas.Centre, labelStyle.Shorten("to "+s.Spec().Name, binWidth))
	case *plant.Bin:
		box := canvas.R(mouth.X-binWidth/2, mouth.Y, binWidth, c.binHeight())
		f.block(box, 8, canvas.Panel)
		f.figure(pt(box.Centre().X, box.Y+19), 18, labelStyle.Shorten(s.Name, box.W-12))
		for kind, name := range c.kinds {
			y, style := box.Y+48+26*float64(kind), canvas.Style{Size: 16, Color: canvas.Muted}
			if s.Counts[kind] > 0 {
				style.Color, style.Font = canvas.Ink, canvas.Bold
			}
			paintKind(f, canvas.Around(pt(box.X+18, y), 17, 20), kind, c.kinds)
			f.Text(pt(box.X+33, y), style.Shorten(fmt.Sprint(s.Counts[kind], " ", name), box.W-37), style)
		}
	}
}

// paintKind draws a part. Where there are several kinds, each has a letter as
// well as a colour, and one that is named after a colour has that colour.
func paintKind(f *frame, box canvas.Rect, kind int, kinds []string) {
	if len(kinds) < 2 {
		f.block(box, 4, workpiece)
		return
	}
	spare := [...]uint32{0x4cc3a5, 0xffd24a, 0x8fcdf2, 0xf0a8b4, 0xc9b2ef}
	fill := canvas.RGB(cmp.Or(namedColours[kinds[kind]], spare[kind%len(spare)]))
	style := canvas.Style{Size: 14, Font: canvas.Bold, Color: canvas.Ink, Align: canvas.Centre}
	if kinds[kind] == "black" {
		style.Color = canvas.Panel
	}
	f.block(box, 4, fill)
	f.Text(box.Centre(), letter(kind, kinds), style)
}

// letter returns a kind's initial, or its place in the alphabet if two kinds share one.
func letter(kind int, kinds []string) string {
	var initials []string
	for _, name := range kinds {
		initial := strings.ToUpper(name[:1]) // names are identifiers
		if slices.Contains(initials, initial) {
			return string(rune('A' + kind))
		}
		initials = append(initials, initial)
	}
	return initials[kind]
}

var namedColours = map[string]uint32{
	"metal": 0xaab4c2, "white": 0xffffff, "black": 0x18212e, "red": 0xf58a8a, "green": 0x7fd69a, "blue": 0x8fcdf2, "yellow": 0xffd24a,
}
