package modbus_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func machine(t *testing.T, writable tag.Area) *rack.Rack {
	tags := linktest.Table(t, "start AT %IX1.1", "count AT %IW1", "total AT %ID1", "motor AT %QX0.0", "lamp AT %QX0.2", "speed AT %QW0")
	r := rack.New(rack.Layout{Tags: tags, Writable: writable})
	r.Publish(time.Now(), tag.Image{In: []tag.Value{1, -7, -100000}, Out: make([]tag.Value, 3)}, nil)
	return r
}

func TestABenchTakesInputsAndNoOutputs(t *testing.T) {
	r := machine(t, tag.Input)
	s, err := modbus.Listen(linktest.AnyPort, r)
	must(t, err)
	defer func() { must(t, s.Close()) }()
	c, err := modbus.Dial(t.Context(), s.URL(), linktest.Patience)
	must(t, err)
	defer func() { must(t, c.Close()) }()

	file := tagfile.FromTable("", r.Layout().Tags)
	if err := c.Bind(t.Context(), file, tag.Input); err == nil || !strings.Contains(err.Error(), "discrete 9 cannot be written") {
		t.Errorf("inputs were bound for writing with no word of where: %v", err)
	}
	must(t, c.Bind(t.Context(), file, tag.Output))
	if err := c.Write(t.Context(), 3, []tag.Value{1, 1, 1}); err == nil || c.Broken() {
		t.Errorf("writing the outputs: %v", err)
	}
	for i := range file.Inputs {
		file.Inputs[i].Register = s.Register(i)
	}
	must(t, c.Bind(t.Context(), file, tag.Input))
	must(t, c.Write(t.Context(), 0, []tag.Value{0, 5, -70000}))
	if got := linktest.Values(r); !slices.Equal(got, []tag.Value{0, 5, -70000, 0, 0, 0}) {
		t.Errorf("the rack holds %v", got)
	}
}

func TestTagsThatOverlapAreNotServed(t *testing.T) {
	_, err := modbus.Listen(linktest.AnyPort, rack.New(rack.Layout{Tags: linktest.Table(t, "a AT %IW3", "b AT %ID1")}))
	if err == nil || !strings.Contains(err.Error(), `"a" lies in input 3 too`) {
		t.Errorf("got %v", err)
	}
}

func TestOutputsThatOverlapAreNotWritten(t *testing.T) {
	c, err := modbus.Dial(t.Context(), linktest.Serve(t, modbus.Scheme, machine(t, tag.Output)).URL(), linktest.Patience)
	must(t, err)
	defer func() { must(t, c.Close()) }()
	err = c.Bind(t.Context(), tagfile.FromTable("", linktest.Table(t, "a AT %QW3", "b AT %QD1")), tag.Output)
	if err == nil || !strings.Contains(err.Error(), `"b" is written to holding 3 too`) {
		t.Errorf("got %v", err)
	}
}

func ExampleRegisterAt() {
	fmt.Println(modbus.RegisterAt(tag.BitAt(tag.Input, 10)))
	fmt.Println(modbus.RegisterAt(tag.WordAt(tag.Output, 5)))
	// Output:
	// discrete 10 <nil>
	// holding 5 <nil>
}
