package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/resident"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/monitor"
	"github.com/understudy-plc/understudy/tag"
)

type monitorCheckCommand struct {
	logs     logFlags
	link     linkFlags
	options  monitor.CheckOptions
	duration time.Duration
	alarms   string
	metrics  string

	checker *monitor.Checker
	failure error // the first in telling of an alarm
}

func newMonitorCheck() *cobra.Command {
	c := monitorCheckCommand{options: monitor.CheckOptions{
		Stall: monitor.DefaultStall, Settle: monitor.DefaultSettle, Skew: monitor.DefaultSkew, Reorder: monitor.DefaultReorder,
	}}
	cmd := &cobra.Command{
		Use:   "check MODEL LOG|URL",
		Short: "Check a log or a live plant against a model",
		Long: `Check raises an alarm for an unknown transition, a stall, a transition that
takes too long, or a probability that drifts, and exits with 1 if it raised any.
With --json each alarm is a line.

A file's alarms are printed at its end, with their repeats counted. Standard
input ("-"), a pipe and an opc.tcp:// or modbus:// URL are live: an alarm is
printed as it is raised, and a stall is raised even if nothing arrives. A live
system is only read, at the period of --scan or else every 10 ms.`,
		Example: `  understudy monitor check plant.json shift.csv
  tail -f shift.csv | understudy monitor check plant.json - --json
  understudy monitor check plant.json opc.tcp://localhost:4840 --alarms alarms.jsonl --metrics localhost:9464`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	c.link.add(cmd)
	c.logs.add(cmd)
	flags := cmd.Flags()
	addDuration(flags, &c.options.Stall, "stall", "how long a group may be silent")
	addDuration(flags, &c.options.Slack, "slack", "how much longer than ever learned a transition may take (default 1.5s, 3s or 4s, by its length)")
	flags.Float64Var(&c.options.Drift, "drift", monitor.DefaultDrift, "how far a probability may move")
	addDuration(flags, &c.options.Settle, "settle", "how long a device that leaves its paths is watched before the cause is named")
	addDuration(flags, &c.options.Skew, "skew", "the time within which two changes may come in either order")
	addDuration(flags, &c.options.Reorder, "reorder", "how far out of order a stamp may be")
	addDuration(flags, &c.duration, "duration", "stop watching a live source after this long")
	flags.StringVar(&c.alarms, "alarms", "", "keep the alarms in this `file`, for \"monitor accept\" and \"monitor draw\"")
	flags.StringVar(&c.metrics, "metrics", "", "offer counts to Prometheus at this `address`, under /metrics; a bare port is on loopback")
	return cmd
}

func (c *monitorCheckCommand) run(cmd *cobra.Command, args []string) error {
	if !(c.options.Drift > 0) {
		return errors.New("--drift must be above 0")
	}
	if c.alarms != "" {
		if err := checkOutput(c.alarms, args...); err != nil {
			return err
		}
	}
	isLive := isLiveSource(args[1])
	if isLive {
		c.options.Raised = func(a monitor.Alarm) { c.failure = errors.Join(c.failure, printAlarm(cmd, a), c.keepAlarms()) }
		c.options.Stopped = func(a monitor.Alarm) {
			warner(cmd)(fmt.Sprintf("work in group %s has come to a stop after alarm %d (%s, %s)", a.Group, a.ID, a.Device, a.Signal))
			c.failure = errors.Join(c.failure, c.keepAlarms())
		}
	} else if c.duration > 0 {
		return errors.New("--duration is for a live source; a file is checked to its end")
	}
	// Most of the heap is the model, which is never garbage, so the collector
	// needs little room beyond it.
	debug.SetGCPercent(10)
	debug.FreeOSMemory()
	resident.Shed()
	err := withInput(cmd, args[0], func(r io.Reader, name string) (err error) {
		c.checker, err = monitor.LoadChecker(r, name, c.options)
		return err
	})
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // what decoding the model left behind
	resident.Shed()
	if c.metrics != "" {
		stop, err := serveMetrics(cmd, c.metrics, c.checker)
		if err != nil {
			return err
		}
		defer stop()
	}

	// Whatever ends the reading, the alarms up to there are still told.
	err = c.read(cmd, args[1], isLive)
	alarms := c.checker.Alarms()
	for i := 0; !isLive && i < len(alarms) && c.failure == nil; i++ {
		c.failure = printAlarm(cmd, alarms[i])
	}
	if err == nil || len(alarms) > 0 {
		c.failure = errors.Join(c.failure, c.keepAlarms())
	}
	if err = errors.Join(err, c.failure); err != nil {
		return err
	}
	c.summarise(cmd, len(alarms))
	if len(alarms) > 0 {
		return finding
	}
	return nil
}

func isLiveSource(source string) bool {
	if source == "-" || link.IsURL(source) {
		return true
	}
	info, err := os.Stat(source)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func (c *monitorCheckCommand) read(cmd *cobra.Command, source string, isLive bool) error {
	ctx := cmd.Context()
	if link.IsURL(source) {
		return c.watch(cmd, source)
	}
	if c.duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.duration)
		defer cancel()
	}
	return withInput(cmd, source, func(r io.Reader, name string) error {
		log, err := c.logs.signals(cmd, r, name)
		if err != nil {
			return err
		}
		if isLive {
			return c.checker.Follow(ctx, log)
		}
		return c.checker.Read(ctx, log)
	})
}

// watch follows a live system. The tap ends by itself when the command's
// context does, and is waited for, so that the link is closed in good order.
func (c *monitorCheckCommand) watch(cmd *cobra.Command, url string) error {
	l, err := c.link.open(cmd, url, tag.Table{}, 0)
	if err != nil {
		return err
	}
	defer l.Close() //nolint:errcheck // it is only read
	if missing := c.checker.Missing(l.Tags()); len(missing) > 0 {
		return fmt.Errorf("%s lacks %d of the model's signals, such as %q; give --tags with a tag file, or with a log that has them", url, len(missing), missing[0])
	}
	tap := l.Tap(cmd.Context(), link.Sampling{Period: c.logs.scan, Duration: c.duration})
	return c.checker.Follow(context.WithoutCancel(cmd.Context()), monitor.NewRowLog(tap, url))
}

func printAlarm(cmd *cobra.Command, a monitor.Alarm) error {
	if wantsJSON(cmd) {
		return monitor.WriteAlarms(cmd.OutOrStdout(), a)
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "%v\n\n", a)
	return err
}

func (c *monitorCheckCommand) keepAlarms() error {
	if c.alarms == "" {
		return nil
	}
	return atomicfile.Write(c.alarms, func(w io.Writer) error { return monitor.WriteAlarms(w, c.checker.Alarms()...) })
}

// summarise leaves standard output to the alarms when they are for a script.
func (c *monitorCheckCommand) summarise(cmd *cobra.Command, alarms int) {
	counts, w := c.checker.Counts(), cmd.OutOrStdout()
	warnOfOddities(cmd, counts)
	if wantsJSON(cmd) {
		w = cmd.ErrOrStderr()
	}
	fmt.Fprintf(w, "Checked %d records. Alarms: %d.\n", counts.Records, alarms)
}
