package verify

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/idle"
	"github.com/understudy-plc/understudy/verify/internal/encode"
)

// wanderer runs the programs on random inputs. It finds most counterexamples
// long before a search would, and shows which cells seem to move together.
type wanderer struct {
	*rig
	rand    *rand.Rand
	numbers []float64 // the programs' constants, which is where thresholds lie
	run     trace     // so far

	// A run that takes a cell further than any before leaves a camp, from which
	// later runs set out. So they get through long sequences and counts.
	camps     []camp
	low, high []int64 // by cell
}

// camp is the state at the end of a run.
type camp struct {
	machines []*idle.Machine
	run      trace
}

// The camps together hold at most this many cells.
const maxCampCells = 1 << 22

func newWanderer(r *rig) *wanderer {
	w := &wanderer{rig: r, rand: rand.New(rand.NewPCG(1, 1)), numbers: []float64{0}}
	w.low, w.high = slices.Clone(r.cells), slices.Clone(r.cells)
	note := func(x logic.Expr) {
		switch c, ok := x.(logic.Const); {
		case ok && c.Type.IsReal():
			w.numbers = append(w.numbers, c.Float())
		case ok && c.Type.IsInteger():
			w.numbers = append(w.numbers, float64(c.Value))
		}
	}
	for _, u := range r.Units {
		logic.Walk(u.Program.Body, func(s logic.Stmt) {
			for _, x := range logic.Reads(s) {
				logic.WalkExpr(x, note)
			}
		})
	}
	return w
}

// wander makes runs until it has worked through that many scans, or more,
// which it calls after each, returns false.
func (w *wanderer) wander(ctx context.Context, scans int64, more func() bool) {
	going := true
	for end := w.work + scans; going && ctx.Err() == nil; {
		w.episode(ctx, 8+w.rand.Int64N(scans)>>(4+w.rand.IntN(10)), func() bool {
			going = more()
			return going && w.work < end
		})
		going = going && w.work < end
	}
}

// episode is a run in which, for a while at a time, only some inputs move. With
// all moving at once, a reset would come long before any count was reached.
func (w *wanderer) episode(ctx context.Context, scans int64, more func() bool) {
	inputs := w.setOut()
	var moving []int
	restless := 1 + w.rand.Int64N(scans)>>w.rand.IntN(10)
	for end := w.work + scans; w.work < end; {
		if len(inputs) > 0 && (moving == nil || w.rand.Int64N(restless) == 0) {
			moving = w.rand.Perm(len(inputs))
			w.change(inputs, moving[:w.rand.IntN(len(inputs)+1)])
			moving = moving[:1+w.rand.IntN(len(inputs))>>w.rand.IntN(3)]
		}
		next := encode.Hold{Inputs: slices.Clone(inputs), Scans: w.patience()}
		if len(moving) > 0 {
			w.change(next.Inputs, []int{moving[w.rand.IntN(len(moving))]})
		}
		before := w.scans
		w.run = append(w.run, next)
		wanted := true
		w.hold(ctx, next, skipping, func() bool { wanted = more() && w.work < end; return wanted })
		if !wanted || w.faulted() || ctx.Err() != nil || w.now() > math.MaxInt64/2 {
			return
		}
		// The assumption may have cut the hold short, or ruled it out.
		if w.run[len(w.run)-1].Scans = w.scans - before; w.scans > before {
			copy(inputs, next.Inputs)
			w.pitch()
		} else if w.run = w.run[:len(w.run)-1]; w.scans == 0 {
			moving = nil
		}
	}
}

// setOut starts a run at power-up or at a camp, most often a recent one, and
// returns the inputs that it starts with.
func (w *wanderer) setOut() []int64 {
	w.reset()
	w.run = nil
	if len(w.camps) == 0 || w.rand.IntN(4) == 0 {
		return make([]int64, len(w.Inputs))
	}
	c := w.camps[len(w.camps)-1-w.rand.IntN(len(w.camps))>>w.rand.IntN(6)]
	for i, m := range w.machines {
		copy(m.State(), c.machines[i].State())
	}
	w.run, w.scans = c.run, c.run.scans()
	return slices.Clone(c.run[len(c.run)-1].Inputs)
}

// pitch leaves a camp if a Boolean, a step or a count has a new extreme.
func (w *wanderer) pitch() {
	const largest = 1 << 16 // beyond it lie times and reals, which always have one
	further := false
	for _, c := range w.starts {
		w.low[c], w.high[c] = math.MinInt64, math.MaxInt64
	}
	for c, v := range w.cells {
		if (v < w.low[c] || v > w.high[c]) && -largest < v && v < largest {
			w.low[c], w.high[c], further = min(w.low[c], v), max(w.high[c], v), true
		}
	}
	if !further {
		return
	}
	if len(w.camps)*len(w.cells) > maxCampCells {
		w.camps = slices.Delete(w.camps, 0, len(w.camps)/2)
	}
	c := camp{run: slices.Clip(w.run)}
	for _, m := range w.machines {
		c.machines = append(c.machines, m.Clone())
	}
	w.camps = append(w.camps, c)
}

// patience returns for how many scans to leave the inputs alone.
func (w *wanderer) patience() int64 {
	due := w.soonest((*idle.Machine).Due)
	switch dice := w.rand.IntN(16); {
	case dice < 5 && due < math.MaxInt64/8/int64(w.Period):
		return max(1, []int64{due - 1, due, due + 2, 2 * due, 4 * due}[dice])
	case dice == 5:
		return 1 << w.rand.IntN(8)
	default:
		return 1 + w.rand.Int64N(3)
	}
}

func (w *wanderer) change(inputs []int64, which []int) {
	for _, i := range which {
		near := w.numbers[w.rand.IntN(len(w.numbers))] + float64(w.rand.IntN(3)-1)
		if w.rand.IntN(3) == 0 {
			near = float64(int64(w.rand.Uint64()) >> w.rand.IntN(64))
		}
		switch t := w.Inputs[i]; t {
		case logic.Bool:
			inputs[i] ^= 1
		case logic.Real:
			inputs[i] = int64(int32(math.Float32bits(float32(near))))
		case logic.LReal:
			inputs[i] = int64(math.Float64bits(near))
		default:
			inputs[i] = t.Wrap(int64(max(min(near, 1<<62), -1<<62)))
		}
	}
}
