package petri

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Limits on a net.
const (
	MaxNodes  = 20_000        // places and transitions together
	MaxTokens = 1_000_000_000 // in an initial marking, a weight or a capacity
)

// Net is a place/transition net.
type Net struct {
	Name        string       `json:"name,omitempty"`
	Places      []Place      `json:"places"`
	Transitions []Transition `json:"transitions"`
}

// Place holds tokens.
type Place struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`

	Initial  int `json:"initial,omitempty"`  // tokens at the start
	Final    int `json:"final,omitempty"`    // tokens at the proper end, if the net has one
	Capacity int `json:"capacity,omitempty"` // the most that it may hold; 0 is no limit
}

// Transition moves tokens. Each list names a place at most once.
type Transition struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`

	// Hidden says that the transition stands for no activity of a log.
	Hidden bool `json:"hidden,omitempty"`

	In  []Arc `json:"in,omitempty"`
	Out []Arc `json:"out,omitempty"`

	// Inhibit lists places that must hold fewer tokens than the arc's weight.
	Inhibit []Arc `json:"inhibit,omitempty"`
}

// Arc joins a transition to the place with that index.
type Arc struct {
	Place  int `json:"place"`
	Weight int `json:"weight"`
}

// Marking gives the tokens of each place.
type Marking []int

// Initial returns the initial marking.
func (n *Net) Initial() Marking {
	m := make(Marking, len(n.Places))
	for i, p := range n.Places {
		m[i] = p.Initial
	}
	return m
}

// Final returns the marking in which a run ends properly, or nil if the net is
// meant to run for ever.
func (n *Net) Final() Marking {
	m := make(Marking, len(n.Places))
	for i, p := range n.Places {
		m[i] = p.Final
	}
	if !slices.ContainsFunc(m, func(tokens int) bool { return tokens > 0 }) {
		return nil
	}
	return m
}

// Enabled reports whether transition t may fire in m. A capacity limits what a
// place holds after the firing.
func (n *Net) Enabled(m Marking, t int) bool {
	tr := &n.Transitions[t]
	for _, a := range tr.In {
		if m[a.Place] < a.Weight {
			return false
		}
	}
	for _, a := range tr.Inhibit {
		if m[a.Place] >= a.Weight {
			return false
		}
	}
	for _, a := range tr.Out {
		if c := n.Places[a.Place].Capacity; c > 0 && m[a.Place]-weight(tr.In, a.Place)+a.Weight > c {
			return false
		}
	}
	return true
}

// Fire moves the tokens of an enabled transition.
func (n *Net) Fire(m Marking, t int) {
	for _, a := range n.Transitions[t].In {
		m[a.Place] -= a.Weight
	}
	for _, a := range n.Transitions[t].Out {
		m[a.Place] += a.Weight
	}
}

// Effect returns the transition's column of the incidence matrix without its
// zeros: how many tokens each place gains, in the order of the places.
func (t Transition) Effect() []Arc {
	var effect []Arc
	for _, a := range t.Out {
		if gain := a.Weight - weight(t.In, a.Place); gain != 0 {
			effect = append(effect, Arc{a.Place, gain})
		}
	}
	for _, a := range t.In {
		if weight(t.Out, a.Place) == 0 {
			effect = append(effect, Arc{a.Place, -a.Weight})
		}
	}
	slices.SortFunc(effect, func(a, b Arc) int { return a.Place - b.Place })
	return effect
}

// Matrix returns a row for each place and a column for each transition, filled
// from the arcs that pick chooses. [Transition.Effect] gives the incidence matrix.
func (n *Net) Matrix(pick func(Transition) []Arc) [][]int {
	rows := make([][]int, len(n.Places))
	for p := range rows {
		rows[p] = make([]int, len(n.Transitions))
	}
	for t, tr := range n.Transitions {
		for _, a := range pick(tr) {
			rows[a.Place][t] = a.Weight
		}
	}
	return rows
}

func weight(arcs []Arc, place int) int {
	for _, a := range arcs {
		if a.Place == place {
			return a.Weight
		}
	}
	return 0
}

// Labels returns what to call each place and each transition: its name, or its
// id if it has none. A name that several share is followed by the id.
func (n *Net) Labels() (places, transitions []string) {
	return labels(n.Places, func(p Place) (string, string) { return p.Name, p.ID }),
		labels(n.Transitions, func(t Transition) (string, string) { return t.Name, t.ID })
}

func labels[Node any](nodes []Node, names func(Node) (name, id string)) []string {
	list, uses := make([]string, len(nodes)), map[string]int{}
	for i, node := range nodes {
		list[i] = cmp.Or(names(node))
		uses[list[i]]++
	}
	for i, node := range nodes {
		if name, id := names(node); uses[list[i]] > 1 && name != "" && name != id {
			list[i] += " (" + id + ")"
		}
	}
	return list
}

// Format lists the marked places, as in "idle, 3*free".
func (n *Net) Format(m Marking) string {
	places, _ := n.Labels()
	var marked []Arc
	for p, tokens := range m {
		if tokens > 0 {
			marked = append(marked, Arc{p, tokens})
		}
	}
	return cmp.Or(formatArcs(marked, places), "no tokens")
}

func formatArcs(arcs []Arc, places []string) string {
	parts := make([]string, len(arcs))
	for i, a := range arcs {
		if parts[i] = places[a.Place]; a.Weight != 1 {
			parts[i] = fmt.Sprintf("%d*%s", a.Weight, parts[i])
		}
	}
	return strings.Join(parts, ", ")
}

// Check reports the first thing that makes the net unusable.
func (n *Net) Check() error {
	if len(n.Places) == 0 {
		return errors.New("the net has no places")
	}
	if nodes := len(n.Places) + len(n.Transitions); nodes > MaxNodes {
		return fmt.Errorf("the net has %d places and transitions; the limit is %d", nodes, MaxNodes)
	}
	ids := map[string]bool{"": true}
	claim := func(id string) error {
		if ids[id] {
			return fmt.Errorf("the id %q is empty or used twice", id)
		}
		ids[id] = true
		return nil
	}
	for _, p := range n.Places {
		if err := cmp.Or(claim(p.ID), p.check()); err != nil {
			return err
		}
	}
	for _, t := range n.Transitions {
		if err := cmp.Or(claim(t.ID), n.checkArcs(t.ID, t.In), n.checkArcs(t.ID, t.Out), n.checkArcs(t.ID, t.Inhibit)); err != nil {
			return err
		}
	}
	return nil
}

func (p Place) check() error {
	switch {
	case min(p.Initial, p.Final, p.Capacity) < 0 || max(p.Initial, p.Final, p.Capacity) > MaxTokens:
		return fmt.Errorf("place %q has a number of tokens outside 0 to %d", p.ID, MaxTokens)
	case p.Capacity > 0 && p.Initial > p.Capacity:
		return fmt.Errorf("place %q starts with %d tokens, above its capacity of %d", p.ID, p.Initial, p.Capacity)
	}
	return nil
}

func (n *Net) checkArcs(transition string, arcs []Arc) error {
	seen := make(map[int]bool, len(arcs))
	for _, a := range arcs {
		switch {
		case a.Place < 0 || a.Place >= len(n.Places) || seen[a.Place]:
			return fmt.Errorf("transition %q has a second arc to place %d, or there is no such place", transition, a.Place)
		case a.Weight < 1 || a.Weight > MaxTokens:
			return fmt.Errorf("transition %q has an arc whose weight is outside 1 to %d", transition, MaxTokens)
		}
		seen[a.Place] = true
	}
	return nil
}
