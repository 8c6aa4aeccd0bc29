package synth

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/tag"
)

func TestRecoversRandomMachines(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 1))
		states := 3 + r.IntN(6)
		truth := randomToy(r, states, 3, 4, seed%4 == 0)
		var logs []*tag.Recording
		for range 100 { // many, since some states are met only after power-up
			logs = append(logs, record(r, 40, truth))
		}
		got := learn(t, logs, builtin)
		if n, _ := got.Machine.Size(); n > states || len(got.Errors)+len(got.Lags) > 0 || !got.Machine.Minimal {
			t.Errorf("seed %d: %d states for %d, errors %v, lags %v", seed, n, states, got.Errors, got.Lags)
		}
		if wrong := differing(t, got.Machine, append(logs, record(r, 1000, truth))...); wrong > 0 {
			t.Errorf("seed %d: wrong in %d scans of its logs and a fresh one", seed, wrong)
		}
	}
}

// scanned is the inputs and outputs of one scan.
type scanned struct{ in, out word }

// trial tries every machine on a log: every action for each state, and every
// next state for each state and input that the log meets.
type trial struct {
	scans       []scanned
	outputs     word // that the machine drives
	inputs      word // that it reads
	set, reset  []word
	next        map[cell]stateID
	fanOut, all int // the fewest transitions found
}

func newTrial(log *tag.Recording) *trial {
	src, _ := newSource(log, log.Tags)
	tr := &trial{outputs: lowest(len(src.out)), inputs: lowest(len(src.in))}
	for i, row := range log.Rows {
		s := scanned{src.in.pack(row.In), src.out.pack(row.Out)}
		if tr.scans = append(tr.scans, s); i+1 < len(log.Rows) && log.Rows[i+1].Time > row.Time+period {
			tr.scans = append(tr.scans, s)
		}
	}
	return tr
}

// fits reports whether a machine of that many states explains the log.
func (tr *trial) fits(states int) bool {
	tr.set, tr.reset, tr.next = make([]word, states), make([]word, states), map[cell]stateID{}
	tr.fanOut, tr.all = unbounded, unbounded
	tr.chooseAction(0)
	return tr.all < unbounded
}

func (tr *trial) chooseAction(state int) {
	if state == len(tr.set) {
		tr.run(0, 0, 0)
		return
	}
	for set := range tr.outputs + 1 {
		for reset := range tr.outputs + 1 {
			if set&reset == 0 && (set|reset)&^tr.outputs == 0 && (state > 0 || set == 0) {
				tr.set[state], tr.reset[state] = set, reset
				tr.chooseAction(state + 1)
			}
		}
	}
}

func (tr *trial) run(at int, state stateID, before word) {
	if at == len(tr.scans) {
		tr.count()
		return
	}
	s := tr.scans[at]
	c := cell{state, s.in & tr.inputs}
	known, isKnown := tr.next[c]
	for next := range stateID(len(tr.set)) {
		out := (before | tr.set[next]) &^ tr.reset[next]
		if isKnown && next != known || (out^s.out)&tr.outputs != 0 || next != state && s.out == before {
			continue
		}
		tr.next[c] = next
		tr.run(at+1, next, s.out)
	}
	if !isKnown {
		delete(tr.next, c)
	}
}

func (tr *trial) count() {
	targets := make([]word, len(tr.set))
	for c, next := range tr.next {
		targets[c.state] |= bit(int(next)) &^ bit(int(c.state))
	}
	var fanOut, all int
	for _, w := range targets {
		fanOut, all = max(fanOut, w.count()), all+w.count()
	}
	if fanOut < tr.fanOut || fanOut == tr.fanOut && all < tr.all {
		tr.fanOut, tr.all = fanOut, all
	}
}

func (tr *trial) fewestStates(limit int) int {
	for n := 1; n <= limit; n++ {
		if tr.fits(n) {
			return n
		}
	}
	return unbounded
}

