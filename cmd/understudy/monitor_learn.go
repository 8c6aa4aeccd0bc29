package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

type monitorLearnCommand struct {
	logs    logFlags
	options monitor.LearnOptions
	pattern string
	tags    string
	output  string
}

func newMonitorLearn() *cobra.Command {
	c := monitorLearnCommand{options: monitor.LearnOptions{Merge: monitor.DefaultMerge, Reorder: monitor.DefaultReorder}}
	cmd := &cobra.Command{
		Use:   "learn LOG... -o MODEL",
		Short: "Learn how a sound plant behaves",
		Long: `Learn builds a model of each device and each group of devices: which change
follows which, how often, and after how long. A LOG is any log that the other
commands take, or lines of time, symbol and value; "-" is standard input.

A symbol such as Cell-Loader-RET names its group, device and signal. For other
names, give --pattern or a tag file with groups and devices. With neither, they
are proposed from the names and from how the signals change.`,
		Example: `  understudy monitor learn monday.csv tuesday.csv -o plant.json
  understudy monitor learn shift.csv --pattern '{group}.{device}_{signal}' -o plant.json
  understudy monitor learn shift.csv --tags tags.yaml -o plant.json`,
		Args: takes(1, many),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.output, "output", "o", "", "write the model to this `file`")
	flags.StringVar(&c.pattern, "pattern", "", "a `template` with {group}, {device} and {signal}, or a regular expression with groups so named")
	flags.StringVar(&c.tags, "tags", "", "a tag `file` that gives groups and devices")
	c.logs.add(cmd)
	addDuration(flags, &c.options.Merge, "merge", "the distance below which two usual times are one")
	addDuration(flags, &c.options.Reorder, "reorder", "how far out of order a stamp may be")
	_ = cmd.MarkFlagRequired("output")
	cmd.MarkFlagsMutuallyExclusive("pattern", "tags")
	return cmd
}

type monitorLearned struct {
	Model string `json:"model"`
	monitor.Size
	Proposed bool           `json:"proposed"`
	Counts   monitor.Counts `json:"counts"`
}

func (c *monitorLearnCommand) run(cmd *cobra.Command, args []string) (err error) {
	if err := checkOutput(c.output, append(args, c.tags)...); err != nil {
		return err
	}
	if c.options.Layout, err = c.layout(); err != nil {
		return err
	}
	learner := monitor.NewLearner(c.options)
	model, err := c.learn(cmd, learner, args)
	warnOfOddities(cmd, learner.Counts())
	if err != nil {
		return err
	}
	if err := atomicfile.Write(c.output, model.Write); err != nil {
		return err
	}
	result := monitorLearned{Model: c.output, Size: model.Size(), Proposed: learner.Proposed(), Counts: learner.Counts()}
	const unsettled = 20 // one transition in so many was seen only once
	if result.SeenOnce*unsettled > result.Transitions {
		warner(cmd)(fmt.Sprintf("%d of %d transitions were seen only once, so expect false alarms; learn from a longer log, or put signals that change side by side in separate devices",
			result.SeenOnce, result.Transitions))
	}
	return emit(cmd, result, func(w io.Writer) { result.print(w, model) })
}

func (c *monitorLearnCommand) learn(cmd *cobra.Command, learner *monitor.Learner, paths []string) (*monitor.Model, error) {
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "learning")
	defer progress.Done()
	for _, path := range paths {
		err := withInput(cmd, path, func(r io.Reader, name string) error {
			log, err := c.logs.signals(cmd, r, name)
			if err != nil {
				return err
			}
			return learner.Read(cmd.Context(), log)
		})
		if err != nil {
			return nil, err
		}
	}
	return learner.Model(cmd.Context())
}

func (c *monitorLearnCommand) layout() (monitor.Layout, error) {
	switch {
	case c.pattern != "":
		return monitor.ParsePattern(c.pattern)
	case c.tags == "":
		return nil, nil
	}
	file, err := readTags(c.tags)
	if err != nil {
		return nil, err
	}
	return monitor.TagLayout(file), nil
}

func (r monitorLearned) print(w io.Writer, model *monitor.Model) {
	fmt.Fprintf(w, "Learned from %d records. Groups: %d, devices: %d, signals: %d, transitions: %d.\n",
		r.Counts.Records, r.Groups, r.Devices, r.Signals, r.Transitions)
	const fitsOnScreen = 30
	switch {
	case r.Proposed && r.Devices <= fitsOnScreen:
		fmt.Fprint(w, "These groups and devices are proposed; --pattern or --tags gives others.\n\n")
		_ = model.Outline(w) // emit reports a failure to write
		fmt.Fprintln(w)
	case r.Proposed:
		fmt.Fprintln(w, `Groups and devices are proposed. "monitor show" lists them; --pattern or --tags gives others.`)
	}
	fmt.Fprintf(w, "Wrote %s. Next: understudy monitor check %[1]s LOG\n", r.Model)
}
