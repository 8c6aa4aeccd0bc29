package iolog

import (
	"cmp"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

const (
	// stampResolution is how finely a PLC stamps its log. Times with no larger
	// common divisor lie on no grid.
	stampResolution = time.Millisecond

	// usualPeriod is the longest scan assumed of a log that does not tell.
	usualPeriod = 10 * time.Millisecond
)

// grid infers the scan period from the intervals between rows.
type grid struct {
	divisor, shortest time.Duration
}

func (g *grid) add(rec *tag.Recording) {
	for i := 1; i < len(rec.Rows); i++ {
		if rec.Rows[i].AfterGap {
			continue
		}
		interval := rec.Rows[i].Time - rec.Rows[i-1].Time
		g.shortest = min(cmp.Or(g.shortest, interval), interval)
		for interval != 0 {
			g.divisor, interval = interval, g.divisor%interval
		}
	}
}

// period returns the scan period, which is given unless that is 0, and
// whether the rows lie off its grid.
func (g *grid) period(given time.Duration) (period time.Duration, off bool) {
	switch {
	case given > 0:
		return given, g.divisor%given != 0
	case g.divisor == 0:
		return usualPeriod, false
	case g.divisor <= stampResolution && g.divisor < g.shortest:
		// No scan is longer than the shortest interval between two of them.
		return min(g.shortest, usualPeriod), true
	default:
		return g.divisor, false
	}
}
