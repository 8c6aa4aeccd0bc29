package foreign

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Limits on a recording, which is read into memory.
const (
	MaxSize  = 256 << 20                   // bytes, once unpacked
	MaxLine  = 4 << 20                     // bytes, in a table
	MaxCells = 200_000_000                 // rows times tags
	MaxTime  = 4_500_000_000 * time.Second // either side of zero; enough for Unix time and a spreadsheet's days
)

// Options settle what a file leaves open. Package iolog documents them.
type Options struct {
	Inputs, Outputs []string
	Tags            *tagfile.File
	Like            tag.Table
	AnySide         bool
	Debounce        time.Duration
	TimeColumn      string
	TimeUnit        time.Duration
	DateOrder       DateOrder
	DecimalMark     byte
	Encoding        string
	Warn            func(message string)
}

// Result is a recording without its period.
type Result struct {
	*tag.Recording
	Format string

	// Restarts says that the stretches between gaps each start at power-up.
	Restarts bool
}

// trace is what a format gives.
type trace struct {
	format     string
	signals    []*signal
	start, end time.Duration
	gaps       []gap
	restarts   bool
	mark       byte // the decimal mark, where a number leaves it open, or 0
	started    bool
	headerLine int // of a table with a column for each signal
}

type gap struct{ from, to time.Duration }

// signal is a column or a channel.
type signal struct {
	name    string
	samples []sample // in the order of time; no two in a row have the same text
	area    tag.Area // if the format tells
	kind    valueKind
	counts  bool // rows or time, so it is a signal only if the user names it
}

type sample struct {
	time time.Duration
	text string
	line int
}

// cover makes the trace last until, or start at, a time.
func (t *trace) cover(at time.Duration) {
	if !t.started {
		t.start, t.end, t.started = at, at, true
	}
	t.start, t.end = min(t.start, at), max(t.end, at)
}

// add notes a signal's text at a time. An empty text is "unchanged".
func (t *trace) add(s *signal, at time.Duration, text string, line int) {
	t.cover(at)
	if n := len(s.samples); text != "" && (n == 0 || s.samples[n-1].text != text) {
		s.samples = append(s.samples, sample{at, text, line})
	}
}

// directory finds a trace's signals by name, and adds those that are new.
type directory map[string]*signal

func (d directory) signal(t *trace, name string) *signal {
	if d[name] == nil {
		d[name] = &signal{name: name}
		t.signals = append(t.signals, d[name])
	}
	return d[name]
}

// file is one recording being read.
type file struct {
	Options
	name string
	span time.Duration // of a table, once one of its columns has told it
}

// errorf names the file, and the line unless that is 0.
func (f *file) errorf(line int, format string, args ...any) error {
	place := f.name
	if line > 0 {
		place += fmt.Sprint(":", line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

func (f *file) warnf(line int, format string, args ...any) {
	f.Warn(f.errorf(line, format, args...).Error())
}

// Read reads a whole recording from what [Unpack] gives. Messages call it name.
func Read(r io.Reader, name string, opts Options) (Result, error) {
	f := &file{Options: opts, name: name}
	var whole strings.Builder
	if _, err := io.Copy(&whole, io.LimitReader(r, MaxSize+1)); err != nil {
		return Result{}, f.errorf(0, "%w", err)
	}
	if whole.Len() > MaxSize {
		return Result{}, f.errorf(0, "larger than the limit of %d MiB for a log that is not in Understudy's own format; split it", MaxSize>>20)
	}
	t, err := f.parse(whole.String())
	if err != nil {
		return Result{}, err
	}
	switch {
	case !t.started || len(t.signals) == 0:
		return Result{}, f.errorf(0, "the %s holds no values", t.format)
	case len(t.signals) > tag.MaxTags:
		return Result{}, f.errorf(0, "%d signals are more than the limit of %d", len(t.signals), tag.MaxTags)
	case t.start <= -MaxTime || t.end >= MaxTime:
		return Result{}, f.errorf(0, "its times reach past the limit of %d s", MaxTime/time.Second)
	}
	chosen, err := f.choose(t)
	if err != nil {
		return Result{}, err
	}
	rec, err := f.merge(t, chosen)
	return Result{rec, t.format, t.restarts}, err
}

// parse tells the formats apart by their content.
func (f *file) parse(data string) (*trace, error) {
	switch {
	case strings.HasPrefix(data, "PK\x03\x04"):
		return f.readWorkbook(data)
	case strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		return nil, f.errorf(0, "an old or encrypted Excel workbook; save it as .xlsx or .csv")
	}
	text, err := f.decode(data)
	if err != nil {
		return nil, err
	}
	switch start := strings.TrimSpace(text); {
	case start == "":
		return nil, f.errorf(0, "the log is empty")
	case strings.HasPrefix(start, "<") && strings.Contains(start, "<log"):
		return f.readXES(text)
	case strings.HasPrefix(start, "$") && strings.Contains(start, "$end"):
		return f.readVCD(text)
	case fbSATStart.MatchString(start[:min(len(start), 200)]):
		return f.readFbSAT(text)
	}
	n := 0
	for line := range strings.Lines(text) {
		if n++; len(line) > MaxLine {
			return nil, f.errorf(n, "the line is longer than the limit of %d MiB", MaxLine>>20)
		}
	}
	return f.readRows(f.split(text), !strings.HasSuffix(text, "\n"))
}

// readRows reads the formats that are rows of cells. The last may be torn.
func (f *file) readRows(rows []row, torn bool) (*trace, error) {
	switch {
	case isCODESYS(rows):
		return f.readCODESYS(rows)
	case isTwinCAT(rows):
		return f.readTwinCAT(rows)
	}
	t, err := f.findTable(rows, torn)
	if err != nil {
		return nil, err
	}
	if t.column(activityNames) >= 0 && t.column(caseNames) >= 0 {
		return f.readEventTable(t)
	}
	if name, value, ok := t.longColumns(); ok {
		return f.readLong(t, name, value)
	}
	return f.readWide(t)
}
