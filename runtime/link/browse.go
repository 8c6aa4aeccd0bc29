package link

import (
	"context"
	"errors"

	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/tagfile"
)

// DefaultBrowseCount is how far into each Modbus table a browse usually looks.
const DefaultBrowseCount = 64

// Listing is what a live system has.
type Listing struct {
	*tagfile.File

	// Guessed counts the tags of which it is a guess whether they are inputs
	// or outputs.
	Guessed int
}

// Browse lists a system's tags: all of an OPC UA server's, or the first count
// of each table of a Modbus device. It writes nothing.
func Browse(ctx context.Context, url string, count int, options Options) (Listing, error) {
	s, err := dial(ctx, url, options)
	if err != nil {
		return Listing{}, explain(url, err)
	}
	defer s.Close() //nolint:errcheck // it was only read
	var l Listing
	switch client := s.(type) {
	case *opcua.Client:
		l.File, l.Guessed, err = client.Browse(ctx)
	case *modbus.Client:
		if l.File, err = client.Browse(ctx, count); err == nil {
			l.Guessed = len(l.All())
		}
	}
	if err == nil && len(l.All()) == 0 {
		err = errors.New("it has no Boolean or number that can be read")
	}
	if err != nil {
		return Listing{}, explain(url, err)
	}
	l.Name = url
	return l, nil
}
