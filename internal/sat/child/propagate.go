package child

// assignment holds, for each variable, 1 for true, -1 for false or 0 for open.
type assignment []int8

func (a assignment) of(l int) int8 {
	if l < 0 {
		return -a[-l]
	}
	return a[l]
}

func (a assignment) set(l int) {
	if l < 0 {
		a[-l] = -1
	} else {
		a[l] = 1
	}
}

func (a assignment) satisfies(clause []int) bool {
	for _, l := range clause {
		if a.of(l) > 0 {
			return true
		}
	}
	return false
}

// propagate returns the values that unit clauses force, or nil if they
// contradict each other. It takes linear time.
func propagate(variables int, clauses [][]int) assignment {
	// The clauses that hold literal l are holders[start[i]:start[i+1]],
	// where i is variables+l.
	start := make([]int32, 2*variables+2)
	for _, clause := range clauses {
		for _, l := range clause {
			start[variables+l]++
		}
	}
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	holders := make([]int32, start[len(start)-1])
	left := make([]int32, len(clauses)) // literals that are not false
	var units []int32
	for c, clause := range clauses {
		for _, l := range clause {
			start[variables+l]--
			holders[start[variables+l]] = int32(c)
		}
		if left[c] = int32(len(clause)); left[c] <= 1 {
			units = append(units, int32(c))
		}
	}

	values := make(assignment, variables+1)
	for i := 0; i < len(units); i++ {
		last := 0
		for _, l := range clauses[units[i]] {
			if values.of(l) >= 0 {
				last = l
			}
		}
		if last == 0 {
			return nil
		}
		if values.of(last) > 0 {
			continue
		}
		values.set(last)
		for _, c := range holders[start[variables-last]:start[variables-last+1]] {
			if left[c]--; left[c] <= 1 {
				units = append(units, c)
			}
		}
	}
	return values
}
