// Package controller says what every controller can do, whether it was read
// from an editor's project or learned from a log.
//
// Its subpackages hold the forms that a controller takes. All but the net with
// a neural predictor lower to [logic.Program]. Package load opens any of them.
package controller

import (
	"io"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Controller is a control program at rest.
type Controller interface {
	Tags() tag.Table

	// Period is the time from one scan to the next.
	Period() time.Duration

	// Describe writes the controller for a person to read.
	Describe(w io.Writer) error

	// Lower returns the controller as a scan program with the same tags, or
	// an error that says why it has none.
	Lower() (*logic.Program, error)

	// Start returns a new instance at power-up.
	Start() (Instance, error)
}

// Instance is a running controller.
type Instance interface {
	// Scan reads image.In and writes all of image.Out, both in the order of
	// the controller's tags. Time rises from call to call.
	Scan(now time.Duration, image tag.Image) error
}

// Drawer is a controller with a diagram of its own, such as a net or a state
// chart.
type Drawer interface {
	WriteDOT(w io.Writer) error
}

// Surprised is an instance that notices input changes for which its
// controller has no rule.
type Surprised interface {
	// Surprises returns how many there have been since power-up.
	Surprises() int
}

// StartLowered starts a controller by compiling its scan program. The instance
// is a [*logic.Machine].
func StartLowered(c Controller) (Instance, error) {
	p, err := c.Lower()
	if err != nil {
		return nil, err
	}
	m, err := logic.Compile(p)
	if err != nil {
		return nil, err
	}
	return m, nil
}
