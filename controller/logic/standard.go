package logic

// The standard blocks. Each works on the cells of its pins, which lie in the
// order of [Kind.Pins].

type timerCells [7]int64

const (
	timerIn = iota
	timerPT
	timerQ
	timerET
	timerPhase
	timerStart
	timerM
)

func (t *timerCells) start(now int64) { t[timerPhase], t[timerStart] = Running, now }
func (t *timerCells) rest()           { t[timerPhase], t[timerStart], t[timerET] = Idle, 0, 0 }

func (t *timerCells) advance(now int64) {
	if t[timerET] = now - t[timerStart]; t[timerET] >= t[timerPT] {
		t[timerPhase], t[timerStart], t[timerET] = Done, 0, t[timerPT]
	}
}

func (t *timerCells) onDelay(now int64) {
	switch {
	case t[timerIn] == 0:
		t.rest()
	case t[timerPhase] == Idle && t[timerM] == 0:
		t.start(now)
	case t[timerPhase] == Running:
		t.advance(now)
	}
	t[timerQ], t[timerM] = truth(t[timerPhase] == Done), t[timerIn]
}

func (t *timerCells) offDelay(now int64) {
	switch {
	case t[timerIn] != 0:
		t.rest()
	case t[timerPhase] == Idle && t[timerM] != 0:
		t.start(now)
	case t[timerPhase] == Running:
		t.advance(now)
	}
	t[timerQ], t[timerM] = t[timerIn]|truth(t[timerPhase] == Running), t[timerIn]
}

func (t *timerCells) pulse(now int64) {
	switch {
	case t[timerPhase] == Idle && t[timerM] == 0 && t[timerIn] != 0:
		t.start(now)
	case t[timerPhase] == Running:
		t.advance(now)
	}
	if t[timerPhase] == Done && t[timerIn] == 0 {
		t.rest()
	}
	t[timerQ], t[timerM] = truth(t[timerPhase] == Running), t[timerIn]
}

func countUp(c *[6]int64) {
	const cu, r, pv, q, cv, m = 0, 1, 2, 3, 4, 5
	switch {
	case c[r] != 0:
		c[cv] = 0
	case c[cu]&^c[m] != 0 && c[cv] < c[pv]:
		c[cv]++
	}
	c[q], c[m] = truth(c[cv] >= c[pv]), c[cu]
}

func countDown(c *[6]int64) {
	const cd, ld, pv, q, cv, md = 0, 1, 2, 3, 4, 5
	switch {
	case c[ld] != 0:
		c[cv] = c[pv]
	case c[cd]&^c[md] != 0 && c[cv] > 0:
		c[cv]--
	}
	c[q], c[md] = truth(c[cv] <= 0), c[cd]
}

func countUpDown(c *[10]int64) {
	const cu, cd, r, ld, pv, qu, qd, cv, m, md = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
	switch up, down := c[cu]&^c[m], c[cd]&^c[md]; {
	case c[r] != 0:
		c[cv] = 0
	case c[ld] != 0:
		c[cv] = c[pv]
	case up > down && c[cv] < c[pv]:
		c[cv]++
	case down > up && c[cv] > 0:
		c[cv]--
	}
	c[qu], c[qd], c[m], c[md] = truth(c[cv] >= c[pv]), truth(c[cv] <= 0), c[cu], c[cd]
}
