package scenarios

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/recorder"
	"github.com/understudy-plc/understudy/tag"
)

// printedIncidents is how many incidents a person is shown.
const printedIncidents = 5

// Outcome is what a run did to the plant.
type Outcome struct {
	Scenario string      `json:"scenario"`
	Seed     uint64      `json:"seed"`
	Duration tag.Seconds `json:"duration"`
	Scans    int64       `json:"scans"`

	// Passed says that no condition is broken, and that there was no incident
	// of a kind that the scenario does not allow.
	Passed bool `json:"passed"`

	Faults        []string   `json:"faults"`
	Gauges        []Reading  `json:"gauges"` // at the end
	IncidentCount int        `json:"incident_count"`
	Incidents     []Incident `json:"incidents"` // the first [plant.MaxIncidents]
	Conditions    []Verdict  `json:"conditions"`

	// Unexpected counts the input changes for which the controller had no rule.
	Unexpected int `json:"unexpected_inputs"`

	// Recorder is set if the run had a recorder with a clock of its own.
	Recorder *recorder.Errors `json:"recorder,omitempty"`
}

// Reading is the value of a gauge.
type Reading struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Unit  string  `json:"unit,omitempty"`
}

// Incident is harm done to the plant.
type Incident struct {
	Time    tag.Seconds `json:"time"`
	Kind    string      `json:"kind"`
	Device  string      `json:"device"`
	What    string      `json:"what"`
	Allowed bool        `json:"allowed"`
}

// Outcome judges the run as if it ended now.
func (r *Rig) Outcome() Outcome {
	allowed := func(h plant.Harm) bool { return slices.Contains(r.scenario.allowed, h.Kind) }
	o := Outcome{
		Scenario: r.scenario.Name, Seed: r.seed, Duration: tag.Seconds(r.Now()), Scans: r.Scans(), Passed: true,
		Faults: namesOf(r.Faults(), plant.Fault.String), Gauges: []Reading{}, Incidents: []Incident{}, Conditions: []Verdict{},
	}
	for _, g := range r.Gauges() {
		// Rounded, as the last digits are only those of the arithmetic.
		o.Gauges = append(o.Gauges, Reading{g.Name, math.Round(g.Read()*1e6) / 1e6, g.Unit})
	}
	for _, h := range r.Hazards() {
		o.IncidentCount += h.Count()
		o.Passed = o.Passed && (h.Count() == 0 || allowed(h.Harm))
	}
	for _, i := range r.Incidents() {
		o.Incidents = append(o.Incidents, Incident{tag.Seconds(i.Time), i.Kind, i.Device, i.What, allowed(i.Harm)})
	}
	for _, w := range r.watches {
		o.Conditions = append(o.Conditions, w.verdict())
		o.Passed = o.Passed && w.status != Broken
	}
	return o
}

// Gauge returns the last reading of a gauge, or NaN if there is no such gauge.
func (o Outcome) Gauge(name string) float64 {
	if i := slices.IndexFunc(o.Gauges, func(g Reading) bool { return g.Name == name }); i >= 0 {
		return o.Gauges[i].Value
	}
	return math.NaN()
}

// Print writes the outcome for a person.
func (o Outcome) Print(w io.Writer) {
	fmt.Fprintf(w, "Ran %s for %s s (%d scans) with seed %d.\n", o.Scenario, o.Duration, o.Scans, o.Seed)
	if len(o.Faults) > 0 {
		fmt.Fprintf(w, "Faults: %s.\n", strings.Join(o.Faults, ", "))
	}
	if len(o.Gauges) > 0 {
		fmt.Fprintf(w, "At the end: %s.\n", o.readings())
	}
	if o.Recorder != nil {
		fmt.Fprintf(w, "Output changes that the recorder logged before their cause: %d; after it: %d.\n", o.Recorder.Early, o.Recorder.Late)
	}
	if o.Unexpected > 0 {
		fmt.Fprintf(w, "Input changes that the controller did not expect: %d.\n", o.Unexpected)
	}
	o.printIncidents(w)
	if len(o.Conditions) > 0 {
		fmt.Fprintln(w, "Conditions:")
	}
	for _, c := range o.Conditions {
		if c.Status == Broken {
			fmt.Fprintf(w, "  BROKEN    %s (line %d), at %s s\n", c.Name, c.Line, *c.Time)
		} else {
			fmt.Fprintf(w, "  %-8s  %s\n", c.Status, c.Name)
		}
	}
}

func (o Outcome) readings() string {
	return strings.Join(namesOf(o.Gauges, func(g Reading) string {
		value := strconv.FormatFloat(math.Round(g.Value*100)/100, 'f', -1, 64)
		return strings.TrimSpace(g.Name + " " + value + " " + g.Unit)
	}), ", ")
}

func (o Outcome) printIncidents(w io.Writer) {
	if o.IncidentCount == 0 {
		fmt.Fprintln(w, "No incidents.")
		return
	}
	fmt.Fprintf(w, "Incidents: %d\n", o.IncidentCount)
	shown := o.Incidents[:min(len(o.Incidents), printedIncidents)]
	for _, i := range shown {
		note := ""
		if i.Allowed {
			note = " (allowed)"
		}
		fmt.Fprintf(w, "  %10s s  %s at %s: %s%s\n", i.Time, i.Kind, i.Device, i.What, note)
	}
	if more := o.IncidentCount - len(shown); more > 0 {
		fmt.Fprintf(w, "  and %d more\n", more)
	}
}
