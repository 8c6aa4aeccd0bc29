package modbus_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

func TestMbpollUsesOurServer(t *testing.T) {
	mbpoll, r := testenv.Tool(t, "mbpoll"), machine(t, tag.Output)
	_, port, _ := strings.Cut(linktest.Serve(t, modbus.Scheme, r).URL(), "127.0.0.1:")
	const refused = "Illegal data address"
	for _, test := range []struct{ options, values, want string }{
		{"-t 1 -r 8 -c 2", "", "[8]: 0 [9]: 1"},
		{"-t 3 -r 1", "", "[1]: 65529 (-7)"},
		{"-t 3:int -B -r 2", "", "[2]: -100000"},
		{"-t 0 -r 0", "1 0 1", "Written 3"},
		{"-t 4 -r 0", "1234", "Written 1"},
		{"-t 0 -r 0 -c 3", "", "[0]: 1 [1]: 0 [2]: 1"},
		{"-t 0 -r 1", "1", refused}, // a hole
		{"-t 0 -r 0", "0 1 0", refused},
		{"-t 0 -r 9", "0", refused}, // the number of a sensor
		{"-t 4 -r 1", "5", refused},
		{"-t 1 -r 9 -c 2", "", refused},
		{"-t 1 -r 9", "", "[9]: 1"},
	} {
		out, _ := exec.Command(mbpoll, strings.Fields("-1 -0 -o 10 -p "+port+" "+test.options+" 127.0.0.1 "+test.values)...).CombinedOutput()
		if !strings.Contains(strings.Join(strings.Fields(string(out)), " "), test.want) {
			t.Errorf("mbpoll %s %s lacks %q:\n%s", test.options, test.values, test.want, out)
		}
	}
	if got := linktest.Values(r); !slices.Equal(got, []tag.Value{1, -7, -100000, 1, 1, 1234}) {
		t.Errorf("the rack holds %v", got)
	}
}

// python returns an interpreter that has pymodbus.
func python(t *testing.T) string {
	for _, name := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(name, "-c", "import pymodbus; assert pymodbus.__version__.startswith('3.0.')").Run() == nil {
			return name
		}
	}
	testenv.Missing(t, "needs pymodbus 3.0, as in Debian's python3-pymodbus")
	return ""
}

func TestOurClientUsesPymodbus(t *testing.T) {
	url := linktest.StartPeer(t, exec.Command(python(t), "testdata/device.py"))[0]
	options := link.Options{Drive: tag.Output, Timeout: linktest.Patience}
	listing, err := link.Browse(t.Context(), url, 64, options)
	if must(t, err); len(listing.Inputs) != 10+5 || len(listing.Outputs) != 3+1 {
		t.Errorf("browse found %v", listing.Table())
	}

	options.Tags, err = tagfile.Parse("tags.yaml", []byte(`
inputs:
  - a AT %IX1.1
  - {name: b, modbus: discrete 0, invert: true}
  - signed AT %IW0
  - {name: unsigned, modbus: input 0, type: uint}
  - {name: long, modbus: input 1, type: dint}
  - {name: swapped, modbus: input 1, type: dint, swap: true}
  - {name: heat, modbus: input 3, type: real, scale: 10}
  - {name: neighbour, modbus: coil 1}
  - {name: word, modbus: holding 0, type: uint}
outputs:
  - x AT %QX0.0
  - y AT %QX0.2
  - {name: low, modbus: holding 0, bit: 0}
  - {name: next, modbus: holding 0, bit: 1}
  - speed AT %QW5`))
	must(t, err)
	l, err := link.Open(t.Context(), url, options)
	must(t, err)
	defer func() { must(t, l.Close()) }()
	must(t, l.Write(t.Context(), []tag.Value{1, 1, 0, 1, -300}))
	row, err := l.Tap(t.Context(), link.Sampling{}).Next()
	must(t, err)
	if want := (tag.Image{In: []tag.Value{1, 0, -2, 65534, 0x10002, 0x20001, 215, 1, 0x8002}, Out: []tag.Value{1, 1, 0, 1, -300}}); !row.Equal(want) {
		t.Errorf("got %v, want %v", row.Image, want)
	}
}
