package netcheck

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/understudy-plc/understudy/controller/petri"
)

// omega stands for as many tokens as one likes.
const omega = 1 << 60

// coverGraph is the coverability graph of Karp and Miller.
type coverGraph struct {
	markings []petri.Marking
	parents  []int
	next     [][]int32
	fired    []bool
}

// cover builds the graph, or returns nil once it has compared ten places for
// each marking of the limit. A place with a capacity or an inhibitor arc is
// counted exactly, which keeps the graph true to the net, though it may then be
// endless.
func cover(ctx context.Context, net *petri.Net, limit int) *coverGraph {
	g := &coverGraph{markings: []petri.Marking{net.Initial()}, parents: []int{-1}, fired: make([]bool, len(net.Transitions))}
	exact := restrained(net)
	numbers := map[string]int32{keyOf(g.markings[0]): 0}
	work := 0
	for i := 0; i < len(g.markings); i++ {
		g.next = append(g.next, nil)
		for t := range net.Transitions {
			if work++; work/10 > limit || ctx.Err() != nil {
				return nil
			}
			if !net.Enabled(g.markings[i], t) {
				continue
			}
			g.fired[t] = true
			m := slices.Clone(g.markings[i])
			net.Fire(m, t)
			for earlier := i; earlier >= 0; earlier = g.parents[earlier] {
				accelerate(m, g.markings[earlier], exact)
				work += len(m)
			}
			key := keyOf(m)
			if _, known := numbers[key]; !known {
				numbers[key] = int32(len(g.markings))
				g.markings, g.parents = append(g.markings, m), append(g.parents, i)
			}
			g.next[i] = append(g.next[i], numbers[key])
		}
	}
	return g
}

// accelerate sets to omega each place on which m has grown, if it covers earlier.
func accelerate(m, earlier petri.Marking, exact []bool) {
	covers := true
	for p := range m {
		if earlier[p] == omega {
			m[p] = omega // whatever the firing took or gave
		}
		covers = covers && (m[p] == earlier[p] || m[p] > earlier[p] && !exact[p])
	}
	for p := 0; covers && p < len(m); p++ {
		if m[p] > earlier[p] {
			m[p] = omega
		}
	}
}

func keyOf(m petri.Marking) string {
	var key []byte
	for _, tokens := range m {
		key = binary.AppendUvarint(key, uint64(tokens))
	}
	return string(key)
}

func (g *coverGraph) unbounded() (places []int) {
	for p := range g.markings[0] {
		if slices.ContainsFunc(g.markings, func(m petri.Marking) bool { return m[p] == omega }) {
			places = append(places, p)
		}
	}
	return places
}
