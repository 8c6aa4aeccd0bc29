package bench

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// Period is the time from one scan to the next.
const Period = 10 * time.Millisecond

// Bench scans a plant, and fails the test on any error.
type Bench struct {
	*plant.Plant
	t     *testing.T
	image tag.Image
}

// New returns a bench for a plant that is fully built.
func New(t *testing.T, p *plant.Plant) *Bench {
	return &Bench{p, t, p.Tags().NewImage()}
}

// Drive runs the plant for a time, with the named outputs on and the rest off.
func (b *Bench) Drive(d time.Duration, on ...string) {
	b.t.Helper()
	clear(b.image.Out)
	for _, name := range on {
		b.image.Out[tag.Index(b.Tags().Outputs, name)] = 1
	}
	for range d / Period {
		if err := b.Actuate(b.Now(), b.image.Out); err != nil {
			b.t.Fatal(err)
		}
		if err := b.Sense(b.Now()+Period, b.image.In); err != nil {
			b.t.Fatal(err)
		}
	}
}

// Until drives the outputs until an input is on, which it must be within a minute.
func (b *Bench) Until(input string, on ...string) {
	b.t.Helper()
	for range time.Minute / Period {
		if b.Drive(Period, on...); b.Is(input) {
			return
		}
	}
	b.t.Fatalf("%s never came with %v on", input, on)
}

// Is returns an input of the latest scan.
func (b *Bench) Is(input string) bool { return b.image.In[tag.Index(b.Tags().Inputs, input)] != 0 }

// Do does one of the plant's actions.
func (b *Bench) Do(action string) {
	b.Actions()[slices.IndexFunc(b.Actions(), func(a plant.Action) bool { return a.Name == action })].Do()
}

// Press presses or releases a button.
func (b *Bench) Press(button string, down bool) {
	b.Buttons()[slices.IndexFunc(b.Buttons(), func(b *plant.Button) bool { return b.Name == button })].Set(down)
}

// Want checks the incidents so far: one for each of the phrases, in order.
func (b *Bench) Want(phrases ...string) {
	b.t.Helper()
	if !slices.EqualFunc(b.Incidents(), phrases, func(i plant.Incident, phrase string) bool { return strings.Contains(i.String(), phrase) }) {
		b.t.Errorf("the incidents are %v, want %q", b.Incidents(), phrases)
	}
}
