package suggest

import (
	"fmt"
	"strings"
)

// maxListed is the most names that a message lists.
const maxListed = 24

// Remedy returns what to tell someone who wrote a name that is not among the
// known ones: the one that they probably meant, or else the choice.
func Remedy(name string, known []string) string {
	if meant, ok := Closest(name, known); ok {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	if len(known) == 0 {
		return "there are none"
	}
	return "choose from " + List(known)
}

// Closest returns the known name that is a slip of the hand away, if any is.
func Closest(name string, known []string) (string, bool) {
	typed := []rune(strings.ToLower(name))
	best, least := "", min(len(typed)/3, 3)+1
	for _, k := range known {
		candidate := []rune(strings.ToLower(k))
		if max(len(candidate)-len(typed), len(typed)-len(candidate)) >= least {
			continue
		}
		if d := distance(typed, candidate); d < least {
			best, least = k, d
		}
	}
	return best, best != ""
}

// List joins names as a sentence does: "a, b and c".
func List[S ~string](names []S) string {
	var b strings.Builder
	for i, name := range names {
		switch {
		case i == maxListed:
			fmt.Fprintf(&b, " and %d more", len(names)-i)
			return b.String()
		case i > 0 && i == len(names)-1:
			b.WriteString(" and ")
		case i > 0:
			b.WriteString(", ")
		}
		b.WriteString(string(name))
	}
	return b.String()
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(old[j+1]+1, row[j]+1, old[j]+change)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
