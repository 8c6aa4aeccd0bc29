package iolog

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/understudy-plc/understudy/runtime/iolog/internal/foreign"
	"github.com/understudy-plc/understudy/tag"
)

// Reader is the stream of a log's rows. There is at least one, their times
// rise strictly, and each error names the file and the line.
type Reader struct {
	tag.Stream
	name    string
	file    io.Closer
	foreign foreign.Result // all of a log that is not in our own format
}

// NewReader starts to read a log in any format. Messages call it name.
func NewReader(r io.Reader, name string, opts Options) (*Reader, error) {
	return newReader(r, name, opts, false)
}

func newReader(r io.Reader, name string, opts Options, knownForeign bool) (*Reader, error) {
	if opts.Warn == nil {
		opts.Warn = func(string) {}
	}
	in, err := foreign.Unpack(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	log := &Reader{name: name}
	if !knownForeign && !opts.reshape() && startsNative(in) {
		log.Stream, err = newNative(in, name, opts.Warn)
	} else if log.foreign, err = foreign.Read(in, name, opts.foreign()); err == nil {
		log.Stream = log.foreign.Stream()
	}
	if err != nil {
		return nil, err
	}
	return log, nil
}

// Open opens the log at path; "-" is standard input.
func Open(path string, opts Options) (*Reader, error) { return open(path, opts, false) }

func open(path string, opts Options, knownForeign bool) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin, "standard input", opts)
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	r, err := newReader(file, path, opts, knownForeign || endsBeforeItStarts(file))
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	r.file = file
	return r, nil
}

// Format says what the log was taken for, such as "WinCC archive".
func (r *Reader) Format() string {
	if r.foreign.Recording == nil {
		return "Understudy log"
	}
	return r.foreign.Format
}

// Close closes the file that [Open] opened.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}
