package rules

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/recovered"
)

// program writes the plan out, with the evidence for each rule.
func (p *plan) program() *recovered.Program {
	program := &recovered.Program{Table: p.table, Scan: p.period, Modules: []recovered.Module{}}
	for i, a := range p.analogs {
		beyond := func(l level) bool { return l.value > 0 && logic.TypeAt(p.tags[i].Address).Wrap(l.value) != l.value }
		if a != nil && slices.ContainsFunc(a.levels, beyond) {
			program.Unsigned = append(program.Unsigned, p.tags[i].Name)
		}
	}
	w := writer{p, p.centred()}
	for _, module := range p.modules() {
		var m recovered.Module
		for _, e := range module {
			m.Rungs = append(m.Rungs, w.rung(e))
		}
		program.Modules = append(program.Modules, m)
	}
	return program
}

// modules returns the entries in sets that share no output and no block, each
// in an order in which it can run.
func (p *plan) modules() [][]*entry {
	linked := map[*entry][]*entry{}
	link := func(a, b *entry) { linked[a], linked[b] = append(linked[a], b), append(linked[b], a) }
	owners := map[uint64]*entry{}
	for _, e := range p.entries {
		for _, read := range p.reads(e, false) {
			link(e, read)
		}
		for _, x := range blocksOf(e.conditions()...) {
			if owner := owners[x.memory()]; owner != nil && !x.has(isStep) {
				link(e, owner)
			}
			owners[x.memory()] = e
		}
	}
	var modules [][]*entry
	number := map[*entry]int{}
	var spreadFrom func(e *entry)
	spreadFrom = func(e *entry) {
		if _, done := number[e]; !done {
			number[e] = len(modules) - 1
			for _, other := range linked[e] {
				spreadFrom(other)
			}
		}
	}
	var place func(e *entry)
	place = func(e *entry) {
		if !slices.Contains(modules[number[e]], e) {
			for _, read := range p.reads(e, true) {
				place(read)
			}
			modules[number[e]] = append(modules[number[e]], e)
		}
	}
	for _, e := range p.entries {
		if _, done := number[e]; !done {
			modules = append(modules, nil)
			spreadFrom(e)
		}
		place(e)
	}
	return modules
}

func (p *plan) moduleOf(e *entry) []*entry {
	modules := p.modules()
	return modules[slices.IndexFunc(modules, func(m []*entry) bool { return slices.Contains(m, e) })]
}

type writer struct {
	*plan
	longer map[uint64]tick
}

func (w writer) rung(e *entry) recovered.Rung {
	checks := e.on(w.examine(e)).checks(e.conditions())
	if q, ok := e.rung.(*sequence); ok {
		return recovered.Rung{Sequence: w.sequence(q, checks)}
	}
	name, roots := w.tags[e.outputs()[0]].Name, e.conditions()
	if len(roots) == 1 {
		return recovered.Rung{Coil: &recovered.Coil{Output: name, Rule: w.rule(roots[0], checks...)}}
	}
	terms := func(guard *node, t *target) (rules []recovered.Rule) {
		for _, x := range guard.parts(opOr) {
			r := w.rule(x, check{t, x.wave})
			r.Evidence.Missed = 0 // they are the other terms' business
			rules = append(rules, r)
		}
		slices.SortStableFunc(rules, func(a, b recovered.Rule) int { return b.Evidence.Right - a.Evidence.Right })
		return rules
	}
	return recovered.Rung{SetReset: &recovered.SetReset{
		Output: name, Set: terms(roots[0], checks[0].target), Reset: terms(roots[1], checks[1].target),
	}}
}

func (w writer) rule(x *node, checks ...check) recovered.Rule {
	r := recovered.Rule{When: w.expr(x, w.longer)}
	for _, c := range checks {
		n := c.tally(c.spans, c.guard)
		r.Evidence.Right += n.hits
		r.Evidence.Wrong += n.wrong
		r.Evidence.Missed += c.edges - n.hits
	}
	return r
}

func (w writer) sequence(q *sequence, checks []check) *recovered.Sequence {
	out := &recovered.Sequence{Steps: make([]recovered.Stage, len(q.chart.patterns))}
	for bit, output := range q.group {
		name := w.tags[output].Name
		out.Outputs = append(out.Outputs, name)
		for i, p := range q.chart.patterns {
			if p>>bit&1 == 1 {
				out.Steps[i].On = append(out.Steps[i].On, name)
			}
		}
	}
	for i, a := range q.transitions {
		t := recovered.Transition{To: a.to, Rule: w.rule(q.guards[i], checks[i])}
		t.CatchUp = a.from != anywhere && !slices.Contains(q.chart.arrows, a)
		switch {
		case q.guards[i].op == opFalse:
		case a.from == anywhere:
			out.Anywhere = append(out.Anywhere, t)
		default:
			out.Steps[a.from].Next = append(out.Steps[a.from].Next, t)
		}
	}
	return out
}

// centred returns by how much to lengthen each timer. A guard may be early but
// never late, so the search leaves a preset that jitters at the low end of its
// spread. The program should have the middle.
func (p *plan) centred() map[uint64]tick {
	lags, presets := map[uint64][]tick{}, map[uint64]tick{}
	for _, e := range p.entries {
		if e.early == 0 {
			continue
		}
		timers := slices.DeleteFunc(blocksOf(e.conditions()...), func(x *node) bool { return !x.op.IsTimer() || x.op == opFlash })
		for _, c := range e.on(p.examine(e)).checks(e.conditions()) {
			overlap(c.spans, c.guard, func(sp span) {
				for _, x := range timers {
					if c.hits(sp) && endsAt(x, sp.from) {
						lags[x.hash], presets[x.hash] = append(lags[x.hash], sp.edge-sp.from), x.preset
					}
				}
			})
		}
	}
	longer := map[uint64]tick{}
	for hash, all := range lags {
		slices.Sort(all)
		preset, n := presets[hash], len(all)
		longer[hash] = p.roundPreset(preset+all[n/4]-min(1, all[n/2]), preset+all[n*3/4]+min(1, all[n/2])) - preset
	}
	return longer
}

// endsAt reports whether a timer's time runs out in scan t.
func endsAt(timer *node, t tick) bool {
	ended := timer.op == opOnDelay || timer.op == opDwell
	return timer.wave.At(t) == ended && timer.wave.At(t-1) != ended
}
