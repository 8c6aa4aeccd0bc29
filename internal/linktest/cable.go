package linktest

import (
	"net"
	"strings"
	"sync"
	"testing"
)

// Cable lies between a client and a server, and can be cut, stalled and
// plugged into another server.
type Cable struct {
	scheme   string
	listener net.Listener

	mu      sync.Mutex
	server  string // empty while it is cut
	stalled bool
	conns   []net.Conn
}

// NewCable returns a cable to the server at a URL.
func NewCable(t testing.TB, url string) *Cable {
	t.Helper()
	listener, err := net.Listen("tcp", AnyPort)
	if err != nil {
		t.Fatal(err)
	}
	c := &Cable{listener: listener}
	c.scheme, c.server, _ = strings.Cut(url, "://")
	go c.accept()
	t.Cleanup(func() {
		_ = listener.Close()
		c.Cut()
	})
	return c
}

// URL returns the client's end.
func (c *Cable) URL() string { return c.scheme + "://" + c.listener.Addr().String() }

// Cut ends every connection, and each new one at once.
func (c *Cable) Cut() { c.Plug("") }

// Stall keeps connections open, and loses all that is sent.
func (c *Cable) Stall() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stalled = true
}

// Plug ends every connection, and leads new ones to the server at a URL.
func (c *Cable) Plug(url string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, conn := range c.conns {
		_ = conn.Close()
	}
	_, c.server, _ = strings.Cut(url, "://")
	c.stalled, c.conns = false, nil
}

func (c *Cable) accept() {
	for {
		client, err := c.listener.Accept()
		if err != nil {
			return
		}
		if !c.join(client) {
			_ = client.Close()
		}
	}
}

func (c *Cable) join(client net.Conn) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.server == "" {
		return false
	}
	server, err := net.Dial("tcp", c.server)
	if err != nil {
		return false
	}
	c.conns = append(c.conns, client, server)
	go c.carry(server, client)
	go c.carry(client, server)
	return true
}

func (c *Cable) carry(to, from net.Conn) {
	buffer := make([]byte, 1<<16)
	for {
		n, err := from.Read(buffer)
		if err != nil {
			_ = to.Close()
			return
		}
		c.mu.Lock()
		stalled := c.stalled
		c.mu.Unlock()
		if !stalled {
			_, _ = to.Write(buffer[:n]) // the reader of that end sees it fail
		}
	}
}
