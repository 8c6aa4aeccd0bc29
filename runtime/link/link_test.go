package link_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/link"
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

func machine(t *testing.T, count tag.Value) *rack.Rack {
	r := rack.New(rack.Layout{Tags: linktest.Table(t, "start AT %IX0.0", "count AT %IW0", "motor AT %QX0.0", "speed AT %QW0"), Writable: tag.Output})
	publish(r, 0, count)
	return r
}

func publish(r *rack.Rack, in ...tag.Value) {
	r.Publish(time.Now(), tag.Image{In: in, Out: []tag.Value{0, 0}}, nil)
}

func eachProtocol(t *testing.T, test func(t *testing.T, scheme string)) {
	for _, scheme := range linktest.Schemes {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			test(t, scheme)
		})
	}
}

func open(t *testing.T, url string, options link.Options) *link.Link {
	t.Helper()
	if options.Timeout == 0 {
		options.Timeout = linktest.Patience
	}
	l, err := link.Open(t.Context(), url, options)
	must(t, err)
	t.Cleanup(func() { _ = l.Close() })
	return l
}

func TestATapMarksEachBreakAndGoesOn(t *testing.T) {
	eachProtocol(t, func(t *testing.T, scheme string) {
		server := linktest.Serve(t, scheme, machine(t, 0))
		cable := linktest.NewCable(t, server.URL())
		var warnings []string
		l := open(t, cable.URL(), link.Options{Tags: tagfile.FromTable("", machine(t, 0).Layout().Tags), Timeout: 2 * time.Second, Warn: func(message string) {
			// Each break is mended, by another server, once the tap has noticed it.
			if strings.HasPrefix(message, "a gap starts") {
				warnings = append(warnings, message)
				server = linktest.Serve(t, scheme, machine(t, tag.Value(len(warnings))))
				cable.Plug(server.URL())
			}
		}})
		tap := l.Tap(t.Context(), link.Sampling{GapAfter: linktest.Patience, Duration: linktest.Patience})
		last, err := tap.Next()
		must(t, err)
		for _, mishap := range []func(){func() { must(t, server.Close()) }, cable.Cut, cable.Stall} {
			before, at := len(warnings), last.Time
			mishap()
			last, err = tap.Next()
			if must(t, err); !last.AfterGap || len(warnings) == before || last.In[1] != tag.Value(len(warnings)) || last.Time <= at {
				t.Fatalf("got %+v after %q", last, warnings)
			}
		}
		if !strings.Contains(fmt.Sprint(warnings), "no answer in time") || tap.Stats().Gaps != 3 {
			t.Errorf("%+v %q", tap.Stats(), warnings)
		}
	})
}

func TestATapThatWasHeldUpMarksAGap(t *testing.T) {
	tap := open(t, linktest.Serve(t, modbus.Scheme, machine(t, 0)).URL(), link.Options{}).Tap(t.Context(), link.Sampling{GapAfter: 20 * time.Millisecond})
	_, err := tap.Next()
	must(t, err)
	time.Sleep(50 * time.Millisecond)
	if row, err := tap.Next(); err != nil || !row.AfterGap {
		t.Errorf("got %+v, %v", row, err)
	}
}

func TestAHeartbeatThatStandsStillIsAGap(t *testing.T) {
	r, warned := machine(t, 0), ""
	tags, err := tagfile.Parse("f", []byte("inputs: [{name: count, modbus: input 0, heartbeat: 30ms}]"))
	must(t, err)
	tap := open(t, linktest.Serve(t, modbus.Scheme, r).URL(), link.Options{Tags: tags, Warn: func(message string) {
		warned += message
		publish(r, 0, 2)
	}}).Tap(t.Context(), link.Sampling{GapAfter: linktest.Patience, Duration: linktest.Patience})
	publish(r, 0, 1)
	row, err := tap.Next()
	for err == nil && !row.AfterGap {
		row, err = tap.Next()
	}
	if err != nil || row.In[0] != 2 || !strings.Contains(warned, `the heartbeat "count" has stood still`) {
		t.Errorf("got %+v, %v after %q", row, err, warned)
	}
}

