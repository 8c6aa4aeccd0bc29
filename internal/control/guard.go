package control

import (
	"fmt"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Policy is what to do in a situation that the learner never saw.
type Policy string

// The policies.
const (
	Continue Policy = "continue" // do what the model guesses
	Hold     Policy = "hold"     // leave the outputs as they are while it lasts
	Stop     Policy = "stop"     // write the safe values and end
)

// Guard is a controller that applies a policy to unknown situations. It takes
// the outputs that it finds in the image for those in force.
type Guard struct {
	Controller scan.Decider
	Policy     Policy

	// Unseen, if set, describes the unseen situation that the controller is about
	// to scan with these inputs, or returns "".
	Unseen func(in []tag.Value) string

	// Surprises, if set, counts the input changes that the controller has had no
	// rule for. That is known only after the scan, whose outputs are withheld.
	Surprises func() int

	// Tell hears of each situation once.
	Tell func(now time.Duration, message string)

	// Met counts the times that an unknown situation has begun.
	Met int

	current   string
	inForce   []tag.Value
	surprised []tag.Value // the inputs that did it, until they change
	told      map[string]bool
}

const surprise = "the inputs changed in a way that the controller has no rule for"

// Scan implements [scan.Decider].
func (g *Guard) Scan(now time.Duration, image tag.Image) error {
	g.inForce = append(g.inForce[:0], image.Out...)
	situation := ""
	if g.Unseen != nil {
		situation = g.Unseen(image.In)
	}
	if situation == "" || g.Policy == Continue {
		surprised, err := g.scan(now, image)
		if err != nil {
			return err
		}
		if surprised && situation == "" {
			situation = surprise
		}
	}
	if situation != "" && situation != g.current {
		g.Met++
		g.tell(now, situation)
	}
	switch g.current = situation; {
	case situation == "" || g.Policy == Continue:
	case g.Policy == Hold:
		copy(image.Out, g.inForce)
	default:
		return trip(Unknown, "the learner never saw this: %s", situation)
	}
	return nil
}

// scan runs the controller, and reports whether the inputs are still those that
// last surprised it.
func (g *Guard) scan(now time.Duration, image tag.Image) (surprised bool, err error) {
	if g.Surprises == nil {
		return false, g.Controller.Scan(now, image)
	}
	before := g.Surprises()
	if err = g.Controller.Scan(now, image); g.Surprises() > before {
		g.surprised = slices.Clone(image.In)
	} else if !slices.Equal(g.surprised, image.In) {
		g.surprised = nil
	}
	return g.surprised != nil, err
}

func (g *Guard) tell(now time.Duration, situation string) {
	if g.told[situation] || g.Policy == Stop || g.Tell == nil {
		return
	}
	if g.told == nil {
		g.told = map[string]bool{}
	}
	g.told[situation] = true
	doing := "the model goes on by its guess"
	if g.Policy == Hold {
		doing = "the outputs are held"
	}
	g.Tell(now, fmt.Sprintf("the learner never saw this, and %s: %s", doing, situation))
}
