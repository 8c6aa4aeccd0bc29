package scenarios_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/scenarios"
)

// Each case changes the sorting line as a person might by mistake. The error
// must point at the changed line, or at a given one, and say what to do.
func TestMistakesGetTheirLineAndRemedy(t *testing.T) {
	files, err := scenarios.Files("sorting")
	if err != nil {
		t.Fatal(err)
	}
	sound := string(files[0].Text)
	const more = "controller: sorting.st"
	for _, c := range []struct{ old, wrong, want string }{
		{"scan: 20ms", "scan: 20", "with its unit"},
		{"scan: 20ms", "scan: 1ns", "from 100µs to 1m0s"},
		{"conditions:", "condition:", `did you mean "conditions"`},
		{"kind: custom", "kind: costum", `did you mean "custom"`},
		{"  cylinders:", "\tcylinders:", "use spaces"},
		{"start: {}", "start button: {}", `use one such as "start_button"`},
		{"start: {}", "start AT %IX0.0: {}", `under "addresses"`},
		{"lamps: [running]", "lamps: [running, Start]", "both a button and a lamp"},
		{"lamps: [running]", "lamps: running", `"key: value" pairs`},
		{"push_metal, travel: 300ms", "push_metal", `needs "travel", as in "travel: 500ms"`},
		{"extend: push_metal,", "", `needs "extend"`},
		{"extend: push_metal,", "extend: push_metal, retract: push_metal,", "the same output"},
		{"extend: push_metal,", "extend: push_metal, latching: true,", "two coils"},
		{"speed: 0.2", "speed: -1", "a number from 0.000001"},
		{"speed: 0.2", "speed: 0.2, rotary: true", `needs "length"`},
		{"{metal: 1, white: 2, black: 1}", "{metal: 0}", "a share above 0"},
		{"[bin1, bin2, bin3]", "[bin1, bin1]", "rename one"},
		{"[bin1, bin2, bin3]", "[stop]", "end stop"},
		{"drive: motor", "drive: moter", `did you mean "motor"`},
		{"part_length: 0.05", "part_length: 50", "to 1.8"},
		{"{at: 0.6, width", "{at: 6, width", "from 0 to 1.8"},
		{"into: bin1", "into: stop", "a bin or another belt"},
		{"into: bin3", "into: belt", "cannot lead into itself"},
		{"metal_pusher: {at", "pusher: {at", "choose from metal_pusher and white_pusher"},
		{"sees: metal", "sees: steel", "choose from metal, white and black"},
		{"{belt: belt, at: 0.03}", "{at: 0.03}", "needs one of cylinder, drive, belt and vessel"},
		{"{belt: belt, at: 0.03}", "{belt: belt, above: 3}", `has no key "above"`},
		{"{belt: belt, at: 0.03}", "{belt: belt, scale: 3}", "measure its drive"},
		{"{belt: belt, at: 0.03}", "{vessel: vat, above: 3}", "there are none"},
		{"{belt: belt, at: 0.03}", "{drive: motor, from: 3, to: 1}", "swap them"},
		{"at: extended", "at: out", "choose from retracted and extended"},
		{"press: start", "press: statr", `did you mean "start"`},
		{"{every: 40s..90s, press", "{press", `with "at", "every" or "when"`},
		{"{every: 40s..90s,", "{every: 0s,", "above zero"},
		{"{every: 40s..90s,", "{at: 1s, times: 3,", `add "every"`},
		{"do: feed_belt", "do: feed_belt, for: 1s", `use them with "press"`},
		{"do: feed_belt", "do: feed", "choose from feed_belt"},
		{"when: NOT running", "when: NOT runnig", "nothing is named runnig"},
		{"always: bin1_parts = bin1_metal", "always: bin1_parts", "BOOL"},
		{"always: bin1_parts = bin1_metal", "always: bin1_parts =", "bin1_parts ="},
		{"- name: bin 1 gets metal parts only", "- then: start", `go with "when"`},
		{more, "faults: [push_metal:chatter]", "its faults are dead"},
		{more, "faults: [push_metal: dead]", "no space after the colon"},
		{more, "addresses: {start: %IX9.0}", "put an address in quotes"},
		{more, "scan: 10ms", "keep one of the two"},
		{"scan: 20ms", "scan:\u00a020ms", "no-break space"},
		{more, "allow: [overflow]", "choose from collision and drop"},
		{more, "addresses: {start: '%QX1.0'}", "an address like %IX0.0"},
		{more, "addresses: {start: '%IX0.1'}", "start and stop are both at %IX0.1"},
	} {
		before, _, found := strings.Cut(sound, c.old)
		if !found {
			t.Fatalf("the file has no %q", c.old)
		}
		place := fmt.Sprintf("line.yaml:%d: ", 1+strings.Count(before, "\n"))
		_, err := scenarios.Parse("line.yaml", []byte(strings.Replace(sound, c.old, c.wrong, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s:\n got %v\nwant %s... %s", c.wrong, err, place, c.want)
		}
	}
}

// Whatever is read without an error must also run.
func FuzzParse(f *testing.F) {
	for _, name := range scenarios.Names() {
		files, err := scenarios.Files(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(files[0].Text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := scenarios.Parse("f.yaml", text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f.yaml:") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		rig, err := s.Start(scenarios.Setup{Seed: 3})
		if err != nil {
			t.Fatal(err)
		}
		if err := rig.Tags().Check(); err != nil {
			t.Fatal(err)
		}
		image := rig.Tags().NewImage()
		for i := range 50 {
			now := time.Duration(i) * 100 * time.Millisecond
			if image.Out[i%len(image.Out)] ^= 1; rig.Sense(now, image.In) != nil || rig.Actuate(now, image.Out) != nil {
				return // an expression may divide by zero
			}
		}
	})
}
