package petri

import (
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
)

// maxMatrix is the most elements in one matrix. The first scan goes through
// them twice, within the watchdog's limit.
const maxMatrix = 250_000

// MatrixForm returns the program in the form of Azkarate et al.: the net's
// matrices as data, and one algorithm that is the same for every net. It writes
// the same outputs as [Controller.Lower] in every scan.
func (c *Controller) MatrixForm() (*logic.Program, error) {
	places, transitions := len(c.places), len(c.transitions)
	if size := places * transitions; size == 0 || size > maxMatrix {
		return nil, fmt.Errorf("a matrix of %d places by %d transitions must have from 1 to %d elements", places, transitions, maxMatrix)
	}
	m := matrixBuilder{builder: c.newBuilder()}
	m.declareData()
	m.rung("1. Startup: take the initial marking, and work out the incidence matrix", m.startup()...)
	m.rung("2. Enabling: only when the marking has changed", m.enabling()...)
	m.rung("At the start of each scan", c.eachScan.body...)
	for t, label := range m.transitionLabels {
		number := dint(t + 1)
		m.rung(fmt.Sprint("3. Firable: ", label), m.firable(t, cell(m.canFire, number), cell(m.isEnabled, number), apply(m.fired, logic.OpEq, number))...)
	}
	m.rung("4. Decision: the last firable transition",
		set(m.fired, dint(0)),
		count(m.t, m.transitionCount, when(cell(m.canFire, m.t), set(m.fired, m.t))...))
	m.rung("5. Marking update: add the fired transition's column", m.update()...)
	m.rung("6. Actions", slices.Concat(m.interpretMarking(), m.actions())...)
	return m.program, m.program.Check()
}

type matrixBuilder struct {
	*builder
	placeCount, transitionCount   logic.Ref
	pre, post, incidence, initial logic.Ref
	inhibit, capacity             logic.Ref // or -1, in a net without any
	marking, isEnabled, canFire   logic.Ref
	started, changed, fired       logic.Ref
	p, t, k                       logic.Ref
}

func (m *matrixBuilder) declareData() {
	places, transitions := len(m.places), len(m.transitions)
	scalar := func(name string, t logic.Type, comment string, init ...int64) logic.Ref {
		return m.declare(logic.Slot{Name: name, Type: t, Comment: comment, Init: init})
	}
	array := func(name string, t logic.Type, length int, comment string, init ...int64) logic.Ref {
		return m.declare(logic.Slot{Name: name, Type: t, Comment: comment, Len: length, Low: 1, Init: init})
	}
	optional := func(name, comment string, values []int64) logic.Ref {
		if slices.Max(values) == 0 {
			return -1
		}
		return array(name, logic.DInt, len(values), comment, values...)
	}
	matrix := func(pick func(Transition) []Arc) (values []int64) {
		for _, n := range slices.Concat(m.net.Matrix(pick)...) {
			values = append(values, int64(n))
		}
		return values
	}
	var initial, capacities []int64
	for _, p := range m.net.Places {
		initial, capacities = append(initial, int64(p.Initial)), append(capacities, int64(p.Capacity))
	}

	m.placeCount = scalar("place_count", logic.DInt, "", int64(places))
	m.transitionCount = scalar("transition_count", logic.DInt, "", int64(transitions))
	m.pre = array("pre", logic.DInt, places*transitions, "pre-incidence: a row for each place", matrix(func(t Transition) []Arc { return t.In })...)
	m.post = array("post", logic.DInt, places*transitions, "post-incidence", matrix(func(t Transition) []Arc { return t.Out })...)
	m.inhibit = optional("inhibit", "weights of the inhibitor arcs", matrix(func(t Transition) []Arc { return t.Inhibit }))
	m.capacity = optional("capacity", "0 is no limit", capacities)
	m.initial = array("initial_marking", logic.DInt, places, "", initial...)
	m.incidence = array("incidence", logic.DInt, places*transitions, "post - pre")
	m.marking = array("marking", logic.DInt, places, "")
	m.isEnabled = array("enabled", logic.Bool, transitions, "by the marking")
	m.canFire = array("firable", logic.Bool, transitions, "enabled, and its condition holds")
	m.started = scalar("initialised", logic.Bool, "")
	m.changed = scalar("marking_changed", logic.Bool, "")
	m.fired = scalar("fired", logic.DInt, "the transition that fired, or 0")
	m.p, m.t, m.k = scalar("p", logic.DInt, "a place"), scalar("t", logic.DInt, "a transition"), scalar("k", logic.DInt, "an element of a matrix")
}

func (m *matrixBuilder) startup() []logic.Stmt {
	return when(logic.Not(m.started),
		count(m.p, m.placeCount, set(cell(m.marking, m.p), cell(m.initial, m.p))),
		count(m.k, apply(m.placeCount, logic.OpMul, m.transitionCount),
			set(cell(m.incidence, m.k), apply(cell(m.post, m.k), logic.OpSub, cell(m.pre, m.k)))),
		set(m.started, logic.BoolConst(true)),
		set(m.changed, logic.BoolConst(true)))
}

func (m *matrixBuilder) enabling() []logic.Stmt {
	tokens := cell(m.marking, m.p)
	disabled := apply(tokens, logic.OpLt, cell(m.pre, m.k))
	if m.inhibit >= 0 {
		limit := cell(m.inhibit, m.k)
		disabled = logic.Or(disabled, logic.And(apply(limit, logic.OpGt, dint(0)), apply(tokens, logic.OpGe, limit)))
	}
	if m.capacity >= 0 {
		limit, after := cell(m.capacity, m.p), apply(tokens, logic.OpAdd, cell(m.incidence, m.k))
		disabled = logic.Or(disabled, logic.And(apply(limit, logic.OpGt, dint(0)), apply(after, logic.OpGt, limit)))
	}
	return when(m.changed, count(m.t, m.transitionCount,
		set(cell(m.isEnabled, m.t), logic.BoolConst(true)),
		count(m.p, m.placeCount, m.locate(m.t), when(disabled, set(cell(m.isEnabled, m.t), logic.BoolConst(false)))[0])))
}

func (m *matrixBuilder) update() []logic.Stmt {
	tokens := cell(m.marking, m.p)
	return append([]logic.Stmt{set(m.changed, apply(m.fired, logic.OpGt, dint(0)))},
		when(m.changed, count(m.p, m.placeCount, m.locate(m.fired), set(tokens, apply(tokens, logic.OpAdd, cell(m.incidence, m.k)))))...)
}

// interpretMarking names the marked places, and runs what the fired transition does.
func (m *matrixBuilder) interpretMarking() (body []logic.Stmt) {
	for p, a := range m.places {
		body = append(body, set(a.marked, apply(cell(m.marking, dint(p+1)), logic.OpGt, dint(0))))
	}
	for t, f := range m.transitions {
		body = append(body, when(apply(m.fired, logic.OpEq, dint(t+1)), f.do.body...)...)
	}
	return body
}

// locate points k at place p's element of a transition's column.
func (m *matrixBuilder) locate(transition logic.Ref) logic.Stmt {
	return set(m.k, apply(apply(apply(m.p, logic.OpSub, dint(1)), logic.OpMul, m.transitionCount), logic.OpAdd, transition))
}

func cell(array logic.Ref, index logic.Expr) logic.Element {
	return logic.Element{Array: array, Index: index}
}

func count(counter logic.Ref, to logic.Expr, body ...logic.Stmt) logic.Stmt {
	return logic.For{Counter: counter, From: dint(1), To: to, By: dint(1), Body: body}
}
