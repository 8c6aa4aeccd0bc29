package wire

import (
	"bufio"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"io"
	"math"
	"net"
	"sync"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uapolicy"
)

// Policy is the one security policy that is spoken besides None.
const Policy = ua.SecurityPolicyURIBasic256Sha256

// NonceLength is the length of the nonces of channels and sessions.
const NonceLength = 32

// Nonce returns fresh random bytes.
func Nonce() []byte {
	nonce := make([]byte, NonceLength)
	_, _ = rand.Read(nonce) // it never fails
	return nonce
}

// Identity is an application's certificate and its private key.
type Identity struct {
	Certificate *x509.Certificate
	Key         *rsa.PrivateKey
}

// Channel is what the two ends of a secure channel have in common. One
// goroutine may receive while others send.
type Channel struct {
	conn net.Conn
	in   *bufio.Reader

	// These are fixed once the channel is open.
	id         uint32
	mode       ua.MessageSecurityMode
	local      Identity
	peer       *x509.Certificate
	asymmetric *uapolicy.EncryptionAlgorithm // nil without security
	chunkSize  int                           // the most that the peer takes in a chunk,
	peerLimit  int                           // and in a message

	received uint32 // the last sequence number
	heard    bool
	memo     memo

	mu      sync.Mutex // guards what follows, and writing
	current token      // the oldest that the peer may use
	newest  token      // the last that was issued
	eager   bool       // send with the newest, as a client does; a server waits
	sent    uint32
	scratch []byte
}

// token is a set of symmetric keys, which the client renews now and then.
type token struct {
	id uint32
	protection
}

// asymmetricHeader stands before the messages that open a channel.
type asymmetricHeader struct {
	Policy     string
	Sender     []byte
	Thumbprint []byte
}

func newChannel(conn net.Conn, local Identity) *Channel {
	return &Channel{conn: conn, in: bufio.NewReader(conn), local: local, memo: newMemo()}
}

// Mode returns the channel's level of security.
func (c *Channel) Mode() ua.MessageSecurityMode { return c.mode }

// Peer returns the certificate whose key the other end has proved to hold,
// or nil if the channel has no security.
func (c *Channel) Peer() *x509.Certificate { return c.peer }

// Keys signs and encrypts with the two ends' RSA keys. It is nil if the
// channel has no security.
func (c *Channel) Keys() *uapolicy.EncryptionAlgorithm { return c.asymmetric }

// Leaf returns the first certificate of a chain as OPC UA sends it.
func Leaf(chain []byte) (*x509.Certificate, error) {
	certificates, err := x509.ParseCertificates(chain)
	if err != nil || len(certificates) == 0 {
		return nil, ua.StatusBadCertificateInvalid
	}
	return certificates[0], nil
}

func (c *Channel) secureWith(peer *x509.Certificate) (err error) {
	key, ok := peer.PublicKey.(*rsa.PublicKey)
	if !ok {
		return ua.StatusBadCertificateInvalid
	}
	c.peer = peer
	c.asymmetric, err = uapolicy.Asymmetric(Policy, c.local.Key, key)
	return err
}

// agree takes the limits that the peer stated in the handshake.
func (c *Channel) agree(chunkSize, messageSize, chunks uint32) error {
	if chunkSize < minChunk {
		return ua.StatusBadTCPNotEnoughResources
	}
	c.chunkSize = int(min(chunkSize, maxChunk))
	limit := uint64(maxMessage)
	if messageSize > 0 {
		limit = min(limit, uint64(messageSize))
	}
	if chunks > 0 {
		limit = min(limit, uint64(chunks)*uint64(c.chunkBody()))
	}
	c.peerLimit = int(limit)
	return nil
}

// chunkBody leaves room in a chunk for headers, padding and signature.
func (c *Channel) chunkBody() int { return c.chunkSize - 96 }

func (c *Channel) newToken(id uint32, localNonce, peerNonce []byte) (t token, err error) {
	t.id = id
	if c.asymmetric == nil {
		return t, nil
	}
	if len(peerNonce) != NonceLength {
		return t, ua.StatusBadNonceInvalid
	}
	t.encrypt = c.mode == ua.MessageSecurityModeSignAndEncrypt
	t.keys, err = uapolicy.Symmetric(Policy, localNonce, peerNonce)
	return t, err
}

// install makes t the newest token. A client that renews has the one before,
// and may send with it until t arrives, even if it has not used it yet.
func (c *Channel) install(t token, first bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.current, c.newest = c.newest, t; first {
		c.current = t
	}
}

