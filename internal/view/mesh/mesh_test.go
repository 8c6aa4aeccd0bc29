package mesh

import (
	"math"
	"testing"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// ink sums the opacity over all triangles, which is the area of what was drawn.
func ink(m *Mesh) (sum float64) {
	for _, b := range m.Batches() {
		for i := 0; i < len(b.Indices); i += 3 {
			p, q, r := b.Vertices[b.Indices[i]], b.Vertices[b.Indices[i+1]], b.Vertices[b.Indices[i+2]]
			area := math.Abs(float64((q.X-p.X)*(r.Y-p.Y)-(q.Y-p.Y)*(r.X-p.X))) / 2
			sum += area * (float64(p.Color.A) + float64(q.Color.A) + float64(r.Color.A)) / 3 / 255
		}
	}
	return sum
}

func TestShapesCoverTheirArea(t *testing.T) {
	pt, c := canvas.Pt, canvas.Ink
	m := New()
	for name, shape := range map[string]struct {
		draw func()
		area float64
	}{
		"rectangle": {func() { m.FillRect(canvas.R(1, 2, 30, 40), 0, c) }, 1200},
		"hairline":  {func() { m.FillRect(canvas.R(1, 2, 400, 0.25), 0, c) }, 100},
		"disc":      {func() { m.FillCircle(pt(0, 0), 50, c) }, math.Pi * 2500},
		"ring":      {func() { m.StrokeCircle(pt(0, 0), 50, 4, c) }, math.Pi * 400},
		"frame":     {func() { m.StrokeRect(canvas.R(0, 0, 100, 50), 0, 2, c) }, 600},
		"line":      {func() { m.Line(6, c, pt(0, 0), pt(300, 400)) }, 3000 + 9*math.Pi},
		"concave, anticlockwise": {func() {
			m.Polygon(c, pt(0, 0), pt(0, 90), pt(90, 90), pt(90, 0), pt(60, 0), pt(60, 60), pt(30, 60), pt(30, 0), pt(0, 0))
		}, 6300},
		"more than a batch": {func() {
			for range 20_000 {
				m.FillRect(canvas.R(0, 0, 20, 20), 0, c)
			}
		}, 8e6},
	} {
		m.Reset()
		if shape.draw(); !(math.Abs(ink(m)/shape.area-1) < 0.015) {
			t.Errorf("%s covers %.1f, want %.1f", name, ink(m), shape.area)
		}
	}
}

func TestAFullAtlasStartsAfresh(t *testing.T) {
	m := New()
	for size := 300.0; !m.Atlas.full; size++ {
		m.Text(canvas.Pt(0, 0), "W", canvas.Style{Size: size})
	}
	m.Reset()
	m.Text(canvas.Pt(0, 0), "a b", canvas.Style{Size: 300})
	if got := len(m.Batches()[0].Vertices); got != 8 {
		t.Errorf("two letters have %d corners", got)
	}
}
