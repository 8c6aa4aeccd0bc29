package mesh

import (
	"image"
	"image/draw"
	"math"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

const (
	atlasSize = 2048
	solidSize = 4 // of the white square in the corner, with which shapes are painted

	// A glyph is painted for each of this many places within a pixel, and for
	// this many sizes to a pixel.
	fractions = 4
)

// Atlas is the texture of a mesh: glyphs, white on nothing.
type Atlas struct {
	*image.RGBA

	// Dirty is the part that has changed since the caller last emptied it.
	Dirty image.Rectangle

	cells map[glyph]cell
	shelf image.Rectangle // the row being filled, as far as it is
	full  bool
}

type glyph struct {
	char        rune
	font        canvas.Font
	size, shift int // in fractions of a pixel
}

type cell struct {
	image.Rectangle
	origin  image.Point // the left end of the baseline
	advance float64     // in ems
}

func newAtlas() *Atlas {
	a := &Atlas{RGBA: image.NewRGBA(image.Rect(0, 0, atlasSize, atlasSize)), full: true}
	a.recycle()
	return a
}

// recycle starts afresh if the atlas is full, as after the window has had many sizes.
func (a *Atlas) recycle() {
	if a.full {
		clear(a.Pix)
		a.shelf, a.cells, a.full = image.Rect(0, 0, solidSize, solidSize), map[glyph]cell{}, false
		a.Dirty = a.shelf
		draw.Draw(a.RGBA, a.shelf, image.White, image.Point{}, draw.Src)
	}
}

// find returns a glyph's cell, which is empty if there is no room for it.
func (a *Atlas) find(g glyph) cell {
	if c, ok := a.cells[g]; ok {
		return c
	}
	style := canvas.Style{Size: float64(g.size) / fractions, Color: canvas.RGB(0xffffff), Font: g.font}
	text, margin := string(g.char), 2+int(style.Size/8)
	c := cell{advance: canvas.Style{Size: 1, Font: g.font}.Width(text)}
	size := image.Pt(int(style.Width(text))+2*margin+1, int(1.25*style.Size)+2*margin)
	if a.shelf.Max.X+size.X > atlasSize {
		a.shelf = image.Rect(0, a.shelf.Max.Y, 0, a.shelf.Max.Y)
	}
	corner := image.Pt(a.shelf.Max.X, a.shelf.Min.Y)
	place := image.Rectangle{Min: corner, Max: corner.Add(size)}
	if !place.In(a.Rect) {
		a.full = true
		return c
	}
	c.Rectangle, c.origin = place, corner.Add(image.Pt(margin, margin+int(style.Size)))
	a.shelf.Max, a.Dirty = image.Pt(place.Max.X, max(a.shelf.Max.Y, place.Max.Y)), a.Dirty.Union(place)
	pen := canvas.Pt(float64(c.origin.X)+float64(g.shift)/fractions, float64(c.origin.Y))
	painter := canvas.Image{RGBA: a.SubImage(place).(*image.RGBA)}
	painter.Text(pen.Sub(style.Origin(canvas.Point{}, text)), text, style)
	a.cells[g] = c
	return c
}

// Text implements [canvas.Canvas]. The baseline lies on a whole pixel.
func (m *Mesh) Text(at canvas.Point, text string, style canvas.Style) {
	pen := style.Origin(at, text)
	g := glyph{font: style.Font, size: int(math.Round(style.Size * fractions))}
	for _, g.char = range text {
		x := math.Floor(pen.X)
		g.shift = int((pen.X - x) * fractions)
		c := m.Atlas.find(g)
		if pen.X += c.advance * style.Size; g.char == ' ' || c.Empty() {
			continue
		}
		move := image.Pt(int(x), int(math.Round(pen.Y))).Sub(c.origin)
		b, first := m.room(4)
		for _, p := range [...]image.Point{c.Min, {c.Max.X, c.Min.Y}, c.Max, {c.Min.X, c.Max.Y}} {
			b.Vertices = append(b.Vertices, Vertex{float32(p.X + move.X), float32(p.Y + move.Y), float32(p.X), float32(p.Y), style.Color})
		}
		b.quad(first, first+1, first+2, first+3)
	}
}
