package modbus

import (
	"io"
	"log"
	"net"
	"time"

	"github.com/simonvetter/modbus"

	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/runtime/tagfile"
)

const (
	maxClients = 256

	// never is how long a client may be idle. TCP's keep-alive finds the dead.
	never = 100 * 365 * 24 * time.Hour

	// benchOffset is added to the number of an input that clients may write,
	// which then lies among the coils or holding registers.
	benchOffset = 10_000
)

// Server serves a rack to any unit id.
type Server struct {
	inner   *modbus.ModbusServer
	address string
	handler *handler
}

// Listen starts a server at a TCP address, in which port 0 means any free one.
func Listen(address string, r *rack.Rack) (*Server, error) {
	h, err := newHandler(r)
	if err != nil {
		return nil, err
	}
	// The library does not tell which port it got, so one is found for it.
	// Another process may take that in between.
	const attempts = 5
	for range attempts {
		var probe net.Listener
		if probe, err = net.Listen("tcp", address); err != nil {
			break
		}
		s := &Server{address: probe.Addr().String(), handler: h}
		_ = probe.Close()
		s.inner, err = modbus.NewServer(&modbus.ServerConfiguration{
			URL: "tcp://" + s.address, Timeout: never, MaxClients: maxClients, Logger: log.New(io.Discard, "", 0),
		}, h)
		if err == nil {
			err = s.inner.Start()
		}
		if err == nil {
			return s, nil
		}
	}
	return nil, err
}

// URL returns where clients reach the server.
func (s *Server) URL() string { return Scheme + "://" + s.address }

// Register returns where the server has a tag, given its point in the rack.
// For one that clients may write, it is the place to write to.
func (s *Server) Register(point int) tagfile.Register { return s.handler.homes[point] }

// Close ends every connection.
func (s *Server) Close() error { return s.inner.Stop() }
