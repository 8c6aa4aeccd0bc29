package monitor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// Model is how a sound plant behaves. Its times are in seconds.
type Model struct {
	Groups []Group
}

// Group is a set of devices that work together, and apart from all others.
type Group struct {
	Name string `json:"name"`

	// Silence is the longest time in which none of its signals changed, and
	// WokenBy the symbol whose change ended that time.
	Silence float64 `json:"silence"`
	WokenBy string  `json:"woken_by,omitempty"`

	// Transitions join the states of the devices' starting signals, which are
	// named with their device: PrtLDR-RET_ON.
	Transitions []Transition `json:"transitions"`

	Devices []Device `json:"devices"`
}

// Device is a set of signals that change one after another.
type Device struct {
	Name string `json:"name"`

	// Start is the signal that stands for the device in its group. It is
	// empty if no signal ever changed.
	Start string `json:"start,omitempty"`

	Signals     []Signal     `json:"signals"`
	Transitions []Transition `json:"transitions"`
}

// Signal is one bit of a device.
type Signal struct {
	Name   string `json:"name"`
	Symbol string `json:"symbol"` // its full name in a log
	Role   Role   `json:"role,omitempty"`
}

// Role says which side drives a signal. It is empty if the log does not say.
type Role string

// The roles.
const (
	Sensor   Role = "sensor"
	Actuator Role = "actuator"
)

// State is a signal's name and the value that it took: RET_ON or RET_OFF.
type State string

func stateOf(signal string, on bool) State {
	if on {
		return State(signal + "_ON")
	}
	return State(signal + "_OFF")
}

// groupState names a state of a device's starting signal within the group.
func groupState(device, signal string, on bool) State { return stateOf(device+"-"+signal, on) }

// Transition says that one state was followed by another.
type Transition struct {
	From State `json:"from"`
	To   State `json:"to"`
	Timing
}

// Timing is how often a transition was seen, and how long it took.
type Timing struct {
	// Times are the clusters of the times that it took, quickest first.
	Times []Cluster `json:"times"`

	// Irregular says that the times lie too thinly to rule out those between
	// the clusters, as when a machine waits for a person.
	Irregular bool `json:"irregular,omitempty"`

	// Leads says that the whole group stood still for the difference between
	// the clusters. Other transitions then only pass that difference on.
	Leads bool `json:"leads,omitempty"`

	// Accepted says that an operator added to it, so that its counts are no
	// sample of how often it happens.
	Accepted bool `json:"accepted,omitempty"`
}

// Cluster is a set of like times of one transition.
type Cluster struct {
	Count int     `json:"count"`
	Min   float64 `json:"min"`
	Mean  float64 `json:"mean"`
	Max   float64 `json:"max"`

	// Scatter is how far beyond Max a sound time may lie, judged by the tail
	// of those seen. It is kept only where it is large enough to matter.
	Scatter float64 `json:"scatter,omitempty"`
}

// Count returns how often the transition was seen.
func (t *Timing) Count() int {
	n := 0
	for _, c := range t.Times {
		n += c.Count
	}
	return n
}

func (t *Timing) quickest() Cluster { return t.Times[0] }
func (t *Timing) slowest() Cluster  { return t.Times[len(t.Times)-1] }

// nearest returns the index of the cluster that lies closest to a time.
func (t *Timing) nearest(seconds float64) int {
	i := 0
	for i+1 < len(t.Times) && seconds > (t.Times[i].Max+t.Times[i+1].Min)/2 {
		i++
	}
	return i
}

// visits returns how often each state was left.
func visits(transitions []Transition) map[State]int {
	n := make(map[State]int)
	for i := range transitions {
		n[transitions[i].From] += transitions[i].Count()
	}
	return n
}

func sortTransitions(transitions []Transition) {
	slices.SortFunc(transitions, func(a, b Transition) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
}

// group returns the group of that name.
func (m *Model) group(name string) (*Group, error) {
	if i := slices.IndexFunc(m.Groups, func(g Group) bool { return g.Name == name }); i >= 0 {
		return &m.Groups[i], nil
	}
	return nil, fmt.Errorf("the model has no group %q; it has %s", name, listed(m.Groups, func(g Group) string { return g.Name }))
}

// chain returns the transitions of a device, or for "" those of the group.
func (g *Group) chain(device string) (*[]Transition, error) {
	if device == "" {
		return &g.Transitions, nil
	}
	if i := slices.IndexFunc(g.Devices, func(d Device) bool { return d.Name == device }); i >= 0 {
		return &g.Devices[i].Transitions, nil
	}
	return nil, fmt.Errorf("group %s has no device %q; it has %s", g.Name, device, listed(g.Devices, func(d Device) string { return d.Name }))
}

// listed names the first few items for a message.
func listed[T any](items []T, name func(T) string) string {
	const most = 8
	var names []string
	for _, item := range items[:min(len(items), most)] {
		names = append(names, name(item))
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(items)-most)
	}
	return strings.Join(names, ", ")
}

// Size counts the parts of a model.
type Size struct {
	Groups      int `json:"groups"`
	Devices     int `json:"devices"`
	Signals     int `json:"signals"`
	Transitions int `json:"transitions"`

	// SeenOnce counts the transitions that were seen a single time. Where
	// there are many, a longer log would have shown more, and a sound plant
	// will raise alarms.
	SeenOnce int `json:"seen_once"`
}

// Size counts the model's parts.
func (m *Model) Size() Size {
	size := Size{Groups: len(m.Groups)}
	count := func(transitions []Transition) {
		size.Transitions += len(transitions)
		for i := range transitions {
			if transitions[i].Count() == 1 && !transitions[i].Accepted {
				size.SeenOnce++
			}
		}
	}
	for _, g := range m.Groups {
		size.Devices += len(g.Devices)
		count(g.Transitions)
		for _, d := range g.Devices {
			size.Signals += len(d.Signals)
			count(d.Transitions)
		}
	}
	return size
}

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// rounded returns a time in seconds, to the millisecond.
func rounded(d time.Duration) float64 {
	return float64(d.Round(time.Millisecond).Milliseconds()) / 1000
}
