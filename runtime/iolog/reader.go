package iolog

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Options adjust how a log is read. The zero value is the default.
type Options struct {
	// Period is the scan period of a recording. If it is 0, it is inferred.
	Period time.Duration

	// Warn, if set, is told of what is doubtful but no error.
	Warn func(message string)
}

// Reader is the stream of a log's rows. There is at least one, their times
// rise strictly, and each error names the file and the line.
type Reader struct {
	tag.Stream
	name string
	file io.Closer
}

// NewReader reads the header of a log. Messages call it name.
func NewReader(r io.Reader, name string, opts Options) (*Reader, error) {
	if opts.Warn == nil {
		opts.Warn = func(string) {}
	}
	rows, err := newNative(r, name, opts.Warn)
	if err != nil {
		return nil, err
	}
	return &Reader{Stream: rows, name: name}, nil
}

// Open opens the log at path; "-" is standard input.
func Open(path string, opts Options) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin, "standard input", opts)
	}
	file, err := os.Open(path)
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	r, err := NewReader(file, path, opts)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	r.file = file
	return r, nil
}

// Close closes the file that [Open] opened.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}
