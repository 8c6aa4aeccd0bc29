package canvas

// A Canvas takes shapes and text, and paints each over those before it.
// Strokes are centred on their outline, with round ends and joins. A Canvas
// does not keep or change the slices that it is given.
type Canvas interface {
	// FillRect fills a rectangle whose corners are rounded by radius.
	FillRect(r Rect, radius float64, c Color)
	StrokeRect(r Rect, radius, width float64, c Color)
	FillCircle(centre Point, radius float64, c Color)
	StrokeCircle(centre Point, radius, width float64, c Color)
	// Line strokes the open path through the points.
	Line(width float64, c Color, points ...Point)
	// Polygon fills the closed path through the points, which need not be
	// convex and must not cross itself.
	Polygon(c Color, points ...Point)
	// Text draws one line. Its capitals are centred on at.Y, and the style's
	// alignment says which part of it is at at.X.
	Text(at Point, text string, style Style)
}

// Fit returns a canvas of the given logical size, drawn as large as it fits in
// the middle of an area of c. It keeps proportions and does not clip.
func Fit(c Canvas, area Rect, width, height float64) Canvas {
	scale := min(area.W/width, area.H/height)
	return Transform(c, area.Centre().Sub(Pt(width, height).Mul(scale/2)), scale)
}

// Transform returns a canvas whose origin is at a point of c and whose unit is
// scale units of c.
func Transform(c Canvas, origin Point, scale float64) Canvas {
	if t, ok := c.(*transformed); ok {
		return &transformed{to: t.to, origin: t.point(origin), scale: t.scale * scale}
	}
	return &transformed{to: c, origin: origin, scale: scale}
}

type transformed struct {
	to      Canvas
	origin  Point
	scale   float64
	scratch []Point
}

func (t *transformed) point(p Point) Point { return t.origin.Add(p.Mul(t.scale)) }

func (t *transformed) rect(r Rect) Rect {
	corner := t.point(Pt(r.X, r.Y))
	return R(corner.X, corner.Y, r.W*t.scale, r.H*t.scale)
}

func (t *transformed) points(points []Point) []Point {
	t.scratch = t.scratch[:0]
	for _, p := range points {
		t.scratch = append(t.scratch, t.point(p))
	}
	return t.scratch
}

func (t *transformed) FillRect(r Rect, radius float64, c Color) {
	t.to.FillRect(t.rect(r), radius*t.scale, c)
}

func (t *transformed) StrokeRect(r Rect, radius, width float64, c Color) {
	t.to.StrokeRect(t.rect(r), radius*t.scale, width*t.scale, c)
}

func (t *transformed) FillCircle(centre Point, radius float64, c Color) {
	t.to.FillCircle(t.point(centre), radius*t.scale, c)
}

func (t *transformed) StrokeCircle(centre Point, radius, width float64, c Color) {
	t.to.StrokeCircle(t.point(centre), radius*t.scale, width*t.scale, c)
}

func (t *transformed) Line(width float64, c Color, points ...Point) {
	t.to.Line(width*t.scale, c, t.points(points)...)
}

func (t *transformed) Polygon(c Color, points ...Point) { t.to.Polygon(c, t.points(points)...) }

func (t *transformed) Text(at Point, text string, style Style) {
	style.Size *= t.scale
	t.to.Text(t.point(at), text, style)
}