func TestMinimalAsByBruteForce(t *testing.T) {
	sizes := map[int]int{}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 2))
		log := record(r, 10+r.IntN(20), randomToy(r, 4, 2, 2, seed%2 == 0))
		m := learn(t, []*tag.Recording{log}, Options{Solver: builtin.Solver, Exact: true}).Machine
		widest := slices.MaxFunc(m.Modules[0].States, func(a, b fsm.State) int { return len(a.Transitions) - len(b.Transitions) })
		states, transitions := m.Size()
		tr := newTrial(log)
		if got, want := [3]int{states, len(widest.Transitions), transitions}, [3]int{tr.fewestStates(4), tr.fanOut, tr.all}; got != want {
			t.Errorf("seed %d: N, K and R are %v, want %v", seed, got, want)
		}
		if wrong := differing(t, m, log); wrong > 0 {
			t.Errorf("seed %d: wrong in %d scans", seed, wrong)
		}
		sizes[states]++
	}
	if sizes[3] < 5 || sizes[4] < 5 {
		t.Errorf("the machines are too plain to tell: %v", sizes)
	}
}

// smallestSplit returns the least states of the largest module, then inputs,
// then states in all, over every split of the outputs in two.
func smallestSplit(log *tag.Recording, limit int) [3]int {
	tr := newTrial(log)
	outputs, inputs := tr.outputs, tr.inputs
	states := map[[2]word]int{}
	for tr.outputs = 1; tr.outputs < outputs; tr.outputs++ {
		for tr.inputs = range inputs + 1 {
			states[[2]word{tr.outputs, tr.inputs}] = tr.fewestStates(limit)
		}
	}
	best := [3]int{unbounded}
	for a, n := range states {
		for b, m := range states {
			if size := [3]int{max(n, m), a[1].count() + b[1].count(), n + m}; a[0]^b[0] == outputs && slices.Compare(size[:], best[:]) < 0 {
				best = size
			}
		}
	}
	return best
}

func TestModulesMinimalAsByBruteForce(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 3))
		log := record(r, 15, randomToy(r, 3, 2, 2, false), randomToy(r, 2, 1, 1, false))
		if slices.ContainsFunc([]int{0, 1, 2}, func(j int) bool {
			return !slices.ContainsFunc(log.Rows, func(row tag.Row) bool { return row.Out[j] != 0 })
		}) {
			continue // an output that is never on gets no module of its own
		}
		m := must(LearnModules(t.Context(), []*tag.Recording{log}, Split{}, Options{Solver: builtin.Solver, Exact: true}))(t).Candidates[0].Machine
		var got [3]int
		for _, mod := range m.Modules {
			got = [3]int{max(got[0], len(mod.States)), got[1] + len(mod.Reads(m.Table.Inputs)), got[2] + len(mod.States)}
		}
		if want := smallestSplit(log, 3); got != want {
			t.Errorf("seed %d: the largest module, the inputs and all states are %v, want %v", seed, got, want)
		}
		if wrong := differing(t, m, log); wrong > 0 {
			t.Errorf("seed %d: wrong in %d scans", seed, wrong)
		}
	}
}

func TestGuardsSeparateWhatWasSeen(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		inputs := []int{3, 8, 64}[r.IntN(3)]
		exits, met, outcome := []*exit{{to: 1}, {to: 2}, {to: 3}}, map[situation]bool{}, map[word]stateID{}
		for range 20 {
			outcome[word(r.Uint64())&lowest(inputs)] = stateID(r.IntN(4))
		}
		for in, to := range outcome {
			if met[situation{word(to), in, in%2 == 0}] = true; to > 0 {
				e := exits[to-1]
				e.inputs, e.amid = append(e.inputs, in), map[word]bool{word(to): true}
				e.fresh[in%word(inputs)]++
			}
		}
		shrinkGuards(exits, met, lowest(inputs))
		for in, want := range outcome {
			var got stateID
			if i := slices.IndexFunc(exits, func(e *exit) bool { return e.guard.covers(in) }); i >= 0 {
				got = exits[i].to
			}
			if got != want {
				t.Fatalf("on %b the guards lead to %d, want %d", in, got, want)
			}
		}
	}
}
