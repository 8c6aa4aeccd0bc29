package opcua

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"time"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
)

// Scheme starts the URL of a server.
const Scheme = "opc.tcp"

const (
	defaultPort = "4840"

	// setupTimeout is the least that a server gets for each step of a login or
	// a browse. A PLC takes seconds over an RSA signature.
	setupTimeout = 10 * time.Second

	sessionTimeout = time.Minute
)

// ErrNeedsTrust says that a server can be used only with [ClientOptions.Trust].
var ErrNeedsTrust = errors.New("the server's certificate must be checked")

// ClientOptions says how to reach a server. With the zero value, a client is
// anonymous and has no encryption.
type ClientOptions struct {
	// With Trust, the client uses Basic256Sha256 and needs an Identity. It
	// never falls back to less.
	Trust    *Trust
	Identity *Identity

	// A password is sent only to a server that Trust has accepted.
	User, Password string

	// Timeout is how long a read or a write may take. The default is 1 s.
	Timeout time.Duration

	keyLifetime time.Duration // tests shorten it
}

// Dial connects to a server and logs in.
func Dial(ctx context.Context, endpoint string, options ClientOptions) (*Client, error) {
	u, err := url.Parse(endpoint)
	switch {
	case err != nil || u.Scheme != Scheme || u.Hostname() == "":
		return nil, fmt.Errorf("not a URL like %s://host:%s", Scheme, defaultPort)
	case options.Trust != nil && options.Identity == nil:
		return nil, errors.New("a client that encrypts needs a certificate of its own")
	}
	options.Timeout = cmp.Or(options.Timeout, time.Second)
	address := net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), defaultPort))
	dialer := wire.Dialer{Timeout: max(options.Timeout, setupTimeout), Lifetime: cmp.Or(options.keyLifetime, time.Hour)}
	channel, err := dialer.Dial(ctx, address, endpoint)
	if err != nil {
		return nil, err
	}
	offer, err := chooseEndpoint(ctx, channel, endpoint, options)
	if err == nil && options.Trust != nil {
		dialer.Mode, dialer.Local = offer.SecurityMode, options.Identity.wire()
		dialer.Server, err = options.Trust.check(offer.ServerCertificate, u.Hostname())
	}
	if err != nil || options.Trust != nil {
		_ = channel.Close()
	}
	if err == nil && options.Trust != nil {
		if channel, err = dialer.Dial(ctx, address, endpoint); err != nil {
			err = fmt.Errorf("no secure channel; the server may have to trust our certificate, %s, first: %w", Fingerprint(options.Identity.Certificate), err)
		}
	}
	if err != nil {
		return nil, err
	}

	c := &Client{channel: channel, timeout: options.Timeout}
	if err = c.login(ctx, endpoint, offer, options); err == nil {
		err = c.survey(ctx)
	}
	if err != nil {
		_ = c.Close()
		return nil, err
	}
	return c, nil
}

// chooseEndpoint asks the server for its ways in, and picks the one that the
// options call for.
func chooseEndpoint(ctx context.Context, channel *wire.Client, endpoint string, options ClientOptions) (*ua.EndpointDescription, error) {
	response, err := wire.Call[*ua.GetEndpointsResponse](ctx, channel, &ua.GetEndpointsRequest{EndpointURL: endpoint})
	if err != nil {
		return nil, err
	}
	find := func(policy string, mode ua.MessageSecurityMode) *ua.EndpointDescription {
		for _, e := range response.Endpoints {
			if e.SecurityPolicyURI == policy && e.SecurityMode == mode {
				return e
			}
		}
		return nil
	}
	plain := find(ua.SecurityPolicyURINone, ua.MessageSecurityModeNone)
	secure := find(wire.Policy, ua.MessageSecurityModeSignAndEncrypt)
	switch {
	case options.Trust == nil && options.User == "" && plain != nil:
		return plain, nil
	case secure == nil:
		return nil, errors.New("the server does not offer Basic256Sha256 with signing and encryption; enable it there")
	case options.Trust != nil:
		return secure, nil
	}
	certificate, err := wire.Leaf(secure.ServerCertificate)
	if err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%w; it presents %s", ErrNeedsTrust, Fingerprint(certificate))
}

func (c *Client) login(ctx context.Context, endpoint string, offer *ua.EndpointDescription, options ClientOptions) error {
	create := &ua.CreateSessionRequest{
		ClientDescription: &ua.ApplicationDescription{
			ApplicationURI: options.Identity.uri(), ProductURI: Namespace,
			ApplicationName: ua.NewLocalizedText(productName), ApplicationType: ua.ApplicationTypeClient,
		},
		EndpointURL: endpoint, SessionName: productName,
		ClientNonce: wire.Nonce(), ClientCertificate: options.Identity.raw(),
		RequestedSessionTimeout: inMilliseconds(sessionTimeout),
	}
	session, err := wire.Call[*ua.CreateSessionResponse](ctx, c.channel, create)
	if err != nil {
		return fmt.Errorf("the server gives no session: %w", err)
	}
	c.channel.Session = session.AuthenticationToken

	activate := &ua.ActivateSessionRequest{}
	if keys := c.channel.Keys(); keys != nil {
		server := c.channel.Peer().Raw
		if !bytes.HasPrefix(session.ServerCertificate, server) || len(session.ServerNonce) < wire.NonceLength ||
			keys.VerifySignature(slices.Concat(create.ClientCertificate, create.ClientNonce), session.ServerSignature.Signature) != nil {
			return errors.New("the server's signature of the session is wrong")
		}
		signature, err := keys.Signature(slices.Concat(server, session.ServerNonce))
		if err != nil {
			return err
		}
		activate.ClientSignature = &ua.SignatureData{Algorithm: keys.SignatureURI(), Signature: signature}
	}
	if activate.UserIdentityToken, err = c.userToken(offer, options, session.ServerNonce); err != nil {
		return err
	}
	if _, err := wire.Call[*ua.ActivateSessionResponse](ctx, c.channel, activate); err != nil {
		return fmt.Errorf("the server refuses the login: %w", err)
	}
	return nil
}

// userToken picks among the server's ways to log in. The channel encrypts a
// password already, so one that asks for no second layer will do.
func (c *Client) userToken(offer *ua.EndpointDescription, options ClientOptions, nonce []byte) (*ua.ExtensionObject, error) {
	for _, policy := range offer.UserIdentityTokens {
		if options.User == "" && policy.TokenType == ua.UserTokenTypeAnonymous {
			return ua.NewExtensionObject(&ua.AnonymousIdentityToken{PolicyID: policy.PolicyID}), nil
		}
		if options.User == "" || policy.TokenType != ua.UserTokenTypeUserName {
			continue
		}
		token := &ua.UserNameIdentityToken{PolicyID: policy.PolicyID, UserName: options.User, Password: []byte(options.Password)}
		switch policy.SecurityPolicyURI {
		case ua.SecurityPolicyURINone:
			return ua.NewExtensionObject(token), nil
		case "", wire.Policy, ua.SecurityPolicyURIBasic256, ua.SecurityPolicyURIAes128Sha256RsaOaep: // all RSA-OAEP
			var err error
			token.EncryptionAlgorithm = c.channel.Keys().EncryptionURI()
			token.Password, err = c.channel.Keys().Encrypt(passwordSecret(options.Password, nonce))
			return ua.NewExtensionObject(token), err
		}
	}
	if options.User == "" {
		return nil, errors.New("the server takes no anonymous client; give a user name")
	}
	return nil, errors.New("the server takes no user name and password")
}