// send writes a message in as many chunks as it takes. If it is too large
// for the peer, nothing is written and the channel stays usable.
func (c *Channel) send(kind string, request uint32, message any) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	body, err := encodeMessage(c.scratch, message)
	if c.scratch = body; err != nil {
		return err
	}
	if len(body) > c.peerLimit {
		return ua.StatusBadEncodingLimitsExceeded
	}
	for len(body) > 0 {
		n := min(len(body), c.chunkBody())
		e := encoder{b: append(make([]byte, 0, n+128), kind...)}
		e.b = append(e.b, chunkMore, 0, 0, 0, 0)
		if n == len(body) {
			e.b[3] = chunkFinal
		}
		e.uint32(c.id)
		protect := c.securityHeader(&e, kind)
		header := len(e.b)
		c.sent++
		e.uint32(c.sent)
		e.uint32(request)
		chunk, err := protect.seal(append(e.b, body[:n]...), header)
		if err != nil {
			return err
		}
		if _, err := c.conn.Write(chunk); err != nil {
			return err
		}
		body = body[n:]
	}
	return nil
}

func (c *Channel) securityHeader(e *encoder, kind string) protection {
	switch {
	case kind != kindOpen:
		t := c.current
		if c.eager {
			t = c.newest
		}
		e.uint32(t.id)
		return t.protection
	case c.asymmetric == nil:
		e.put(asymmetricHeader{Policy: ua.SecurityPolicyURINone})
	default:
		e.put(asymmetricHeader{Policy, c.local.Certificate.Raw, uapolicy.Thumbprint(c.peer.Raw)})
	}
	return protection{c.asymmetric, true}
}

// envelope is a whole message, not yet decoded.
type envelope struct {
	kind    string
	request uint32
	body    []byte
	aborted bool // the sender gave up, and body says why
}

// receive joins the chunks of the next message. The function opening sees the
// header of each chunk that opens or renews the channel.
func (c *Channel) receive(opening func(asymmetricHeader) error) (envelope, error) {
	var m envelope
	for {
		frame, err := c.readFrame()
		if err != nil {
			return m, err
		}
		kind, chunkType := string(frame[:3]), frame[3]
		request, body, err := c.unseal(frame, opening)
		switch {
		case err != nil:
			return m, err
		case m.kind != "" && (kind != m.kind || request != m.request):
			return m, ua.StatusBadSequenceNumberInvalid
		case len(m.body)+len(body) > maxMessage:
			return m, ua.StatusBadTCPMessageTooLarge
		case chunkType == chunkAbort:
			return envelope{kind, request, body, true}, nil
		case m.kind == "":
			m = envelope{kind: kind, request: request, body: body}
		default:
			m.body = append(m.body, body...)
		}
		if chunkType == chunkFinal {
			return m, nil
		}
	}
}

func (c *Channel) unseal(frame []byte, opening func(asymmetricHeader) error) (request uint32, body []byte, err error) {
	d := decoder{b: frame[frameHeader:]}
	channel := d.uint32()
	var protect protection
	switch string(frame[:3]) {
	case kindOpen:
		var header asymmetricHeader
		d.get(&header)
		err = opening(header)
		protect = protection{c.asymmetric, true}
	case kindMessage:
		protect, err = c.tokenFor(channel, d.uint32())
	case kindClose:
		err = io.EOF
	default:
		err = ua.StatusBadTCPMessageTypeInvalid
	}
	if err != nil {
		return 0, nil, err
	}
	if d.b, err = protect.open(frame, len(frame)-len(d.b)); err != nil {
		return 0, nil, err
	}
	sequence, request := d.uint32(), d.uint32()
	// Only a signed channel can tell a replayed chunk, so only there must the
	// numbers run on. They may wrap within 1024 of either end of their range.
	wraps := c.received > math.MaxUint32-1024 && sequence < 1024
	if c.asymmetric != nil && c.heard && sequence != c.received+1 && !wraps {
		return 0, nil, ua.StatusBadSequenceNumberInvalid
	}
	c.received, c.heard = sequence, true
	return request, d.b, d.err
}

// tokenFor returns the keys that a chunk names. Once the peer has used the
// newer of two tokens, the older is dropped.
func (c *Channel) tokenFor(channel, id uint32) (protection, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.mode == ua.MessageSecurityModeInvalid || channel != c.id:
		return protection{}, ua.StatusBadSecureChannelIDInvalid
	case id == c.newest.id:
		c.current = c.newest
	case id != c.current.id:
		return protection{}, ua.StatusBadSecureChannelTokenUnknown
	}
	return c.current.protection, nil
}

func milliseconds(d time.Duration) uint32 { return uint32(d.Milliseconds()) }
