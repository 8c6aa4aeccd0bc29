package ladder_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/understudy-plc/understudy/controller/internal/waves"
	"github.com/understudy-plc/understudy/controller/ladder"
	"github.com/understudy-plc/understudy/internal/testenv"
)

const everyInput = "a=01010101 b=00110011 c=00001111"

// mesh draws contacts that each take power from any of those before them. With
// each wire it returns the eight combinations of a, b and c that power it.
func mesh(d *drawing, size int, pick func(n int) int) (wire string, powered uint8) {
	wires, power := []string{rail}, []uint8{0xff}
	gather := func() (wire string, powered uint8) {
		for range 1 + pick(3) {
			i := len(wires) - 1 - pick(min(len(wires), 4))
			wire, powered = wire+wires[i], powered|power[i]
		}
		return wire, powered
	}
	for range size {
		wire, powered := gather()
		i := pick(6)
		wires = append(wires, d.contact([]string{"a", "b", "c", "/a", "/b", "/c"}[i], wire))
		power = append(power, powered&[]uint8{0x55, 0x33, 0x0f, 0xaa, 0xcc, 0xf0}[i])
	}
	return gather()
}

func wave(bits uint8) string {
	text := "q="
	for i := range 8 {
		text += string('0' + bits>>(7-i)&1)
	}
	return text
}

func picker(t *rapid.T) func(n int) int {
	return func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "pick") }
}

func TestPowerFlowsThroughAnyMesh(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		var d drawing
		wire, powered := mesh(&d, rapid.IntRange(1, 14).Draw(rt, "size"), picker(rt))
		d.coil("q", wire)
		c, _, err := read(d.project(), ladder.Position)
		if err != nil {
			rt.Fatal(err)
		}
		if got, err := waves.Run(c, everyInput, wave(powered)); got != wave(powered) {
			rt.Fatalf("got %s, %v; want %s", got, err, wave(powered))
		}
	})
}

// Both of these have more than 2^100 paths from the rail to the coil.
func TestPathsAreNotListed(t *testing.T) {
	var d drawing
	pairs, upper, lower := rail, rail, rail
	for range 200 {
		pairs = d.contact("a", pairs) + d.contact("b", pairs)
		upper, lower = d.contact("a", upper+lower), d.contact("c", upper+d.contact("b", lower))
	}
	d.coil("p", pairs)
	d.coil("q", upper)
	expect(t, d.project(), ladder.Position, everyInput, "p=01110111 q=01010101")
}

func TestOrderNeverMattersWithoutAWarning(t *testing.T) {
	quiet := 0
	testenv.Property(t, func(rt *rapid.T) {
		pick := picker(rt)
		one := func(words string) string { return strings.Fields(words)[pick(len(strings.Fields(words)))] }
		d := drawing{vars: "f:SR"}
		latch := d.block("SR f", "Q1", "S1", d.contact(one("a p"), rail), "R", d.contact(one("b /q"), rail))
		for range 2 + pick(3) {
			wire := d.contact(one("a b c +a -b /c p /q +r f.Q1"), []string{rail, rail, latch}[pick(3)])
			d.at(0, 20*pick(5)).coil(one("p q r !p !q ?p ?q +r"), wire)
		}
		const inputs, outputs = "a=0101100111010010 b=0011010110001101 c=0000111101100110", "p=0000000000000000 q=0000000000000000 r=0000000000000000"
		var runs [2]string
		for order := range runs {
			c, warnings, err := read(d.project(), ladder.Order(order))
			if err != nil {
				rt.Fatal(err)
			}
			if strings.Contains(warnings, "rung order") {
				return
			}
			if runs[order], err = waves.Run(c, inputs, outputs); err != nil {
				rt.Fatal(err)
			}
		}
		if quiet++; runs[0] != runs[1] {
			rt.Fatalf("no warning, but %s by position and %s by document", runs[0], runs[1])
		}
	})
	if quiet < 20 {
		t.Errorf("only %d diagrams had no warning", quiet)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range diagrams {
		var d drawing
		c.draw(&d)
		f.Add(d.project())
	}
	f.Add([]byte(declarations))
	f.Add([]byte(codesysProject))
	f.Fuzz(func(t *testing.T, data []byte) {
		c, _, err := read(data, ladder.Position)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "x.xml") {
				t.Fatalf("no place in %q", err)
			}
			return
		}
		plc, err := c.Start()
		if err == nil {
			_ = plc.Scan(0, c.Tags().NewImage()) // it may fault
			err = c.Describe(new(strings.Builder))
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
