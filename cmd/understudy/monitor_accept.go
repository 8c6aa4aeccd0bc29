package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
)

type monitorAcceptCommand struct {
	ids    []int
	all    bool
	output string
}

func newMonitorAccept() *cobra.Command {
	var c monitorAcceptCommand
	cmd := &cobra.Command{
		Use:   "accept MODEL ALARMS --id N",
		Short: "Take an alarm's path into the model as sound",
		Long: `Accept is for an alarm that was no fault, such as a rare but proper sequence. It
adds the alarm's transitions, times or probabilities to the model, which then
allows them. ALARMS is what "monitor check" wrote with --alarms or --json.`,
		Example: `  understudy monitor check plant.json shift.csv --alarms alarms.jsonl
  understudy monitor accept plant.json alarms.jsonl --id 2,5`,
		Args: takes(2, 2),
		RunE: c.run,
	}
	cmd.Flags().IntSliceVar(&c.ids, "id", nil, "the `numbers` of the alarms to accept")
	cmd.Flags().BoolVar(&c.all, "all", false, "accept every alarm in the file that has a path")
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write the model to this `file`, and leave MODEL as it is")
	cmd.MarkFlagsOneRequired("id", "all")
	cmd.MarkFlagsMutuallyExclusive("id", "all")
	return cmd
}

func (c *monitorAcceptCommand) run(cmd *cobra.Command, args []string) error {
	result := struct {
		Model    string `json:"model"`
		Accepted []int  `json:"accepted"`
	}{cmp.Or(c.output, args[0]), []int{}}
	if err := checkOutput(result.Model, args[1]); err != nil {
		return err
	}
	m, err := readMonitorModel(cmd, args[0])
	if err != nil {
		return err
	}
	alarms, err := readAlarms(cmd, args[1], c.ids)
	if err != nil {
		return err
	}
	for _, a := range alarms {
		if c.all && !a.Acceptable() {
			warner(cmd)(fmt.Sprintf("alarm %d has no path to accept", a.ID))
			continue
		}
		if err := m.Accept(a); err != nil {
			return fmt.Errorf("%s: %w", args[1], err)
		}
		result.Accepted = append(result.Accepted, a.ID)
	}
	if err := atomicfile.Write(result.Model, m.Write); err != nil {
		return err
	}
	return emit(cmd, result, func(w io.Writer) {
		fmt.Fprintf(w, "Alarms accepted: %d. Wrote %s.\n", len(result.Accepted), result.Model)
	})
}
