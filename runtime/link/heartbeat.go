package link

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// heartbeats are the inputs that must keep changing. When one stands still, a
// gateway is answering with old values.
type heartbeats []heartbeat

type heartbeat struct {
	*tagfile.Entry
	input   int
	value   tag.Value
	changed time.Time
}

func watchHeartbeats(inputs []tagfile.Entry, now time.Time) (beats heartbeats) {
	for i := range inputs {
		if inputs[i].Heartbeat > 0 {
			beats = append(beats, heartbeat{Entry: &inputs[i], input: i, changed: now})
		}
	}
	return beats
}

// check takes the inputs of a sample, and says if they are stale.
func (beats heartbeats) check(in []tag.Value, now time.Time) (stale error) {
	for i := range beats {
		switch b := &beats[i]; {
		case in[b.input] != b.value:
			b.value, b.changed = in[b.input], now
		case now.Sub(b.changed) > b.Heartbeat:
			stale = fmt.Errorf("the heartbeat %q has stood still for more than %v", b.Name, b.Heartbeat)
		}
	}
	return stale
}
