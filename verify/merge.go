package verify

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/verify/internal/circuit"
	"github.com/understudy-plc/understudy/verify/internal/encode"
	"github.com/understudy-plc/understudy/verify/internal/reach"
)

// Two programs for one job keep much the same things in memory. Once two
// registers are proved always equal, one stands for both, and all that the
// programs compute from them in the same way is the same gates. What is left
// to search is only where they really differ.

const (
	fingerprintSteps = 1 << 18
	guessRounds      = 6
)

// likeness holds for each cell a hash of all that it has been seen to hold. It
// only suggests what to prove.
type likeness struct {
	powerUp []int64
	hashes  []uint64 // 0 for a cell that has never changed
}

func newLikeness(r *rig) likeness {
	return likeness{powerUp: slices.Clone(r.cells), hashes: make([]uint64, len(r.cells))}
}

func (l likeness) note(cells []int64) {
	for c, v := range cells {
		h := (l.hashes[c] ^ uint64(v^l.powerUp[c])) * 0x9e3779b97f4a7c15
		l.hashes[c] = h ^ h>>29
	}
}

// classes puts together the registers that have always looked alike. Those of
// a class read their bits in the same way, so equal numbers are equal bits.
func (l likeness) classes(registers []*encode.Register) [][]*encode.Register {
	return partition(registers, func(_ int, r *encode.Register) string {
		if len(r.Bits) == 1 && r.Scale == 1 && !r.Signed {
			return fmt.Sprint(l.hashes[r.Cell])
		}
		return fmt.Sprint(l.hashes[r.Cell], len(r.Bits), r.Scale, r.Signed, r.Init)
	})
}

// partition groups items by a key, and keeps their order.
func partition[Item any](items []Item, key func(int, Item) string) [][]Item {
	var groups [][]Item
	at := map[string]int{}
	for i, item := range items {
		k := key(i, item)
		if _, ok := at[k]; !ok {
			at[k], groups = len(groups), append(groups, nil)
		}
		groups[at[k]] = append(groups[at[k]], item)
	}
	return groups
}

// induct finds the largest set of merges that keeps itself true from one scan
// to the next (van Eijk, "Sequential equivalence checking based on structural
// similarities", 2000). It assumes all that look right, and parts registers
// whose next values differ until none do.
func (p *prover) induct(ctx context.Context) error {
	sys, err := p.encoder.System(ctx, nil, false)
	if err != nil {
		return err
	}
	merges := encode.Merges{}
	for _, class := range p.classes(sys.Registers) {
		for i, r := range class {
			if p.hashes[r.Cell] == 0 {
				merges[r.Cell] = encode.Fixed
			} else if i > 0 {
				merges[r.Cell] = class[0].Cell
			}
		}
	}
	for {
		if sys, err = p.encoder.System(ctx, merges, false); err != nil {
			return err
		}
		kept := surviving(ctx, sys, merges)
		if maps.Equal(kept, merges) {
			break
		}
		merges = kept
	}
	if sys, err = p.encoder.System(ctx, merges, true); err == nil {
		p.adopt(merges, sys)
	}
	return err
}

func leader(merges encode.Merges, c encode.Cell) encode.Cell {
	if to, merged := merges[c]; merged {
		return to
	}
	return c
}

// surviving returns the merges that still hold after a scan of a system that
// assumes them all.
func surviving(ctx context.Context, sys *encode.System, merges encode.Merges) encode.Merges {
	kept := encode.Merges{}
	for _, class := range partition(sys.Registers, func(_ int, r *encode.Register) string {
		return fmt.Sprint(leader(merges, r.Cell), len(r.Bits))
	}) {
		rows := make([][]circuit.Lit, len(class), len(class)+1)
		for i, r := range class {
			for bit := range r.Bits {
				rows[i] = append(rows[i], r.Change(bit))
			}
		}
		unchanged := make([]circuit.Lit, len(rows[0]))
		fixed := leader(merges, class[0].Cell) == encode.Fixed
		if fixed {
			rows = append(rows, unchanged)
		}
		prints := reach.Fingerprints(ctx, sys, rows, fingerprintSteps)
		first := map[string]encode.Cell{}
		if fixed {
			first[prints[len(class)]] = encode.Fixed
		}
		for i, r := range class {
			if to, ok := first[prints[i]]; ok {
				kept[r.Cell] = to
			} else {
				first[prints[i]] = r.Cell
			}
		}
	}
	return kept
}

