package plant

import (
	"fmt"
	"time"
)

// MaxIncidents is how many incidents a plant keeps. Later ones are only counted.
const MaxIncidents = 100

// Harm is something that must not happen to a plant.
type Harm struct {
	Kind   string // one word, such as "overflow" or "collision"
	Device string
	What   string // a sentence for the user, without its full stop
}

// Incident is harm done at a certain time.
type Incident struct {
	Time time.Duration
	Harm
}

func (i Incident) String() string {
	return fmt.Sprintf("%.3f s: %s at %s: %s", i.Time.Seconds(), i.Kind, i.Device, i.What)
}

// Hazard records each time that one harm is done.
type Hazard struct {
	Harm
	plant   *Plant
	count   int
	present bool
}

// AddHazard declares a harm that can come to the plant.
func (p *Plant) AddHazard(kind, device, what string) *Hazard {
	h := &Hazard{Harm: Harm{kind, device, what}, plant: p}
	p.hazards = append(p.hazards, h)
	return h
}

// Strike records an incident.
func (h *Hazard) Strike() {
	h.count++
	if p := h.plant; len(p.incidents) < MaxIncidents {
		p.incidents = append(p.incidents, Incident{p.now, h.Harm})
	}
}

// Set says whether a lasting harm is present. Each spell is one incident.
func (h *Hazard) Set(present bool) {
	if present && !h.present {
		h.Strike()
	}
	h.present = present
}

// Present reports whether a lasting harm is being done.
func (h *Hazard) Present() bool { return h.present }

// Count returns how often the harm was done.
func (h *Hazard) Count() int { return h.count }

// Hazards returns everything that can go wrong, with its count.
func (p *Plant) Hazards() []*Hazard { return p.hazards }

// Incidents returns the first [MaxIncidents] incidents, oldest first.
func (p *Plant) Incidents() []Incident { return p.incidents }
