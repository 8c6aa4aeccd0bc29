package panel

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/view/canvas"
)

const placeRadius = 11

// net draws a Petri net with its tokens. Its nodes are the places, and after
// them the transitions.
type net struct {
	instance  petri.Marked
	graph     *graph // nil if the net is too large
	labels    []string
	names     []string // of the transitions, in full
	inhibitor []bool   // of each edge
	before    petri.Marking
	focus     int // the place that last got a token
}

// predicting is a net that weighs what comes next.
type predicting interface{ LastOdds() []float64 }

func newNet(instance petri.Marked) *net {
	v, n := &net{instance: instance}, instance.Net()
	places, transitions := n.Labels()
	v.names, v.before = transitions, make(petri.Marking, len(places))
	var sizes []canvas.Point
	var edges [][2]int
	var roots []int
	for i, p := range n.Places {
		label := pick(p.Name != "", Note.Shorten(places[i], 110), "")
		v.labels, sizes = append(v.labels, label), append(sizes, pt(2*placeRadius+pick(label != "", Note.Width(label)+4, 0), 2*placeRadius))
		if p.Initial > 0 {
			roots = append(roots, i)
		}
	}
	for i, t := range n.Transitions {
		label, node := Note.Shorten(transitions[i], 170), len(sizes)
		v.labels, sizes = append(v.labels, label), append(sizes, pick(t.Hidden, pt(26, 7), pt(Note.Width(label)+14, 20)))
		for j, a := range slices.Concat(t.In, t.Inhibit) {
			edges, v.inhibitor = append(edges, [2]int{a.Place, node}), append(v.inhibitor, j >= len(t.In))
		}
		for _, a := range t.Out {
			edges, v.inhibitor = append(edges, [2]int{node, a.Place}), append(v.inhibitor, false)
		}
	}
	if len(sizes) > 0 && len(sizes)+len(edges) <= maxGraph {
		v.graph = new(layOut(sizes, edges, roots))
	}
	return v
}

func (v *net) draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool) {
	n, marking := v.instance.Net(), v.instance.Marking()
	for p, tokens := range marking {
		if tokens > v.before[p] {
			v.focus = p
		}
	}
	v.before = marking
	var odds []float64
	if p, ok := v.instance.(predicting); ok {
		odds = p.LastOdds()
	}
	var choices []choice
	enabled := make([]bool, len(v.labels))
	for t, transition := range n.Transitions {
		switch enabled[len(marking)+t] = n.Enabled(marking, t); {
		case odds != nil && odds[t] > 0:
			choices = append(choices, choice{v.names[t], odds[t]})
		case odds == nil && enabled[len(marking)+t] && !transition.Hidden:
			choices = append(choices, choice{v.names[t], -1})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.odds, a.odds) })
	area = drawChoices(c, area, v.graph, pick(odds != nil, "The predictor's odds at the latest choice", "Enabled by the tokens"), choices)
	if v.graph == nil {
		c.Text(area.Centre(), "The net is too large to draw here.", Aligned(Note, canvas.Centre))
		return
	}

	c = v.graph.camera(c, area, v.focus, view, still)
	shape := func(node int) canvas.Rect {
		box := v.graph.boxes[node]
		box.W = pick(node < len(marking), box.H, box.W) // a place's name stands beside it
		return box
	}
	for i, path := range v.graph.paths {
		to := path[len(path)-1]
		v.graph.drawEdge(c, i, shape(path[0]), shape(to), enabled[to] && !v.inhibitor[i], v.inhibitor[i])
	}
	for node, label := range v.labels {
		if node < len(marking) {
			drawPlace(c, shape(node).Centre(), label, marking[node])
		} else {
			drawTransition(c, shape(node), label, n.Transitions[node-len(marking)].Hidden, enabled[node])
		}
	}
}

func drawPlace(c canvas.Canvas, centre canvas.Point, label string, tokens int) {
	c.FillCircle(centre, placeRadius, pick(tokens > 0, canvas.Tint(canvas.Output), canvas.Panel))
	c.StrokeCircle(centre, placeRadius, pick(tokens > 0, 2.2, 1.3), pick(tokens > 0, canvas.Output, canvas.Muted))
	switch {
	case tokens == 1:
		c.FillCircle(centre, 5.5, canvas.Ink)
	case tokens > 1:
		c.Text(centre, strconv.Itoa(tokens), Aligned(Heading, canvas.Centre))
	}
	if label != "" {
		c.FillRect(canvas.R(centre.X+placeRadius+2, centre.Y-7, Note.Width(label)+3, 14), 3, canvas.Fade(canvas.Panel, 0.85))
		c.Text(centre.Add(pt(placeRadius+4, 0)), label, In(Note, pick(tokens > 0, canvas.Ink, canvas.Muted)))
	}
}

func drawTransition(c canvas.Canvas, box canvas.Rect, label string, hidden, enabled bool) {
	if hidden {
		c.FillRect(box, 1, pick(enabled, canvas.Output, canvas.Ink))
		return
	}
	c.FillRect(box, 2, pick(enabled, canvas.Tint(canvas.Output), canvas.Paper))
	c.StrokeRect(box, 2, pick(enabled, 2.5, 1), pick(enabled, canvas.Output, canvas.Muted))
	c.Text(box.Centre(), label, Aligned(In(Note, canvas.Ink), canvas.Centre))
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
