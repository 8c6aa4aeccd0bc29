package reach

import (
	"math/rand/v2"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
)

// Limits on the exploration of one part.
const (
	maxStates = 2048
	maxCells  = 8 << 20  // in the states of all parts together
	maxWork   = 32 << 20 // cells copied, for all parts together

	// A state is tried under every combination of inputs, or if there are more
	// than this, under each single change and so many combinations by chance.
	maxCombinations = 64
	maxLevels       = 32 // values of one integer input
)

// explorer walks a part's states. Time stands still in it: a timer ends only
// when the explorer ends it.
type explorer struct {
	*part
	levels [][]tag.Value // to try, of each input that the part reads
	random *rand.Rand

	scratch *logic.Machine
	image   tag.Image
	key     []byte
	seen    map[string]bool
	room    int // states
	scans   int // that are left
}

// explore lists the part's states, nearest to power-up first. The limits are
// shared among that many parts.
func (p *part) explore(powerUp *logic.Machine, parts int) {
	cells := max(len(powerUp.State()), 16) * parts
	e := &explorer{
		part: p, random: rand.New(rand.NewPCG(1, 1)), scratch: powerUp.Clone(), image: p.tags.NewImage(),
		seen: map[string]bool{}, room: min(max(maxCells/cells, 1), maxStates), scans: maxWork / cells,
	}
	numbers := thresholds(p.program)
	for _, input := range p.reads {
		if p.tags.Inputs[input].IsBool() {
			e.levels = append(e.levels, []tag.Value{0, 1})
		} else {
			e.levels = append(e.levels, numbers)
		}
	}
	p.states, p.complete = []*logic.Machine{powerUp}, true
	for i := 0; i < len(p.states) && p.complete; i++ {
		e.expand(p.states[i])
	}
}

// thresholds returns the integers at and beside a program's constants, which
// are where its comparisons turn.
func thresholds(program *logic.Program) []tag.Value {
	values := []tag.Value{0}
	add := func(v int64) { values = append(values, v-1, v, v+1) }
	logic.Walk(program.Body, func(stmt logic.Stmt) {
		for _, x := range logic.Reads(stmt) {
			logic.WalkExpr(x, func(x logic.Expr) {
				if c, ok := x.(logic.Const); ok && c.Type.IsInteger() {
					add(c.Value)
				}
			})
		}
	})
	slices.Sort(values)
	values = slices.Compact(values)
	for len(values) > maxLevels {
		values = slices.Delete(values, len(values)/2, len(values)/2+1)
	}
	return values
}

// expand adds the states that are one scan from a state.
func (e *explorer) expand(from *logic.Machine) {
	hold := func() {
		for _, input := range e.reads {
			e.image.In[input] = from.Get(e.inputs[input])
		}
	}
	hold()
	e.try(from, nil)
	for _, t := range e.timers {
		if t.running(from) {
			e.try(from, &t)
		}
	}
	combinations := 1
	for i, input := range e.reads {
		combinations = min(combinations*len(e.levels[i]), maxCombinations+1)
		for _, e.image.In[input] = range e.levels[i] {
			e.try(from, nil)
		}
		hold()
	}
	for n := range min(combinations, maxCombinations) {
		for i, input := range e.reads {
			if combinations > maxCombinations {
				n = e.random.Int()
			}
			e.image.In[input], n = e.levels[i][n%len(e.levels[i])], n/len(e.levels[i])
		}
		e.try(from, nil)
	}
}

// try scans a state under the image, after ending a timer if one is given.
func (e *explorer) try(from *logic.Machine, ending *timer) {
	if e.scans--; e.scans < 0 {
		e.complete = false
		return
	}
	copy(e.scratch.State(), from.State())
	if ending != nil {
		ending.end(e.scratch, 0)
	}
	if e.scratch.Scan(0, e.image) != nil {
		return
	}
	switch e.key = e.appendMemory(e.key[:0], e.scratch); {
	case e.seen[string(e.key)]:
	case len(e.states) > e.room:
		e.complete = false
	default:
		e.seen[string(e.key)] = true
		e.states = append(e.states, e.scratch.Clone())
	}
}
