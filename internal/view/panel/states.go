package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// states draws state machines side by side, each with its active state filled.
type states struct {
	model   *fsm.Machine
	running machine
	graph   *graph // nil if the machines are too large
	labels  [][2]string
	first   []int // the node of each module's first state
	active  []int // the node of each module's active state, at the last look
	focus   int   // the state that was last entered
}

func newStates(model *fsm.Machine, running machine) *states {
	v := &states{model: model, running: running, active: make([]int, len(model.Modules))}
	var sizes []canvas.Point
	var edges [][2]int
	for _, m := range model.Modules {
		first := len(sizes)
		v.first = append(v.first, first)
		for i, s := range m.States {
			var changes []string
			for j, name := range slices.Concat(s.Set, s.Reset) {
				changes = append(changes, pick(j < len(s.Set), "+", "−")+name)
			}
			name, action := Heading.Shorten(s.Name, 160), Note.Shorten(strings.Join(changes, " "), 160)
			v.labels = append(v.labels, [2]string{name, action})
			sizes = append(sizes, pt(max(Heading.Width(name), Note.Width(action))+20, 42))
			for _, t := range s.Transitions {
				to := slices.IndexFunc(m.States, func(s fsm.State) bool { return s.Name == t.To })
				edges = append(edges, [2]int{first + i, first + to})
			}
		}
	}
	if len(sizes) > 0 && len(sizes)+len(edges) <= maxGraph {
		v.graph = new(layOut(sizes, edges, v.first))
	}
	return v
}

func (v *states) draw(c canvas.Canvas, area canvas.Rect, view *scroll, still bool) {
	var choices []choice
	for i, m := range v.model.Modules {
		// The state numbers are declared after the tags, one for each module.
		number := int(v.running.Get(logic.Ref(len(v.model.Table.Inputs) + len(v.model.Table.Outputs) + i)))
		if node := v.first[i] + number; node != v.active[i] {
			v.active[i], v.focus = node, node
		}
		for _, t := range m.States[number].Transitions {
			choices = append(choices, choice{fmt.Sprintf("%s → %s  when %s", m.States[number].Name, t.To, t.When), -1})
		}
	}
	area = drawChoices(c, area, v.graph, "Ways out of the active state", choices)
	if v.graph == nil {
		c.Text(area.Centre(), "The machine is too large to draw here.", Aligned(Note, canvas.Centre))
		return
	}
	c = v.graph.camera(c, area, v.focus, view, still)
	for i, path := range v.graph.paths {
		v.graph.drawEdge(c, i, v.graph.boxes[path[0]], v.graph.boxes[path[len(path)-1]], slices.Contains(v.active, path[0]), false)
	}
	for node, label := range v.labels {
		box, active := v.graph.boxes[node], slices.Contains(v.active, node)
		c.FillRect(box, 9, pick(active, canvas.Output, canvas.Paper))
		c.StrokeRect(box, 9, 1.2, pick(active, canvas.Output, canvas.Muted))
		c.Text(box.Centre().Sub(pt(0, pick(label[1] != "", 8, 0.0))), label[0], Aligned(In(Heading, pick(active, canvas.Panel, canvas.Ink)), canvas.Centre))
		c.Text(box.Centre().Add(pt(0, 10)), label[1], Aligned(In(Note, pick(active, canvas.Panel, canvas.Muted)), canvas.Centre))
	}
}
