package idle

import (
	"math"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Forever is the answer for a program in which no timer runs.
const Forever = math.MaxInt64

// Machine is a running program that knows when it has come to rest.
type Machine struct {
	*logic.Machine
	timers  []timer
	ignored []bool // by cell: the elapsed times that the program never reads
	before  []int64
}

type timer struct {
	phase, start, preset logic.Ref

	// A plain timer is called in one place, outside any loop, and the program
	// neither reads its elapsed time nor sets its preset anywhere else. What it
	// will do next is then known from its pins.
	plain bool
}

// Compile returns a machine at power-up.
func Compile(p *logic.Program) (*Machine, error) {
	inner, err := logic.Compile(p)
	if err != nil {
		return nil, err
	}
	calls, touched := uses(p)
	m := &Machine{Machine: inner, before: make([]int64, len(inner.State()))}
	unread := map[logic.Ref]bool{}
	for i, b := range p.Blocks {
		if id := logic.BlockID(i); b.Kind.IsTimer() {
			t := timer{phase: p.Pin(id, logic.Phase), start: p.Pin(id, logic.Start), preset: p.Pin(id, logic.PT)}
			t.plain = calls[id] <= 1 && !touched[t.preset] && !touched[p.Pin(id, logic.ET)]
			unread[p.Pin(id, logic.ET)] = t.plain
			m.timers = append(m.timers, t)
		}
	}
	for r, s := range p.Slots {
		for range max(s.Len, 1) {
			m.ignored = append(m.ignored, unread[logic.Ref(r)])
		}
	}
	return m, nil
}

// uses counts the calls of each block, one in a loop as several, and finds the
// slots that are named outside the list of a call's pins.
func uses(p *logic.Program) (calls map[logic.BlockID]int, touched map[logic.Ref]bool) {
	calls, touched = map[logic.BlockID]int{}, map[logic.Ref]bool{}
	count := func(s logic.Stmt) {
		if call, ok := s.(logic.Call); ok {
			calls[call.Block]++
		}
	}
	touch := func(x logic.Expr) {
		if r, ok := x.(logic.Ref); ok {
			touched[r] = true
		}
	}
	logic.Walk(p.Body, func(s logic.Stmt) {
		count(s)
		for _, x := range logic.Reads(s) {
			logic.WalkExpr(x, touch)
		}
		switch s := s.(type) {
		case logic.Assign:
			touch(s.To)
		case logic.For:
			logic.Walk(s.Body, count)
		case logic.While:
			logic.Walk(s.Body, count)
		}
	})
	return calls, touched
}

// Clone returns a machine in the same state.
func (m *Machine) Clone() *Machine {
	return &Machine{m.Machine.Clone(), m.timers, m.ignored, append([]int64(nil), m.before...)}
}

// Scan runs the program once.
func (m *Machine) Scan(now time.Duration, image tag.Image) error {
	copy(m.before, m.State())
	return m.Machine.Scan(now, image)
}

// Undo takes back the latest scan.
func (m *Machine) Undo() { copy(m.State(), m.before) }

// Rest returns how many of the scans after the latest one, which was at time
// now, are sure to change nothing if the inputs stay as they are. A caller may
// leave them out: the scan after them does what it would have done.
func (m *Machine) Rest(now, period time.Duration) int64 {
	for c, v := range m.State() {
		if v != m.before[c] && !m.ignored[c] {
			return 0
		}
	}
	for _, t := range m.timers {
		if !t.plain && m.Get(t.phase) == logic.Running {
			return 0
		}
	}
	if due := m.Due(now, period); due != Forever {
		return due - 1
	}
	return Forever
}

// Due returns how many scans after the one at time now the next timer runs out.
func (m *Machine) Due(now, period time.Duration) int64 {
	due := int64(Forever)
	for _, t := range m.timers {
		elapsed := int64(now) - m.Get(t.start)
		// A timer past its preset is not being called, unless it has just begun.
		if left := m.Get(t.preset) - elapsed; m.Get(t.phase) == logic.Running && (left > 0 || elapsed == 0) {
			due = min(due, (max(left, 1)-1)/int64(period)+1)
		}
	}
	return due
}
