package wire

import (
	"context"
	"crypto/x509"
	"fmt"
	"net"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uacp"
)

// Dialer opens the client's end of a channel.
type Dialer struct {
	// Server is the certificate that the server must hold the key of. With
	// nil the channel has no security, and Mode and Local are not used.
	Server *x509.Certificate
	Mode   ua.MessageSecurityMode
	Local  Identity

	Timeout  time.Duration // for each answer
	Lifetime time.Duration // asked for each set of keys
}

// Client is the client's end of a channel. It makes one call at a time.
type Client struct {
	*Channel
	dialer  Dialer
	request uint32
	renewAt time.Time

	// Session is the authentication token that is sent with each call.
	Session *ua.NodeID
}

// Dial connects to address and opens a channel to the endpoint there.
func (d Dialer) Dial(ctx context.Context, address, endpoint string) (*Client, error) {
	conn, err := (&net.Dialer{Timeout: d.Timeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	c := &Client{Channel: newChannel(conn, d.Local), dialer: d}
	c.eager = true
	if err := c.within(ctx, func() error { return c.greet(endpoint) }); err != nil {
		_ = conn.Close()
		return nil, err
	}
	return c, nil
}

// SetTimeout changes how long the client waits for each answer.
func (c *Client) SetTimeout(timeout time.Duration) { c.dialer.Timeout = timeout }

// within runs an exchange under the timeout. If ctx ends first, so does the
// connection.
func (c *Client) within(ctx context.Context, exchange func() error) error {
	if err := c.conn.SetDeadline(time.Now().Add(c.dialer.Timeout)); err != nil {
		return err
	}
	stop := context.AfterFunc(ctx, func() { _ = c.Abort() })
	err := exchange()
	if !stop() {
		return ctx.Err()
	}
	return err
}

func (c *Client) greet(endpoint string) error {
	hello := &uacp.Hello{ReceiveBufSize: maxChunk, SendBufSize: maxChunk, MaxMessageSize: maxMessage, EndpointURL: endpoint}
	if err := c.writeFrame(kindHello, hello); err != nil {
		return err
	}
	frame, err := c.readFrame()
	if err != nil {
		return err
	}
	var ack uacp.Acknowledge
	if _, err := ack.Decode(frame[frameHeader:]); err != nil || string(frame[:3]) != kindAck {
		return ua.StatusBadTCPMessageTypeInvalid
	}
	if err := c.agree(ack.ReceiveBufSize, ack.MaxMessageSize, ack.MaxChunkCount); err != nil {
		return err
	}
	if c.dialer.Server == nil {
		c.dialer.Mode = ua.MessageSecurityModeNone
	} else if err := c.secureWith(c.dialer.Server); err != nil {
		return err
	}
	return c.openChannel(ua.SecurityTokenRequestTypeIssue)
}

func (c *Client) openChannel(kind ua.SecurityTokenRequestType) error {
	request := &ua.OpenSecureChannelRequest{
		RequestType:       kind,
		SecurityMode:      c.dialer.Mode,
		RequestedLifetime: milliseconds(c.dialer.Lifetime),
	}
	if c.asymmetric != nil {
		request.ClientNonce = Nonce()
	}
	response, err := exchange[*ua.OpenSecureChannelResponse](c, kindOpen, request)
	if err != nil {
		return err
	}
	c.id, c.mode = response.SecurityToken.ChannelID, c.dialer.Mode
	t, err := c.newToken(response.SecurityToken.TokenID, request.ClientNonce, response.ServerNonce)
	if err != nil {
		return err
	}
	c.install(t, kind == ua.SecurityTokenRequestTypeIssue)
	c.renewAt = time.Now().Add(time.Duration(response.SecurityToken.RevisedLifetime) * time.Millisecond * 3 / 4)
	return nil
}

// Call sends a request and returns the response, which must be an R. It
// renews the channel's keys first when they are due.
func Call[R ua.Response](ctx context.Context, c *Client, request ua.Request) (response R, err error) {
	err = c.within(ctx, func() (err error) {
		if time.Now().After(c.renewAt) {
			if err := c.openChannel(ua.SecurityTokenRequestTypeRenew); err != nil {
				return err
			}
		}
		response, err = exchange[R](c, kindMessage, request)
		return err
	})
	return response, err
}

func exchange[R ua.Response](c *Client, kind string, request ua.Request) (none R, err error) {
	c.request++
	header := &ua.RequestHeader{Timestamp: time.Now(), RequestHandle: c.request, TimeoutHint: milliseconds(c.dialer.Timeout)}
	if kind == kindMessage {
		header.AuthenticationToken = c.Session
	}
	request.SetHeader(header)
	if err := c.send(kind, c.request, request); err != nil {
		return none, err
	}
	// Whatever certificate the answer names, it is checked against the one
	// that was dialled.
	m, err := c.receive(func(asymmetricHeader) error { return nil })
	switch {
	case err != nil:
		return none, err
	case m.request != c.request:
		return none, ua.StatusBadUnknownResponse
	case m.aborted:
		return none, decodeRefusal(m.body)
	}
	message, err := decodeMessage(m.body, c.memo)
	if err != nil {
		return none, err
	}
	if r, ok := message.(ua.Response); ok && r.Header().ServiceResult&ua.StatusBad != 0 {
		return none, r.Header().ServiceResult
	}
	response, ok := message.(R)
	if !ok {
		return none, fmt.Errorf("the server answered a %T with a %T", request, message)
	}
	return response, nil
}

// Close says goodbye, without waiting, and ends the connection.
func (c *Client) Close() error {
	_ = c.conn.SetDeadline(time.Now().Add(10 * time.Millisecond))
	_ = c.send(kindClose, c.request+1, &ua.CloseSecureChannelRequest{})
	return c.conn.Close()
}

// Abort ends the connection, and throws away a request that is still unsent:
// when the link came back, it would undo what has been written since.
func (c *Client) Abort() error {
	if tcp, ok := c.conn.(*net.TCPConn); ok {
		_ = tcp.SetLinger(0)
	}
	return c.conn.Close()
}
