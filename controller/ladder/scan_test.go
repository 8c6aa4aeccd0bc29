package ladder_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/ladder"
	"github.com/understudy-plc/understudy/tag"
)

// line draws stations, each of four rungs with a seal-in, a timer, a counter
// and arithmetic, and each waiting for the one before.
func line(stations int) []byte {
	var d drawing
	before := "a"
	for i := range stations {
		name := func(what string) string { return fmt.Sprint(what, i) }
		d.vars += fmt.Sprintf(" run%d:BOOL done%[1]d:BOOL full%[1]d:BOOL t%[1]d:TON k%[1]d:CTU", i)
		d.coil(name("run"), d.contact("/b", d.contact("/"+name("done"), d.contact(before, rail)+d.contact(name("run"), rail))))
		d.coil(name("done"), d.block("TON "+name("t"), "Q", "IN", d.contact(name("run"), rail), "PT", d.value("T#3s")))
		k := d.block("CTU "+name("k"), "Q CV", "CU", d.contact(name("done"), rail), "R", d.contact("c", rail), "PV", d.value("50"))
		d.coil(name("full"), d.block("GT", "OUT", "IN1", pin(k, "CV"), "IN2", d.value("5")))
		d.out("m", pin(d.block("ADD", "ENO OUT", "EN", d.contact(name("full"), rail), "IN1", d.value("m"), "IN2", d.value("1")), "OUT"))
		before = name("done")
	}
	return d.project()
}

// tankInGo is the tank's ladder with its counter, compiled by hand.
type tankInGo struct {
	count         int
	was, draining bool
}

func (c *tankInGo) Scan(_ time.Duration, image tag.Image) error {
	upper, lower, middle := image.In[0] != 0, image.In[1] != 0, image.In[2] != 0
	if !lower {
		c.count = 0
	} else if upper && !c.was && c.count < 3 {
		c.count++
	}
	c.was, c.draining = upper, (upper || c.draining) && lower && (middle || c.count >= 3)
	image.Out[0], image.Out[1] = tag.Bool(!c.draining), tag.Bool(c.draining)
	return nil
}

// scanner returns a function that runs the next scan, and changes an input in
// one scan of sixteen.
func scanner(tb testing.TB, plc controller.Instance, image tag.Image, period time.Duration) func() {
	var flips [256]int
	random := rand.New(rand.NewPCG(1, 2))
	for i := range flips {
		flips[i] = random.IntN(len(image.In))
	}
	scan := 0
	return func() {
		if scan++; scan%16 == 0 {
			image.In[flips[scan/16%len(flips)]] ^= 1
		}
		if err := plc.Scan(time.Duration(scan)*period, image); err != nil {
			tb.Fatal(err)
		}
	}
}

func start(tb testing.TB, data []byte) (scan func(), image tag.Image) {
	c, _, err := read(data, ladder.Position)
	if err != nil {
		tb.Fatal(err)
	}
	plc, err := c.Start()
	if err != nil {
		tb.Fatal(err)
	}
	image = c.Tags().NewImage()
	return scanner(tb, plc, image, c.Period()), image
}

func TestTankAgreesWithItsBaseline(t *testing.T) {
	scan, got := start(t, tank(t, "c2"))
	want := got.Clone()
	baseline := scanner(t, new(tankInGo), want, 0)
	for i := range 4096 {
		scan()
		if baseline(); !got.Equal(want) {
			t.Fatalf("scan %d: %v, want %v", i, got, want)
		}
	}
}

func TestScanDoesNotAllocate(t *testing.T) {
	scan, _ := start(t, line(5))
	if n := testing.AllocsPerRun(1000, scan); n != 0 {
		t.Errorf("%v allocations in a scan", n)
	}
}

func BenchmarkScan(b *testing.B) {
	run := func(name string, scan func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				scan()
			}
		})
	}
	scan, image := start(b, tank(b, "c2"))
	run("tank-in-go", scanner(b, new(tankInGo), image.Clone(), 0))
	run("tank", scan)
	for _, stations := range []int{25, 250} {
		scan, _ := start(b, line(stations))
		run(fmt.Sprintf("%d-rungs", 4*stations), scan)
	}
}
