package scenarios

import (
	"strings"
	"time"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

func init() { kinds["custom"] = buildCustom }

// maxDevices is the most entries in one section of a custom plant.
const maxDevices = 200

// workshop builds a plant that a file describes part by part.
type workshop struct {
	*plant.Plant
	taken   map[string]string // what each name of a tag or gauge stands for, by its lower case
	outputs map[string]*plant.Output
	layout  *Layout

	cylinders shelf[*plant.Cylinder]
	drives    shelf[*plant.Drive]
	vessels   shelf[*plant.Vessel]
	belts     shelf[*plant.Belt]
	sinks     shelf[plant.Sink]
}

// Layout is the device that a drawing of a custom plant looks for, with
// [plant.Find]. The rest is among the plant's devices and vessels.
type Layout struct {
	PartKinds []string // the name of each [plant.Part.Kind]
	Bins      []*plant.Bin
	Sensors   []Mount
}

// Mount says where the sensor of an input sits.
type Mount struct {
	Tag     string
	Section string  // "cylinder", "drive", "belt" or "vessel"
	Device  string  // its name
	At      float64 // the position or level at which it answers
}

// Step implements [plant.Device]. A layout does not move.
func (*Layout) Step(time.Duration) {}

// shelf holds the things of one kind, by name.
type shelf[T any] struct {
	names  []string
	things []T
}

func (s *shelf[T]) put(name string, thing T) {
	s.names, s.things = append(s.names, name), append(s.things, thing)
}

// pick returns the thing that v names, or the zero value if v is missing or wrong.
func (s *shelf[T]) pick(kind string, v yamldoc.Value) (thing T) {
	if i := v.Choice(kind, s.names); i >= 0 {
		return s.things[i]
	}
	return thing
}

func buildCustom(v yamldoc.Value, seed uint64) *plant.Plant {
	v.Keys("kind", "buttons", "lamps", "cylinders", "drives", "parts", "bins", "belts", "vessels", "pipes", "sensors")
	w := &workshop{Plant: plant.New(seed), taken: map[string]string{}, outputs: map[string]*plant.Output{}, layout: &Layout{}}
	w.Add(w.layout)
	each(v.Get("buttons"), w.button)
	each(v.Get("cylinders"), w.cylinder)
	each(v.Get("drives"), w.drive)
	w.conveyors(v)
	each(v.Get("vessels"), w.vessel)
	each(v.Get("pipes"), w.pipe)
	each(v.Get("sensors"), w.sensor)
	each(v.Get("lamps"), func(name, v yamldoc.Value) {
		v.Keys()
		w.AddLamp(w.claim(name, "", "a lamp"))
	})
	if tags := w.Tags(); len(tags.Inputs) == 0 || len(tags.Outputs) == 0 {
		v.Failf("the plant needs at least one sensor or button, and one output; \"understudy scenarios sorting -o .\" writes an example")
	}
	return w.Plant
}

// each visits the named things of a section, up to the first mistake. Things
// that need no settings may be given as a list of names.
func each(section yamldoc.Value, visit func(name, v yamldoc.Value)) {
	var entries []yamldoc.Entry
	if section.IsList() {
		for _, item := range section.List() {
			if item.IsMapping() {
				item.Failf(`give each thing here as "name: {settings}", without the "- "`)
			}
			entries = append(entries, yamldoc.Entry{Key: item, Value: item.Get(item.Text())})
		}
	} else {
		entries = section.Entries()
	}
	if len(entries) > maxDevices {
		section.Failf("there are more entries here than the limit of %d", maxDevices)
	}
	for _, e := range entries {
		if checkName(e.Key); section.Err() != nil {
			return
		}
		visit(e.Key, e.Value)
	}
}

// checkName insists on a name that a program and a condition can use.
func checkName(v yamldoc.Value) {
	const longest = 64
	switch name := v.Text(); {
	case strings.Contains(name, "%"):
		v.Failf("%q is not a plain name; give a tag's address under \"addresses\", at the top of the file", name)
	case len(name) > longest:
		v.Failf("a name can be at most %d characters long", longest)
	case tag.Identifier(name) != name:
		v.Failf("%q cannot be a name in a program; use one such as %q", name, tag.Identifier(name))
	}
}

// claim reserves the name of a tag or a gauge: the text of v, and a suffix.
func (w *workshop) claim(v yamldoc.Value, suffix, what string) string {
	checkName(v)
	name := v.Text() + suffix
	if other, ok := w.taken[strings.ToLower(name)]; ok {
		v.Failf("%q would name both %s and %s; rename one", name, other, what)
	}
	w.taken[strings.ToLower(name)] = what
	return name
}

// output returns the output that v names, or nil if v is missing. Its first
// use declares it, and several devices may share it.
func (w *workshop) output(v yamldoc.Value) *plant.Output {
	if !v.Given() {
		return nil
	}
	key := strings.ToLower(v.Text())
	if w.outputs[key] == nil {
		w.outputs[key] = w.AddActuator(w.claim(v, "", "an output"))
	}
	return w.outputs[key]
}

// pair returns the outputs that drive a device one way and the other.
func (w *workshop) pair(v yamldoc.Value, one, other string) (a, b *plant.Output) {
	if !v.Get(other).Given() {
		v.Need(one, "the_output_that_drives_it")
	}
	if a, b = w.output(v.Get(one)), w.output(v.Get(other)); a == b {
		v.Failf("%q and %q are the same output; leave one out, or give each its own", one, other)
	}
	return a, b
}

func (w *workshop) button(name, v yamldoc.Value) {
	v.Keys("normally_closed", "latching")
	w.AddButton(plant.ButtonSpec{
		Name: w.claim(name, "", "a button"), NormallyClosed: v.Get("normally_closed").Bool(), Latching: v.Get("latching").Bool(),
	})
}

func (w *workshop) cylinder(name, v yamldoc.Value) {
	v.Keys("extend", "retract", "latching", "travel", "return", "starts", "spread", "jitter")
	spec := plant.CylinderSpec{Name: name.Text(), Latching: v.Get("latching").Bool()}
	spec.Extend, spec.Retract = w.pair(v, "extend", "retract")
	spec.Travel, spec.Return = v.Need("travel", "500ms").Duration(0), v.Get("return").Duration(0)
	if spec.Extended = spec.Extend == nil; v.Get("starts").Given() {
		spec.Extended = v.Get("starts").Choice("end of a cylinder", ends) == 1
	}
	if spec.Latching && (spec.Extend == nil || spec.Retract == nil) {
		v.Get("latching").Failf(`a latching valve has two coils; give both "extend" and "retract"`)
	}
	readVariation(v, &spec.Spread, &spec.Jitter)
	c := w.AddCylinder(spec)
	w.cylinders.put(spec.Name, c)
	w.AddGauge(w.claim(name, "_position", "a cylinder's gauge"), "", c.Position)
}

// ends are a cylinder's positions 0 and 1.
var ends = []string{"retracted", "extended"}

func (w *workshop) drive(name, v yamldoc.Value) {
	v.Keys("forward", "reverse", "speed", "length", "rotary", "starts", "spread")
	spec := plant.DriveSpec{
		Name: name.Text(), Speed: v.Need("speed", "0.2").Number(1, tiny, huge), Spread: v.Get("spread").Number(0, 0, maxSpread),
		Length: v.Get("length").Number(0, tiny, huge), Rotary: v.Get("rotary").Bool(),
	}
	if spec.Rotary {
		v.Need("length", "360")
	}
	spec.Forward, spec.Reverse = w.pair(v, "forward", "reverse")
	least, most := travelOf(spec.Length)
	spec.Start = v.Get("starts").Number(0, least, most)
	d := w.AddDrive(spec)
	w.drives.put(spec.Name, d)
	w.AddGauge(w.claim(name, "_position", "a drive's gauge"), "", d.Position)
}

// travelOf returns the positions that a drive of that length can take.
func travelOf(length float64) (least, most float64) {
	if length == 0 {
		return -huge, huge
	}
	return 0, length
}

func (w *workshop) vessel(name, v yamldoc.Value) {
	v.Keys("capacity", "level", "unit")
	spec := plant.VesselSpec{Name: name.Text(), Unit: v.Get("unit").Text(), Capacity: v.Need("capacity", "100").Number(1, tiny, huge)}
	spec.Level = v.Get("level").Number(0, 0, spec.Capacity)
	vessel := w.AddVessel(spec)
	w.vessels.put(spec.Name, vessel)
	w.AddGauge(w.claim(name, "_level", "a vessel's gauge"), spec.Unit, vessel.Level)
}

func (w *workshop) pipe(name, v yamldoc.Value) {
	v.Keys("from", "to", "valve", "rate", "noise", "leak")
	spec := plant.PipeSpec{
		Name: name.Text(), From: w.vessels.pick("vessel", v.Get("from")), To: w.vessels.pick("vessel", v.Get("to")),
		Valve: w.output(v.Get("valve")), Rate: v.Need("rate", "5").Number(1, tiny, huge),
		Noise: v.Get("noise").Number(0, 0, huge), Leak: v.Get("leak").Number(0, 0, huge),
	}
	if spec.From == spec.To {
		v.Failf(`a pipe leads "from" a vessel, "to" one, or from one to another`)
	}
	w.AddPipe(spec)
}
