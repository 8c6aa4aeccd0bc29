package iolog

import (
	"bufio"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/tag"
)

const gapLine = "# gap"

// formulaStarts are the characters with which a spreadsheet's formula starts.
// A name that starts with one is written behind an apostrophe, and so is one
// that starts with an apostrophe.
const formulaStarts = "=+-@'"

// Writer writes a log. Feed it either every scan, with [Tap.Observe], or
// ready rows, with [Writer.WriteRow].
type Writer struct {
	*Tap
	out  *bufio.Writer
	line []byte
}

// NewWriter writes the header.
func NewWriter(w io.Writer, tags tag.Table) (*Writer, error) {
	if err := tags.Check(); err != nil {
		return nil, err
	}
	header := []string{"time"}
	for _, t := range tags.All() {
		if strings.Contains(formulaStarts, t.Name[:1]) {
			t.Name = "'" + t.Name
		}
		header = append(header, t.String())
	}
	log := &Writer{out: bufio.NewWriterSize(w, 1<<16)}
	log.Tap = NewTap(tags, log.WriteRow)
	return log, csv.NewWriter(log.out).WriteAll([][]string{header})
}

// WriteRow writes a row, whether or not anything changed in it.
func (w *Writer) WriteRow(row tag.Row) error {
	line := w.line[:0]
	if row.AfterGap {
		line = append(line, gapLine+"\n"...)
	}
	line = tag.Seconds(row.Time).Append(line)
	for _, side := range [...][]tag.Value{row.In, row.Out} {
		for _, v := range side {
			line = strconv.AppendInt(append(line, ','), v, 10)
		}
	}
	w.line = append(line, '\n') //nolint:gocritic // the buffer is kept for the next row
	if len(w.line) > w.out.Available() {
		// Whole lines only, so that a killed recorder leaves no torn one.
		if err := w.out.Flush(); err != nil {
			return err
		}
	}
	_, err := w.out.Write(w.line)
	return err
}

// Flush writes the latest scan, changed or not, and hands everything to the
// underlying writer. Call it at the end; a long recording calls it every
// second.
func (w *Writer) Flush() error {
	if err := w.Mark(); err != nil {
		return err
	}
	return w.out.Flush()
}

// Write writes a whole recording.
func Write(w io.Writer, rec *tag.Recording) error {
	log, err := NewWriter(w, rec.Tags)
	if err != nil {
		return err
	}
	for _, row := range rec.Rows {
		if err := log.WriteRow(row); err != nil {
			return err
		}
	}
	return log.Flush()
}
