package encode

import (
	"github.com/understudy-plc/understudy/verify/internal/circuit"
)

// Register is a cell whose value can change from scan to scan.
type Register struct {
	Cell       Cell
	Bits, Next []circuit.Lit
	Init       int64 // the bits at power-up
	Scale      int64 // what the lowest bit is worth
	Signed     bool

	// Counts says that the register is a timer or a counter.
	Counts bool
	// Tick is what a scan adds to the bits while it runs as a clock, or 0.
	Tick int64
}

// Change returns bit i of the next value, negated if it is set at power-up.
func (r *Register) Change(i int) circuit.Lit { return r.Next[i] ^ circuit.Lit(r.Init>>i&1) }

// System is a scan of the programs.
type System struct {
	*circuit.Circuit
	Inputs    [][]circuit.Lit
	Registers []*Register

	// Assumed holds in the scans that the question is about, and Runs in those
	// of them that no fault stops.
	Assumed, Runs circuit.Lit

	encoder  *Encoder
	after    []value
	owners   map[circuit.Lit]*Register     // by variable
	operands map[circuit.Lit][]circuit.Lit // of the variables that stand for real arithmetic
}

// Merges maps a register's cell to that of an earlier register of the same
// width, whose bits are read in its place, or to [Fixed]. Bits that differ at
// power-up are read negated.
type Merges map[Cell]Cell

// Owner returns the register that a leaf is read from, or nil.
func (s *System) Owner(leaf circuit.Node) *Register { return s.owners[leaf.A] }

// Hold is a stretch of a run: scans in a row that read the same inputs.
type Hold struct {
	Inputs []int64
	Scans  int64
}

// Claim says that two cells are equal after every scan.
type Claim struct {
	A, B     Cell // B may be Fixed, which reads as zero
	Opposite bool // the cells are Booleans, and claimed to differ
}

// Broken returns the condition that a scan breaks the claim.
func (s *System) Broken(c Claim) circuit.Lit {
	other := number(0)
	if c.B != Fixed {
		other = s.after[c.B]
	}
	x, y, _ := align(s.Circuit, s.after[c.A], other)
	differ := s.Equal(x, y).Not()
	if c.Opposite {
		differ = differ.Not()
	}
	if s.encoder.IsStatus(c.A) {
		return s.And(s.Assumed, differ)
	}
	return s.And(s.Runs, differ)
}

// Cone returns the registers on which the literals depend, nearest first.
func (s *System) Cone(lits ...circuit.Lit) []*Register {
	var cone []*Register
	queue := append([]circuit.Lit{s.Runs}, lits...)
	nodes, variables := map[int]bool{}, map[circuit.Lit]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		s.Walk(queue[0], nodes, func(i int) bool {
			if n := s.Nodes[i]; n.Kind == circuit.Leaf && !variables[n.A] {
				variables[n.A] = true
				queue = append(queue, s.operands[n.A]...)
				if r := s.Owner(n); r != nil {
					cone = append(cone, r)
					queue = append(queue, r.Next...)
				}
			}
			return true
		})
	}
	return cone
}

// Approximates reports whether some real arithmetic is left unknown.
func (s *System) Approximates() bool { return len(s.operands) > 0 }
