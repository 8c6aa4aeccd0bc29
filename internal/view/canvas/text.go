package canvas

import (
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// A Font is one of the Go fonts.
type Font int

// The fonts.
const (
	Regular Font = iota
	Bold
	Mono
)

// TTF returns the font's TrueType file.
func (f Font) TTF() []byte { return [...][]byte{goregular.TTF, gobold.TTF, gomono.TTF}[f] }

// An Align says which part of a text is at its x.
type Align int

// The alignments.
const (
	Left Align = iota
	Centre
	Right
)

// A Style says how a text looks.
type Style struct {
	Size  float64 // the height of an em, in logical units
	Color Color
	Font  Font
	Align Align
}

// capHeight is the height of the Go fonts' capitals, in ems.
const capHeight = 0.723

// Width returns the width of a text. It is proportional to the size, so a
// layout holds at any scale.
func (s Style) Width(text string) float64 {
	face := typefaces()[s.Font]
	face.mu.Lock()
	defer face.mu.Unlock()
	ems := 0.0
	for _, r := range text {
		ems += face.advance(r)
	}
	return ems * s.Size
}

// Origin returns the left end of the baseline of a text drawn at a point.
func (s Style) Origin(at Point, text string) Point {
	if s.Align != Left {
		at.X -= s.Width(text) * float64(s.Align) / 2
	}
	return Pt(at.X, at.Y+s.Size*capHeight/2)
}

// Shorten returns text, cut and ended with an ellipsis if it is wider than width.
func (s Style) Shorten(text string, width float64) string {
	if s.Width(text) <= width {
		return text
	}
	width -= s.Width("…")
	for i, r := range text {
		if width -= s.Width(string(r)); width < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// A typeface is a parsed font and the advances looked up so far.
type typeface struct {
	*sfnt.Font
	mu       sync.Mutex
	advances map[rune]float64
}

var typefaces = sync.OnceValue(func() (faces [Mono + 1]*typeface) {
	for f := range faces {
		parsed, err := sfnt.Parse(Font(f).TTF())
		if err != nil {
			panic(err) // the fonts are compiled in
		}
		faces[f] = &typeface{Font: parsed, advances: map[rune]float64{}}
	}
	return faces
})

// advance returns the width of a character in ems. One that the font lacks has
// the width of glyph 0, the box that is drawn in its place.
func (t *typeface) advance(r rune) float64 {
	ems, known := t.advances[r]
	if !known {
		em := fixed.Int26_6(t.UnitsPerEm())
		glyph, _ := t.GlyphIndex(nil, r)
		width, _ := t.GlyphAdvance(nil, glyph, em, font.HintingNone)
		ems = float64(width) / float64(em)
		t.advances[r] = ems
	}
	return ems
}
