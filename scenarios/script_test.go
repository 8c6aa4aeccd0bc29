package scenarios_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// panel has two buttons and a lamp. Scripts run on it for 10 s, in scans of 100 ms.
const panel = "plant: {kind: custom, buttons: [a, b], lamps: [lamp]}\n"

// play runs a scenario with no controller, and returns its input changes.
func play(t *testing.T, text string, setup scenarios.Setup) (string, scenarios.Outcome) {
	t.Helper()
	s, err := scenarios.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	rig, err := s.Start(setup)
	if err != nil {
		t.Fatal(err)
	}
	var changes []string
	image, last := rig.Tags().NewImage(), rig.Tags().NewImage()
	for now := time.Duration(0); now <= 10*time.Second; now += 100 * time.Millisecond {
		if rig.Sense(now, image.In) != nil || rig.Actuate(now, image.Out) != nil {
			t.Fatal("the scan failed")
		}
		for i, name := range tag.Names(rig.Tags().Inputs) {
			if image.In[i] != last.In[i] {
				changes = append(changes, fmt.Sprintf("%s=%d@%g", name, image.In[i], now.Seconds()))
			}
		}
		last.CopyFrom(image)
	}
	return strings.Join(changes, " "), rig.Outcome()
}

func TestOperator(t *testing.T) {
	for script, want := range map[string]string{
		"{at: 0s, press: a}":                      "a=1@0 a=0@0.3",
		"{at: 1s, press: a, for: 1ms}":            "a=1@1 a=0@1.1",
		"{every: 4s, press: a, for: 1s}":          "a=1@4 a=0@5 a=1@8 a=0@9",
		"{at: 1s, every: 2s, times: 2, press: a}": "a=1@1 a=0@1.3 a=1@3 a=0@3.3",

		"{at: 1s, hold: a}, {at: 2s, press: a}, {at: 3s, release: a}":    "a=1@1 a=0@3",
		"{at: 1s, press: a, for: 2s}, {at: 2s, press: a, for: 2s}":       "a=1@1 a=0@4",
		"{at: 1s, press: a, until: b, for: 1s}, {at: 5s, hold: b}":       "a=1@1 b=1@5 a=0@6.1",
		"{at: 1s, when: b, press: a}, {at: 5s, hold: b}":                 "b=1@5 a=1@5.1 a=0@5.4",
		"{when: b, after: 2s, press: a}, {at: 5s, hold: b}":              "b=1@5 a=1@7.1 a=0@7.4 a=1@9.5 a=0@9.8",
		"{when: b, after: 2s, press: a}, {at: 5s, press: b, for: 1s}":    "b=1@5 b=0@6",
		"{when: NOT b, times: 1, after: 1s, hold: a}, {at: 9s, hold: b}": "a=1@1.1 b=1@9",
	} {
		if got, _ := play(t, panel+"operator: ["+script+"]", scenarios.Setup{}); got != want {
			t.Errorf("%s:\n got %s\nwant %s", script, got, want)
		}
	}
}

func TestRangesAreDrawnBySeed(t *testing.T) {
	const text = panel + "operator: [{at: 2s..3s, hold: a}]"
	seen := map[string]bool{}
	for seed := range uint64(100) {
		got, _ := play(t, text, scenarios.Setup{Seed: seed})
		if seen[got] = true; got < "a=1@2" || got > "a=1@3" {
			t.Errorf("seed %d: %s", seed, got)
		}
	}
	if len(seen) != 10 {
		t.Errorf("the ten scans of the range gave %v", seen)
	}
	if got, _ := play(t, text, scenarios.Setup{Unattended: true}); got != "" {
		t.Errorf("an unattended plant had %s", got)
	}
}

func TestConditions(t *testing.T) {
	const text = panel + "operator: [{at: 1s, press: a, for: 2s}, {at: 4s, press: b, for: 1s}, {at: 9s, hold: a}]\n"
	for condition, want := range map[string]string{
		"never: a AND b":                          "held",
		"never: b":                                "broken at 4.000",
		"always: NOT (a AND b)":                   "held",
		"always: NOT a":                           "broken at 1.000",
		"eventually: b":                           "held",
		"eventually: lamp":                        "broken at 10.000",
		"at_end: a":                               "held",
		"at_end: b":                               "broken at 10.000",
		"{when: a, then: b, within: 3s}":          "held",
		"{when: a, then: b, within: 2.9s}":        "broken at 3.900",
		"{when: a, then: b, within: 2.95s}":       "broken at 4.000",
		"{when: b, then: lamp, within: 1s}":       "broken at 5.000",
		"{when: b, then: lamp, within: 1m}":       "untested",
		"{when: lamp, then: FALSE, within: 10ms}": "untested",
	} {
		_, outcome := play(t, text+"conditions:\n- "+condition, scenarios.Setup{})
		verdict := outcome.Conditions[0]
		got := string(verdict.Status)
		if verdict.Time != nil {
			got += fmt.Sprint(" at ", *verdict.Time)
		}
		if got != want || verdict.Line != 4 || outcome.Passed == strings.HasPrefix(want, "broken") {
			t.Errorf("%s: got %s, want %s, in %+v", condition, got, want, outcome)
		}
	}
}

func TestAllowedIncidentsDoNotFailARun(t *testing.T) {
	const text = "plant: {kind: tank, level: 50}\nfaults: [inv:stuck-on]\nconditions: [at_end: level = 100 AND spilled > 39.9]\n"
	for allow, want := range map[string]bool{"": false, "allow: [overflow]": true} {
		_, outcome := play(t, text+allow, scenarios.Setup{})
		if outcome.Passed != want || outcome.IncidentCount != 1 || outcome.Incidents[0].Allowed != want {
			t.Errorf("%q: %+v", allow, outcome)
		}
	}
}

func TestCustomSensors(t *testing.T) {
	const text = `
plant:
  kind: custom
  cylinders:
    ram: {retract: pull, travel: 1s, return: 2s}
  drives:
    table: {forward: turn, speed: 90, length: 360, rotary: true, starts: 100}
  vessels:
    vat: {capacity: 10}
  pipes:
    fill: {to: vat, rate: 0.2}
  sensors:
    ram_in: {cylinder: ram, at: retracted}
    cam: {drive: table, from: 350, to: 10.5}
    low: {vessel: vat, above: 0.49, inverted: true}
    litres: {vessel: vat, scale: 0.49}
faults: [pull:stuck-on@1s, turn:stuck-on@0s..4s]
`
	const want = "low=1@0 low=0@2.5 cam=1@2.8 ram_in=1@3 cam=0@3.1 litres=1@5.2"
	if got, _ := play(t, text, scenarios.Setup{}); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestBeltsHandOverAndShareOutTheirParts(t *testing.T) {
	const text = `
plant:
  kind: custom
  drives: {motor: {forward: run, speed: 100}}
  parts: {red: 3, blue: 1, green: 0}
  bins: [box]
  belts:
    first: {drive: motor, length: 10, part_length: 1, into: second}
    second: {drive: motor, length: 10, part_length: 1, into: box}
  sensors: {eye: {belt: second, at: 5}}
faults: [run:stuck-on]
operator: [{every: 100ms, times: 80, do: feed_first}, {at: 9s, do: feed_first_green}]
`
	_, o := play(t, text, scenarios.Setup{})
	if red := o.Gauge("box_red"); o.Gauge("box_parts") != 81 || o.Gauge("box_green") != 1 || red < 50 || red > 70 || !o.Passed {
		t.Errorf("%+v", o)
	}
}
