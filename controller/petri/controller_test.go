package petri_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/nettest"
)

const scan = 20 * time.Millisecond

func interpret(net *petri.Net, yaml string) (*petri.Controller, error) {
	return petri.ParseInterpretation("plant/x.net.yaml", []byte(yaml), func(path string) ([]byte, error) {
		if path != "plant/x.pnml" {
			return nil, os.ErrNotExist
		}
		var text bytes.Buffer
		err := net.WritePNML(&text)
		return text.Bytes(), err
	})
}

// bothForms starts the program without loops and the one with matrices.
func bothForms(t *testing.T, net *petri.Net, yaml string) (*petri.Controller, [2]controller.Instance) {
	t.Helper()
	c, err := interpret(net, yaml)
	if err != nil {
		t.Fatal(err)
	}
	unrolled, err := c.Start()
	if err != nil {
		t.Fatal(err)
	}
	program, err := c.MatrixForm()
	if err != nil {
		t.Fatal(err)
	}
	matrices, err := logic.Compile(program)
	if err != nil {
		t.Fatal(err)
	}
	return c, [2]controller.Instance{unrolled, matrices}
}

// wireUp lets transition i wait for input i and a delay in scans, and place i
// drive output i.
func wireUp(random *rand.Rand, net *petri.Net, safe bool) (string, []int) {
	var inputs, outputs, transitions, places string
	delay := make([]int, len(net.Transitions))
	for i := range net.Transitions {
		after := ""
		if delay[i] = max(random.IntN(8)-4, 0); delay[i] > 0 {
			after = fmt.Sprint(", after: ", time.Duration(delay[i])*scan)
		}
		inputs += fmt.Sprintf("x%d AT %%IX0.%[1]d, ", i)
		transitions += fmt.Sprintf("t%d: {when: x%[1]d%s}, ", i, after)
	}
	for i := range net.Places {
		if safe {
			net.Places[i].Initial, net.Places[i].Capacity = net.Places[i].Initial%2, 1
		}
		outputs += fmt.Sprintf("y%d AT %%QX0.%[1]d, ", i)
		places += fmt.Sprintf("p%d: y%[1]d, ", i)
	}
	return fmt.Sprintf("net: x.pnml\ninputs: [%s]\noutputs: [%s]\ntransitions: {%s}\nplaces: {%s}", inputs, outputs, transitions, places), delay
}

// TestSixSteps runs random nets beside the paper's algorithm, written plainly.
func TestSixSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 150 {
		net := nettest.Random(random)
		yaml, delay := wireUp(random, net, round%2 == 0)
		c, forms := bothForms(t, net, yaml)

		m, waited, image := net.Initial(), make([]int, len(delay)), c.Tags().NewImage()
		for n := range 60 {
			chosen := -1
			for i := range image.In {
				image.In[i] = int64(random.IntN(2))
				if waited[i]++; !net.Enabled(m, i) {
					waited[i] = 0
				}
				if waited[i] > delay[i] && image.In[i] == 1 {
					chosen = i
				}
			}
			if chosen >= 0 {
				net.Fire(m, chosen)
				waited[chosen] = -min(delay[chosen], 1) // a timer takes a scan to reset
			}
			for form, running := range forms {
				if err := running.Scan(time.Duration(n)*scan, image); err != nil {
					t.Fatal(err)
				}
				if !slices.EqualFunc(image.Out, m, func(on int64, tokens int) bool { return on == int64(min(tokens, 1)) }) {
					t.Fatalf("%s, form %d, scan %d: outputs %v in the marking %v", summary(net), form, n, image.Out, m)
				}
			}
			if got := forms[0].(petri.Marked).Marking(); !slices.Equal(got, m) {
				t.Fatalf("%s, scan %d: the marking is %v, want %v", summary(net), n, got, m)
			}
		}
	}
}

var press = nettest.Parse("idle=1; go: idle > ram; done: ram > idle; late: ram > fault; clear: fault > idle")

const pressYAML = `net: x.pnml
inputs: [start AT %IX0.0, down AT %IX0.1]
outputs: [ram AT %QX0.0, lamp AT %QX0.1, strokes AT %QW0]
variables: {pressed: R_TRIG, step: INT := -2}
each_scan: pressed(CLK := start);
transitions:
  go: pressed.Q AND NOT fault
  done: {when: down AND ram_marked, do: "strokes := strokes - step;"}
  late: watch.Q
  clear: {after: 40ms}
places:
  ram: {outputs: ram, timers: {watch: 60ms}}
  fault: {do: "lamp := TRUE;"}
`

