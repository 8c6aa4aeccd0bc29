package petri

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/plural"
	"github.com/understudy-plc/understudy/tag"
)

// Based is a controller that is based on a net, designed or learned.
type Based interface {
	// Net returns the net, which the caller must not change.
	Net() *Net
}

// Marked is a running instance of such a controller.
type Marked interface {
	Based

	// Marking returns a copy of the marking after the latest scan.
	Marking() Marking
}

// Controller is an interpreted net.
//
// In each scan it fires at most one transition: the last, in the order of the
// net, that is enabled and whose condition holds. The actions of the places
// that are then marked set the outputs.
type Controller struct {
	net *Net

	// declared holds what the interpretation's texts may name: the tags, the
	// variables, the timers, and a Boolean for each place. It has no body.
	declared logic.Program

	eachScan    code
	transitions []firing
	places      []actions
}

// code is Structured Text with the statements that it stands for.
type code struct {
	text string
	body []logic.Stmt
}

// firing is the interpretation of a transition.
type firing struct {
	when     logic.Expr
	whenText string
	after    time.Duration // that it must have been enabled
	do       code
}

// actions is the interpretation of a place.
type actions struct {
	marked  logic.Ref
	outputs []logic.Ref
	timers  []timer
	do      code
}

type timer struct {
	block  logic.BlockID
	preset time.Duration
}

// Net implements [Based].
func (c *Controller) Net() *Net { return c.net }

// Tags implements [controller.Controller].
func (c *Controller) Tags() tag.Table { return c.declared.Tags() }

// Period implements [controller.Controller].
func (c *Controller) Period() time.Duration { return c.declared.Period }

// Start implements [controller.Controller]. The instance is [Marked].
func (c *Controller) Start() (controller.Instance, error) {
	program, tokens := c.unrolled()
	m, err := logic.Compile(program)
	if err != nil {
		return nil, err
	}
	return &instance{m, c.net, tokens}, nil
}

type instance struct {
	*logic.Machine
	net    *Net
	tokens []logic.Ref
}

func (in *instance) Net() *Net { return in.net }

func (in *instance) Marking() Marking {
	m := make(Marking, len(in.tokens))
	for p, slot := range in.tokens {
		m[p] = int(in.Get(slot))
	}
	return m
}

// Describe implements [controller.Controller].
func (c *Controller) Describe(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "An interpreted net of %s and %s, scanned every %v.\n", plural.Of(len(c.places), "place"), plural.Of(len(c.transitions), "transition"), c.Period())
	fmt.Fprintf(out, "Marked at the start: %s.\n", c.net.Format(c.net.Initial()))
	if c.eachScan.text != "" {
		fmt.Fprintf(out, "At the start of each scan: %s\n", c.eachScan.text)
	}
	places, transitions := c.net.Labels()
	fmt.Fprintln(out, "\nTransitions (of those that can fire, the last does):")
	for t, rule := range c.net.Rules() {
		fmt.Fprintf(out, "  %s\t%s\t%s\n", transitions[t], rule, strings.Join(c.transitions[t].notes(), "; "))
	}
	fmt.Fprintln(out, "\nPlaces with actions:")
	for p, a := range c.places {
		if notes := c.notes(a); len(notes) > 0 {
			fmt.Fprintf(out, "  %s\t%s\n", places[p], strings.Join(notes, "; "))
		}
	}
	return out.Flush()
}

// WriteDOT implements [controller.Drawer].
func (c *Controller) WriteDOT(w io.Writer) error {
	d := Drawing{Net: c.net}
	for _, a := range c.places {
		d.PlaceNotes = append(d.PlaceNotes, strings.Join(c.notes(a), "\n"))
	}
	for _, f := range c.transitions {
		d.TransitionNotes = append(d.TransitionNotes, strings.Join(f.notes(), "\n"))
	}
	return d.WriteDOT(w)
}

func (f firing) notes() (notes []string) {
	if f.after > 0 {
		notes = append(notes, "after "+f.after.String())
	}
	if f.whenText != "" {
		notes = append(notes, "when "+f.whenText)
	}
	return slices.Concat(notes, f.do.notes())
}

func (c *Controller) notes(a actions) (notes []string) {
	for _, output := range a.outputs {
		notes = append(notes, c.declared.Slots[output].Name+" on")
	}
	for _, t := range a.timers {
		notes = append(notes, fmt.Sprintf("%s runs %v", c.declared.Blocks[t.block].Name, t.preset))
	}
	return slices.Concat(notes, a.do.notes())
}

func (c code) notes() []string {
	if c.text == "" {
		return nil
	}
	return []string{"do " + strings.TrimSuffix(c.text, ";")}
}
