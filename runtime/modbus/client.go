package modbus

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Client is a connection to a device. It does not reconnect, and is not safe
// for concurrent use.
type Client struct {
	conn        net.Conn
	in          *bufio.Reader
	unit        byte
	timeout     time.Duration
	transaction uint16
	broken      bool

	inputs, outputs []span // to read
	writes          []span
	split           int         // the number of inputs
	last            []tag.Value // the sample before
	driving         bool        // it has written, so no PLC's causes are of interest
}

// Bind finds the registers of a file's inputs and outputs, and checks that the
// device has them and that those of the side to drive can be written.
func (c *Client) Bind(ctx context.Context, file *tagfile.File, drive tag.Area) error {
	var members []member
	c.split = len(file.Inputs)
	for i, e := range slices.Concat(file.Inputs, file.Outputs) {
		driven := drive == tag.Input && i < c.split || drive == tag.Output && i >= c.split
		var err error
		if e.Register, err = registerOf(e, driven); err != nil {
			return file.Errorf(e, "%w", err)
		}
		members = append(members, member{e, i})
	}
	switch drive {
	case tag.Input:
		c.writes = cover(members[:c.split], false)
	case tag.Output:
		c.writes = cover(members[c.split:], false)
	}
	for _, s := range c.writes {
		for i, m := range s.members[1:] {
			if before := s.members[i]; (!before.Packed || !m.Packed) && int(before.Register.Number)+width(before.Size()) > int(m.Register.Number) {
				return file.Errorf(m.Entry, "%q is written to %s too", before.Name, m.Register)
			}
		}
	}
	c.last = make([]tag.Value, len(members))
	var err error
	if c.inputs, err = c.plan(ctx, members[:c.split]); err == nil {
		c.outputs, err = c.plan(ctx, members[c.split:])
	}
	return err
}

func registerOf(e tagfile.Entry, driven bool) (r tagfile.Register, err error) {
	switch r = e.Register; {
	case r.Table != "":
	case e.Address.IsZero() || e.Packed:
		return r, errors.New("say where the device has it, like \"modbus: coil 0\"")
	default:
		r, err = RegisterAt(e.Address)
	}
	switch {
	case err != nil:
		return r, err
	case int(r.Number)+width(e.Size())-1 > math.MaxUint16:
		return r, fmt.Errorf("it reaches from %s beyond the last register", r)
	case driven && !r.Table.Writable():
		return r, fmt.Errorf("%s cannot be written; give its coil or holding register in a tag file", r)
	}
	return r, nil
}

// plan reads across the holes between tags wherever the device allows it.
func (c *Client) plan(ctx context.Context, members []member) (spans []span, err error) {
	for _, s := range cover(members, true) {
		switch _, err := c.fetch(ctx, s); {
		case err == nil:
			spans = append(spans, s)
		case c.broken:
			return nil, err
		default:
			spans = append(spans, cover(s.members, false)...)
		}
	}
	return spans, nil
}

// Read fills values with those of the bound inputs, and then of the outputs.
//
// They come in separate requests, so the PLC may scan in between. An output
// must never seem to come before its cause: when one has changed, the inputs
// that seemed not to have are read again.
func (c *Client) Read(ctx context.Context, values []tag.Value) error {
	err := c.readSpans(ctx, c.inputs, values, false)
	if !c.broken {
		err = cmp.Or(err, c.readSpans(ctx, c.outputs, values, false))
	}
	if err == nil && !c.driving && !slices.Equal(values[c.split:], c.last[c.split:]) {
		err = c.readSpans(ctx, c.inputs, values, true)
	}
	copy(c.last, values)
	return err
}

func (c *Client) readSpans(ctx context.Context, spans []span, values []tag.Value, again bool) error {
	for _, s := range spans {
		words, err := c.fetch(ctx, s)
		if err != nil {
			return err
		}
		for _, m := range s.members {
			if !again || values[m.index] == c.last[m.index] {
				values[m.index] = s.decode(m, words)
			}
		}
	}
	return nil
}

// Write sets the driven side, whose first tag [Client.Read] puts at
// values[first]. It writes all that the device takes, and nothing between tags.
func (c *Client) Write(ctx context.Context, first int, values []tag.Value) (refused error) {
	c.driving = true
	for _, s := range c.writes {
		err := c.writeSpan(ctx, s, first, values)
		if c.broken {
			return err
		}
		refused = cmp.Or(refused, err)
	}
	return refused
}

// writeSpan goes tag by tag if the device refuses the whole, so that one locked
// output does not keep its neighbours from their safe values.
func (c *Client) writeSpan(ctx context.Context, s span, first int, values []tag.Value) error {
	words := make([]uint16, s.count)
	for _, m := range s.members {
		s.encode(m, values[m.index-first], words)
	}
	refused := c.store(ctx, s, words)
	if e, ok := errors.AsType[exceptionError](refused); !ok || e > errDeviceFailure || len(s.members) == 1 {
		return refused
	}
	refused = nil
	for i := range s.members {
		err := c.writeSpan(ctx, cover(s.members[i:i+1], false)[0], first, values)
		if c.broken {
			return err
		}
		refused = cmp.Or(refused, err)
	}
	return refused
}
