package refine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Experiments seek out a program's oddities, and some of those are more than the
// learner can put into rules. It then spoils the plain rules to fit them. So a
// refinement that is stuck retreats to what matters most: it makes runs like the
// user's logs, learns from those alone, and keeps the model that is best on them.

const (
	retreatAfter = 2 // rounds in a row whose model does not fit
	mimicRuns    = 3
	mimicRun     = 10 * time.Minute
)

// spell is a stretch in which one input keeps its value.
type spell struct {
	value tag.Value
	scans int64
}

// spellsOf returns the spells of each input in the logs.
func spellsOf(logs []*tag.Recording) [][]spell {
	spells := make([][]spell, len(logs[0].Tags.Inputs))
	for _, log := range logs {
		for n, h := range holdsOf(log) {
			for i, v := range h.Inputs {
				if last := len(spells[i]) - 1; n > 0 && spells[i][last].value == v {
					spells[i][last].scans += h.Scans
				} else {
					spells[i] = append(spells[i], spell{v, h.Scans})
				}
			}
		}
	}
	return spells
}

// mimic returns a run in which each input keeps its values for about as long as
// it does in the logs.
func (p *planner) mimic(spells [][]spell) []Hold {
	if p.Plant {
		return p.operation(0)
	}
	var holds []Hold
	now := make([]spell, len(spells))
	for left := int64(mimicRun / p.Period); left > 0; left -= holds[len(holds)-1].Scans {
		h := Hold{Scans: left}
		for i := range now {
			if now[i].scans == 0 {
				others := slices.DeleteFunc(slices.Clone(spells[i]), func(s spell) bool { return holds != nil && s.value == now[i].value })
				if len(others) == 0 {
					others = spells[i]
				}
				now[i] = others[p.rand.IntN(len(others))]
				now[i].scans += p.rand.Int64N(now[i].scans/2+1) - now[i].scans/4
			}
			h.Inputs, h.Scans = append(h.Inputs, now[i].value), min(h.Scans, now[i].scans)
		}
		for i := range now {
			now[i].scans -= h.Scans
		}
		holds = append(holds, h)
	}
	return holds
}

// retreat is a round's experiments once the refinement is in retreat. It ends as
// stuck when the model is right on runs like the user's.
func (s *session) retreat(ctx context.Context, p *planner, round *Round) (Ending, error) {
	spells := spellsOf(s.given)
	err := s.try(ctx, p, stage{forLikeness, repeat(mimicRuns, func() []Hold { return p.mimic(spells) })}, round)
	switch {
	case err != nil:
		return Stopped, err
	case round.Experiments == 0 || round.Difference == nil:
		return cmp.Or(s.spent(), Stuck), nil
	default:
		return "", nil
	}
}
