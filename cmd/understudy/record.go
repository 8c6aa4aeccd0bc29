package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(live, newRecord) }

// samplingFlags are the flags of every command that taps a link.
type samplingFlags struct{ link.Sampling }

func (f *samplingFlags) add(cmd *cobra.Command) {
	f.Period = link.DefaultPeriod
	addDuration(cmd.Flags(), &f.Period, "sample", "the time from one reading of the tags to the next")
	addDuration(cmd.Flags(), &f.Duration, "duration", "stop after this long (default: at Ctrl-C)")
}

type recordCommand struct {
	link     linkFlags
	sampling samplingFlags
	log      liveLog
}

func newRecord() *cobra.Command {
	var c recordCommand
	cmd := &cobra.Command{
		Use:   "record URL --log FILE",
		Short: "Record a live system's inputs and outputs, writing nothing to it",
		Long: `Record reads a system's tags at opc.tcp://… or modbus://… every 10 ms, and logs
each change. It takes the tags of --tags, or else all that browse would list.

When the link is lost it marks a gap, and connects again for as long as it takes.
The log grows in place: after a kill or a full disk it is readable up to its
last second. An earlier file of that name is renamed.`,
		Example: `  understudy record opc.tcp://127.0.0.1:4840 --duration 2m --log tank.csv
  understudy record modbus://127.0.0.1:5020 --tags tags.yaml --sample 5ms --log line.csv`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.link.add(cmd)
	c.sampling.add(cmd)
	c.sampling.GapAfter = link.DefaultGapAfter
	addDuration(cmd.Flags(), &c.sampling.GapAfter, "gap-after", "how late a sample may be before it marks a gap")
	cmd.Flags().StringVar(&c.log.path, "log", "", "write the log to this `file`")
	_ = cmd.MarkFlagRequired("log")
	return cmd
}

type recordResult struct {
	Log      string      `json:"log"`
	Inputs   int         `json:"inputs"`
	Outputs  int         `json:"outputs"`
	Duration tag.Seconds `json:"duration"`
	Changes  int         `json:"changes"`
	link.Stats
	EndedInGap bool `json:"ended_in_gap"`
}

func (c *recordCommand) run(cmd *cobra.Command, args []string) error {
	if c.log.path == "" {
		return errors.New("--log needs a file's name")
	}
	if err := c.log.check(c.link.tags); err != nil {
		return err
	}
	l, err := c.link.open(cmd, args[0], tag.Table{}, 0)
	if err != nil {
		return err
	}
	defer l.Close() //nolint:errcheck // it is only read
	if err := c.log.create(cmd, l.Tags()); err != nil {
		return err
	}

	c.sampling.GapIfUncaused = !cmd.Flags().Changed("gap-after")
	result := recordResult{Log: c.log.path, Inputs: len(l.Tags().Inputs), Outputs: len(l.Tags().Outputs)}
	tap, last := l.Tap(cmd.Context(), c.sampling.Sampling), l.Tags().NewImage()
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "recording")
	row, err := tap.Next()
	for ; err == nil; row, err = tap.Next() {
		if row.Time > 0 && !row.Equal(last) {
			result.Changes++
		}
		if row.Time/time.Second != time.Duration(result.Duration)/time.Second {
			progress.Say(fmt.Sprintf("recording: %v, changes: %d", row.Time.Truncate(time.Second), result.Changes))
		}
		last.CopyFrom(row.Image)
		if result.Duration = tag.Seconds(row.Time); c.log.add(row) != nil {
			break // close reports it
		}
	}
	progress.Done()
	if err := c.log.close(); err != nil {
		return err
	}
	result.Stats, result.EndedInGap = tap.Stats(), tap.Down()
	warnOfSlowLink(cmd, result.Stats, c.sampling.Period)
	return emit(cmd, result, result.print)
}

func warnOfSlowLink(cmd *cobra.Command, stats link.Stats, period time.Duration) {
	if stats.Missed*10 > stats.Samples {
		actual := period * time.Duration(stats.Samples+stats.Missed) / time.Duration(cmp.Or(stats.Samples, 1))
		warner(cmd)(fmt.Sprintf("there was a sample only every %v, not every %v; shorter pulses may be missing", actual.Round(100*time.Microsecond), period))
	}
}

func (r recordResult) print(w io.Writer) {
	fmt.Fprintf(w, "Recorded %s s to %s. Inputs: %d, outputs: %d, samples with a change: %d, gaps: %d.\n",
		r.Duration, r.Log, r.Inputs, r.Outputs, r.Changes, r.Gaps)
	if r.EndedInGap {
		fmt.Fprintln(w, "The link was down at the end, so the log stops early.")
	}
	if len(r.TooFast) > 0 {
		fmt.Fprintf(w, "Too fast for the sampling: %s. Try a shorter --sample.\n", suggest.List(r.TooFast))
	}
}
