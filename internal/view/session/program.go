package session

import (
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/iecname"
	"github.com/understudy-plc/understudy/internal/rungs"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Program is a controller at work, with its inside laid open.
type Program struct {
	Name       string
	Controller controller.Controller
	Instance   controller.Instance

	// Ladder is nil for a net, a state machine, and a program that has no form
	// as rungs. Otherwise Relays runs the ladder's own program on the same
	// inputs, for the values of its contacts; its outputs go nowhere.
	Ladder *rungs.Drawing
	Relays *logic.Machine

	wired  scan.Decider
	out    []tag.Value // in the order of the plant's tags
	unused []tag.Value // the outputs of Relays
}

// startProgram powers a controller up, wired to a plant's tags.
func startProgram(name string, c controller.Controller, tags tag.Table) (*Program, error) {
	p := &Program{Name: name, Controller: c, out: tags.NewImage().Out, unused: c.Tags().NewImage().Out}
	var err error
	if p.Instance, err = c.Start(); err != nil {
		return nil, err
	}
	switch c.(type) {
	case petri.Based, *fsm.Machine:
	default:
		p.Ladder, p.Relays = ladderOf(c)
	}
	p.wired, err = scan.Wire(withRelays{p}, c.Tags(), tags)
	return p, err
}

// ladderOf returns the ladder that an export would hold, if there is one.
func ladderOf(c controller.Controller) (*rungs.Drawing, *logic.Machine) {
	program, err := c.Lower()
	if err != nil {
		return nil, nil
	}
	program, names := iecname.Legalize(program)
	program.Body = iecname.Respell(program, program.Body)
	ladder, err := rungs.Flatten(program, names)
	if err != nil {
		return nil, nil
	}
	relays, err := logic.Compile(ladder.Program)
	if err != nil {
		return nil, nil
	}
	return ladder.Draw(), relays
}

// scan runs the program on a plant's inputs, and leaves its outputs in p.out.
func (p *Program) scan(now time.Duration, in []tag.Value) error {
	return p.wired.Scan(now, tag.Image{In: in, Out: p.out})
}

// withRelays scans a program and its ladder, in the program's own tags.
type withRelays struct{ *Program }

func (w withRelays) Scan(now time.Duration, image tag.Image) error {
	if w.Relays != nil {
		// A ladder computes both sides of a choice, so it can fault where the
		// program does not. That must not stop the run.
		_ = w.Relays.Scan(now, tag.Image{In: image.In, Out: w.unused})
	}
	return w.Instance.Scan(now, image)
}
