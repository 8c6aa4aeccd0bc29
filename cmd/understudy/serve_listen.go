package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/runtime/modbus"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// listenFlags say where serve listens, and whom it lets in.
type listenFlags struct {
	opcua, modbus string
	insecure      bool
	credentials   credentialFlags
	tags          string
}

func (f *listenFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.opcua, "opcua", "", "serve OPC UA at this `host:port`; port 0 takes a free one")
	flags.StringVar(&f.modbus, "modbus", "", "serve Modbus TCP at this `host:port`; port 0 takes a free one")
	flags.BoolVar(&f.insecure, "insecure", false, "let anyone who reaches an address beyond loopback read and write")
	flags.StringVar(&f.tags, "write-tags", "", "write the address table to this tag `file`")
	f.credentials.add(cmd, "let only this user `name` in, by encrypted OPC UA")
}

// check completes the addresses, and refuses to leave the plant open to a
// network by accident.
func (f *listenFlags) check() (err error) {
	if f.opcua == "" && f.modbus == "" {
		if f.opcua = ":4840"; f.credentials.user == "" {
			f.modbus = ":5020"
		}
	}
	var opcuaOpen, modbusOpen bool
	if f.opcua, opcuaOpen, err = listenAddress("--opcua", f.opcua); err != nil {
		return err
	}
	if f.modbus, modbusOpen, err = listenAddress("--modbus", f.modbus); err != nil {
		return err
	}
	switch guarded := f.credentials.user != ""; {
	case f.opcua == "" && (guarded || f.credentials.cert != ""):
		return errors.New("--user and --cert are for --opcua; Modbus has no login and no encryption")
	case f.insecure:
	case modbusOpen:
		return fmt.Errorf("anyone who reaches %s could drive the plant, as Modbus has no login; add --insecure to allow that", f.modbus)
	case opcuaOpen && !guarded:
		return fmt.Errorf("anyone who reaches %s could drive the plant; set a login with --user, or add --insecure to allow that", f.opcua)
	case guarded && f.modbus != "":
		return errors.New("Modbus would be a way around the login of --user; leave --modbus out, or add --insecure") //nolint:staticcheck // a name
	}
	if f.tags != "" {
		return checkOutput(f.tags)
	}
	return nil
}

// listenAddress puts an address with no host on loopback, and reports whether
// it lies beyond. Any name but localhost may.
func listenAddress(flag, given string) (address string, beyond bool, err error) {
	if given == "" {
		return "", false, nil
	}
	host, port, err := net.SplitHostPort(given)
	if _, notPort := strconv.ParseUint(port, 10, 16); err != nil || notPort != nil {
		return "", false, fmt.Errorf("%s takes a host and a port such as 127.0.0.1:4840, not %q", flag, given)
	}
	if host == "" || strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	ip, _ := netip.ParseAddr(host)
	return net.JoinHostPort(host, port), !ip.IsLoopback(), nil
}

// servers are those that were asked for; the other is nil.
type servers struct {
	opcua    *opcua.Server
	identity *opcua.Identity
	modbus   *modbus.Server
}

func (f *listenFlags) open(cmd *cobra.Command, r *rack.Rack) (s servers, err error) {
	var options opcua.ServerOptions
	if options.User, options.Password, err = f.credentials.login(); err != nil {
		return s, err
	}
	if f.opcua != "" {
		if options.Identity, err = f.credentials.identity(cmd, "server"); err != nil {
			return s, err
		}
		s.identity = options.Identity
		if s.opcua, err = opcua.Listen(f.opcua, r, options); err != nil {
			return s, fmt.Errorf("--opcua: %w", err)
		}
	}
	if f.modbus != "" {
		if s.modbus, err = modbus.Listen(f.modbus, r); err != nil {
			s.close()
			return s, fmt.Errorf("--modbus: %w", err)
		}
	}
	return s, nil
}

func (s servers) close() {
	if s.opcua != nil {
		_ = s.opcua.Close()
	}
	if s.modbus != nil {
		_ = s.modbus.Close()
	}
}

// addressTable is what serve prints at its start.
type addressTable struct {
	Name        string      `json:"name"`
	Scan        tag.Seconds `json:"scan"`
	OPCUA       string      `json:"opcua,omitempty"`
	Certificate string      `json:"certificate,omitempty"`
	Modbus      string      `json:"modbus,omitempty"`
	Writable    string      `json:"writable"`
	Inputs      []listedTag `json:"inputs"`
	Outputs     []listedTag `json:"outputs"`
	Gauges      []listedTag `json:"gauges"`
}

// announce prints the address table, after writing it as a tag file if asked to.
func (f *listenFlags) announce(cmd *cobra.Command, s servers, host *rack.Host) error {
	layout := host.Rack.Layout()
	table := addressTable{Name: layout.Name, Scan: tag.Seconds(host.Period), Writable: "outputs"}
	if layout.Writable == tag.Input {
		table.Writable = "inputs"
	}
	file := tagfile.FromTable(f.tags, layout.Tags)
	if s.opcua != nil {
		table.OPCUA, table.Certificate = s.opcua.URL(), opcua.Fingerprint(s.identity.Certificate)
		for _, g := range layout.Gauges {
			file.Others = append(file.Others, tagfile.Entry{Name: g.Name, Type: tagfile.Real})
		}
	}
	point := 0
	for _, entries := range [][]tagfile.Entry{file.Inputs, file.Outputs, file.Others} {
		for i := range entries {
			if s.opcua != nil {
				entries[i].Node = s.opcua.Node(point)
			}
			if s.modbus != nil && !entries[i].Address.IsZero() {
				table.Modbus, entries[i].Register = s.modbus.URL(), s.modbus.Register(point)
			}
			point++
		}
	}
	table.Inputs, table.Outputs, table.Gauges = listTags(file.Inputs), listTags(file.Outputs), listTags(file.Others)
	if file.Others = nil; f.tags != "" {
		if err := atomicfile.Write(f.tags, file.Write); err != nil {
			return err
		}
	}
	return emitLine(cmd, table, table.print)
}

func (t addressTable) print(w io.Writer) {
	fmt.Fprintf(w, "Serving %s, with a scan every %s s.\n", t.Name, t.Scan)
	if t.OPCUA != "" {
		fmt.Fprintf(w, "OPC UA: %s (certificate %s)\n", t.OPCUA, t.Certificate)
	}
	if t.Modbus != "" {
		fmt.Fprintf(w, "Modbus: %s\n", t.Modbus)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.DiscardEmptyColumns)
	row := func(name, address, node, register, access string) {
		if t.OPCUA == "" {
			node = ""
		}
		if t.Modbus == "" {
			register = ""
		}
		fmt.Fprintf(table, "%s\v%s\v%s\v%s\v%s\n", name, address, node, register, access)
	}
	fmt.Fprintln(w)
	row("TAG", "ADDRESS", "OPC UA NODE", "MODBUS", "ACCESS")
	for _, side := range []struct {
		name string
		tags []listedTag
	}{{"inputs", t.Inputs}, {"outputs", t.Outputs}, {"gauges", t.Gauges}} {
		access := "read"
		if side.name == t.Writable {
			access = "read, write"
		}
		for _, l := range side.tags {
			row(l.Name, l.Address, l.Node, l.Modbus, access)
		}
	}
	_ = table.Flush() // the caller's writer keeps the error
}

// emitLine is emit for a command with several results, each on one line of JSON.
func emitLine[Result any](cmd *cobra.Command, result Result, text func(w io.Writer)) error {
	if wantsJSON(cmd) {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(result)
	}
	return emit(cmd, result, text)
}
