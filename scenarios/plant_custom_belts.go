package scenarios

import (
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
)

// Limits on conveyors.
const (
	maxPartsOnBelt = 1000
	maxPartKinds   = 16
)

// endStop is the word for a belt that ends at a stop.
const endStop = "stop"

// conveyors builds the bins and the belts. A belt may lead to one that the file
// gives later, so the belts are joined once all are there.
func (w *workshop) conveyors(v yamldoc.Value) {
	shares := w.partKinds(v.Get("parts"))
	w.sinks.put(endStop, plant.EndStop{})
	each(v.Get("bins"), w.bin)
	each(v.Get("belts"), func(name, v yamldoc.Value) { w.belt(name, v, shares) })
	each(v.Get("belts"), func(name, v yamldoc.Value) { w.equip(w.belts.pick("belt", name), v) })
}

// partKinds names the kinds of part, and returns the running total of their shares.
func (w *workshop) partKinds(section yamldoc.Value) (shares []float64) {
	total := 0.0
	each(section, func(name, share yamldoc.Value) {
		total += share.Number(1, 0, huge)
		w.layout.PartKinds, shares = append(w.layout.PartKinds, name.Text()), append(shares, total)
	})
	switch {
	case len(shares) == 0:
		w.layout.PartKinds = []string{"part"}
		return []float64{1}
	case len(shares) > maxPartKinds:
		section.Failf("there are more kinds of part than the limit of %d", maxPartKinds)
	case total == 0:
		section.Failf("give at least one kind of part a share above 0")
	}
	return shares
}

func (w *workshop) sink(name yamldoc.Value, sink plant.Sink) {
	if strings.EqualFold(name.Text(), endStop) {
		name.Failf("%q is the word for a belt's end stop; choose another name", endStop)
	}
	w.sinks.put(name.Text(), sink)
}

func (w *workshop) bin(name, v yamldoc.Value) {
	v.Keys()
	kinds := w.layout.PartKinds
	bin := &plant.Bin{Name: name.Text(), Counts: make([]int, len(kinds))}
	w.sink(name, bin)
	w.layout.Bins = append(w.layout.Bins, bin)
	w.AddCounter(w.claim(name, "_parts", "a bin's gauge"), &bin.Total)
	if len(kinds) > 1 {
		for i, kind := range kinds {
			w.AddCounter(w.claim(name, "_"+kind, "a bin's gauge"), &bin.Counts[i])
		}
	}
}

func (w *workshop) belt(name, v yamldoc.Value, shares []float64) {
	v.Keys("drive", "length", "part_length", "into", "pushers", "gates")
	spec := plant.BeltSpec{Name: name.Text(), Drive: w.drives.pick("drive", v.Need("drive", "motor"))}
	spec.Length = v.Need("length", "2").Number(1, tiny, huge)
	spec.PartLength = v.Need("part_length", "0.05").Number(spec.Length, spec.Length/maxPartsOnBelt, spec.Length)
	belt := w.AddBelt(spec)
	w.belts.put(spec.Name, belt)
	w.sink(name, belt)
	w.AddGauge(w.claim(name, "_parts", "a belt's gauge"), "", func() float64 { return float64(len(belt.Parts())) })

	chance := w.Rand("parts of " + spec.Name)
	w.AddAction("feed_"+spec.Name, func() {
		drawn := chance.Float64() * shares[len(shares)-1]
		belt.Accept(max(0, slices.IndexFunc(shares, func(total float64) bool { return drawn < total })))
	})
	if kinds := w.layout.PartKinds; len(kinds) > 1 {
		for i, kind := range kinds {
			w.AddAction("feed_"+spec.Name+"_"+kind, func() { belt.Accept(i) })
		}
	}
}

// equip gives a belt its end, its pushers and its gates.
func (w *workshop) equip(belt *plant.Belt, v yamldoc.Value) {
	spec := belt.Spec()
	if end := w.sinks.pick("bin or belt", v.Get("into")); end == plant.Sink(belt) {
		v.Get("into").Failf("a belt cannot lead into itself; make a loop of two belts")
	} else if end != nil {
		belt.LeadTo(end)
	}
	each(v.Get("gates"), func(name, v yamldoc.Value) {
		v.Keys("at")
		belt.AddGate(w.cylinders.pick("cylinder", name), v.Need("at", "0.5").Number(0, spec.PartLength, spec.Length))
	})
	each(v.Get("pushers"), func(name, v yamldoc.Value) {
		v.Keys("at", "width", "into")
		cylinder := w.cylinders.pick("cylinder", name)
		at := v.Need("at", "0.5").Number(0, 0, spec.Length)
		width := v.Get("width").Number(spec.PartLength, tiny, spec.Length)
		into := w.sinks.pick("bin or belt", v.Need("into", "a_bin"))
		if into == plant.Sink(belt) || into == (plant.EndStop{}) {
			v.Get("into").Failf("a pusher needs a bin or another belt to push into")
		}
		if v.Err() == nil {
			belt.AddPusher(cylinder, at, width, into)
		}
	})
}
