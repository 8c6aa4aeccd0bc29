package iolog

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"time"
	"unicode/utf8"
)

// A log in our own format is streamed, and any other is read whole. A
// spreadsheet's copy of ours keeps the header, so the rows must be looked at.

// startsNative reports whether what has arrived reads as our own format. It
// waits for the first row and no longer, as the rest may be yet to happen.
func startsNative(in *bufio.Reader) bool {
	start, err := in.Peek(in.Buffered())
	for err == nil && bytes.Count(start, []byte{'\n'}) < 2 {
		if _, err = in.Peek(in.Buffered() + 1); errors.Is(err, bufio.ErrBufferFull) {
			return bytes.HasPrefix(start, []byte("time,")) // only our writer makes such long lines
		}
		start, _ = in.Peek(in.Buffered())
	}
	if err == nil {
		start = start[:bytes.LastIndexByte(start, '\n')+1]
	}
	if !utf8.Valid(start) {
		return false
	}
	trial, err := newNative(bytes.NewReader(start), "", func(string) {})
	if err != nil {
		return false
	}
	for err == nil {
		_, err = trial.Next()
	}
	return !errors.Is(err, errShape)
}

// endsBeforeItStarts reports whether a file's rows are wrapped or reversed,
// judging by the seconds with which its first and its last lines begin.
func endsBeforeItStarts(file *os.File) bool {
	const window = 1 << 16
	info, err := file.Stat()
	if err != nil || info.Size() <= window {
		return false
	}
	timesAt := func(offset int64) (times []time.Duration) {
		text, _ := io.ReadAll(io.NewSectionReader(file, offset, window)) // the reader reports a failure
		_, whole, _ := bytes.Cut(text, []byte{'\n'})
		for line := range bytes.Lines(whole) {
			cell, _, isRow := bytes.Cut(line, []byte{','})
			if at, ok := parseSeconds(cell); ok && isRow {
				times = append(times, at)
			}
		}
		return times
	}
	first, last := timesAt(0), timesAt(info.Size()-window)
	return len(first) > 0 && len(last) > 0 && last[len(last)-1] < first[0]
}
