package main

import (
	"fmt"
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/tagfile"
)

func init() { register(live, newBrowse) }

type browseCommand struct {
	link   linkFlags
	output string
	count  int
}

func newBrowse() *cobra.Command {
	var c browseCommand
	cmd := &cobra.Command{
		Use:   "browse URL",
		Short: "List a live system's tags, as a first tag file",
		Long: `Browse lists the Booleans and numbers of an OPC UA server, or the bits and
registers of a Modbus device, as a tag file for --tags. It writes nothing to the
system. Where the system does not say which tags are inputs and which outputs,
browse guesses and says so: move the lines, and delete those of no interest.`,
		Example: `  understudy browse opc.tcp://127.0.0.1:4840 -o tags.yaml
  understudy browse modbus://127.0.0.1:5020 --count 16`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	c.link.addConnection(cmd)
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "write the tag file to this new `file`")
	cmd.Flags().IntVar(&c.count, "count", link.DefaultBrowseCount, "how many places of each Modbus table to list at most")
	return cmd
}

type browseResult struct {
	Inputs  []listedTag `json:"inputs"`
	Outputs []listedTag `json:"outputs"`
	Others  []listedTag `json:"others"`
	Guessed int         `json:"guessed"`
}

// listedTag is a tag and where a live system has it.
type listedTag struct {
	Name    string       `json:"name"`
	Address string       `json:"address,omitempty"`
	Type    tagfile.Type `json:"type,omitempty"`
	Node    string       `json:"node,omitempty"`
	Modbus  string       `json:"modbus,omitempty"`
}

func listTags(entries []tagfile.Entry) []listedTag {
	listed := []listedTag{}
	for _, e := range entries {
		listed = append(listed, listedTag{e.Name, e.Address.String(), e.Type, e.Node, e.Register.String()})
	}
	return listed
}

func (c *browseCommand) run(cmd *cobra.Command, args []string) error {
	const most = (math.MaxUint16 + 1) / 4 // so that four tables fit in a tag file
	if c.count < 1 || c.count > most {
		return fmt.Errorf("--count must be from 1 to %d", most)
	}
	if c.output != "" {
		if info, err := os.Stat(c.output); err == nil && info.Size() > 0 {
			return fmt.Errorf("%s exists, and may hold your corrections; remove it, or name another file", c.output)
		}
		if err := checkOutput(c.output); err != nil {
			return err
		}
	}
	options, err := c.link.options(cmd)
	if err != nil {
		return err
	}
	listing, err := link.Browse(cmd.Context(), args[0], c.count, options)
	if err != nil {
		return adviseTrust(err)
	}
	write := func(w io.Writer) error {
		if listing.Guessed > 0 {
			fmt.Fprintln(w, "# What can be written is guessed to be an output. Move each tag that the PLC\n# reads under inputs, and each that it writes under outputs.")
		}
		return listing.Write(w)
	}
	if listing.Guessed > 0 {
		warner(cmd)(fmt.Sprintf("it is a guess which of %d tags are inputs and which outputs", listing.Guessed))
	}
	if c.output != "" {
		if err := atomicfile.Write(c.output, write); err != nil {
			return err
		}
	}
	result := browseResult{listTags(listing.Inputs), listTags(listing.Outputs), listTags(listing.Others), listing.Guessed}
	return emit(cmd, result, func(w io.Writer) {
		if c.output == "" {
			_ = write(w) // emit reports a failure to print
			return
		}
		fmt.Fprintf(w, "Wrote %s. Inputs: %d, outputs: %d, others: %d.\n", c.output, len(result.Inputs), len(result.Outputs), len(result.Others))
	})
}
