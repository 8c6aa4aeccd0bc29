package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// DefaultTimeout is how long a read or a write may take, unless told otherwise.
const DefaultTimeout = time.Second

// Options say what to link to, and how. The zero value taps whatever
// [Browse] finds, with no security.
type Options struct {
	Tags *tagfile.File

	// Drive is the side that [Link.Write] writes: the outputs for control, or
	// the inputs for an experiment on a bench. With 0, nothing can be written.
	Drive tag.Area

	// Timeout is how long each request of a read or a write may take.
	Timeout time.Duration

	// Security is for OPC UA; its own Timeout is not used. Modbus has none, and
	// refuses to seem to.
	Security opcua.ClientOptions

	// Warn, if set, is told of what is doubtful but no error.
	Warn func(message string)
}

// session is one connection by either protocol. Its values are as they lie in
// nodes or registers: first the inputs' and then the outputs'.
type session interface {
	Bind(ctx context.Context, file *tagfile.File, drive tag.Area) error
	Read(ctx context.Context, values []tag.Value) error
	Write(ctx context.Context, first int, values []tag.Value) error
	Broken() bool
	Close() error
}

// Link is a live system's tags. It is not safe for concurrent use.
type Link struct {
	url     string
	options Options
	file    *tagfile.File
	table   tag.Table
	entries []tagfile.Entry

	session session // nil while there is none
	found   []tag.Value
	encoded []tag.Value
}

// IsURL reports whether an argument names a live system, and not a file.
func IsURL(argument string) bool { return strings.Contains(argument, "://") }

// Open connects to opc.tcp://… or modbus://…, and checks that every tag can be read.
func Open(ctx context.Context, url string, options Options) (*Link, error) {
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	if options.Warn == nil {
		options.Warn = func(string) {}
	}
	file := options.Tags
	if file == nil {
		if options.Drive != 0 {
			return nil, errors.New("a link that writes must be told its tags")
		}
		listing, err := Browse(ctx, url, DefaultBrowseCount, options)
		if err != nil {
			return nil, err
		}
		if file = listing.File; listing.Guessed > 0 {
			options.Warn(fmt.Sprintf("it is a guess which of %d tags are inputs and which outputs; browse writes a tag file to correct", listing.Guessed))
		}
	}
	// The link has a file of its own, in which it notes the nodes that it finds.
	l := &Link{url: url, options: options, table: file.Table()}
	l.file = &tagfile.File{Name: file.Name, Inputs: slices.Clone(file.Inputs), Outputs: slices.Clone(file.Outputs)}
	if l.entries = l.file.All(); len(l.entries) == 0 {
		return nil, fmt.Errorf("%s: it has no inputs and no outputs", file.Name)
	}
	l.found = make([]tag.Value, len(l.entries))
	if err := l.Read(ctx, l.table.NewImage()); err != nil {
		_ = l.Close()
		return nil, err
	}
	l.entries = l.file.All()
	return l, l.checkDriven()
}

// dial connects by the protocol that a URL names.
func dial(ctx context.Context, address string, options Options) (session, error) {
	u, err := url.Parse(address)
	switch security := options.Security; {
	case err == nil && u.User != nil:
		return nil, errors.New("a URL takes no user name or password")
	case err == nil && u.Scheme == opcua.Scheme:
		security.Timeout = options.Timeout
		return opcua.Dial(ctx, address, security)
	case err == nil && u.Scheme == modbus.Scheme && (security.Trust != nil || security.User != ""):
		return nil, errors.New("there is no encryption and no login in Modbus TCP")
	case err == nil && u.Scheme == modbus.Scheme:
		return modbus.Dial(ctx, address, options.Timeout)
	}
	return nil, errors.New("not a URL like opc.tcp://host:4840 or modbus://host:502")
}

// explain names the system, and puts the network's terse errors in words.
func explain(address string, err error) error {
	if u, parseErr := url.Parse(address); parseErr == nil && u.User != nil {
		address = u.Redacted()
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("%s: no answer in time", address)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s: the other end closed the connection", address)
	}
	return fmt.Errorf("%s: %w", address, err)
}

// Tags returns the table that the link's images follow.
func (l *Link) Tags() tag.Table { return l.table }

// Connected reports whether the last call left the link with a connection.
func (l *Link) Connected() bool { return l.session != nil }

// Close ends the connection.
func (l *Link) Close() error {
	if l.session == nil {
		return nil
	}
	s := l.session
	l.session = nil
	return s.Close()
}

// use makes a call on the session, and first connects if there is none.
func (l *Link) use(ctx context.Context, call func() error) error {
	err := ctx.Err()
	if err == nil && l.session == nil {
		err = l.connect(ctx)
	}
	if err == nil {
		if err = call(); l.session.Broken() {
			_ = l.Close()
		}
	}
	if err != nil {
		return explain(l.url, err)
	}
	return nil
}

func (l *Link) connect(ctx context.Context) error {
	s, err := dial(ctx, l.url, l.options)
	if err != nil {
		return err
	}
	if err := s.Bind(ctx, l.file, l.options.Drive); err != nil {
		_ = s.Close()
		return err
	}
	l.session = s
	return nil
}

// Read fills an image with the inputs and outputs as they are now. It fails if
// any is not of good quality. After a lost connection it tries a new one.
func (l *Link) Read(ctx context.Context, image tag.Image) error {
	return l.use(ctx, func() error {
		if err := l.session.Read(ctx, l.found); err != nil {
			return err
		}
		for i := range l.entries {
			e := &l.entries[i]
			v := e.Decode(l.found[i])
			switch {
			case v&^1 != 0 && !e.Fits(v):
				return fmt.Errorf("%q holds a value that is too large for it; give it a wider type", e.Name)
			case i < len(image.In):
				image.In[i] = v
			default:
				image.Out[i-len(image.In)] = v
			}
		}
		return nil
	})
}

// Plant reads the state of the plant behind a serve command, by OPC UA.
func (l *Link) Plant(ctx context.Context) (plant opcua.Plant, err error) {
	err = l.use(ctx, func() (err error) {
		client, ok := l.session.(*opcua.Client)
		if !ok {
			return errors.New("a plant's state is served by OPC UA only")
		}
		plant, err = client.Plant(ctx)
		return err
	})
	return plant, err
}
