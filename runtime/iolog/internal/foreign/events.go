package foreign

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// event is one of a process-mining log.
type event struct {
	activity string
	time     time.Duration
	line     int
	changes  []xesAttribute // if it says which tags changed, and to what
}

// readEventTable reads a table of cases, activities and times.
func (f *file) readEventTable(t *table) (*trace, error) {
	c, err := f.findClock(t, false)
	if err != nil {
		return nil, err
	}
	id, activity := t.column(caseNames), t.column(activityNames)
	var cases [][]event
	index := map[string]int{}
	for i, r := range t.rows {
		if _, ok := index[r.cells[id]]; !ok {
			index[r.cells[id]], cases = len(cases), append(cases, nil)
		}
		at := index[r.cells[id]]
		cases[at] = append(cases[at], event{activity: r.cells[activity], time: c.times[i], line: r.line})
	}
	return f.pulses("event table", cases)
}

// pulses makes a Boolean of each activity, which is on for a moment at each of
// its events. The cases are laid end to end, with a gap between two.
func (f *file) pulses(format string, cases [][]event) (*trace, error) {
	f.warnf(0, "each activity becomes a pulse, and the %d cases are laid end to end", len(cases))
	width := time.Second
	t, signals := &trace{format: format}, directory{}
	for _, events := range cases {
		slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
		for _, e := range events {
			if e.time%time.Second != 0 {
				width = time.Millisecond
			}
			t.add(signals.signal(t, e.activity), 0, "0", e.line)
		}
	}
	for n, events := range cases {
		began := t.end
		if n > 0 {
			began += width
			t.gaps = append(t.gaps, gap{t.end, began})
			t.cover(began)
		}
		for _, e := range events {
			at := max(began+width+e.time-events[0].time, t.end+width)
			if at >= MaxTime {
				return nil, f.errorf(e.line, "end to end, the cases last longer than the limit of %d s", MaxTime/time.Second)
			}
			t.add(signals[e.activity], at, "1", e.line)
			t.add(signals[e.activity], at+width, "0", e.line)
		}
	}
	return t, nil
}

// The attributes with which [iolog.WriteXES] keeps what events alone do not say.
const (
	XESTags    = "understudy:tags"    // of the log: each tag with its first value
	XESStart   = "understudy:start"   // of the log
	XESEnd     = "understudy:end"     // of the log
	XESChanges = "understudy:changes" // of an event: each tag with its new value
	XESGap     = "understudy:gap"     // of the log: a list of when each began and ended
)

type xesAttribute struct {
	Key      string         `xml:"key,attr"`
	Value    string         `xml:"value,attr"`
	Children []xesAttribute `xml:",any"`
}

func (a xesAttribute) child(key string) xesAttribute {
	for _, c := range a.Children {
		if c.Key == key {
			return c
		}
	}
	return xesAttribute{}
}

// readXES reads an event log (IEEE 1849).
func (f *file) readXES(text string) (*trace, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded
	var cases [][]event
	var log xesAttribute
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		line, _ := decoder.InputPos()
		start, ok := token.(xml.StartElement)
		var a xesAttribute
		switch {
		case err != nil || !ok || start.Name.Local == "log":
		case start.Name.Local == "trace":
			cases = append(cases, nil)
		case start.Name.Local != "event" || cases == nil:
			err = decoder.DecodeElement(&a, &start)
			log.Children = append(log.Children, a)
		default:
			if err = decoder.DecodeElement(&a, &start); err == nil {
				var e event
				e, err = xesEvent(a, line)
				cases[len(cases)-1] = append(cases[len(cases)-1], e)
			}
		}
		if err != nil {
			return nil, f.errorf(line, "%w", err)
		}
	}
	if log.child(XESTags).Key != "" {
		return f.ownEvents(log, slices.Concat(cases...))
	}
	return f.pulses("XES log", slices.DeleteFunc(cases, func(events []event) bool { return len(events) == 0 }))
}

func xesTime(a xesAttribute) (time.Duration, error) {
	s, ok := parseStamp(a.Value)
	at, fits := s.instant(MonthFirst)
	if !ok || !fits {
		return 0, errors.New("a time is missing, or is not written as 2026-03-02T06:00:00Z")
	}
	return at, nil
}

func xesEvent(a xesAttribute, line int) (e event, err error) {
	e = event{activity: a.child("concept:name").Value, line: line, changes: a.child(XESChanges).Children}
	if e.activity == "" {
		return e, errors.New("the event has no concept:name")
	}
	if phase := a.child("lifecycle:transition").Value; phase != "" && !strings.EqualFold(phase, "complete") {
		e.activity += "+" + phase
	}
	e.time, err = xesTime(a.child("time:timestamp"))
	return e, err
}

// ownEvents reads back what [iolog.WriteXES] wrote.
func (f *file) ownEvents(log xesAttribute, events []event) (*trace, error) {
	bounds := slices.Concat([]xesAttribute{log.child(XESStart), log.child(XESEnd)}, log.child(XESGap).Children)
	times := make([]time.Duration, len(bounds))
	t, signals := &trace{format: "XES log"}, map[string]*signal{}
	for i, a := range bounds {
		var err error
		if times[i], err = xesTime(a); err != nil {
			return nil, f.errorf(0, "in the log's attributes, %w", err)
		}
		if t.cover(times[i]); i > 2 && i%2 == 1 {
			t.gaps = append(t.gaps, gap{times[i-1], times[i]})
		}
	}
	for _, a := range log.child(XESTags).Children {
		s := &signal{name: a.Key}
		named, _ := tag.Parse(a.Key) // choose reports a bad one
		signals[named.Name], t.signals = s, append(t.signals, s)
		t.add(s, t.start, a.Value, 0)
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
	for _, e := range events {
		for _, c := range e.changes {
			if signals[c.Key] == nil || e.time < t.start {
				return nil, f.errorf(e.line, "the event changes %q, which the log does not list at that time", c.Key)
			}
			t.add(signals[c.Key], e.time, c.Value, e.line)
		}
	}
	return t, nil
}
