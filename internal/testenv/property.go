package testenv

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// fixSeed makes rapid repeatable, unless -rapid.seed was given.
var fixSeed = sync.OnceFunc(func() {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	_ = flag.Set("rapid.nofailfile", "true")
})

// Property checks a property on the same cases in every run.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	fixSeed()
	rapid.Check(t, property)
}
