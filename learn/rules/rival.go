package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
)

// Rival is a program that fits the logs as well as the result does, and differs
// from it in one rung.
type Rival struct {
	// Output is the one in which the difference shows.
	Output string
	recovered.Doubt
	Program *recovered.Program
}

// usualRivals is how many rivals of one rung are reported unless told.
const usualRivals = 2

// rivals looks for the edits of each exact rung that the logs do not rule out.
// Many only say the same in other words, so each is tried on the bench, and is
// kept if it acts otherwise there. That is also the experiment to make.
func (l *learner) rivals(program *recovered.Program) ([]Rival, error) {
	bench, err := l.bench(program)
	if err != nil {
		return nil, err
	}
	found := make([][]Rival, len(l.entries))
	l.each(len(l.entries), func(i int) {
		if e := l.entries[i]; e.errors == 0 && e.edges > 1 {
			found[i] = l.rivalsOf(e, bench)
		}
	})
	return slices.Concat(found...), nil
}

func (l *learner) rivalsOf(e *entry, bench *timeline) []Rival {
	s := newSearch(l.ctx, l.timeline, quick, e.slack)
	s.gather(l.scopeOf(e.outputs(), false))
	ex, roots := e.on(s), e.conditions()
	twins := s.twinsOf(roots)
	s.contacts = slices.Concat(s.neighbourhood(l.moduleOf(e)), twins)

	trial := newSearch(l.ctx, bench, quick, 0)
	trial.scope = s.scope
	onBench := e.on(trial)
	// On the bench the rung is right by construction, but for centred presets.
	usual := onBench.faults(trial.rebuildFrom(roots, nil))

	type candidate struct {
		roots []*node
		fault fault
		bits  float64
	}
	var candidates []candidate
	base, known := ex.assess(roots), map[uint64]*node{}
	trial.rebuildAll(slices.Concat(roots, s.contacts), known)
	edits := func(s *search, x, parent *node, yield func(*node)) {
		s.tidy(x, parent, yield)
		s.grow(x, parent, yield)
	}
	s.neighbours(roots, edits, edits, func(edited []*node) {
		bits := s.bits(edited...)
		if bits > s.bits(roots...)+s.contactBits()+1 || delays(edited) > delays(roots) || s.spent() {
			return
		}
		if f := ex.assess(edited); f.errors > 0 || f.early > base.early {
			return
		}
		faults := slices.DeleteFunc(onBench.faults(trial.rebuildFrom(edited, known)), func(f fault) bool { return slices.Contains(usual, f) })
		if len(faults) > 0 {
			candidates = append(candidates, candidate{edited, bench.plainestFault(faults, slices.Concat(roots, edited)), bits})
		}
	})
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.bits, b.bits) })

	var rivals []Rival
	doubted := map[string]bool{}
	for _, c := range candidates {
		was, now := difference(roots, c.roots)
		if doubted[l.text(was)] && l.Rivals == 0 || len(rivals) == max(l.Rivals, usualRivals) {
			continue
		}
		doubted[l.text(was)] = true
		output := l.tags[c.fault.output].Name
		place := output
		if q, ok := e.rung.(*sequence); ok {
			place += ", " + q.transitions[slices.Index(roots, was)].String()
		}
		rivals = append(rivals, Rival{output, recovered.Doubt{
			Reading:    fmt.Sprintf("%s: %s, in place of %s", place, l.text(now), l.text(was)),
			Experiment: bench.experiment(c.fault, was, now),
		}, l.withRung(e, e.with(c.roots)).program()})
	}
	return rivals
}

// delays counts the last values in some expressions. A reading that differs by
// a scan's delay is one that nobody wrote.
func delays(roots []*node) (n int) {
	for _, root := range roots {
		root.walk(func(x *node) {
			if x.op == opLast {
				n++
			}
		})
	}
	return n
}

func (tl *timeline) text(x *node) string { return tl.expr(x, nil).String() }

// neighbourhood returns the plain levels of the inputs that some rungs read. An
// input of another unit could be written into any rule that it never happened
// to meet, and nobody would believe that reading.
func (s *search) neighbourhood(module []*entry) []*node {
	var levels []*node
	for _, level := range s.levels {
		input := level.firstTag()
		reads := func(e *entry) bool { return slices.Contains(tagsOf(e.conditions()...), input) }
		if !level.has(isBlock) && !s.isOutput(input) && slices.ContainsFunc(module, reads) {
			levels = append(levels, level)
		}
	}
	return levels
}

// twinsOf returns the inputs that always equal one that the roots read, or its
// negation. The search kept only one of each such pair.
func (s *search) twinsOf(roots []*node) []*node {
	var twins []*node
	for _, read := range tagsOf(roots...) {
		for other, t := range s.table.Inputs {
			if w := s.waves[read]; other != read && t.IsBool() && len(w) > 0 {
				if differ := wave.Xor(w, s.waves[other]); len(differ) == 0 || slices.Equal(differ, s.all) {
					twins = append(twins, s.tag(other), s.not(s.tag(other)))
				}
			}
		}
	}
	return twins
}

// difference returns the first condition that an edit changed, before and after.
func difference(roots, edited []*node) (was, now *node) {
	for i := range roots {
		if was, now = roots[i], edited[i]; !was.same(now) {
			break
		}
	}
	return was, now
}

// plainestFault returns the fault at which the fewest of some conditions' inputs
// change, since a person can bring that about.
func (tl *timeline) plainestFault(faults []fault, conditions []*node) fault {
	inputs := slices.DeleteFunc(tagsOf(conditions...), tl.isOutput)
	changes := func(f fault) (n int) {
		for _, i := range inputs {
			if tl.valueAt(i, f.at) != tl.valueAt(i, max(f.at-1, 0)) {
				n++
			}
		}
		return max(2*n-1, 2-2*n) // one change, then none, then several
	}
	return slices.MinFunc(faults, func(a, b fault) int { return changes(a) - changes(b) })
}

// experiment describes the scan of the bench in which two readings part.
func (tl *timeline) experiment(f fault, was, now *node) string {
	state := func(i int, value int64) string {
		switch {
		case !tl.tags[i].IsBool():
			return fmt.Sprintf("%s at %d", tl.tags[i].Name, value)
		case value != 0:
			return tl.tags[i].Name + " on"
		}
		return tl.tags[i].Name + " off"
	}
	var held, moved []string
	if f.step >= 0 {
		held = append(held, fmt.Sprintf("the sequence in step %d", f.step))
	}
	for _, i := range tagsOf(was, now, &node{shape: shape{op: opTag, tag: f.output}}) {
		if value, before := tl.valueAt(i, f.at), tl.valueAt(i, max(f.at-1, 0)); tl.isOutput(i) || value == before {
			held = append(held, state(i, before))
		} else {
			moved = append(moved, state(i, value))
		}
	}
	act := "wait"
	if len(moved) > 0 {
		act = "put " + strings.Join(moved, " and ")
	}
	direction := map[bool]string{true: "on", false: "off"}[f.rising]
	reading := map[bool]string{true: "the rule as written", false: "the other reading"}[f.came]
	return fmt.Sprintf("with %s, %s; only %s then switches %s %s",
		strings.Join(held, ", "), act, reading, tl.tags[f.output].Name, direction)
}
