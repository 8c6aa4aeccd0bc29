package opcua

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/binary"
	"slices"
	"time"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
)

const (
	maxSessions = 8 // on a connection

	// loginDelay follows each wrong password, to slow down guessing.
	loginDelay = 250 * time.Millisecond
)

// session is a client's login and all that it has set up.
type session struct {
	*connection
	token  key
	nonce  []byte
	active bool

	continuations map[string]continuation
	subscriptions map[uint32]*subscription
	waiting       []waitingPublish
	items         int
}

func (c *connection) createSession(request *ua.CreateSessionRequest) (ua.Response, ua.StatusCode) {
	switch {
	case !c.server.admits(c.channel.Mode()):
		return nil, ua.StatusBadSecurityPolicyRejected
	case len(c.sessions) == maxSessions:
		return nil, ua.StatusBadTooManySessions
	}
	var signature ua.SignatureData
	if keys := c.channel.Keys(); keys != nil {
		if !bytes.HasPrefix(request.ClientCertificate, c.channel.Peer().Raw) {
			return nil, ua.StatusBadCertificateInvalid
		}
		if len(request.ClientNonce) < wire.NonceLength {
			return nil, ua.StatusBadNonceInvalid
		}
		signed, err := keys.Signature(slices.Concat(c.channel.Peer().Raw, request.ClientNonce))
		if err != nil {
			return nil, ua.StatusBadInternalError
		}
		signature = ua.SignatureData{Algorithm: keys.SignatureURI(), Signature: signed}
	}
	token := ua.NewByteStringNodeID(0, wire.Nonce())
	s := &session{
		connection: c, token: keyOf(token), nonce: wire.Nonce(),
		continuations: map[string]continuation{}, subscriptions: map[uint32]*subscription{},
	}
	c.sessions[s.token] = s
	return &ua.CreateSessionResponse{
		SessionID:             ua.NewNumericNodeID(ourIndex, 1<<31|c.newID()),
		AuthenticationToken:   token,
		RevisedSessionTimeout: inMilliseconds(revise(request.RequestedSessionTimeout, 10*time.Second, time.Hour)),
		ServerNonce:           s.nonce,
		ServerCertificate:     c.server.options.Identity.raw(),
		ServerEndpoints:       c.server.endpoints(c.url(request.EndpointURL)),
		ServerSignature:       &signature,
	}, ua.StatusOK
}

func (s *session) activate(request *ua.ActivateSessionRequest) (ua.Response, ua.StatusCode) {
	if keys := s.channel.Keys(); keys != nil {
		if keys.VerifySignature(slices.Concat(s.server.options.Identity.raw(), s.nonce), request.ClientSignature.Signature) != nil {
			return nil, ua.StatusBadApplicationSignatureInvalid
		}
	}
	if status := s.checkLogin(request.UserIdentityToken); status != ua.StatusOK {
		return nil, status
	}
	s.active, s.nonce = true, wire.Nonce()
	return &ua.ActivateSessionResponse{ServerNonce: s.nonce}, ua.StatusOK
}

func (s *session) checkLogin(token *ua.ExtensionObject) ua.StatusCode {
	want := s.server.options
	_, anonymous := token.Value.(*ua.AnonymousIdentityToken)
	if want.User == "" && (anonymous || token.EncodingMask == ua.ExtensionObjectEmpty) {
		return ua.StatusOK
	}
	login, named := token.Value.(*ua.UserNameIdentityToken)
	if want.User == "" || !named {
		return ua.StatusBadIdentityTokenRejected
	}
	secret, err := s.channel.Keys().Decrypt(login.Password)
	if !same([]byte(login.UserName), []byte(want.User)) || err != nil || !same(secret, passwordSecret(want.Password, s.nonce)) {
		time.Sleep(loginDelay)
		return ua.StatusBadUserAccessDenied
	}
	return ua.StatusOK
}

// passwordSecret is what a client encrypts. The server's nonce keeps it from
// being of use twice.
func passwordSecret(password string, nonce []byte) []byte {
	return slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(len(password)+len(nonce))), []byte(password), nonce)
}

// same compares secrets in a time that does not depend on where they differ.
func same(a, b []byte) bool {
	x, y := sha256.Sum256(a), sha256.Sum256(b)
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}

func (s *session) close() {
	s.refuseWaiting(ua.StatusBadSessionClosed)
	for _, sub := range s.subscriptions {
		sub.close()
	}
	delete(s.sessions, s.token)
}

// revise returns the milliseconds that a client asked for, within limits.
func revise(asked float64, least, most time.Duration) time.Duration {
	if asked > inMilliseconds(least) { // and so not NaN
		return time.Duration(min(asked, inMilliseconds(most)) * float64(time.Millisecond))
	}
	return least
}

func inMilliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
