package verify

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/internal/encode"
	"github.com/understudy-plc/understudy/verify/internal/reach"
)

var seeds = flag.Uint64("seeds", 80, "how many random programs the property tests try")

func compile(t testing.TB, p *logic.Program) *logic.Machine {
	t.Helper()
	m, err := logic.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// stateKeys returns a function that names the state of two machines, whatever the
// time of day.
func stateKeys(programs ...*logic.Program) func([2]*logic.Machine, time.Duration) string {
	const oldest = 13 * testPeriod // beyond every preset
	pins := map[*logic.Program][]logic.Pin{}
	for _, p := range programs {
		for r := range p.Slots {
			_, pin, _ := p.PinAt(logic.Ref(r))
			pins[p] = append(pins[p], pin)
		}
	}
	return func(pair [2]*logic.Machine, now time.Duration) string {
		var cells []byte
		for _, m := range pair {
			for r, pin := range pins[m.Program()] {
				v := m.State()[r]
				switch {
				case pin == logic.Start && m.State()[r-1] == logic.Running:
					v = int64(min(now-time.Duration(v), oldest) / testPeriod)
				case pin == logic.ET || pin == logic.PT:
					v /= int64(testPeriod / 2)
				}
				cells = append(cells, byte(v))
			}
		}
		return string(cells)
	}
}

// firstDifference tries every input in every state of two small programs, one
// scan at a time, and returns the length of the shortest run on which their
// outputs differ, or 0.
func firstDifference(t *testing.T, a, b *logic.Program) int64 {
	key := stateKeys(a, b)
	frontier, seen := [][2]*logic.Machine{{compile(t, a), compile(t, b)}}, map[string]bool{}
	images := [2]tag.Image{a.Tags().NewImage(), b.Tags().NewImage()}
	for scans := int64(1); len(frontier) > 0; scans++ {
		now, before := time.Duration(scans)*testPeriod, frontier
		frontier = nil
		for _, from := range before {
			for in := range int64(4) {
				pair := [2]*logic.Machine{from[0].Clone(), from[1].Clone()}
				for i, m := range pair {
					copy(images[i].In, []int64{in & 1, in >> 1})
					if err := m.Scan(now, images[i]); err != nil {
						t.Fatal(err)
					}
				}
				if !slices.Equal(images[0].Out, images[1].Out) {
					return scans
				}
				if k := key(pair, now); !seen[k] {
					seen[k], frontier = true, append(frontier, pair)
				}
			}
		}
	}
	return 0
}

// replays returns the time of the first scan in which a program, run on the
// inputs of a log with no scan left out, contradicts it, or -1.
func replays(t testing.TB, p *logic.Program, log *tag.Recording) time.Duration {
	m, image, rows := compile(t, p), p.Tags().NewImage(), log.Rows
	for now := time.Duration(0); now <= log.Span(); now += log.Period {
		if len(rows) > 1 && rows[1].Time == now {
			rows = rows[1:]
		}
		copy(image.In, rows[0].In)
		if err := m.Scan(now, image); err != nil || !slices.Equal(image.Out, rows[0].Out) {
			return now
		}
	}
	return -1
}

func eachMutant(t *testing.T, check func(t *testing.T, a, b *logic.Program, shortest int64)) {
	equal := uint64(0)
	for seed := range *seeds {
		a, choices := smallProgram(seed, 0)
		b, _ := smallProgram(seed, 1+int(seed*7919)%choices)
		shortest := firstDifference(t, a, b)
		if shortest == 0 {
			equal++
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, a, b, shortest) })
	}
	if t.Logf("%d of %d mutants are equal", equal, *seeds); equal < *seeds/8 || equal > *seeds*7/8 {
		t.Error("the mutants do not try both verdicts")
	}
}

func TestVerdictsAgreeWithExhaustiveSearch(t *testing.T) {
	eachMutant(t, func(t *testing.T, a, b *logic.Program, shortest int64) {
		got, err := Equal(t.Context(), a, b, Options{})
		switch {
		case err != nil:
			t.Fatal(err)
		case shortest == 0 && got.Verdict != Proved, shortest > 0 && got.Verdict != Refuted:
			t.Fatalf("%+v, but the shortest difference takes %d scans", got, shortest)
		case shortest > 0:
			log := got.Counterexample.Log
			if first, second := replays(t, a, log), replays(t, b, log); first >= 0 || second != log.Span() {
				t.Errorf("a log of %v is contradicted by the first at %v and by the second at %v", log.Span(), first, second)
			}
		}
	})
}

// Random runs find nearly every difference between small programs, so the
// search and the merging are tried without them.
func TestSearchAloneAgreesWithExhaustiveSearch(t *testing.T) {
	eachMutant(t, func(t *testing.T, a, b *logic.Program, shortest int64) {
		l := &encode.Layout{Period: testPeriod, Assume: encode.Fixed, Inputs: []logic.Type{logic.Bool, logic.Bool}}
		first, second := l.Add(a, []int{0, 1}), l.Add(b, []int{0, 1})
		p, err := newProver(l)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range a.Located(tag.Output) {
			p.goals = append(p.goals, &goal{Claim: encode.Claim{A: first.Cell(r), B: second.Cell(r)}})
		}
		p.settled = func() bool { return false }
		if err := p.reason(t.Context(), 1<<26); err != nil {
			t.Fatal(err)
		}
		if anyBroken(p.goals) != (shortest > 0) || slices.ContainsFunc(p.goals, (*goal).open) {
			t.Fatalf("%+v and %+v, but the shortest difference takes %d scans", p.goals[0], p.goals[1], shortest)
		}

		unmerged, err := p.encoder.System(t.Context(), nil, false)
		if err != nil {
			t.Fatal(err)
		}
		for i, o := range reach.Search(t.Context(), unmerged, reach.View{}, conditions(unmerged, p.goals), 1<<26) {
			broken := false
			p.play(t.Context(), o.Trace, everyScan, func() bool { broken = p.breaks(p.goals[i].Claim); return true })
			if o.Unreachable != p.goals[i].proved || broken == o.Unreachable || broken && o.Clear >= p.goals[i].broken.scans() {
				t.Errorf("output %d: %+v without merging, %+v with", i, o, p.goals[i])
			}
		}
	})
}
