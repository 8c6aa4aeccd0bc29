package splitminer

import "slices"

// kind is what a node of a process is. A gateway either splits or joins.
type kind uint8

const (
	terminal kind = iota // start or end
	task
	xor
	and
	or // a join whose kind is not yet decided
)

type node struct {
	id       int // its place in process.nodes
	kind     kind
	name     string
	selfLoop bool
	in, out  []*edge
}

type edge struct{ from, to *node }

// process is a graph of tasks and gateways. Its first nodes are those of the
// directly-follows graph.
type process struct{ nodes []*node }

func (p *process) add(k kind) *node {
	p.nodes = append(p.nodes, &node{id: len(p.nodes), kind: k})
	return p.nodes[len(p.nodes)-1]
}

func connect(from, to *node) {
	e := &edge{from, to}
	from.out, to.in = append(from.out, e), append(to.in, e)
}

// gather leads edges that enter one node into a new gateway before that node.
func (p *process) gather(k kind, edges ...*edge) *node {
	gateway, target := p.add(k), edges[0].to
	gateway.in = slices.Clone(edges)
	for _, e := range gateway.in {
		e.to = gateway
	}
	target.in = slices.DeleteFunc(target.in, func(e *edge) bool { return e.to != target })
	connect(gateway, target)
	return gateway
}

// direction gives the neighbours of a node on one side.
type direction func(*node) []*node

func forwards(n *node) (next []*node) {
	for _, e := range n.out {
		next = append(next, e.to)
	}
	return next
}

func backwards(n *node) (previous []*node) {
	for _, e := range n.in {
		previous = append(previous, e.from)
	}
	return previous
}

// within keeps to the nodes that pass a test.
func (d direction) within(allowed func(*node) bool) direction {
	return func(n *node) []*node {
		return slices.DeleteFunc(d(n), func(m *node) bool { return !allowed(m) })
	}
}

// postorder lists the nodes reached from root, each after all that a depth-first
// search reaches from it.
func postorder(root *node, next direction) (order []*node) {
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		seen[n] = true
		for _, m := range next(n) {
			if !seen[m] {
				visit(m)
			}
		}
		order = append(order, n)
	}
	visit(root)
	return order
}

// ranks numbers the nodes from 1.
func ranks(order []*node) map[*node]int {
	rank := make(map[*node]int, len(order))
	for i, n := range order {
		rank[n] = i + 1
	}
	return rank
}

// dominators returns, for each node but root, the last node that every path
// from root to it passes (Cooper, Harvey and Kennedy, 2001).
func dominators(root *node, next, previous direction) map[*node]*node {
	order := postorder(root, next)
	rank, idom := ranks(order), map[*node]*node{root: root}
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(order[:len(order)-1]) {
			var common *node
			for _, m := range previous(n) {
				if idom[m] == nil {
					continue
				}
				for common != nil && common != m {
					if rank[common] < rank[m] {
						common = idom[common]
					} else {
						m = idom[m]
					}
				}
				common = m
			}
			changed = changed || idom[n] != common
			idom[n] = common
		}
	}
	delete(idom, root)
	return idom
}
