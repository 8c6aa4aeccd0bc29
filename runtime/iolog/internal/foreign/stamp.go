package foreign

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

const day = 24 * time.Hour

// stamp is a time written as more than a number: a date, a clock, a duration.
type stamp struct {
	date    [3]int // the year, then day and month in the order written; 0 if none
	order   DateOrder
	clock   time.Duration // since midnight in UTC, or the duration
	cycle   time.Duration // after which this clock starts again, or 0
	hasTime bool

	shortYear bool // three numbers of two digits, of which the first may be the year
}

// DateOrder is the order of day and month.
type DateOrder string

// The orders.
const (
	openOrder  DateOrder = ""
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

var (
	yearFirst = regexp.MustCompile(`^(?:l?dt?#)?(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:$|[t_, -]+)`)
	yearLast  = regexp.MustCompile(`^(?:\pL+\.?,? )?(\d\d?|\pL{3,})([-/. ]) ?(\d\d?|\pL{3,})[-/., ]{1,2}(\d{4}|\d\d)(?:$|[t_, -]+)`)
	clockTime = regexp.MustCompile(`^(?:tod#)?(?:(\d{1,5})(?:\.| days?,? ))?(?:(\d{1,6}):)?(\d\d?):(\d\d?)(?:[.,:](\d{1,12}))?\s*([ap])?\.?m?\.? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$`)
	duration  = regexp.MustCompile(`^(?:l?t(?:ime)?#|p)?t?((?:\d+(?:[.,]\d+)?\s*(?:ms|us|µs|ns|min|sec|[dhms])[t_ ]?)+)$`)
	timePart  = regexp.MustCompile(`([\d.,]+)\s*(ms|us|µs|ns|min|sec|[dhms])`)
)

var months = map[string]int{
	"jan": 1, "feb": 2, "mar": 3, "mär": 3, "mrz": 3, "apr": 4, "may": 5, "mai": 5, "jun": 6, "jul": 7,
	"aug": 8, "sep": 9, "oct": 10, "okt": 10, "nov": 11, "dec": 12, "dez": 12,
	"ene": 1, "gen": 1, "fév": 2, "avr": 4, "abr": 4, "mag": 5, "mei": 5, "giu": 6, "lug": 7, "aoû": 8, "ago": 8, "set": 9, "ott": 10, "déc": 12, "dic": 12,
}

func isWrittenTime(cell string) bool {
	_, ok := parseStamp(cell)
	return ok
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits) // the patterns let only digits through; none is 0
	return n
}

func parseStamp(cell string) (s stamp, ok bool) {
	if len(cell) < 2 || len(cell) > longestValue {
		return s, false
	}
	if s, ok = parseISO(cell); ok {
		return s, true
	}
	text := strings.ToLower(strings.Join(strings.Fields(cell), " "))
	if s, ok = parseUsual(text); ok || len(text) < len("20260302060000") {
		return s, ok
	}
	return parseUsual(respelled(text))
}

// parseISO is a short cut for the commonest spelling.
func parseISO(cell string) (stamp, bool) {
	if len(cell) < len(time.DateTime) || cell[4] != '-' {
		return stamp{}, false
	}
	layout := time.DateTime
	if cell[10] == 'T' {
		if layout = time.RFC3339; !strings.ContainsAny(cell[11:], "Z+-") {
			layout = "2006-01-02T15:04:05"
		}
	}
	at, err := time.Parse(layout, cell)
	year, m, d := at.Date()
	since := at.Sub(time.Date(year, m, d, 0, 0, 0, 0, time.UTC))
	return stamp{date: [3]int{year, int(m), d}, order: MonthFirst, clock: since, cycle: day, hasTime: true}, err == nil && year > 0
}

func parseUsual(text string) (s stamp, ok bool) {
	if m := duration.FindStringSubmatch(text); m != nil {
		for _, part := range timePart.FindAllStringSubmatch(m[1], -1) {
			d, ok := scaled(strings.Replace(part[1], ",", ".", 1), units[part[2]])
			if s.clock += d; !ok || s.clock >= MaxTime {
				return s, false
			}
		}
		s.hasTime = true
		return s, true
	}
	if text = s.cutDate(text); text == "" {
		return s, s.date[0] > 0
	}
	return s, s.readClock(text)
}

