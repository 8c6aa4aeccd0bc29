package rules

// fewEdges is the number of changes up to which each further one may tell
// something new.
const fewEdges = 50

// mend searches again, on all of the logs, for the rungs that did worse on the
// held-out part than on the rest. It returns the outputs whose rungs changed.
func (l *learner) mend(first *plan) (map[int]bool, error) {
	tested := l.clone()
	for _, e := range tested.entries {
		was := first.byTag[e.outputs()[0]]
		// A rung that errs no more often than it did has nothing new to learn from.
		asBefore := e.errors == was.errors || 3*was.edges*e.errors <= 4*was.errors*e.edges && was.edges > fewEdges
		e.frozen = asBefore && (e.errors == 0 || !l.faultless())
		if !e.frozen && e.replaced != nil {
			l.dissolve(e)
		}
	}
	if err := l.improve(); err != nil {
		return nil, err
	}
	// A search from scratch, or one that was cut short, may have done worse.
	if l.errors() >= tested.errors() {
		*l.plan = *tested
	}
	mended := map[int]bool{}
	for output, e := range l.byTag {
		mended[output] = e != tested.byTag[output]
	}
	return mended, nil
}

func (p *plan) errors() (n int) {
	for _, e := range p.entries {
		n += e.errors
	}
	return n
}
