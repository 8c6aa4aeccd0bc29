package suggest

import (
	"strings"
	"testing"
)

func TestRemedy(t *testing.T) {
	known := []string{"travel", "extend", "at", "ULS"}
	for name, want := range map[string]string{
		"travle":   `did you mean "travel"?`,
		"extended": `did you mean "extend"?`,
		"uls":      `did you mean "ULS"?`,
		"to":       "choose from travel, extend, at and ULS",
		"":         "choose from travel, extend, at and ULS",
	} {
		if got := Remedy(name, known); got != want {
			t.Errorf("%q: got %s, want %s", name, got, want)
		}
	}
	if got := List(strings.Fields(strings.Repeat("x ", maxListed+5))); !strings.HasSuffix(got, "x, x and 5 more") {
		t.Errorf("a long list is %s", got)
	}
}
