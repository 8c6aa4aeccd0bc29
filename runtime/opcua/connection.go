package opcua

import (
	"cmp"
	"net"
	"sync"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
	"github.com/understudy-plc/understudy/runtime/rack"
)

// connection is the server's side of one client. It shares nothing with
// another but the rack, so a client that stops reading holds up only itself.
type connection struct {
	server  *Server
	conn    net.Conn
	channel *wire.Server

	mu       sync.Mutex // held for each request, and each round of publishing
	sessions map[key]*session
	snapshot []rack.Reading
	lastID   uint32 // of sessions, subscriptions and monitored items
}

func (s *Server) serve(conn net.Conn) {
	defer func() { _ = conn.Close() }()
	channel, err := wire.Accept(conn, s.options.Identity.wire())
	if err != nil {
		return
	}
	c := &connection{server: s, conn: conn, channel: channel, sessions: map[key]*session{}}
	for {
		call, err := channel.Next()
		if err != nil {
			break
		}
		c.mu.Lock()
		response, status := c.handle(call)
		c.answer(call, response, status)
		c.mu.Unlock()
	}
	_ = conn.Close()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, session := range c.sessions {
		session.close()
	}
}

// answer sends a response or a fault. With neither, the call is answered later.
func (c *connection) answer(call wire.Request, response ua.Response, status ua.StatusCode) {
	var err error
	switch {
	case status != ua.StatusOK:
		err = c.channel.Fail(call, status)
	case response != nil:
		err = c.channel.Reply(call, response)
	}
	if err != nil {
		_ = c.conn.Close()
	}
}

func (c *connection) newID() uint32 {
	c.lastID++
	return c.lastID
}

// url returns the URL that the client asked for, or else the one it reached.
func (c *connection) url(asked string) string {
	return cmp.Or(asked, endpointURL(c.conn.LocalAddr()))
}

func (c *connection) handle(call wire.Request) (ua.Response, ua.StatusCode) {
	switch request := call.Request.(type) {
	case *ua.GetEndpointsRequest:
		return &ua.GetEndpointsResponse{Endpoints: c.server.endpoints(c.url(request.EndpointURL))}, ua.StatusOK
	case *ua.FindServersRequest:
		return &ua.FindServersResponse{Servers: []*ua.ApplicationDescription{c.server.describe(c.url(request.EndpointURL))}}, ua.StatusOK
	case *ua.FindServersOnNetworkRequest:
		return nil, ua.StatusBadServiceUnsupported
	case *ua.CreateSessionRequest:
		return c.createSession(request)
	}

	s := c.sessions[keyOf(call.Header().AuthenticationToken)]
	if s == nil {
		return nil, ua.StatusBadSessionIDInvalid
	}
	switch request := call.Request.(type) {
	case *ua.ActivateSessionRequest:
		return s.activate(request)
	case *ua.CloseSessionRequest:
		s.close()
		return &ua.CloseSessionResponse{}, ua.StatusOK
	}
	if !s.active {
		return nil, ua.StatusBadSessionNotActivated
	}
	return s.handle(call)
}

func (s *session) handle(call wire.Request) (ua.Response, ua.StatusCode) {
	switch request := call.Request.(type) {
	case *ua.ReadRequest:
		return s.read(request)
	case *ua.WriteRequest:
		return s.write(request)

	case *ua.BrowseRequest:
		return s.browse(request)
	case *ua.BrowseNextRequest:
		return s.browseNext(request)
	case *ua.TranslateBrowsePathsToNodeIDsRequest:
		return s.server.space.translate(request)
	case *ua.RegisterNodesRequest:
		ids, status := each(request.NodesToRegister, func(n *ua.NodeID) *ua.NodeID { return n })
		return &ua.RegisterNodesResponse{RegisteredNodeIDs: ids}, status
	case *ua.UnregisterNodesRequest:
		return &ua.UnregisterNodesResponse{}, ua.StatusOK

	case *ua.CreateSubscriptionRequest:
		return s.createSubscription(request)
	case *ua.ModifySubscriptionRequest:
		return s.modifySubscription(request)
	case *ua.SetPublishingModeRequest:
		results, status := s.eachSubscription(request.SubscriptionIDs, func(sub *subscription) { sub.enabled = request.PublishingEnabled })
		return &ua.SetPublishingModeResponse{Results: results}, status
	case *ua.DeleteSubscriptionsRequest:
		results, status := s.eachSubscription(request.SubscriptionIDs, (*subscription).close)
		return &ua.DeleteSubscriptionsResponse{Results: results}, status
	case *ua.TransferSubscriptionsRequest:
		results, status := each(request.SubscriptionIDs, func(uint32) *ua.TransferResult {
			return &ua.TransferResult{StatusCode: ua.StatusBadSubscriptionIDInvalid}
		})
		return &ua.TransferSubscriptionsResponse{Results: results}, status
	case *ua.PublishRequest:
		return nil, s.publish(call, request)
	case *ua.RepublishRequest:
		return s.republish(request)

	case *ua.CreateMonitoredItemsRequest:
		return s.createItems(request)
	case *ua.ModifyMonitoredItemsRequest:
		return s.modifyItems(request)
	case *ua.SetMonitoringModeRequest:
		return s.setMonitoringMode(request)
	case *ua.DeleteMonitoredItemsRequest:
		results, status := s.eachItem(request.SubscriptionID, request.MonitoredItemIDs, (*subscription).remove)
		return &ua.DeleteMonitoredItemsResponse{Results: results}, status

	case *ua.CallRequest:
		results, status := each(request.MethodsToCall, func(*ua.CallMethodRequest) *ua.CallMethodResult {
			return &ua.CallMethodResult{StatusCode: ua.StatusBadMethodInvalid}
		})
		return &ua.CallResponse{Results: results}, status
	}
	return nil, ua.StatusBadServiceUnsupported
}
