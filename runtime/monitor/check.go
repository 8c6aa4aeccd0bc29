package monitor

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Defaults of a checker. DefaultStall and DefaultDrift are the paper's.
const (
	DefaultStall  = 180 * time.Second
	DefaultDrift  = 0.15
	DefaultSettle = 10 * time.Second
	DefaultSkew   = 80 * time.Millisecond
)

// CheckOptions are a checker's settings. The zero value has the defaults.
type CheckOptions struct {
	// Stall is how long a group may be silent, or a device overdue.
	Stall time.Duration

	// Slack is how much longer than its longest learned time a transition may
	// take. Zero means the paper's: 1.5 s up to 15 s, 3 s up to 30 s, then 4 s.
	Slack time.Duration

	// Drift is how far a probability may move. Beyond that, it must also have
	// moved further than chance would take it.
	Drift float64

	// Settle is how long a device that has left its paths is watched before
	// the cause is named, unless it returns to them sooner.
	Settle time.Duration

	// Skew is the time within which two changes may come in either order.
	Skew time.Duration

	Reorder time.Duration // 0 means DefaultReorder

	// Raised, if not nil, is called with each alarm as it is raised, and
	// Stopped when work comes to a stop for a cause that has an alarm already.
	Raised, Stopped func(Alarm)
}

// Checker follows logs through a model. While one goroutine reads, others may
// ask for its alarms, counts and metrics.
type Checker struct {
	options CheckOptions
	symbols *symbolTable // never changes, so it needs no lock

	mu       sync.Mutex
	signals  []*signal
	groups   []*group
	counts   Counts
	notation notation

	begun, now time.Duration // of the log, and its clock
	lastChange time.Duration
	wakes      []time.Duration // for each group, a time before which none of its timers runs out
	nextSweep  time.Duration   // the earliest of those
	warmth     time.Duration   // of no meaning; see warm
	listing    bool            // the log is listing the signals' values
	outage     bool            // the whole plant is silent, with an alarm raised

	alarms []*openAlarm
	open   map[cause]*openAlarm
	news   []func() // calls that are owed, and are made without the lock
}

// NewChecker returns a checker for a model as it now stands.
func NewChecker(m *Model, options CheckOptions) (*Checker, error) {
	c, err := newChecker(options)
	if err = cmp.Or(err, m.validate()); err != nil {
		return nil, err
	}
	for i := range m.Groups {
		c.index(&m.Groups[i])
	}
	c.shareOutChance()
	return c, nil
}

// LoadChecker is [ReadModel] and [NewChecker] in one. It needs half their
// memory, since it never holds the whole model.
func LoadChecker(r io.Reader, name string, options CheckOptions) (*Checker, error) {
	c, err := newChecker(options)
	if err != nil {
		return nil, err
	}
	if err := readGroups(r, name, c.index); err != nil {
		return nil, err
	}
	c.shareOutChance()
	return c, nil
}

func newChecker(options CheckOptions) (*Checker, error) {
	o := &options
	if min(o.Stall, o.Slack, o.Settle, o.Skew, o.Reorder) < 0 || max(o.Stall, o.Slack, o.Settle, o.Skew, o.Reorder) > 365*day {
		return nil, errors.New("a checker's times must lie between 0 and a year")
	}
	if !(o.Drift >= 0 && o.Drift <= 1) {
		return nil, errors.New("the drift is a change of probability, so it must lie between 0 and 1")
	}
	o.Stall, o.Drift = cmp.Or(o.Stall, DefaultStall), cmp.Or(o.Drift, DefaultDrift)
	o.Settle, o.Skew, o.Reorder = cmp.Or(o.Settle, DefaultSettle), cmp.Or(o.Skew, DefaultSkew), cmp.Or(o.Reorder, DefaultReorder)
	return &Checker{options: options, symbols: newSymbolTable(), open: make(map[cause]*openAlarm), begun: never, nextSweep: never}, nil
}

// Missing returns the symbols of the model that are not among some tags.
func (c *Checker) Missing(tags tag.Table) []string {
	present := make(map[string]bool)
	for _, t := range tags.All() {
		present[t.Name] = true
	}
	var missing []string
	for _, s := range c.signals {
		if !present[s.Symbol] {
			missing = append(missing, s.Symbol)
		}
	}
	return missing
}

