package scenarios

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// Comparison is the result of [Scenario.Compare].
type Comparison struct {
	scan.Agreement

	Run       Outcome `json:"run"`       // under the controller
	Reference Outcome `json:"reference"` // the same seed under the reference
}

// Compare lets a controller run the plant, while the reference reads the same
// inputs, and compares their outputs in every scan.
//
// Up to the first mismatch this is the same as giving each a plant of its own.
// After it, two plants would drift apart and every later scan might differ;
// with one plant, the agreement goes on measuring decisions. If there was a
// mismatch, the reference then runs the plant too, for its own outcome.
func (s *Scenario) Compare(ctx context.Context, reference, c controller.Controller, opts Options) (Comparison, error) {
	running, err := reference.Start()
	if err != nil {
		return Comparison{}, fmt.Errorf("the reference: %w", err)
	}
	beside, err := scan.Wire(running, reference.Tags(), s.tags)
	if err != nil {
		return Comparison{}, fmt.Errorf("the reference: %w", err)
	}
	referee, expected := scan.NewReferee(s.tags), s.tags.NewImage()
	judge := scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		expected.In = image.In
		if err := beside.Scan(now, expected); err != nil {
			return fmt.Errorf("the reference stopped at %s s: %w", tag.Seconds(now), err)
		}
		referee.Judge(now, expected, image.Out)
		return nil
	})

	var result Comparison
	if result.Run, err = s.run(ctx, c, opts, judge); err != nil {
		return Comparison{}, err
	}
	if result.Agreement = referee.Agreement(); result.First != nil {
		result.Reference, err = s.Run(ctx, reference, Options{Setup: opts.Setup, Duration: opts.Duration})
		return result, err
	}
	result.Reference = result.Run
	result.Reference.Unexpected, result.Reference.Recorder = 0, nil
	return result, nil
}

// Print writes the comparison for a person.
func (c Comparison) Print(w io.Writer) {
	c.Run.Print(w)
	if c.First != nil {
		fmt.Fprintf(w, "Under the reference, the same run has %d incidents", c.Reference.IncidentCount)
		if len(c.Reference.Gauges) > 0 {
			fmt.Fprintf(w, " and ends with %s", c.Reference.readings())
		}
		fmt.Fprintln(w, ".")
	}
	c.Agreement.Print(w, "the reference")
}
