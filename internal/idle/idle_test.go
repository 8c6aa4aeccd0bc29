package idle_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/internal/idle"
)

func TestLeavingOutScansChangesNothing(t *testing.T) {
	for body, rests := range map[string]bool{
		`t1(IN := a, PT := T#330ms); t2(IN := t1.Q, PT := T#1s); t3(IN := t2.Q, PT := T#0s); q := t2.Q XOR t3.Q;`: true,
		`IF a THEN t1(IN := NOT t1.Q, PT := T#250ms); END_IF; q := t1.Q;`:                                         true,
		`t1(IN := TRUE, PT := T#1h); q := t1.ET > T#500ms;`:                                                       false,
		`t1(IN := NOT q, PT := T#300ms); t1(PT := T#1h); q := t1.Q;`:                                              false,
		`t1(IN := NOT q, PT := T#300ms); t1.PT := T#1h; q := t1.Q;`:                                               false,
	} {
		c, err := st.Read("test.st", []byte(`PROGRAM p VAR a AT %IX0.0 : BOOL; q AT %QX0.0 : BOOL; END_VAR
			VAR t1 : TON; t2 : TOF; t3 : TP; END_VAR `+body+` END_PROGRAM`), st.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p, _ := c.Lower()
		lazy, _ := idle.Compile(p)
		full, want, got := lazy.Clone(), p.Tags().NewImage(), p.Tags().NewImage()
		random, rest, skipped := rand.New(rand.NewPCG(1, 1)), int64(0), 0
		for now := time.Duration(0); now < time.Minute; now += p.Period {
			if random.IntN(80) == 0 {
				want.In[0], got.In[0], rest = 1-want.In[0], 1-got.In[0], 0
			}
			_ = full.Scan(now, want)
			if rest > 0 {
				rest, skipped = rest-1, skipped+1
			} else {
				_ = lazy.Scan(now, got)
				rest = lazy.Rest(now, p.Period)
			}
			if !slices.Equal(got.Out, want.Out) {
				t.Fatalf("%s\ndiffers at %v", body, now)
			}
		}
		if rests != (skipped > 0) {
			t.Errorf("%s\nleft out %d scans", body, skipped)
		}
	}
}
