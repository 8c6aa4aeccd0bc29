package iolog

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/runtime/iolog/internal/foreign"
	"github.com/understudy-plc/understudy/tag"
)

// Limits on a log.
const (
	MaxLine        = foreign.MaxLine // bytes
	MaxTime        = foreign.MaxTime // either side of zero
	MaxForeignSize = foreign.MaxSize // bytes of a log in another format, once unpacked
)

// errShape marks a failure that the reader of other formats may not have.
var errShape = errors.New("not in the shape of our own format")

type shapeError struct{ error }

func (shapeError) Is(target error) bool { return target == errShape }

// native reads Understudy's own format.
type native struct {
	name    string
	lines   *bufio.Scanner
	line    int
	torn    bool // the line just read has no line end
	warn    func(string)
	tags    tag.Table
	columns []column
	row     tag.Row
	rows    int
}

type column struct {
	tag   tag.Tag
	value *tag.Value // in the row
}

func newNative(r io.Reader, name string, warn func(string)) (*native, error) {
	n := &native{name: name, lines: bufio.NewScanner(r), warn: warn}
	n.lines.Buffer(make([]byte, 1<<16), MaxLine)
	n.lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := bufio.ScanLines(data, atEOF)
		if advance > 0 {
			n.torn = data[advance-1] != '\n'
		}
		return advance, line, err
	})
	header, _, err := n.nextLine()
	if errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: the log is empty", name)
	}
	if err != nil {
		return nil, err
	}
	if err := n.readHeader(header); err != nil {
		return nil, n.errorf("%w", err)
	}
	return n, nil
}

func (n *native) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", n.name, n.line, fmt.Errorf(format, args...))
}

// nextLine skips empty lines, comments and end markers, and says whether one marked a gap.
func (n *native) nextLine() (line []byte, gap bool, err error) {
	for n.lines.Scan() {
		n.line++
		line = bytes.TrimSpace(n.lines.Bytes())
		if len(line) > 0 && (line[0]-'0' <= 9 || !isComment(line) && !foreign.IsEndMarker(string(line))) {
			return line, gap, nil
		}
		gap = gap || string(bytes.TrimRight(line, ", ")) == gapLine
	}
	n.line++
	switch err := n.lines.Err(); {
	case err == nil:
		return nil, false, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return nil, false, n.errorf("the line is longer than the limit of %d MiB", MaxLine>>20)
	default:
		return nil, false, n.errorf("%w", err)
	}
}

// isComment tells a comment from a row that starts with a spreadsheet's #N/A.
func isComment(line []byte) bool {
	return bytes.HasPrefix(line, []byte("# ")) || line[0] == '#' && bytes.IndexByte(line, ',') < 0
}

func (n *native) readHeader(line []byte) error {
	cells, err := csv.NewReader(bytes.NewReader(line)).Read()
	if err != nil || len(cells) < 2 || !strings.EqualFold(strings.TrimSpace(cells[0]), "time") {
		return fmt.Errorf("the header is %.60q; a log starts like \"time,start AT %%IX0.0,motor AT %%QX0.0\"", line)
	}
	for _, cell := range cells[1:] {
		t, err := tag.Parse(cell)
		if err != nil {
			return fmt.Errorf("column %w", err)
		}
		if len(t.Name) > 1 && t.Name[0] == '\'' && strings.Contains(formulaStarts, t.Name[1:2]) {
			t.Name = t.Name[1:]
		}
		switch t.Address.Area {
		case tag.Input:
			n.tags.Inputs = append(n.tags.Inputs, t)
		case tag.Output:
			n.tags.Outputs = append(n.tags.Outputs, t)
		default:
			return fmt.Errorf("column %q is neither an input (%%I) nor an output (%%Q)", cell)
		}
		n.columns = append(n.columns, column{tag: t})
	}
	n.row.Image = n.tags.NewImage()
	in, out := n.row.In, n.row.Out
	for i := range n.columns {
		if c := &n.columns[i]; c.tag.Address.Area == tag.Input {
			c.value, in = &in[0], in[1:]
		} else {
			c.value, out = &out[0], out[1:]
		}
	}
	return n.tags.Check()
}

