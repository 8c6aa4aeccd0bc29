package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/diagram"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/verify/netcheck"
)

func init() { register(checking, newNet) }

type netCommand struct {
	limit    int
	matrices bool
	svg      string
	template string
}

func newNet() *cobra.Command {
	var c netCommand
	cmd := &cobra.Command{
		Use:   "net FILE",
		Short: "Analyse a Petri net: invariants, boundedness, liveness, deadlocks",
		Long: `Net analyses a PNML file, an interpreted net or a learned net. It prints the
matrices and invariants, says whether the net is bounded, live and free of
deadlock, and gives the shortest firing sequence to each kind of trouble. A net
with a final marking is meant to end, so it is asked to be sound instead of live.

Conditions and timers are not considered. The exit status is 1 for trouble, and
3 if the search stopped at its limit with something unknown.`,
		Example: `  understudy net station.pnml
  understudy net station.pnml --template station.net.yaml
  understudy net tank.json --svg tank.svg --json`,
		Args: takes(1, 1),
		RunE: c.run,
	}
	cmd.Flags().IntVar(&c.limit, "limit", netcheck.DefaultLimit, "stop the search after this many `markings`")
	cmd.Flags().BoolVar(&c.matrices, "matrices", false, "print the matrices and all invariants, however large the net")
	cmd.Flags().StringVar(&c.svg, "svg", "", "also draw the net in this `file`")
	cmd.Flags().StringVar(&c.template, "template", "", "also write an interpretation to fill in, to this new `file`")
	return cmd
}

func (c *netCommand) run(cmd *cobra.Command, args []string) error {
	if c.limit < 1 || c.limit > netcheck.MaxLimit {
		return fmt.Errorf("--limit must be from 1 to %d", netcheck.MaxLimit)
	}
	if c.svg != "" && c.template != "" && samePath(c.svg, c.template) {
		return fmt.Errorf("--svg and --template both name %s; give each a file of its own", c.svg)
	}
	net, owner, err := load.Net(args[0], load.Options{Warn: warner(cmd)})
	if err != nil {
		return err
	}
	if err := errors.Join(c.writeTemplate(args[0], net, owner), c.draw(cmd, args[0], net, owner)); err != nil {
		return err
	}
	progress := terminal.NewSpinner(cmd.ErrOrStderr(), "searching")
	report, err := netcheck.Analyze(cmd.Context(), net, netcheck.Options{
		Limit:    c.limit,
		Progress: func(markings int) { progress.Say(fmt.Sprintf("searching: %d markings", markings)) },
	})
	progress.Done()
	if err != nil {
		return err
	}
	result := newNetResult(net, report, c.matrices)
	if err := emit(cmd, result, result.print); err != nil {
		return err
	}
	return map[netVerdict]error{netTrouble: finding, netUnknown: undecided}[result.Verdict]
}

func (c *netCommand) draw(cmd *cobra.Command, input string, net *petri.Net, owner controller.Controller) error {
	if c.svg == "" {
		return nil
	}
	if err := checkOutput(c.svg, input); err != nil {
		return err
	}
	drawer, ok := owner.(controller.Drawer)
	if !ok {
		drawer = petri.Drawing{Net: net}
	}
	return atomicfile.Write(c.svg, func(w io.Writer) error { return diagram.SVG(cmd.Context(), w, drawer.WriteDOT) })
}

func (c *netCommand) writeTemplate(input string, net *petri.Net, owner controller.Controller) error {
	if c.template == "" {
		return nil
	}
	if owner != nil {
		return errors.New("--template goes with a PNML file")
	}
	if _, err := os.Lstat(c.template); err == nil {
		return fmt.Errorf("%s exists, and a template would replace what is written there; name a new file", c.template)
	}
	from, errFrom := filepath.Abs(filepath.Dir(c.template))
	pnml, errPNML := filepath.Abs(input)
	if err := errors.Join(errFrom, errPNML); err != nil {
		return err
	}
	if relative, err := filepath.Rel(from, pnml); err == nil {
		pnml = relative
	}
	return atomicfile.Write(c.template, func(w io.Writer) error { return net.WriteTemplate(w, filepath.ToSlash(pnml)) })
}
