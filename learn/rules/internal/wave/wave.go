package wave

// Tick numbers a scan.
type Tick = int32

// Wave is the scans in which a signal is true: from w[0] up to but excluding
// w[1], from w[2] up to w[3], and so on. The ticks rise strictly. A wave is
// never changed once it is built.
type Wave []Tick

// Add returns w with one more stretch, which must not start before the last.
func (w Wave) Add(from, to Tick) Wave {
	switch n := len(w); {
	case from >= to:
		return w
	case n > 0 && from <= w[n-1]:
		w[n-1] = max(w[n-1], to)
		return w
	default:
		return append(w, from, to)
	}
}

// Changes returns the number of changes up to and including scan t.
func (w Wave) Changes(t Tick) int {
	low := 0
	for n := len(w); n > 0; {
		half := n / 2
		if w[low+half] <= t {
			low += n - half
		}
		n = half
	}
	return low
}

// Seek is [Wave.Changes] for a caller who knows that the answer is at least i
// and probably near it.
func (w Wave) Seek(i int, t Tick) int {
	for range 4 {
		if i == len(w) || w[i] > t {
			return i
		}
		i++
	}
	stride := 4
	for i+stride < len(w) && w[i+stride] <= t {
		i += stride
		stride *= 2
	}
	return i + w[i:min(i+stride, len(w))].Changes(t)
}

// At returns the value in scan t.
func (w Wave) At(t Tick) bool { return w.Changes(t)%2 == 1 }

// And is true where both are.
func And(a, b Wave) Wave {
	out := make(Wave, 0, min(len(a)+len(b), 2*min(len(a), len(b))))
	for i, j := 0, 0; i < len(a) && j < len(b); {
		if from, to := max(a[i], b[j]), min(a[i+1], b[j+1]); from < to {
			out = append(out, from, to)
		}
		if a[i+1] < b[j+1] {
			i += 2
		} else {
			j += 2
		}
	}
	return out
}

// Or is true where either is.
func Or(a, b Wave) Wave {
	out := make(Wave, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0] < a[0] {
			a, b = b, a
		}
		out, a = out.Add(a[0], a[1]), a[2:]
	}
	return out
}

// Xor is true where just one is. With all, it negates.
func Xor(a, b Wave) Wave {
	out := make(Wave, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if len(a) > len(b) {
			a, b = b, a
		}
		n := b.Seek(0, a[0]-1)
		out, b = append(out, b[:n]...), b[n:]
		if len(b) > 0 && b[0] == a[0] {
			b = b[1:]
		} else {
			out = append(out, a[0])
		}
		a = a[1:]
	}
	return append(append(out, a...), b...)
}

// each rewrites every stretch of x, given the end of the run that it lies in.
func each(x, all Wave, rewrite func(from, to, end Tick) (Tick, Tick)) Wave {
	out := make(Wave, 0, len(x))
	for i, run := 0, 1; i < len(x); i += 2 {
		for all[run] <= x[i] {
			run += 2
		}
		from, to := rewrite(x[i], x[i+1], all[run])
		out = out.Add(from, min(to, all[run]))
	}
	return out
}

// Last is x as it was in the scan before, and false in the first of a run.
func Last(x, all Wave) Wave {
	return each(x, all, func(from, to, _ Tick) (Tick, Tick) { return from + 1, to + 1 })
}

// Rising is x AND NOT Last(x).
func Rising(x, all Wave) Wave {
	return each(x, all, func(from, _, _ Tick) (Tick, Tick) { return from, from + 1 })
}

// Falling is Last(x) AND NOT x.
func Falling(x, all Wave) Wave {
	return each(x, all, func(_, to, _ Tick) (Tick, Tick) { return to, to + 1 })
}
