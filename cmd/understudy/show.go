package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(learning, newShow) }

type showResult struct {
	Scan   tag.Seconds       `json:"scan"`
	Tags   tag.Table         `json:"tags"`
	Text   string            `json:"text"`
	Unseen []model.Situation `json:"unseen"`

	// These two are set for a learned model.
	Kind  model.Kind    `json:"kind,omitempty"`
	Model model.Learned `json:"model,omitempty"`
}

func newShow() *cobra.Command {
	var flags controllerFlags
	cmd := &cobra.Command{
		Use:   "show CONTROLLER",
		Short: "Print a controller for a person to read",
		Long: `Show prints a ladder's rungs in the order in which they run, a net, a table of
states, or recovered rules with the evidence for each. For a learned model it
also lists the situations that its logs never showed.`,
		Example: `  understudy show model.json
  understudy show plc.xml --order document`,
		Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			loaded, err := flags.open(cmd, args[0])
			if err != nil {
				return err
			}
			var text strings.Builder
			if err := loaded.Describe(&text); err != nil {
				return err
			}
			result := showResult{
				Scan: tag.Seconds(loaded.Period()), Tags: loaded.Tags(), Text: text.String(),
				Unseen: append([]model.Situation{}, loaded.Unseen...),
			}
			if learned, ok := loaded.Controller.(model.Learned); ok {
				result.Kind, result.Model = learned.Kind(), learned
			}
			return emit(cmd, result, func(w io.Writer) {
				fmt.Fprint(w, result.Text)
				printUnseen(w, result.Unseen)
			})
		},
	}
	flags.add(cmd)
	return cmd
}