func (p *prover) adopt(merges encode.Merges, sys *encode.System) {
	p.merges, p.system = merges, sys
	for _, g := range p.goals {
		g.misleading = nil // views are named after the registers that they follow
	}
}

// speculate tries for the merges that hold only in the states that can be
// reached (Mony, Baumgartner, Paruthi and Kanzelman, "Exploiting suspected
// redundancy without proving it", 2005). The first scan to break any of them
// starts from a state in which all hold, so each may be proved in the system
// that assumes them all.
func (p *prover) speculate(ctx context.Context, budget int64) error {
	doubted := map[encode.Claim]bool{}
	for range guessRounds {
		if p.settled() {
			return nil
		}
		merges, guesses := p.guess(doubted)
		if len(guesses) == 0 {
			return nil
		}
		sys, err := p.encoder.System(ctx, merges, true)
		if err != nil {
			return err
		}
		p.search(ctx, sys, guesses, budget/2)
		guesses = slices.DeleteFunc(guesses, func(g *goal) bool { return g.proved })
		for _, g := range guesses {
			doubted[g.Claim] = true
		}
		if len(guesses) == 0 {
			// What has been proved may be the lemma that the rest was lacking.
			p.adopt(merges, sys)
			p.search(ctx, sys, p.goals, firstSearch/4)
			clear(doubted)
		}
	}
	return nil
}

// guess adds to the proved merges those that random runs suggest among the
// registers on which the open goals depend.
func (p *prover) guess(doubted map[encode.Claim]bool) (encode.Merges, []*goal) {
	cone := p.system.Cone(conditions(p.system, p.openGoals())...)
	// A Boolean that is worked out afresh in each scan is in no cone, but may
	// give a lemma.
	candidates := slices.DeleteFunc(slices.Clone(p.system.Registers), func(r *encode.Register) bool {
		_, merged := p.merges[r.Cell]
		return merged || !slices.Contains(cone, r) && (len(r.Bits) > 1 || !within(p.system.Cone(r.Next...), cone))
	})
	merges := maps.Clone(p.merges)
	var guesses []*goal
	for _, class := range p.classes(candidates) {
		for _, r := range class[1:] {
			claim := encode.Claim{A: r.Cell, B: class[0].Cell, Opposite: r.Init != class[0].Init}
			if p.hashes[r.Cell] != 0 && !doubted[claim] {
				merges[r.Cell], guesses = claim.B, append(guesses, &goal{Claim: claim})
			}
		}
	}
	for c, to := range p.merges {
		merges[c] = leader(merges, to)
	}
	return merges, guesses
}

// lemmas returns what the proved merges say of each scan that runs to its end:
// that merged Booleans get the same next value. A view that hides two timers
// still knows from this that they end together.
func (p *prover) lemmas(sys *encode.System, cone []*encode.Register) []circuit.Lit {
	var lemmas []circuit.Lit
	byCell := map[encode.Cell]*encode.Register{}
	for _, r := range sys.Registers {
		byCell[r.Cell] = r
		if to, merged := p.merges[r.Cell]; merged && to != encode.Fixed && len(r.Bits) == 1 {
			same := sys.Xor(r.Change(0), byCell[to].Change(0)).Not()
			if same != circuit.True && within(sys.Cone(same), cone) {
				lemmas = append(lemmas, sys.Or(same, sys.Runs.Not()))
			}
		}
	}
	return lemmas
}

func within(part, whole []*encode.Register) bool {
	return !slices.ContainsFunc(part, func(r *encode.Register) bool { return !slices.Contains(whole, r) })
}
