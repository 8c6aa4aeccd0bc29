package dream

import (
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/decay"
	"github.com/understudy-plc/understudy/tag"
)

// Kind is that of the model file.
const Kind model.Kind = "petri"

// Controller is a learned net with its predictor.
type Controller struct {
	design   Design
	tags     tag.Table
	period   time.Duration
	replayer *decay.Replayer

	// delays is keyed by the activity before and the output. Under anyActivity
	// is the output's commonest delay.
	delays map[[2]int]*Delay

	// widestInputs lists the input activities, those with the most changes first.
	widestInputs []int
}

const anyActivity = -1

// New checks a design, which the caller must not change afterwards.
func New(tags tag.Table, period time.Duration, design Design) (*Controller, error) {
	if err := design.check(tags); err != nil {
		return nil, err
	}
	c := &Controller{design: design, tags: tags, period: period, delays: map[[2]int]*Delay{}}
	c.replayer = decay.NewReplayer(&c.design.Net)
	for i, d := range design.Delays {
		c.delays[[2]int{d.After, d.Output}] = &design.Delays[i]
		if usual := c.delays[[2]int{anyActivity, d.Output}]; usual == nil || d.Seen > usual.Seen {
			c.delays[[2]int{anyActivity, d.Output}] = &design.Delays[i]
		}
	}
	for a := range design.Activities {
		if !c.IsOutput(a) {
			c.widestInputs = append(c.widestInputs, a)
		}
	}
	slices.SortStableFunc(c.widestInputs, func(a, b int) int { return len(design.Activities[b].Changes) - len(design.Activities[a].Changes) })
	return c, nil
}

// Read opens a model file of this [Kind].
func Read(file *model.File) (*Controller, error) {
	var design Design
	if err := model.Decode(file, &design); err != nil {
		return nil, err
	}
	c, err := New(file.Tags, time.Duration(file.Scan), design)
	if err != nil {
		return nil, file.Damaged(err)
	}
	return c, nil
}

// Kind implements [model.Learned].
func (c *Controller) Kind() model.Kind { return Kind }

// MarshalJSON writes the design.
func (c *Controller) MarshalJSON() ([]byte, error) { return json.Marshal(c.design) }

// Design returns what was learned, which the caller must not change.
func (c *Controller) Design() *Design { return &c.design }

// Net implements [petri.Based].
func (c *Controller) Net() *petri.Net { return &c.design.Net }

// Tags returns the inputs and outputs, which are all Booleans.
func (c *Controller) Tags() tag.Table { return c.tags }

// Period returns the time from one scan to the next.
func (c *Controller) Period() time.Duration { return c.period }

// Lower always fails: neither the predictor nor the search for the controller's
// place is a scan program.
func (c *Controller) Lower() (*logic.Program, error) {
	return nil, errors.New("a net that was learned with --method petri has no form as a PLC program; learn with --method auto instead")
}

// IsOutput reports whether the controller writes that activity.
func (c *Controller) IsOutput(activity int) bool {
	return c.writes(c.design.Activities[activity].Changes)
}

func (c *Controller) writes(changes Changes) bool { return changes[0].Tag >= len(c.tags.Inputs) }

func (c *Controller) resets(changes Changes) bool { return slices.Contains(changes, c.design.Reset) }
