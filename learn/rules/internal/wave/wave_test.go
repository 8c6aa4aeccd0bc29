package wave

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/internal/testenv"
)

const scans = 120

// twoRuns has its dead scans at 50 and 51.
var twoRuns = Wave{0, 50, 52, scans}

func alive(t Tick) bool { return t >= 0 && t < scans && t != 50 && t != 51 }

func from(value func(t Tick) bool) Wave {
	w := Wave{}
	for t := range Tick(scans + 1) {
		if (alive(t) && value(t)) != (len(w)%2 == 1) {
			w = append(w, t)
		}
	}
	return w
}

func draw(t *rapid.T, name string) (Wave, func(Tick) bool) {
	flips := rapid.SliceOfN(rapid.Int32Range(0, scans), 0, 60).Draw(t, name)
	value := func(at Tick) bool {
		n := 0
		for _, flip := range flips {
			if flip <= at {
				n++
			}
		}
		return alive(at) && n%2 == 1
	}
	return from(value), value
}

// The blocks are checked against the engine, in package rules.
func TestOperatorsAgreeWithTheirDefinitions(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		a, atA := draw(t, "a")
		b, atB := draw(t, "b")
		for _, c := range []struct {
			name string
			got  Wave
			want func(Tick) bool
		}{
			{"And", And(a, b), func(t Tick) bool { return atA(t) && atB(t) }},
			{"Or", Or(a, b), func(t Tick) bool { return atA(t) || atB(t) }},
			{"Xor", Xor(a, b), func(t Tick) bool { return atA(t) != atB(t) }},
			{"Last", Last(a, twoRuns), func(t Tick) bool { return atA(t - 1) }},
			{"Rising", Rising(a, twoRuns), func(t Tick) bool { return atA(t) && !atA(t-1) }},
			{"Falling", Falling(a, twoRuns), func(t Tick) bool { return !atA(t) && atA(t-1) }},
			{"At", from(a.At), atA},
		} {
			if want := from(c.want); !slices.Equal(c.got, want) {
				t.Errorf("%s of %v and %v is %v, want %v", c.name, a, b, c.got, want)
			}
		}
		at := rapid.Int32Range(-1, scans).Draw(t, "at")
		if start := rapid.IntRange(0, a.Changes(at)).Draw(t, "start"); a.Seek(start, at) != a.Changes(at) {
			t.Errorf("Seek(%d, %d) in %v is %d, want %d", start, at, a, a.Seek(start, at), a.Changes(at))
		}
	})
}
