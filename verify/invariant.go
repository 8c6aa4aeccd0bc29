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
// seen apart but never together. An output that seems to copy another is asked
// only about that.
func (s *surveyor) doubtInvariants(t *sightings) {
	isOutput := func(a int) bool { return s.Slots[t.booleans[a/2]].Address.Area == tag.Output }
	var signals []int
	for b := 0; b < len(t.together); b += 2 {
		if !t.seen(b, b) || !t.seen(b+1, b+1) {
			continue
		}
		i := slices.IndexFunc(signals, func(a int) bool { return isOutput(a) && !t.seen(a, b+1) && !t.seen(a^1, b) })
		if i < 0 {
			signals = append(signals, b, b+1)
			continue
		}
		a := signals[i]
		s.doubt(logic.Binary{Op: logic.OpXor, X: t.signal(a), Y: t.signal(b)}, "", func() {
			s.noteSame(s.Format(t.signal(a&^1)), s.Format(t.signal(b|a&1)))
		})
	}
	asked := 0
	for i, a := range signals {
		for _, b := range signals[i|1+1:] {
			if !isOutput(a) || t.seen(a, b) || asked == maxInvariants {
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

func (r *Report) noteSame(first, other string) {
	i := slices.IndexFunc(r.Same, func(group []string) bool { return group[0] == first })
	if i < 0 {
		i, r.Same = len(r.Same), append(r.Same, []string{first})
	}
	r.Same[i] = append(r.Same[i], other)
}

func (r *Report) note(while, then string) {
	i := slices.IndexFunc(r.Invariants, func(v Invariant) bool { return v.While == while })
	if i < 0 {
		i, r.Invariants = len(r.Invariants), append(r.Invariants, Invariant{While: while})
	}
	r.Invariants[i].Then = append(r.Invariants[i].Then, then)
}
