package scenarios

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// Summary lists what a scenario has, and so what its file can name.
type Summary struct {
	Name        string      `json:"name"`
	Description string      `json:"description"`
	Kind        string      `json:"kind"`
	Controller  string      `json:"controller"`
	Scan        tag.Seconds `json:"scan"`
	Duration    tag.Seconds `json:"duration"`
	tag.Table
	Buttons []string `json:"buttons"`
	Actions []string `json:"actions"`
	Gauges  []string `json:"gauges"`
	Hazards []Hazard `json:"hazards"`
}

// Hazard is an incident that can happen.
type Hazard struct {
	Kind   string `json:"kind"`
	Device string `json:"device"`
	What   string `json:"what"`
}

// Summary describes the scenario.
func (s *Scenario) Summary() Summary {
	_, p := buildPlant(s.root, 0)
	summary := Summary{
		Name: s.Name, Description: s.Description, Kind: s.Kind, Controller: s.Controller,
		Scan: tag.Seconds(s.Scan), Duration: tag.Seconds(s.Duration), Table: s.tags,
		Buttons: buttonNames(p), Actions: actionNames(p),
		Gauges:  namesOf(p.Gauges(), func(g plant.Gauge) string { return g.Name }),
		Hazards: []Hazard{},
	}
	for _, h := range p.Hazards() {
		summary.Hazards = append(summary.Hazards, Hazard(h.Harm))
	}
	return summary
}

func buttonNames(p *plant.Plant) []string {
	return namesOf(p.Buttons(), func(b *plant.Button) string { return b.Name })
}

func actionNames(p *plant.Plant) []string {
	return namesOf(p.Actions(), func(a plant.Action) string { return a.Name })
}

// Print writes the summary for a person.
func (s Summary) Print(w io.Writer) {
	fmt.Fprintln(w, strings.TrimSuffix(s.Name+": "+s.Description, ": "))
	fmt.Fprintf(w, "A %s plant, scanned every %s s for %s s. Controller: %s.\n", s.Kind, s.Scan, s.Duration, cmp.Or(s.Controller, "none"))
	list := func(title, separator string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(w, "\n%s:\n  %s\n", title, strings.Join(items, separator))
		}
	}
	list("Inputs", "\n  ", namesOf(s.Inputs, tag.Tag.String))
	list("Outputs", "\n  ", namesOf(s.Outputs, tag.Tag.String))
	list("Buttons", ", ", s.Buttons)
	list("Actions", ", ", s.Actions)
	list("Gauges", ", ", s.Gauges)
	list("Possible incidents", "\n  ", namesOf(s.Hazards, func(h Hazard) string { return h.Kind + " at " + h.Device + ": " + h.What }))
}
