package monitor

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"time"
)

// MaxSignals is the most symbols that a model can hold.
const MaxSignals = 1_000_000

// LearnOptions are a learner's settings. The zero value has the defaults.
type LearnOptions struct {
	// Layout places the symbols. Without one, a symbol such as Cell-Loader-RET
	// is its group, device and signal, and places are proposed for all others.
	Layout Layout

	Merge   time.Duration // 0 means DefaultMerge
	Reorder time.Duration // 0 means DefaultReorder
}

// Learner builds a model from the logs of a sound plant. Its memory does not
// grow with their length, except that it keeps the changes of those signals
// whose place it has yet to propose.
type Learner struct {
	options LearnOptions
	counts  Counts

	symbols *symbolTable
	signals []*learnedSignal
	groups  map[string]*groupLearner
	opened  time.Duration // when the present stretch of log began

	unplaced []record
	proposed bool
}

// learnedSignal is a symbol that the learner has met.
type learnedSignal struct {
	value   int8
	numeric bool          // it is no bit after all
	tallied bool          // a transition may name it
	group   *groupLearner // nil until it has a place
	device  *deviceLearner

	// Where each of its states has led, in its device and in its group.
	inDevice, inGroup [2]learnedState

	symbol string
	role   Role
	place  Place
}

const unknownValue = -1

// NewLearner returns a learner that has read nothing.
func NewLearner(options LearnOptions) *Learner {
	options.Merge = cmp.Or(options.Merge, DefaultMerge)
	options.Reorder = cmp.Or(options.Reorder, DefaultReorder)
	if options.Layout == nil {
		options.Layout = byPaper
	}
	l := &Learner{options: options, symbols: newSymbolTable(), groups: make(map[string]*groupLearner)}
	l.symbols.meet = l.meet
	return l
}

// Read learns from a log. Nothing is learned across two logs, or across a gap.
func (l *Learner) Read(ctx context.Context, log *Log) error {
	order := sequencer{window: l.options.Reorder, counts: &l.counts}
	var (
		b   batch
		err error
	)
	for err == nil {
		err = cmp.Or(log.read(&b, l.symbols), ctx.Err())
		l.counts.add(b.counts)
		l.take(order.sort(&b))
	}
	l.take(order.finish())
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// Counts returns what has been read so far.
func (l *Learner) Counts() Counts { return l.counts }

// Proposed reports whether [Learner.Model] had to propose any signal's place.
func (l *Learner) Proposed() bool { return l.proposed }

func (l *Learner) meet(symbol []byte, role Role) (n int32, remember bool) {
	if l.symbols.count >= MaxSignals || !usableSymbol(symbol) {
		return noSignal, false
	}
	s := &learnedSignal{symbol: string(symbol), role: role, value: unknownValue}
	place, wanted := l.options.Layout(s.symbol)
	if !wanted {
		return noSignal, true
	}
	l.signals = append(l.signals, s)
	if s.place = place; place.Group != "" {
		l.settle(s)
	}
	return int32(len(l.signals) - 1), true
}

// settle puts a signal into the group and the device that its place names.
func (l *Learner) settle(s *learnedSignal) {
	s.place.Device, s.place.Signal = cmp.Or(s.place.Device, s.place.Group), cmp.Or(s.place.Signal, s.symbol)
	g := l.groups[s.place.Group]
	if g == nil {
		g = &groupLearner{name: s.place.Group, devices: make(map[string]*deviceLearner), last: l.opened}
		l.groups[g.name] = g
	}
	g.adopt(s)
}

func (l *Learner) take(records []record) {
	for _, r := range records {
		switch r.kind {
		case restart:
			l.restart(r)
		case number:
			l.signals[r.signal].numeric = true
		case level:
			l.signals[r.signal].value = r.value
		case change:
			s := l.signals[r.signal]
			switch {
			case s.value == r.value:
				l.counts.Repeated++
			case s.group == nil:
				l.unplaced = append(l.unplaced, r)
			default:
				s.group.queue(r, l.signals)
			}
			s.value = r.value
		}
	}
}

func (l *Learner) restart(r record) {
	l.opened = r.time
	l.unplaced = append(l.unplaced, r)
	for _, g := range l.groups {
		g.queue(r, l.signals)
	}
	for _, s := range l.signals {
		s.value = unknownValue
	}
}

// Model returns the model of all that was read.
func (l *Learner) Model(ctx context.Context) (*Model, error) {
	if err := l.placeTheRest(ctx); err != nil {
		return nil, err
	}
	var m Model
	for _, name := range slices.Sorted(maps.Keys(l.groups)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g := l.groups[name]
		g.drain(l.signals)
		if group := g.model(l.options.Merge); len(group.Devices) > 0 {
			m.Groups = append(m.Groups, group)
		}
	}
	switch {
	case len(l.signals) == 0 && l.counts.Unknown > 0:
		return nil, errors.New("the layout places none of the symbols, such as " + l.counts.UnknownSymbols[0])
	case m.Size().Transitions == 0:
		return nil, errors.New("no device changed twice, so there is nothing to learn; record the plant while it works")
	}
	return &m, m.validate()
}

// placeTheRest proposes the places that are still open, and learns from the
// changes that were kept for them.
func (l *Learner) placeTheRest(ctx context.Context) error {
	var open []int32
	for n, s := range l.signals {
		if s.group == nil && !s.numeric {
			open = append(open, int32(n))
		}
	}
	if len(open) == 0 {
		return nil
	}
	taken := func(group string) bool { return l.groups[group] != nil }
	if err := propose(ctx, l.signals, open, l.unplaced, taken); err != nil {
		return err
	}
	fresh := make(map[*groupLearner]bool)
	for _, n := range open {
		l.settle(l.signals[n])
		fresh[l.signals[n].group] = true
	}
	for _, r := range l.unplaced {
		if r.kind == restart {
			for g := range fresh {
				g.queue(r, l.signals)
			}
		} else if g := l.signals[r.signal].group; g != nil {
			g.queue(r, l.signals)
		}
	}
	l.unplaced, l.proposed = nil, true
	return nil
}
