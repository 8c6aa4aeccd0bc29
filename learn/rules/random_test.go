package rules

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/internal/randprog"
	"github.com/understudy-plc/understudy/tag"
)

var (
	firstSeed = flag.Uint64("first-seed", 0, "the first seed of TestRandomPrograms")
	seeds     = flag.Uint64("seeds", 0, "how many programs TestRandomPrograms measures; without it, a few must all be exact")
	flawName  = flag.String("flaw", "", "what is wrong with the logs that TestRandomPrograms learns from")
	describe  = flag.Bool("describe", false, "print each recovered program")
)

// TestRandomPrograms learns each program from two hours of one run, and
// compares every scan of half an hour of another.
func TestRandomPrograms(t *testing.T) {
	measuring := *seeds > 0
	count, span := *seeds, 2*time.Hour
	if !measuring {
		count, span = 3, 30*time.Minute
	}
	var exact, near, claims, falseClaims int
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		c := randprog.New(seed)
		train, test := record(t, c, 2*seed, span), record(t, c, 2*seed+1, span/4)
		began := time.Now()
		p := learn(t, Options{}, flawed(t, *flawName, train)...).Program
		took := time.Since(began)

		wrong := wrongOutputs(t, p, test)
		f1 := edgeF1(t, p, test, 0)
		if f1 >= 0.98 {
			near++
		}
		for _, v := range p.Verdicts {
			if v.Grade == recovered.Exact {
				claims++
				if slices.Contains(wrong, v.Output) {
					falseClaims++
				}
			}
		}
		if len(wrong) == 0 {
			exact++
		} else if !measuring {
			t.Errorf("seed %d: %v are wrong in\n%s", seed, wrong, text(t, p))
		}
		t.Logf("seed %d: %.1f s, size %d, %s: F1 %.3f, wrong %v", seed, took.Seconds(), p.Size(), strings.Join(c.Units, " "), f1, wrong)
		if *describe {
			fmt.Println(text(t, p))
		}
	}
	t.Logf("%d of %d exact, %d with an edge F1 of 0.98; %d of the %d outputs called exact are wrong somewhere in the other run",
		exact, count, near, falseClaims, claims)
}

func record(t testing.TB, c *randprog.Case, seed uint64, span time.Duration) *tag.Recording {
	t.Helper()
	rec, err := c.Record(seed, span)
	if err != nil {
		t.Fatal(err)
	}
	return rec
}
