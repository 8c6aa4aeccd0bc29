package rungs

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"image"
	"io"
	"strings"
)

// WriteSVG draws the whole ladder.
func (d *Drawing) WriteSVG(w io.Writer) error {
	return writeSVG(w, d.Elements, image.Rectangle{Max: d.Size})
}

// RungSVGs draws each rung by itself, all in one width.
func (d *Drawing) RungSVGs() []string {
	var pictures []string
	for rest := d.Elements; len(rest) > 0; {
		n, frame := 0, rest[0].Bounds
		for ; n < len(rest) && rest[n].Rung == rest[0].Rung; n++ {
			frame = frame.Union(rest[n].Bounds)
		}
		var svg strings.Builder
		_ = writeSVG(&svg, rest[:n], image.Rect(0, frame.Min.Y-gutter/2, d.Size.X, frame.Max.Y)) // a Builder does not fail
		pictures, rest = append(pictures, svg.String()), rest[n:]
	}
	return pictures
}

func writeSVG(w io.Writer, elements []Element, frame image.Rectangle) error {
	svg := svgWriter{bufio.NewWriter(w)}
	fmt.Fprintf(svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 %d %[1]d %[2]d" `+
		`font-family="DejaVu Sans Mono, Consolas, Menlo, monospace" font-size="12" fill="#111">`+"\n", frame.Dx(), frame.Dy(), frame.Min.Y)
	svg.rect(frame, "#fff", "none")
	for _, e := range elements {
		svg.wires(e)
	}
	for _, e := range elements {
		svg.element(e)
	}
	fmt.Fprintln(svg, "</svg>")
	return svg.Flush()
}

type svgWriter struct{ *bufio.Writer }

func (s svgWriter) rect(r image.Rectangle, fill, stroke string) {
	fmt.Fprintf(s, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s" stroke="%s"/>`+"\n", r.Min.X, r.Min.Y, r.Dx(), r.Dy(), fill, stroke)
}

func (s svgWriter) path(width int, d string) {
	fmt.Fprintf(s, `<path d="%s" fill="none" stroke="#111" stroke-width="%d"/>`+"\n", d, width)
}

func (s svgWriter) text(x, y int, attributes, text string) {
	fmt.Fprintf(s, `<text x="%d" y="%d" %s>`, x, y, attributes)
	_ = xml.EscapeText(s, []byte(text)) // Flush reports a failed write
	fmt.Fprintln(s, "</text>")
}

func (s svgWriter) wires(e Element) {
	var d strings.Builder
	for _, in := range e.Inputs {
		for _, wire := range in.Wires {
			d.WriteByte('M')
			for _, p := range wire.Path {
				fmt.Fprintf(&d, " %d,%d", p.X, p.Y)
			}
		}
	}
	if d.Len() > 0 {
		s.path(1, d.String())
	}
}

func (s svgWriter) element(e Element) {
	const centred, baseline = `text-anchor="middle"`, 4
	b := e.Bounds
	mid := b.Min.Add(b.Max).Div(2)
	switch e.Shape {
	case Comment:
		s.rect(b, "#f3f1e7", "none")
		for i, line := range strings.Split(e.Text, "\n") {
			s.text(b.Min.X+8, b.Min.Y+20+i*LineHeight, `font-size="11" fill="#444"`, line)
		}
	case LeftRail, RightRail:
		s.rect(b, "#111", "none")
	case Contact:
		s.path(2, fmt.Sprintf("M%d,%dV%dM%d,%[2]dV%[3]d", b.Min.X, b.Min.Y, b.Max.Y, b.Max.X))
		if e.Negated {
			s.path(2, fmt.Sprintf("M%d,%dL%d,%d", b.Min.X+4, b.Max.Y-1, b.Max.X-4, b.Min.Y+1))
		}
		s.text(mid.X, b.Min.Y-6, centred, e.Text)
	case Coil:
		s.path(2, fmt.Sprintf("M%d,%dq-10,10 0,20M%d,%[2]dq10,10 0,20", b.Min.X+5, b.Min.Y, b.Max.X-5))
		s.text(mid.X, b.Min.Y-6, centred, e.Text)
		if e.Mode != Plain {
			s.text(mid.X, mid.Y+baseline, centred+` font-weight="bold"`, map[CoilMode]string{Set: "S", Reset: "R"}[e.Mode])
		}
	case Box:
		s.rect(b, "#eaf1f8", "#111")
		s.text(mid.X, b.Min.Y-6, centred, e.Instance)
		s.text(mid.X, b.Min.Y+15, centred+` font-weight="bold"`, e.Text)
		for _, in := range e.Inputs {
			s.text(in.At.X+4, in.At.Y+baseline, `font-size="11"`, in.Pin)
		}
		for _, out := range e.Outputs {
			s.text(out.At.X-4, out.At.Y+baseline, `font-size="11" text-anchor="end"`, out.Pin)
		}
	case Source, Target:
		s.rect(b, "#fff", "#777")
		s.text(mid.X, mid.Y+baseline, centred, e.Text)
	}
}
