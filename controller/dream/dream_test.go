package dream_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/nettest"
	"github.com/understudy-plc/understudy/tag"
)

const period = 10 * time.Millisecond

// lamp is designed by hand. While the button is held, the net leaves open whether
// the lamp comes on. The predictor gives it odds of 3 to 1 if the switch is on.
func lamp() *dream.Controller {
	const button, selector, light = 0, 1, 2
	tags := tag.Table{
		Inputs:  []tag.Tag{{Name: "button", Address: tag.BitAt(tag.Input, 0)}, {Name: "switch", Address: tag.BitAt(tag.Input, 1)}},
		Outputs: []tag.Tag{{Name: "lamp", Address: tag.BitAt(tag.Output, 0)}},
	}
	net := nettest.Parse("i=1; press: i > held; on: held > lit; off: lit > held2; release: held2 > o; _skip: held > held2; o==1")
	activity := func(tag int, on bool) dream.Activity {
		return dream.Activity{Changes: dream.Changes{{Tag: tag, On: on}}, Seen: 1}
	}
	features := 3*len(net.Places) + 3
	layer := dream.Layer{Weights: make(dream.Floats, 4*features), Biases: dream.Floats{0, -float32(math.Log(3)), 0, 0}}
	layer.Weights[4*(features-3+selector)+1] = 2 * float32(math.Log(3))
	c, err := dream.New(tags, period, dream.Design{
		Reset: dream.Change{Tag: button, On: true}, Net: *net, Slopes: make([]float64, len(net.Places)),
		Activities: []dream.Activity{activity(button, true), activity(light, true), activity(light, false), activity(button, false)},
		Delays:     []dream.Delay{{Output: 2, After: 1, Time: tag.Seconds(3 * period), Steady: true}},
		Predictor:  &dream.Predictor{Least: make(dream.Floats, features), Range: slices.Repeat(dream.Floats{1}, features), Layers: []dream.Layer{layer}},
		Cycles: []dream.Cycle{
			{Before: "000", Activities: []int{0, 3}, Times: make([]tag.Seconds, 2)},
			{Before: "010", Activities: []int{0, 1, 2, 3}, Times: make([]tag.Seconds, 4)},
		},
		Openings: []dream.Opening{{Image: "000", Event: 1}},
	})
	if err != nil {
		panic(err)
	}
	return c
}

// play scans once for each digit of the button, and returns those of the lamp.
func play(c *dream.Controller, selector tag.Value, button string) (*dream.Instance, string) {
	running, _ := c.Start()
	image, lit := c.Tags().NewImage(), ""
	for n := range button {
		copy(image.In, []tag.Value{tag.Value(button[n] - '0'), selector})
		_ = running.Scan(time.Duration(n)*period, image)
		lit += fmt.Sprint(image.Out[0])
	}
	return running.(*dream.Instance), lit
}

func Example() {
	for selector := range tag.Value(2) {
		_, lit := play(lamp(), selector, "0111110011")
		fmt.Println("switch", selector, "lamp", lit)
	}
	// Output:
	// switch 0 lamp 0000000000
	// switch 1 lamp 0111000011
}

func TestMarkingAndOdds(t *testing.T) {
	c := lamp()
	running, _ := play(c, 0, "01")
	if got := fmt.Sprintf("%s %.2f", c.Net().Format(running.Marking()), running.Odds()); got != "held [0.00 0.25 0.00 0.75 0.00]" {
		t.Errorf("at the choice: %s", got)
	}
	if running, _ = play(c, 1, "01"); running.Odds() != nil {
		t.Errorf("the predictor was asked where the net leaves no choice: %v", running.Odds())
	}
	if odds := running.LastOdds(); len(odds) == 0 || slices.Max(odds) <= 0.5 {
		t.Errorf("the choice that was acted on at once had the odds %v", odds)
	}
}

func TestQuietScansDoNotAllocate(t *testing.T) {
	c := lamp()
	running, _ := play(c, 0, "0")
	image := c.Tags().NewImage()
	if n := testing.AllocsPerRun(100, func() { _ = running.Scan(time.Second, image) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestLowerSaysWhatToDo(t *testing.T) {
	if _, err := lamp().Lower(); err == nil || !strings.Contains(err.Error(), "--method auto") {
		t.Errorf("got %v", err)
	}
}

// lampFile is the model without its white space.
func lampFile(t testing.TB) string {
	t.Helper()
	var text bytes.Buffer
	if err := model.Write(&text, lamp(), nil); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(text.String()), "")
}

func read(text string) (*dream.Controller, error) {
	file, err := model.Parse("lamp.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return dream.Read(file)
}

func TestDamagedModels(t *testing.T) {
	whole := lampFile(t)
	if c, err := read(whole); err != nil {
		t.Fatal(err)
	} else if _, lit := play(c, 1, "011110"); lit != "011100" {
		t.Fatalf("the model read back lights %s", lit)
	}
	for _, c := range []struct{ old, new, want string }{
		{`"reset":{"tag":0`, `"reset":{"tag":3`, "the reset or an activity"},
		{`"place":0`, `"place":9`, "no such place"},
		{`,"final":1`, ``, "no final marking"},
		{`"slopes":[0,`, `"slopes":[`, "the slopes"},
		{`"output":2`, `"output":-2`, "a delay names"},
		{`"before":"010"`, `"before":"01x"`, "the cycles"},
		{`"event":1`, `"event":2`, "an opening"},
		{`"biases":"`, `"biases":"AAAAAAAAAAAAAAAA`, "layers do not match"},
		{`"biases":"`, `"biases":"AADAfwAAwH8AAMB/`, "finite singles"},
		{`%QX0.0`, `%QW0`, "not a Boolean"},
	} {
		if _, err := read(strings.Replace(whole, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), "the model is damaged") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.new, err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(lampFile(f))
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := read(text); err == nil {
			play(c, 1, "10111100101")
			if c.Describe(io.Discard) != nil || c.WriteDOT(io.Discard) != nil {
				t.Error("a model that was read cannot be shown")
			}
		}
	})
}