// Alarms returns every alarm so far, as it now stands.
func (c *Checker) Alarms() []Alarm {
	c.mu.Lock()
	defer c.mu.Unlock()
	alarms := make([]Alarm, len(c.alarms))
	for i, a := range c.alarms {
		alarms[i] = a.clone()
	}
	return alarms
}

// Counts returns what has been read so far.
func (c *Checker) Counts() Counts {
	c.mu.Lock()
	defer c.mu.Unlock()
	counts := c.counts
	counts.UnknownSymbols = slices.Clone(counts.UnknownSymbols)
	return counts
}

// locked runs work under the lock, and then tells of what it raised.
func (c *Checker) locked(work func()) {
	c.mu.Lock()
	work()
	news := c.news
	c.news = nil
	c.mu.Unlock()
	for _, tell := range news {
		tell()
	}
}

// warm reads what the records will need, in a loop so short that the waits for
// memory overlap.
func (c *Checker) warm(records []record) {
	var sum time.Duration
	for _, r := range records {
		s := c.signals[r.signal]
		sum += s.changed + time.Duration(s.states[r.value].plainTo)
	}
	c.warmth = sum
}

func (c *Checker) take(records []record) {
	c.warm(records)
	for _, r := range records {
		if r.kind == restart {
			c.begun = min(c.begun, r.time)
			c.restart(r.time)
			continue
		}
		if r.kind == level {
			c.signals[r.signal].value, c.listing = r.value, true
			continue
		}
		if c.advance(r.time); r.kind == change {
			c.change(r)
		}
	}
}

// advance moves the clock on, and lets the timers run out in their order.
func (c *Checker) advance(to time.Duration) {
	if c.listing {
		c.listing = false
		c.locate()
	}
	for c.nextSweep <= to {
		c.now = max(c.now, c.nextSweep)
		c.sweep()
	}
	c.now = max(c.now, to)
}

func (c *Checker) change(r record) {
	if c.outage {
		c.restart(r.time) // the logger may have missed any amount
	}
	s := c.signals[r.signal]
	if s.value == r.value {
		c.counts.Repeated++
		return
	}
	s.value, s.changed = r.value, r.time
	g := s.device.group
	g.last, c.lastChange = r.time, r.time
	c.wake(g, r.time+c.options.Stall)
	c.step(s.device, visit{&s.states[r.value], r.time, r.moved})
	if s.inGroup != nil {
		c.step(&g.order, visit{&s.inGroup[r.value], r.time, r.moved})
	}
}

// visit is a chain's arrival at a state.
type visit struct {
	node  *node
	time  time.Duration
	moved bool // its record was out of order
}

func (c *Checker) step(ch *chain, to visit) {
	before, from := ch.before, visit{ch.at, ch.since, ch.moved}
	ch.before, ch.at, ch.since, ch.moved = from.node, to.node, to.time, to.moved
	if n := from.node; n != nil && n.plain == to.node && ch.guesses == nil && ch.trip == nil && ch.stall == nil {
		if d := float32(to.time - from.time); d >= n.plainFrom && d <= n.plainTo {
			return
		}
	}
	c.stray(ch, before, from, to)
	c.resume(ch)
}

// restart forgets where everything stands.
func (c *Checker) restart(now time.Duration) {
	c.conclude()
	c.now, c.lastChange, c.outage, c.nextSweep = now, now, false, now+c.options.Stall
	for _, g := range c.groups {
		g.last, c.wakes[g.number], g.recent, g.stall = now, c.nextSweep, nil, nil
		for _, ch := range append(slices.Clip(g.devices), &g.order) {
			ch.at, ch.before, ch.guesses, ch.trip, ch.stall = nil, nil, nil, nil, nil
		}
	}
	for _, s := range c.signals {
		s.value, s.changed = unknownValue, now
	}
}

// conclude names the cause of all that is still being watched.
func (c *Checker) conclude() {
	for _, g := range c.groups {
		c.resolve(g, true)
	}
}
