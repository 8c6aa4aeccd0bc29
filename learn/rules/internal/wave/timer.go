package wave

// OnDelay is the Q of a TON whose preset is that many scans, at least one.
func OnDelay(x, all Wave, preset Tick) Wave {
	return each(x, all, func(from, to, _ Tick) (Tick, Tick) { return from + preset, to })
}

// OffDelay is the Q of a TOF.
func OffDelay(x, all Wave, preset Tick) Wave {
	return each(x, all, func(from, to, _ Tick) (Tick, Tick) { return from, to + preset })
}

// Pulse is the Q of a TP, which ignores an edge until the scan after its end.
func Pulse(x, all Wave, preset Tick) Wave {
	busy := Tick(-1)
	return each(x, all, func(from, _, end Tick) (Tick, Tick) {
		if from <= busy {
			return from, from
		}
		busy = min(from+preset, end)
		return from, busy
	})
}

// Flash is true and false in turn, starting true, for as long as x holds.
func Flash(x Wave, on, off Tick) Wave {
	var out Wave
	for i := 0; i < len(x); i += 2 {
		for t := x[i]; t < x[i+1]; t += on + off {
			out = append(out, t, min(t+on, x[i+1]))
		}
	}
	return out
}
