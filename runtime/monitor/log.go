package monitor

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

// Log is a stream of signal changes. It can be read once.
type Log struct {
	name   string
	source source
	open   func() (source, error) // for the first read
}

// source adds the next records to a batch. It returns io.EOF with the last.
type source interface {
	read(b *batch, table *symbolTable) error
}

// NewLog returns the log that r holds, and reads none of it yet. That is the
// paper's long form, with a line for each change,
//
//	2026-03-02 06:00:00.898,Cell-Loader-RET,1
//
// or else whatever package iolog reads with the given options. It may be
// compressed with gzip. Messages call it name.
func NewLog(r io.Reader, name string, options iolog.Options) *Log {
	return &Log{name: name, open: func() (source, error) { return recognise(r, name, options) }}
}

// NewRowLog returns the changes of the Boolean tags in a stream of rows. Within
// a row, the inputs come before the outputs.
func NewRowLog(rows tag.Stream, name string) *Log {
	return &Log{name: name, source: &rowSource{rows: rows}}
}

func (l *Log) read(b *batch, table *symbolTable) (err error) {
	*b = batch{records: b.records[:0], live: b.live}
	if l.source == nil {
		if l.source, err = l.open(); err != nil {
			return err
		}
	}
	return l.source.read(b, table)
}

// recognise tells the forms apart by their first lines, and reads no more of
// them than it must, since the rest may be yet to happen.
func recognise(r io.Reader, name string, options iolog.Options) (source, error) {
	const maxHeaderLines = 10
	in, err := decode(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var head []byte
	header := 0
	for n := 0; n < maxHeaderLines && err == nil; n++ {
		var line []byte
		line, err = in.ReadSlice('\n')
		head = append(head, line...)
		if long, ok := recogniseLong(bytes.TrimSuffix(line, []byte("\n"))); ok {
			long.in, long.name, long.header = io.MultiReader(bytes.NewReader(head), in), name, header
			return long, nil
		}
		if text := bytes.TrimLeft(line, " \t\""); header == n && (len(text) == 0 || text[0]-'0' > 9) {
			header++
		}
		if bytes.Contains(line, []byte(" AT %")) {
			break
		}
	}
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	rows, err := iolog.NewReader(io.MultiReader(bytes.NewReader(head), in), name, options)
	if first, _, _ := strings.Cut(strings.ToLower(string(head)), "\n"); err != nil && strings.Contains(first, "symbol") {
		err = fmt.Errorf("%w; or, in the long form, the lines after the header must be a time, a symbol and a value, such as \"2026-03-02 06:00:00.898,Cell-Loader-RET,1\"", err)
	}
	if err != nil {
		return nil, err
	}
	return &rowSource{rows: rows}, nil
}

// decode undoes what a file's first bytes announce: gzip, or a byte-order mark.
func decode(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReader(r)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		plain, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReader(plain)
	}
	switch mark, _ := in.Peek(2); string(mark) {
	case "\xff\xfe", "\xfe\xff", "\xef\xbb":
		return bufio.NewReader(transform.NewReader(in, unicode.BOMOverride(transform.Nop))), nil
	}
	return in, nil
}
