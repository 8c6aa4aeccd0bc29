package verify

import (
	"context"
	"time"

	"github.com/understudy-plc/understudy/internal/sat"
	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/unroll"
)

const maxEvents = 256

// unroll has a SAT solver look for runs of more and more events, for a limited
// time each. It goes on past a length that it cannot settle, since to find a
// run is often easier than to rule out a shorter one.
func (p *prover) unroll(ctx context.Context, limit time.Duration) error {
	solver, err := sat.Find(sat.Auto)
	if err != nil {
		return err
	}
	for events, patience := p.events, 2; events <= maxEvents && patience > 0 && !p.settled(); {
		open, bad := p.openGoals(), circuit.False
		for _, l := range conditions(p.system, open) {
			bad = p.system.Or(bad, l)
		}
		solving, cancel := context.WithTimeout(ctx, limit)
		t, err := unroll.Find(solving, solver, p.system, bad, events)
		late := solving.Err() != nil
		cancel()
		if err != nil && !late {
			return err
		}
		if p.try(ctx, t, open[0]); len(p.openGoals()) < len(open) {
			continue
		}
		if events *= 2; late {
			patience--
		} else {
			p.events = events
		}
	}
	return nil
}
