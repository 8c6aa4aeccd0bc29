package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/runtime/monitor"
)

func init() { register(live, newMonitor) }

func newMonitor() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "monitor",
		Short: "Watch a plant for faults, and name the cause",
		Long: `Monitor learns how each device of a sound plant behaves, and then checks logs
or the live plant against that. It raises one alarm for each cause, and names
the device and the signal most likely at fault.`,
		Example: `  understudy run cell --duration 4h --log sound.csv
  understudy monitor learn sound.csv -o cell.json
  understudy run cell --seed 2 --fault DCLAMP_OpSen1:stuck-on@10m --log faulty.csv
  understudy monitor check cell.json faulty.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newMonitorLearn(), newMonitorCheck(), newMonitorShow(), newMonitorDraw(), newMonitorAccept())
	return cmd
}

// withInput hands a file to read, or for "-" standard input.
func withInput(cmd *cobra.Command, path string, read func(r io.Reader, name string) error) error {
	if path == "-" {
		return read(cmd.InOrStdin(), "standard input")
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	return read(file, path)
}

func readMonitorModel(cmd *cobra.Command, path string) (m *monitor.Model, err error) {
	err = withInput(cmd, path, func(r io.Reader, name string) error {
		m, err = monitor.ReadModel(r, name)
		return err
	})
	return m, err
}

// readAlarms reads the alarms with the given ids from a file, or with no ids
// all of them.
func readAlarms(cmd *cobra.Command, path string, ids []int) (alarms []monitor.Alarm, err error) {
	err = withInput(cmd, path, func(r io.Reader, name string) error {
		alarms, err = monitor.ReadAlarms(r, name)
		return err
	})
	if err != nil || len(ids) == 0 {
		return alarms, err
	}
	for _, id := range ids {
		if !slices.ContainsFunc(alarms, func(a monitor.Alarm) bool { return a.ID == id }) {
			return nil, fmt.Errorf("%s: there is no alarm %d", path, id)
		}
	}
	return slices.DeleteFunc(alarms, func(a monitor.Alarm) bool { return !slices.Contains(ids, a.ID) }), nil
}

func warnOfOddities(cmd *cobra.Command, counts monitor.Counts) {
	for _, line := range counts.Warnings() {
		warner(cmd)(line)
	}
}
