package reach

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/runtime/shadow"
	"github.com/understudy-plc/understudy/tag"
)

// candidate implements [shadow.Candidate].
type candidate struct {
	*logic.Machine
	part    *part
	guesses []guess

	// When a timer last ended, and when an input last changed about then.
	ended, raced time.Duration
}

// guess is a timer whose true start is not known, and the start that it was given.
type guess struct {
	timer
	given int64
}

func (c *candidate) clone() *candidate {
	clone := *c
	clone.Machine, clone.guesses = c.Clone(), slices.Clone(c.guesses)
	return &clone
}

// guessAll takes every timer that has started now for a guess.
func (c *candidate) guessAll(now time.Duration) {
	for _, t := range c.part.timers {
		if g := (guess{t, int64(now)}); g.holds(c.Machine) && !slices.Contains(c.guesses, g) {
			c.guesses = append(c.guesses, g)
		}
	}
}

func (g guess) holds(m *logic.Machine) bool { return g.running(m) && m.State()[g.start] == g.given }

// Scan passes the doubt about a timer on to those that its end starts, unless
// an output shows when that was.
func (c *candidate) Scan(now time.Duration, image tag.Image) error {
	if c.noteRace(now, image.In); len(c.guesses) == 0 {
		return c.Machine.Scan(now, image)
	}
	before := c.written()
	err := c.Machine.Scan(now, image)
	expired := false
	c.guesses = slices.DeleteFunc(c.guesses, func(g guess) bool {
		expired = expired || int64(now)-g.given >= c.State()[g.preset]
		return !g.holds(c.Machine)
	})
	if expired && slices.Equal(before, c.written()) {
		c.guessAll(now)
	}
	return err
}

// raceScans is how near to a timer's end an input's change may be seen by the
// PLC on the other side of it.
const raceScans = 2

func (c *candidate) noteRace(now time.Duration, in []tag.Value) {
	margin := raceScans * c.part.program.Period
	near := c.ended > 0 && now-c.ended <= margin
	for _, t := range c.part.timers {
		if end := time.Duration(c.State()[t.start] + c.State()[t.preset]); t.running(c.Machine) {
			if near = near || end-now <= margin; end <= now {
				c.ended = now
			}
		}
	}
	if near && slices.ContainsFunc(c.part.reads, func(i int) bool { return c.part.tags.Inputs[i].IsBool() && c.Get(c.part.inputs[i]) != in[i] }) {
		c.raced = now
	}
}

func (c *candidate) Raced() time.Duration { return c.raced }

// written returns the part's outputs.
func (c *candidate) written() []tag.Value {
	values := make([]tag.Value, len(c.part.writes))
	for i, output := range c.part.writes {
		values[i] = c.Get(c.part.outputs[output])
	}
	return values
}

func (c *candidate) AppendState(b []byte) []byte {
	b = c.part.appendMemory(b, c.Machine)
	for _, t := range c.part.timers {
		b = binary.AppendVarint(b, c.State()[t.start])
	}
	return append(b, byte(len(c.guesses)))
}

func (c *candidate) Guessing() bool { return len(c.guesses) > 0 }

// maxChain is how many timers may have ended unseen, each starting the next.
const maxChain = 3

func (c *candidate) Hasten(now time.Duration, plc tag.Image) []shadow.Candidate {
	return c.hasten(now, plc, c.guesses, maxChain)
}

func (c *candidate) hasten(now time.Duration, plc tag.Image, guesses []guess, chain int) (forks []shadow.Candidate) {
	image := tag.Image{In: plc.In, Out: make([]tag.Value, len(plc.Out))}
	for _, g := range guesses {
		fork := c.clone()
		g.end(fork.Machine, now)
		for i := 0; i < settleScans && slices.Equal(c.written(), fork.written()); i++ {
			_ = fork.Machine.Scan(now, image) // a fault recurs in the next real scan
		}
		fork.guesses = slices.DeleteFunc(fork.guesses, func(g guess) bool { return !g.holds(fork.Machine) })
		switch kept := len(fork.guesses); {
		case fork.misfits(plc) < c.misfits(plc):
			if forks = append(forks, fork); chain > 0 && fork.misfits(plc) > 0 {
				forks = append(forks, fork.hasten(now, plc, fork.guesses, chain-1)...) // two may end at once
			}
		case chain > 0 && slices.Equal(c.written(), fork.written()):
			fork.guessAll(now)
			forks = append(forks, fork.hasten(now, plc, fork.guesses[kept:], chain-1)...)
		}
	}
	return forks
}

// misfits counts the part's outputs that differ from the PLC's.
func (c *candidate) misfits(plc tag.Image) (n int) {
	for _, output := range c.part.writes {
		if c.Get(c.part.outputs[output]) != plc.Out[output] {
			n++
		}
	}
	return n
}

func (c *candidate) Align(from, to, lag time.Duration) {
	for _, t := range c.part.timers {
		start := &c.State()[t.start]
		guessed := slices.Contains(c.guesses, guess{t, *start})
		if t.running(c.Machine) && !guessed && int64(from) <= *start && *start <= int64(to) {
			*start += int64(lag)
		}
	}
}
