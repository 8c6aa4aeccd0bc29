// Package rungs turns a scan program into a ladder diagram.
//
// [Flatten] rewrites the statements as rungs, which have no IF and no CASE,
// and [Ladder.Draw] gives every contact, coil, block and wire its place.
//
// A ladder uses only what means the same in every editor: each block feeds a
// coil in its own rung, so it runs in its turn; no contact feeds a function's
// EN; and a value is stored on a condition through SEL.
package rungs

import "github.com/understudy-plc/understudy/controller/logic"

// Ladder is a program as rungs.
type Ladder struct {
	// Program writes the same outputs as the one flattened. It has that one's
	// slots and then the ladder's own relays, and a statement for each coil.
	Program *logic.Program

	rungs []rung
}

// rung is a network, and the coils or the variable that it feeds.
type rung struct {
	comment string
	source  node
	sinks   []sink
}

// CoilMode is what a coil does with the power that it gets.
type CoilMode uint8

// The modes.
const (
	Plain CoilMode = iota
	Set
	Reset
)

type sink struct {
	slot logic.Ref
	mode CoilMode
}

// node is a part of a network. It has one output, at its right.
type node interface{ isNode() }

type (
	contact struct {
		slot    logic.Ref
		negated bool
	}

	// series with no part is a wire.
	series []node

	parallel []node

	// box is a function, or a block if it has an instance. It starts a series,
	// and each of its inputs starts at the rail.
	box struct {
		kind, instance string
		inputs         []input
		outputs        []string  // the first is the one connected
		slot           logic.Ref // of a block's first output
	}

	// operand is a literal or a variable that feeds a box.
	operand struct{ text string }
)

type input struct {
	pin  string
	from node
}

func (contact) isNode()  {}
func (series) isNode()   {}
func (parallel) isNode() {}
func (box) isNode()      {}
func (operand) isNode()  {}
