package rules

// maxTerms bounds the terms of one guard. More would be no program that a
// person reads.
const maxTerms = 12

// findGuard returns a guard for a target, built on a first guess, which may be
// FALSE. It adds terms for as long as they pay, each for the edges that the
// others leave.
func (s *search) findGuard(t *target, guard *node) *node {
	judge := guardJudge(t)
	if guard.op != opFalse {
		s.share(0.4, func() { guard = s.climb([]*node{guard}, judge, growAll)[0] })
	}
	for range maxTerms {
		rest := t.without(guard.wave)
		if rest.edges == 0 || s.spent() {
			break
		}
		var found *node
		s.share(0.6, func() { found = s.findTerm(rest) })
		if found == nil {
			break
		}
		growth := growNothing
		if s.hidden {
			growth = growAll
		}
		longer := []*node{s.or(guard, found)}
		s.share(0.3, func() { longer = s.climb(longer, judge, growth) })
		if !judge.fit(s, longer).better(judge.fit(s, []*node{guard})) {
			break
		}
		guard = longer[0]
	}
	return guard
}

func guardJudge(t *target) judge {
	return judge{func(s *search, x []*node) fit { return s.fitOf([]check{{t, x[0].wave}}, x) }, t}
}
