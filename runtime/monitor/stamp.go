package monitor

import (
	"bytes"
	"strconv"
	"time"
)

// notation is the way in which a log writes its times. A record's time counts
// from the notation's zero: 1970 for a date, and midnight for a time of day.
type notation uint8

const (
	plainSeconds notation = iota
	unixMillis
	timeOfDay
	localDate
	zonedDate
)

const day = 24 * time.Hour

// format writes a time as its log would.
func (n notation) format(t time.Duration) string {
	date := time.Unix(0, int64(t)).UTC()
	switch n {
	case unixMillis:
		return strconv.FormatInt(t.Milliseconds(), 10)
	case timeOfDay:
		return date.Format("15:04:05.000")
	case localDate:
		return date.Format("2006-01-02 15:04:05.000")
	case zonedDate:
		return date.Format("2006-01-02T15:04:05.000Z")
	default:
		return strconv.FormatFloat(rounded(t), 'f', 3, 64)
	}
}

// stampReader reads the stamps of one log, all in one notation.
type stampReader struct {
	notation notation

	// Most stamps share their minute with the one before, so the last one is
	// kept, as text and as a time.
	minuteText []byte
	minute     time.Duration

	last time.Duration // the time of day before, with the days that have passed
}

// newStampReader returns a reader for stamps like the given one.
func newStampReader(text []byte) (*stampReader, bool) {
	for _, n := range []notation{localDate, zonedDate, timeOfDay, plainSeconds, unixMillis} {
		r := &stampReader{notation: n}
		if _, ok := r.read(text); ok {
			return r, true
		}
	}
	return nil, false
}

func (r *stampReader) read(text []byte) (time.Duration, bool) {
	switch r.notation {
	case plainSeconds:
		t, rest, ok := decimal(text, time.Second)
		return t, ok && len(rest) == 0
	case unixMillis:
		const year2001 = 1e12 * time.Millisecond
		t, rest, ok := decimal(text, time.Millisecond)
		return t, ok && len(rest) == 0 && t >= year2001
	case timeOfDay:
		return r.readTimeOfDay(text)
	default:
		return r.readDate(text)
	}
}

// readTimeOfDay puts a time on the day that brings it closest to the last.
func (r *stampReader) readTimeOfDay(text []byte) (time.Duration, bool) {
	t, rest, ok := r.readClock(text, "15:04:", bytes.IndexByte(text, ':')+len(":04:"))
	if !ok || len(rest) > 0 {
		return 0, false
	}
	if r.last > 0 {
		t += (r.last - t).Round(day)
	}
	r.last = t
	return t, true
}

func (r *stampReader) readDate(text []byte) (time.Duration, bool) {
	const layout = "2006-01-02 15:04:"
	t, rest, ok := r.readClock(text, layout, len(layout))
	if !ok || r.notation == localDate {
		return t, ok && len(rest) == 0
	}
	if string(rest) == "Z" {
		return t, true
	}
	for _, zone := range []string{"-07:00", "-0700", "-07"} {
		if at, err := time.Parse(zone, string(rest)); err == nil {
			_, offset := at.Zone()
			return t - time.Duration(offset)*time.Second, true
		}
	}
	return 0, false
}

// readClock reads a minute of n bytes, then seconds, and returns what is left.
func (r *stampReader) readClock(text []byte, layout string, n int) (t time.Duration, rest []byte, ok bool) {
	if len(text) <= n {
		return 0, nil, false
	}
	if !bytes.Equal(text[:n], r.minuteText) && !r.setMinute(text[:n], layout) {
		return 0, nil, false
	}
	seconds, rest, ok := decimal(text[n:], time.Second)
	return r.minute + seconds, rest, ok && seconds < 61*time.Second
}

func (r *stampReader) setMinute(text []byte, layout string) bool {
	plain := bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("T"), []byte(" ")), []byte("/"), []byte("-"))
	at, err := time.Parse(layout, string(plain))
	if r.notation == timeOfDay {
		at = at.AddDate(1970, 0, 0)
	}
	if err != nil || at.Year() < 1970 || at.Unix() > int64(maxStamp/time.Second) {
		return false
	}
	r.minuteText, r.minute = append(r.minuteText[:0], text...), time.Duration(at.UnixNano())
	return true
}

// maxStamp, in the year 2128, leaves room to add the model's times to a stamp.
const maxStamp = 5e9 * time.Second

// decimal reads a number of units, with a decimal point or comma.
func decimal(text []byte, unit time.Duration) (t time.Duration, rest []byte, ok bool) {
	const maxDigits = 18
	i, whole := 0, int64(0)
	for ; i < len(text) && i < maxDigits && text[i]-'0' <= 9; i++ {
		whole = whole*10 + int64(text[i]-'0')
	}
	if i == 0 || i > 9 && whole > int64(maxStamp/unit) {
		return 0, nil, false
	}
	t = time.Duration(whole) * unit
	if i < len(text) && (text[i] == '.' || text[i] == ',') {
		for i++; i < len(text) && text[i]-'0' <= 9; i++ {
			unit /= 10
			t += unit * time.Duration(text[i]-'0')
		}
	}
	return t, text[i:], true
}
