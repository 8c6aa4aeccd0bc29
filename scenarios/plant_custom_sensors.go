package scenarios

import (
	"math"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/tag"
)

// sensor declares an input. With "scale" it is a transmitter, which reads a
// position or a level as an integer; otherwise it is a switch.
func (w *workshop) sensor(name, v yamldoc.Value) {
	v.Keys("cylinder", "drive", "belt", "vessel", "at", "sees", "above", "from", "to", "scale", "inverted")
	section, device := v.OneOf("cylinder", "drive", "belt", "vessel")
	mount := Mount{Tag: w.claim(name, "", "a sensor"), Section: section, Device: device.Text()}
	if v.Get("scale").Given() {
		v.Keys(section, "scale")
		read, scale := w.quantity(section, device), v.Get("scale").Number(1, -huge, huge)
		w.AddTransmitter(mount.Tag, func() tag.Value {
			return tag.Value(min(max(math.Round(read()*scale), math.MinInt16), math.MaxInt16))
		})
	} else {
		var closed func() bool
		closed, mount.At = w.contact(section, device, v)
		inverted := v.Get("inverted").Bool()
		w.AddSensor(mount.Tag, func() bool { return closed() != inverted })
	}
	w.layout.Sensors = append(w.layout.Sensors, mount)
}

// quantity returns what a transmitter on a device measures.
func (w *workshop) quantity(section string, device yamldoc.Value) func() float64 {
	switch section {
	case "cylinder":
		return w.cylinders.pick(section, device).Position
	case "drive":
		return w.drives.pick(section, device).Position
	case "vessel":
		return w.vessels.pick(section, device).Level
	}
	device.Failf(`a belt has nothing to measure with "scale"; measure its drive`)
	return nil
}

// contact returns a switch on a device, and where it sits.
func (w *workshop) contact(section string, device, v yamldoc.Value) (closed func() bool, at float64) {
	switch section {
	case "cylinder":
		v.Keys(section, "at", "inverted")
		c := w.cylinders.pick(section, device)
		if v.Need("at", "extended").Choice("end of a cylinder", ends) == 1 {
			return c.Extended, 1
		}
		return c.Retracted, 0
	case "vessel":
		v.Keys(section, "above", "inverted")
		if vessel := w.vessels.pick(section, device); vessel != nil {
			at = v.Need("above", "90").Number(0, 0, vessel.Spec().Capacity)
			return func() bool { return vessel.Level() >= at }, at
		}
	case "drive":
		return w.cam(device, v)
	case "belt":
		return w.eye(device, v)
	}
	return nil, 0
}

// cam is closed over a stretch of a drive's travel, which on a rotary drive
// may pass through 0.
func (w *workshop) cam(device, v yamldoc.Value) (closed func() bool, at float64) {
	v.Keys("drive", "from", "to", "inverted")
	d := w.drives.pick("drive", device)
	if d == nil {
		return nil, 0
	}
	if !v.Get("to").Given() {
		v.Need("from", "0.95")
	}
	least, most := travelOf(d.Length())
	from, to := v.Get("from").Number(least, least, most), v.Get("to").Number(most, least, most)
	if from <= to {
		return func() bool { return from <= d.Position() && d.Position() <= to }, (from + to) / 2
	}
	if !d.Rotary() {
		v.Failf(`"from" lies beyond "to"; swap them`)
	}
	return func() bool { return from <= d.Position() || d.Position() <= to }, 0
}

// eye sees the parts of some kinds, or of all, at a place on a belt.
func (w *workshop) eye(device, v yamldoc.Value) (closed func() bool, at float64) {
	v.Keys("belt", "at", "sees", "inverted")
	belt := w.belts.pick("belt", device)
	if belt == nil {
		return nil, 0
	}
	at = v.Need("at", "0.5").Number(0, 0, belt.Spec().Length)
	sees := v.Get("sees")
	kinds, seen := []yamldoc.Value{sees}, make([]bool, len(w.layout.PartKinds))
	if sees.IsList() {
		kinds = sees.List()
	}
	for _, kind := range kinds {
		if i := kind.Choice("kind of part", w.layout.PartKinds); i >= 0 {
			seen[i] = true
		}
	}
	all := !sees.Given()
	return func() bool {
		part, ok := belt.PartAt(at)
		return ok && (all || seen[part.Kind])
	}, at
}
