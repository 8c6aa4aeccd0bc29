package tag

import (
	"io"
	"time"
)

// Row is the process image of one scan. Its values hold until the next row.
type Row struct {
	Time time.Duration
	Image

	// AfterGap says that nothing is known of the time between the row before
	// and this one, because the link to the PLC was down.
	AfterGap bool

	// Line is the row's line in the file that it was read from, or 0.
	Line int
}

// Recording is a stretch of a machine's life, held in memory: a row for each
// scan in which a value changed, and for the first and the last scan. Times
// rise strictly.
type Recording struct {
	Name string // where it came from, for messages
	Tags Table
	Rows []Row

	// Period is the time from one scan to the next.
	Period time.Duration

	// OffGrid says that the times are not whole periods apart, as in a log
	// that a real PLC stamped. Delays then jitter by a few periods.
	OffGrid bool
}

// Append adds a copy of a row.
func (r *Recording) Append(row Row) {
	row.Image = row.Clone()
	r.Rows = append(r.Rows, row)
}

// Span returns the time from the first row to the last.
func (r *Recording) Span() time.Duration {
	if len(r.Rows) == 0 {
		return 0
	}
	return r.Rows[len(r.Rows)-1].Time - r.Rows[0].Time
}

// Slice returns rows from up to to as a recording that shares them with r.
func (r *Recording) Slice(from, to int) *Recording {
	part := *r
	part.Rows = r.Rows[from:to:to]
	return &part
}

// Segments cuts the recording at its gaps. Nothing may be learned across one,
// and a segment that follows a gap starts in mid-cycle.
func (r *Recording) Segments() []*Recording {
	var parts []*Recording
	from := 0
	for i := 1; i <= len(r.Rows); i++ {
		if i == len(r.Rows) || r.Rows[i].AfterGap {
			parts = append(parts, r.Slice(from, i))
			from = i
		}
	}
	return parts
}

// Stream yields rows one at a time, so that a log of any length can be
// followed in constant memory.
type Stream interface {
	Tags() Table

	// Next returns the next row, or [io.EOF] after the last. The row's values
	// may be overwritten by the following call.
	Next() (Row, error)
}

// Stream returns the recording's rows as a stream.
func (r *Recording) Stream() Stream { return &rowStream{tags: r.Tags, rows: r.Rows} }

type rowStream struct {
	tags Table
	rows []Row
}

func (s *rowStream) Tags() Table { return s.tags }

func (s *rowStream) Next() (Row, error) {
	if len(s.rows) == 0 {
		return Row{}, io.EOF
	}
	row := s.rows[0]
	s.rows = s.rows[1:]
	return row, nil
}
