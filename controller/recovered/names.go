package recovered

import (
	"fmt"
	"strings"
)

// names gives each block and sequence a short name that no tag has.
type names struct {
	taken    map[string]bool
	counts   map[string]int
	blocks   map[string]string
	sequence string // the name of the latest sequence
}

func newNames(p *Program) *names {
	n := &names{taken: map[string]bool{}, counts: map[string]int{}, blocks: map[string]string{}}
	for _, t := range p.Table.All() {
		n.taken[strings.ToLower(t.Name)] = true
	}
	return n
}

// numbered returns the next free name of T1, T2 and so on.
func (n *names) numbered(prefix string) string {
	for {
		n.counts[prefix]++
		if name := fmt.Sprint(prefix, n.counts[prefix]); n.take(name) {
			return name
		}
	}
}

// like returns the wanted name, with a number if it is taken.
func (n *names) like(wanted string) string {
	if n.take(wanted) {
		return wanted
	}
	return n.numbered(wanted + "_")
}

func (n *names) take(name string) bool {
	name = strings.ToLower(name)
	free := !n.taken[name]
	n.taken[name] = true
	return free
}

func (n *names) beginSequence() { n.sequence = n.like("step") }

// key identifies x's memory in the whole program: step 2 of one sequence is
// not step 2 of another.
func (n *names) key(x Expr) string {
	if x.contains(Step) {
		return n.sequence + x.key()
	}
	return x.key()
}

// block returns the name of a block, and whether it is new.
func (n *names) block(x Expr) (name string, fresh bool) {
	key := n.key(x)
	if name, ok := n.blocks[key]; ok {
		return name, false
	}
	prefix := "T"
	switch x.Op {
	case Latch:
		prefix = "M"
	case Shift:
		prefix = "S"
	case Count:
		prefix = "C"
	}
	n.blocks[key] = n.numbered(prefix)
	return n.blocks[key], true
}

// nameBlocks names the blocks of a rung, inner ones first, and returns the new
// ones. Printing and lowering both do so, and so agree on every name.
func (n *names) nameBlocks(r Rung) []Expr {
	if r.Sequence != nil {
		n.beginSequence()
	}
	var blocks []Expr
	for _, condition := range r.conditions() {
		condition.walk(func(x Expr) {
			if x.Op.IsBlock() {
				if _, fresh := n.block(x); fresh {
					blocks = append(blocks, x)
				}
			}
		})
	}
	return blocks
}
