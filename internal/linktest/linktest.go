// Package linktest sets up what tests of live links need, all on free loopback
// ports: served racks, a cable that can be cut, and other people's servers.
package linktest

import (
	"bufio"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/tag"
)

// AnyPort is the address of a free loopback port.
const AnyPort = "127.0.0.1:0"

// Patience is how long a test waits for what must happen, on however busy a
// machine. It is also the timeout of a link that is not meant to time out.
const Patience = 90 * time.Second

// Schemes lists the protocols.
var Schemes = []string{opcua.Scheme, modbus.Scheme}

// Table parses tags like "start AT %IX0.0".
func Table(t testing.TB, tags ...string) (table tag.Table) {
	t.Helper()
	for _, text := range tags {
		switch parsed, err := tag.Parse(text); {
		case err != nil:
			t.Fatal(err)
		case parsed.Address.Area == tag.Input:
			table.Inputs = append(table.Inputs, parsed)
		default:
			table.Outputs = append(table.Outputs, parsed)
		}
	}
	return table
}

// Server is a server of either protocol.
type Server interface {
	URL() string
	Close() error
}

// Serve serves a rack until the test ends.
func Serve(t testing.TB, scheme string, r *rack.Rack) (s Server) {
	t.Helper()
	var err error
	if scheme == opcua.Scheme {
		s, err = opcua.Listen(AnyPort, r, opcua.ServerOptions{})
	} else {
		s, err = modbus.Listen(AnyPort, r)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// Values returns the values of all of a rack's points.
func Values(r *rack.Rack) (values []tag.Value) {
	readings, _ := r.Snapshot(nil)
	for _, reading := range readings {
		values = append(values, reading.Value)
	}
	return values
}

// Eventually waits until a condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// StartPeer runs another project's server until the test ends, and returns
// the words that follow "ready" on its standard output.
func StartPeer(t testing.TB, cmd *exec.Cmd) []string {
	t.Helper()
	var complaints strings.Builder
	cmd.Stderr = &complaints
	// The peer ends with its standard input, and so with us, however we end.
	_, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if rest, ok := strings.CutPrefix(lines.Text(), "ready "); ok {
			return strings.SplitN(rest, " ", 2)
		}
	}
	t.Fatalf("%s: %v\n%s", cmd, cmd.Wait(), &complaints)
	return nil
}
