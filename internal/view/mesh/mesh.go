package mesh

import (
	"math"
	"slices"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// Vertex is a corner of a triangle, with its place in the atlas.
type Vertex struct {
	X, Y, U, V float32
	Color      canvas.Color
}

// Batch is as many triangles as 16-bit indices can name.
type Batch struct {
	Vertices []Vertex
	Indices  []uint16
}

// maxOutline is the most points that a shape may have. One with more is left out.
const maxOutline = math.MaxUint16 / 4

// Mesh is a [canvas.Canvas] whose unit is the pixel.
type Mesh struct {
	Atlas *Atlas

	batches []Batch
	used    int
	outline []canvas.Point
	corners []int
}

// New returns an empty mesh.
func New() *Mesh { return &Mesh{Atlas: newAtlas()} }

// Reset empties the mesh for the next frame, and keeps its memory.
func (m *Mesh) Reset() {
	m.used = 0
	m.Atlas.recycle()
}

// Batches returns the triangles, in the order in which to draw them.
func (m *Mesh) Batches() []Batch { return m.batches[:m.used] }

// room returns a batch that can take more vertices, and the index of the next.
func (m *Mesh) room(vertices int) (*Batch, int) {
	if m.used == 0 || len(m.batches[m.used-1].Vertices)+vertices > math.MaxUint16 {
		if m.used == len(m.batches) {
			m.batches = append(m.batches, Batch{})
		}
		b := &m.batches[m.used]
		b.Vertices, b.Indices = b.Vertices[:0], b.Indices[:0]
		m.used++
	}
	b := &m.batches[m.used-1]
	return b, len(b.Vertices)
}

func (b *Batch) triangle(i, j, k int) { b.Indices = append(b.Indices, uint16(i), uint16(j), uint16(k)) }

func (b *Batch) quad(i, j, k, l int) {
	b.triangle(i, j, k)
	b.triangle(i, k, l)
}

// FillRect implements [canvas.Canvas].
func (m *Mesh) FillRect(r canvas.Rect, radius float64, c canvas.Color) {
	if r.W > 0 && r.H > 0 {
		// What is thinner than a pixel is drawn a pixel wide, and fainter.
		m.trace(canvas.Around(r.Centre(), max(r.W, 1), max(r.H, 1)), radius)
		m.fan(canvas.Fade(c, min(r.W, 1)*min(r.H, 1)))
	}
}

// StrokeRect implements [canvas.Canvas].
func (m *Mesh) StrokeRect(r canvas.Rect, radius, width float64, c canvas.Color) {
	if r.W > 0 && r.H > 0 {
		m.trace(r, radius)
		half, c := max(width, 1)/2, canvas.Fade(c, width)
		m.rings(ring{-half - 0.5, canvas.Fade(c, 0)}, ring{-half + 0.5, c}, ring{half - 0.5, c}, ring{half + 0.5, canvas.Fade(c, 0)})
	}
}

// FillCircle implements [canvas.Canvas].
func (m *Mesh) FillCircle(centre canvas.Point, radius float64, c canvas.Color) {
	m.FillRect(canvas.Around(centre, 2*radius, 2*radius), radius, c)
}

// StrokeCircle implements [canvas.Canvas].
func (m *Mesh) StrokeCircle(centre canvas.Point, radius, width float64, c canvas.Color) {
	m.StrokeRect(canvas.Around(centre, 2*radius, 2*radius), radius, width, c)
}

// Line implements [canvas.Canvas].
func (m *Mesh) Line(width float64, c canvas.Color, points ...canvas.Point) {
	half, c := max(width, 1)/2, canvas.Fade(c, width)
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		side := math.Atan2(to.Y-from.Y, to.X-from.X) + math.Pi/2
		m.outline = m.outline[:0]
		m.arc(from, half, side, math.Pi)
		m.arc(to, half, side+math.Pi, math.Pi)
		m.fan(c)
	}
}

