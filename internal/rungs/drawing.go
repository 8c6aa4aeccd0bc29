package rungs

import (
	"image"

	"github.com/understudy-plc/understudy/controller/logic"
)

// Drawing is a ladder laid out, in the pixels of OpenPLC Editor.
type Drawing struct {
	Size image.Point

	// Elements are in running order, each after those that feed it.
	Elements []Element
}

// Shape is what an element is.
type Shape uint8

// The shapes.
const (
	Comment Shape = iota
	LeftRail
	RightRail
	Contact
	Coil
	Box
	Source // a literal or a variable that is read
	Target // a variable that is written
)

// Element is one thing in a drawing.
type Element struct {
	Shape  Shape
	Bounds image.Rectangle
	Rung   int // counted from 0

	// Text is a comment, a variable, a literal or a box's type.
	Text string

	// Slot is the variable of a contact, a coil or a target, or a block's
	// first output. Otherwise it is negative.
	Slot logic.Ref

	Negated  bool     // of a contact
	Mode     CoilMode // of a coil
	Instance string   // of a block

	Inputs, Outputs []Terminal
}

// Terminal is where wires meet an element.
type Terminal struct {
	Pin   string // of a box
	At    image.Point
	Wires []Wire // into an input
}

// Wire leads to an input from an element's output.
type Wire struct {
	From int    // an index in [Drawing.Elements]
	Pin  string // of a box
	Path []image.Point
}

// Sizes of text, which is set in a 12 pixel font.
const (
	CharWidth  = 8
	LineHeight = 16
)
