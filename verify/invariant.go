package verify

import (
	"context"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

const (
	glanceScans   = 1 << 15
	maxSignals    = 256 // Boolean tags among which invariants are looked for
	maxInvariants = 2000
)

// Invariant says that after each scan in which one condition holds, the others
// hold too.
type Invariant struct {
	While string   `json:"while"`
	Then  []string `json:"then"`
}

// sightings is what random runs showed of the tags. Signal 2i is Boolean i
// being on, and 2i+1 its being off.
type sightings struct {
	booleans []logic.Ref // the outputs first
	together [][2 * maxSignals / 64]uint64
	outputs  []logic.Const // as the latest scan left them
	logged   []tag.Value   // the same, as a log holds them
}

func (t *sightings) seen(a, b int) bool { return t.together[a][b/64]>>(b%64)&1 == 1 }

func (t *sightings) signal(a int) logic.Expr {
	if a%2 == 1 {
		return logic.Not(t.booleans[a/2])
	}
	return t.booleans[a/2]
}

// glance runs the program at random, so that only what looks true is tried.
func (s *surveyor) glance(ctx context.Context, p *prover) *sightings {
	outputs := s.Located(tag.Output)
	t := &sightings{booleans: slices.Concat(outputs, s.Located(tag.Input))}
	t.booleans = slices.DeleteFunc(t.booleans, func(r logic.Ref) bool { return s.Slots[r].Type != logic.Bool })
	t.booleans = t.booleans[:min(len(t.booleans), maxSignals)]
	t.together = make([][2 * maxSignals / 64]uint64, 2*len(t.booleans))
	for _, r := range outputs {
		t.outputs = append(t.outputs, logic.Const{Type: s.Slots[r].Type})
	}
	m := p.machines[0]
	t.logged = p.images[0].Out
	p.wander(ctx, glanceScans, func() bool {
		if p.faulted() {
			return true
		}
		for i, r := range outputs {
			t.outputs[i].Value = m.Get(r)
		}
		var now [2 * maxSignals / 64]uint64
		for i, r := range t.booleans {
			now[i/32] |= 2 >> m.Get(r) << (2 * i % 64)
		}
		for i, r := range t.booleans {
			for w := range now {
				t.together[2*i+1-int(m.Get(r))][w] |= now[w]
			}
		}
		return true
	})
	return t
}

// doubtInvariants asks about each pair of signals, one an output's, that were
// seen apart but never together.
func (s *surveyor) doubtInvariants(t *sightings) {
	asked := 0
	for a := range t.together {
		if s.Slots[t.booleans[a/2]].Address.Area != tag.Output || !t.seen(a, a) || !t.seen(a^1, a^1) {
			continue
		}
		for b := a | 1 + 1; b < len(t.together) && asked < maxInvariants; b++ {
			if t.seen(a, b) || !t.seen(b, b) || !t.seen(b^1, b^1) {
				continue
			}
			asked++
			while, then := a, b^1
			if a%2 == 1 && b%2 == 0 { // "while b, a" reads better than "while not a, not b"
				while, then = b, a^1
			}
			s.doubt(logic.And(t.signal(a), t.signal(b)), "", func() { s.note(s.Format(t.signal(while)), s.Format(t.signal(then))) })
		}
	}
}

func (r *Report) note(while, then string) {
	i := slices.IndexFunc(r.Invariants, func(v Invariant) bool { return v.While == while })
	if i < 0 {
		i, r.Invariants = len(r.Invariants), append(r.Invariants, Invariant{While: while})
	}
	r.Invariants[i].Then = append(r.Invariants[i].Then, then)
}
