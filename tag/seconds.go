package tag

import (
	"strconv"
	"time"
)

// Seconds is a time that is written as a log writes it, in text and in JSON:
// in seconds, with three decimals or as many more as it needs.
type Seconds time.Duration

// Append adds the time to a buffer.
func (s Seconds) Append(b []byte) []byte {
	if s < 0 {
		b, s = append(b, '-'), -s
	}
	const second = Seconds(time.Second)
	b = strconv.AppendInt(b, int64(s/second), 10)
	point := len(b)
	b = strconv.AppendInt(b, int64(second+s%second), 10)
	b[point] = '.' // over the 1 that kept the leading zeros
	for len(b) > point+4 && b[len(b)-1] == '0' {
		b = b[:len(b)-1]
	}
	return b
}

func (s Seconds) String() string { return string(s.Append(nil)) }

// MarshalJSON implements [encoding/json.Marshaler].
func (s Seconds) MarshalJSON() ([]byte, error) { return s.Append(nil), nil }

// UnmarshalJSON implements [encoding/json.Unmarshaler].
func (s *Seconds) UnmarshalJSON(text []byte) error {
	d, err := time.ParseDuration(string(text) + "s")
	*s = Seconds(d)
	return err
}
