package main

import (
	"context"
	"errors"
	"io"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/internal/diagram"
)

func init() {
	exporters["dot"] = exportDOT
	exporters["svg"] = exportSVG
}

var errNoGraph = errors.New("only a net or a state machine is a graph; draw this controller with --to svg")

func exportDOT(_ context.Context, job exportJob) ([]string, error) {
	graph, ok := job.controller.(controller.Drawer)
	if !ok {
		return nil, errNoGraph
	}
	return job.writeFile(graph.WriteDOT)
}

func exportSVG(ctx context.Context, job exportJob) ([]string, error) {
	graph, ok := job.controller.(controller.Drawer)
	if !ok {
		return nil, errNoGraph
	}
	return job.writeFile(func(w io.Writer) error { return diagram.SVG(ctx, w, graph.WriteDOT) })
}