func (n *native) Tags() tag.Table { return n.tags }

func (n *native) Next() (tag.Row, error) {
	line, gap, err := n.nextLine()
	if err == nil && n.torn && n.cutShort(line) {
		n.warn(n.errorf("the last line is cut short, and is left out").Error())
		err = io.EOF
	}
	if errors.Is(err, io.EOF) && n.rows == 0 {
		return tag.Row{}, fmt.Errorf("%s: the log has a header but no rows", n.name)
	}
	if err != nil {
		return tag.Row{}, err
	}
	if err := n.readRow(line); err != nil {
		return tag.Row{}, err
	}
	n.row.AfterGap, n.row.Line = gap && n.rows > 0, n.line
	n.rows++
	return n.row, nil
}

// cutShort reports whether a line lacks its last cells, as when a disk filled.
func (n *native) cutShort(line []byte) bool {
	return bytes.Count(bytes.TrimRight(line, ",-"), []byte{','}) < len(n.columns) && n.rows > 0
}

func (n *native) readRow(line []byte) error {
	if cells := bytes.Count(line, []byte{','}) + 1; cells != len(n.columns)+1 {
		return shapeError{n.errorf("the row has %d cells, but the header has %d", cells, len(n.columns)+1)}
	}
	cell, rest, _ := bytes.Cut(line, []byte{','})
	now, ok := parseSeconds(bytes.TrimSpace(cell))
	if !ok {
		return shapeError{n.errorf("the time %.40q is not a number of seconds, such as 3.420, within ±%d", cell, MaxTime/time.Second)}
	}
	if n.rows > 0 && now <= n.row.Time {
		return shapeError{n.errorf("the time %s is not after %s, that of the row before; each row is a later scan", tag.Seconds(now), tag.Seconds(n.row.Time))}
	}
	n.row.Time = now
	for i := range n.columns {
		c := &n.columns[i]
		if len(rest) > 1 && rest[1] == ',' && rest[0]|1 == '1' {
			*c.value, rest = tag.Value(rest[0]&1), rest[2:]
			continue
		}
		cell, rest, _ = bytes.Cut(rest, []byte{','})
		if cell = bytes.TrimSpace(cell); len(cell) == 0 && n.rows > 0 {
			continue // unchanged
		}
		if err := c.read(cell); err != nil {
			return n.errorf("%w", err)
		}
	}
	return nil
}

func (c *column) read(cell []byte) error {
	v, err := strconv.ParseInt(string(cell), 10, 64)
	if err != nil {
		var ok bool
		if v, ok = foreign.Whole(strings.Trim(string(cell), `"`)); ok {
			err = nil
		}
	}
	switch area := c.tag.Address.Area; {
	case c.tag.IsBool() && (err != nil || v&^1 != 0):
		return fmt.Errorf("column %q holds %.40q, which is not a Boolean; name it as %%%cW if it is a number", c.tag.Name, string(cell), area)
	case err != nil:
		return fmt.Errorf("column %q holds %.40q, which is not an integer", c.tag.Name, string(cell))
	case !foreign.Fits(c.tag.Address.Size, v):
		return fmt.Errorf("column %q holds %d, which is too large for %s; name it as %%%cD or %%%cL", c.tag.Name, v, c.tag.Address, area, area)
	}
	*c.value = v
	return nil
}

// parseSeconds reads a decimal number exactly, to the nearest nanosecond.
func parseSeconds(text []byte) (time.Duration, bool) {
	text, negative := bytes.CutPrefix(text, []byte{'-'})
	whole, fraction, _ := bytes.Cut(text, []byte{'.'})
	var d time.Duration
	for _, c := range whole {
		if d = d*10 + time.Duration(c-'0'); c-'0' > 9 || d >= MaxTime/time.Second {
			return 0, false
		}
	}
	d *= time.Second //nolint:durationcheck // d has counted seconds so far
	unit := time.Second
	for i, c := range fraction {
		if c-'0' > 9 {
			return 0, false
		}
		unit /= 10
		if d += unit * time.Duration(c-'0'); i == 9 && c >= '5' {
			d++
		}
	}
	if negative {
		d = -d
	}
	return d, len(whole)+len(fraction) > 0
}
