package canvas

import (
	"image"
	"math"
	"testing"
)

// inked returns the area that black covers on white, and its bounds.
func inked(draw func(Canvas)) (area float64, bounds image.Rectangle) {
	m := NewImage(200, 200)
	m.FillRect(R(0, 0, 200, 200), 0, Panel)
	draw(m)
	for y := range 200 {
		for x := range 200 {
			dark := 1 - float64(m.RGBAAt(x, y).R)/255
			if area += dark; dark > 0.5 {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area, bounds
}

var black = RGB(0)

func TestShapesCoverTheirArea(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(Canvas)
		area float64
	}{
		"rounded": {func(c Canvas) { c.FillRect(R(10, 10, 100, 50), 20, black) }, 5000 - (4-math.Pi)*400},
		"frame":   {func(c Canvas) { c.StrokeRect(R(10, 10, 100, 50), 10, 4, black) }, 4 * (220 + 20*math.Pi)},
		"circle":  {func(c Canvas) { c.FillCircle(Pt(100, 100), 50, black) }, math.Pi * 2500},
		"ring":    {func(c Canvas) { c.StrokeCircle(Pt(100, 100), 50, 6, black) }, math.Pi * 600},
		"line":    {func(c Canvas) { c.Line(10, black, Pt(20, 20), Pt(80, 100)) }, 1000 + math.Pi*25},
		"back":    {func(c Canvas) { c.Line(10, black, Pt(20, 20), Pt(120, 20), Pt(60, 20)) }, 1000 + math.Pi*25},
		"concave": {func(c Canvas) { c.Polygon(black, Pt(0, 0), Pt(100, 0), Pt(50, 50), Pt(100, 100), Pt(0, 100)) }, 7500},
		"clipped": {func(c Canvas) { c.FillCircle(Pt(0, 0), 80, black) }, math.Pi * 1600},
		"faded":   {func(c Canvas) { c.FillRect(R(0, 0, 100, 100), 0, Fade(black, 0.5)) }, 5000},
		"empty":   {func(c Canvas) { c.FillRect(R(50, 50, -5, 10), 2, black); c.Line(3, black); c.Polygon(black) }, 0},
	} {
		if area, _ := inked(c.draw); math.Abs(area-c.area) > 0.01*c.area {
			t.Errorf("%s covers %.1f, want %.1f", name, area, c.area)
		}
	}
}

func TestFitCentresAndNests(t *testing.T) {
	_, got := inked(func(c Canvas) {
		Fit(Fit(c, R(0, 0, 200, 200), 20, 10), R(10, 0, 10, 10), 1, 2).FillRect(R(0, 0, 1, 2), 0, black)
	})
	if want := image.Rect(125, 50, 175, 150); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTextIsWhereItsStyleSays(t *testing.T) {
	for font := range Mono + 1 {
		for align := range Right + 1 {
			style := Style{Size: 30, Color: black, Font: font, Align: align}
			_, ink := inked(func(c Canvas) { c.Text(Pt(100, 100), "HTH", style) })
			width := style.Width("HTH")
			left := 100 - width*float64(align)/2
			if math.Abs(float64(ink.Min.X)-left) > 4 || math.Abs(float64(ink.Max.X)-left-width) > 4 || ink.Min.Y+ink.Max.Y != 200 {
				t.Errorf("%+v: ink at %v, want x from %.0f to %.0f and y around 100", style, ink, left, left+width)
			}
		}
	}
}

func TestShorten(t *testing.T) {
	style := Style{Size: 10, Font: Mono} // 6 units a character
	for text, want := range map[string]string{"Größe": "Größe", "Größen": "Größ…", "": ""} {
		if got := style.Shorten(text, 31); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// The contrast ratio is that of WCAG 2.
func TestTextColoursAreLegible(t *testing.T) {
	luminance := func(c Color) float64 {
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
	}
	for _, c := range []Color{Ink, Muted, Input, Output, Good, Alarm, Forced} {
		if ratio := (luminance(Paper) + 0.05) / (luminance(c) + 0.05); ratio < 4.5 {
			t.Errorf("%v has a contrast of %.2f on paper", c, ratio)
		}
	}
}
