package synth

import (
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/tag"
)

// Correction is a row whose outputs a candidate does not take as recorded.
type Correction struct {
	Place
	Outputs []string

	// Late says that the row still has the old values of those outputs.
	// Otherwise it has their new values before their cause.
	Late bool
}

// Mended returns a copy of each log with the candidate's corrections made.
// Rows that then change nothing are dropped.
func (c Candidate) Mended() []*tag.Recording {
	logs := make([]*tag.Recording, len(c.graph.logs))
	for i, src := range c.graph.logs {
		logs[i] = src.Slice(0, 0)
	}
	for i, s := range c.graph.steps {
		src, log := c.graph.logs[s.log], logs[s.log]
		for k := s.first; k < s.end; k++ {
			row := src.Rows[k]
			row.Image = row.Clone()
			src.out.unpack(c.reading[i], row.Out)
			bounds := k == 0 || k == len(src.Rows)-1 || row.AfterGap || src.Rows[k+1].AfterGap
			if bounds || !row.Equal(log.Rows[len(log.Rows)-1].Image) {
				log.Rows = append(log.Rows, row)
			}
		}
	}
	return logs
}

// corrections returns the rows that differ from a reading.
func (g *graph) corrections(r reading) (errors, lags []Correction) {
	for i, s := range g.steps {
		src := g.logs[s.log]
		for k := s.first; k < s.end; k++ {
			out := src.out.pack(src.Rows[k].Out)
			if out == r[i] || k > s.first && out == src.out.pack(src.Rows[k-1].Out) {
				continue
			}
			c := Correction{Place: g.place(s.log, k), Outputs: (out ^ r[i]).names(g.tags.Outputs), Late: k < s.settled}
			if c.Late {
				lags = append(lags, c)
				continue
			}
			c.Late = k == s.settled && out == g.before(r, i)
			errors = append(errors, c)
		}
	}
	return errors, lags
}

// candidate turns coloured modules into a machine with guards.
func (g *graph) candidate(r reading, modules []module, names []string, minimal bool) Candidate {
	c := Candidate{Machine: &fsm.Machine{Table: g.tags, Scan: g.logs[0].Period, Minimal: minimal}, graph: g, reading: r}
	c.Errors, c.Lags = g.corrections(r)
	for i, m := range modules {
		c.Machine.Modules = append(c.Machine.Modules, fsm.Module{
			Name: names[i], Outputs: m.outputs.names(g.tags.Outputs), States: g.states(m, r),
		})
	}
	return c
}

// behaviour is what a state was seen to do.
type behaviour struct {
	name  string
	entry entry
	// met includes the inputs that the state was entered with, even if they
	// never lasted: it is safer to wait on them than to pass through.
	met   map[situation]bool
	exits []*exit
}

// observe returns the module's states by their colours, and in the order in
// which the logs first visit them. It passes over the steps to skip, if any.
func (g *graph) observe(m module, r reading, skip func(step int) bool) (byColour map[stateID]*behaviour, ordered []*behaviour) {
	byColour = map[stateID]*behaviour{}
	state := func(colour stateID) *behaviour {
		if byColour[colour] == nil {
			byColour[colour] = &behaviour{name: fmt.Sprintf("S%d", len(ordered)), met: map[situation]bool{}}
			ordered = append(ordered, byColour[colour])
		}
		return byColour[colour]
	}
	for i, s := range g.steps {
		if skip != nil && skip(i) {
			continue
		}
		from, to, in := state(m.from[i]), state(m.to[i]), s.in&m.inputs
		before := g.before(r, i)
		from.met[situation{before, in, false}], to.met[situation{r[i], in, before != r[i]}] = true, true
		if from == to {
			continue
		}
		to.entry = to.entry.join(entering(before, r[i], m.outputs))
		at := slices.IndexFunc(from.exits, func(e *exit) bool { return e.to == m.to[i] })
		if at < 0 {
			at, from.exits = len(from.exits), append(from.exits, &exit{to: m.to[i], amid: map[word]bool{}})
		}
		e := from.exits[at]
		e.amid[before] = true
		if e.taken++; !slices.Contains(e.inputs, in) {
			e.inputs = append(e.inputs, in)
		}
		if s.start == follows {
			for j := range (s.in ^ g.steps[i-1].in).each() {
				e.fresh[j]++
			}
		}
	}
	return byColour, ordered
}

func (g *graph) states(m module, r reading) (states []fsm.State) {
	byColour, ordered := g.observe(m, r, nil)
	for _, b := range ordered {
		state := fsm.State{Name: b.name, Set: b.entry.rose.names(g.tags.Outputs), Reset: b.entry.fell.names(g.tags.Outputs)}
		shrinkGuards(b.exits, b.met, m.inputs)
		for _, e := range b.exits {
			t := fsm.Transition{To: byColour[e.to].name, Seen: e.taken}
			for _, c := range e.guard {
				t.When = append(t.When, fsm.Term{On: c.value.names(g.tags.Inputs), Off: (c.care &^ c.value).names(g.tags.Inputs)})
			}
			state.Transitions = append(state.Transitions, t)
		}
		states = append(states, state)
	}
	return states
}
