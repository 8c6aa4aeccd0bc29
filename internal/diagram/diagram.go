// Package diagram lays out Graphviz graphs, with no Graphviz installed.
package diagram

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/goccy/go-graphviz"
)

// layout serialises the use of Graphviz, whose one instance is shared.
var layout sync.Mutex

// SVG draws the graph that writeDOT writes.
func SVG(ctx context.Context, w io.Writer, writeDOT func(io.Writer) error) (err error) {
	var dot bytes.Buffer
	if err := writeDOT(&dot); err != nil {
		return err
	}
	layout.Lock()
	defer layout.Unlock()
	g, err := graphviz.New(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, g.Close()) }()
	graph, err := graphviz.ParseBytes(dot.Bytes())
	if err != nil {
		return fmt.Errorf("cannot draw the graph: %w", err)
	}
	defer func() { err = errors.Join(err, graph.Close()) }()
	return g.Render(ctx, graph, graphviz.SVG, w)
}
