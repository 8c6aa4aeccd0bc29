package canvas

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// An Image is a Canvas that paints pixels in software, one to the unit.
type Image struct {
	*image.RGBA
	raster vector.Rasterizer
	glyphs sfnt.Buffer
}

// NewImage returns an image filled with Paper.
func NewImage(width, height int) *Image {
	m := &Image{RGBA: image.NewRGBA(image.Rect(0, 0, width, height))}
	draw.Draw(m.RGBA, m.Rect, image.NewUniform(Paper), image.Point{}, draw.Src)
	return m
}

// FillRect implements Canvas.
func (m *Image) FillRect(r Rect, radius float64, c Color) { m.fill(c, rounded(r, radius)) }

// StrokeRect implements Canvas.
func (m *Image) StrokeRect(r Rect, radius, width float64, c Color) {
	hole := rounded(r.Inset(width/2), radius-width/2)
	slices.Reverse(hole)
	m.fill(c, rounded(r.Inset(-width/2), radius+width/2), hole)
}

// FillCircle implements Canvas.
func (m *Image) FillCircle(centre Point, radius float64, c Color) {
	m.FillRect(Around(centre, 2*radius, 2*radius), radius, c)
}

// StrokeCircle implements Canvas.
func (m *Image) StrokeCircle(centre Point, radius, width float64, c Color) {
	m.StrokeRect(Around(centre, 2*radius, 2*radius), radius, width, c)
}

// Line implements Canvas.
func (m *Image) Line(width float64, c Color, points ...Point) {
	var segments [][]Point
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		side := math.Atan2(to.Y-from.Y, to.X-from.X) + math.Pi/2
		segments = append(segments, arc(arc(nil, from, width/2, side, math.Pi), to, width/2, side+math.Pi, math.Pi))
	}
	m.fill(c, segments...)
}

// Polygon implements Canvas.
func (m *Image) Polygon(c Color, points ...Point) { m.fill(c, points) }

// Text implements Canvas.
func (m *Image) Text(at Point, text string, style Style) {
	face, pen := typefaces()[style.Font], style.Origin(at, text)
	em := fixed.Int26_6(face.UnitsPerEm())
	place := func(p fixed.Point26_6) Point {
		return pen.Add(Pt(float64(p.X), float64(p.Y)).Mul(style.Size / float64(em)))
	}
	var outlines [][]Point
	for _, r := range text {
		// A glyph that cannot be loaded has no segments, and leaves a space.
		glyph, _ := face.GlyphIndex(&m.glyphs, r)
		segments, _ := face.LoadGlyph(&m.glyphs, glyph, em, nil)
		for _, s := range segments {
			switch last := len(outlines) - 1; s.Op {
			case sfnt.SegmentOpMoveTo:
				outlines = append(outlines, []Point{place(s.Args[0])})
			case sfnt.SegmentOpLineTo:
				outlines[last] = append(outlines[last], place(s.Args[0]))
			default: // TrueType has no cubic curves
				outlines[last] = curve(outlines[last], place(s.Args[0]), place(s.Args[1]))
			}
		}
		pen.X += style.Width(string(r))
	}
	m.fill(style.Color, outlines...)
}

// fill paints the union of closed outlines. One that runs the other way round
// cuts a hole.
func (m *Image) fill(c Color, outlines ...[]Point) {
	var box image.Rectangle
	for _, outline := range outlines {
		for _, p := range outline {
			x, y := int(math.Floor(p.X)), int(math.Floor(p.Y))
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if box = box.Intersect(m.Rect); box.Empty() {
		return
	}
	m.raster.Reset(box.Dx(), box.Dy())
	for _, outline := range outlines {
		to := m.raster.MoveTo
		for _, p := range outline {
			to(float32(p.X-float64(box.Min.X)), float32(p.Y-float64(box.Min.Y)))
			to = m.raster.LineTo
		}
		m.raster.ClosePath()
	}
	m.raster.Draw(m.RGBA, box, image.NewUniform(c), image.Point{})
}

// rounded returns the outline of a rounded rectangle, clockwise.
func rounded(r Rect, radius float64) (outline []Point) {
	if r.W <= 0 || r.H <= 0 {
		return nil
	}
	radius = max(0, min(radius, r.W/2, r.H/2))
	r = r.Inset(radius)
	for i, centre := range []Point{{r.Right(), r.Bottom()}, {r.X, r.Bottom()}, {r.X, r.Y}, {r.Right(), r.Y}} {
		outline = arc(outline, centre, radius, float64(i)*math.Pi/2, math.Pi/2)
	}
	return outline
}

// arc extends an outline by chords that stray from the arc by under a tenth of a pixel.
func arc(outline []Point, centre Point, radius, from, sweep float64) []Point {
	chords := 1 + int(1.5*sweep*math.Sqrt(radius))
	for i := range chords + 1 {
		outline = append(outline, centre.Polar(radius, from+sweep*float64(i)/float64(chords)))
	}
	return outline
}

// curve extends an outline by a quadratic Bézier curve.
func curve(outline []Point, control, end Point) []Point {
	const chords = 4
	start := outline[len(outline)-1]
	for i := range chords {
		t := float64(i+1) / chords
		outline = append(outline, start.Mul((1-t)*(1-t)).Add(control.Mul(2*t*(1-t))).Add(end.Mul(t*t)))
	}
	return outline
}
