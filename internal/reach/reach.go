package reach

import (
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

// Explore returns the states of a controller.
func Explore(c controller.Controller) (shadow.Search, error) {
	program, err := c.Lower()
	if err != nil {
		running, err := c.Start()
		return &opaque{running, len(c.Tags().Outputs)}, err
	}
	machine, err := logic.Compile(program)
	if err != nil {
		return nil, err
	}
	s := &search{powerUp: machine, parts: split(program)}
	for _, p := range s.parts {
		p.explore(machine, len(s.parts))
	}
	return s, nil
}

// search is the states of a scan program.
type search struct {
	powerUp *logic.Machine
	parts   []*part
}

func (s *search) Parts() (parts []shadow.Part) {
	for _, p := range s.parts {
		parts = append(parts, p)
	}
	return parts
}

// Join returns a [*logic.Machine].
func (s *search) Join(candidates []shadow.Candidate) scan.Decider {
	joined := s.powerUp.Clone()
	for i, p := range s.parts {
		for _, cell := range p.cells {
			joined.State()[cell] = candidates[i].(*candidate).State()[cell]
		}
	}
	return joined
}

// opaque is a controller whose state can be neither read nor set. It is its own
// search, part and candidate, and must find its place by itself.
type opaque struct {
	controller.Instance
	outputs int
}

func (o *opaque) Parts() []shadow.Part                 { return []shadow.Part{o} }
func (o *opaque) Join([]shadow.Candidate) scan.Decider { return o.Instance }

func (o *opaque) Outputs() (all []int) {
	for i := range o.outputs {
		all = append(all, i)
	}
	return all
}

func (o *opaque) Seed(time.Duration, tag.Image, shadow.Candidate) []shadow.Candidate {
	return []shadow.Candidate{o}
}

func (*opaque) Complete() bool                                     { return false }
func (*opaque) AppendState(b []byte) []byte                        { return b }
func (*opaque) Guessing() bool                                     { return false }
func (*opaque) Hasten(time.Duration, tag.Image) []shadow.Candidate { return nil }
func (*opaque) Raced() time.Duration                               { return 0 }
func (*opaque) Align(_, _, _ time.Duration)                        {}
