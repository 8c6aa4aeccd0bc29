package main

import (
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(live, newControl) }

type controlCommand struct {
	shadowCommand
	afterShadow time.Duration
	ambiguous   bool
	resume      bool
	maxOverruns int
	onUnknown   control.Policy
}

func newControl() *cobra.Command {
	c := controlCommand{onUnknown: control.Continue}
	cmd := &cobra.Command{
		Use:   "control CONTROLLER URL",
		Short: "Run a controller in a live PLC's place",
		Long: `Control reads a live system's inputs and writes its outputs, once a scan. It
moves real machines, and it is not a safety controller: keep the emergency stop,
the guards and the I/O's own watchdog working without it.

It starts the controller from power-up. With --after-shadow it first shadows the
running PLC, and takes over in the PLC's state, with the PLC's outputs, once the
two have agreed for that long and just one state fits. Stop the old PLC's
writing when it says so.

At the end, on a signal, on stale or bad inputs and on repeated overruns, it
writes each output's safe value (0 unless the tag file gives another) and says
why. If the link is lost it connects again and writes them, and goes on only
with --resume.

It exits with 1 if it had to stop or could not write the safe values. If it never
took over, it exits with 1 after a disagreement and otherwise with 3.`,
		Example: `  understudy control tank.json modbus://127.0.0.1:5020 --duration 1m
  understudy control tank.json opc.tcp://127.0.0.1:4840 --after-shadow 5m --on-unknown stop`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	c.add(cmd)
	flags := cmd.Flags()
	addDuration(flags, &c.afterShadow, "after-shadow", "take over only after agreeing with the running PLC for this long")
	flags.BoolVar(&c.ambiguous, "allow-ambiguous", false, "take over after the shadow even if several states fit")
	flags.BoolVar(&c.resume, "resume", false, "go on after a lost link, or bad or stale inputs, have come right")
	flags.IntVar(&c.maxOverruns, "max-overruns", control.DefaultMaxOverruns, "stop when this many scans in a row miss their time")
	addChoice(cmd, &c.onUnknown, "on-unknown", "what to do in a situation that the learner never saw", control.Continue, control.Hold, control.Stop)
	return cmd
}

type controlResult struct {
	Shadow   *shadowResult `json:"shadow,omitempty"`
	TookOver bool          `json:"took_over"`
	*control.Result
	Unknown int `json:"unknown_situations"`
}

// takeover is where control starts from.
type takeover struct {
	running scan.Decider
	outputs []tag.Value
	at      time.Duration
}

func (c *controlCommand) run(cmd *cobra.Command, args []string) error {
	switch {
	case c.maxOverruns < 1:
		return errors.New("--max-overruns must be 1 or more")
	case c.ambiguous && c.afterShadow == 0:
		return errors.New("--allow-ambiguous needs --after-shadow")
	case c.sampling.Duration > 0 && c.sampling.Duration <= c.afterShadow:
		return errors.New("--duration includes the shadow, so it must be longer than --after-shadow")
	}
	signal.Ignore(ignoredSignals...)
	ctx, stop := signal.NotifyContext(cmd.Context(), endingSignals...)
	defer stop()
	cmd.SetContext(ctx)

	loaded, l, err := c.open(cmd, args, tag.Output)
	if err != nil {
		return err
	}
	defer l.Close() //nolint:errcheck // every write has been confirmed or reported
	var result controlResult
	from, err := c.prepare(cmd, loaded, l, &result)
	if err == nil && from.running != nil {
		err = c.takeOver(cmd, loaded, l, from, &result)
	}
	if closing := c.log.close(); closing != nil {
		warner(cmd)(closing.Error())
	}
	if err != nil {
		return err
	}
	if err := emit(cmd, result, result.print); err != nil {
		return err
	}
	switch {
	case result.TookOver && result.Sound():
		return nil
	case result.TookOver || result.Shadow.Disagreements > 0:
		return finding
	}
	return undecided
}

// prepare starts the controller, or shadows until it can take over. If it never
// can, nothing is running.
func (c *controlCommand) prepare(cmd *cobra.Command, loaded load.Loaded, l *link.Link, result *controlResult) (from takeover, err error) {
	if c.afterShadow == 0 {
		from.running, err = loaded.Start()
		return from, err
	}
	waiting := false
	shadowed, err := c.follow(cmd, loaded, l, func(tracker *shadow.Tracker, row tag.Row) bool {
		status := tracker.Status()
		switch {
		case time.Duration(status.Agreeing) < c.afterShadow:
			return false
		case !status.Found && !c.ambiguous:
			if !waiting {
				fmt.Fprintf(cmd.ErrOrStderr(), "%s s: waiting until the PLC shows the state behind %s; --allow-ambiguous would not\n", tag.Seconds(row.Time), suggest.List(status.Open))
			}
			waiting = true
			return false
		}
		running, level := tracker.Controller()
		if level {
			from = takeover{running, slices.Clone(row.Out), row.Time + time.Millisecond}
		}
		return level
	})
	result.Shadow = &shadowed
	return from, err
}

func (c *controlCommand) takeOver(cmd *cobra.Command, loaded load.Loaded, l *link.Link, from takeover, result *controlResult) error {
	guard, err := newGuard(loaded, from.running)
	if err != nil {
		return err
	}
	tell, flush := tellAside(cmd.ErrOrStderr())
	defer flush()
	guard.Policy, guard.Tell = c.onUnknown, tell
	if c.onUnknown != control.Continue && guard.Unseen == nil && guard.Surprises == nil {
		tell(from.at, "the controller lists no situation as unknown, so --on-unknown does nothing")
	}
	options := control.Options{
		Period: c.scan, Start: from.at, Outputs: from.outputs, MaxOverruns: c.maxOverruns, StaleAfter: c.link.timeout, Resume: c.resume, Tell: tell,
	}
	if c.sampling.Duration > 0 {
		options.Duration = max(c.sampling.Duration-from.at, c.scan)
	}
	// A full disk is no reason to stop a machine.
	var full sync.Once
	observe, finish := control.Aside(func(row tag.Row) {
		if err := c.log.add(row); err != nil {
			full.Do(func() { tell(row.Time, fmt.Sprintf("control goes on without its log: %v", err)) })
		}
	})
	defer finish()
	options.Observe = observe
	if result.Shadow == nil {
		tell(from.at, "in control, from power-up")
	} else {
		tell(from.at, "in control, in the PLC's state; the old PLC must stop writing now")
	}
	ended := control.Run(cmd.Context(), l, firstInputs{guard, len(loaded.Tags().Inputs)}, options)
	result.TookOver, result.Result, result.Unknown = true, &ended, guard.Met
	return nil
}

// firstInputs hides a link's heartbeats from a controller that does not read them.
type firstInputs struct {
	scan.Decider
	n int
}

func (f firstInputs) Scan(now time.Duration, image tag.Image) error {
	return f.Decider.Scan(now, tag.Image{In: image.In[:f.n], Out: image.Out})
}

// tellAside prints from a goroutine, so that a terminal that has stopped cannot
// stop the scans. What does not fit in its queue is dropped.
func tellAside(w io.Writer) (tell func(time.Duration, string), flush func()) {
	queue := make(chan string, 1024)
	var printer sync.WaitGroup
	printer.Go(func() {
		for line := range queue {
			fmt.Fprintln(w, line)
		}
	})
	tell = func(now time.Duration, message string) {
		select {
		case queue <- fmt.Sprintf("%s s: %s", tag.Seconds(now), message):
		default:
		}
	}
	return tell, func() {
		close(queue)
		printer.Wait()
	}
}

func (r controlResult) print(w io.Writer) {
	if r.Shadow != nil {
		r.Shadow.print(w)
	}
	if !r.TookOver {
		fmt.Fprintln(w, "Did not take over, and wrote nothing.")
		return
	}
	fmt.Fprintf(w, "Controlled for %d scans. Overruns: %d, unknown situations: %d, resumptions: %d.\n", r.Scans, r.Overruns, r.Unknown, r.Resumes)
	fmt.Fprintf(w, "Stopped because %s.\n", r.Cause)
	if r.Safe {
		fmt.Fprintln(w, "The outputs are at their safe values.")
	} else {
		fmt.Fprintln(w, "THE SAFE VALUES WERE NOT WRITTEN. The outputs may still be on: make the machine safe by hand.")
	}
}
