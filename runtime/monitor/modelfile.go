package monitor

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	fileFormat = 1
	fileKind   = "monitor"

	maxSeconds  = 1e9 // keeps sums of times within a Duration
	maxCount    = 1 << 40
	maxOutcomes = 255 // of a choice, and so the clusters of a transition
)

// Write writes the model as indented JSON, with a line for each signal and
// each transition.
func (m *Model) Write(w io.Writer) error {
	out := &modelWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprintf(out, "{\n  \"format\": %d,\n  \"kind\": %q,\n", fileFormat, fileKind)
	writeList(out, "  ", "groups", m.Groups, func(g Group) {
		const indent = "      "
		fmt.Fprintf(out, "{\n%s\"name\": %s,\n", indent, out.encode(g.Name))
		fmt.Fprintf(out, "%s\"silence\": %s,\n", indent, out.encode(g.Silence))
		fmt.Fprintf(out, "%s\"woken_by\": %s,\n", indent, out.encode(g.WokenBy))
		writeLines(out, indent, "transitions", g.Transitions)
		fmt.Fprint(out, ",\n")
		writeList(out, indent, "devices", g.Devices, out.device)
		fmt.Fprint(out, "\n    }")
	})
	fmt.Fprint(out, "\n}\n")
	return errors.Join(out.err, out.Flush())
}

// modelWriter keeps the first error for the end, as its Writer does.
type modelWriter struct {
	*bufio.Writer
	err error
}

func (w *modelWriter) encode(value any) []byte {
	text, err := json.Marshal(value)
	if w.err == nil {
		w.err = err
	}
	return text
}

func (w *modelWriter) device(d Device) {
	const indent = "          "
	fmt.Fprintf(w, "{\n%s\"name\": %s,\n", indent, w.encode(d.Name))
	fmt.Fprintf(w, "%s\"start\": %s,\n", indent, w.encode(d.Start))
	writeLines(w, indent, "signals", d.Signals)
	fmt.Fprint(w, ",\n")
	writeLines(w, indent, "transitions", d.Transitions)
	fmt.Fprint(w, "\n        }")
}

func writeLines[T any](w *modelWriter, indent, key string, items []T) {
	writeList(w, indent, key, items, func(item T) { fmt.Fprintf(w, "%s", w.encode(item)) })
}

func writeList[T any](w *modelWriter, indent, key string, items []T, write func(T)) {
	fmt.Fprintf(w, "%s%q: [", indent, key)
	for i, item := range items {
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprint(w, "\n", indent, "  ")
		write(item)
	}
	if len(items) > 0 {
		fmt.Fprint(w, "\n", indent)
	}
	fmt.Fprint(w, "]")
}

// ReadModel reads what [Model.Write] wrote, a group at a time. The name is
// for messages.
func ReadModel(r io.Reader, name string) (*Model, error) {
	in := json.NewDecoder(r)
	in.DisallowUnknownFields()
	m, err := decodeModel(in)
	if err == nil {
		err = m.validate()
	}
	if _, broken := errors.AsType[*json.SyntaxError](err); broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the model is damaged or cut short after byte %d: %w", in.InputOffset(), err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return m, nil
}

var errNotModel = errors.New("this is not a monitor's model; make one with \"understudy monitor learn\"")

func decodeModel(in *json.Decoder) (*Model, error) {
	if open, err := in.Token(); err != nil || open != json.Delim('{') {
		return nil, errNotModel
	}
	var (
		m      Model
		format int
		kind   string
	)
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return nil, err
		}
		switch key {
		case "format":
			if err = in.Decode(&format); format > fileFormat {
				err = fmt.Errorf("the model has format %d, and this release reads up to %d; use a newer release", format, fileFormat)
			}
		case "kind":
			err = in.Decode(&kind)
		case "groups":
			m.Groups, err = decodeGroups(in)
		default:
			err = errNotModel
		}
		if err != nil {
			return nil, err
		}
	}
	if _, err := in.Token(); err != nil {
		return nil, err
	}
	if format < 1 || kind != fileKind {
		return nil, errNotModel
	}
	return &m, nil
}

func decodeGroups(in *json.Decoder) ([]Group, error) {
	if open, err := in.Token(); err != nil || open != json.Delim('[') {
		return nil, errors.Join(errors.New("\"groups\" is not a list"), err)
	}
	var groups []Group
	states := make(map[State]State)
	for in.More() {
		var g Group
		if err := in.Decode(&g); err != nil {
			return nil, fmt.Errorf("group %d: %w", len(groups)+1, err)
		}
		g.compact(states)
		groups = append(groups, g)
	}
	_, err := in.Token()
	return groups, err
}

