package wave

import "math"

// Latch is the Q1 of an RS block: reset wins.
func Latch(set, reset, all Wave) Wave {
	free := Xor(reset, all)
	var out Wave
	for i, j := 0, 0; i < len(free); i += 2 {
		if j = set.Seek(j, free[i]); j%2 == 1 {
			out = append(out, free[i], free[i+1])
		} else if j < len(set) {
			out = out.Add(set[j], free[i+1])
		}
	}
	return out
}

// Counter counts the rising edges of Up less those of Down, between 0 and
// Limit. Edges of both in one scan cancel. Reset holds it at 0.
type Counter struct {
	Up, Down, Reset Wave
	Start, Limit    int  // Start is the count before the first scan
	Wrap            bool // on reaching Limit, go back to 0
}

// Walk reports the count of each stretch of scans, in order.
func (c Counter) Walk(all Wave, visit func(from, to Tick, count int)) {
	next := func(w Wave, i int) Tick {
		if i < len(w) {
			return w[i]
		}
		return math.MaxInt32
	}
	var u, d, r int
	for run := 0; run < len(all); run += 2 {
		count, end := c.Start, all[run+1]
		for now := all[run]; now < end; {
			step := 0
			if next(c.Up, u) == now {
				step, u = step+1, u+2
			}
			if next(c.Down, d) == now {
				step, d = step-1, d+2
			}
			count = max(0, min(count+step, c.Limit))
			if r = c.Reset.Seek(r, now); r%2 == 1 || c.Wrap && count == c.Limit {
				count = 0
			}
			until := min(next(c.Up, u), next(c.Down, d), next(c.Reset, r), end)
			visit(now, until, count)
			now = until
		}
	}
}

// AtLeast is true where the count is n or more.
func (c Counter) AtLeast(n int, all Wave) Wave {
	var out Wave
	c.Walk(all, func(from, to Tick, count int) {
		if count >= n {
			out = out.Add(from, to)
		}
	})
	return out
}

// Shift is one stage of a shift register, counting from 1: what data was at that
// many rising edges of the clock ago.
func Shift(clock, data, all Wave, stage int) Wave {
	var out Wave
	for i, run := 0, 1; i < len(clock); i += 2 {
		for all[run] <= clock[i] {
			run += 2
		}
		until := all[run]
		if i+2 < len(clock) {
			until = min(until, clock[i+2])
		}
		if j := i - 2*(stage-1); j >= 0 && clock[j] >= all[run-1] && data.At(clock[j]) {
			out = out.Add(clock[i], until)
		}
	}
	return out
}
