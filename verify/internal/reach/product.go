package reach

import (
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/bdd"
)

// clusterSize is the number of nodes up to which relations are conjoined ahead
// of their use.
const clusterSize = 400

// product is a conjunction of relations that is never built. It is applied a
// factor at a time, and each variable is quantified after its last use.
type product struct {
	factors []bdd.Node
	last    []bdd.Node // for each factor, the variables that end with it
}

// newProduct plans to quantify the variables in drop, of which the sets to
// which it is applied may hold those in given.
func (s *space) newProduct(relations []bdd.Node, given, drop []int) product {
	var p product
	size := 0
	for _, f := range s.schedule(relations, given, drop) {
		_, own := s.Support(f)
		if n := len(p.factors) - 1; n >= 0 && size+own < clusterSize {
			both := s.And(p.factors[n], f)
			if _, size = s.Support(both); size < clusterSize {
				p.factors[n] = both
				continue
			}
		}
		p.factors, size = append(p.factors, f), own
	}
	if len(p.factors) == 0 {
		p.factors = []bdd.Node{bdd.True}
	}
	lastUse := map[int]int{}
	for i, f := range p.factors {
		vars, _ := s.Support(s.Keep(f))
		for _, v := range vars {
			lastUse[v] = i
		}
	}
	ends := make([][]int, len(p.factors))
	for _, v := range drop {
		ends[lastUse[v]] = append(ends[lastUse[v]], v)
	}
	for _, vars := range ends {
		p.last = append(p.last, s.Keep(s.Set(vars)))
	}
	return p
}

// schedule orders relations greedily, so that few variables are alive at once.
func (s *space) schedule(relations []bdd.Node, given, drop []int) []bdd.Node {
	supports, uses := map[bdd.Node][]int{}, map[int]int{}
	var left, ordered []bdd.Node
	for _, f := range relations {
		if _, again := supports[f]; !again && f != bdd.True {
			supports[f], _ = s.Support(f)
			left = append(left, f)
			for _, v := range supports[f] {
				uses[v]++
			}
		}
	}
	alive, dropped := setOf(given), setOf(drop)
	gain := func(f bdd.Node) (n int) {
		for _, v := range supports[f] {
			if uses[v] == 1 && dropped[v] {
				n++
			}
			if !alive[v] {
				n--
			}
		}
		return n
	}
	for len(left) > 0 {
		best, most := 0, gain(left[0])
		for i, f := range left {
			if n := gain(f); n > most {
				best, most = i, n
			}
		}
		for _, v := range supports[left[best]] {
			uses[v]--
			alive[v] = true
		}
		ordered = append(ordered, left[best])
		left = slices.Delete(left, best, best+1)
	}
	return ordered
}

func setOf(vars []int) map[int]bool {
	set := make(map[int]bool, len(vars))
	for _, v := range vars {
		set[v] = true
	}
	return set
}

func (s *space) apply(p product, set bdd.Node) bdd.Node {
	for i, f := range p.factors {
		set = s.AndExists(set, f, p.last[i])
	}
	return set
}

// conjoin is like apply, but quantifies nothing.
func (s *space) conjoin(p product, set bdd.Node) bdd.Node {
	for _, f := range p.factors {
		set = s.And(set, f)
	}
	return set
}
