package circuit

// Lit is the output of a node, or its negation.
type Lit int32

// The constants.
const (
	False Lit = iota
	True
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its node.
func (l Lit) Negated() bool { return l&1 == 1 }

// Node returns the index of l's node. A node comes after all that it reads.
func (l Lit) Node() int { return int(l >> 1) }

// IsConst reports whether l is True or False.
func (l Lit) IsConst() bool { return l <= True }

// Kind says what a node computes.
type Kind uint8

// The kinds of node. Test and Product pass A on unchanged: they mark the
// places at which a checker may do well to cut the circuit.
const (
	Zero    Kind = iota // the constant False
	Gate                // A and B
	Leaf                // bit B of the variable numbered A
	Test                // A, the outcome of comparing integers
	Product             // A, bit B of a product or a quotient of two unknowns
)

// Node is an element of a circuit.
type Node struct {
	Kind Kind
	A, B Lit
}

// Circuit is a growing set of nodes.
type Circuit struct {
	Nodes  []Node
	shared map[Node]Lit
	widths []int // of the variables
}

// New returns a circuit that holds the constants alone.
func New() *Circuit { return &Circuit{Nodes: []Node{{Kind: Zero}}, shared: map[Node]Lit{}} }

func (c *Circuit) add(n Node) Lit {
	l, ok := c.shared[n]
	if !ok {
		l = Lit(2 * len(c.Nodes))
		c.Nodes = append(c.Nodes, n)
		c.shared[n] = l
	}
	return l
}

// Variable returns the bits of a new unknown, lowest first.
func (c *Circuit) Variable(width int) []Lit {
	bits := make([]Lit, width)
	for i := range bits {
		bits[i] = c.add(Node{Leaf, Lit(len(c.widths)), Lit(i)})
	}
	c.widths = append(c.widths, width)
	return bits
}

// Width returns the number of bits of the variable that a leaf belongs to.
func (c *Circuit) Width(leaf Node) int { return c.widths[leaf.A] }

func (c *Circuit) mark(kind Kind, l Lit, bit int) Lit {
	if c.Nodes[l.Node()].Kind != Gate {
		return l
	}
	return c.add(Node{kind, l &^ 1, Lit(bit)}) | l&1
}

// And returns a and b.
func (c *Circuit) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	// Only the later node can read the earlier one.
	if n := c.Nodes[b.Node()]; n.Kind == Gate {
		contradicts := n.A == a.Not() || n.B == a.Not()
		switch {
		case contradicts && b.Negated():
			return a
		case contradicts:
			return False
		case n.A == a && b.Negated():
			return c.And(a, n.B.Not())
		case n.B == a && b.Negated():
			return c.And(a, n.A.Not())
		case n.A == a || n.B == a:
			return b
		}
	}
	return c.add(Node{Gate, a, b})
}

// Or returns a or b.
func (c *Circuit) Or(a, b Lit) Lit { return c.And(a.Not(), b.Not()).Not() }

// Xor returns whether a and b differ.
func (c *Circuit) Xor(a, b Lit) Lit {
	x, y := min(a, b)&^1, max(a, b)&^1
	return c.If(x, y.Not(), y) ^ (a^b)&1
}

// If returns a where cond holds, and b elsewhere.
func (c *Circuit) If(cond, a, b Lit) Lit {
	if a == b {
		return a
	}
	return c.Or(c.And(cond, a), c.And(cond.Not(), b))
}

// Walk calls visit once for each node that l reads and that seen does not
// hold, a node before those that it reads, and adds it to seen. It goes no
// further than a node for which visit returns false.
func (c *Circuit) Walk(l Lit, seen map[int]bool, visit func(node int) bool) {
	i := l.Node()
	if l.IsConst() || seen[i] {
		return
	}
	seen[i] = true
	if n := c.Nodes[i]; visit(i) && n.Kind != Leaf {
		c.Walk(n.A, seen, visit)
		if n.Kind == Gate {
			c.Walk(n.B, seen, visit)
		}
	}
}
