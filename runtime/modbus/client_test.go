package modbus

import (
	"bufio"
	"bytes"
	"errors"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// scripted is a device that gives its answers in turn, whatever it is asked.
type scripted struct {
	net.Conn
	answers, requests [][]byte
	out               bytes.Buffer
}

func (d *scripted) SetDeadline(time.Time) error { return nil }

func (d *scripted) Write(frame []byte) (int, error) {
	if d.requests = append(d.requests, frame[headerSize:]); len(d.answers) > 0 {
		d.out.Write(slices.Concat(frame[:4], []byte{0, byte(len(d.answers[0]) + 1), 1}, d.answers[0]))
		d.answers = d.answers[1:]
	}
	return len(frame), nil
}

// bound returns a client of one input and one output, whose device goes on so.
func bound(t *testing.T, drive tag.Area, answers ...[]byte) (*Client, *scripted) {
	d := &scripted{answers: append([][]byte{input(0), output(0)}, answers...)}
	c := &Client{conn: d, in: bufio.NewReader(&d.out)}
	file := &tagfile.File{Inputs: []tagfile.Entry{{Address: tag.BitAt(tag.Input, 0)}}, Outputs: []tagfile.Entry{{Address: tag.BitAt(tag.Output, 3)}}}
	if err := c.Bind(t.Context(), file, drive); err != nil {
		t.Fatal(err)
	}
	return c, d
}

func input(v byte) []byte  { return []byte{2, 1, v} }
func output(v byte) []byte { return []byte{1, 1, v} }

func TestNoOutputComesBeforeItsCause(t *testing.T) {
	for name, answers := range map[string][][]byte{
		"the PLC scans between the requests": {input(0), output(1), input(1)},
		"the cause is a short pulse":         {input(1), output(1), input(0)},
	} {
		c, _ := bound(t, tag.Output, answers...) // as in the shadow before a takeover
		values := make([]tag.Value, 2)
		if err := c.Read(t.Context(), values); err != nil || !slices.Equal(values, []tag.Value{1, 1}) {
			t.Errorf("%s: got %v, %v", name, values, err)
		}
	}
}

func TestAnOldDeviceIsWrittenOneByOne(t *testing.T) {
	single := []byte{writeCoil, 0, 3, 0xFF, 0}
	c, d := bound(t, tag.Output, []byte{writeCoils + failed, byte(errIllegalFunction)}, single)
	if err := c.Write(t.Context(), 1, []tag.Value{1}); err != nil || !bytes.Equal(d.requests[len(d.requests)-1], single) {
		t.Errorf("%v after %x", err, d.requests)
	}
}

func TestALockedOutputDoesNotBlockItsNeighbour(t *testing.T) {
	locked, second := []byte{writeCoils + failed, 2}, []byte{writeCoils, 0, 1, 0, 1}
	d := &scripted{answers: [][]byte{output(0), locked, locked, second}}
	c := &Client{conn: d, in: bufio.NewReader(&d.out)}
	file := &tagfile.File{Outputs: []tagfile.Entry{{Name: "lamp", Address: tag.BitAt(tag.Output, 0)}, {Name: "brake", Address: tag.BitAt(tag.Output, 1)}}}
	err := errors.Join(c.Bind(t.Context(), file, tag.Output), c.Write(t.Context(), 0, []tag.Value{0, 1}))
	if err == nil || !strings.Contains(err.Error(), `coil 0, where "lamp"`) || !bytes.Equal(d.requests[len(d.requests)-1], append(second, 1, 1)) {
		t.Errorf("%v after %x", err, d.requests)
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add(input(1))
	f.Add([]byte{2 + failed, 2})
	f.Fuzz(func(t *testing.T, answer []byte) {
		c, _ := bound(t, 0, answer, output(0))
		values := make([]tag.Value, 2)
		if err := c.Read(t.Context(), values); err == nil && (len(answer) < 3 || answer[0] != 2 || values[0] != tag.Value(answer[2]&1)) {
			t.Fatalf("%x was read as %v", answer, values)
		}
	})
}
