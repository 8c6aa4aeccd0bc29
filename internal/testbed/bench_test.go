package testbed_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/internal/testbed"
	"github.com/understudy-plc/understudy/learn/refine"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify"
)

// slowPLC is a link to a controller that scans by the clock, and takes a write
// in after two scans.
type slowPLC struct {
	controller.Controller
	running controller.Instance
	image   tag.Image
	origin  time.Time
	now     time.Duration

	written []tag.Value
	due     time.Duration
	deaf    bool
}

func newSlowPLC(body string) *slowPLC {
	c := must(st.Read("plc.st", []byte(`PROGRAM plc
		VAR start AT %IX0.0 : BOOL; stop AT %IX0.1 : BOOL; motor AT %QX0.0 : BOOL; fan AT %QX0.1 : BOOL; END_VAR
		VAR delay : TOF; END_VAR `+body+` END_PROGRAM`), st.Options{}))
	return &slowPLC{Controller: c, running: must(c.Start()), image: c.Tags().NewImage(), origin: time.Now()}
}

func (p *slowPLC) Read(_ context.Context, image tag.Image) (err error) {
	for ; p.now <= time.Since(p.origin) && err == nil; p.now += p.Period() {
		if p.now >= p.due && !p.deaf {
			copy(p.image.In, p.written)
		}
		err = p.running.Scan(p.now, p.image)
	}
	image.CopyFrom(p.image)
	return err
}

func (p *slowPLC) Write(_ context.Context, inputs []tag.Value) error {
	p.written, p.due = slices.Clone(inputs), time.Since(p.origin)+2*p.Period()
	return nil
}

func onBench(t *testing.T, plc *slowPLC) (*refine.Result, error) {
	bench := &testbed.Bench{Link: plc, Period: plc.Period(), Settle: 100 * time.Millisecond}
	result, err := refine.Run(t.Context(), bench, nil, refine.Options{Budget: 15 * time.Minute, Patience: 10 * time.Second})
	if err := bench.Close(t.Context()); err != nil || !slices.Equal(plc.written, []tag.Value{0, 0}) {
		t.Errorf("the inputs are left at %v, %v", plc.written, err)
	}
	return result, err
}

func TestBenchTakesNoLagForATimer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plc := newSlowPLC(`motor := (start OR motor) AND NOT stop; fan := motor AND NOT start;`)
		got := must(onBench(t, plc))
		proof := must(verify.Equal(t.Context(), must(got.Model.Lower()), must(plc.Lower()), verify.Options{}))
		if got.Ending != refine.Agrees || proof.Verdict != verify.Proved {
			t.Errorf("it ended as %s, and equality is %s", got.Ending, proof.Verdict)
		}
	})
}

func TestBenchFindsAPresetToWithinItsLag(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got := must(onBench(t, newSlowPLC(`motor := start AND NOT stop; delay(IN := motor, PT := T#3s); fan := delay.Q;`)))
		var text strings.Builder
		_ = got.Model.Describe(&text)
		if got.Ending != refine.Agrees || !strings.Contains(text.String(), "TOF(motor, 3") {
			t.Errorf("it ended as %s with\n%s", got.Ending, &text)
		}
	})
}

func TestBenchNoticesWritesThatDoNotTake(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plc := newSlowPLC(`motor := start;`)
		plc.deaf = true
		if _, err := onBench(t, plc); err == nil || !strings.Contains(err.Error(), "does not keep the inputs") {
			t.Errorf("got %v", err)
		}
	})
}
