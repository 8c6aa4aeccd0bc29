package rack

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Host runs the scans behind a rack, in real time.
//
// With a Plant alone, clients drive its outputs. With a Controller too, that
// drives them until a client first writes one. With a Controller alone, it is
// a PLC on a bench whose inputs clients write.
type Host struct {
	Rack       *Rack
	Plant      scan.Process
	Controller scan.Decider // with the rack's tags
	Gauges     []func() float64
	Observers  []scan.Observer

	Period time.Duration
	Speed  float64 // simulated seconds in a real one; 0 is 1

	// Watchdog, if set, clears what clients write when none has for that long.
	Watchdog time.Duration

	// Tell, if set, hears of a takeover and of the watchdog.
	Tell func(now time.Duration, message string)

	origin  time.Time
	now     time.Duration // simulated
	image   tag.Image
	shown   tag.Image
	changed time.Time // when a Boolean last did
	levels  []float64
	taken   bool
}

// Prime fills the rack from the first scan, so that a server can start before
// the clock does. [Host.Run] does so if it has not been done.
func (h *Host) Prime() error {
	if h.levels != nil {
		return nil
	}
	tags := h.Rack.layout.Tags
	h.origin, h.image, h.shown = time.Now(), tags.NewImage(), tags.NewImage()
	h.Speed, h.levels = cmp.Or(h.Speed, 1), make([]float64, len(h.Gauges))
	return h.scan()
}

// Run scans up to the simulated time until. Every deadline counts from one
// origin, so the plant does not drift from the clock.
func (h *Host) Run(ctx context.Context, until time.Duration) error {
	if err := h.Prime(); err != nil {
		return err
	}
	if h.now == 0 {
		h.origin = time.Now()
		if err := h.finishScan(); err != nil {
			return err
		}
	}
	timer := time.NewTimer(0)
	defer timer.Stop()
	for h.now <= until {
		// After a delay the scans catch up, but not so fast that a client which
		// polls would miss a pulse.
		shown := h.changed.Add(h.real(h.Period) * 3 / 4)
		timer.Reset(max(time.Until(h.origin.Add(h.real(h.now))), time.Until(shown)))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-timer.C:
		}
		if err := h.scan(); err != nil {
			return err
		}
		if err := h.finishScan(); err != nil {
			return err
		}
	}
	return nil
}

func (h *Host) real(simulated time.Duration) time.Duration {
	return time.Duration(float64(simulated) / h.Speed)
}

func (h *Host) scan() error {
	if h.Watchdog > 0 && h.Rack.Expire(time.Now().Add(-h.Watchdog)) {
		h.tell(fmt.Sprintf("no client has written for %v, so the watchdog has switched everything off", h.Watchdog))
	}
	if err := h.exchange(); err != nil {
		return err
	}
	for i, read := range h.Gauges {
		h.levels[i] = read()
	}
	h.Rack.Publish(h.origin.Add(h.real(h.now)), h.image, h.levels)
	for i, t := range h.Rack.layout.Tags.Inputs {
		h.noteChange(t, h.image.In[i], &h.shown.In[i])
	}
	for i, t := range h.Rack.layout.Tags.Outputs {
		h.noteChange(t, h.image.Out[i], &h.shown.Out[i])
	}
	return nil
}

func (h *Host) finishScan() error {
	for _, o := range h.Observers {
		if err := o.Observe(h.now, h.image); err != nil {
			return err
		}
	}
	h.now += h.Period
	return nil
}

func (h *Host) noteChange(t tag.Tag, value tag.Value, shown *tag.Value) {
	if *shown != value && t.IsBool() {
		*shown, h.changed = value, time.Now()
	}
}

// exchange senses, decides and actuates.
func (h *Host) exchange() error {
	if h.Plant == nil {
		h.Rack.Take(h.image.In)
		return h.decide()
	}
	if err := h.Plant.Sense(h.now, h.image.In); err != nil {
		return err
	}
	switch written := h.Rack.Take(h.image.Out); {
	case h.Controller == nil || h.taken:
	case written:
		h.taken = true
		h.tell("a client has written an output, so the controller has stopped and left the plant to it")
	default:
		if err := h.decide(); err != nil {
			return err
		}
	}
	return h.Plant.Actuate(h.now, h.image.Out)
}

func (h *Host) decide() error {
	if err := h.Controller.Scan(h.now, h.image); err != nil {
		return fmt.Errorf("the controller stopped at %s s: %w", tag.Seconds(h.now), err)
	}
	return nil
}

func (h *Host) tell(message string) {
	if h.Tell != nil {
		h.Tell(h.now, message)
	}
}
