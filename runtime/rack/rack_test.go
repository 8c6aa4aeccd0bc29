package rack_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/tag"
)

var tags = tag.Table{
	Inputs:  []tag.Tag{{Name: "full", Address: tag.BitAt(tag.Input, 0)}},
	Outputs: []tag.Tag{{Name: "pump", Address: tag.BitAt(tag.Output, 0)}},
}

// plant flips its sensor in each scan, and notes its actuator.
type plant struct{ pump []tag.Value }

func (p *plant) Sense(_ time.Duration, in []tag.Value) error {
	in[0] = tag.Value(len(p.pump) % 2)
	return nil
}

func (p *plant) Actuate(_ time.Duration, out []tag.Value) error {
	p.pump = append(p.pump, out[0])
	return nil
}

type follower struct{}

func (follower) Scan(_ time.Duration, image tag.Image) error {
	image.Out[0] = image.In[0]
	return nil
}

func runTo(t *testing.T, h *rack.Host, scan int) {
	if err := h.Run(t.Context(), time.Duration(scan)*h.Period); err != nil {
		t.Fatal(err)
	}
}

func TestTheFirstWriteStopsTheLegacyController(t *testing.T) {
	p := &plant{}
	h := &rack.Host{Rack: rack.New(rack.Layout{Tags: tags, Writable: tag.Output}), Plant: p, Controller: follower{}, Period: time.Millisecond}
	runTo(t, h, 3)
	h.Rack.Write([]rack.Reading{{Point: 1, Value: 1}})
	runTo(t, h, 7)
	if want := []tag.Value{0, 1, 0, 1, 1, 1, 1, 1}; !slices.Equal(p.pump, want) {
		t.Errorf("the pump went %v", p.pump)
	}
}

func TestOnlyAWatchdogSwitchesOff(t *testing.T) {
	for watchdog, want := range map[time.Duration]tag.Value{0: 1, time.Hour: 1, time.Millisecond: 0} {
		p := &plant{}
		h := &rack.Host{Rack: rack.New(rack.Layout{Tags: tags, Writable: tag.Output}), Plant: p, Period: time.Millisecond, Watchdog: watchdog}
		h.Rack.Write([]rack.Reading{{Point: 1, Value: 1}})
		if runTo(t, h, 20); p.pump[20] != want {
			t.Errorf("with a watchdog of %v the pump went %v", watchdog, p.pump)
		}
	}
}

func TestCatchingUpHidesNoPulse(t *testing.T) {
	h := &rack.Host{Rack: rack.New(rack.Layout{Tags: tags}), Plant: &plant{}, Period: 4 * time.Millisecond}
	runTo(t, h, 0)
	time.Sleep(12 * h.Period)
	start := time.Now()
	if runTo(t, h, 11); time.Since(start) < 10*h.Period*3/4 {
		t.Errorf("ten pulses passed in %v", time.Since(start))
	}
}

func TestTheJournalSaysWhenItHasForgotten(t *testing.T) {
	r := rack.New(rack.Layout{Tags: tags, Writable: tag.Output})
	for n := range tag.Value(100_000) {
		r.Write([]rack.Reading{{Point: 1, Value: n + 1}})
	}
	_, end := r.Snapshot(nil)
	if _, ok := r.Changes(0, end); ok {
		t.Error("it claims to remember all")
	}
	if last, ok := r.Changes(end-2, end); !ok || len(last) != 2 || last[0].Value != 99_999 {
		t.Errorf("the last two changes are %v", last)
	}
}

func Example() {
	r := rack.New(rack.Layout{Tags: tags, Writable: tag.Output})
	r.Write([]rack.Reading{{Point: 1, Value: 1}}) // as a server does for a client

	outputs := make([]tag.Value, 1)
	fmt.Println(r.Take(outputs), outputs)
	// Output: true [1]
}
