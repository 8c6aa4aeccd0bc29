package shadow_test

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

// latch is a motor that one button starts for good. It is its own search.
type latch struct{ on tag.Value }

func (l *latch) Scan(_ time.Duration, image tag.Image) error {
	l.on |= image.In[0]
	image.Out[0] = l.on
	return nil
}

func (l *latch) Parts() []shadow.Part                             { return []shadow.Part{l} }
func (*latch) Join(c []shadow.Candidate) scan.Decider             { return c[0] }
func (*latch) Outputs() []int                                     { return []int{0} }
func (*latch) Complete() bool                                     { return true }
func (l *latch) AppendState(b []byte) []byte                      { return append(b, byte(l.on)) }
func (*latch) Guessing() bool                                     { return false }
func (*latch) Hasten(time.Duration, tag.Image) []shadow.Candidate { return nil }
func (*latch) Raced() time.Duration                               { return 0 }
func (*latch) Align(_, _, _ time.Duration)                        {}

func (*latch) Seed(time.Duration, tag.Image, shadow.Candidate) []shadow.Candidate {
	return []shadow.Candidate{&latch{0}, &latch{1}}
}

// The motor is running when the shadow starts, and stops by itself after 1 s.
func Example() {
	tags := tag.Table{Inputs: []tag.Tag{{Name: "start"}}, Outputs: []tag.Tag{{Name: "motor"}}}
	tracker := shadow.NewTracker(&latch{}, tags, 10*time.Millisecond, 100*time.Millisecond)
	for now := time.Duration(0); now < 2*time.Second; now += 10 * time.Millisecond {
		plc := tag.Image{In: []tag.Value{0}, Out: []tag.Value{tag.Bool(now < time.Second)}}
		for _, d := range tracker.Observe(tag.Row{Time: now, Image: plc}) {
			fmt.Println(d.Time, d.Output, d.Value, d.ByPLC)
		}
	}
	// Output: 1.000 motor 0 true
}
