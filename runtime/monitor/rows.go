package monitor

import "github.com/understudy-plc/understudy/tag"

// rowSource turns rows into records.
type rowSource struct {
	rows    tag.Stream
	columns []column
	started bool
}

// column is a Boolean tag.
type column struct {
	at     int // in the image
	symbol []byte
	signal int32
	value  tag.Value
}

func (s *rowSource) read(b *batch, table *symbolTable) error {
	const enough = 1024
	b.sorted = true
	for {
		row, err := s.rows.Next()
		if err != nil {
			return err
		}
		afresh := !s.started || row.AfterGap
		if !s.started {
			s.start(b, table)
		} else if row.AfterGap {
			b.counts.Gaps++
			b.records = append(b.records, record{time: row.Time, kind: restart})
		}
		s.add(b, row, afresh)
		if b.live || len(b.records) >= enough {
			return nil
		}
	}
}

func (s *rowSource) start(b *batch, table *symbolTable) {
	s.started = true
	tags := s.rows.Tags()
	for i, t := range tags.All() {
		var role Role // a log with no outputs has not told the sides apart
		if i >= len(tags.Inputs) {
			role = Actuator
		} else if len(tags.Outputs) > 0 {
			role = Sensor
		}
		if t.IsBool() {
			s.columns = append(s.columns, column{at: i, symbol: []byte(t.Name), signal: table.number([]byte(t.Name), role)})
		} else {
			b.counts.Words++
		}
	}
}

// add adds a row's changes, or if it starts afresh all of its values.
func (s *rowSource) add(b *batch, row tag.Row, afresh bool) {
	kind := change
	if afresh {
		kind = level
	}
	for i := range s.columns {
		c := &s.columns[i]
		if !afresh && row.At(c.at) == c.value {
			continue
		}
		c.value = row.At(c.at)
		b.counts.Records++
		if c.signal == noSignal {
			b.counts.noteUnknown(c.symbol)
		} else {
			b.records = append(b.records, record{time: row.Time, signal: c.signal, kind: kind, value: int8(tag.Bool(c.value != 0))})
		}
	}
	b.records = append(b.records, record{time: row.Time, kind: tick})
}
