// Package nettest makes small Petri nets for tests.
package nettest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller/petri"
)

// Parse builds a net from statements that are separated by semicolons:
//
//	a=2              place a starts with two tokens
//	a==1             and ends with one
//	a<=3             and holds at most three
//	t: 2*a !b > c    transition t takes two from a, if b is empty, and gives one to c
//
// A transition whose name starts with an underscore is hidden.
func Parse(text string) *petri.Net {
	net := &petri.Net{}
	for statement := range strings.SplitSeq(text, ";") {
		statement = strings.TrimSpace(statement)
		if name, arcs, ok := strings.Cut(statement, ":"); ok {
			t := petri.Transition{ID: name, Hidden: strings.HasPrefix(name, "_")}
			in, out, _ := strings.Cut(arcs, ">")
			for _, word := range strings.Fields(in) {
				if inhibitor, ok := strings.CutPrefix(word, "!"); ok {
					t.Inhibit = append(t.Inhibit, arc(net, inhibitor))
				} else {
					t.In = append(t.In, arc(net, word))
				}
			}
			for _, word := range strings.Fields(out) {
				t.Out = append(t.Out, arc(net, word))
			}
			net.Transitions = append(net.Transitions, t)
		} else if name, n, ok := strings.Cut(statement, "=="); ok {
			place(net, name).Final = number(n)
		} else if name, n, ok := strings.Cut(statement, "<="); ok {
			place(net, name).Capacity = number(n)
		} else if name, n, ok := strings.Cut(statement, "="); ok {
			place(net, name).Initial = number(n)
		}
	}
	return net
}

func place(net *petri.Net, name string) *petri.Place { return &net.Places[arc(net, name).Place] }

func arc(net *petri.Net, word string) petri.Arc {
	weight := 1
	if n, name, ok := strings.Cut(word, "*"); ok {
		weight, word = number(n), name
	}
	i := slices.IndexFunc(net.Places, func(p petri.Place) bool { return p.ID == word })
	if i < 0 {
		i, net.Places = len(net.Places), append(net.Places, petri.Place{ID: word})
	}
	return petri.Arc{Place: i, Weight: weight}
}

func number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		panic(err)
	}
	return n
}

// Random returns a net of up to five places p0, p1... and five transitions
// t0, t1..., now and then with a weight, a capacity or an inhibitor arc.
func Random(random *rand.Rand) *petri.Net {
	net := &petri.Net{}
	for i := range 2 + random.IntN(4) {
		p := petri.Place{ID: fmt.Sprint("p", i), Initial: random.IntN(3)}
		if random.IntN(8) == 0 {
			p.Capacity = 2 + random.IntN(2)
		}
		net.Places = append(net.Places, p)
	}
	arcs := func(n int) (list []petri.Arc) {
		for _, p := range random.Perm(len(net.Places))[:n] {
			list = append(list, petri.Arc{Place: p, Weight: 1 + random.IntN(8)/7})
		}
		return list
	}
	for i := range 2 + random.IntN(4) {
		net.Transitions = append(net.Transitions, petri.Transition{
			ID: fmt.Sprint("t", i), In: arcs(1 + random.IntN(4)/3), Out: arcs(1 + random.IntN(4)/3), Inhibit: arcs(random.IntN(8) / 7),
		})
	}
	return net
}
