package coverage

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/idle"
	"github.com/understudy-plc/understudy/tag"
)

// moments is a set of the different ways in which scans began, by number.
type moments []uint64

func (m moments) size() (n int) {
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

func (m moments) within(other moments) bool {
	for i, word := range m {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

// fact is a value of a slot as a scan begins, and what the logs show of it.
type fact struct {
	slot  logic.Ref
	value int64
	input int    // its place among the inputs, or -1 for a fact of the state
	state string // "motor is on"

	seen    moments
	holds   bool // in the latest scan
	time    time.Duration
	spells  int
	starts  int            // how often an output came on as it began
	answers map[*fact]bool // of a state: the inputs to which an output responded in it
}

// together reports whether some scan began with all the facts.
func together(facts ...*fact) bool {
	for i, word := range facts[0].seen {
		for _, f := range facts[1:] {
			word &= f.seen[i]
		}
		if word != 0 {
			return true
		}
	}
	return false
}

// record is the facts of a program. Those of an input come in pairs: on, off.
type record struct {
	*logic.Program
	inputs, states []*fact
	known          map[string]bool // the moments so far
}

func newRecord(p *logic.Program) *record {
	r := &record{Program: p, known: map[string]bool{}}
	for i, slot := range p.Located(tag.Input) {
		if p.Slots[slot].Type == logic.Bool {
			r.inputs = append(r.inputs, &fact{slot: slot, value: 1, input: i}, &fact{slot: slot, input: i})
		}
	}
	for _, slot := range p.Located(tag.Output) {
		if p.Slots[slot].Type == logic.Bool {
			r.addState(slot, 1, p.Slots[slot].Name+" is on")
			r.addState(slot, 0, p.Slots[slot].Name+" is off")
		}
	}
	logic.Walk(p.Body, r.addSteps)
	for i, b := range p.Blocks {
		switch id := logic.BlockID(i); {
		case b.Kind.IsTimer():
			r.addState(p.Pin(id, logic.Phase), logic.Running, "the timer "+b.Name+" is running")
		case b.Kind.IsCounter():
			r.addState(p.Pin(id, b.Kind.Outputs()[0]), 1, "the counter "+b.Name+" has reached its end")
		case b.Kind == logic.SR || b.Kind == logic.RS:
			r.addState(p.Pin(id, logic.Q1), 1, b.Name+" is set")
		}
	}
	return r
}

func (r *record) addSteps(s logic.Stmt) {
	c, _ := s.(logic.Case)
	slot, isStep := c.On.(logic.Ref)
	if !isStep || r.Slots[slot].Address.Area == tag.Input {
		return
	}
	for _, arm := range c.Arms {
		if len(arm.Ranges) == 1 && arm.Ranges[0].Low == arm.Ranges[0].High {
			text := fmt.Sprintf("%s is %d", r.Slots[slot].Name, arm.Ranges[0].Low)
			if comment, _, _ := strings.Cut(arm.Comment, "\n"); comment != "" {
				text += " (" + strings.TrimSuffix(comment, ".") + ")"
			}
			r.addState(slot, arm.Ranges[0].Low, text)
		}
	}
}

func (r *record) addState(slot logic.Ref, value int64, text string) {
	// A situation names its slots, so one that shares its name cannot be in any.
	known := slices.ContainsFunc(r.states, func(f *fact) bool { return f.slot == slot && f.value == value })
	if !known && slotNamed(r.Program, r.Slots[slot].Name) == slot {
		r.states = append(r.states, &fact{slot: slot, value: value, input: -1, state: text, answers: map[*fact]bool{}})
	}
}

func slotNamed(p *logic.Program, name string) logic.Ref {
	return logic.Ref(slices.IndexFunc(p.Slots, func(s logic.Slot) bool { return s.Name == name }))
}

// follow runs the program on a log's inputs as a replay does: at each row, and
// once a period until the next.
func (r *record) follow(ctx context.Context, log *tag.Recording) error {
	m, err := idle.Compile(r.Program)
	if err != nil {
		return err
	}
	tags := r.Tags()
	columns := make([]int, len(tags.Inputs))
	for i, t := range tags.Inputs {
		if columns[i] = tag.Match(log.Tags.Inputs, t); columns[i] < 0 {
			return fmt.Errorf("%s: the log has no input %q", log.Name, t.Name)
		}
	}
	w := &walk{record: r, machine: m, image: tags.NewImage(), all: slices.Concat(r.inputs, r.states)}
	w.key = make([]byte, (len(w.all)+7)/8)
	for i, row := range log.Rows {
		for own, column := range columns {
			w.image.In[own] = row.In[column]
		}
		until := row.Time + 1
		if i+1 < len(log.Rows) && !log.Rows[i+1].AfterGap {
			until = log.Rows[i+1].Time
		}
		for now := row.Time; now < until; {
			if err := ctx.Err(); err != nil {
				return err
			}
			span, err := w.scan(now, until)
			if err != nil {
				return fmt.Errorf("%s: at %s s: %w", log.Name, tag.Seconds(now), err)
			}
			now += span
		}
	}
	return nil
}

// walk is a run through one log.
type walk struct {
	*record
	machine *idle.Machine
	image   tag.Image
	all     []*fact

	key    []byte
	begun  []*fact
	before []tag.Value
}

// scan notes and runs one scan, and returns the time to the next that can
// differ from it.
func (w *walk) scan(now, until time.Duration) (time.Duration, error) {
	w.look()
	w.before = append(w.before[:0], w.image.Out...)
	if err := w.machine.Scan(now, w.image); err != nil {
		return 0, err
	}
	if !slices.Equal(w.before, w.image.Out) {
		w.credit()
	}
	span := w.Period * time.Duration(1+min(w.machine.Rest(now, w.Period), int64((until-now)/w.Period)))
	for _, f := range w.all {
		if f.holds {
			f.time += min(span, until-now)
		}
	}
	return span, nil
}

// look notes the facts with which a scan begins.
func (w *walk) look() {
	clear(w.key)
	w.begun = w.begun[:0]
	for i, f := range w.all {
		held := f.holds
		if f.input >= 0 {
			f.holds = w.image.In[f.input] == f.value
		} else {
			f.holds = w.machine.Get(f.slot) == f.value
		}
		if f.holds {
			w.key[i/8] |= 1 << (i % 8)
		}
		if f.holds && !held {
			f.spells++
			w.begun = append(w.begun, f)
		}
	}
	if w.known[string(w.key)] {
		return
	}
	n := len(w.known)
	w.known[string(w.key)] = true
	for _, f := range w.all {
		if n%64 == 0 {
			f.seen = append(f.seen, 0)
		}
		f.seen[n/64] |= uint64(tag.Bool(f.holds)) << (n % 64)
	}
}

// credit notes that the outputs responded to the inputs that have just changed.
func (w *walk) credit() {
	for _, cause := range w.begun {
		if cause.input < 0 {
			continue
		}
		for i, v := range w.image.Out {
			cause.starts += int(tag.Bool(v > w.before[i]))
		}
		for _, state := range w.states {
			if state.holds {
				state.answers[cause] = true
			}
		}
	}
}
