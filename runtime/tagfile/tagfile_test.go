package tagfile_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

var anyLine = cmpopts.IgnoreFields(tagfile.Entry{}, "Line")

func press(t testing.TB) []byte {
	text, err := os.ReadFile("testdata/press.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestReadsEveryKeyHoweverSaved(t *testing.T) {
	want := &tagfile.File{
		Name: "f",
		Inputs: []tagfile.Entry{
			{Name: "start", Address: tag.BitAt(tag.Input, 0)},
			{Name: "Schutztür"},
			{Name: "stop", Node: `ns=3;s="Panel"."Stop"`, Register: tagfile.Register{Table: tagfile.Discrete, Number: 1}, Invert: true},
			{Name: "clamped", Column: "Status word", Register: tagfile.Register{Table: tagfile.Input, Number: 4}, Packed: true, Bit: 3, Group: "Press", Device: "Clamp"},
			{Name: "007", Address: tag.WordAt(tag.Input, 2), Type: tagfile.UInt, Heartbeat: 2 * time.Second},
			{Name: "force", Type: tagfile.Real, Scale: 2.5, Register: tagfile.Register{Table: tagfile.Holding, Number: 10}, Swap: true},
		},
		Outputs: []tagfile.Entry{
			{Name: "brake", Register: tagfile.Register{Table: tagfile.Coil, Number: 7}, Safe: 1},
			{Name: "speed", Address: tag.WordAt(tag.Output, 0), Safe: -5},
			{Name: "lamp", Address: tag.BitAt(tag.Output, 0)},
		},
		Others: []tagfile.Entry{{Name: "temperature"}},
	}
	text := press(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text)
	for name, saved := range map[string][]byte{
		"plain": text, "UTF-16": wide, "mark": append([]byte("\ufeff"), text...), "CRLF": bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")),
	} {
		got, err := tagfile.Parse("f", saved)
		if diff := cmp.Diff(want, got, anyLine); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
	addresses := "{[start AT %IX0.0 Schutztür AT %IX0.1 stop AT %IX0.2 clamped AT %IX0.3 007 AT %IW2 force AT %ID0] [brake AT %QX0.1 speed AT %QW0 lamp AT %QX0.0]}"
	if got := fmt.Sprint(want.Table()); got != addresses {
		t.Errorf("the table is %s", got)
	}
}

func TestMistakesAreNamedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                                  "f: not a tag file",
		"inputs:":                                           "f: it lists no tag",
		"input:\n- a":                                       `f:1: unknown list "input"; did you mean "inputs"?`,
		"inputs:\n  a: {}":                                  "f:2: inputs is a list",
		"inputs:\n- {name: a, invret: 1}":                   `f:2: unknown key "invret"; did you mean "invert"?`,
		"inputs:\n- {name: a, NAME: b}":                     "f:2: name is given twice",
		"inputs:\n- {modbus: coil 1}":                       "a tag has no name",
		"inputs:\n- a\noutputs:\n- a":                       `f:4: tag "a": line 2 has that name too`,
		"inputs:\n- a AT %IX0.0\n- b AT %I0":                "line 2 has the address %IX0.0 too",
		"inputs:\n- a AT %QX0.0":                            "must start with %I",
		"inputs:\n- {name: a, modbus: 40001}":               `40001 in a manual is "holding 0"`,
		"inputs:\n- {name: a, safe: 1}":                     "only an output has a safe value",
		"outputs:\n- {name: a, safe: 2}":                    "cannot hold the safe value 2",
		"outputs:\n- {name: a, safe: }":                     "safe needs one plain value",
		"outputs:\n- {name: a, heartbeat: 1s}":              "only an input",
		"inputs:\n- {name: a, type: int, invert: true}":     "are for Booleans",
		"inputs:\n- {name: a, type: int, scale: 10}":        "scale is for a real",
		"inputs:\n- {name: a, type: int, modbus: coil 0}":   "is a single bit",
		"inputs:\n- {name: a, bit: 16, modbus: holding 0}":  "from 0 to 15",
		"inputs:\n- {name: a, type: dint, address: '%IW0'}": "does not have the size",
		"inputs:\n- T\xfcr":                                 "f:2: ",
		"inputs: " + strings.Repeat("[", 9999):              "limit",
	} {
		if _, err := tagfile.Parse("f", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %q", text, err, want)
		}
	}
}

func roundTrip(t interface{ Fatalf(string, ...any) }, file *tagfile.File) {
	var text bytes.Buffer
	_ = file.Write(&text)
	again, err := tagfile.Parse(file.Name, text.Bytes())
	if diff := cmp.Diff(file, again, anyLine); err != nil || diff != "" {
		t.Fatalf("%v\n%s\n%s", err, &text, diff)
	}
}

func TestAServersNamesStayText(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.StringMatching(`[!-~]([ -~ü]{0,8}[!-~])?`), rapid.SampledFrom([]string{"null", "~", "true", "1e3", "0x1F", "a: b", "a #b", "<<", "a - b", "1_000", "a\u200bb"}))
		roundTrip(t, &tagfile.File{Inputs: []tagfile.Entry{{Name: text.Draw(t, "name"), Node: text.Draw(t, "node")}}})
	})
}

func FuzzParse(f *testing.F) {
	f.Add(press(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		if file, err := tagfile.Parse("f", text); err == nil {
			if err := file.Table().Check(); err != nil {
				t.Fatal(err)
			}
			roundTrip(t, file)
		}
	})
}

func TestSelectKeepsHeartbeats(t *testing.T) {
	file, _ := tagfile.Parse("f", press(t))
	bit := func(name string) []tag.Tag { return []tag.Tag{{Name: name, Address: tag.BitAt(tag.Input, 9)}} }
	picked, err := file.Select(tag.Table{Inputs: bit("STOP"), Outputs: bit("brake")})
	if want := []tagfile.Entry{file.Inputs[2], file.Inputs[4], file.Outputs[0]}; err != nil || !cmp.Equal(picked.All(), want) {
		t.Errorf("got %v, %v", picked, err)
	}
	for _, name := range []string{"lamp", "force"} {
		if _, err := file.Select(tag.Table{Inputs: bit(name)}); err == nil {
			t.Errorf("%s passed for a Boolean input", name)
		}
	}
}

func Example() {
	file, err := tagfile.Parse("tags.yaml", []byte(`
inputs:
  - {name: door_open, modbus: input 4, bit: 3, invert: true}
outputs:
  - motor`))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(file.Table().All(), file.Inputs[0].Decode(0b0111))
	// Output: [door_open AT %IX0.0 motor AT %QX0.0] 1
}
