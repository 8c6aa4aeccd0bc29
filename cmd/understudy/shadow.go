package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/internal/reach"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(live, newShadow) }

// shadowCommand is also the first half of control.
type shadowCommand struct {
	controller controllerFlags
	link       linkFlags
	sampling   samplingFlags
	log        liveLog

	scan, tolerance time.Duration
}

func newShadow() *cobra.Command {
	var c shadowCommand
	cmd := &cobra.Command{
		Use:   "shadow CONTROLLER URL",
		Short: "Run a controller beside a live PLC, writing nothing, and compare them",
		Long: `Shadow gives a controller the inputs of a live PLC, and checks that each change
of an output on one side is matched on the other. It writes nothing. Started in
mid-cycle, it tries every state that the controller can reach, and keeps those
that fit.

With --log it records the PLC all the while, so that each disagreement is there
with all that led to it: give that log to learn beside the first ones.

It exits with 1 if there was a disagreement, and with 3 if it could not tell a
misfit from a failure to find the PLC's state.`,
		Example: `  understudy shadow tank.json opc.tcp://127.0.0.1:4840 --duration 10m --log shadow.csv
  understudy learn tank.csv shadow.csv -o tank.json`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	c.add(cmd)
	return cmd
}

func (c *shadowCommand) add(cmd *cobra.Command) {
	c.controller.add(cmd)
	c.link.add(cmd)
	c.sampling.add(cmd)
	addDuration(cmd.Flags(), &c.scan, "scan", "the scan period (default: the controller's own)")
	addDuration(cmd.Flags(), &c.tolerance, "tolerance", "how far apart the two sides' changes may be (default: 5 scans or samples, and 100ms at least)")
	cmd.Flags().StringVar(&c.log.path, "log", "", "record the inputs and outputs to this `file`")
}

// open loads the controller, links to the system and starts the log.
func (c *shadowCommand) open(cmd *cobra.Command, args []string, drive tag.Area) (loaded load.Loaded, l *link.Link, err error) {
	if err := c.log.check(args[0], c.link.tags); err != nil {
		return loaded, nil, err
	}
	if loaded, err = c.controller.open(cmd, args[0]); err != nil {
		return loaded, nil, err
	}
	if len(loaded.Tags().Outputs) == 0 {
		return loaded, nil, fmt.Errorf("%s: the controller has no outputs; give them addresses such as %%QX0.0", args[0])
	}
	c.scan = cmp.Or(c.scan, loaded.Period())
	c.tolerance = cmp.Or(c.tolerance, max(100*time.Millisecond, 5*c.scan, 5*c.sampling.Period))
	c.sampling.GapAfter = c.tolerance
	if l, err = c.link.open(cmd, args[1], loaded.Tags(), drive); err != nil {
		return loaded, nil, err
	}
	if err := c.log.create(cmd, l.Tags()); err != nil {
		_ = l.Close()
		return loaded, nil, err
	}
	return loaded, l, nil
}

func (c *shadowCommand) run(cmd *cobra.Command, args []string) error {
	loaded, l, err := c.open(cmd, args, 0)
	if err != nil {
		return err
	}
	defer l.Close() //nolint:errcheck // it is only read
	result, err := c.follow(cmd, loaded, l, nil)
	if err = cmp.Or(err, c.log.close()); err != nil {
		return err
	}
	if err := emit(cmd, result, result.print); err != nil {
		return err
	}
	switch {
	case result.Disagreements > 0:
		return finding
	case result.Unsettled:
		return undecided
	}
	return nil
}

// maxListed is how many disagreements a result holds. The log has them all.
const maxListed = 100

type shadowResult struct {
	Duration tag.Seconds `json:"duration"`
	shadow.Status
	link.Stats
	Listed     []shadow.Disagreement `json:"first_disagreements"`
	EndedInGap bool                  `json:"ended_in_gap"`
	Log        string                `json:"log,omitempty"`
}

// follow shadows until the time is up, or until done says so after a sample.
func (c *shadowCommand) follow(cmd *cobra.Command, loaded load.Loaded, l *link.Link, done func(*shadow.Tracker, tag.Row) bool) (shadowResult, error) {
	result := shadowResult{Listed: []shadow.Disagreement{}, Log: c.log.path}
	search, err := reach.Explore(loaded)
	if err != nil {
		return result, err
	}
	tracker := shadow.NewTracker(search, loaded.Tags(), c.scan, c.tolerance)
	tap, view := l.Tap(cmd.Context(), c.sampling.Sampling), newShadowView(cmd.ErrOrStderr())
	defer view.spinner.Done()
	for row, end := tap.Next(); end == nil; row, end = tap.Next() {
		if err := c.log.add(row); err != nil {
			return result, err
		}
		result.Duration, row.In = tag.Seconds(row.Time), row.In[:len(loaded.Tags().Inputs)]
		for _, d := range tracker.Observe(row) {
			fmt.Fprintln(view.out, "disagreement", describeDisagreement(d))
			if len(result.Listed) < maxListed {
				result.Listed = append(result.Listed, d)
			}
		}
		if view.show(row.Time, tracker); done != nil && done(tracker, row) {
			break
		}
	}
	result.Status, result.Stats, result.EndedInGap = tracker.Status(), tap.Stats(), tap.Down()
	warnOfSlowLink(cmd, result.Stats, c.sampling.Period)
	return result, nil
}

// shadowView shows the agreement as it goes: on one line of a terminal, and
// elsewhere on a new line whenever the state is found or lost, or 10 s pass.
type shadowView struct {
	out             io.Writer
	spinner         *terminal.Progress
	looked, printed time.Duration
	found           bool
}

func newShadowView(out io.Writer) *shadowView {
	return &shadowView{out: out, spinner: terminal.NewSpinner(out, "shadowing")}
}

func (v *shadowView) show(now time.Duration, tracker *shadow.Tracker) {
	if now-v.looked < 250*time.Millisecond {
		return
	}
	s := tracker.Status()
	state := "state found"
	if !s.Found {
		state = "finding the state"
	}
	line := fmt.Sprintf("%s; agreeing for %v; output changes: %d, disagreements: %d",
		state, time.Duration(s.Agreeing).Truncate(100*time.Millisecond), s.Changes, s.Disagreements)
	v.spinner.Say(line)
	if !terminal.IsTerminal(v.out) && (v.looked == 0 || s.Found != v.found || now-v.printed >= 10*time.Second) {
		fmt.Fprintf(v.out, "%s s: %s\n", tag.Seconds(now), line)
		v.printed = now
	}
	v.looked, v.found = now, s.Found
}

func describeDisagreement(d shadow.Disagreement) string {
	text := fmt.Sprintf("the controller set %s to %d and the PLC did not", d.Output, d.Value)
	switch {
	case d.Fault != "":
		text = "the controller stopped: " + d.Fault
	case d.ByPLC:
		text = fmt.Sprintf("the PLC set %s to %d and the controller did not", d.Output, d.Value)
	}
	if len(d.Inputs) > 0 {
		text += ", after " + strings.Join(d.Inputs, ", ")
	}
	return fmt.Sprintf("at %s s: %s", d.Time, text)
}

func (r shadowResult) print(w io.Writer) {
	fmt.Fprintf(w, "Shadowed for %s s. Output changes: %d, disagreements: %d, gaps: %d.\n", r.Duration, r.Changes, r.Disagreements, r.Gaps)
	switch {
	case r.Disagreements > 0:
		fmt.Fprintf(w, "The first was %s.\n", describeDisagreement(r.Listed[0]))
		if r.Log == "" {
			fmt.Fprintln(w, "To learn from them, shadow again with --log.")
		} else {
			fmt.Fprintf(w, "To learn from them, give %s to learn beside the first logs.\n", r.Log)
		}
	case r.Unsettled:
		fmt.Fprintln(w, "Undecided: the two differed before the PLC's state was found. Shadow for longer.")
	case r.Changes == 0:
		fmt.Fprintln(w, "No output changed, so this shows little.")
	default:
		fmt.Fprintf(w, "The controller has agreed with the PLC for the last %s s.\n", r.Agreeing)
	}
	if r.Restarts > 0 && !r.Unsettled {
		fmt.Fprintf(w, "Misfits that were put down to a state not yet found, a late sample or a race with a timer: %d.\n", r.Restarts)
	}
	if !r.Found && r.Disagreements == 0 && !r.Unsettled {
		fmt.Fprintf(w, "The state behind %s is not certain yet.\n", suggest.List(r.Open))
	}
	if r.EndedInGap {
		fmt.Fprintln(w, "The link was down at the end.")
	}
}
