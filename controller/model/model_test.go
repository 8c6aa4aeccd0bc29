package model_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/model"
)

const sound = `{
  "format": 1,
  "kind": "lamp",
  "scan": "20ms",
  "tags": {"inputs": [], "outputs": [{"name": "lamp", "address": "%QX0.0"}]},
  "body": {
    "blinks": 3
  }
}`

type lamp struct {
	Blinks int `json:"blinks"`
}

func open(text string) (*model.File, lamp, error) {
	var body lamp
	file, err := model.Parse("m.json", []byte(text))
	if err == nil {
		err = model.Decode(file, &body)
	}
	return file, body, err
}

func ExampleParse() {
	file, body, _ := open(sound)
	fmt.Println(file.Kind, time.Duration(file.Scan), body.Blinks)
	// Output: lamp 20ms 3
}

func TestDamagedAndNewerModels(t *testing.T) {
	for _, c := range []struct{ old, damaged, want string }{
		{`"format": 1`, `"format": 2, "tags": 7`, "m.json: the model has format 2, which is newer"},
		{`"format": 1,`, ``, "m.json: not a model"},
		{`3`, `"3"`, `m.json:7: the model is damaged: "blinks" cannot be a JSON string`},
		{`"blinks"`, `"winks"`, `m.json: the model is damaged: json: unknown field "winks"`},
		{`"lamp",` + "\n", `"lamp"` + "\n", "m.json:4: the model is damaged"},
		{"  }\n}", "", "m.json:8: the model is damaged: unexpected end"},
		{"20ms", "0s", "m.json: the model is damaged: it has no scan period"},
		{"%QX0.0", "%IX0.0", `m.json: the model is damaged: output "lamp" needs an address`},
	} {
		if _, _, err := open(strings.Replace(sound, c.old, c.damaged, 1)); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.damaged, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sound)
	f.Fuzz(func(t *testing.T, text string) {
		if _, _, err := open(text); err != nil && !strings.HasPrefix(err.Error(), "m.json") {
			t.Errorf("%q does not name the file", err)
		}
	})
}