// Polygon implements [canvas.Canvas], by clipping ears.
func (m *Mesh) Polygon(c canvas.Color, points ...canvas.Point) {
	m.outline = m.outline[:0]
	area := 0.0
	for i, p := range points {
		m.extend(p)
		area += cross(p, points[(i+1)%len(points)])
	}
	if area < 0 {
		slices.Reverse(m.outline)
	}
	b, first := m.rings(ring{-0.5, c}, ring{0.5, canvas.Fade(c, 0)})
	if b == nil {
		return
	}
	left := m.corners[:0]
	for i := range m.outline {
		left = append(left, i)
	}
	m.corners = left
	for i, tried := 0, 0; len(left) >= 3 && tried < len(left); {
		i %= len(left)
		before, at, after := left[(i+len(left)-1)%len(left)], left[i], left[(i+1)%len(left)]
		if m.isEar(left, m.outline[before], m.outline[at], m.outline[after]) {
			b.triangle(first+2*before, first+2*at, first+2*after)
			left, tried = slices.Delete(left, i, i+1), 0
		} else {
			i, tried = i+1, tried+1
		}
	}
}

func (m *Mesh) isEar(left []int, a, b, c canvas.Point) bool {
	return cross(b.Sub(a), c.Sub(b)) >= 0 && !slices.ContainsFunc(left, func(i int) bool {
		p := m.outline[i]
		return p != a && p != b && p != c &&
			cross(b.Sub(a), p.Sub(a)) >= 0 && cross(c.Sub(b), p.Sub(b)) >= 0 && cross(a.Sub(c), p.Sub(c)) >= 0
	})
}

func cross(p, q canvas.Point) float64 { return p.X*q.Y - p.Y*q.X }

// trace makes the outline that of a rounded rectangle. Outlines run clockwise.
func (m *Mesh) trace(r canvas.Rect, radius float64) {
	radius = max(0, min(radius, r.W/2, r.H/2))
	r, m.outline = r.Inset(radius), m.outline[:0]
	for i, centre := range [...]canvas.Point{{X: r.Right(), Y: r.Bottom()}, {X: r.X, Y: r.Bottom()}, {X: r.X, Y: r.Y}, {X: r.Right(), Y: r.Y}} {
		m.arc(centre, radius, float64(i)*math.Pi/2, math.Pi/2)
	}
}

func (m *Mesh) arc(centre canvas.Point, radius, from, sweep float64) {
	if radius == 0 {
		m.extend(centre)
		return
	}
	chords := 1 + int(0.9*sweep*math.Sqrt(radius))
	for i := range chords + 1 {
		m.extend(centre.Polar(radius, from+sweep*float64(i)/float64(chords)))
	}
}

// extend adds a point to the outline, unless it would make an edge with no direction.
func (m *Mesh) extend(p canvas.Point) {
	near := func(q canvas.Point) bool { return math.Abs(p.X-q.X)+math.Abs(p.Y-q.Y) < 1e-3 }
	if n := len(m.outline); n == 0 || !near(m.outline[n-1]) && !near(m.outline[0]) {
		m.outline = append(m.outline, p)
	}
}

// fan fills a convex outline.
func (m *Mesh) fan(c canvas.Color) {
	if b, first := m.rings(ring{-0.5, c}, ring{0.5, canvas.Fade(c, 0)}); b != nil {
		for i := 2; i < len(m.outline); i++ {
			b.triangle(first, first+2*(i-1), first+2*i)
		}
	}
}

// ring is a copy of the outline, moved outwards.
type ring struct {
	offset float64
	color  canvas.Color
}

// rings adds a vertex for each point of the outline on each ring, and joins
// neighbouring rings. It returns the batch and the first vertex, or nil.
func (m *Mesh) rings(rings ...ring) (*Batch, int) {
	n, k := len(m.outline), len(rings)
	if n < 3 || n > maxOutline {
		return nil, 0
	}
	b, first := m.room(n * k)
	before := normal(m.outline[n-1], m.outline[0])
	for i, p := range m.outline {
		j := (i + 1) % n
		after := normal(p, m.outline[j])
		const sharpest = 0.25 // keeps the mitre of a spike short
		mitre := before.Add(after).Mul(1 / max(1+before.X*after.X+before.Y*after.Y, sharpest))
		for r, ring := range rings {
			at := p.Add(mitre.Mul(ring.offset))
			b.Vertices = append(b.Vertices, Vertex{float32(at.X), float32(at.Y), solidSize / 2, solidSize / 2, ring.color})
			if r > 0 {
				b.quad(first+i*k+r-1, first+i*k+r, first+j*k+r, first+j*k+r-1)
			}
		}
		before = after
	}
	return b, first
}

func normal(from, to canvas.Point) canvas.Point {
	d := to.Sub(from)
	return canvas.Pt(d.Y, -d.X).Mul(1 / math.Sqrt(d.X*d.X+d.Y*d.Y))
}
