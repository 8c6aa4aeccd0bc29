package tag_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

func ExampleParse() {
	motor, _ := tag.Parse("belt motor AT %QX1.2")
	fmt.Println(motor.Name, motor.IsBool(), motor.Address.Number())
	// Output: belt motor true 10
}

func TestParseAddress(t *testing.T) {
	for text, want := range map[string]string{
		"%IX0.0": "%IX0.0", "%qx100.7": "%QX100.7", "%I1.2": "%IX1.2", "%IX9": "%IX1.1", "%QW3": "%QW3", "%MD2": "%MD2",
		"": "", "%": "", "%IX": "", "%ZX0.0": "", "%IW1.2": "", "%IX0.16": "", "%IX-1.0": "", "%IX0.0.0": "", "%IW99999999999": "",
	} {
		a, err := tag.ParseAddress(text)
		if a.String() != want || (err == nil) != (want != "") {
			t.Errorf("%q gives %q and %v, want %q", text, a, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("motor AT %QX0.0")
	f.Add("50% AT home at %iw3")
	f.Fuzz(func(t *testing.T, text string) {
		if first, err := tag.Parse(text); err == nil {
			if again, err := tag.Parse(first.String()); err != nil || again != first {
				t.Errorf("%q reads back as %q, %v", first, again, err)
			}
		}
	})
}

func TestTableCheck(t *testing.T) {
	in, out := tag.BitAt(tag.Input, 0), tag.BitAt(tag.Output, 0)
	for want, table := range map[string]tag.Table{
		"two tags are named": {Inputs: []tag.Tag{{"a", in}}, Outputs: []tag.Tag{{"a", out}}},
		"starts with %I":     {Inputs: []tag.Tag{{"a", out}}},
		"no name":            {Inputs: []tag.Tag{{" ", in}}},
		"control character":  {Inputs: []tag.Tag{{"a\x1b[2J", in}}},
	} {
		if err := table.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMatch(t *testing.T) {
	at := func(name string, n int) tag.Tag { return tag.Tag{Name: name, Address: tag.BitAt(tag.Input, n)} }
	logged := []tag.Tag{at("Förderband läuft", 0), at("step", 1), at("A", 2), at("a", 3), at("电机", 4)}
	for want, index := range map[tag.Tag]int{
		at("STEP", 7): 1, at("a", 2): 3, at("Forderband_lauft", 0): 0, at("step_1", 1): 1, at("a_1", 3): 3, at("x", 4): 4,
		at("step_1", 2): -1, at("start", 1): -1, at("steps", 1): -1,
	} {
		if got := tag.Match(logged, want); got != index {
			t.Errorf("%s matches %d, want %d", want, got, index)
		}
	}
}

func TestSeconds(t *testing.T) {
	for want, d := range map[string]time.Duration{
		"0.000": 0, "3.420": 3420 * time.Millisecond, "0.00025": 250 * time.Microsecond, "-1.000000001": -time.Second - 1,
	} {
		var back tag.Seconds
		if err := json.Unmarshal([]byte(want), &back); err != nil || back != tag.Seconds(d) || back.String() != want {
			t.Errorf("%s reads as %s (%v), want %v", want, back, err, d)
		}
	}
}

func TestSegmentsCutAtGaps(t *testing.T) {
	rec := tag.Recording{Rows: []tag.Row{{Time: 0}, {Time: 2}, {Time: 5, AfterGap: true}, {Time: 6, AfterGap: true}, {Time: 9}}}
	var spans []int
	for _, part := range rec.Segments() {
		spans = append(spans, int(part.Span()))
	}
	if fmt.Sprint(spans) != "[2 0 3]" {
		t.Errorf("the spans are %v, want [2 0 3]", spans)
	}
}
