package main

import (
	"context"
	"errors"
	"io"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/internal/diagram"
)

func init() {
	exporters["dot"] = exportDOT
	exporters["svg"] = exportSVG
}

func exportDOT(_ context.Context, job exportJob) ([]string, error) {
	graph, ok := job.controller.(controller.Drawer)
	if !ok {
		return nil, errors.New("only a net or a state machine is a graph; draw this controller with --to svg")
	}
	return job.writeFile(graph.WriteDOT)
}

func exportSVG(ctx context.Context, job exportJob) ([]string, error) {
	graph, ok := job.controller.(controller.Drawer)
	if !ok || job.ladder {
		return job.writeProgram(job.controller.Lower, export.LadderSVG)
	}
	return job.writeFile(func(w io.Writer) error { return diagram.SVG(ctx, w, graph.WriteDOT) })
}
