package export

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/rungs"
)

// LadderSVG draws the ladder that [PLCopen] writes. A program with loops or
// arrays has none.
func LadderSVG(w io.Writer, p *logic.Program) error {
	p, names, err := prepare(p)
	if err != nil {
		return err
	}
	ladder, err := rungs.Flatten(p, names)
	if err != nil {
		return fmt.Errorf("%w; export this program as Structured Text", err)
	}
	d, svg := ladder.Draw(), svgWriter{bufio.NewWriter(w)}
	fmt.Fprintf(svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="DejaVu Sans Mono, Consolas, Menlo, monospace" font-size="12" fill="#111">`+"\n", d.Size.X, d.Size.Y)
	fmt.Fprintf(svg, "<title>%s</title>\n", p.Name)
	svg.rect(image.Rectangle{Max: d.Size}, "#fff", "none")
	for _, e := range d.Elements {
		svg.wires(e)
	}
	for _, e := range d.Elements {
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

func (s svgWriter) wires(e rungs.Element) {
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

func (s svgWriter) element(e rungs.Element) {
	const centred, baseline = `text-anchor="middle"`, 4
	b := e.Bounds
	mid := b.Min.Add(b.Max).Div(2)
	switch e.Shape {
	case rungs.Comment:
		s.rect(b, "#f3f1e7", "none")
		for i, line := range strings.Split(e.Text, "\n") {
			s.text(b.Min.X+8, b.Min.Y+20+i*rungs.LineHeight, `font-size="11" fill="#444"`, line)
		}
	case rungs.LeftRail, rungs.RightRail:
		s.rect(b, "#111", "none")
	case rungs.Contact:
		s.path(2, fmt.Sprintf("M%d,%dV%dM%d,%[2]dV%[3]d", b.Min.X, b.Min.Y, b.Max.Y, b.Max.X))
		if e.Negated {
			s.path(2, fmt.Sprintf("M%d,%dL%d,%d", b.Min.X+4, b.Max.Y-1, b.Max.X-4, b.Min.Y+1))
		}
		s.text(mid.X, b.Min.Y-6, centred, e.Text)
	case rungs.Coil:
		s.path(2, fmt.Sprintf("M%d,%dq-10,10 0,20M%d,%[2]dq10,10 0,20", b.Min.X+5, b.Min.Y, b.Max.X-5))
		s.text(mid.X, b.Min.Y-6, centred, e.Text)
		if e.Mode != rungs.Plain {
			s.text(mid.X, mid.Y+baseline, centred+` font-weight="bold"`, map[rungs.CoilMode]string{rungs.Set: "S", rungs.Reset: "R"}[e.Mode])
		}
	case rungs.Box:
		s.rect(b, "#eaf1f8", "#111")
		s.text(mid.X, b.Min.Y-6, centred, e.Instance)
		s.text(mid.X, b.Min.Y+15, centred+` font-weight="bold"`, e.Text)
		for _, in := range e.Inputs {
			s.text(in.At.X+4, in.At.Y+baseline, `font-size="11"`, in.Pin)
		}
		for _, out := range e.Outputs {
			s.text(out.At.X-4, out.At.Y+baseline, `font-size="11" text-anchor="end"`, out.Pin)
		}
	case rungs.Source, rungs.Target:
		s.rect(b, "#fff", "#777")
		s.text(mid.X, mid.Y+baseline, centred, e.Text)
	}
}
