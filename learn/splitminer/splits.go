package splitminer

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// item is some of a node's successors under one gateway, or one of them alone.
type item struct {
	top    *node
	cover  *big.Int // the successors under it
	future *big.Int // the other successors that are concurrent with them
}

func (it item) all() *big.Int { return new(big.Int).Or(it.cover, it.future) }

type splitter struct {
	*process
	shared map[string]*node // gateways by their kind and successors
}

// addSplits gives each node with several successors a tree of gateways.
func addSplits(g *follows) *process {
	s := splitter{&process{}, map[string]*node{}}
	for i, name := range g.names {
		if n := s.add(terminal); i >= firstActivity {
			n.kind, n.name, n.selfLoop = task, name, g.selfLoop[i]
		}
	}
	for from, successors := range g.successors() {
		var items []item
		for _, a := range successors {
			it := item{s.nodes[a], new(big.Int).SetBit(new(big.Int), a, 1), new(big.Int)}
			for _, b := range successors {
				if g.concurrent[pair{a, b}] {
					it.future.SetBit(it.future, b, 1)
				}
			}
			items = append(items, it)
		}
		for len(items) > 1 {
			items = s.mergeSome(items)
		}
		if len(items) == 1 {
			connect(s.nodes[from], items[0].top)
		}
	}
	return s.process
}

// mergeSome puts some items under a gateway: those with equal futures exclude
// each other, and those whose cover and future make up the same set are concurrent.
func (s splitter) mergeSome(items []item) []item {
	if group := equalBy(items, func(it item) *big.Int { return it.future }); group != nil {
		return s.merge(items, group, xor, (*big.Int).Or)
	}
	if group := equalBy(items, item.all); group != nil {
		return s.merge(items, group, and, (*big.Int).And)
	}
	return s.merge(items, closest(items), and, (*big.Int).Or)
}

// equalBy returns the positions of the first several items with the same key.
func equalBy(items []item, key func(item) *big.Int) []int {
	groups, keys := map[string][]int{}, make([]string, len(items))
	for i, it := range items {
		keys[i] = string(key(it).Bytes())
		groups[keys[i]] = append(groups[keys[i]], i)
	}
	for _, k := range keys {
		if len(groups[k]) > 1 {
			return groups[k]
		}
	}
	return nil
}

// closest returns the two items whose covers and futures differ the least.
func closest(items []item) (two []int) {
	least := 0
	for i, a := range items {
		for j, b := range items[:i] {
			differing := 0
			for _, word := range new(big.Int).Xor(a.all(), b.all()).Bits() {
				differing += bits.OnesCount(uint(word))
			}
			if two == nil || differing < least {
				two, least = []int{j, i}, differing
			}
		}
	}
	return two
}

func (s splitter) merge(items []item, group []int, k kind, futures func(z, x, y *big.Int) *big.Int) []item {
	merged := item{cover: new(big.Int), future: new(big.Int).Set(items[group[0]].future)}
	var below []int
	var rest []item
	for i, it := range items {
		if !slices.Contains(group, i) {
			rest = append(rest, it)
			continue
		}
		below = append(below, it.top.id)
		merged.cover.Or(merged.cover, it.cover)
		futures(merged.future, merged.future, it.future)
	}
	merged.future.AndNot(merged.future, merged.cover)

	slices.Sort(below)
	key := fmt.Sprint(k, below)
	if s.shared[key] == nil {
		s.shared[key] = s.add(k)
		for _, id := range below {
			connect(s.shared[key], s.nodes[id])
		}
	}
	merged.top = s.shared[key]
	return append(rest, merged)
}
