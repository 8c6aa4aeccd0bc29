package refine

import (
	"slices"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

// Under inputs that no plant would give, a ladder can fall through several steps
// in one scan. That makes dozens of rare transitions, which package rules takes
// for noise. But an experiment has no noise, and if the outputs show the step,
// each scan is a row of the step's truth table. A chart is learned from those.

const maxChartSteps = 64

// powerUp stands for the step before the first scan.
const powerUp = -1

// chart is the truth tables of a group of outputs, with a step for each pattern.
type chart struct {
	tags     tag.Table
	outputs  []int
	patterns []string
	tables   map[int]*table
}

// bitString spells which of some values are not 0.
func bitString(values []tag.Value, which []int) string {
	bits := make([]byte, len(which))
	for i, at := range which {
		bits[i] = byte(tag.Bool(values[at] != 0))
	}
	return string(bits)
}

func booleans(tags []tag.Tag) (which []int) {
	for i, t := range tags {
		if t.IsBool() {
			which = append(which, i)
		}
	}
	return which
}

// newChart returns nil if the outputs and the inputs do not decide the next
// outputs, as with a timer, a counter or an edge.
func newChart(logs []*tag.Recording, outputs []int) *chart {
	c := &chart{tags: logs[0].Tags, outputs: outputs, tables: map[int]*table{}}
	inputs := booleans(c.tags.Inputs)
	for _, log := range logs {
		from := powerUp
		for i, row := range log.Rows {
			pattern, in := bitString(row.Out, outputs), bitString(row.In, inputs)
			to := slices.Index(c.patterns, pattern)
			if to < 0 {
				to, c.patterns = len(c.patterns), append(c.patterns, pattern)
			}
			stays := i+1 < len(log.Rows) && log.Rows[i+1].Time > row.Time+log.Period
			if to >= maxChartSteps || !c.table(from).add(in, to) || stays && !c.table(to).add(in, to) {
				return nil
			}
			from = to
		}
	}
	return c
}

func (c *chart) table(step int) *table {
	if c.tables[step] == nil {
		c.tables[step] = &table{index: map[string]int{}}
	}
	return c.tables[step]
}

// sequence returns the chart as a rung. It starts in a step of the cycle if one
// behaves as the first scans did, and otherwise in a step of its own.
func (c *chart) sequence() *recovered.Sequence {
	lists, order := map[int][]decision{}, []int{powerUp}
	for step := range c.patterns {
		lists[step] = c.table(step).decisions(step)
		if order[0] == powerUp && c.table(powerUp).obeys(lists[step], step) {
			order[0] = step
		}
	}
	if order[0] == powerUp {
		lists[powerUp] = c.table(powerUp).decisions(powerUp)
	}
	// The steps are numbered along the most travelled way round.
	var number func(step int)
	number = func(step int) {
		for _, d := range slices.SortedStableFunc(slices.Values(lists[step]), func(a, b decision) int { return b.times - a.times }) {
			if !slices.Contains(order, d.to) {
				order = append(order, d.to)
				number(d.to)
			}
		}
	}
	number(order[0])

	s := &recovered.Sequence{}
	for _, o := range c.outputs {
		s.Outputs = append(s.Outputs, c.tags.Outputs[o].Name)
	}
	for _, step := range order {
		stage := recovered.Stage{Next: c.transitions(step, lists[step], order)}
		for i, name := range s.Outputs {
			if step != powerUp && c.patterns[step][i] == 1 {
				stage.On = append(stage.On, name)
			}
		}
		s.Steps = append(s.Steps, stage)
	}
	return s
}

// transitions turns each decision to stay into a condition on those after it.
func (c *chart) transitions(step int, list []decision, order []int) (next []recovered.Transition) {
	var unless []recovered.Expr
	for _, d := range list {
		if d.to == step {
			unless = append(unless, join(recovered.Or, c.contacts(d.when, 0)))
			continue
		}
		when := join(recovered.And, slices.Concat(unless, c.contacts(d.when, 1)))
		next = append(next, recovered.Transition{
			To: slices.Index(order, d.to), Rule: recovered.Rule{When: when, Evidence: recovered.Evidence{Right: d.times}},
		})
	}
	return next
}

// contacts returns the tests of a term, negated if sense is 0.
func (c *chart) contacts(term []test, sense byte) (all []recovered.Expr) {
	inputs := booleans(c.tags.Inputs)
	for _, t := range term {
		x := recovered.Expr{Op: recovered.Tag, Tag: c.tags.Inputs[inputs[t.input]].Name}
		if t.value != sense {
			x = recovered.Expr{Op: recovered.Not, Args: []recovered.Expr{x}}
		}
		all = append(all, x)
	}
	return all
}

func join(op recovered.Op, args []recovered.Expr) recovered.Expr {
	switch {
	case len(args) == 1:
		return args[0]
	case len(args) > 1:
		return recovered.Expr{Op: op, Args: args}
	case op == recovered.And:
		return recovered.Expr{Op: recovered.True}
	default:
		return recovered.Expr{Op: recovered.False}
	}
}

// recharted returns the program with a chart in place of the modules that have a
// wrong output, or else of them all. It returns nil if no chart fits the logs.
func recharted(p *recovered.Program, wrong []bool, logs []*tag.Recording) *recovered.Program {
	for _, keep := range []bool{true, false} {
		mended := &recovered.Program{Table: p.Table, Scan: p.Scan, Unsigned: p.Unsigned}
		outputs := booleans(p.Table.Outputs)
		for _, m := range p.Modules {
			var own []int
			for _, r := range m.Rungs {
				for _, name := range r.Outputs() {
					own = append(own, tag.Index(p.Table.Outputs, name))
				}
			}
			if keep && !slices.ContainsFunc(own, func(o int) bool { return wrong[o] }) {
				mended.Modules = append(mended.Modules, m)
				outputs = slices.DeleteFunc(outputs, func(o int) bool { return slices.Contains(own, o) })
			}
		}
		if c := newChart(logs, outputs); c != nil {
			mended.Modules = append(mended.Modules, recovered.Module{Rungs: []recovered.Rung{{Sequence: c.sequence()}}})
			return mended
		}
	}
	return nil
}