func TestATapWarnsOfWhatIsTooFastForIt(t *testing.T) {
	for samples, want := range map[int][]string{1: {"discrete_0"}, 2: {}} {
		r := machine(t, 0)
		tap := open(t, linktest.Serve(t, modbus.Scheme, r).URL(), link.Options{}).Tap(t.Context(), link.Sampling{Period: time.Millisecond, GapAfter: linktest.Patience})
		for n := range 12 {
			publish(r, tag.Value(n/samples%2), tag.Value(n)) // a number may change in every sample
			_, err := tap.Next()
			must(t, err)
		}
		if got := tap.Stats().TooFast; !slices.Equal(got, want) {
			t.Errorf("pulses of %d samples: got %q", samples, got)
		}
	}
}

func TestATapsLogIsKnownToBeSampled(t *testing.T) {
	r := machine(t, 0)
	tap := open(t, linktest.Serve(t, modbus.Scheme, r).URL(), link.Options{}).Tap(t.Context(), link.Sampling{GapAfter: linktest.Patience})
	rec := &tag.Recording{Tags: tap.Tags()}
	for range 30 {
		row, err := tap.Next()
		must(t, err)
		rec.Append(row)
	}
	var text bytes.Buffer
	must(t, iolog.Write(&text, rec))
	read, err := iolog.Read(&text, "log", iolog.Options{})
	if must(t, err); read.Period != link.DefaultPeriod || !read.OffGrid {
		t.Errorf("the period is %v, and off the grid is %v", read.Period, read.OffGrid)
	}
}

func TestALinkWritesOnlyWhatItWasOpenedFor(t *testing.T) {
	eachProtocol(t, func(t *testing.T, scheme string) {
		r := machine(t, 0)
		url := linktest.Serve(t, scheme, r).URL()
		if err := open(t, url, link.Options{}).Write(t.Context(), []tag.Value{1, 1}); err == nil || r.Take(make([]tag.Value, 2)) {
			t.Errorf("a tap has written: %v", err)
		}

		r.Write([]rack.Reading{{Point: 3, Value: 0x100}})
		const bits = `outputs:
  - {name: a, node: ns=1;s=speed, modbus: holding 0, bit: 15}
  - {name: b, node: ns=1;s=speed, modbus: holding 0, invert: true, bit: `
		tags, err := tagfile.Parse("f", []byte(bits+"1}"))
		must(t, err)
		must(t, open(t, url, link.Options{Tags: tags, Drive: tag.Output}).Write(t.Context(), []tag.Value{1, 0}))
		if got := linktest.Values(r)[3]; got != -0x8000+0x102 {
			t.Errorf("the word is %#x", got)
		}

		tags, err = tagfile.Parse("f", []byte(bits+"15}"))
		must(t, err)
		if _, err := link.Open(t.Context(), url, link.Options{Tags: tags, Drive: tag.Output, Timeout: linktest.Patience}); err == nil || !strings.Contains(err.Error(), `f:3: tag "b": "a" is written to`) {
			t.Errorf("two outputs in one bit: %v", err)
		}
	})
}

func TestTwentyLinksAtOnce(t *testing.T) {
	eachProtocol(t, func(t *testing.T, scheme string) {
		r := machine(t, 42)
		url := linktest.Serve(t, scheme, r).URL()
		var links errgroup.Group
		for n := range tag.Value(20) {
			l := open(t, url, link.Options{Tags: tagfile.FromTable("", r.Layout().Tags), Drive: tag.Output})
			links.Go(func() (err error) {
				for i, image := 0, l.Tags().NewImage(); i < 20 && err == nil; i++ {
					publish(r, n%2, 42)
					if err = errors.Join(l.Write(t.Context(), []tag.Value{n % 2, n * 0x101}), l.Read(t.Context(), image)); image.In[1] != 42 || image.Out[1]%0x101 != 0 {
						err = errors.Join(err, fmt.Errorf("read %v", image))
					}
				}
				return err
			})
		}
		must(t, links.Wait())
	})
}

func Example() {
	tags := tag.Table{Inputs: []tag.Tag{{Name: "level", Address: tag.WordAt(tag.Input, 0)}}}
	device := rack.New(rack.Layout{Tags: tags})
	device.Publish(time.Now(), tag.Image{In: []tag.Value{73}}, nil)
	server, err := modbus.Listen("127.0.0.1:0", device)
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	l, err := link.Open(ctx, server.URL(), link.Options{Tags: tagfile.FromTable("", tags), Timeout: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	row, err := l.Tap(ctx, link.Sampling{}).Next()
	fmt.Println(row.In, errors.Join(err, l.Close(), server.Close()))
	// Output: [73] <nil>
}