func TestInterpretation(t *testing.T) {
	const (
		start   = "0111101000000000"
		down    = "0001000000000000"
		ram     = "0110001111000000"
		lamp    = "0000000000111111"
		strokes = "0002222222222222"
	)
	c, forms := bothForms(t, press, pressYAML)
	for form, running := range forms {
		image, got := c.Tags().NewImage(), make([]string, 3)
		for n := range start {
			image.In[0], image.In[1] = int64(start[n]-'0'), int64(down[n]-'0')
			if err := running.Scan(time.Duration(n)*scan, image); err != nil {
				t.Fatal(err)
			}
			for i, v := range image.Out {
				got[i] += fmt.Sprint(v)
			}
		}
		if want := []string{ram, lamp, strokes}; !slices.Equal(got, want) {
			t.Errorf("form %d wrote %v, want %v", form, got, want)
		}
	}
}

func TestLowerHasNoLoopsAndNoCountersInASafeNet(t *testing.T) {
	c, _ := bothForms(t, press, pressYAML)
	program, err := c.Lower()
	if err != nil {
		t.Fatal(err)
	}
	logic.Walk(program.Body, func(s logic.Stmt) {
		if _, loops := s.(logic.For); loops {
			t.Error("the program has a loop")
		}
	})
	if slices.ContainsFunc(program.Slots, func(s logic.Slot) bool { return s.Len > 0 || s.Type == logic.DInt }) {
		t.Error("the program has an array or counts tokens")
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"x.pnml", "y.pnml", "x.net.yaml:1: file does not exist"},
		{"inputs:", "input:", `:2: the file has no key "input"; did you mean "inputs"?`},
		{"down AT %IX0.1", "down AT %QX0.5", `:2: input "down" needs an address that starts with %I`},
		{"down AT %IX0.1", "down AT %IX0.0", `:2: %IX0.0 is already the address of "start"`},
		{"step:", "Start:", `:4: the name "Start" is already taken`},
		{"INT := -2", "INT := start", `:4: "start" is not a constant of type INT`},
		{"R_TRIG", "EDGE", `:4: "EDGE" is not a type`},
		{"  late:", "  latr:", `:9: there is no transition "latr"; did you mean "late"?`},
		{"watch.Q", "wach.Q", `:9: in the condition "wach.Q"`},
		{"watch.Q", "step", `:9: in the condition "step"`},
		{"40ms", "40", `:10: "after" must be a time`},
		{"outputs: ram", "outputs: strokes", `:12: the output "strokes" is a number`},
		{"outputs: ram", "outputs: down", `:12: there is no output "down"`},
		{"lamp := TRUE", "ram := TRUE", `:13: "ram" cannot be assigned to: it is an output that a place holds on`},
		{"lamp := TRUE", "idle := TRUE", `:13: "idle" cannot be assigned to: it is a place`},
	} {
		if _, err := interpret(press, strings.Replace(pressYAML, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q:\ngot  %v\nwant %s", c.new, err, c.want)
		}
	}
}

func TestTemplateIsAController(t *testing.T) {
	net := nettest.Parse("a=1; t: a > b; u: b > a")
	net.Places[0].Name, net.Places[1].Name = `part: "in" #1`, "null"
	net.Transitions[0].Name, net.Transitions[1].Name = "check", "check"
	var text strings.Builder
	if err := net.WriteTemplate(&text, "x.pnml"); err != nil {
		t.Fatal(err)
	}
	bothForms(t, net, text.String())
}

func FuzzParseInterpretation(f *testing.F) {
	f.Add(pressYAML)
	f.Fuzz(func(t *testing.T, yaml string) {
		if c, err := interpret(press, yaml); err == nil {
			bothForms(t, press, yaml)
			if err := c.Describe(io.Discard); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func ExampleParseInterpretation() {
	pnml := `<pnml><net id="lamp">
		<place id="dark"><initialMarking><text>1</text></initialMarking></place><place id="lit"/>
		<transition id="press"/><transition id="expire"/>
		<arc source="dark" target="press"/><arc source="press" target="lit"/>
		<arc source="lit" target="expire"/><arc source="expire" target="dark"/>
	</net></pnml>`
	yaml := `
net: lamp.pnml
inputs: [button AT %IX0.0]
outputs: [lamp AT %QX0.0]
transitions: {press: button, expire: {after: 30s}}
places: {lit: lamp}`
	c, _ := petri.ParseInterpretation("lamp.net.yaml", []byte(yaml), func(string) ([]byte, error) { return []byte(pnml), nil })

	running, _ := c.Start()
	image := c.Tags().NewImage()
	image.In[0] = 1
	_ = running.Scan(0, image)
	fmt.Println(image.Out, c.Net().Format(running.(petri.Marked).Marking()))
	// Output: [1] lit
}
