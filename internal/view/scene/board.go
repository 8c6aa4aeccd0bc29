package scene

import (
	"fmt"
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/tag"
)

// boardRows is the most entries in a column of the board.
const boardRows = 10

// paintBoard lists the tags and gauges of a plant whose machinery is not known.
func paintBoard(f *frame) {
	column := func(x float64, title string, n int, entry func(i int, at canvas.Point)) {
		if n > 0 {
			f.caption(pt(x, 26), canvas.Left, title)
		}
		for i := range min(n, boardRows) {
			entry(i, pt(x, 62+labelPitch*float64(i)))
		}
		if n > boardRows {
			f.caption(pt(x, 58+labelPitch*boardRows), canvas.Left, fmt.Sprintf("and %d more", n-boardRows))
		}
	}
	for i, tags := range [][]tag.Tag{f.tags.Inputs, f.tags.Outputs} {
		column(16+296*float64(i), [...]string{"Inputs", "Outputs"}[i], len(tags), func(j int, at canvas.Point) {
			f.label(tags[j].Name, at, canvas.Left)
		})
	}
	gauges := slices.Sorted(maps.Keys(f.Gauges))
	column(608, "Gauges", len(gauges), func(i int, at canvas.Point) {
		value := fmt.Sprintf(" %.4g", f.Gauges[gauges[i]])
		f.Text(at, labelStyle.Shorten(gauges[i], 184-labelStyle.Width(value))+value, labelStyle)
	})
}
