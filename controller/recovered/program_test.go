package recovered_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

func parse(text []byte) (*recovered.Program, error) {
	f, err := model.Parse("m.json", text)
	if err != nil {
		return nil, err
	}
	p := &recovered.Program{Table: f.Tags, Scan: time.Duration(f.Scan)}
	if err := model.Decode(f, p); err != nil {
		return nil, err
	}
	return p, p.Check()
}

func read(t testing.TB, name string) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
}

func press(t testing.TB) *recovered.Program {
	t.Helper()
	p, err := parse(read(t, "press.json"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestDescribe(t *testing.T) {
	var got strings.Builder
	if err := press(t).Describe(&got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(read(t, "press.txt")), got.String()); diff != "" {
		t.Error(diff)
	}
}

// Package rules checks each operator against the engine. This checks the rungs.
func TestRungsRun(t *testing.T) {
	p := press(t)
	instance, err := p.Start()
	if err != nil {
		t.Fatal(err)
	}
	image := p.Table.NewImage()
	for i, scan := range []struct{ in, out []tag.Value }{
		// start, stop, force      down, up, worn, C1
		{[]tag.Value{0, 0, 0}, []tag.Value{0, 0, 0, 0}},
		{[]tag.Value{1, 0, 0}, []tag.Value{1, 0, 0, 1}},
		{[]tag.Value{0, 0, 80}, []tag.Value{0, 1, 0, 1}}, // step 2 lasts 0.3 s
		{[]tag.Value{0, 0, 0}, []tag.Value{0, 1, 0, 1}},
		{[]tag.Value{0, 0, 0}, []tag.Value{0, 1, 0, 1}},
		{[]tag.Value{0, 0, 0}, []tag.Value{0, 0, 0, 1}},
		{[]tag.Value{1, 0, 0}, []tag.Value{1, 0, 1, 1}},  // the second stroke
		{[]tag.Value{1, 1, 80}, []tag.Value{0, 0, 1, 0}}, // stop wins
		{[]tag.Value{1, 1, 0}, []tag.Value{0, 0, 1, 0}},
	} {
		copy(image.In, scan.in)
		if err := instance.Scan(time.Duration(i)*p.Scan, image); err != nil {
			t.Fatal(err)
		}
		if !cmp.Equal(image.Out, scan.out) {
			t.Errorf("scan %d writes %v, want %v", i, image.Out, scan.out)
		}
	}
}

func TestAModelSurvivesSaving(t *testing.T) {
	var saved bytes.Buffer
	if err := model.Write(&saved, press(t), nil); err != nil {
		t.Fatal(err)
	}
	again, err := parse(saved.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(press(t), again); diff != "" {
		t.Error(diff)
	}
}

func TestDamageIsNamed(t *testing.T) {
	var compact bytes.Buffer
	if err := json.Compact(&compact, read(t, "press.json")); err != nil {
		t.Fatal(err)
	}
	const start = `{"op":"tag","tag":"start"}`
	deep := strings.Repeat(`{"op":"not","args":[`, 70) + start + strings.Repeat("]}", 70)
	for _, c := range []struct{ old, new, want string }{
		{start, `{"op":"tag","tag":"force"}`, `rung 1: "force" is not a Boolean tag`},
		{start, `{"op":"tag","tag":"worn"}`, `"worn" is read before it is written`},
		{start, `{"op":"nand"}`, `"nand" is not an operator`},
		{start, `{"op":"and"}`, "and cannot take 0 arguments"},
		{start, deep, "deeper than the limit"},
		{`"tag":"force"`, `"tag":"stop"`, `"stop" is not an integer input`},
		{`"to":2`, `"to":3`, "step 3, which does not exist"},
		{`"op":"step","n":2`, `"op":"step","n":7`, "no step 7"},
		{`"300ms"`, `"100ms"`, "at least two scans"},
		{`"limit":2`, `"limit":1`, "a counter needs"},
		{`"output":"worn"`, `"output":"up"`, `"up" is written twice`},
		{`"on":["up"]`, `"on":["worn"]`, "not among the sequence's outputs"},
		{`"rungs":[`, `"rungs":[{},`, "just one of"},
	} {
		_, err := parse([]byte(strings.Replace(compact.String(), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.40s: got %v, want %q", c.new, err, c.want)
		}
	}
}

// Whatever passes Check must print, lower and run.
func FuzzModel(f *testing.F) {
	f.Add(read(f, "press.json"))
	f.Fuzz(func(t *testing.T, text []byte) {
		p, err := parse(text)
		if err != nil {
			return
		}
		if err := p.Describe(new(bytes.Buffer)); err != nil {
			t.Fatal(err)
		}
		instance, err := p.Start()
		if err != nil {
			t.Fatal(err)
		}
		if err := instance.Scan(0, p.Table.NewImage()); err != nil {
			t.Fatal(err)
		}
	})
}
