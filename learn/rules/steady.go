package rules

import "slices"

// steady mends the rungs that do far worse in free running than on the recorded
// outputs. One that is exact cannot. But a cycle whose first start came from an
// unrecorded button is right at every other change, and left to itself it never
// starts at all.
//
// Each remedy is tried on the rungs that still stall, and is kept if the program
// as a whole then runs better.
func (l *learner) steady() error {
	if !slices.ContainsFunc(l.entries, func(e *entry) bool { return e.errors > 0 && !e.frozen }) {
		return nil
	}
	astray, stalled, err := l.stalls()
	for _, remedy := range []func([]*entry){l.catchUp, l.dissolveAll, l.readInputsOnly} {
		if err != nil || len(stalled) == 0 {
			break
		}
		before := l.clone()
		remedy(stalled)
		var now int
		var still []*entry
		if now, still, err = l.stalls(); 10*now < 9*astray {
			astray, stalled = now, still
		} else {
			*l.plan = *before
		}
	}
	return err
}

// stalls runs the program free. It returns the number of changes that are
// missing or extra, and the rungs that their own errors do not excuse.
func (p *plan) stalls() (astray int, stalled []*entry, err error) {
	written, err := p.freeRun(p.program())
	if err != nil {
		return 0, nil, err
	}
	for _, e := range p.entries {
		unpaired, changes := 0, 0
		for _, output := range e.outputs() {
			score := p.score(output, written[output], 0)
			unpaired, changes = unpaired+score.Changes+score.Made-2*score.Matched, changes+score.Changes
		}
		astray += unpaired
		if !e.frozen && 4*e.errors < e.edges && 2*unpaired > changes {
			stalled = append(stalled, e)
		}
	}
	return astray, stalled, nil
}

// catchUp lets a sequence that has missed a transition join in again when the
// condition that ends the next step comes true.
func (l *learner) catchUp(stalled []*entry) {
	for _, e := range stalled {
		q, ok := e.rung.(*sequence)
		if !ok {
			continue
		}
		s := l.examine(e)
		longer := &sequence{q.group, q.chart, slices.Clone(q.transitions), slices.Clone(q.guards)}
		for i, c := range q.on(s).checks(q.guards) {
			missed := q.transitions[i]
			if missed.from == anywhere || c.tally(c.spans, c.guard).hits == c.edges {
				continue
			}
			for j, next := range q.transitions {
				skip, guard := arrow{missed.from, next.to}, q.guards[j]
				if next.from != missed.to || guard.has(isStep) || skip.from == skip.to || slices.Contains(longer.transitions, skip) {
					continue
				}
				for _, x := range []*node{guard, s.onset(guard)} {
					if c.tally(c.spans, x.wave).parts == 0 { // the logs never show it in that step
						longer.transitions, longer.guards = append(longer.transitions, skip), append(longer.guards, x)
						break
					}
				}
			}
		}
		mended := s.enter(longer)
		mended.replaced = e.replaced
		l.put(mended)
	}
}

func (l *learner) dissolveAll(stalled []*entry) {
	for _, e := range stalled {
		if e.replaced != nil {
			l.dissolve(e)
		}
	}
}

// readInputsOnly learns the rungs again as coils that read none of each other's
// outputs, so that the inputs alone keep them in step.
func (l *learner) readInputsOnly(stalled []*entry) {
	var outputs []int
	for _, e := range stalled {
		outputs = append(outputs, e.outputs()...)
	}
	l.dissolveAll(stalled)
	effort := pass{effort: thorough}.among(len(outputs)).effort
	for _, found := range inParallel(l, outputs, func(output int) *proposal {
		s := newSearch(l.ctx, l.timeline, effort, l.byTag[output].slack)
		s.gather(scope{
			settled: func(int) bool { return false },
			solved:  func(int) bool { return true },
			barred:  slices.DeleteFunc(slices.Clone(outputs), func(o int) bool { return o == output }),
		})
		return &proposal{entry: s.enter(s.forCoil(output).find(nil))}
	}) {
		l.put(found.entry)
	}
}
