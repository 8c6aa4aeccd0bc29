package fsm_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

func TestOneTransitionInEachScan(t *testing.T) {
	m := drill()
	running, err := m.Start()
	if err != nil {
		t.Fatal(err)
	}
	for i, scan := range []struct {
		why     string
		in, out []tag.Value
	}{
		{"the guard does not hold", []tag.Value{1, 1, 0}, []tag.Value{0, 0}},
		{"only one transition", []tag.Value{1, 0, 1}, []tag.Value{1, 1}},
		{"spin is kept", []tag.Value{1, 0, 1}, []tag.Value{1, 0}},
		{"the second term", []tag.Value{0, 0, 0}, []tag.Value{0, 0}},
		{"a new cycle", []tag.Value{1, 0, 0}, []tag.Value{1, 1}},
		{"the first transition wins", []tag.Value{0, 1, 1}, []tag.Value{0, 0}},
	} {
		image := tag.Image{In: scan.in, Out: make([]tag.Value, 2)}
		if err := running.Scan(time.Duration(i)*m.Scan, image); err != nil || !slices.Equal(image.Out, scan.out) {
			t.Fatalf("%s: got %v, %v, want %v", scan.why, image.Out, err, scan.out)
		}
	}
}

func stored(t testing.TB, m *fsm.Machine) string {
	var text bytes.Buffer
	if err := model.Write(&text, m, nil); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(text.String()), "")
}

func read(text string) (*fsm.Machine, error) {
	file, err := model.Parse("m.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return fsm.Read(file)
}

func TestFileHoldsTheWholeMachine(t *testing.T) {
	got, err := read(stored(t, drill()))
	if diff := cmp.Diff(drill(), got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestDamagedFiles(t *testing.T) {
	for _, test := range []struct{ old, damaged, want string }{
		{`"to":"Up"`, `"to":"Sideways"`, `state Down: "Sideways" is no state`},
		{`"on":["deep"]`, `"on":["feed"]`, `"feed" is no input`},
		{`"off":["stop"]`, `"off":["start"]`, `"start" is named twice`},
		{`"reset":["feed"]`, `"reset":["deep"]`, `"deep" is no output of this module`},
		{`"name":"Up"`, `"name":"Down"`, `two states are named "Down"`},
		{`"name":"drill"`, `"name":""`, `cannot name a module`},
		{`"when":[{"on":["deep"]}]`, `"when":[]`, "has no guard"},
		{`"reset":["spin","feed"]`, `"set":["spin"]`, "initial state Rest sets"},
		{`"outputs":["spin","feed"]`, `"outputs":["spin","spin"]`, "listed twice"},
		{`"outputs":[{`, `"outputs":[{"name":"lamp","address":"%QX1.0"},{`, `no module drives the output "lamp"`},
		{`%IX0.2`, `%IW2`, "Boolean tags only"},
	} {
		_, err := read(strings.Replace(stored(t, drill()), test.old, test.damaged, 1))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.damaged, err, test.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(stored(f, drill()))
	f.Add(strings.ReplaceAll(stored(f, drill()), "deep", "STATE"))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := read(text)
		if err != nil {
			return
		}
		running, err := m.Start()
		if err != nil {
			t.Skip("the engine refuses it: ", err)
		}
		for _, err := range []error{running.Scan(0, m.Table.NewImage()), m.Describe(io.Discard), m.WriteDOT(io.Discard)} {
			if err != nil {
				t.Error(err)
			}
		}
	})
}