// compact frees the room that decoding left spare, and has equal states share
// their text.
func (g *Group) compact(states map[State]State) {
	shared := func(s State) State {
		if _, met := states[s]; !met {
			states[s] = s
		}
		return states[s]
	}
	tidy := func(transitions []Transition) []Transition {
		for i, t := range transitions {
			transitions[i].From, transitions[i].To = shared(t.From), shared(t.To)
		}
		return slices.Clone(transitions)
	}
	g.Transitions = tidy(g.Transitions)
	for i := range g.Devices {
		d := &g.Devices[i]
		d.Signals, d.Transitions = slices.Clone(d.Signals), tidy(d.Transitions)
	}
}

// validate reports the first thing in the model that a checker cannot follow.
func (m *Model) validate() error {
	if len(m.Groups) == 0 {
		return errors.New("the model has no groups")
	}
	names, symbols := make(map[string]bool), make(map[string]bool)
	for i := range m.Groups {
		g := &m.Groups[i]
		if err := errors.Join(claim(names, "group", g.Name), g.validate(symbols)); err != nil {
			return fmt.Errorf("group %q: %w", g.Name, err)
		}
	}
	return nil
}

func (g *Group) validate(symbols map[string]bool) error {
	if !(g.Silence >= 0 && g.Silence <= maxSeconds) {
		return fmt.Errorf("a silence of %g s is out of range", g.Silence)
	}
	if len(g.Devices) == 0 {
		return errors.New("it has no devices")
	}
	names, starts := make(map[string]bool), make(map[State]bool)
	for _, d := range g.Devices {
		if err := errors.Join(claim(names, "device", d.Name), d.validate(symbols)); err != nil {
			return fmt.Errorf("device %q: %w", d.Name, err)
		}
		if d.Start != "" {
			starts[groupState(d.Name, d.Start, false)], starts[groupState(d.Name, d.Start, true)] = true, true
		}
	}
	return validateChain(g.Transitions, starts)
}

func (d *Device) validate(symbols map[string]bool) error {
	if len(d.Signals) == 0 {
		return errors.New("it has no signals")
	}
	names, states := make(map[string]bool, len(d.Signals)), make(map[State]bool, 2*len(d.Signals))
	for _, s := range d.Signals {
		if err := errors.Join(claim(names, "signal", s.Name), claim(symbols, "symbol", s.Symbol)); err != nil {
			return err
		}
		if s.Role != "" && s.Role != Sensor && s.Role != Actuator {
			return fmt.Errorf("signal %q has the role %q, not %q or %q", s.Name, s.Role, Sensor, Actuator)
		}
		states[stateOf(s.Name, false)], states[stateOf(s.Name, true)] = true, true
	}
	if d.Start != "" && !names[d.Start] {
		return fmt.Errorf("the starting signal %q is not one of its signals", d.Start)
	}
	return validateChain(d.Transitions, states)
}

func validateChain(transitions []Transition, states map[State]bool) error {
	for _, t := range transitions {
		if !states[t.From] || !states[t.To] {
			return fmt.Errorf("the transition %s -> %s names a state that it does not have", t.From, t.To)
		}
		if len(t.Times) == 0 || len(t.Times) > maxOutcomes {
			return fmt.Errorf("the transition %s -> %s needs 1 to %d clusters of times", t.From, t.To, maxOutcomes)
		}
		floor := 0.0
		for _, c := range t.Times {
			inOrder := floor <= c.Min && c.Min <= c.Mean && c.Mean <= c.Max
			if !inOrder || c.Count < 1 || int64(c.Count) > maxCount || c.Scatter < 0 || c.Max+c.Scatter > maxSeconds {
				return fmt.Errorf("the times of %s -> %s need a count above 0, and min, mean and max in rising order", t.From, t.To)
			}
			floor = c.Max
		}
	}
	return nil
}

// claim adds a name to those taken.
func claim(taken map[string]bool, what, name string) error {
	switch {
	case name == "":
		return fmt.Errorf("a %s has no name", what)
	case taken[name]:
		return fmt.Errorf("the %s %q is there twice", what, name)
	}
	taken[name] = true
	return nil
}
