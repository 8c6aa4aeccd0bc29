package link

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// driven returns the entries that the link writes, and the place of the first.
func (l *Link) driven() (entries []tagfile.Entry, first int) {
	switch inputs := len(l.file.Inputs); l.options.Drive {
	case tag.Input:
		return l.entries[:inputs], 0
	case tag.Output:
		return l.entries[inputs:], inputs
	default:
		return nil, 0
	}
}

// source is the node or the register that an entry lies in.
func (l *Link) source(e tagfile.Entry) string {
	if _, isModbus := l.session.(*modbus.Client); !isModbus {
		return e.Node
	}
	if e.Register.Table == "" {
		e.Register, _ = modbus.RegisterAt(e.Address) // Bind has checked it
	}
	return e.Register.String()
}

// checkDriven refuses two tags that would write over each other.
func (l *Link) checkDriven() error {
	entries, _ := l.driven()
	sharing := map[string][]tagfile.Entry{}
	for _, e := range entries {
		source := l.source(e)
		for _, other := range sharing[source] {
			if !e.Packed || !other.Packed || e.Bit == other.Bit {
				_ = l.Close()
				return l.file.Errorf(e, "%q is written to %s too", other.Name, source)
			}
		}
		sharing[source] = append(sharing[source], e)
	}
	return nil
}

// Safe returns the safe value of each tag of the driven side.
func (l *Link) Safe() []tag.Value {
	entries, _ := l.driven()
	values := make([]tag.Value, len(entries))
	for i, e := range entries {
		values[i] = e.Safe
	}
	return values
}

// Write sets every tag of the side that the link drives. After a lost
// connection it tries a new one.
func (l *Link) Write(ctx context.Context, values []tag.Value) error {
	entries, first := l.driven()
	if l.options.Drive == 0 || len(values) != len(entries) {
		return errors.New("the link was not opened to write these tags")
	}
	fresh := l.session == nil
	return l.use(ctx, func() error {
		// A word with packed tags keeps its other bits as they were last read,
		// which on a new connection is too long ago.
		if fresh && slices.ContainsFunc(entries, func(e tagfile.Entry) bool { return e.Packed }) {
			if err := l.session.Read(ctx, l.found); l.session.Broken() {
				return err
			}
		}
		return l.session.Write(ctx, first, l.encode(entries, values, l.found[first:]))
	})
}

func (l *Link) encode(entries []tagfile.Entry, values, found []tag.Value) []tag.Value {
	l.encoded = l.encoded[:0]
	words := map[string]tag.Value{}
	for i := range entries {
		e := &entries[i]
		l.encoded = append(l.encoded, e.Encode(values[i], found[i]))
		if e.Packed {
			word, begun := words[l.source(*e)]
			if !begun {
				word = found[i]
			}
			words[l.source(*e)] = e.Encode(values[i], word)
		}
	}
	for i := range entries {
		if entries[i].Packed {
			l.encoded[i] = words[l.source(entries[i])]
		}
	}
	return l.encoded
}

// Heartbeats returns for each input how long the tag file lets it stand still,
// or 0 for any time.
func (l *Link) Heartbeats() []time.Duration {
	limits := make([]time.Duration, len(l.file.Inputs))
	for i, e := range l.file.Inputs {
		limits[i] = e.Heartbeat
	}
	return limits
}
