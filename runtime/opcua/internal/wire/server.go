package wire

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"net"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uacp"
	"github.com/gopcua/opcua/uapolicy"
)

// How long a server waits for a client.
const (
	patience    = 30 * time.Second // to open its channel, or to take an answer
	maxLifetime = time.Hour        // to renew its keys
)

// Server is the server's end of a channel.
type Server struct{ *Channel }

// Accept answers a client's hello. The channel opens during the first Next.
// Without a certificate in local, only a channel with no security can open.
func Accept(conn net.Conn, local Identity) (*Server, error) {
	s := &Server{newChannel(conn, local)}
	if err := conn.SetDeadline(time.Now().Add(patience)); err != nil {
		return nil, err
	}
	return s, s.refuse(s.greet())
}

func (s *Server) greet() error {
	frame, err := s.readFrame()
	if err != nil {
		return err
	}
	var hello uacp.Hello
	if _, err := hello.Decode(frame[frameHeader:]); err != nil || string(frame[:3]) != kindHello {
		return ua.StatusBadTCPMessageTypeInvalid
	}
	if err := s.agree(hello.ReceiveBufSize, hello.MaxMessageSize, hello.MaxChunkCount); err != nil {
		return err
	}
	return s.writeFrame(kindAck, &uacp.Acknowledge{
		ReceiveBufSize: min(hello.SendBufSize, maxChunk),
		SendBufSize:    uint32(s.chunkSize),
		MaxMessageSize: maxMessage,
	})
}

// refuse tells the client the status that ends its connection, if err is one.
func (s *Server) refuse(err error) error {
	if status, ok := errors.AsType[ua.StatusCode](err); ok {
		s.mu.Lock()
		defer s.mu.Unlock()
		_ = s.writeFrame(kindError, refusal{Status: status})
	}
	return err
}

// Request is a call that awaits its answer.
type Request struct {
	ua.Request
	id uint32
}

// Next returns the next call. It opens and renews the channel on the way, and
// itself answers what cannot be decoded. An error ends the connection.
func (s *Server) Next() (Request, error) {
	for {
		m, err := s.receive(s.checkSender)
		if err != nil {
			return Request{}, s.refuse(err)
		}
		if m.aborted {
			continue
		}
		message, err := decodeMessage(m.body, s.memo)
		request, _ := message.(ua.Request)
		call := Request{request, m.request}
		open, opens := message.(*ua.OpenSecureChannelRequest)
		switch {
		case opens != (m.kind == kindOpen) || opens && err != nil:
			err = ua.StatusBadDecodingError
		case opens:
			err = s.openChannel(call, open)
		case request == nil:
			err = s.Fail(call, ua.StatusBadServiceUnsupported)
		case err != nil:
			err = s.Fail(call, ua.StatusBadDecodingError)
		default:
			return call, nil
		}
		if err != nil {
			return Request{}, s.refuse(err)
		}
	}
}

// checkSender takes the client's certificate from its first chunk. A renewal
// is checked against that one, whatever it names.
func (s *Server) checkSender(header asymmetricHeader) error {
	switch {
	case s.heard || header.Policy == ua.SecurityPolicyURINone:
		return nil
	case header.Policy != Policy || s.local.Certificate == nil:
		return ua.StatusBadSecurityPolicyRejected
	case !bytes.Equal(header.Thumbprint, uapolicy.Thumbprint(s.local.Certificate.Raw)):
		return ua.StatusBadCertificateInvalid
	}
	peer, err := Leaf(header.Sender)
	if err != nil || s.secureWith(peer) != nil {
		return ua.StatusBadCertificateInvalid
	}
	return nil
}

func (s *Server) openChannel(call Request, request *ua.OpenSecureChannelRequest) error {
	mode, first := request.SecurityMode, s.mode == ua.MessageSecurityModeInvalid
	signs := mode == ua.MessageSecurityModeSign || mode == ua.MessageSecurityModeSignAndEncrypt
	switch {
	case first != (request.RequestType == ua.SecurityTokenRequestTypeIssue):
		return ua.StatusBadRequestTypeInvalid
	case signs != (s.asymmetric != nil), !signs && mode != ua.MessageSecurityModeNone, !first && mode != s.mode:
		return ua.StatusBadSecurityModeRejected
	case first:
		s.id, s.mode = rand.Uint32()|1, mode
	}
	var nonce []byte
	if signs {
		nonce = Nonce()
	}
	t, err := s.newToken(s.newest.id+1, nonce, request.ClientNonce)
	if err != nil {
		return err
	}
	s.install(t, first)
	lifetime := time.Duration(request.RequestedLifetime) * time.Millisecond
	if lifetime == 0 || lifetime > maxLifetime {
		lifetime = maxLifetime
	}
	if err := s.conn.SetReadDeadline(time.Now().Add(lifetime*5/4 + patience)); err != nil {
		return err
	}
	return s.answer(kindOpen, call, ua.StatusOK, &ua.OpenSecureChannelResponse{
		SecurityToken: &ua.ChannelSecurityToken{ChannelID: s.id, TokenID: t.id, CreatedAt: time.Now(), RevisedLifetime: milliseconds(lifetime)},
		ServerNonce:   nonce,
	})
}

// Reply answers a call, and fills in the response's header.
func (s *Server) Reply(call Request, response ua.Response) error {
	err := s.answer(kindMessage, call, ua.StatusOK, response)
	if errors.Is(err, ua.StatusBadEncodingLimitsExceeded) {
		return s.Fail(call, ua.StatusBadResponseTooLarge)
	}
	return err
}

// Fail answers a call with a fault.
func (s *Server) Fail(call Request, status ua.StatusCode) error {
	return s.answer(kindMessage, call, status, &ua.ServiceFault{})
}

func (s *Server) answer(kind string, call Request, status ua.StatusCode, response ua.Response) error {
	header := &ua.ResponseHeader{Timestamp: time.Now(), ServiceResult: status}
	if call.Request != nil && call.Header() != nil {
		header.RequestHandle = call.Header().RequestHandle
	}
	response.SetHeader(header)
	if err := s.conn.SetWriteDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	return s.send(kind, call.id, response)
}
