package scenarios

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
)

// defaultPress is how long a button is held if the file does not say.
const defaultPress = 300 * time.Millisecond

// habit is one entry of the operator's script. It waits for its time, then for
// its condition to have held for a while, and then acts.
type habit struct {
	first, every yamldoc.Span
	when         probe
	after        yamldoc.Span
	times        int

	verb   verb
	object int // among the plant's buttons or actions

	// A press lasts until its condition holds, and for a while longer.
	until probe
	press yamldoc.Span
}

type verb string

const (
	press   verb = "press"
	hold    verb = "hold"
	release verb = "release"
	do      verb = "do"
)

func readHabits(list yamldoc.Value, p *plant.Plant, ps *probes) (habits []habit) {
	buttons, actions := buttonNames(p), actionNames(p)
	for _, v := range list.List() {
		v.Keys("at", "every", "when", "after", "times", "press", "until", "for", "hold", "release", "do")
		h := readTrigger(v, ps)
		word, object := v.OneOf(string(press), string(hold), string(release), string(do))
		if h.verb = verb(word); h.verb == do {
			h.object = object.Choice("action", actions)
		} else {
			h.object = object.Choice("button", buttons)
		}
		h.until = ps.add(v.Get("until"))
		h.press = v.Get("for").Span(yamldoc.Span{Least: defaultPress, Most: defaultPress})
		if h.verb != press && (v.Get("until").Given() || v.Get("for").Given()) {
			v.Failf(`"for" and "until" say how long a button is pressed; use them with "press", not %q`, h.verb)
		}
		habits = append(habits, h)
	}
	return habits
}

func readTrigger(v yamldoc.Value, ps *probes) habit {
	at, every, when := v.Get("at"), v.Get("every"), v.Get("when")
	if !at.Given() && !every.Given() && !when.Given() {
		v.Failf(`say when the operator does this, with "at", "every" or "when"; the entries do not follow one another`)
	}
	h := habit{every: every.Span(yamldoc.Span{}), when: ps.add(when), after: v.Get("after").Span(yamldoc.Span{})}
	if every.Given() && h.every.Most == 0 {
		every.Failf(`"every" must be a time above zero`)
	}
	h.first = at.Span(h.every)
	if at.Given() && !every.Given() {
		if h.times = 1; v.Get("times").Given() {
			v.Get("times").Failf(`"at" alone happens once; add "every" to repeat it`)
		}
	} else {
		h.times = v.Get("times").Int(math.MaxInt, 1, huge)
	}
	return h
}

// operator follows every habit at once.
type operator struct {
	plant *plant.Plant
	tasks []task
	hands []int  // for each button, the presses under way
	held  []bool // and whether "hold" keeps it down
}

// task is a habit in one run.
type task struct {
	habit
	rand  *rand.Rand
	phase phase
	due   time.Duration // the end of the phase, if it is timed
	next  time.Duration // when the habit comes round again
}

type phase int

const (
	resting phase = iota
	watching
	reacting
	pressing
	lingering
)

func newOperator(habits []habit, p *plant.Plant) operator {
	o := operator{plant: p, hands: make([]int, len(p.Buttons())), held: make([]bool, len(p.Buttons()))}
	for i, h := range habits {
		t := task{habit: h, rand: p.Rand(fmt.Sprint("operator ", i))}
		t.next = t.draw(h.first)
		o.tasks = append(o.tasks, t)
	}
	return o
}

func (t *task) draw(s yamldoc.Span) time.Duration {
	return s.Least + time.Duration(t.rand.Int64N(int64(s.Most-s.Least)+1))
}

// work acts on what the last scan showed. A press is seen by at least one scan.
func (o *operator) work(now time.Duration, seen readings) {
	for i := range o.tasks {
		t := &o.tasks[i]
		if t.phase == pressing && seen.holds(t.until) {
			t.phase, t.due = lingering, now+t.draw(t.press)
		}
		if t.phase == lingering && now >= t.due {
			t.phase = resting
			o.touch(t.object, -1)
			continue
		}
		if t.phase == resting && t.times > 0 && now >= t.next {
			t.phase = watching
		}
		if t.phase == watching && seen.holds(t.when) {
			t.phase, t.due = reacting, now+t.draw(t.after)
		}
		switch {
		case t.phase != reacting:
		case !seen.holds(t.when):
			t.phase = watching
		case now >= t.due:
			o.act(now, t)
		}
	}
}

func (o *operator) act(now time.Duration, t *task) {
	t.phase, t.next = resting, now+t.draw(t.every)
	t.times--
	switch t.verb {
	case do:
		o.plant.Actions()[t.object].Do()
	case hold, release:
		o.held[t.object] = t.verb == hold
		o.touch(t.object, 0)
	case press:
		o.touch(t.object, +1)
		if t.phase = pressing; t.until == absent {
			t.phase, t.due = lingering, now+t.draw(t.press)
		}
	}
}

// touch puts a hand on a button, or takes one off.
func (o *operator) touch(button, hands int) {
	o.hands[button] += hands
	o.plant.Buttons()[button].Set(o.hands[button] > 0 || o.held[button])
}
