package monitor

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/understudy-plc/understudy/tag"
)

const (
	// maxLine is the longest line of the long form, and the size of a read.
	maxLine = 64 << 10

	// maxMalformedRun is how many unreadable lines in a row end the reading.
	maxMalformedRun = 1000
)

// longForm reads lines of a time, a symbol and a value. It is written by hand
// because encoding/csv would take longer than all the rest of a check.
type longForm struct {
	in        io.Reader
	name      string
	separator byte
	stamps    *stampReader

	buffer   []byte   // holds the start of a line between reads
	symbols  [][]byte // of the batch's records
	overlong bool     // the start of this line did not fit the buffer
	line     int
	header   int // the lines before the first record
	failures int // unreadable lines since the last good one
}

// recogniseLong reports whether a line is a record of the long form, and if
// so returns a reader for lines like it.
func recogniseLong(line []byte) (*longForm, bool) {
	for _, separator := range []byte("\t;,") {
		stamp, symbol, value, ok := fields(line, separator)
		if !ok || bytes.IndexByte(symbol, separator) >= 0 && bytes.Count(line, []byte(`"`)) < 2 {
			continue
		}
		stamps, timed := newStampReader(stamp)
		_, _, valued := parseValue(value)
		_, _, nameless := parseValue(symbol)
		if timed && valued && !nameless && bytes.ContainsFunc(symbol, unicode.IsLetter) {
			return &longForm{separator: separator, stamps: stamps}, true
		}
	}
	return nil, false
}

// fields cuts a line at its first and its last separator.
func fields(line []byte, separator byte) (stamp, symbol, value []byte, ok bool) {
	for n := len(line); n > 0 && (line[n-1] == '\r' || line[n-1] == separator); n-- {
		line = line[:n-1]
	}
	first, last := bytes.IndexByte(line, separator), bytes.LastIndexByte(line, separator)
	if first == last {
		return nil, nil, nil, false
	}
	return bare(line[:first]), bare(line[first+1 : last]), bare(line[last+1:]), true
}

// bare strips a field of its padding and quotes.
func bare(field []byte) []byte {
	if len(field) == 0 || field[0] > '"' && field[len(field)-1] > '"' {
		return field
	}
	field = bytes.TrimSpace(field)
	if n := len(field); n >= 2 && field[0] == '"' && field[n-1] == '"' {
		return bytes.ReplaceAll(field[1:n-1], []byte(`""`), []byte(`"`))
	}
	return field
}

func parseValue(text []byte) (kind recordKind, value int8, ok bool) {
	if len(text) == 1 && text[0]-'0' <= 1 {
		return change, int8(text[0] - '0'), true
	}
	switch strings.ToLower(string(text)) {
	case "off", "false":
		return change, 0, true
	case "on", "true":
		return change, 1, true
	}
	n, err := strconv.ParseFloat(strings.Replace(string(text), ",", ".", 1), 64)
	if n == 0 || n == 1 {
		return change, int8(n), err == nil
	}
	return number, 0, !math.IsNaN(n) && !math.IsInf(n, 0)
}

// read takes what one read of the input brings, so that it never waits for
// more while it holds a whole line.
func (f *longForm) read(b *batch, table *symbolTable) error {
	if f.buffer == nil {
		f.buffer = make([]byte, 0, maxLine)
	}
	b.notation = f.stamps.notation
	n, err := f.in.Read(f.buffer[len(f.buffer):cap(f.buffer)])
	rest, failure := f.parseLines(f.buffer[:len(f.buffer)+n], b)
	cut := errors.Is(err, io.ErrUnexpectedEOF) // as a compressed log may be
	if cut || errors.Is(err, io.EOF) && failure == nil && f.parse(rest, b) != "" {
		b.counts.Torn++
	}
	f.number(b, table)
	if len(rest) == maxLine {
		rest, f.overlong = nil, true
	}
	f.buffer = append(f.buffer[:0], rest...)
	switch {
	case failure != nil || err == nil:
		return failure
	case cut || errors.Is(err, io.EOF):
		return io.EOF
	}
	return fmt.Errorf("%s:%d: %w", f.name, f.line+1, err)
}

// parseLines parses the whole lines of a text, and returns what is left.
func (f *longForm) parseLines(text []byte, b *batch) (rest []byte, err error) {
	for end := bytes.IndexByte(text, '\n'); end >= 0 && err == nil; end = bytes.IndexByte(text, '\n') {
		if problem := f.parse(text[:end], b); problem != "" {
			err = f.malformed(&b.counts, problem)
		}
		text = text[end+1:]
	}
	return text, err
}

// parse adds a line's record to the batch, or says what is wrong with it.
func (f *longForm) parse(line []byte, b *batch) (problem string) {
	if f.line++; f.overlong {
		f.overlong = false
		return fmt.Sprintf("the line is longer than %d bytes", maxLine)
	}
	if f.line <= f.header {
		return ""
	}
	stamp, symbol, value, ok := fields(line, f.separator)
	if !ok || len(symbol) == 0 {
		if isFiller(line) {
			return ""
		}
		return "the line is not a time, a symbol and a value"
	}
	var r record
	if r.time, ok = f.stamps.read(stamp); !ok {
		if isFiller(line) {
			return ""
		}
		return fmt.Sprintf("%.40q is not a time like those before it", stamp)
	}
	if r.kind, r.value, ok = parseValue(value); !ok {
		return fmt.Sprintf("the value %.40q is not 0, 1, ON, OFF, TRUE or FALSE", value)
	}
	f.failures = 0
	b.records, f.symbols = append(b.records, r), append(f.symbols, symbol)
	return ""
}

// number completes the batch's records, whose symbols lie in the buffer.
func (f *longForm) number(b *batch, table *symbolTable) {
	table.numberAll(b.records, f.symbols)
	b.counts.Records = int64(len(b.records))
	for i := range b.records {
		switch r := &b.records[i]; {
		case r.signal == noSignal:
			b.counts.noteUnknown(f.symbols[i])
			*r = record{time: r.time, kind: tick}
		case r.kind == number:
			b.counts.NotBinary++
		}
	}
	f.symbols = f.symbols[:0]
}

// isFiller reports whether a line is empty or a comment.
func isFiller(line []byte) bool {
	line = bytes.TrimLeft(line, " \t\r,;\"\x1a")
	return len(line) == 0 || line[0] == '#'
}

func (f *longForm) malformed(counts *Counts, problem string) error {
	if counts.Malformed++; counts.FirstMalformed == "" {
		counts.FirstMalformed = fmt.Sprintf("%s:%d: %s", f.name, f.line, problem)
	}
	if f.failures++; f.failures >= maxMalformedRun {
		return fmt.Errorf("%s:%d: %s, and the %d lines before it could not be read either", f.name, f.line, problem, f.failures-1)
	}
	return nil
}

// usableSymbol reports whether a model's file can hold the symbol as it is.
func usableSymbol(symbol []byte) bool {
	return len(symbol) <= tag.MaxNameLength && utf8.Valid(symbol) && !bytes.ContainsFunc(symbol, unicode.IsControl)
}
