package splitminer

import (
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

type place struct{ producers, consumers []*transition }

type transition struct {
	name    string
	hidden  bool
	in, out []*place
}

// draft is a net that can be rewired. A transition without arcs is gone.
type draft struct {
	source, sink *place
	transitions  []*transition
}

func (d *draft) add(t *transition, in, out []*place) {
	d.transitions = append(d.transitions, t)
	t.wire(in, out)
}

func (d *draft) link(from, to *place) {
	d.add(&transition{hidden: true}, []*place{from}, []*place{to})
}

// wire replaces the arcs of a transition.
func (t *transition) wire(in, out []*place) {
	isT := func(u *transition) bool { return u == t }
	for _, p := range t.in {
		p.consumers = slices.DeleteFunc(p.consumers, isT)
	}
	for _, p := range t.out {
		p.producers = slices.DeleteFunc(p.producers, isT)
	}
	t.in, t.out = in, out
	for _, p := range in {
		p.consumers = append(p.consumers, t)
	}
	for _, p := range out {
		p.producers = append(p.producers, t)
	}
}

// translate makes each edge a place, each task and AND a transition, and each
// XOR a place between hidden transitions.
func translate(p *process) *petri.Net {
	places := map[*edge]*place{}
	placesOf := func(edges []*edge) (list []*place) {
		for _, e := range edges {
			if places[e] == nil {
				places[e] = &place{}
			}
			list = append(list, places[e])
		}
		return list
	}
	d := &draft{source: placesOf(p.nodes[start].out)[0], sink: placesOf(p.nodes[end].in)[0]}
	for _, n := range p.nodes[firstActivity:] {
		in, out := placesOf(n.in), placesOf(n.out)
		switch {
		case n.kind == xor:
			hub := &place{}
			for _, from := range in {
				d.link(from, hub)
			}
			for _, to := range out {
				d.link(hub, to)
			}
		case n.selfLoop:
			before, behind := &place{}, &place{}
			d.link(in[0], before)
			d.add(&transition{name: n.name}, []*place{before}, []*place{behind})
			d.link(behind, before)
			d.link(behind, out[0])
		default:
			d.add(&transition{name: n.name, hidden: n.kind == and}, in, out)
		}
	}
	for changed := true; changed; {
		changed = false
		for _, t := range d.transitions {
			if t.hidden && t.in != nil && (t.redundant() || t.fuseBackwards() || t.fuseForwards()) {
				t.wire(nil, nil)
				changed = true
			}
		}
	}
	return d.net()
}

// redundant reports whether a hidden transition does nothing, or the same as another.
func (t *transition) redundant() bool {
	return slices.Equal(t.in, t.out) || slices.ContainsFunc(t.in[0].consumers, func(u *transition) bool {
		return u != t && u.hidden && slices.Equal(u.in, t.in) && slices.Equal(u.out, t.out)
	})
}

// fuseBackwards lets those that feed a hidden transition do its work, if their
// token can go nowhere else.
func (t *transition) fuseBackwards() bool {
	p := t.in[0]
	if len(t.in) > 1 || len(p.consumers) > 1 || !fusible(p.producers, t, func(u *transition) []*place { return u.out }) {
		return false
	}
	for _, u := range slices.Clone(p.producers) {
		u.wire(u.in, substitute(u.out, p, t.out))
	}
	return true
}

// fuseForwards lets those that a hidden transition feeds do its work, if their
// token can come from nowhere else.
func (t *transition) fuseForwards() bool {
	p := t.out[0]
	if len(t.out) > 1 || len(p.producers) > 1 || !fusible(p.consumers, t, func(u *transition) []*place { return u.in }) {
		return false
	}
	for _, u := range slices.Clone(p.consumers) {
		u.wire(substitute(u.in, p, t.in), u.out)
	}
	return true
}

// fusible reports whether the neighbours can take over t's arcs on one side
// without doubling an arc or multiplying arcs. The source and the sink have no
// neighbours on their far side, and so stay.
func fusible(neighbours []*transition, t *transition, side func(*transition) []*place) bool {
	doubles := func(u *transition) bool {
		return slices.ContainsFunc(side(u), func(p *place) bool { return slices.Contains(side(t), p) })
	}
	return len(neighbours) > 0 && min(len(neighbours), len(side(t))) == 1 && !slices.ContainsFunc(neighbours, doubles)
}

func substitute(places []*place, old *place, with []*place) []*place {
	i := slices.Index(places, old)
	return slices.Concat(places[:i], with, places[i+1:])
}

// net numbers the places in the order of the activities, which is that of the
// first trace, with the sink last.
func (d *draft) net() *petri.Net {
	d.transitions = slices.DeleteFunc(d.transitions, func(t *transition) bool { return t.in == nil })
	numbers := map[*place]int{d.source: 0}
	for _, t := range d.transitions {
		for _, p := range slices.Concat(t.in, t.out) {
			if _, known := numbers[p]; !known && p != d.sink {
				numbers[p] = len(numbers)
			}
		}
	}
	if d.sink != d.source {
		numbers[d.sink] = len(numbers)
	}
	net := &petri.Net{Places: make([]petri.Place, len(numbers))}
	for i := range net.Places {
		net.Places[i].ID = fmt.Sprint("p", i)
	}
	net.Places[0].Initial, net.Places[len(numbers)-1].Final = 1, 1
	arcs := func(places []*place) (list []petri.Arc) {
		for _, p := range places {
			list = append(list, petri.Arc{Place: numbers[p], Weight: 1})
		}
		return list
	}
	for i, t := range d.transitions {
		net.Transitions = append(net.Transitions, petri.Transition{ID: fmt.Sprint("t", i), Name: t.name, Hidden: t.hidden, In: arcs(t.in), Out: arcs(t.out)})
	}
	return net
}
