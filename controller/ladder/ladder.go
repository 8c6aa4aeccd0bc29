package ladder

import (
	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/internal/lower"
	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

// Order is the order in which a diagram's coils and outputs run. Builds of one
// editor differ in it, and the file does not say which was meant.
type Order uint8

// The orders.
const (
	Position Order = iota // top to bottom, then left to right
	Document              // as the XML lists them
)

// Options adjust how a project is read. The zero value is the default.
type Options struct {
	Order Order

	// Warn, if set, is told of what is doubtful but no error, such as rungs
	// whose effect depends on the order.
	Warn func(message string)
}

// Read reads a project. Its name serves in messages.
func Read(name string, data []byte, opts Options) (controller.Controller, error) {
	text, err := syntax.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return lower.Project(func() *syntax.Project { return readProject(parseXML(name, text), opts.Order) }, opts.Warn)
}
