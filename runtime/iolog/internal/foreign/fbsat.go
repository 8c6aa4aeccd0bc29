package foreign

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

var (
	fbSATStart = regexp.MustCompile(`^\d+\s+(in|out)=`)
	fbSATEvent = regexp.MustCompile(`^(in|out)=\w*\[([01]*)\]$`)
)

// fbSATStep is the time given to each input event, as the format has none.
const fbSATStep = 100 * time.Millisecond

// readFbSAT reads fbSAT's scenarios: their number, and then one a line, as
// "in=REQ[10]; out=CNF[1];". The signals are named x1… and z1…, as in fbSAT.
//
//nolint:gocognit // one pass over the format
func (f *file) readFbSAT(text string) (*trace, error) {
	t := &trace{format: "fbSAT scenario file", restarts: true}
	sides := map[tag.Area][]*signal{}
	now, promised, found := -fbSATStep, -1, 0
	for n, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		if promised < 0 {
			promised = atoi(line)
			continue
		}
		if found++; found > 1 {
			t.gaps = append(t.gaps, gap{now, now + fbSATStep})
		}
		began, answered := now+fbSATStep, true
		for event := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ';' || r == ' ' || r == '\t' }) {
			m := fbSATEvent.FindStringSubmatch(event)
			if m == nil {
				return nil, f.errorf(n+1, "%.40q is not an event such as in=REQ[101]", event)
			}
			area, prefix := tag.Input, "x"
			if m[1] == "out" {
				area, prefix = tag.Output, "z"
			}
			if area == tag.Input || answered {
				now += fbSATStep
			}
			if now == began && area == tag.Input {
				powerUp(t, sides[tag.Output], now, n+1)
			}
			answered = area == tag.Output
			for i := len(sides[area]); i < len(m[2]) && (i == 0 || len(sides[area][0].samples) == 0); i++ {
				s := &signal{name: fmt.Sprint(prefix, i+1), area: area}
				sides[area], t.signals = append(sides[area], s), append(t.signals, s)
			}
			if len(m[2]) != len(sides[area]) {
				return nil, f.errorf(n+1, "%.40q has %d values, where earlier events have %d", event, len(m[2]), len(sides[area]))
			}
			for i, s := range sides[area] {
				s.unsay(now)
				if len(s.samples) == 0 && now > 0 {
					t.add(s, 0, "0", n+1)
				}
				t.add(s, now, m[2][i:i+1], n+1)
			}
		}
	}
	if found != promised {
		return nil, f.errorf(1, "it promises %d scenarios, and holds %d", promised, found)
	}
	return t, nil
}

// powerUp turns the outputs off.
func powerUp(t *trace, outputs []*signal, now time.Duration, line int) {
	for _, s := range outputs {
		t.add(s, now, "0", line)
	}
}

// unsay drops a sample that a later one at the same time replaces.
func (s *signal) unsay(now time.Duration) {
	if n := len(s.samples); n > 0 && s.samples[n-1].time == now {
		s.samples = s.samples[:n-1]
	}
}
