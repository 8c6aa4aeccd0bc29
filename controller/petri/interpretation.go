package petri

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/tag"
)

const defaultScan = 20 * time.Millisecond

// ParseInterpretation reads the YAML that makes a net a controller, which
// docs/nets.md describes. The PNML file that it names lies relative to file, and
// is fetched with readFile, such as [os.ReadFile].
func ParseInterpretation(file string, text []byte, readFile func(path string) ([]byte, error)) (*Controller, error) {
	doc, err := yamldoc.Parse(file, text)
	if err != nil {
		return nil, err
	}
	source := doc.Need("net", "station.pnml")
	doc.Keys("net", "scan", "inputs", "outputs", "variables", "each_scan", "transitions", "places")
	pnml := strings.ReplaceAll(source.Text(), `\`, "/")
	if doc.Err() != nil {
		return nil, doc.Err()
	}
	if !filepath.IsAbs(pnml) {
		pnml = path.Join(path.Dir(filepath.ToSlash(file)), pnml)
	}
	structure, err := readFile(pnml)
	if err != nil {
		source.Failf("%w", err)
		return nil, doc.Err()
	}
	net, err := ParsePNML(pnml, structure)
	if err != nil {
		return nil, err
	}
	r := interpreter{
		Controller: &Controller{net: net, places: make([]actions, len(net.Places)), transitions: make([]firing, len(net.Transitions))},
		taken:      names{}, reserved: map[logic.Ref]string{},
	}
	r.declared.Name, _, _ = strings.Cut(filepath.Base(file), ".")
	r.read(doc)
	if doc.Err() != nil {
		return nil, doc.Err()
	}
	return r.Controller, nil
}

type interpreter struct {
	*Controller
	taken    names
	reserved map[logic.Ref]string // why a statement may not write a slot
}

// read takes all declarations before any text that may name them.
func (r interpreter) read(doc yamldoc.Value) {
	r.declared.Period = doc.Get("scan").Duration(defaultScan)
	r.declareTags(doc.Get("inputs"), tag.Input)
	if r.declareTags(doc.Need("outputs", "[motor AT %QX0.0]"), tag.Output); len(r.Tags().Outputs) == 0 {
		doc.Get("outputs").Failf("a controller needs an output, such as \"motor AT %%QX0.0\"")
	}
	for _, e := range doc.Get("variables").Entries() {
		r.declareVariable(e)
	}
	placeLabels, transitionLabels := r.net.Labels()
	places := byNode(doc.Get("places"), "place", placeLabels, func(p int) string { return r.net.Places[p].ID })
	for _, e := range places {
		r.readActions(&r.places[e.index], e.value)
	}
	for p, label := range placeLabels {
		marked := r.declared.Add(logic.Slot{
			Name: r.placeName(label), Type: logic.Bool, Comment: "is marked", Init: []int64{tag.Bool(r.net.Places[p].Initial > 0)},
		})
		r.places[p].marked, r.reserved[marked] = marked, "a place, which only firing changes"
	}

	r.eachScan = r.readCode(doc.Get("each_scan"))
	for _, e := range places {
		r.places[e.index].do = r.readCode(e.value.Get("do"))
	}
	for t := range r.transitions {
		r.transitions[t].when = logic.BoolConst(true)
	}
	for _, e := range byNode(doc.Get("transitions"), "transition", transitionLabels, func(t int) string { return r.net.Transitions[t].ID }) {
		r.readFiring(&r.transitions[e.index], e.value)
	}
}

// placeName gives way to a tag or a variable of the same name.
func (r interpreter) placeName(label string) string {
	if r.taken[strings.ToLower(tag.Identifier(label))] {
		label += "_marked"
	}
	return r.taken.fresh(label)
}

func (r interpreter) claim(at yamldoc.Value, name string) {
	key := strings.ToLower(tag.Identifier(name))
	if r.taken[key] {
		at.Failf("the name %q is already taken; names must differ in more than letter case", name)
	}
	r.taken[key] = true
}

// claimKey returns the name of a new variable or timer.
func (r interpreter) claimKey(key yamldoc.Value) string {
	name := key.Text()
	if legal := tag.Identifier(name); legal != name {
		key.Failf("%q cannot stand in an expression; call it %s", name, legal)
	}
	r.claim(key, name)
	return name
}

func (r interpreter) declareTags(list yamldoc.Value, area tag.Area) {
	addresses := map[tag.Address]string{}
	for _, item := range list.List() {
		t, err := tag.Parse(item.Text())
		table := tag.Table{Inputs: []tag.Tag{t}}
		if area == tag.Output {
			table = tag.Table{Outputs: table.Inputs}
		}
		if err == nil {
			err = table.Check()
		}
		if err != nil {
			item.Failf("%w", err)
		} else if other, used := addresses[t.Address]; used {
			item.Failf("%s is already the address of %q", t.Address, other)
		}
		addresses[t.Address] = t.Name
		r.claim(item, t.Name)
		if slot := r.declared.AddTags([]tag.Tag{t})[0]; area == tag.Input {
			r.reserved[slot] = "an input"
		}
	}
}

// declareVariable reads "count: INT := 3" or "pressed: R_TRIG".
func (r interpreter) declareVariable(e yamldoc.Entry) {
	name := r.claimKey(e.Key)
	typeName, initial, initialised := strings.Cut(strings.TrimSuffix(e.Value.Text(), ";"), ":=")
	typeName = strings.TrimSpace(typeName)
	if kind, ok := logic.KindNamed(typeName); ok && !initialised {
		r.declared.AddBlock(name, kind)
		return
	}
	t, ok := logic.TypeNamed(typeName)
	if !ok {
		e.Value.Failf("%q is not a type such as BOOL, \"INT := 3\" or TIME, nor a standard block such as R_TRIG", e.Value.Text())
	}
	slot := logic.Slot{Name: name, Type: t}
	if initialised {
		value, err := constant(initial, t)
		if err != nil {
			e.Value.Failf("%q is not a constant of type %v", strings.TrimSpace(initial), t)
		}
		slot.Init = []int64{value}
	}
	r.declared.Add(slot)
}

// constant evaluates an expression that names nothing.
func constant(text string, t logic.Type) (int64, error) {
	p := &logic.Program{Period: defaultScan}
	x, err := st.ParseExpr(p, text, t)
	if err != nil {
		return 0, err
	}
	result := p.Add(logic.Slot{Name: "result", Type: t})
	p.Body = []logic.Stmt{set(result, x)}
	m, err := logic.Compile(p)
	if err != nil {
		return 0, err
	}
	err = m.Scan(0, tag.Image{})
	return m.Get(result), err
}

// nodeEntry is what the file says of a place or a transition.
type nodeEntry struct {
	index int
	value yamldoc.Value
}

// byNode resolves keys that are labels, or else ids.
func byNode(mapping yamldoc.Value, thing string, labels []string, id func(int) string) (entries []nodeEntry) {
	byID, given := map[string]int{}, map[int]bool{}
	for i := range labels {
		byID[id(i)] = i
	}
	for _, e := range mapping.Entries() {
		i, isID := byID[e.Key.Text()]
		if !isID || slices.Contains(labels, e.Key.Text()) {
			if i = e.Key.Choice(thing, labels); i < 0 {
				continue
			}
		}
		if given[i] {
			e.Key.Failf("the %s %q is given twice", thing, labels[i])
		}
		given[i], entries = true, append(entries, nodeEntry{i, e.Value})
	}
	return entries
}

func (r interpreter) readActions(a *actions, outputs yamldoc.Value) {
	if v := outputs; v.IsMapping() {
		v.Keys("outputs", "timers", "do")
		for _, e := range v.Get("timers").Entries() {
			a.timers = append(a.timers, timer{r.declared.AddBlock(r.claimKey(e.Key), logic.TON), e.Value.Duration(0)})
		}
		if outputs = v.Get("outputs"); !outputs.Given() {
			return
		}
	}
	items := []yamldoc.Value{outputs}
	if outputs.IsList() {
		items = outputs.List()
	}
	slots, tags := r.declared.Located(tag.Output), r.Tags().Outputs
	for _, item := range items {
		switch i := item.Choice("output", tag.Names(tags)); {
		case i < 0:
		case !tags[i].IsBool():
			item.Failf("the output %q is a number; set it with \"do\"", tags[i].Name)
		default:
			a.outputs, r.reserved[slots[i]] = append(a.outputs, slots[i]), "an output that a place holds on"
		}
	}
}

func (r interpreter) readFiring(f *firing, condition yamldoc.Value) {
	if v := condition; v.IsMapping() {
		v.Keys("when", "after", "do")
		f.after, f.do = v.Get("after").Duration(0), r.readCode(v.Get("do"))
		if condition = v.Get("when"); !condition.Given() {
			return
		}
	}
	text := condition.Text()
	if condition.Err() != nil {
		return
	}
	var err error
	if f.when, err = st.ParseExpr(&r.declared, text, logic.Bool); err != nil {
		condition.Failf("in the condition %.60q: %w", oneLine(text), err)
	}
	if f.when != logic.BoolConst(true) {
		f.whenText = oneLine(text)
	}
}

func (r interpreter) readCode(v yamldoc.Value) code {
	text := v.Text()
	if text == "" || v.Err() != nil {
		return code{}
	}
	body, err := st.ParseStatements(&r.declared, text)
	if err != nil {
		v.Failf("in the statements %.60q: %w", oneLine(text), err)
	}
	logic.Walk(body, func(s logic.Stmt) {
		assign, _ := s.(logic.Assign)
		if slot, ok := assign.To.(logic.Ref); ok && r.reserved[slot] != "" {
			v.Failf("%q cannot be assigned to: it is %s", r.declared.Slots[slot].Name, r.reserved[slot])
		}
	})
	return code{oneLine(text), body}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
