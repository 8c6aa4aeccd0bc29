package synth

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/internal/sat"
)

// divider finds the best division of a part's outputs among its modules.
//
// The paper solves for the division and all modules in one formula. But given
// a division the modules are independent, and each can have its clique pinned.
// So one small formula proposes divisions, and learns from the search for each
// module which outputs cannot share one, or only at what cost in inputs. What
// holds for a set of outputs holds for any set that contains it.
type divider struct {
	part
	graph  *graph
	whole  *search // for its solver, limit and report
	idle   word    // outputs that are never on, and can go anywhere
	pieces []*piece
	best   division
}

// piece is the search for the module of some outputs.
type piece struct {
	search
	tooFew int // states, as has been proved
}

// division has a piece for each module.
type division []*piece

func (v division) largest() (states int) {
	for _, p := range v {
		states = max(states, p.size.states)
	}
	return states
}

// cost returns the inputs, states and transitions of all modules.
func (v division) cost() (c [3]int) {
	for _, p := range v {
		c = [3]int{c[0] + p.size.inputs, c[1] + p.size.states, c[2] + p.size.arrows}
	}
	return c
}

func newDivider(g *graph, p part, whole *search) (*divider, error) {
	d := &divider{part: p, graph: g, whole: whole, idle: p.outputs}
	for _, s := range g.steps {
		d.idle &^= s.out
	}
	for (p.outputs &^ d.idle).count() < p.modules {
		d.idle &= d.idle - 1
	}
	d.outputs &^= d.idle
	return d, d.fold(whole.limit)
}

// fold takes for the best what merging states gives, within a limit, for the
// outputs divided in their order.
func (d *divider) fold(limit int) error {
	g, p := d.graph, d.part
	shares := make([]word, p.modules)
	for k, j := range slices.Collect(d.outputs.each()) {
		shares[k*p.modules/d.outputs.count()] |= bit(j)
	}
	r := g.recorded()
	for _, outputs := range shares {
		t := newTree(g, r, outputs, p.inputs)
		if len(t.clashes) > 0 { // only for want of an input, as the logs are mended
			return fmt.Errorf("the inputs given for the module of %s cannot tell %s from %s; give it more of them, or none",
				strings.Join(outputs.names(g.tags.Outputs), ", "), g.placeOf(t.clashes[0].first), g.placeOf(t.clashes[0].second))
		}
		if m, ok := t.fold(limit); ok {
			d.piece(outputs).keep(&solution{r, m})
			d.best = append(d.best, d.piece(outputs))
		}
	}
	if len(d.best) < p.modules {
		d.best = nil
	}
	return nil
}

func (d *divider) result() (modules []module) {
	for _, p := range d.best {
		modules = append(modules, p.best.module)
	}
	modules[len(modules)-1].outputs |= d.idle
	return modules
}

func (d *divider) piece(outputs word) *piece {
	if i := slices.IndexFunc(d.pieces, func(p *piece) bool { return p.outputs == outputs }); i >= 0 {
		return d.pieces[i]
	}
	names := strings.Join(outputs.names(d.graph.tags.Outputs), ", ")
	p := &piece{search: search{
		problem: newProblem(d.graph, d.whole.solver, outputs, d.inputs), bounds: anySize(),
		report: func(stage string) { d.whole.report(fmt.Sprintf("%s for %.40s", stage, names)) },
	}}
	p.tooFew = len(p.landmarks(true).clique) - 1
	clear(p.marks) // pieces are many, and landmarks as long as the logs
	d.pieces = append(d.pieces, p)
	return p
}

// fits reports whether a module of that many states can drive the outputs.
func (p *piece) fits(ctx context.Context, states int) (bool, error) {
	if known := p.best != nil && p.size.states <= states; known || states <= p.tooFew {
		return known, nil
	}
	defer clear(p.marks)
	p.report(fmt.Sprintf("trying %d states", states))
	bounds := anySize()
	bounds.states = states
	found, err := p.try(ctx, bounds)
	if !found && err == nil {
		p.tooFew = states
	}
	return found, err
}

// fewestStates settles the states of the largest module.
func (d *divider) fewestStates(ctx context.Context) error {
	for n := 1; d.best == nil || n < d.best.largest(); n++ {
		if n > d.whole.limit {
			return tooManyStates(d.whole.limit)
		}
		v, err := d.propose(ctx, n, unbounded, nil)
		if err != nil {
			return err
		}
		if v != nil {
			d.best = v
		}
	}
	return nil
}

