package report

import (
	"context"
	"errors"
	"html/template"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/diagram"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/internal/rungs"
)

// maxRungs keeps the page of a large program quick.
const maxRungs = 300

// pictures is a controller's diagram. A ladder has a picture for each rung, so
// that a printed page can end between two.
type pictures struct {
	SVGs    []template.HTML // their writers escape users' text
	LeftOut int             // rungs
}

func draw(ctx context.Context, c controller.Controller) (pictures, error) {
	if graph, ok := c.(controller.Drawer); ok {
		var svg strings.Builder
		if err := diagram.SVG(ctx, &svg, graph.WriteDOT); err != nil {
			return pictures{}, err
		}
		_, element, _ := strings.Cut(svg.String(), "<svg")
		return pictures{SVGs: []template.HTML{template.HTML("<svg" + element)}}, nil
	}
	p, err := c.Lower()
	if err != nil {
		return pictures{}, err
	}
	p, names := iecname.Legalize(p)
	p.Body = iecname.Respell(p, p.Body)
	ladder, err := rungs.Flatten(p, names)
	if errors.Is(err, rungs.ErrNotLadder) {
		return pictures{}, nil
	} else if err != nil {
		return pictures{}, err
	}
	all := ladder.Draw().RungSVGs()
	drawn := pictures{LeftOut: max(len(all)-maxRungs, 0)}
	for _, svg := range all[:len(all)-drawn.LeftOut] {
		drawn.SVGs = append(drawn.SVGs, template.HTML(svg))
	}
	return drawn, nil
}
