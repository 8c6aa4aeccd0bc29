package modbus

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	defaultPort = "502"

	// dialTimeout is the least that a connection may take to be made.
	dialTimeout = 5 * time.Second
)

// Dial connects to the device at modbus://host:port/unit. The port is 502 and
// the unit 1 unless given. Each request may take timeout, or 1 s if that is 0.
func Dial(ctx context.Context, device string, timeout time.Duration) (*Client, error) {
	malformed := fmt.Errorf("not a URL like %s://host:%s/1, whose last part is the unit id from 0 to 255", Scheme, defaultPort)
	u, err := url.Parse(device)
	if err != nil || u.Scheme != Scheme || u.Hostname() == "" || u.RawQuery != "" {
		return nil, malformed
	}
	unit, err := strconv.ParseUint(cmp.Or(strings.Trim(u.Path, "/"), "1"), 10, 8)
	if err != nil {
		return nil, malformed
	}
	dialer := net.Dialer{Timeout: max(timeout, dialTimeout)}
	conn, err := dialer.DialContext(ctx, "tcp", net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), defaultPort)))
	if err != nil {
		return nil, err
	}
	return &Client{conn: conn, in: bufio.NewReader(conn), unit: byte(unit), timeout: cmp.Or(timeout, time.Second)}, nil
}

// Broken reports whether a request has failed in a way that ends the connection.
func (c *Client) Broken() bool { return c.broken }

// Close ends the connection. A request that is still unsent is thrown away:
// when the link came back, it would undo the safe values written since.
func (c *Client) Close() error {
	if tcp, ok := c.conn.(*net.TCPConn); ok && c.broken {
		_ = tcp.SetLinger(0)
	}
	return c.conn.Close()
}