// cheapest settles the cost, among modules of up to that many states.
func (d *divider) cheapest(ctx context.Context, states int) (err error) {
	var tried []division
	for v := d.best; v != nil; {
		for _, p := range v {
			if p.bounds.inputs == unbounded {
				p.bounds.states = states
				if err := p.fewest(ctx, inputsRead); err != nil {
					return err
				}
			}
		}
		for _, p := range v {
			if p.bounds.arrows == unbounded && v.cost()[0] <= d.best.cost()[0] {
				if err := p.fewest(ctx, stateCount, arrows); err != nil {
					return err
				}
			}
			clear(p.marks)
		}
		if cost, least := v.cost(), d.best.cost(); slices.Compare(cost[:], least[:]) < 0 {
			d.best = v
		}
		tried = append(tried, v)
		v, err = d.propose(ctx, states, d.best.cost()[0], tried)
	}
	return err
}

// propose returns a division that has not been tried, whose modules fit in that
// many states, and which is not known to read more than that many inputs. It
// returns nil if there is none.
func (d *divider) propose(ctx context.Context, states, inputs int, tried []division) (division, error) {
	for {
		f, drives := d.encode(states, inputs, tried)
		model, err := d.whole.solver.Solve(ctx, f)
		if model == nil {
			return nil, err
		}
		var v division
		for _, lits := range drives {
			var outputs word
			for j := range d.outputs.each() {
				if model.Value(lits[j]) {
					outputs |= bit(j)
				}
			}
			v = append(v, d.piece(outputs))
		}
		if fits, err := d.fits(ctx, v, states); err != nil {
			return nil, err
		} else if fits {
			return v, nil
		}
	}
}

// fits reports whether every module of a division fits in that many states.
// Cliques are asked first, as they cost next to nothing.
func (d *divider) fits(ctx context.Context, v division, states int) (bool, error) {
	fits := true
	for _, p := range v {
		if states > p.tooFew {
			continue
		}
		fits = false
		// A smaller set that does not fit either rules out more divisions.
		for j := range p.outputs.each() {
			if d.modules > 1 && p.outputs != bit(j) && states <= d.piece(p.outputs&^bit(j)).tooFew {
				p = d.piece(p.outputs &^ bit(j))
			}
		}
	}
	var err error
	for i := 0; fits && i < len(v); i++ {
		fits, err = v[i].fits(ctx, states)
	}
	return fits, err
}

// encode returns the formula that proposes divisions, and for each module and
// output whether the one drives the other: the paper's theta. Every module
// drives something, and modules are in the order of their first outputs.
func (d *divider) encode(states, inputs int, tried []division) (f *sat.Formula, drives [][]sat.Lit) {
	f = new(sat.Formula)
	for range d.modules {
		drives = append(drives, slices.Repeat([]sat.Lit{sat.False}, len(d.graph.tags.Outputs)))
	}
	for j := range d.outputs.each() {
		for m, l := range f.OneOf(d.modules) {
			if drives[m][j] = l; m > 0 {
				f.Add(append(slices.Clone(drives[m-1][:j]), -l)...)
			}
		}
	}
	f.Add(drives[d.modules-1]...)
	lacks := func(m int, p *piece) (lits []sat.Lit) {
		for j := range p.outputs.each() {
			lits = append(lits, -drives[m][j])
		}
		return lits
	}
	var reads []sat.Lit
	for m := range drives {
		over := f.Vars(d.inputs.count()) // the ith holds if the module reads more than i
		for i := 1; i < len(over); i++ {
			f.Add(-over[i], over[i-1])
		}
		reads = append(reads, over...)
		for _, p := range d.pieces {
			if states <= p.tooFew {
				f.Add(lacks(m, p)...)
			} else if least := p.bounds.inputs; 0 < least && least < unbounded {
				f.Add(append(lacks(m, p), over[least-1])...)
			}
		}
	}
	f.AtMost(inputs, reads...)
	for _, v := range tried {
		var differs []sat.Lit
		for m, p := range v {
			differs = append(differs, lacks(m, p)...)
		}
		f.Add(differs...)
	}
	return f, drives
}
