package unroll

import (
	"context"
	"slices"

	"github.com/understudy-plc/understudy/internal/sat"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

const (
	maxNodes    = 1 << 20
	maxWaitBits = 32
)

// run is a circuit that holds several scans of a system, one after the other.
type run struct {
	*circuit.Circuit
	sys    *encode.System
	cone   []*encode.Register
	events []event
}

// event is a scan, and a wait of further scans with the same inputs.
type event struct {
	inputs [][]circuit.Lit
	wait   []circuit.Lit
}

// state gives the bits of the registers of the cone.
type state [][]circuit.Lit

// Find returns a run of up to that many events in which a scan seems to meet
// bad, or nil.
func Find(ctx context.Context, solver sat.Solver, sys *encode.System, bad circuit.Lit, events int) ([]encode.Hold, error) {
	r := &run{Circuit: circuit.New(), sys: sys, cone: sys.Cone(bad)}
	now, waitBits := make(state, len(r.cone)), 0
	for i, reg := range r.cone {
		now[i] = bitsOf(circuit.Const(reg.Init), len(reg.Bits))
		if reg.Tick != 0 {
			waitBits = min(max(waitBits, len(reg.Bits)), maxWaitBits)
		}
	}
	possible, found := circuit.True, circuit.False
	for len(r.events) < events && len(r.Nodes) < maxNodes {
		e := event{wait: r.Variable(waitBits)}
		for _, bits := range sys.Inputs {
			e.inputs = append(e.inputs, r.Variable(len(bits)))
		}
		r.events = append(r.events, e)
		first := r.scan(now, e)
		found = r.Or(found, r.And(possible, first(bad)))
		var waits circuit.Lit
		now, waits = r.wait(r.next(first), e)
		possible = r.And(possible, r.And(first(sys.Runs), waits))
	}
	return r.solve(ctx, solver, found)
}

func bitsOf(w circuit.Word, width int) []circuit.Lit {
	bits := make([]circuit.Lit, width)
	for i := range bits {
		bits[i] = w.Bit(i)
	}
	return bits
}

// scan returns a function that copies the system's literals into the run, as
// they are in a scan from that state.
func (r *run) scan(from state, e event) func(circuit.Lit) circuit.Lit {
	copies := map[int]circuit.Lit{0: circuit.False}
	bind := func(theirs, own []circuit.Lit) {
		for b, l := range theirs {
			copies[l.Node()] = own[b]
		}
	}
	for i, bits := range r.sys.Inputs {
		bind(bits, e.inputs[i])
	}
	for i, reg := range r.cone {
		bind(reg.Bits, from[i])
	}
	var copyOf func(circuit.Lit) circuit.Lit
	copyOf = func(l circuit.Lit) circuit.Lit {
		c, done := copies[l.Node()]
		if !done {
			switch n := r.sys.Nodes[l.Node()]; n.Kind {
			case circuit.Gate:
				c = r.And(copyOf(n.A), copyOf(n.B))
			case circuit.Leaf:
				c = r.Variable(1)[0]
			default:
				c = copyOf(n.A)
			}
			copies[l.Node()] = c
		}
		return c ^ l&1
	}
	return copyOf
}

func (r *run) next(scan func(circuit.Lit) circuit.Lit) state {
	next := make(state, len(r.cone))
	for i, reg := range r.cone {
		for _, l := range reg.Next {
			next[i] = append(next[i], scan(l))
		}
	}
	return next
}

// wait returns the state after the event's wait, and the condition that there
// is no wait or that only clocks change in its first scan and in its last.
func (r *run) wait(from state, e event) (state, circuit.Lit) {
	if len(e.wait) == 0 {
		return from, circuit.True
	}
	scans := circuit.Unsigned(e.wait...)
	opening := r.scan(from, e)
	second := r.next(opening)
	last, to, quiet := slices.Clone(from), slices.Clone(from), opening(r.sys.Runs)
	for i, reg := range r.cone {
		start := circuit.Word(from[i]).Wrap(len(reg.Bits), reg.Signed)
		still := r.same(from[i], second[i])
		if reg.Tick == 0 {
			quiet = r.And(quiet, still)
			continue
		}
		after := func(scans circuit.Word) circuit.Word {
			return r.Add(start, r.Choose(still, circuit.Const(0), r.Mul(scans, circuit.Const(reg.Tick))))
		}
		end := after(scans)
		last[i], to[i] = bitsOf(after(r.Sub(scans, circuit.Const(1))), len(reg.Bits)), bitsOf(end, len(reg.Bits))
		quiet = r.And(quiet, r.same(second[i], bitsOf(after(circuit.Const(1)), len(reg.Bits))))
		quiet = r.And(quiet, r.Equal(end, end.Wrap(len(reg.Bits), reg.Signed)))
	}
	closing := r.scan(last, e)
	quiet = r.And(quiet, r.And(closing(r.sys.Runs), r.same(slices.Concat(r.next(closing)...), slices.Concat(to...))))
	return to, r.Or(r.Equal(scans, circuit.Const(0)), quiet)
}

func (r *run) same(a, b []circuit.Lit) circuit.Lit {
	return r.Equal(circuit.Unsigned(a...), circuit.Unsigned(b...))
}

func (r *run) solve(ctx context.Context, solver sat.Solver, goal circuit.Lit) ([]encode.Hold, error) {
	needed := map[int]bool{}
	r.Walk(goal, needed, func(int) bool { return true })
	var f sat.Formula
	lits := slices.Repeat([]sat.Lit{sat.False}, len(r.Nodes))
	lit := func(l circuit.Lit) sat.Lit { return lits[l.Node()].Is(!l.Negated()) }
	for i, n := range r.Nodes {
		switch {
		case !needed[i]:
		case n.Kind == circuit.Gate:
			lits[i] = f.And(lit(n.A), lit(n.B))
		case n.Kind == circuit.Leaf:
			lits[i] = f.Var()
		default:
			lits[i] = lit(n.A)
		}
	}
	f.Add(lit(goal))
	model, err := solver.Solve(ctx, &f)
	if model == nil {
		return nil, err
	}
	number := func(bits []circuit.Lit) (n int64) {
		for i, l := range bits {
			if model.Value(lit(l)) {
				n |= 1 << i
			}
		}
		return n
	}
	holds := make([]encode.Hold, len(r.events))
	for i, e := range r.events {
		holds[i].Scans = 1 + number(e.wait)
		for _, bits := range e.inputs {
			holds[i].Inputs = append(holds[i].Inputs, number(bits))
		}
	}
	return holds, nil
}
