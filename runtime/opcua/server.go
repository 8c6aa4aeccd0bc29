package opcua

import (
	"context"
	"errors"
	"net"
	"strconv"
	"sync"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uapolicy"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
	"github.com/understudy-plc/understudy/runtime/rack"
)

const maxConnections = 256

// ServerOptions secures a server. With the zero value it has no encryption
// and lets anyone in.
type ServerOptions struct {
	// Identity lets the server offer Basic256Sha256.
	Identity *Identity

	// With a User, only that user gets in, and only over an encrypted channel.
	// Without one, only anonymous clients do: a login that cannot be checked
	// is refused.
	User, Password string
}

// Server serves a rack. A session lasts as long as its connection.
type Server struct {
	rack     *rack.Rack
	space    space
	points   []string // their string node ids
	options  ServerOptions
	listener net.Listener

	stop    context.CancelFunc
	running sync.WaitGroup
}

// Listen starts a server at a TCP address, in which port 0 means any free one.
func Listen(address string, r *rack.Rack, options ServerOptions) (*Server, error) {
	if options.User != "" && (options.Identity == nil || options.Password == "") {
		return nil, errors.New("a server with a user needs a password and a certificate")
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{rack: r, options: options, listener: listener, stop: stop}
	s.space, s.points = newSpace(r.Layout(), options.Identity.uri(), time.Now())
	s.running.Go(func() { s.accept(ctx) })
	return s, nil
}

// URL returns where clients reach the server.
func (s *Server) URL() string { return endpointURL(s.listener.Addr()) }

// Node returns the id of a point of the rack, as a tag file spells it.
func (s *Server) Node(point int) string { return "nsu=" + Namespace + ";s=" + s.points[point] }

func endpointURL(a net.Addr) string { return Scheme + "://" + a.String() }

// Close ends every connection, and waits until they have ended.
func (s *Server) Close() error {
	s.stop()
	err := s.listener.Close()
	s.running.Wait()
	return err
}

func (s *Server) accept(ctx context.Context) {
	places := make(chan struct{}, maxConnections)
	for ctx.Err() == nil {
		conn, err := s.listener.Accept()
		if err != nil {
			time.Sleep(10 * time.Millisecond) // closed, or out of descriptors for now
			continue
		}
		select {
		case places <- struct{}{}:
			s.running.Go(func() {
				defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
				s.serve(conn)
				<-places
			})
		default:
			_ = conn.Close()
		}
	}
}

// endpoints describes the ways in, under the URL by which the client came.
func (s *Server) endpoints(url string) (endpoints []*ua.EndpointDescription) {
	login := &ua.UserTokenPolicy{PolicyID: "anonymous", TokenType: ua.UserTokenTypeAnonymous}
	if s.options.User != "" {
		login = &ua.UserTokenPolicy{PolicyID: "username", TokenType: ua.UserTokenTypeUserName, SecurityPolicyURI: wire.Policy}
	}
	for mode := ua.MessageSecurityModeNone; mode <= ua.MessageSecurityModeSignAndEncrypt; mode++ {
		if !s.admits(mode) {
			continue
		}
		policy := wire.Policy
		if mode == ua.MessageSecurityModeNone {
			policy = ua.SecurityPolicyURINone
		}
		endpoints = append(endpoints, &ua.EndpointDescription{
			EndpointURL:         url,
			Server:              s.describe(url),
			ServerCertificate:   s.options.Identity.raw(),
			SecurityMode:        mode,
			SecurityPolicyURI:   policy,
			UserIdentityTokens:  []*ua.UserTokenPolicy{login},
			TransportProfileURI: "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary",
			SecurityLevel:       uapolicy.SecurityLevel(policy, mode),
		})
	}
	return endpoints
}

// admits reports whether a session may run on a channel of that mode.
func (s *Server) admits(mode ua.MessageSecurityMode) bool {
	if s.options.User != "" {
		return mode == ua.MessageSecurityModeSignAndEncrypt
	}
	return mode == ua.MessageSecurityModeNone || s.options.Identity != nil
}

func (s *Server) describe(url string) *ua.ApplicationDescription {
	return &ua.ApplicationDescription{
		ApplicationURI:  s.options.Identity.uri(),
		ProductURI:      Namespace,
		ApplicationName: ua.NewLocalizedText(productName + " serving " + strconv.Quote(s.rack.Layout().Name)),
		ApplicationType: ua.ApplicationTypeServer,
		DiscoveryURLs:   []string{url},
	}
}