// cutDate reads a date at the start of text, and returns the rest.
func (s *stamp) cutDate(text string) string {
	if m := yearFirst.FindStringSubmatch(text); m != nil {
		s.date, s.order = [3]int{atoi(m[1]), atoi(m[2]), atoi(m[3])}, MonthFirst
		return text[len(m[0]):]
	}
	m := yearLast.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	s.date = [3]int{atoi(m[4]), atoi(m[1]), atoi(m[3])}
	if len(m[4]) == 2 {
		s.date[0] += 2000
		s.shortYear = len(m[1]) == 2 && s.date[1] > 0 && s.date[2] > 0
	}
	switch first, second := month(m[1]), month(m[3]); {
	case first > 0:
		s.date[1], s.order = first, MonthFirst
	case second > 0:
		s.date[2], s.order = second, DayFirst
	case s.date[2] > 12:
		s.order = MonthFirst
	case s.date[1] > 12 || m[2] == ".":
		s.order = DayFirst
	}
	return text[len(m[0]):]
}

func month(name string) int {
	letters := []rune(name)
	return months[string(letters[:min(len(letters), 3)])]
}

func (s *stamp) readClock(text string) bool {
	m := clockTime.FindStringSubmatch(text)
	if m == nil {
		return false
	}
	days, hours, minutes, seconds, fraction, half := m[1], m[2], m[3], m[4], m[5], m[6]
	s.cycle = day
	switch {
	case hours == "" && fraction == "":
		hours, minutes, seconds = minutes, seconds, ""
	case hours == "":
		s.cycle = time.Hour // how a spreadsheet shows a time with tenths
	case days != "" || len(hours) > 2:
		s.cycle = 0
	}
	h := atoi(hours)
	if half != "" {
		h = h%12 + map[string]int{"p": 12}[half]
	}
	if strings.HasSuffix(strings.TrimSuffix(text, fraction), ":") && fraction != "" {
		fraction = strings.Repeat("0", max(3-len(fraction), 0)) + fraction // after a colon it counts milliseconds
	}
	s.clock, _ = scaled(strconv.Itoa(atoi(seconds))+"."+fraction, time.Second)
	s.clock += time.Duration(h)*time.Hour + time.Duration(atoi(minutes))*time.Minute + time.Duration(min(atoi(days), 46_000))*day
	zone := time.Duration(atoi(m[8]))*time.Hour + time.Duration(atoi(m[9]))*time.Minute
	if m[7] == "-" {
		zone = -zone
	}
	s.clock, s.hasTime = s.clock-zone, true
	return atoi(minutes) < 60 && atoi(seconds) <= 60 && atoi(days) < 46_000
}

// instant returns the time since 1970, or since midnight if there is no date.
func (s stamp) instant(order DateOrder) (time.Duration, bool) {
	year, m, d := s.date[0], s.date[1], s.date[2]
	if year == 0 {
		return s.clock, true
	}
	if order == DayFirst {
		m, d = d, m
	}
	date := time.Date(year, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	return time.Duration(date.UnixNano()) + s.clock, 1899 <= year && year < 2096 && int(date.Month()) == m && date.Day() == d
}

var units = map[string]time.Duration{
	"ns": time.Nanosecond, "nanoseconds": time.Nanosecond,
	"us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond, "microseconds": time.Microsecond, "micros": time.Microsecond,
	"ms": time.Millisecond, "msec": time.Millisecond, "msecs": time.Millisecond, "milliseconds": time.Millisecond, "millis": time.Millisecond, "millisekunden": time.Millisecond,
	"s": time.Second, "sec": time.Second, "secs": time.Second, "seconds": time.Second, "sekunden": time.Second,
	"m": time.Minute, "min": time.Minute, "minutes": time.Minute,
	"h": time.Hour, "hours": time.Hour, "d": day, "days": day,
}

var unitPlaces = []*regexp.Regexp{
	regexp.MustCompile(`(\p{Lu}?\p{Ll}+|\p{Lu}+)[\]()\s]*$`),
	regexp.MustCompile(`(?i)(?:^|[\[( _])(\pL+)[ _]since`),
	regexp.MustCompile(`(?i)(?:time|stamp)(ms|us|ns)$`),
}

// unitOf returns the unit that a column's name gives, as "Time [ms]", "elapsedMs"
// and "ms since start" do, or 0.
func unitOf(name string) time.Duration {
	for _, place := range unitPlaces {
		if m := place.FindStringSubmatch(name); m != nil && units[strings.ToLower(m[1])] > 0 {
			return units[strings.ToLower(m[1])]
		}
	}
	return 0
}
